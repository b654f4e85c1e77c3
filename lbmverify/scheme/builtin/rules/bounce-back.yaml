description: Velocity, half-way between nodes
reference: A. J. C. Ladd, J. Fluid Mech. 271 (1994) 285

extends: d1q3-isothermal
boundary:
  - r = density[n, j]
  - missing[n+1, j] = opposite_post[n, cn-1-j, ct*(cn-1-2*j)/cn]
      + f_eq(r, un_wall, ut_wall) - opposite_eq(r, un_wall, ut_wall)
