description: D1Q3 with two relaxation times, whose incoming population on the left is extrapolated to order sigma
reference: The first perspective of T. Bellotti, arXiv:2407.02009

extends: d1q3-trt
parameters: {sigma: 1}
left:
  fp: sum((-1)^k*binomial(sigma, k+1)*fp[k], k, 0, sigma-1) + S
