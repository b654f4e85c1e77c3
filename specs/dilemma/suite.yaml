title: Stable and of order 2 at ω = 2, with no source
strict: true
reference: >-
  At ω = 2 the outflows of T. Bellotti, arXiv:2407.02009, are stable with order 3/2, or of order 2 and unstable, unless
  sources mend the start. These results are lbmverify's own.
