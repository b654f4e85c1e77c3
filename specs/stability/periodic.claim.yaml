- &stable
  id: periodic.stability.sufficient
  statement: The periodic recurrence is stable in L² for 0 < ω < 2 and |C| ≤ 1, and for ω = 2 and |C| < 1.
  formula: \text{stable} \iff (0 < \omega < 2,\ |C| \leq 1) \ \text{or} \ (\omega = 2,\ |C| < 1)
  source: Prop. 5, Eq. (4.1)
  kind: periodic
  scheme:
    parameters: {omega: 2, C: -1/2}
    periodic: true
    bulk: u[n+1, j] = (2 - omega + omega*C)/2*u[n, j-1] + (2 - omega - omega*C)/2*u[n, j+1] + (omega - 1)*u[n-1, j]
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  where: omega < 2 or abs(C) < 1
  expect: {verdict: stable}
  evidence: proved

- <<: *stable
  id: periodic.stability.necessary
  statement: For all other real ω and C it is unstable.
  formula: ""
  for: {omega: "(-inf, inf)", C: "(-inf, inf)"}
  where: omega <= 0 or omega > 2 or abs(C) > 1 or (omega == 2 and abs(C) == 1)
  expect: {verdict: unstable}

- <<: *stable
  id: periodic.stability.lattice-sufficient
  statement: The lattice scheme itself is stable for the same parameters.
  formula: ""
  scheme: d1q2

- <<: *stable
  id: periodic.stability.lattice-necessary
  statement: The lattice scheme grows exponentially if ω < 0, if ω > 2, or if |C| > 1 and ω ≠ 0.
  formula: ""
  note: At ω = 0 it only streams. That is stable, though the recurrence then has a Jordan block.
  scheme: d1q2
  for: {omega: "(-inf, inf)", C: "(-inf, inf)"}
  where: omega < 0 or omega > 2 or (abs(C) > 1 and omega != 0)
  expect: {cause: growth}

- id: periodic.stability.jordan-block
  statement: At ω = 2 and C = ±1 no wave grows exponentially, but a Jordan block makes the scheme unstable.
  source: Prop. 5
  kind: periodic
  scheme: d1q2
  for: {omega: 2, C: {values: [-1, 1]}}
  expect: {cause: jordan-block}

- id: periodic.dissipation.damped
  statement: For 0 < ω < 2 and |C| < 1 the scheme damps every wave but (z, κ) = (1, 1) and (−1, −1).
  formula: '|z| = |\kappa| = 1 \implies (z, \kappa) = \pm(1, 1)'
  source: Section 4.1
  kind: periodic
  scheme: d1q2
  for: {omega: "(0, 2)", C: "(-1, 1)"}
  expect:
    dissipation: partial
    undamped:
      - {z: 1, kappa: 1}
      - {z: -1, kappa: -1}
  evidence: proved
  printed:
    for: {omega: "(0, 2)", C: "[-1, 1]"}
    statement: Under the stability conditions, the scheme is dissipative for 0 < ω < 2.
    correction: It needs |C| < 1. At |C| = 1 one branch is the exact shift z = κ^∓1, which damps nothing.
    nature: corner
    counterexample: At ω = 1 and C = 1 the scheme is the shift z = 1/κ, and damps no wave.
    consequence: None. The GKS verdicts hold at |C| = 1 too.

- id: periodic.dissipation.undamped
  statement: At ω = 2 and for |C| < 1, no wave is damped.
  formula: '|\kappa| = 1 \implies |z| = 1'
  source: Section 4.1
  kind: periodic
  scheme: d1q2
  for: {omega: 2, C: "(-1, 1)"}
  expect: {dissipation: none}
  evidence: proved
