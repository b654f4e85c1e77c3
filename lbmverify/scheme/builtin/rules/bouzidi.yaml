description: Velocity at wall_distance from the last node, by linearly interpolated bounce-back
reference: M. Bouzidi, M. Firdaouss and P. Lallemand, Phys. Fluids 13 (2001) 3452

extends: d1q3-isothermal
parameters: {wall_distance: 1/4}
max_speed: 1
boundary:
  - r = density[n, 0]
  - d = 2*wall_distance
  - push = f_eq(r, un_wall, ut_wall) - opposite_eq(r, un_wall, ut_wall)
  - missing[n+1, 0] = if(d < 1,
      d*opposite_post[n, 0] + (1 - d)*opposite_post[n, 1, ct] + push,
      (opposite_post[n, 0] + (d - 1)*f_post[n, 0] + push)/d)
