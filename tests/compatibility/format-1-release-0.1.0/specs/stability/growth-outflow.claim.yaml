# Section 4.2 at C = -1/2 on fine meshes. The datum is the equilibrium of u = 1 at node 1, and g = S = 0.
# With J = 1000, the times t = 1, 3 and 5 are the steps 999, 2997 and 4995.

- id: growth.outflow.boundary-value
  statement: At ω = 2 and σ ≥ 2, |u₀| goes like n^(σ − 2) until the wave that the inflow reflects comes back.
  formula: '|u_0^n| \propto n^{\sigma - 2}, \qquad n \lesssim 2(J - 1)/|C|'
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 2, C: -1/2, J: 1000}
  given:
    initial: &impulse {u: 1}
    steps: 4995
    window: [900, 3600]  # 2(J - 1)/|C| is 3996
    tolerance: 0.01
    snapshots: &times [999, 2997, 4995]
  expect:
    boundary: {exponent: sigma - 2}

- id: growth.outflow.half-line
  statement: On a half-line, at ω = 2 and σ ≥ 2, |u₀| goes like n^(σ − 2) and the L² norm like n^(σ − 3/2).
  formula: '\|u^n\|_2 \propto n^{\sigma - 3/2}'
  source: Section 4.2
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 2, C: -1/2}
  given: {initial: *impulse, steps: 4000, window: [1000, 4000], tolerance: 0.01}
  expect:
    boundary: {exponent: sigma - 2}
    norm: {growth: polynomial, exponent: sigma - 3/2}

- id: growth.outflow.then-exponential
  statement: At ω = 2 and σ ≥ 2, repeated reflections between the two boundaries make the growth exponential.
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 2, C: -1/2, J: 1000}
  given: {initial: *impulse, steps: 200000}
  expect:
    norm: {growth: exponential}
  note: The run covers fifty round trips of the wave, and its sizes go far beyond the largest double.

- id: growth.outflow.e1
  statement: At ω = 2, E1 leaves no perturbation at the outflow, and its solution stays bounded.
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: -1/2, J: 1000}
  given: &long {initial: *impulse, steps: 200000, snapshots: *times}
  expect: &bounded
    boundary: {growth: bounded}
    norm: {growth: bounded}

- id: growth.outflow.f
  statement: At ω = 2, F leaves no perturbation at the outflow, and its solution stays bounded.
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-neumann-equilibrium
  for: {omega: 2, C: -1/2, J: 1000}
  given: *long
  expect: *bounded

- id: growth.outflow.damped.extrapolation
  statement: Below ω = 2, the solution of every extrapolation stays bounded on the fine mesh.
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: [1.94, 1.96, 1.98], C: -1/2, J: 1000}
  given: &damped {initial: *impulse, steps: 60000, figure: false}
  expect: *bounded

- id: growth.outflow.damped.f
  statement: Below ω = 2, the solution of F stays bounded on the fine mesh.
  source: Section 4.2, Figure 3
  kind: growth
  scheme: d1q2-neumann-equilibrium
  for: {omega: [1.94, 1.96, 1.98], C: -1/2, J: 1000}
  given: *damped
  expect: *bounded

- id: growth.outflow.e1-populations
  statement: At ω = 2, the populations of E1 grow like √n on a half-line, while u decays at the boundary.
  source: Section 4.3
  beyond: true
  kind: growth
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: -1/2}
  given: {initial: *impulse, tolerance: 0.01}
  expect:
    boundary: {exponent: -3/2}
    norm: {growth: bounded}
    populations: {growth: polynomial, exponent: 1/2}
