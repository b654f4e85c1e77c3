# The points that the outflow condition adds to the limit spectrum of the finite-difference matrix.

- id: spectrum.isolated.omega-2
  statement: At ω = 2, E1 and E2 add no point to the limit spectrum.
  source: Lemma 7
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1..2, omega: 2, C: "(-1, 1)"}
  given: &fd {route: fd, generic: [omega, C]}
  evidence: proved
  expect: &nothing
    adds: []
    isolated: [{z: 0, multiplicity: 3}]

- id: spectrum.isolated.outflow
  statement: For C < 0 and ω < 2, E1 and E2 add the point ω − 1 to the limit spectrum, and no other.
  source: Lemma 7
  formula: '\operatorname{asp}(E_{2J}) \smallsetminus \left(\operatorname{asp}(E^\times_{2J}) \cup \{0\}\right) = \{\omega - 1\}'
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1..2, omega: "(0, 2)", C: "(-1, 0)"}
  where: omega != 1
  given: {<<: *fd, figure: true}
  evidence: proved
  expect: &outflow {adds: [omega - 1]}
  printed: &ends
    for: {sigma: 1, omega: 3/2, C: -1}
    where: []
    statement: Extrapolation adds ω − 1 to the limit spectrum for every ω in (0, 2) and every C in [−1, 0).
    correction: It needs ω ≠ 1, where the point is the excluded 0, and C ≠ −1, where E1 adds no point and σ ≥ 2 adds 1 − ω.
    counterexample: With E1, ω = 3/2 and C = −1, every eigenvalue is 0 on every mesh, so none tends to ω − 1 = 1/2.
    nature: corner
    consequence: None. All these points are inside the unit disk.

- id: spectrum.isolated.outflow-courant-one
  statement: At C = −1, E2 and E3 add 1 − ω to the limit spectrum, not ω − 1, and all the other eigenvalues are 0.
  source: Lemma 7
  beyond: true
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 2..3, omega: "(0, 2)", C: -1}
  where: omega != 1
  given: *fd
  evidence: proved
  expect: {adds: [1 - omega], points: [0]}

- id: spectrum.isolated.inflow-e1
  statement: For C > 0 and ω < 2, E1 adds the point 1 to the limit spectrum, and no other.
  source: Lemma 7
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: "(0, 2)", C: "(0, 1]"}
  given: *fd
  evidence: proved
  expect: {adds: [1]}

- id: spectrum.isolated.inflow-e2
  statement: For C > 0 and ω < 2, E2 adds the points 1 and 1 − ω to the limit spectrum, and no other.
  source: Lemma 7
  formula: '\operatorname{asp}(E_{2J}) \smallsetminus \left(\operatorname{asp}(E^\times_{2J}) \cup \{0\}\right) = \{1, 1 - \omega\}'
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: "(0, 2)", C: "(0, 1]"}
  where: omega != 1
  given: {<<: *fd, figure: true}
  evidence: proved
  expect: &inflow {adds: [1, 1 - omega]}
  printed: &omega-one
    for: {sigma: 2, omega: 1, C: 1/2}
    where: []
    statement: For σ ≥ 2 and C > 0, extrapolation adds 1 and 1 − ω to the limit spectrum for every ω in (0, 2).
    correction: It needs ω ≠ 1, where 1 − ω is the excluded point 0.
    counterexample: With E2, ω = 1 and C = 1/2, the set is {1}. The point 1 − ω = 0 is the one that the lemma leaves out.
    nature: corner
    consequence: None.

- id: spectrum.isolated.high-order-outflow
  statement: For σ = 3, C < 0 and ω < 2, the limit spectrum includes ω − 1.
  source: Lemma 7
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 3, omega: "(0, 2)", C: "(-1, 0)"}
  where: omega != 1
  given: *fd
  evidence: proved
  expect: {adds_at_least: [omega - 1]}
  printed:
    <<: *ends
    for: {sigma: 3, omega: 3/2, C: -1}
    counterexample: With E3, ω = 3/2 and C = −1, the only eigenvalues are 0 and 1 − ω = −1/2, so none tends to ω − 1 = 1/2.

- id: spectrum.isolated.high-order-inflow
  statement: For σ = 3, C > 0 and ω < 2, the limit spectrum includes 1 and 1 − ω.
  source: Lemma 7
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 3, omega: "(0, 2)", C: "(0, 1]"}
  where: omega != 1
  given: *fd
  evidence: proved
  expect: {adds_at_least: [1, 1 - omega]}
  printed:
    <<: *omega-one
    for: {sigma: 3, omega: 1, C: 1/2}
    counterexample: With E3, ω = 1 and C = 1/2, the set is {1}. The point 1 − ω = 0 is the one that the lemma leaves out.

