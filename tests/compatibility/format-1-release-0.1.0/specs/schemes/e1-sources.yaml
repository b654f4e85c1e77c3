description: First-order extrapolation, with the source that makes its first step upwind, for any flux
reference: T. Bellotti, arXiv:2407.02009, Section 3.2

extends: d1q2-extrapolation
sources:
  - S[1] = (u[0, 0] - u[0, 1])/2 + (flux(u[0, 0]) - flux(u[0, 1]))/(2*lambda)
  - S[n+1] = (omega - 1)*S[n]
