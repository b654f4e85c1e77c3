# The spectra of the finite-difference companion matrices as J grows.

- id: spectrum.circulant.finite
  statement: The eigenvalues of the circulant matrix are the two roots z at each J-th root of unity.
  source: Lemma 4, Eq. (4.18)
  formula: '\tfrac12\left(s_k \pm \sqrt{s_k^2 + 4b_0}\right),\quad s_k = a_{-1}e^{2\pi ik/J} + a_1e^{2\pi i(J-1)k/J}'
  kind: limit-spectrum
  scheme: d1q2
  let:
    <<: &bulk
      am: (2 - omega + omega*C)/2
      ap: (2 - omega - omega*C)/2
      b0: omega - 1
      i: sqrt(-1)
      root(s, branch): (s + branch*sqrt(s^2 + 4*b0))/2
    s: am*exp(2*pi*i*k/J) + ap*exp(2*pi*i*(J - 1)*k/J)
  for: {J: 3.., omega: "(0, 2]", C: "[-1, 1]"}
  given: &circulant {route: fd, generic: [omega, C], ends: circulant}
  evidence: proved
  expect:
    eigenvalues: ["root(s, 1)", "root(s, -1)"]

- id: spectrum.circulant.limit
  statement: The limit spectrum of the circulant matrix is the curve of the symbol's eigenvalues.
  source: Lemma 4, Eq. (4.19)
  formula: '\tfrac12\left(s \pm \sqrt{s^2 + 4b_0}\right),\quad s = a_{-1}e^{-i\vartheta} + a_1e^{i\vartheta}'
  kind: limit-spectrum
  scheme: d1q2
  let:
    <<: *bulk
    s: am*exp(-i*theta) + ap*exp(i*theta)
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  given: *circulant
  evidence: proved
  expect:
    curves:
      - {z: ["root(s, 1)", "root(s, -1)"], from: -pi, to: pi}
  waivers: &again
    "expect.curves.1.end: plus 1": &same-set The formula then runs through the same set in another way.

- id: spectrum.circulant.omega-2
  statement: At ω = 2 the circulant limit is two arcs of the unit circle.
  source: Lemma 4, Eq. (4.20)
  formula: '-iC\sin\vartheta \pm \sqrt{1 - C^2\sin^2\vartheta}'
  kind: limit-spectrum
  scheme: d1q2
  let: *bulk
  for: {omega: 2, C: "[-1, 1]"}
  given: *circulant
  evidence: proved
  expect:
    curves:
      - z: [-i*C*sin(theta) + sqrt(-C^2*sin(theta)^2 + 1), -i*C*sin(theta) - sqrt(-C^2*sin(theta)^2 + 1)]
        from: -pi
        to: pi
  waivers:
    <<: *again
    "expect.curves.1.start: plus 1": *same-set
    "expect.curves.1.z.*: sign of term 1": *same-set

- id: spectrum.circulant.convergence
  statement: The spectrum of the circulant matrix comes within O(1/J) of all of its limit.
  source: Lemma 4
  kind: limit-spectrum
  scheme: d1q2
  for: {omega: {values: [1/2, 8/5]}, C: -1/2}
  given: *circulant
  expect: {order: 1}

- id: spectrum.toeplitz.limit
  statement: Unless a₋₁ or a₁ is zero, the Toeplitz limit is the symbol's curve on the circle |κ|² = |Π|.
  source: Lemma 5, Eq. (4.22)
  formula: >-
    \tfrac12\left(s \pm \sqrt{s^2 + 4b_0}\right),\quad
    s = \tfrac{a_{-1}}{\sqrt\Pi}e^{-i\vartheta} + a_1\sqrt\Pi\,e^{i\vartheta}
  kind: limit-spectrum
  scheme: d1q2
  let:
    <<: *bulk
    Pi: am/ap
    s: am/sqrt(Pi)*exp(-i*theta) + ap*sqrt(Pi)*exp(i*theta)
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  where: [&stable omega < 2 or abs(C) < 1, am != 0, ap != 0]
  given: &toeplitz {route: fd, generic: [omega, C], ends: toeplitz}
  evidence: proved
  expect:
    curves:
      - {z: ["root(s, 1)", "root(s, -1)"], from: 0, to: pi}
    isolated: []
  waivers:
    <<: *again
    "expect.curves.1.start: minus 1": *same-set
    "expect.curves.1.end: sign": *same-set

