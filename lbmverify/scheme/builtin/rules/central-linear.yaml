description: Velocity at wall_distance from the last node, by central linear interpolation
reference: I. Ginzburg, F. Verhaeghe and D. d'Humières, Commun. Comput. Phys. 3 (2008) 427

extends: d1q3-isothermal
parameters: {wall_distance: 1/4}
max_speed: 1
boundary:
  - r = density[n, 0]
  - k = (1 - 2*wall_distance)/(1 + 2*wall_distance)
  - push = f_eq(r, un_wall, ut_wall) - opposite_eq(r, un_wall, ut_wall)
  - missing[n+1, 0] = opposite_post[n, 0] + k*(opposite_post[n, 1, ct] - f_post[n, 0]) + (1 + k)*push
