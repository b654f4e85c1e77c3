description: D1Q2 whose incoming population on the left is extrapolated to order sigma
reference: T. Bellotti, arXiv:2407.02009, condition O-BC-Eσ

extends: d1q2
parameters: {sigma: 1}
left:
  fp: sum((-1)^k*binomial(sigma, k+1)*fp[k], k, 0, sigma-1) + S
