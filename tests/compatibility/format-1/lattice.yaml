format: 1
description: A lattice scheme with sources
parameters: {omega: 2, C: -1/2, sigma: 1}
let: {half(a): a/2}
velocities: {fp: 1, fm: -1}
conserved:
  u: fp + fm
flux: C*u
equilibrium:
  fp: half(u + flux(u))
  fm: half(u - flux(u))
collision:
  fp: (1 - omega)*fp + omega*fp_eq
  fm: (1 - omega)*fm + omega*fm_eq
left:
  fp: sum((-1)^k*binomial(sigma, k+1)*fp[k], k, 0, sigma-1) + S
right:
  fm: -fp[J-2] + g
sources:
  - S[1] = (1 + C)/2*(u[0, 0] - u[0, 1])
  - S[n+1] = (omega - 1)*S[n]
