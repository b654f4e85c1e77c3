description: D1Q2 whose incoming population on the left makes the new u there that of the upwind scheme; order 2 at an outflow, with no source
reference: lbmverify's own, for the problem of T. Bellotti, arXiv:2407.02009

extends: d1q2
left:
  fp: (1 + C)*u[0] - C*u[1] - fm[1] + S
