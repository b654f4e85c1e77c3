# GKS verdicts at θ = 1/2, for |C| <= 1/2. The left boundary is an outflow for C < 0.
# Each verdict is followed by a run on the half-line, after an impulse of boundary data: a pole of order p on the unit
# circle makes the boundary value grow like n^(p-1).

- id: d1q3.gks.bounce-back.outflow
  statement: Bounce-back against the flow has a steady mode, since u piles up at the wall.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-bounce-back
  for: {omega: "(0, 2)", C: "[-1/2, 0)"}
  expect:
    verdict: unstable
    modes: [{z: 1, pole_order: 1}]

- id: d1q3.gks.bounce-back.outflow.run
  statement: A perturbation stays at the wall, and neither grows nor decays.
  source: Stability
  kind: growth
  scheme: d1q3-trt-bounce-back
  for: {omega: 3/2, C: -1/2}
  given: {steps: 2000, figure: false}
  expect:
    boundary: {exponent: 0}
    norm: {exponent: 0}

- id: d1q3.gks.bounce-back.inflow
  statement: Bounce-back is stable at an inflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-bounce-back
  for: {omega: "(0, 2)", C: "(0, 1/2]"}
  expect:
    verdict: stable

- id: d1q3.gks.bounce-back.inflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-bounce-back
  for: {omega: 3/2, C: 1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.anti-bounce-back.outflow
  statement: The anti-bounce-back rule is stable at an outflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-anti-bounce-back
  for: {omega: "(0, 2)", C: "[-1/2, 0)"}
  expect:
    verdict: stable

- id: d1q3.gks.anti-bounce-back.outflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-anti-bounce-back
  for: {omega: 3/2, C: -1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.anti-bounce-back.inflow
  statement: The anti-bounce-back rule is stable at an inflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-anti-bounce-back
  for: {omega: "(0, 2)", C: "(0, 1/2]"}
  expect:
    verdict: stable

- id: d1q3.gks.anti-bounce-back.inflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-anti-bounce-back
  for: {omega: 3/2, C: 1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.equilibrium.outflow
  statement: The equilibrium rule is stable at an outflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-equilibrium
  for: {omega: "(0, 2)", C: "[-1/2, 0)"}
  expect:
    verdict: stable

- id: d1q3.gks.equilibrium.outflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-equilibrium
  for: {omega: 3/2, C: -1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.equilibrium.inflow
  statement: The equilibrium rule is stable at an inflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-equilibrium
  for: {omega: "(0, 2)", C: "(0, 1/2]"}
  expect:
    verdict: stable

- id: d1q3.gks.equilibrium.inflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-equilibrium
  for: {omega: 3/2, C: 1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.extrapolation.outflow
  statement: Extrapolation of every order is stable at an outflow.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-extrapolation
  for: {sigma: 1.., omega: "(0, 2)", C: "[-1/2, 0)"}
  expect:
    verdict: stable

- id: d1q3.gks.extrapolation.outflow.run
  statement: A perturbation stays bounded.
  source: Stability
  kind: growth
  scheme: d1q3-trt-extrapolation
  for: {sigma: 1..3, omega: 3/2, C: -1/2}
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- id: d1q3.gks.extrapolation.inflow
  statement: At an inflow, extrapolation of order σ has a steady mode of order σ.
  source: Stability
  kind: gks
  evidence: proved
  scheme: d1q3-trt-extrapolation
  for: {sigma: 1.., omega: "(0, 2)", C: "(0, 1/2]"}
  expect:
    verdict: unstable
    modes: [{z: 1, pole_order: sigma}]

- id: d1q3.gks.extrapolation.inflow.run
  statement: The boundary value grows like n^(σ−1), and the norm like n^(σ−1/2).
  source: Stability
  kind: growth
  scheme: d1q3-trt-extrapolation
  for: {sigma: 1..3, omega: 3/2, C: 1/2}
  given: {steps: 2000, figure: false}
  expect:
    boundary: {exponent: sigma - 1}
    norm: {exponent: sigma - 1/2}

- id: d1q3.periodic
  statement: At θ = 1/2 the bulk is stable below ω = 2, for |C| ≤ 1/2.
  source: Stability
  kind: periodic
  scheme: d1q3-trt
  for: {omega: "(0, 2)", C: "[-1/2, 1/2]"}
  expect: {verdict: stable}

- id: d1q3.periodic.omega-2
  statement: At ω = 2 the even part no longer relaxes, and the bulk has a Jordan block.
  source: Stability
  kind: periodic
  scheme: d1q3-trt
  for: {omega: 2, C: -1/2}
  expect: {verdict: unstable, cause: jordan-block}
