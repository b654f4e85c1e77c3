# The estimate ε of the way from a point z to the nearest eigenvalue of the finite-difference matrix.

- id: newton.estimate.traces
  statement: ε is minus the determinant over the trace of the adjugate, and minus the reciprocal of the resolvent's trace.
  source: Section 4.3, Eq. (4.24)
  formula: '\epsilon \approx -\frac{\det(zI - E)}{\operatorname{tr}\operatorname{adj}(zI - E)} = -\frac{1}{\operatorname{tr}(zI - E)^{-1}}'
  kind: resolvent
  scheme: d1q2-extrapolation
  for: &points {sigma: 1..2, J: 6, start: {values: [1, -sqrt(omega - 1)]}, omega: 41/25, C: {values: [-1/2, 1/2]}}
  given: &at-start
    <<: &fd {route: fd, generic: [omega, C]}
    z: start
  expect:
    equal:
      slope(z): sum(adjugate[k, k], k, 0, 2*J - 1)
      epsilon(z): -det(z)/sum(adjugate[k, k], k, 0, 2*J - 1)
      -1/sum(resolvent[k, k], k, 0, 2*J - 1): epsilon(z)

- id: newton.estimate.harmonic-mean
  statement: The estimate ε is minus the reciprocal of the sum of Re(1/λ) over the eigenvalues λ of zI − E.
  source: Section 4.3, Eq. (4.24)
  formula: '\epsilon \approx -\Big(\sum_\lambda \operatorname{Re}\frac1\lambda\Big)^{-1}'
  kind: resolvent
  scheme: d1q2-extrapolation
  for: *points
  given: *at-start
  expect:
    close:
      epsilon(z): -1/sum(re(1/(z - eigenvalues[k])), k, 0, 2*J - 1)
  printed:
    for: {sigma: 1, J: 6, start: 1, omega: 41/25, C: 1/2}
    expect:
      close:
        epsilon(z): -1/sum(1/re(z - eigenvalues[k]), k, 0, 2*J - 1)
    statement: The last form of the estimate ε sums 1/Re(λ), and the text links ε to the harmonic mean of the real parts.
    correction: It should sum Re(1/λ) = Re(λ)/|λ|². The two differ as soon as an eigenvalue is not real.
    counterexample: With E1, ω = 1.64, C = 1/2 and J = 6, the estimate at z = 1 is 0.01302. The sum of 1/Re(λ) gives 0.01577.
    nature: result
    consequence: None. Prop. 7 and the values of ε that the text quotes agree with the trace.

# The estimate is made at a point that is not an eigenvalue, which excludes C = 0.
- id: newton.closed-forms.minus-one-even
  statement: For E1 at ω = 2 and z = −1, the estimate has a closed form at every even J.
  source: Prop. 7
  formula: '\epsilon \approx \frac{C + 2}{(C + 3)J + C + 1}'
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, J: 4.. by 2, C: "(-1, 1)"}
  where: C != 0
  given: {<<: *fd, z: -1}
  evidence: proved
  expect:
    estimate: (C + 2)/((C + 3)*J + C + 1)

- id: newton.closed-forms.minus-one-odd
  statement: For E1 at ω = 2 and z = −1, the estimate has a closed form at every odd J.
  source: Prop. 7
  formula: '\epsilon \approx \frac{C^2}{(C^2 + C + 2)J + C^2 - C - 2}'
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, J: 3.. by 2, C: "(-1, 1)"}
  where: C != 0
  given: {<<: *fd, z: -1}
  evidence: proved
  expect:
    estimate: C^2/((C^2 + C + 2)*J + C^2 - C - 2)

- id: newton.closed-forms.plus-one
  statement: For E1 at ω = 2 and z = 1, the estimate has a closed form at every J.
  source: Prop. 7
  formula: '\epsilon \approx -\frac{C}{(C - 1)J + C + 1}'
  note: At C = (J − 1)/(J + 1) the determinant has no slope, and neither side is defined.
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, J: 3.., C: "(-1, 1)"}
  where: [C != 0, (C - 1)*J + C + 1 != 0]
  given: {<<: *fd, z: 1}
  evidence: proved
  expect:
    estimate: -C/((C - 1)*J + C + 1)

- id: newton.criterion.extrapolation
  statement: >-
    At z = −√(ω − 1), the estimate never calls E1 unstable, and calls σ = 2, 3, 4 stable from J of about 100 on: the
    last meshes that it calls unstable are 112, 103 and 104. Checked up to J = 300.
  source: Section 4.3, Figure 11
  formula: '\epsilon < \epsilon_{\lim} = \sqrt{\omega - 1} - 1'
  note: The criterion is a heuristic. The last meshes that really are unstable grow with σ, and stand beside it.
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: 1.98, C: -1/2}
  given: &criterion {<<: *fd, z: -sqrt(omega - 1), level: sqrt(omega - 1) - 1, up_to: 300, threshold: true}
  expect:
    last_below: if(sigma == 1, 0, if(sigma == 2, 112, if(sigma == 3, 103, 104)))

- id: newton.criterion.f
  statement: At z = −√(ω − 1), the estimate never calls F unstable. Checked up to J = 300.
  source: Section 4.3, Figure 11
  kind: newton
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.98, C: -1/2}
  given: *criterion
  expect: {last_below: 0}

- id: newton.inflow.e1
  statement: For E1 at C = 1/2, ω = 1.6 and J = 30, ε at z = 1 is about +1e-14, and it shrinks exponentially with J.
  source: Section 4.3, Figure 11
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 1, J: 30, omega: 1.6, C: 1/2}
  given: &inflow {<<: *fd, z: 1, up_to: 60, scale: log}
  expect: {digits: 1.9428e-14, rate: 0.3333}

- id: newton.inflow.f
  statement: For F at C = 1/2, ω = 1.6 and J = 30, ε at z = 1 is about −1e-14, and it shrinks exponentially with J.
  source: Section 4.3, Figure 11
  kind: newton
  scheme: d1q2-neumann-equilibrium
  for: {J: 30, omega: 1.6, C: 1/2}
  given: *inflow
  expect: {digits: -1.2952e-14, rate: 0.3333}

- id: newton.inflow.f-sign
  statement: The sign of the estimate for F depends on the mesh. At J = 29 it is positive.
  source: Section 4.3, Figure 11
  beyond: true
  note: The figure's caption calls F's values negative, and doesn't say which meshes it shows.
  kind: newton
  scheme: d1q2-neumann-equilibrium
  for: {J: 29, omega: 1.6, C: 1/2}
  given: {<<: *fd, z: 1}
  expect: {digits: 3.8855e-14}

- id: newton.inflow.extrapolation
  statement: For σ = 2, 3, 4, ε at z = 1 does not shrink exponentially, but only by a factor of 0.98 a node at J = 60.
  source: Section 4.3, Figure 11
  beyond: true
  kind: newton
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 1.6, C: 1/2}
  given: *inflow
  expect: {rate: 0.98}
