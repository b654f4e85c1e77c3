title: D1Q3 with two relaxation times and magic parameter 1/4
strict: true
reference: >-
  The first perspective of T. Bellotti, arXiv:2407.02009. These results are lbmverify's own, and each verdict is
  confirmed by a simulation.
