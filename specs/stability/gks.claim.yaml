# GKS stability of the inflow rule, of extrapolation and of O-BC-F. The left boundary is an outflow when C < 0.

- id: gks.inflow
  statement: The inflow condition is GKS-stable wherever the periodic scheme is stable.
  source: Section 4.1
  kind: gks
  scheme: d1q2
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  where: &no-jordan-block omega < 2 or abs(C) < 1
  given: {side: right}
  expect: {verdict: stable}
  evidence: proved

- id: gks.extrapolation.first-order-outflow
  statement: First-order extrapolation is GKS-stable when C < 0, at ω = 2 too.
  source: Prop. 6, Informal theorem 1
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: "(0, 2]", C: "[-1, 0)"}
  where: *no-jordan-block
  expect: {verdict: stable}
  evidence: proved

- id: gks.extrapolation.second-order-outflow
  statement: Second-order extrapolation is GKS-stable when C < 0 and ω < 2.
  source: Prop. 6
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: "(0, 2)", C: "[-1, 0)"}
  expect: {verdict: stable}
  evidence: proved

- id: gks.extrapolation.undamped-outflow
  statement: At ω = 2 and C < 0, extrapolation of order 2 or more has one unstable mode, which travels inwards.
  formula: z = -1, \quad \kappa = \kappa_- = 1, \quad V_g = -V
  source: Prop. 6, Informal theorem 1
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 2.., omega: 2, C: "(-1, 0)"}
  expect:
    verdict: unstable
    modes:
      - {z: -1, kappa: 1, pole_order: sigma - 1, group_velocity: -lambda*C}
  evidence: proved

- id: gks.extrapolation.inflow
  statement: When C > 0, extrapolation of any order has one unstable mode, a constant.
  formula: z = 1, \quad \kappa = \kappa_- = 1, \quad V_g = V
  source: Prop. 6
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2]", C: "(0, 1]"}
  where: *no-jordan-block
  given: {figure: true}
  expect:
    verdict: unstable
    modes:
      - {z: 1, kappa: 1, pole_order: sigma, group_velocity: lambda*C}
  evidence: proved

- id: gks.extrapolation.fd-outflow
  statement: The finite-difference schemes, on which the proposition is proved, are stable at the same outflows.
  source: Prop. 6
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2]", C: "[-1, 0)"}
  where: omega < 2 or (sigma == 1 and C > -1)
  given: {route: fd}
  expect: {verdict: stable}
  evidence: proved

- id: gks.extrapolation.fd-undamped
  statement: At ω = 2 and C < 0, they have the same unstable mode as the lattice scheme.
  source: Prop. 6
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 2.., omega: 2, C: "(-1, 0)"}
  given: {route: fd}
  expect:
    modes:
      - {z: -1, kappa: 1, pole_order: sigma - 1}
  evidence: proved

- id: gks.extrapolation.fd-inflow
  statement: When C > 0, they have the same unstable mode as the lattice scheme too.
  source: Prop. 6
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2]", C: "(0, 1]"}
  where: *no-jordan-block
  given: {route: fd}
  expect:
    modes:
      - {z: 1, kappa: 1}
  evidence: proved

- id: gks.extrapolation.at-rest
  statement: At C = 0 and ω < 2, which the proposition leaves out, the constant is a glancing mode of order σ/2.
  source: Prop. 6
  beyond: true
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2)", C: 0}
  expect:
    modes:
      - {z: 1, kappa: 1, pole_order: sigma/2, group_velocity: 0}
  evidence: proved

- id: gks.f.outflow
  statement: O-BC-F is GKS-stable when C < 0.
  source: Section 4.1
  note: The paper checks this numerically, at several values of ω.
  kind: gks
  scheme: d1q2-neumann-equilibrium
  for: {omega: "(0, 2]", C: "[-1, 0)"}
  where: *no-jordan-block
  given: {figure: true}
  expect: {verdict: stable}
  evidence: proved

- id: gks.f.inflow
  statement: O-BC-F is GKS-unstable when C > 0.
  source: Section 4.1
  kind: gks
  scheme: d1q2-neumann-equilibrium
  for: {omega: "(0, 2]", C: "(0, 1]"}
  where: *no-jordan-block
  expect: {verdict: unstable}
  evidence: proved

- id: gks.f.inflow-modes
  statement: At ω = 2 and C > 0, the roots z = 1 and z = 1 − ω are both modes of the finite-difference scheme of O-BC-F.
  formula: \kappa(1) = 1, \quad \kappa(1 - \omega) = \Pi(2, C) = -1
  source: Section 4.1, Eq. (4.9)
  kind: gks
  scheme: d1q2-neumann-equilibrium
  for: {omega: 2, C: "(0, 1)"}
  given: {route: fd}
  expect:
    modes:
      - {z: 1, kappa: 1}
      - {z: -1, kappa: -1}
  evidence: proved

- id: gks.f.lattice-modes
  statement: The lattice scheme itself has only the first of those modes, and its pole is simple.
  source: Section 4.1
  beyond: true
  note: The lattice's source enters the finite-difference scheme as S(n + 1) − S(n − 1), which vanishes at z = ±1.
  kind: gks
  scheme: d1q2-neumann-equilibrium
  for: {omega: 2, C: "(0, 1)"}
  expect:
    raw_modes:
      - {z: 1, kappa: 1, pole_order: 1}
  evidence: proved

- id: gks.raw.first-order
  statement: At ω = 2 and C < 0, first-order extrapolation is unstable in the non-conserved moment, though stable in u.
  source: Section 4.3
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: "(-1, 0)"}
  expect:
    verdict: stable
    raw_verdict: unstable
    raw_modes:
      - {z: -1, kappa: 1, raw_pole_order: 1, pole_order: 0}
  evidence: proved

- id: gks.raw.orders
  statement: At ω = 2 and C < 0, the mode z = −1 of extrapolation has order σ in the populations, and σ − 1 in u.
  source: Section 4.3
  beyond: true
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 2.., omega: 2, C: "(-1, 0)"}
  expect:
    raw_modes:
      - {z: -1, kappa: 1, raw_pole_order: sigma, pole_order: sigma - 1}
  evidence: proved

- id: gks.raw.f
  statement: O-BC-F has no mode in any population when C < 0, not even at ω = 2.
  source: Section 4.3
  beyond: true
  kind: gks
  scheme: d1q2-neumann-equilibrium
  for: {omega: "(0, 2]", C: "[-1, 0)"}
  where: *no-jordan-block
  expect: {raw_verdict: stable}
  evidence: proved
