description: Lax-Wendroff, with an inflow wall between two nodes, by the inverse Lax-Wendroff procedure
reference: S. Tan and C.-W. Shu, J. Comput. Phys. 229 (2010) 8144

parameters: {C: 1/2, offset: 1/3}
bulk: u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])
wall_offset: {left: offset}
let:
  ahead: (1 - offset)*dt/C    # what is at the ghost node now reaches the wall so much later
left:
  - u[n, -1] = g[n] + ahead*g_t[n] + ahead^2/2*g_tt[n]
right:
  - u[n, J] = 2*u[n, J-1] - u[n, J-2]
