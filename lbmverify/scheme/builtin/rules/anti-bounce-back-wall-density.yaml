description: Pressure, half-way between nodes, with the node's momentum over the wall's density as the velocity
reference: FixedDensity in lbmpy

extends: d1q3-isothermal
boundary:
  - ratio = if(incompressible, 1, density[n, j]/density_wall)
  - u = ratio*un[n, j]
  - v = ratio*ut[n, j]
  - missing[n+1, j] = f_eq(density_wall, u, v) + opposite_eq(density_wall, u, v)
      - opposite_post[n, cn-1-j, ct*(cn-1-2*j)/cn]
