# Reflection coefficients. R_in is that of the right boundary, with amplitudes taken at node 0.
# The paper counts nodes from left to right, and k_minus and k_plus are its two roots.

- id: reflection.inflow.formula
  statement: The inflow's reflection coefficient is minus a power of the ratio of the roots.
  formula: R_{\text{in}}(z) = -\left(\frac{\kappa_-(z)}{\kappa_+(z)}\right)^{J-1}
  source: Section 4.1, Eq. (4.12)
  kind: reflection
  scheme: d1q2
  let: &product
    k_minus: 1/kappa_incident
    k_plus: 1/kappa_reflected
    Pi: (2 - omega + omega*C)/(2 - omega - omega*C)
  for: {J: 4.., omega: "(0, 2]", C: "[-1, 1]"}
  where: &two-roots [omega < 2 or abs(C) < 1, omega*(1 + C) != 2, omega*(1 - C) != 2]
  given: {side: right, origin: left}
  expect:
    formula: -(k_minus/k_plus)^(J - 1)
  evidence: proved

- id: reflection.inflow.one-root
  statement: The same coefficient, written with the stable root and the product of the roots.
  formula: R_{\text{in}}(z) = -\Pi(\omega, C)^{-J+1}\,\kappa_-(z)^{2J-2}
  source: Section 4.1, Eq. (4.12)
  kind: reflection
  scheme: d1q2
  let: *product
  for: {J: 4.., omega: "(0, 2]", C: "[-1, 1]"}
  where: *two-roots
  given: {side: right, origin: left}
  expect:
    formula: -Pi^(1 - J)*k_minus^(2*J - 2)
  evidence: proved

- id: reflection.inflow.undamped
  statement: At ω = 2 and C = −1/2, the inflow reflects the mode z = −1 without amplifying it.
  formula: R_{\text{in}}(-1) = (-1)^J
  source: Section 4.2
  kind: reflection
  scheme: d1q2
  for: {J: 4.., omega: 2, C: -1/2}
  given: {side: right, origin: left, z: -1}
  expect:
    value: (-1)^J

- id: reflection.inflow.damped
  statement: At C = −1/2, the inflow amplifies the wave z = 1 − ω, κ = 1, the more so on a finer mesh.
  formula: R_{\text{in}}(1 - \omega) = -\Pi(\omega, -1/2)^{-J+1}
  source: Section 4.2
  kind: reflection
  scheme: d1q2
  let: *product
  for: {J: 4.., omega: {values: [1.94, 1.96, 1.98]}, C: -1/2}
  # The wave that leaves the right boundary is k_plus = Pi, so it changes by 1/Pi at each node inwards.
  given: {side: right, origin: left, z: 1 - omega, kappa: 1/Pi}
  expect:
    value: -Pi^(1 - J)

- id: reflection.inflow.steady
  statement: When C > 0, the inflow's reflection of a constant is exponentially small in J.
  formula: R_{\text{in}}(1) = -\Pi(\omega, C)^{-J+1}
  source: Section 4.2
  kind: reflection
  scheme: d1q2
  let: *product
  for: {J: 4.., omega: "(0, 2)", C: "(0, 1]"}
  where: *two-roots
  given: {side: right, origin: left, z: 1}
  expect:
    value: -Pi^(1 - J)
  evidence: proved

- id: reflection.extrapolation.formula
  statement: The reflection coefficient of extrapolation has a closed form in the two roots.
  formula: R_{\text{out}}(z) = -\left(\frac{1 - \kappa_+}{1 - \kappa_-}\right)^{\sigma} \frac{z\kappa_- + \omega - 1}{z\kappa_+ + \omega - 1}
  source: Section 4.1, Eq. (4.11)
  beyond: true
  kind: reflection
  scheme: d1q2-extrapolation
  let: {k_minus: kappa_reflected, k_plus: kappa_incident}
  for: {sigma: 1.., omega: "(0, 2]", C: "(-1, 1]"}
  where: *two-roots
  expect:
    formula: -((1 - k_plus)/(1 - k_minus))^sigma*(z*k_minus + omega - 1)/(z*k_plus + omega - 1)
  evidence: proved

- id: reflection.extrapolation.undamped
  statement: At ω = 2 and C < 0, the outflow's reflection coefficient has a pole of order σ − 1 at z = −1.
  formula: R_{\text{out}}(z) \sim (z + 1)^{1 - \sigma}
  source: Section 4.2
  kind: reflection
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: 2, C: "(-1, 0)"}
  given: {z: -1}
  expect:
    pole_order: sigma - 1
  evidence: proved

- id: reflection.extrapolation.inflow
  statement: When C > 0 and ω < 2, the reflection coefficient of extrapolation has a pole of order σ at z = 1.
  formula: R_{\text{out}}(z) \sim (z - 1)^{-\sigma}
  source: Section 4.2, Eq. (4.13)
  kind: reflection
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2)", C: "(0, 1]"}
  where: omega*(1 + C) != 2
  note: On the curve ω(1 + C) = 2 the root κ₊ doesn't exist, and neither does the coefficient.
  given: {z: 1}
  expect:
    pole_order: sigma
  evidence: proved

- id: reflection.extrapolation.leading
  statement: At ω = 8/5 and C = 1/2, the leading coefficient of that pole is 2^(σ+1)/3.
  source: Section 4.2
  beyond: true
  kind: reflection
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: 8/5, C: 1/2}
  given: {z: 1}
  expect:
    pole_order: sigma
    leading: 2^(sigma + 1)/3

- id: reflection.extrapolation.damped
  statement: At C = −1/2 and σ ≥ 2, the coefficient is infinite at z = 1 − ω, where Lemma 1 has κ₋ = 1.
  formula: R_{\text{out}}(1 - \omega) = \infty
  source: Section 4.2
  kind: reflection
  scheme: d1q2-extrapolation
  for: {sigma: 2.., omega: {values: [1.94, 1.96, 1.98]}, C: -1/2}
  given: {z: 1 - omega, kappa: 1}
  expect:
    pole_order: sigma - 1

- id: reflection.f
  statement: When C > 0 and ω < 2, the reflection coefficient of O-BC-F has a simple pole at z = 1, except on one curve.
  formula: R_{\text{out}}(z) \sim (z - 1)^{-1}
  source: Section 4.2, Eq. (4.14)
  kind: reflection
  scheme: d1q2-neumann-equilibrium
  for: {omega: "(0, 2)", C: "(0, 1]"}
  where: [omega*(1 + C) != 2, (1 + C)*omega*(omega - 1) != 2]
  given: {z: 1}
  expect:
    pole_order: 1
  printed:
    where: omega*(1 + C) != 2
    statement: The coefficient has a simple pole at z = 1 for every C > 0 and ω in (0, 2).
    correction: It has no pole on the curve (1 + C)ω(ω − 1) = 2, where its numerator vanishes too.
    nature: corner
    counterexample: At ω = 5/3 and C = 4/5, R_out(1) = −125/21 is finite.
    consequence: None. The GKS mode z = 1 is there on that curve too, and the simulations lie off it.
  evidence: proved

- id: reflection.f.exception
  statement: At ω = 5/3 and C = 4/5, on that curve, the coefficient is finite at z = 1.
  source: Section 4.2
  beyond: true
  kind: reflection
  scheme: d1q2-neumann-equilibrium
  for: {omega: 5/3, C: 4/5}
  given: {z: 1}
  expect:
    value: -125/21
