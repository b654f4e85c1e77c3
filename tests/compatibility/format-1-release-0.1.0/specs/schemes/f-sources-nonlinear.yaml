description: The condition O-BC-F, with the sources that make its first two steps upwind, for any flux
reference: T. Bellotti, arXiv:2407.02009, Section 3.2

extends: d1q2-neumann-equilibrium
let:
  upwind(here, right): here - (flux(right) - flux(here))/lambda
  # What node 0 would get from the step after time m, with no source.
  unforced(m): fp_eq(fp_post[m, 0] + fm_post[m, 2]) + fm_post[m, 1]
sources:
  - S[1] = upwind(u[0, 0], u[0, 1]) - unforced(0)
  - S[2] = upwind(upwind(u[0, 0], u[0, 1]), upwind(u[0, 1], u[0, 2])) - unforced(1)
  - S[n+1] = (omega - 1)^2*S[n-1]
