# An outlet for any lattice. What enters is the far field's equilibrium, plus a weighted sum of the node's departures
# from it: with the weight a for populations that don't cross the boundary,
# b for those that leave, and c for those that enter.
parameters: {a: 0, b: 0, c: 0}
max_speed: 1
boundary:
  - d = total(if(cn == 0, a, if(cn < 0, b, c))*(f_post[n, 0] - f_eq(density_wall, un_wall, ut_wall)))
  - missing[n+1, 0] = f_eq(density_wall, un_wall, ut_wall) + 6*d*f_eq(1, 0, 0)