- id: spectrum.toeplitz.convergence
  statement: The spectrum of the Toeplitz matrix comes within O(1/J) of all of its limit.
  source: Lemma 5
  kind: limit-spectrum
  scheme: d1q2
  for: {omega: [1, 6/5, 8/5, 2], C: -1/2}
  given: *toeplitz
  expect: {order: 1}

- id: spectrum.toeplitz.real-root
  statement: κ̃ = √Π is real for ω < 2/(1 + |C|), and imaginary from there to ω = 2.
  source: Lemma 5
  note: The proof has 1/(1 + |C|) for the first bound. That is true, and half of the range that is meant.
  kind: formula
  let: *bulk
  for: {omega: "(0, 2)", C: "[-1, 1]"}
  where: omega != 2/(1 + abs(C))
  evidence: proved
  expect:
    conditions:
      - omega >= 1/(1 + abs(C)) or am/ap > 0
      - (omega < 2/(1 + abs(C)) and am/ap > 0) or (omega > 2/(1 + abs(C)) and am/ap < 0)

- id: spectrum.toeplitz-degenerate.lower
  statement: For a₋₁ = 0 the Toeplitz limit is the two points ±√((1 + C)/(1 − C)) = ±√(ω − 1).
  source: Lemma 5, Eq. (4.21)
  kind: limit-spectrum
  scheme: d1q2
  for: {C: "[-1, 0]", omega: 2/(1 - C)}
  given: *toeplitz
  evidence: proved
  expect: &two-points
    points: [sqrt((1 + C)/(1 - C)), -sqrt((1 + C)/(1 - C))]
    isolated: []

- id: spectrum.toeplitz-degenerate.upper
  statement: For a₁ = 0 the Toeplitz limit is the two points ±√((1 − C)/(1 + C)) = ±√(ω − 1).
  source: Lemma 5, Eq. (4.21)
  kind: limit-spectrum
  scheme: d1q2
  for: {C: "[0, 1]", omega: 2/(1 + C)}
  given: *toeplitz
  evidence: proved
  expect:
    points: [sqrt((1 - C)/(1 + C)), -sqrt((1 - C)/(1 + C))]
    isolated: []
  printed:
    for: {C: 3/5, omega: 5/4}
    expect: *two-points
    statement: The Toeplitz limit is ±√((1 + C)/(1 − C)) = ±√(ω − 1), whether it is a₋₁ or a₁ that vanishes.
    correction: The first expression should be √((1 ± C)/(1 ∓ C)), with the signs of ω = 2/(1 ∓ C).
    counterexample: At C = 3/5 and ω = 5/4, where a₁ = 0, the limit is ±1/2 = ±√(ω − 1). But √((1 + C)/(1 − C)) is 2.
    nature: slip
    consequence: None. The form ±√(ω − 1) is right in both cases, and it is the one that is used.

- id: spectrum.enclosure.encloses
  statement: The circulant limit encloses the Toeplitz limit.
  source: Section 4.3
  kind: limit-spectrum
  scheme: d1q2
  for: &stability-domain {omega: "(0, 2]", C: "[-1, 1]"}
  where: *stable
  given: *toeplitz
  evidence: proved
  expect: {enclosed: true}

- id: spectrum.enclosure.omega-2
  statement: At ω = 2 the circulant and Toeplitz limits coincide.
  source: Section 4.3
  kind: limit-spectrum
  scheme: d1q2
  for: {omega: 2, C: "(-1, 1)"}
  given: *toeplitz
  evidence: proved
  expect: {periodic: true}

