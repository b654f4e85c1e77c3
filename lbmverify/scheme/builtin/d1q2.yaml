description: Two velocities with one relaxation rate; first-order extrapolation on the left, Dirichlet inflow on the right
reference: T. Bellotti, arXiv:2407.02009, Section 1

parameters: {omega: 2, C: -1/2, lambda: 1}
lattice_velocity: lambda
velocities: {fp: 1, fm: -1}
conserved:
  u: fp + fm
flux: lambda*C*u              # C is the Courant number
equilibrium:
  fp: (u + flux(u)/lambda)/2
  fm: (u - flux(u)/lambda)/2
collision:
  fp: (1 - omega)*fp + omega*fp_eq
  fm: (1 - omega)*fm + omega*fm_eq
left:
  fp: fp[0] + S
right:
  fm: -fp[J-2] + g
