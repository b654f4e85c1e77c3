# Section 4.2 at C = -1/2 with J = 30, until T = 300, which is 8700 steps. The times t = 1 and 3 are the steps 29 and 87.

- id: growth.coarse.e1
  statement: E1 stays bounded on the coarse mesh.
  source: Section 4.2, Figure 4
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: &omegas [1.94, 1.96, 1.98], C: -1/2, J: 30}
  given: &run {initial: {u: 1}, steps: 8700}
  expect: &bounded
    boundary: {growth: bounded}
    norm: {growth: bounded}

- id: growth.coarse.f
  statement: F stays bounded on the coarse mesh.
  source: Section 4.2, Figure 4
  kind: growth
  scheme: d1q2-neumann-equilibrium
  for: {omega: *omegas, C: -1/2, J: 30}
  given: *run
  expect: *bounded

- id: growth.coarse.blow-up
  statement: Close to ω = 2, extrapolation of order σ ≥ 2 grows exponentially on the coarse mesh, though it is GKS-stable.
  source: Section 4.2, Figure 4
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: *omegas, C: -1/2, J: 30}
  where: sigma > 2 or omega > 1.95
  given: *run
  expect:
    boundary: {growth: exponential}

- id: growth.coarse.e2-further-from-2
  statement: At ω = 1.94, E2 stays bounded on the coarse mesh.
  source: Section 4.2, Figure 4
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 1.94, C: -1/2, J: 30}
  given: *run
  expect: *bounded

- id: growth.coarse.rates
  statement: At ω = 1.98, the solution grows or decays at the rate of the scheme matrix's spectral radius.
  source: Section 4.2, Figure 4
  beyond: true
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: 1.98, C: -1/2, J: 30}
  let:
    radius: if(sigma == 1, 0.98986545, if(sigma == 2, 1.01226359, if(sigma == 3, 1.03495954, 1.05513579)))
  given: {initial: {u: 1}, steps: 40000, tolerance: 0.005, snapshots: [29, 87, 8700], figure: false}
  expect:
    norm: {rate: radius}

- id: growth.coarse.transient
  statement: Before the reflected wave comes back, |u₀| follows n^(σ − 2), under the slow damping (ω − 1)ⁿ.
  formula: '|u_0^n| \propto n^{\sigma - 2} (\omega - 1)^n'
  source: Section 4.2, Figure 4
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: *omegas, C: -1/2, J: 30}
  given: {initial: {u: 1}, steps: 80, window: [20, 80], tolerance: 0.15, figure: false}
  expect:
    boundary: {exponent: sigma - 2, rate: omega - 1}
  note: >-
    The paper gives the power alone, for small n. The damping matters as soon as n(2 − ω) is not small.
    So early a window still holds lower powers of n, which is why its tolerance is wide.
