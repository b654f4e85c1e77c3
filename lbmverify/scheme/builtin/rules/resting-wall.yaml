description: A wall at rest, half-way between nodes. It reads no data, and lets no mass through
reference: T. Krüger et al., The Lattice Boltzmann Method, Springer (2017), Chapter 5; NoSlip in lbmpy

extends: d1q3-isothermal
parameters: {speed: 0}
boundary:
  - missing[n+1, j] = opposite_post[n, cn-1-j, ct*(cn-1-2*j)/cn]
