description: The finite-difference scheme of D1Q2 with extrapolation of order sigma, with its weights in closed form
reference: T. Bellotti, arXiv:2407.02009, Prop. 2 and Eq. (4.15)

parameters: {omega: 2, C: -1/2, sigma: 1}
let:
  am: (2 - omega + omega*C)/2
  ap: (2 - omega - omega*C)/2
  b0: omega - 1
bulk: u[n+1, j] = am*u[n, j-1] + ap*u[n, j+1] + b0*u[n-1, j]
left:
  - >-
    u[n+1, 0] = ap*u[n, 1]
    + sum((-1)^k*(omega*(1 + C)/2*binomial(sigma, k + 1) - b0*binomial(sigma - 1, k + 1))*u[n, k], k, 0, sigma - 1)
    - b0*sum((-1)^k*binomial(sigma - 1, k)*u[n-1, k], k, 1, sigma - 1)
right:
  - u[n+1, J-1] = g