- id: spectrum.enclosure.figure
  statement: At ω = 8/5 the circulant limit strictly encloses the curves that the eigenvalues of E1 tend to.
  source: Section 4.3, Figure 7
  kind: limit-spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1, J: 10, omega: 8/5, C: {values: [-1/2, 1/2]}}
  given: {route: fd, generic: [omega, C], figure: true}
  expect: {enclosed: true, periodic: false, order: 1}

- id: spectrum.toeplitz-shapes.symmetry
  statement: The Toeplitz limit is symmetric about both axes, and lies in the closed unit disk.
  source: Lemma 6
  kind: limit-spectrum
  scheme: d1q2
  for: *stability-domain
  where: *stable
  given: *toeplitz
  evidence: proved
  expect: {symmetric: true, in_unit_disk: true}

- id: spectrum.toeplitz-shapes.omega-0
  statement: At ω = 0 the Toeplitz limit is the unit circle.
  source: Lemma 6
  kind: limit-spectrum
  scheme: d1q2
  let: &lengths
    <<: *bulk
    middle: sqrt(am*ap)
    half: sqrt(omega - 1 + am*ap)
    critical: 2/(1 + abs(C))
    angle: asin(sqrt(am*ap/(1 - omega)))
  for: {omega: 0, C: "[-1, 1]"}
  given: *toeplitz
  evidence: proved
  expect:
    curves:
      - {z: exp(i*theta), from: -pi, to: pi}
  waivers: &circle
    <<: *again
    "expect.curves.1.z: sign": *same-set

- id: spectrum.toeplitz-shapes.under-relaxed
  statement: For 0 < ω < 1 the Toeplitz limit is the circle of radius √(1 − ω) and two real segments.
  source: Lemma 6
  formula: '\{|z| = \sqrt{1-\omega}\} \cup \pm\left[\sqrt{a_{-1}a_1} - h, \sqrt{a_{-1}a_1} + h\right],\quad h = \sqrt{\omega - 1 + a_{-1}a_1}'
  kind: limit-spectrum
  scheme: d1q2
  let: *lengths
  for: {omega: "(0, 1)", C: "[-1, 1]"}
  given: *toeplitz
  evidence: proved
  expect:
    curves:
      - {z: sqrt(1 - omega)*exp(i*theta), from: -pi, to: pi}
    segments:
      - [middle - half, middle + half]
      - [-middle - half, -middle + half]
  waivers: *circle

- id: spectrum.toeplitz-shapes.omega-1
  statement: At ω = 1 the Toeplitz limit is the real segment between ±√(1 − C²).
  source: Lemma 6
  kind: limit-spectrum
  scheme: d1q2
  for: {omega: 1, C: "[-1, 1]"}
  given: *toeplitz
  evidence: proved
  expect:
    segments:
      - [-sqrt(1 - C^2), sqrt(1 - C^2)]

- id: spectrum.toeplitz-shapes.two-segments
  statement: For 1 < ω < 2/(1 + |C|) the Toeplitz limit is two real segments.
  source: Lemma 6
  formula: '\pm\left[h - \sqrt{a_{-1}a_1}, h + \sqrt{a_{-1}a_1}\right],\quad h = \sqrt{\omega - 1 + a_{-1}a_1}'
  kind: limit-spectrum
  scheme: d1q2
  let: *lengths
  for: {C: "(-1, 1)", omega: "(1, 2/(1 + abs(C)))"}
  given: *toeplitz
  evidence: proved
  expect:
    segments:
      - [-middle + half, middle + half]
      - [-middle - half, middle - half]

- id: spectrum.toeplitz-shapes.two-points
  statement: At ω = 2/(1 + |C|) the Toeplitz limit is the two points ±√(ω − 1).
  source: Lemma 6
  kind: limit-spectrum
  scheme: d1q2
  for: {C: "[-1, 1]", omega: 2/(1 + abs(C))}
  given: *toeplitz
  evidence: proved
  expect:
    points: [sqrt(omega - 1), -sqrt(omega - 1)]

