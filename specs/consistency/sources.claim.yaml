# Section 3.2: the sources that make up for the start at equilibrium.

- id: sources.e1
  statement: The sources derived for E1 are the printed ones, for any flux.
  formula: >-
    S_0^1 = \tfrac12(u_0^0 - u_1^0) + \tfrac{1}{2\lambda}(\varphi(u_0^0) - \varphi(u_1^0)), \qquad S_0^n = (\omega-1)^{n-1}S_0^1
  source: Section 3.2, Eq. (3.7)
  kind: sources
  scheme: d1q2-extrapolation
  evidence: proved
  for: &any-rate {omega: "(0, 2]", lambda: "(0, inf)"}
  given: &any {flux: any}
  expect:
    sources:
      - S[1] = (u[0, 0] - u[0, 1])/2 + (flux(u[0, 0]) - flux(u[0, 1]))/(2*lambda)
      - S[n+1] = (omega - 1)*S[n]

- id: sources.e1.effect
  statement: With its sources, the first step of E1 is upwind, and the later ones are those without a source.
  source: Section 3.2
  kind: recurrence
  scheme: ../schemes/e1-sources.yaml
  evidence: proved
  let: &upwind
    upwind(here, inside): here - (flux(inside) - flux(here))/lambda
  for: *any-rate
  given: {flux: any, from: 1}
  expect:
    start:
      - u[1, 0] = upwind(u[0, 0], u[0, 1])
    left:
      - u[n+1, 0] = omega/2*u[n, 0] + (2 - omega)/2*u[n, 1] + omega/(2*lambda)*(flux(u[n, 0]) - flux(u[n, 1]))

- id: sources.f
  statement: The sources derived for F are the printed ones.
  formula: >-
    S_0^1 = \tfrac14\left((3 + 2C - C^2)u_0^0 - 2(C+1)u_1^0 + (C^2-1)u_2^0\right), \qquad S_0^{n+1} = (\omega-1)^2 S_0^{n-1}
  source: Section 3.2, Eq. (3.8)
  kind: sources
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: &all {omega: "(0, 2]", C: "(-inf, inf)", lambda: "(0, inf)"}
  expect:
    sources:
      - S[1] = ((-C^2 + 2*C + 3)*u[0, 0] + (-2*C - 2)*u[0, 1] + (C^2 - 1)*u[0, 2])/4
      - S[2] = (1/2 + C + C^2/2 + omega*C/4*(1 - C^2))*u[0, 0]
          + (2 - 12*C - 14*C^2 + 3*omega*(-1 - C + C^2 + C^3))/8*u[0, 1]
          - (2 - 2*C - 4*C^2 + omega*(-1 + C^2))/4*u[0, 2]
          - (2 - 2*C^2 + omega*(-1 - C + C^2 + C^3))/8*u[0, 3]
      - S[n+1] = (omega - 1)^2*S[n-1]

- id: sources.f.effect
  statement: With its sources, the first two steps of F are upwind once and twice, and the later ones are those without a
    source.
  source: Section 3.2
  kind: recurrence
  scheme: ../schemes/f-sources.yaml
  evidence: proved
  let: *upwind
  for: *all
  given: {from: 2}
  expect:
    start: &twice
      - u[1, 0] = upwind(u[0, 0], u[0, 1])
      - u[2, 0] = upwind(upwind(u[0, 0], u[0, 1]), upwind(u[0, 1], u[0, 2]))
    left:
      - u[n+1, 0] = (C + 1)*((C - 1)*omega + 2)/4*u[n, 0] + (-(C + 1)*omega/2 + 1)*u[n, 1]
          - (C + 1)*((C + 1)*omega - 2)/4*u[n, 2]
          + (C + 1)*omega*(omega - 1)/2*u[n-1, 0] - (C + 1)*(omega - 1)*(omega - 2)/2*u[n-1, 1]

- id: sources.f.node-1
  statement: With the sources of F, the second step is consistent at node 1 too.
  source: Section 3.2
  kind: modified-equation
  scheme: ../schemes/f-sources.yaml
  evidence: proved
  for: *all
  expect:
    equations:
      u[2, 1]: u_t + lambda*C*u_x

- id: sources.f.nonlinear
  statement: The sources with which Table 2 is run make the first two steps of F upwind, for any flux.
  source: Section 3.2, Table 2
  kind: recurrence
  scheme: ../schemes/f-sources-nonlinear.yaml
  evidence: proved
  let: *upwind
  for: *any-rate
  given: *any
  expect:
    start: *twice

- id: sources.f.nonlinear-orders
  statement: With the nonlinear sources of F and ω = 2, every truncation error near the outflow has order 2, for any flux.
  source: Section 3.2
  beyond: true
  kind: truncation
  scheme: ../schemes/f-sources-nonlinear.yaml
  evidence: proved
  for: {omega: 2, lambda: "(0, inf)"}
  given: *any
  expect:
    orders: {"u[1, 0]": 2, "u[2, 0]": 2, "u[2, 1]": 2, "u[n+1, 0]": 2}
