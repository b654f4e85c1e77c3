- &lemma
  id: gks.boundary-roots.first-order
  statement: The eigenvalue problem of first-order extrapolation has two roots, and no other.
  formula: (z, \kappa) \in \{(1, 1),\ (\omega - 1, -\Pi)\}
  source: Lemma 3
  kind: boundary-roots
  scheme: d1q2-extrapolation
  let: &let
    Pi: (2 - omega + omega*C)/(2 - omega - omega*C)
    cubic: 4*z^3 - (C^2*omega + 2*C - omega - 2)*z^2
      + (2*C^2*omega^2 - C^2*omega - 2*C*omega^2 + 2*C*omega - 4*omega^2 - 2*C + 7*omega - 2)*z
      - 2*C*omega^3 + 4*C*omega^2 - 2*omega^3 - 2*C*omega + 4*omega^2 - 2*omega
  for: {sigma: 1, omega: "(0, 2]", C: "[-1, 1]"}
  where: &regular [omega < 2 or abs(C) < 1, C != -1, omega != 1, omega*(1 + C) != 2]
  expect:
    roots:
      - {z: 1, kappa: 1}
      - {z: omega - 1, kappa: -Pi}
  evidence: proved

- <<: *lemma
  id: gks.boundary-roots.second-order
  statement: The eigenvalue problem of second-order extrapolation has three roots, and no other.
  formula: (z, \kappa) \in \{(1, 1),\ (\omega - 1, -\Pi),\ (1 - \omega, 1)\}
  for: {sigma: 2, omega: "(0, 2]", C: "[-1, 1]"}
  expect:
    roots: &three
      - {z: 1, kappa: 1}
      - {z: omega - 1, kappa: -Pi}
      - {z: 1 - omega, kappa: 1}
  printed:
    where: [omega < 2 or abs(C) < 1, omega != 1, omega*(1 + C) != 2]
    statement: The list is complete for all stable parameters.
    correction: >-
      It needs C ≠ −1, where every z has a root. At ω = 1 two of the listed roots have z = 0, and drop out.
    nature: corner
    counterexample: >-
      At σ = 2, ω = 1/2 and C = −1, the boundary equation holds on a whole branch κ(z), so every z has a root.
    consequence: None. Prop. 6 holds at those parameters too, since the further roots are not admissible.

- <<: *lemma
  id: gks.boundary-roots.one-step
  statement: At ω = 1 only the root (1, 1) is left, since the others have z = 0.
  formula: (z, \kappa) = (1, 1)
  for: {sigma: 1..2, omega: 1, C: "(-1, 1]"}
  where: []
  expect:
    roots:
      - {z: 1, kappa: 1}
  note: The transformed equations have no meaning at z = 0, which plays no part in stability.

- <<: *lemma
  id: gks.boundary-roots.no-product
  statement: Where a₁ = 0, Π is not defined, and only the roots with κ = 1 are left.
  formula: (z, \kappa) \in \{(1, 1),\ (1 - \omega, 1)\}
  for: {sigma: 2, C: "(0, 1)", omega: 2/(1 + C)}
  where: []
  expect:
    roots:
      - {z: 1, kappa: 1}
      - {z: 1 - omega, kappa: 1}
  note: The paper defines Π only for a₁ ≠ 0, so the lemma makes no claim about the root (ω − 1, −Π) here.

- <<: *lemma
  id: gks.boundary-roots.any-order
  statement: Extrapolation of every order from 2 on has those three roots.
  formula: (z, \kappa) = (1, 1),\ (\omega - 1, -\Pi),\ (1 - \omega, 1)
  for: {sigma: 2.., omega: "(0, 2]", C: "[-1, 1]"}
  where: [omega < 2 or abs(C) < 1, omega != 1, omega*(1 + C) != 2]
  expect: {among: *three}

- <<: *lemma
  id: gks.extrapolation-high-order.roots
  statement: >-
    For every order from 3 on the boundary symbol has the factors below, so that Lemma 3 lists all the roots and the
    "probably" of Prop. 6 can go.
  formula: B\,(z\kappa + \omega - 1) = \tfrac{\omega(1 + C)}{2}\,(z + 1 - \omega)(1 - \kappa)^{\sigma}
  source: Prop. 6, Lemma 3
  beyond: true
  for: {sigma: 3.., omega: "(0, 2]", C: "[-1, 1]"}
  expect:
    symbol: omega*(1 + C)/2*(z + 1 - omega)*(1 - kappa)^sigma/(z*kappa + omega - 1)
    roots: *three

