description: The condition O-BC-F, with the sources that make its first two steps upwind, for a linear flux
reference: T. Bellotti, arXiv:2407.02009, Section 3.2

extends: d1q2-neumann-equilibrium
let: {damping: (omega - 1)^2}
sources:
  - S[1] = ((-C^2 + 2*C + 3)*u[0, 0] + (-2*C - 2)*u[0, 1] + (C^2 - 1)*u[0, 2])/4
  - S[2] = (1/2 + C + C^2/2 + omega*C/4*(1 - C^2))*u[0, 0]
      + (2 - 12*C - 14*C^2 + 3*omega*(-1 - C + C^2 + C^3))/8*u[0, 1]
      - (2 - 2*C - 4*C^2 + omega*(-1 + C^2))/4*u[0, 2]
      - (2 - 2*C^2 + omega*(-1 - C + C^2 + C^3))/8*u[0, 3]
  - S[n+1] = damping*S[n-1]
