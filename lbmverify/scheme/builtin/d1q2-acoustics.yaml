description: D1Q2 for linear acoustics, a system of two laws; at each end the pressure is given, and the velocity's population is extrapolated
reference: The vectorial scheme of T. Bellotti, arXiv:2407.02009, Section 1

extends: d1q2-extrapolation
parameters: {C: 1/2}          # the speed of sound over lambda
components: [p, v]
flux:
  p: lambda*C*v
  v: lambda*C*p
left:
  fp_p: -fm_p[1] + g_p
right:
  fm_v: sum((-1)^k*binomial(sigma, k+1)*fm_v[J-1-k], k, 0, sigma-1)