- id: gks.extrapolation-high-order.stable
  statement: Extrapolation of every order from 3 on is GKS-stable at an outflow for 0 < ω < 2, as the lower ones are.
  source: Prop. 6
  beyond: true
  note: The paper says "probably".
  kind: gks
  scheme: d1q2-extrapolation
  for: {sigma: 3.., omega: "(0, 2)", C: "[-1, 0)"}
  given: {figure: true}
  expect: {verdict: stable}
  evidence: proved

- &f
  id: gks.f-algebra.kappa
  statement: Where the characteristic equation is quadratic, it makes the rule O-BC-F linear in κ.
  formula: >-
    \kappa(z) = \frac{(C + 1)\omega^2 - (C + 1)\omega - 2z^2}
    {(C + 1)\omega^2 - (C + 1)z^2 - 2(C + 1)\omega + ((C + 1)\omega - 2)z + C + 1}
  source: Section 4.1, Eq. (4.8)
  kind: boundary-roots
  scheme: d1q2-neumann-equilibrium
  let: *let
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  where: [omega < 2 or abs(C) < 1, omega*(1 + C) != 2]
  expect:
    kappa: ((C + 1)*omega^2 - (C + 1)*omega - 2*z^2)
      / ((C + 1)*omega^2 - (C + 1)*z^2 - 2*(C + 1)*omega + ((C + 1)*omega - 2)*z + C + 1)
  evidence: proved

- <<: *f
  id: gks.f-algebra.known-roots
  statement: Three roots of the eigenvalue problem of O-BC-F are explicit, where ω ≠ 1 and Π is defined.
  formula: \kappa(1) = 1, \quad \kappa(1 - \omega) = \Pi, \quad \kappa(\omega - 1) = -\Pi
  source: Section 4.1, Eq. (4.9)
  where: [omega < 2 or abs(C) < 1, omega != 1, omega*(1 + C) != 2]
  expect:
    among:
      - {z: 1, kappa: 1}
      - {z: 1 - omega, kappa: Pi}
      - {z: omega - 1, kappa: -Pi}

- <<: *f
  id: gks.f-algebra.cubic
  statement: Eliminating κ leaves a polynomial of degree 6, the three explicit factors times a cubic.
  formula: >-
    \begin{aligned} 4z^3 &- (C^2\omega + 2C - \omega - 2)z^2
    + (2C^2\omega^2 - C^2\omega - 2C\omega^2 + 2C\omega - 4\omega^2 - 2C + 7\omega - 2)z \\
    &- 2C\omega^3 + 4C\omega^2 - 2\omega^3 - 2C\omega + 4\omega^2 - 2\omega = 0 \end{aligned}
  source: Section 4.1, Eq. (4.10)
  for: {omega: "(0, 2]", C: "(-1, 0)"}
  where: []
  expect: &sextic
    resultant: (z - 1)*(z + omega - 1)*(z - omega + 1)*cubic
  waivers: &scale
    "expect.resultant: sign": A resultant is fixed only up to a factor, and -1 is one.

- <<: *f
  id: gks.f-algebra.figure
  statement: The moduli of the roots of the cubic and of their κ, at two values of ω.
  formula: ""
  source: Figure 2
  note: The complex pair leaves the unit disk as C nears −1, but only with |κ| > 1. The claim gks.f proves that.
  for: {omega: {values: [8/5, 99/50]}, C: "(-1, 0)"}
  where: []
  given: {figure: true}
  expect: *sextic
  waivers: *scale

- id: gks.f-algebra.real-root
  statement: For C < 0, the cubic has no real root on or outside the unit circle.
  source: Section 4.1, Eq. (4.10), Figure 2
  note: The paper observes this numerically. The cubic is the one that gks.f-algebra.cubic derives.
  kind: formula
  let: *let
  for: {omega: "(0, 2]", C: "(-1, 0)", z: "(-inf, inf)"}
  where: abs(z) >= 1
  expect:
    conditions: [z*cubic > 0]
  evidence: proved
