description: D1Q2 whose incoming population on the left is copied, and corrected by the slope of its equilibrium; order 2 at an outflow, with no source
reference: lbmverify's own, for the problem of T. Bellotti, arXiv:2407.02009

extends: d1q2
left:
  fp: fp[0] + fp_eq[0] - fp_eq[1] + S