- id: spectrum.toeplitz-shapes.arcs
  statement: For 2/(1 + |C|) < ω < 2 the Toeplitz limit is two opposite arcs of radius √(ω − 1).
  source: Lemma 6
  formula: '\pm\sqrt{\omega - 1}\,e^{i\vartheta},\quad |\vartheta| \le \arcsin\sqrt{a_{-1}a_1/(1 - \omega)}'
  kind: limit-spectrum
  scheme: d1q2
  let: *lengths
  for: {C: "[-1, 1]", omega: "(2/(1 + abs(C)), 2)"}
  given: *toeplitz
  evidence: proved
  expect:
    curves:
      - {z: [sqrt(omega - 1)*exp(i*theta), sqrt(omega - 1)*exp(i*(theta + pi))], from: -angle, to: angle}
  printed:
    <<: &missing-bracket
      statement: The second arc of the Toeplitz limit is written with e^(iϑ + π).
      correction: It should be e^(i(ϑ + π)).
      nature: slip
      consequence: None. The words and the figure give the right arc.
    for: {C: -1/2, omega: 41/25}
    counterexample: At ω = 41/25 and C = −1/2 the limit lies on |z| = 4/5. The printed arc has the point (4/5)e^π ≈ 18.5, at ϑ = 0.
    expect:
      curves:
        - {z: [sqrt(omega - 1)*exp(i*theta), sqrt(omega - 1)*exp(i*theta + pi)], from: -angle, to: angle}

- id: spectrum.toeplitz-shapes.omega-2
  statement: At ω = 2 the Toeplitz limit is two opposite arcs of the unit circle, of half-angle arcsin |C|.
  source: Lemma 6
  kind: limit-spectrum
  scheme: d1q2
  let: *bulk
  for: {omega: 2, C: "(-1, 1)"}
  given: *toeplitz
  evidence: proved
  expect:
    curves:
      - {z: [exp(i*theta), exp(i*(theta + pi))], from: -asin(abs(C)), to: asin(abs(C))}
  printed:
    <<: *missing-bracket
    for: {omega: 2, C: -1/2}
    counterexample: At ω = 2 and C = −1/2 the limit lies on |z| = 1. The printed arc has the point e^π ≈ 23.1, at ϑ = 0.
    expect:
      curves:
        - {z: [exp(i*theta), exp(i*theta + pi)], from: -asin(abs(C)), to: asin(abs(C))}

- id: spectrum.toeplitz-shapes.figure
  statement: At C = −1/2 the Toeplitz limit has the seven shapes, with the lengths and the angles that the figure marks.
  source: Lemma 6, Figure 8
  kind: limit-spectrum
  scheme: d1q2
  let:
    <<: *lengths
    gap: 2*sqrt(omega - 1)
    radius: if(omega == critical, gap/2, sqrt(abs(omega - 1)))
    opening: if(omega < 1, pi/2, if(omega == 2, asin(abs(C)), if(omega > critical, angle, 0)))
    length: if(omega < 1, 2*half, if(omega == 1, 2*sqrt(1 - C^2), if(omega < critical, 2*middle, 0)))
    centre: if(omega < 1, middle, if(omega == 1, 0, if(omega < critical, half, radius)))
  for: {C: -1/2, omega: [0, 1/2, 1, 6/5, 4/3, 8/5, 2]}
  given: {<<: *toeplitz, figure: true}
  expect:
    curves:
      - {z: [radius*exp(i*theta), -radius*exp(i*theta)], from: -opening, to: opening}
    segments:
      - [centre - length/2, centre + length/2]
      - [-centre - length/2, -centre + length/2]
  printed:
    let: {gap: 2*sqrt(1 - omega)}
    statement: The two points of the Toeplitz limit at ω = 2/(1 + |C|) are marked as 2√(1 − ω) apart.
    correction: They are 2√(ω − 1) apart.
    counterexample: At C = −1/2 and ω = 4/3 the two points ±1/√3 are 2/√3 apart, and 2√(1 − ω) is not a real number.
    nature: slip
    consequence: None. The lemma has the right value.
