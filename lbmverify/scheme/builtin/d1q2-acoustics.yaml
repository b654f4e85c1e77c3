description: D1Q2 for linear acoustics, a system of two laws; each population is extrapolated on the left, and both quantities are given on the right
reference: The vectorial scheme of T. Bellotti, arXiv:2407.02009, Section 1

extends: d1q2
parameters: {C: 1/2}          # the speed of sound over lambda
components: [p, v]
flux:
  p: lambda*C*v
  v: lambda*C*p
