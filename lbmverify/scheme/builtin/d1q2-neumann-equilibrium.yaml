description: D1Q2 whose incoming population on the left is the equilibrium of the new u at node 1
reference: T. Bellotti, arXiv:2407.02009, condition O-BC-F

extends: d1q2
left:
  fp: fp_eq(fp[0] + fm[2]) + S
