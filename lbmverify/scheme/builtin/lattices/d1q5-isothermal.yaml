description: Isothermal flow on five velocities, with sound speed 1 and one relaxation rate
reference: Y. H. Qian, D. d'Humières and P. Lallemand, Europhys. Lett. 17 (1992) 479

parameters: {omega: 3/2, speed: 1/20}
velocities: {f0: 0, fp: 1, fm: -1, fpp: 2, fmm: -2}
conserved:
  rho: f0 + fp + fm + fpp + fmm
  q: fp - fm + 2*fpp - 2*fmm
about: {rho: 1, q: speed}
let:
  maxwellian(c): rho + c*q + (c^2 - 1)*q^2/(2*rho)
equilibrium:
  f0: maxwellian(0)/2
  fp: maxwellian(1)/6
  fm: maxwellian(-1)/6
  fpp: maxwellian(2)/12
  fmm: maxwellian(-2)/12
relaxation: omega
left: bounce-back
right: anti-bounce-back
