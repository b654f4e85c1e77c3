description: The same wall with the solid as the last node, which reverses its populations and doesn't collide
reference: T. Krüger et al., The Lattice Boltzmann Method, Springer (2017), Chapter 5

extends: d1q3-isothermal
parameters: {speed: 0}
max_speed: 1
boundary:
  - f[n+1, 1] = if(cn > 0, opposite[n, 0, -ct], f[n+1, 1])
  # The fluid never sees what the solid holds, but for what has just streamed out of the fluid.
  - f[n+1, 0] = if(cn < 0, f[n+1, 0], f_eq(1, 0, 0))
