# In each claim, `product` is derived from the scheme. Where a claim compares two values of omega, it first shows
# that P is that product.
- &product
  id: roots.product.formula
  statement: The product of the two roots is Π = a₋₁/a₁, wherever neither coefficient is zero.
  formula: \Pi(\omega, C) = \frac{2 - \omega + \omega C}{2 - \omega - \omega C}
  source: Lemma 2
  kind: roots
  scheme: d1q2
  let: &let
    P(w): (2 - w + w*C)/(2 - w - w*C)
  for: {omega: "(0, 2]", C: "[-1, 1]"}
  where: [omega*(1 - C) != 2, omega*(1 + C) != 2]
  expect: {product: P(omega)}
  evidence: proved

- <<: *product
  id: roots.product.pole
  statement: For C > 0, Π tends to +∞ below ω = 2/(1 + C) and to −∞ above it.
  formula: \lim_{\omega \to (2/(1 + C))^{\pm}} \Pi(\omega, C) = \mp\infty
  note: Close to the pole, Π times the distance to it is below −C/2, which gives both limits.
  for: {omega: "(0, 2]", C: "(0, 1]"}
  where: [omega*(1 + C) != 2, abs(omega - 2/(1 + C)) < C]
  expect:
    conditions: [product*(omega - 2/(1 + C)) < -C/2]

- <<: *product
  id: roots.product.decreasing
  statement: For C < 0, Π is defined for every ω and decreases with it.
  formula: \omega < \omega' \implies \Pi(\omega, C) > \Pi(\omega', C) \qquad (C < 0)
  for: {omega: "(0, 2)", larger: "(omega, 2]", C: "[-1, 0)"}
  where: omega*(1 - C) != 2
  expect:
    product: P(omega)
    conditions: [product > P(larger)]

- <<: *product
  id: roots.product.increasing
  statement: For C > 0, Π increases with ω on each side of its pole.
  formula: \omega < \omega' \implies \Pi(\omega, C) < \Pi(\omega', C) \qquad (C > 0)
  for: {omega: "(0, 2)", larger: "(omega, 2]", C: "(0, 1]"}
  where: larger < 2/(1 + C) or omega > 2/(1 + C)
  expect:
    product: P(omega)
    conditions: [product < P(larger)]
  note: The lemma names the pole in the line above. Across it, Π falls from +∞ to −∞.

- id: roots.product.zero
  statement: For C < 0, Π is zero at ω = 2/(1 − C), where the stable root has become zero.
  source: Lemma 2
  kind: formula
  let: *let
  for: {C: "[-1, 0)"}
  expect:
    equal: {P(2/(1 - C)): 0}
  evidence: proved

- <<: *product
  id: roots.product.sign
  statement: Π is positive below ω = 2/(1 + |C|), and negative above it.
  formula: \operatorname{sgn} \Pi(\omega, C) = \operatorname{sgn}\left(\tfrac{2}{1 + |C|} - \omega\right)
  expect:
    conditions: [sign(product) == sign(2/(1 + abs(C)) - omega)]

- <<: *product
  id: roots.product.at-zero
  statement: Π(0, C) = 1.
  formula: \Pi(0, C) = 1
  for: {omega: 0, C: "[-1, 1]"}
  expect: {product: 1}

- id: roots.product.at-two
  statement: Π(2, C) = −1 for C ≠ 0.
  formula: \Pi(2, C) = -1
  source: Lemma 2
  kind: roots
  scheme: d1q2
  for: {omega: 2, C: "(-1, 1)"}
  where: C != 0
  expect: {product: -1}
  evidence: proved

- <<: *product
  id: roots.product.modulus
  statement: For 0 < ω < 2, |Π| is below 1 if C < 0 and above 1 if C > 0.
  formula: \operatorname{sgn}(C)\,|\Pi(\omega, C)| > \operatorname{sgn}(C) \qquad (C \neq 0)
  for: {omega: "(0, 2)", C: "[-1, 1]"}
  where: [omega*(1 - C) != 2, omega*(1 + C) != 2, C != 0]
  expect:
    conditions: [sign(C)*abs(product) > sign(C)]
  printed:
    where: [omega*(1 - C) != 2, omega*(1 + C) != 2]
    statement: The bound, and Π(2, C) = −1, hold under the stability conditions, which allow C = 0.
    correction: Both need C ≠ 0. At C = 0 the bound reads 0 > 0, and Π(2, 0) is 0/0.
    nature: corner
    counterexample: At ω = 1 and C = 0, Π = 1 and sgn(C) = 0, so the bound reads 0 > 0.
    consequence: None, since the paper treats C < 0 and C > 0 only.
