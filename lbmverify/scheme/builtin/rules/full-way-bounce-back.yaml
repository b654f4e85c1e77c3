description: A wall at rest, in which a population spends a step before it comes back. The solid is off the mesh
reference: T. Krüger et al., The Lattice Boltzmann Method, Springer (2017), Chapter 5

extends: d1q3-isothermal
parameters: {speed: 0}
max_speed: 1
boundary:
  - missing[n+1, 0] = opposite_post[n-1, 0]
