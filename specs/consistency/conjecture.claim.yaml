# Conjecture 1: the corresponding finite-difference scheme under F, for a linear flux. C is V/λ.

- id: fd.f-first-steps.step-1
  statement: The first step under F, at the outflow, at the inner nodes and at the inflow.
  source: Conjecture 1, Eq. (2.6)
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: &all {omega: "(0, 2]", C: "(-inf, inf)", lambda: "(0, inf)"}
  given: {nodes: [1, J-2]}
  expect:
    start:
      - u[1, 0] = (1 + 2*C + C^2)/4*u[0, 0] + (1 - C)/2*u[0, 1] + (1 - C^2)/4*u[0, 2] + S[1]
      - u[1, j] = (u[0, j-1] + u[0, j+1])/2 + C/2*(u[0, j-1] - u[0, j+1])
      - u[1, J-1] = g[1]

- id: fd.f-first-steps.step-2
  statement: The second step under F, at nodes 0 and 1 and at the inflow.
  source: Conjecture 1, Eq. (2.7), Eq. (2.8)
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: *all
  expect:
    start:
      - u[2, 0] = (C^4*omega + 2*C^3*omega - 4*C^2*omega - 2*C*omega + 3*omega + 2*C^3 + 6*C^2 + 6*C + 2)/16*u[0, 0]
          - (C^3*omega + C^2*omega - C*omega - omega)/4*u[0, 1]
          - (C^4*omega - 6*C^2*omega + 5*omega + 2*C^3 + 2*C^2 + 6*C - 10)/16*u[0, 2]
          + (C^3*omega + C^2*omega - C*omega - omega - 2*C^2 + 2)/8*u[0, 3]
          + (C^2*omega - omega + 2*C + 2)/4*S[1] + S[2]
      - u[2, 1] = (C^3*omega + C^2*omega - C*omega - omega + 2*C^2 + 4*C + 2)/8*u[0, 0]
          - (C^2*omega - omega)/2*u[0, 1]
          - (C^3*omega - C^2*omega - C*omega + omega + 2*C^2 - 2)/8*u[0, 2]
          + (C^2*omega - omega - 2*C + 2)/4*u[0, 3]
          + (C*omega - omega + 2)/2*S[1]
      - u[2, J-1] = g[2]

- id: fd.f-first-steps.step-2-bulk
  statement: The second step under F is the bulk scheme at the inner nodes.
  source: Conjecture 1
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: *all
  given: {nodes: [2, J-2]}
  expect:
    start:
      - u[2, j] = (2 - omega)/2*(u[1, j-1] + u[1, j+1]) + (omega - 1)*u[0, j] + omega*C/2*(u[1, j-1] - u[1, j+1])
  printed:
    for: {omega: 2, C: -1/2, lambda: 1}
    given: {nodes: [3, J-2]}
    expect:
      start:
        - u[2, j] = (2 - omega)/2*(u[1, j-1] + u[1, j+1]) + (omega - 1)*u[0, j] + omega*C/2*(u[0, j-1] - u[0, j+1])
    statement: In the bulk, the flux terms of the second step are taken at time 0, and j starts at 3.
    correction: They are taken at time 1. And j starts at 2, for which the text gives no equation.
    counterexample: At ω = 2 and V/λ = −1/2, start from zero with g(t¹) = 1. Then u at time 2 and node J − 2 is 1/2,
      and the printed equation gives 0.
    nature: slip
    consequence: None.

- id: fd.f-later
  statement: "Conjecture 1 is a theorem: from n = 2 on, u follows the stated two-level scheme under F, at every node."
  formula: >-
    \begin{aligned} u_0^{n+1} = {}& \tfrac{C+1}{4}((C-1)\omega + 2)u_0^n + (1 - \tfrac{C+1}{2}\omega)u_1^n
    - \tfrac{C+1}{4}((C+1)\omega - 2)u_2^n \\ &+ \tfrac{C+1}{2}\omega(\omega-1)u_0^{n-1}
    - \tfrac{C+1}{2}(\omega-1)(\omega-2)u_1^{n-1} + S_0^{n+1} - (\omega-1)^2 S_0^{n-1} \end{aligned}
  source: Conjecture 1, Eq. (2.9), Eq. (2.10)
  note: >-
    The paper fits these weights by least squares. To prove them, take every population at time n − 2 and every source
    as an unknown, and run three steps. Then both sides of the equation are the same polynomial in those unknowns, ω
    and C. Any n ≥ 2 can play this part, which proves the conjecture.
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: *all
  given: {from: 2, nodes: [1, J-2]}
  expect:
    left: &outflow
      - u[n+1, 0] = (C + 1)*((C - 1)*omega + 2)/4*u[n, 0] + (-(C + 1)*omega/2 + 1)*u[n, 1]
          - (C + 1)*((C + 1)*omega - 2)/4*u[n, 2]
          + (C + 1)*omega*(omega - 1)/2*u[n-1, 0] - (C + 1)*(omega - 1)*(omega - 2)/2*u[n-1, 1]
          + S[n+1] - (omega - 1)^2*S[n-1]
    bulk: u[n+1, j] = (2 - omega)/2*(u[n, j-1] + u[n, j+1]) + (omega - 1)*u[n-1, j] + omega*C/2*(u[n, j-1] - u[n, j+1])
    right:
      - u[n+1, J-1] = g[n+1]

- id: fd.f-later.not-earlier
  statement: The equation of Conjecture 1 for node 0 does not hold at n = 1, so its step of warm-up is needed.
  source: Conjecture 1
  beyond: true
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  holds: false
  for: *all
  given: {from: 1}
  expect:
    left: *outflow

- id: fd.f-later.any-flux
  statement: F has a recurrence for any flux too, if it may read the new value at node 1. Its source terms are those of
    the linear case, as Section 3.2 expects.
  formula: >-
    u_0^{n+1} = f^{+,\mathrm{eq}}(u_1^{n+1}) + (1 - \omega)u_1^n + \omega f^{-,\mathrm{eq}}(u_1^n)
    + \omega(\omega-1)f^{+,\mathrm{eq}}(u_0^{n-1}) - (\omega-1)^2 f^{+,\mathrm{eq}}(u_1^{n-1}) + S_0^{n+1} - (\omega-1)^2 S_0^{n-1}
  source: Conjecture 1, Section 3.2
  beyond: true
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  let:
    plus(a): (a + flux(a)/lambda)/2
    minus(a): (a - flux(a)/lambda)/2
  for: {omega: "(0, 2]", lambda: "(0, inf)"}
  given: {flux: any, from: 2}
  expect:
    left:
      - u[n+1, 0] = plus(u[n+1, 1]) + (1 - omega)*u[n, 1] + omega*minus(u[n, 1])
          + omega*(omega - 1)*plus(u[n-1, 0]) - (omega - 1)^2*plus(u[n-1, 1]) + S[n+1] - (omega - 1)^2*S[n-1]
