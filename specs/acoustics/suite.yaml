title: Linear acoustics with D1Q2
strict: true
reference: >-
  The vectorial scheme of T. Bellotti, arXiv:2407.02009, on a system with two stable roots. These results are
  lbmverify's own, and each verdict is confirmed by a simulation.
