description: The same without the correction along the boundary, so the momentum along it is not imposed
reference: Q. Zou and X. He, Phys. Fluids 9 (1997) 1591; ZouHeBC in XLB

extends: d1q3-isothermal
max_speed: 1
boundary:
  - known = total(if(cn > 0, opposite[n+1, 0], f[n+1, 0]))       # the density, less the momentum across
  - r = density_wall
  - u = if(incompressible, density_wall - known, 1 - known/density_wall)
  - missing[n+1, 0] = opposite[n+1, 0] + f_eq(r, u, ut_wall) - opposite_eq(r, u, ut_wall)
