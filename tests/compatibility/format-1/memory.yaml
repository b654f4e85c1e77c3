extends: d1q3-isothermal
about: {rho: 1, q: 1/20}
data: {rho_in: 1}
let: {cs: sqrt(1/3)}
left:
  - r = rho_in - f0[n+1, 0] - fm[n+1, 0]
  - fp[n+1, 0] = r
right:
  - fm[n+1, J-1] = cs*old[n] + (1 - cs)*fm[n, J-1]
  - old[n+1] = fm_post[n, J-1]
start:
  - old[0] = fm[0, J-1]
