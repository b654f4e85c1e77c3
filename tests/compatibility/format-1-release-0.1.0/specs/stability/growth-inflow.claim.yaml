# Section 4.2 at C = 1/2 and ω = 1.6, where the outflow conditions stand at an inflow.

- id: growth.inflow.boundary-value
  statement: With J = 30, |u₀| goes like n^(σ − 1), long after the boundaries have begun to interact.
  formula: '|u_0^n| \propto n^{\sigma - 1}'
  source: Section 4.2, Figure 5
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: 1.6, C: 1/2, J: 30}
  given: {initial: &impulse {u: 1}, steps: 8700, window: [200, 1000], snapshots: &times [29, 87, 8700]}
  expect:
    boundary: {exponent: sigma - 1}

- id: growth.inflow.e1-bounded
  statement: With J = 30, E1 stays bounded until T = 300, though it is GKS-unstable.
  source: Section 4.2, Figure 5
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 1.6, C: 1/2, J: 30}
  given: {initial: *impulse, steps: 8700, tolerance: 0.01, figure: false}
  expect: &lodged
    boundary: {growth: bounded, exponent: 0}
    norm: {growth: bounded}

- id: growth.inflow.f-bounded
  statement: With J = 30, F stays bounded until T = 300, though it is GKS-unstable.
  source: Section 4.2, Figure 5
  kind: growth
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.6, C: 1/2, J: 30}
  given: {initial: *impulse, steps: 8700, tolerance: 0.01, snapshots: *times}
  expect: *lodged

- id: growth.inflow.half-line
  statement: On a half-line, |u₀| goes like n^(σ − 1) and the L² norm like n^(σ − 1/2).
  formula: '\|u^n\|_2 \propto n^{\sigma - 1/2}'
  source: Section 4.2
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: 1.6, C: 1/2}
  given: &half-line {initial: *impulse, steps: 4000, tolerance: 0.02}
  expect:
    boundary: {exponent: sigma - 1}
    norm: {growth: polynomial, exponent: sigma - 1/2}

- id: growth.inflow.half-line-f
  statement: On a half-line, F keeps a constant |u₀|, and its L² norm goes like √n.
  source: Section 4.2
  kind: growth
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.6, C: 1/2}
  given: *half-line
  expect:
    boundary: {exponent: 0}
    norm: {growth: polynomial, exponent: 1/2}

- id: growth.inflow.exponential-in-the-end
  statement: With J = 30, the growth of E4 turns exponential in the end, as its eigenvalues outside the unit disk demand.
  source: Section 4.2, Section 4.3
  beyond: true
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 4, omega: 1.6, C: 1/2, J: 30}
  given: {initial: *impulse, steps: 200000}
  expect:
    boundary: {growth: exponential}
