description: Isothermal flow on three velocities, with one relaxation rate
reference: Y. H. Qian, D. d'Humières and P. Lallemand, Europhys. Lett. 17 (1992) 479

parameters: {omega: 3/2, speed: 1/20}
velocities: {f0: 0, fp: 1, fm: -1}
conserved:
  rho: f0 + fp + fm
  q: fp - fm
about: {rho: 1, q: speed}
equilibrium:
  f0: 2*rho/3 - q^2/rho
  fp: rho/6 + q/2 + q^2/(2*rho)
  fm: rho/6 - q/2 + q^2/(2*rho)
relaxation: omega
left: bounce-back
right: anti-bounce-back