# The lemma claims only inclusions for σ ≥ 3. They are equalities.
- id: spectrum.isolated.every-order.outflow
  statement: For every σ, with −1 < C < 0 and ω ≠ 1, 2, extrapolation adds ω − 1 to the limit spectrum, and no other point.
  note: &weights >-
    This is about the FD matrix with the weights of Prop. 2 in closed form. matrix.structure.closed-form-rule proves
    that the lattice scheme obeys that rule, for every σ.
  source: Lemma 7
  kind: limit-spectrum
  scheme: &closed-form ../schemes/fd-extrapolation.yaml
  for: {sigma: 1.., omega: "(0, 2)", C: "(-1, 0)"}
  where: omega != 1
  evidence: proved
  expect: *outflow

- id: spectrum.isolated.every-order.inflow
  statement: For every σ ≥ 2, with C > 0 and ω ≠ 1, 2, extrapolation adds 1 and 1 − ω to the limit spectrum, and no other point.
  note: *weights
  source: Lemma 7
  kind: limit-spectrum
  scheme: *closed-form
  for: {sigma: 2.., omega: "(0, 2)", C: "(0, 1]"}
  where: omega != 1
  evidence: proved
  expect: *inflow

- id: spectrum.isolated.every-order.omega-2
  statement: For every σ, extrapolation adds no point to the limit spectrum at ω = 2.
  note: *weights
  source: Lemma 7
  kind: limit-spectrum
  scheme: *closed-form
  for: {sigma: 1.., omega: 2, C: "(-1, 1)"}
  evidence: proved
  expect: *nothing

- id: spectrum.isolated.equality-outflow
  statement: For σ = 3…6 and C < 0 extrapolation adds ω − 1 to the limit spectrum and nothing else, also where a₋₁ = 0.
  source: Lemma 7
  beyond: true
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 3..6, C: {values: [-1/2, -9/10]}, omega: [1/2, 2/(1 - C), 8/5]}
  given: *fd
  expect: *outflow

- id: spectrum.isolated.equality-inflow
  statement: For σ = 3…6 and C > 0 extrapolation adds 1 and 1 − ω to the limit spectrum and nothing else, also where a₁ = 0.
  source: Lemma 7
  beyond: true
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 3..6, C: {values: [1/2, 9/10]}, omega: [1/2, 2/(1 + C), 8/5]}
  given: *fd
  expect: *inflow

- id: spectrum.isolated.equality-omega-2
  statement: For σ = 3…6 and ω = 2, extrapolation adds no point.
  source: Lemma 7
  beyond: true
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 3..6, omega: 2, C: {values: [-1/2, 9/10]}}
  given: *fd
  expect: *nothing

- id: spectrum.isolated.figure
  statement: The spectra of E1 and E2 tend to the Toeplitz limit and the isolated points, with these multiplicities.
  source: Lemma 7, Figure 6
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {J: 30, sigma: 1..2, omega: 8/5, C: {values: [-1/2, 1/2]}}
  given: {<<: *fd, figure: true}
  expect:
    isolated:
      - {z: 0, multiplicity: 3}
      - {z: 1, multiplicity: "if(C > 0, sigma, 0)"}
      - {z: 1 - omega, multiplicity: "if(C > 0, sigma - 1, 0)"}
      - {z: omega - 1, multiplicity: "if(C < 0, 1, 0)"}
    order: 1

- id: spectrum.isolated.f-pair
  statement: At ω = 1.6 and C = 1/2, the isolated points of F are 0, 1 and the two complex roots of its cubic.
  source: Section 4.3, Figure 10
  kind: limit-spectrum
  scheme: d1q2-neumann-equilibrium
  let:
    cubic: >-
      4*z^3 - (C^2*omega + 2*C - omega - 2)*z^2
      + (2*C^2*omega^2 - C^2*omega - 2*C*omega^2 + 2*C*omega - 4*omega^2 - 2*C + 7*omega - 2)*z
      - 2*C*omega^3 + 4*C*omega^2 - 2*omega^3 - 2*C*omega + 4*omega^2 - 2*omega
  for: {J: 30, omega: 1.6, C: 1/2}
  given: {<<: *fd, figure: true}
  expect:
    isolated:
      - {z: 0, multiplicity: 2}
      - {z: 1}
      - {root_of: cubic, re: -0.6732, im: 0.2986}
      - {root_of: cubic, re: -0.6732, im: -0.2986}
  waivers:
    "expect.isolated.*.root_of: sign": A polynomial and its opposite have the same roots.
