description: Three velocities for one conservation law, with two relaxation times; extrapolation on the left, Dirichlet inflow on the right
reference: The first perspective of T. Bellotti, arXiv:2407.02009

parameters:
  omega: 3/2                  # the rate of the odd part
  magic: 1/4                  # (1/omega - 1/2)*(1/omega_even - 1/2)
  theta: 1/2                  # the share of u that moves; stability needs C^2 <= theta <= 1
  C: -1/2
  lambda: 1
let:
  omega_even: 2*(2 - omega)/(2 - omega + 4*magic*omega)
  even: (fp + fm - fp_eq - fm_eq)/2
  odd: (fp - fm - fp_eq + fm_eq)/2
lattice_velocity: lambda
velocities: {f0: 0, fp: 1, fm: -1}
conserved:
  u: f0 + fp + fm
flux: lambda*C*u
equilibrium:
  f0: (1 - theta)*u
  fp: (theta*u + flux(u)/lambda)/2
  fm: (theta*u - flux(u)/lambda)/2
collision:
  f0: f0 - omega_even*(f0 - f0_eq)
  fp: fp - omega_even*even - omega*odd
  fm: fm - omega_even*even + omega*odd
left:
  fp: fp[0] + S
right:
  fm: -fp[J-2] - f0[J-1] + g
