description: D1Q3 with two relaxation times and a wall on the left, through which no u flows
reference: The first perspective of T. Bellotti, arXiv:2407.02009

extends: d1q3-trt
left:
  fp: fm[0] + S
