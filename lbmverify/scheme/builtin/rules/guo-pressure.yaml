description: Pressure at the last node, with its neighbour's velocity and non-equilibrium part
reference: Z. Guo, C. Zheng and B. Shi, Chinese Physics 11 (2002) 366

extends: d1q3-isothermal
boundary:
  - f[n+1, j] = f_eq(density_wall, un[n+1, j+1], ut[n+1, j+1]) + f[n+1, j+1] - f_eq[n+1, j+1]
