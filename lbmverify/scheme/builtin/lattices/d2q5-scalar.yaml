description: A scalar T that diffuses, with diffusivity (1/omega - 1/2)/3, and is carried across at the given speed
reference: T. Krüger et al., The Lattice Boltzmann Method, Springer (2017), Chapter 8

parameters: {omega: 3/2, speed: 0}
tangential: ky
velocities:                    # east is across the boundaries, from left to right
  f0: [0, 0]
  fe: [1, 0]
  fn: [0, 1]
  fw: [-1, 0]
  fs: [0, -1]
conserved:
  T: f0 + fe + fn + fw + fs
equilibrium:
  f0: T/3
  fe: T*(1 + 3*speed)/6
  fn: T/6
  fw: T*(1 - 3*speed)/6
  fs: T/6
relaxation: omega
left: anti-bounce-back
right: neumann
