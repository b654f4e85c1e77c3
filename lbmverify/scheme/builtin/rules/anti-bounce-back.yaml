description: Pressure, half-way between nodes
reference: I. Ginzburg, F. Verhaeghe and D. d'Humières, Commun. Comput. Phys. 3 (2008) 427; FixedDensity in lbmpy

extends: d1q3-isothermal
boundary:
  - u = un[n, j]
  - v = ut[n, j]
  - missing[n+1, j] = f_eq(density_wall, u, v) + opposite_eq(density_wall, u, v)
      - opposite_post[n, cn-1-j, ct*(cn-1-2*j)/cn]
