description: D1Q3 with two relaxation times, and u = g on the left by anti-bounce-back
reference: The first perspective of T. Bellotti, arXiv:2407.02009

extends: d1q3-trt
left:
  fp: -fm[0] + fp_eq(g) + fm_eq(g) + S
