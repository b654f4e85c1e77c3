description: The diffusive flux of a scalar (Neumann), half-way between nodes
reference: L. Li, R. Mei and J. F. Klausner, J. Comput. Phys. 237 (2013) 366

extends: d2q5-scalar
max_speed: 1
boundary:
  - carried = f_eq(density[n, 0], 0, 0) - opposite_eq(density[n, 0], 0, 0)
  - weight = f_eq(1, 0, 0) + opposite_eq(1, 0, 0)
  - missing[n+1, 0] = opposite_post[n, 0] + carried + flux_wall*weight/total(if(cn > 0, weight, 0))
