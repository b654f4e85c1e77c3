description: Density and velocity at the last node, which is set to their equilibrium
reference: T. Krüger et al., The Lattice Boltzmann Method, Springer (2017), Chapter 5

extends: d1q3-isothermal
boundary:
  - f[n+1, j] = f_eq(density_wall, un_wall, ut_wall)
