# A bulge is a pseudospectral radius above 1 + 2ε. A stable normal matrix reaches 1 + ε at most.

- id: pseudospectrum.bulges.outflow-e1
  statement: At C = −1/2, ω = 1.98 and J = 30, the pseudospectra of E1 have no bulge.
  source: Section 4.3, Figure 9
  formula: '\max\{|z| : \sigma_{\min}(zI - E_{2J}) \le \varepsilon\} \le 1 + 2\varepsilon'
  kind: pseudospectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1, J: 30, omega: 1.98, C: -1/2}
  given: &drawn {matrix: fd, generic: [omega, C], epsilon: 0.01, figure: [0.01, 0.03, 0.1]}
  expect: {bulge: false, radius: 1.002}

- id: pseudospectrum.bulges.outflow-f
  statement: At C = −1/2, ω = 1.98 and J = 30, the pseudospectra of F have no bulge.
  source: Section 4.3, Figure 9
  kind: pseudospectrum
  scheme: d1q2-neumann-equilibrium
  for: {J: 30, omega: 1.98, C: -1/2}
  given: *drawn
  expect: {bulge: false, radius: 1.002}

- id: pseudospectrum.bulges.outflow-extrapolation
  statement: For σ = 2, 3, 4, which are GKS-unstable at ω = 2, a bulge leaves the disk beside −√(ω − 1), and it grows with σ.
  source: Section 4.3, Figure 9
  kind: pseudospectrum
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, J: 30, omega: 1.98, C: -1/2}
  given: &growing {<<: *drawn, against: {sigma: sigma - 1}}
  expect: {bulge: true, near: -sqrt(omega - 1), larger: true}

- id: pseudospectrum.bulges.inflow-e1
  statement: At C = 1/2, ω = 1.6 and J = 30, where every condition is GKS-unstable, E1 has a bulge beside z = 1.
  source: Section 4.3, Figure 10
  kind: pseudospectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1, J: 30, omega: 1.6, C: 1/2}
  given: *drawn
  expect: {bulge: true, near: 1, radius: 1.053}

- id: pseudospectrum.bulges.inflow-f
  statement: At C = 1/2, ω = 1.6 and J = 30, F has a bulge beside z = 1.
  source: Section 4.3, Figure 10
  kind: pseudospectrum
  scheme: d1q2-neumann-equilibrium
  for: {J: 30, omega: 1.6, C: 1/2}
  given: *drawn
  expect: {bulge: true, near: 1, radius: 1.037}

- id: pseudospectrum.bulges.inflow-extrapolation
  statement: At C = 1/2, ω = 1.6 and J = 30, the bulge beside z = 1 grows with σ, up to σ = 4.
  source: Section 4.3, Figure 10
  kind: pseudospectrum
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, J: 30, omega: 1.6, C: 1/2}
  given: *growing
  expect: {bulge: true, near: 1, larger: true}
