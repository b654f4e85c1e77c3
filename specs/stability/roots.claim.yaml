- id: roots.equation
  statement: The characteristic equation of the lattice scheme is that of its three-point, two-step recurrence.
  formula: z - b_0 z^{-1} = a_{-1}\kappa^{-1} + a_1\kappa
  source: Section 4.1, Eq. (4.5)
  kind: roots
  scheme: d1q2
  let: &coefficients
    a_minus: (2 - omega + omega*C)/2
    a_plus: (2 - omega - omega*C)/2
    Pi: a_minus/a_plus
  for: &all
    omega: (0, 2]
    C: "[-1, 1]"
  where: [a_minus != 0, a_plus != 0]
  expect:
    equation: z - (omega - 1)/z - a_minus/kappa - a_plus*kappa
  evidence: proved

- id: roots.splitting.two
  statement: For |z| > 1, one root is inside the unit circle and one outside.
  formula: '|\kappa_-(z)| < 1 < |\kappa_+(z)| \quad \text{for } |z| > 1'
  source: Lemma 1
  kind: roots
  scheme: d1q2
  let: *coefficients
  for: *all
  where: [omega < 2 or abs(C) < 1, a_minus != 0, a_plus != 0]
  expect: {stable: 1, unstable: 1}
  evidence: proved

- id: roots.splitting.only-unstable
  statement: Where a₋₁ = 0 there is one root, outside the circle, unless C = 0.
  source: Lemma 1
  kind: roots
  scheme: d1q2
  for: {C: "[-1, 0)", omega: 2/(1 - C)}
  expect: {stable: 0, unstable: 1}
  evidence: proved
  printed: &with-zero
    for: {C: "[-1, 0]", omega: 2/(1 - C)}
    statement: When a₋₁ or a₁ is zero there is one root, for ∓C in [0, 1].
    correction: C = 0 is to be left out. There ω = 2, both coefficients vanish, and the equation has no root κ.
    nature: corner
    counterexample: At ω = 2 and C = 0, a₋₁ = a₁ = 0, and the characteristic equation has no root κ.
    consequence: None, since nothing is transported at C = 0.

- id: roots.splitting.only-stable
  statement: Where a₁ = 0 there is one root, inside the circle.
  source: Lemma 1
  kind: roots
  scheme: d1q2
  for: {C: "(0, 1]", omega: 2/(1 + C)}
  expect: {stable: 1, unstable: 0}
  evidence: proved

- id: roots.splitting.modulus
  statement: The one root where a₁ = 0 has a modulus below 1 for |z| > 1. It is shown here on the real axis.
  source: Lemma 1
  kind: roots
  scheme: d1q2
  for: {C: "(0, 1]", omega: 2/(1 + C), r: "(1, inf)"}
  given: {z: r}
  expect:
    conditions: [abs(product) < 1]
  note: The product of the roots is here the one root itself.
  evidence: proved
  printed:
    expect:
      conditions: [-abs(product) > 1]
    statement: The one root satisfies ±|κ±| > 1, which for the lower sign asks a modulus to be negative.
    correction: The sign belongs in the exponent, |κ±|^±1 > 1.
    nature: slip
    counterexample: >-
      At ω = 7/5 and C = 3/7, where a₁ = 0, the one root at z = 9/5 is κ₋ = 27/71, and −|κ₋| > 1 is false.
    consequence: None. The rest of the paper uses the intended inequality.

- &on-circle
  id: roots.values.outflow
  statement: At z = ±1 and for C < 0, the stable root is ±Π and the unstable one ±1.
  formula: \kappa_-(\pm 1) = \pm\Pi, \quad \kappa_+(\pm 1) = \pm 1 \qquad (C < 0)
  source: Lemma 1
  kind: roots
  scheme: d1q2
  let: *coefficients
  for: {s: {values: [1, -1]}, omega: "(0, 2]", C: "[-1, 0)"}
  where: &two-roots [omega < 2 or abs(C) < 1, a_minus != 0, a_plus != 0]
  given: {z: s}
  expect: {kappa_minus: s*Pi, kappa_plus: s}
  evidence: proved

- <<: *on-circle
  id: roots.values.inflow
  statement: At z = ±1 and for C > 0, the stable root is ±1 and the unstable one ±Π.
  formula: \kappa_-(\pm 1) = \pm 1, \quad \kappa_+(\pm 1) = \pm\Pi \qquad (C > 0)
  for: {s: {values: [1, -1]}, omega: "(0, 2]", C: "(0, 1]"}
  expect: {kappa_minus: s, kappa_plus: s*Pi}

- <<: *on-circle
  id: roots.values.inside
  statement: At z = ±(1 − ω) the roots are ±1 and ±Π, unless ω = 1.
  formula: \{\kappa_-, \kappa_+\}(\pm(1 - \omega)) = \{\pm 1, \pm\Pi\}
  for: {s: {values: [1, -1]}, omega: "(0, 2]", C: "[-1, 1]"}
  where: [omega < 2 or abs(C) < 1, a_minus != 0, a_plus != 0, omega != 1]
  given: {z: s*(1 - omega)}
  expect:
    roots: [s, s*Pi]
  printed:
    where: [omega < 2 or abs(C) < 1, a_minus != 0, a_plus != 0, C != 0]
    statement: The values at ±(1 − ω) hold for every stable ω.
    correction: They need ω ≠ 1. There z = 0, and the roots are the two square roots of −Π.
    nature: corner
    counterexample: At ω = 1 and C = 1/2, the roots at z = 1 − ω = 0 are ±i√3, and not 1 and Π = 3.
    consequence: None, since z = 0 plays no part in stability.

