description: D1Q3 with two relaxation times, whose incoming population on the left is the equilibrium of g
reference: The first perspective of T. Bellotti, arXiv:2407.02009

extends: d1q3-trt
left:
  fp: fp_eq(g) + S
