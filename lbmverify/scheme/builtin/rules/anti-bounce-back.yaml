description: Pressure, or the value of a scalar (Dirichlet), half-way between nodes
reference: I. Ginzburg, F. Verhaeghe and D. d'Humières, Commun. Comput. Phys. 3 (2008) 427

extends: d1q3-isothermal
boundary:
  - missing[n+1, j] = f_eq(density_wall, un[n, j], ut[n, j]) + opposite_eq(density_wall, un[n, j], ut[n, j])
      - opposite_post[n, cn-1-j, ct*(cn-1-2*j)/cn]