- &labels
  <<: *on-circle
  id: roots.values.inside-outflow
  statement: At z = ±(1 − ω) and for C < 0, the stable root is ±1 and the unstable one ±Π.
  formula: \kappa_-(\pm(1 - \omega)) = \pm 1, \quad \kappa_+(\pm(1 - \omega)) = \pm\Pi \qquad (C < 0)
  note: >-
    Inside the unit disk, which root continues the stable one depends on the path round the branch points. The labels
    are read by the perturbation argument that the paper names: the root on the unit circle is κ₋ if it moves inwards as
    |z| grows.
  where: [omega < 2 or abs(C) < 1, a_minus != 0, a_plus != 0, omega != 1]
  given: {z: s*(1 - omega), labels: perturbation}
  expect: {kappa_minus: s, kappa_plus: s*Pi}

- <<: *labels
  id: roots.values.inside-inflow
  statement: At z = ±(1 − ω) and for C > 0, the stable root is ±Π and the unstable one ±1.
  formula: \kappa_-(\pm(1 - \omega)) = \pm\Pi, \quad \kappa_+(\pm(1 - \omega)) = \pm 1 \qquad (C > 0)
  for: {s: {values: [1, -1]}, omega: "(0, 2]", C: "(0, 1]"}
  expect: {kappa_minus: s*Pi, kappa_plus: s}

- <<: *on-circle
  id: roots.values.undamped-outflow
  statement: At ω = 2 and for C < 0, the stable root at z = ±(1 − ω) is ±1, and the unstable one ±Π.
  formula: \kappa_-(\pm(1 - \omega)) = \pm 1, \quad \kappa_+(\pm(1 - \omega)) = \pm\Pi \qquad (C < 0)
  for: {s: {values: [1, -1]}, omega: 2, C: "(-1, 0)"}
  given: {z: s*(1 - omega)}
  expect: {kappa_minus: s, kappa_plus: s*Pi}

- <<: *on-circle
  id: roots.values.undamped-inflow
  statement: At ω = 2 and for C > 0, the stable root at z = ±(1 − ω) is ±Π, and the unstable one ±1.
  formula: \kappa_-(\pm(1 - \omega)) = \pm\Pi, \quad \kappa_+(\pm(1 - \omega)) = \pm 1 \qquad (C > 0)
  for: {s: {values: [1, -1]}, omega: 2, C: "(0, 1)"}
  given: {z: s*(1 - omega)}
  expect: {kappa_minus: s*Pi, kappa_plus: s}

- id: roots.group-velocity.physical
  statement: The waves (z, κ) = (±1, ±1) travel at the speed V = λC.
  formula: V_{\text{g}}(\pm 1, \pm 1) = \lambda C
  source: Section 4.1
  kind: roots
  scheme: d1q2
  let: *coefficients
  for: {s: {values: [1, -1]}, omega: "(0, 2]", C: "[-1, 1]", lambda: "(0, inf)"}
  where: [omega < 2 or abs(C) < 1, omega < 2 or C != 0]
  note: At ω = 2 and C = 0 the equation doesn't contain κ.
  given: {z: s, kappa: s}
  expect: {group_velocity: lambda*C}
  evidence: proved

- id: roots.group-velocity.parasitic
  statement: At ω = 2, the waves (z, κ) = (±1, ∓1) travel at the speed −V.
  formula: V_{\text{g}}(\pm 1, \mp 1) = -\lambda C
  source: Section 4.1
  kind: roots
  scheme: d1q2
  for: {s: {values: [1, -1]}, omega: 2, C: "(-1, 1)", lambda: "(0, inf)"}
  where: C != 0
  given: {z: s, kappa: -s}
  expect: {group_velocity: -lambda*C}
  evidence: proved

# The undamped waves at z = ±1 have κ = z, and at ω = 2 also κ = −z.
- &sign
  id: roots.group-velocity.stable-root
  statement: Whatever the sign of C, an undamped wave on the stable root travels to the right.
  formula: V_{\text{g}}(\pm 1, \kappa_-) = \lambda |C| > 0
  source: Section 4.1
  kind: roots
  scheme: d1q2
  for: {s: {values: [1, -1]}, t: {values: [1, -1]}, omega: "(0, 2]", C: "[-1, 1]", lambda: "(0, inf)"}
  where: [omega < 2 or abs(C) < 1, t == 1 or omega == 2, t*C > 0]
  given: {z: s, kappa: t*s}
  expect: {kappa_minus: t*s, group_velocity: lambda*abs(C)}
  evidence: proved

- <<: *sign
  id: roots.group-velocity.unstable-root
  statement: An undamped wave on the unstable root travels to the left.
  formula: V_{\text{g}}(\pm 1, \kappa_+) = -\lambda |C| < 0
  where: [omega < 2 or abs(C) < 1, t == 1 or omega == 2, t*C < 0]
  expect: {kappa_plus: t*s, group_velocity: -lambda*abs(C)}
