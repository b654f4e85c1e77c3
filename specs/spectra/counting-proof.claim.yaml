# The displayed identities in the proof of Theorem 2, against exact inverses of the matrices.
# R is the resolvent of E at z. R_toeplitz is that of E×, and R_right that of E× + e_J b_inᵀ. Their indices count from 1.

- id: counting.proof.sherman-morrison
  statement: The logarithmic derivative of the determinant is the resolvent's trace, which Sherman–Morrison splits twice.
  source: Theorem 2, Appendix A, Eq. (A.14)
  kind: resolvent
  scheme: d1q2-extrapolation
  let: &names
    am: (2 - omega + omega*C)/2
    ap: (2 - omega - omega*C)/2
    b0: omega - 1
    eta: z - b0/z
    s: sqrt(am*ap)
    x: eta/(2*s)
    E(i, j): matrix[i - 1, j - 1]
    E_toeplitz(i, j): matrix_toeplitz[i - 1, j - 1]
    R(i, j): resolvent[i - 1, j - 1]
    R_toeplitz(i, j): resolvent_toeplitz[i - 1, j - 1]
    R_right(i, j): resolvent_right[i - 1, j - 1]
    alpha(i): E(1, i + 1)
    beta(i): E(1, J + i + 1)
    b_out(k): E(1, k) - E_toeplitz(1, k)
    b_in(k): E(J, k) - E_toeplitz(J, k)
    # b_outᵀ and b_inᵀ times column j of the Toeplitz resolvent, and the inverse of η − A×.
    out(j): sum(b_out(k)*R_toeplitz(k, j), k, 1, 2*J)
    inn(j): sum(b_in(k)*R_toeplitz(k, j), k, 1, 2*J)
    G(i, j): if(i >= 1 and i <= J, R_toeplitz(i, j), 0)
    coupling: -out(J)*inn(1)/(1 - inn(J))
    denominator: 1 - sum(b_out(k)*R_right(k, 1), k, 1, 2*J)
    numerator: sum(b_out(k)*sum(R_right(k, m)*R_right(m, 1), m, 1, 2*J), k, 1, 2*J)
    boundary: z - sum(alpha(i)*kappa(z)^i, i, 0, 3) - sum(beta(i)*kappa(z)^i, i, 0, 3)/z
    U(n): sum((-1)^m*binomial(n - m, m)*(2*x)^(n - 2*m), m, 0, floor(n/2))
    bracket: >-
      sum(alpha(i - 1)*s^(i - 1)/ap^i*U(i - 1), i, 1, 4) - s/ap*U(1)
      + (sum(beta(i - 1)*s^(i - 1)/ap^i*U(i - 1), i, 1, 4) - b0/ap)/z
    inflow_bracket: s/am*U(1) + b0/(z*am)
    inflow_denominator: 1 + am*ap/s^2*U(J - 2)/U(J) + b0/(z*s)*U(J - 1)/U(J)
  # a₋₁a₁ is 8/25 at the first ω, and −3/25 at the second.
  for: &generic {sigma: 3, J: 6, point: 7/5, omega: {values: [4/5, 8/5]}, C: -1/2}
  given: &fd {route: fd, generic: [omega, C], z: point}
  expect:
    equal:
      slope(z)/det(z): sum(R(k, k), k, 1, 2*J)
      sum(R(k, k), k, 1, 2*J): sum(R_right(k, k), k, 1, 2*J) + numerator/denominator
      denominator: 1 - out(1) + coupling

- id: counting.proof.block-inverse
  statement: The four blocks of the Toeplitz resolvent follow from the inverse of η − A×, and so do its products with b_out and b_in.
  source: Theorem 2, Appendix A, Eq. (A.15)
  kind: resolvent
  scheme: d1q2-extrapolation
  let: *names
  for: {sigma: 3, J: 5, point: 7/5, omega: 8/5, C: -1/2, i: 1..5, j: 1..5}
  given: *fd
  expect:
    equal:
      eta*G(i, j) - am*G(i - 1, j) - ap*G(i + 1, j): if(i == j, 1, 0)
      R_toeplitz(i, J + j): G(i, j)*(omega - 1)/z
      R_toeplitz(J + i, j): G(i, j)/z
      R_toeplitz(J + i, J + j): if(i == j, 1, 0)/z + G(i, j)*(omega - 1)/z^2
      out(j): sum(alpha(k - 1)*G(k, j), k, 1, 4) - ap*G(2, j) + (sum(beta(k - 1)*G(k, j), k, 1, 4) - b0*G(1, j))/z
      inn(j): -am*G(J - 1, j) - b0*G(J, j)/z

- id: counting.proof.no-root
  statement: For a₋₁ = 0 the inverse is triangular, the inflow drops out, and the denominator is a quotient of quadratics.
  source: Theorem 2, Appendix A
  formula: '\frac{z^2 - \alpha_0z - \beta_0}{z^2 - (\omega - 1)}'
  kind: resolvent
  scheme: d1q2-extrapolation
  let:
    <<: *names
    quadratic: z^2 - (omega - 1)
  for: {sigma: 1..3, J: 5, point: {values: [7/5, -1/3]}, C: -1/2, omega: 2/(1 - C)}
  given: *fd
  expect:
    equal:
      sum(sum(abs(G(i, j) - if(j >= i, ap^(j - i)*eta^(i - j - 1), 0)), i, 1, J), j, 1, J): 0
      ap: 2 - omega
      inn(1): 0
      1 - inn(J): 1 + b0/(z*eta)
      1 + b0/(z*eta): z/eta
      denominator: 1 - out(1)
      1 - out(1): (z^2 - alpha(0)*z - beta(0))/(z*eta)
      (z^2 - alpha(0)*z - beta(0))/(z*eta): (z^2 - alpha(0)*z - beta(0))/quadratic
  printed:
    let: {quadratic: (z - sqrt(-1)*sqrt(omega - 1))*(z + sqrt(-1)*sqrt(omega - 1))}
    statement: For a₋₁ = 0 the denominator is (z − i√(ω − 1))(z + i√(ω − 1)), in the theorem and in its proof.
    correction: It is zη(z) = (z − √(ω − 1))(z + √(ω − 1)).
    counterexample: With E1, C = −1/2 and ω = 4/3, at z = 7/5, the denominator zη(z) is 122/75. The printed product is 172/75.
    nature: slip
    consequence: None. Neither denominator vanishes at an isolated point, so the order of the zero is the same.

- id: counting.proof.one-root
  statement: For a₁ = 0 the inverse is triangular, and the denominator is κ/a₋₁ times the theorem's function.
  source: Theorem 2, Appendix A
  kind: resolvent
  scheme: d1q2-extrapolation
  let: *names
  for: {sigma: 1..3, J: 5, point: {values: [7/5, -1/3]}, C: 1/2, omega: 2/(1 + C)}
  given: *fd
  expect:
    equal:
      sum(sum(abs(G(i, j) - if(i >= j, am^(i - j)*eta^(j - i - 1), 0)), i, 1, J), j, 1, J): 0
      kappa(z): am/eta
      am/eta: (2 - omega)/eta
      out(J): 0
      1 - inn(J): z/eta
      denominator: 1 - (sum(alpha(i)*(am/eta)^i, i, 0, 3) + sum(beta(i)*(am/eta)^i, i, 0, 3)/z - b0/z)/eta
      1 + kappa(z)/am*(b0/z - z): 0
      1 - out(1): kappa(z)/am*boundary

- id: counting.proof.chebyshev
  statement: For a₋₁a₁ ≠ 0 the inverse of η − A×, and three of the four products, are quotients of Chebyshev polynomials.
  source: Theorem 2, Appendix A
  formula: '\frac{a_1^{j-i}}{(\sqrt{a_{-1}a_1})^{j-i+1}}\,\frac{U_{i-1}U_{J-j}}{U_J}'
  kind: resolvent
  scheme: d1q2-extrapolation
  let: *names
  for: *generic
  given: *fd
  expect:
    equal:
      sum(sum((G(i, j) - ap^(j - i)/s^(j - i + 1)*U(i - 1)*U(J - j)/U(J))^2, i, 1, j), j, 1, J): 0
      out(J): (ap/s)^J/U(J)*bracket
      inn(J): -am*ap/s^2*U(J - 2)/U(J) - b0/(z*s)*U(J - 1)/U(J)
      1 - out(1): >-
        1 - sum(alpha(i - 1)*am^(i - 1)/s^i*U(J - i)/U(J), i, 1, 4) + am*ap/s^2*U(J - 2)/U(J)
        - (sum(beta(i - 1)*am^(i - 1)/s^i*U(J - i)/U(J), i, 1, 4) - b0/s*U(J - 1)/U(J))/z

- id: counting.proof.inflow-product
  statement: The product of b_in with the first column of the Toeplitz resolvent has a factor U₁.
  source: Theorem 2, Appendix A
  kind: resolvent
  scheme: d1q2-extrapolation
  let: *names
  for: *generic
  given: *fd
  expect:
    equal:
      inn(1): -(am/s)^J/U(J)*inflow_bracket
  printed:
    let: {inflow_bracket: s/am + b0/(z*am)}
    statement: In the product of b_in with the resolvent's first column, the bracket starts with √(a₋₁a₁)/a₋₁.
    correction: It should be multiplied by U₁(η/(2√(a₋₁a₁))).
    counterexample: With ω = 4/5, C = −1/2 and J = 6, at z = 7/5, the product is −0.00245. The printed formula gives −0.00074.
    nature: proof
    consequence: None. All that is used is that the bracket doesn't depend on J.

- id: counting.proof.coupling
  statement: The coupling term is a bracket that doesn't depend on J, over U_J² and the inflow's denominator.
  source: Theorem 2, Appendix A, Eq. (A.17)
  kind: resolvent
  scheme: d1q2-extrapolation
  let: {<<: *names, prefactor: 1}
  for: {sigma: 3, J: 5..6, point: 7/5, omega: {values: [4/5, 8/5]}, C: -1/2}
  given: *fd
  expect:
    equal:
      coupling: prefactor/U(J)^2*bracket*inflow_bracket/inflow_denominator
  printed:
    let: {prefactor: (am*ap/s)^J}
    statement: The coupling term has the prefactor (a₋₁a₁/√(a₋₁a₁))^J.
    correction: The two prefactors multiply to (a₋₁a₁/(√(a₋₁a₁))²)^J = 1.
    counterexample: With E3, ω = 4/5, C = −1/2 and J = 5, at z = 7/5, the coupling term is 1.02·10⁻⁴. The printed formula gives 5.90·10⁻⁶.
    nature: proof
    consequence: None. The term still tends to 0, because U_J grows.

- id: counting.proof.limits
  statement: As J grows, U_(J−1)/U_J gives the smaller root κ, the coupling vanishes, and the theorem's function is left.
  source: Theorem 2, Appendix A
  note: The limits are compared at J = 30, to 1e-10.
  kind: resolvent
  scheme: d1q2-extrapolation
  let: *names
  for: &large {sigma: 3, J: 30, point: {values: [7/5, -6/5]}, omega: {values: [4/5, 8/5]}, C: 1/2}
  given: *fd
  expect:
    equal:
      1 + kappa(z)/am*(ap*kappa(z) + b0/z - z): 0
    close:
      U(J - 1)/(s*U(J)): kappa(z)/am
      coupling: 0
      1 - out(1): kappa(z)/am*boundary

- id: counting.proof.inflow-limit
  statement: The coupling term's denominator tends to zκ/a₋₁.
  source: Theorem 2, Appendix A, Eq. (A.17)
  kind: resolvent
  scheme: d1q2-extrapolation
  let: {<<: *names, value: z*kappa(z)/am}
  for: *large
  given: *fd
  expect:
    equal:
      1 + kappa(z)/am*(b0/z + ap*kappa(z)): value
    close:
      1 - inn(J): value
  printed:
    let: {value: am/(z*kappa(z))}
    statement: The coupling term's denominator tends to a₋₁/(zκ(z)).
    correction: It is the reciprocal, zκ(z)/a₋₁.
    counterexample: With ω = 4/5 and C = 1/2, at z = 7/5, the denominator tends to 1.0803. The printed limit is 0.9257.
    nature: proof
    consequence: None. All that is used is that it is not zero.

- id: counting.proof.chebyshev-ratio
  statement: Off the segment [−1, 1], U_(J−i)/U_J tends to the i-th power of the root of κ² − 2xκ + 1 that the sign of Re x picks.
  source: Theorem 2, Appendix A
  note: The limit is compared at J = 30, to 1e-10. On the imaginary axis it is the sign of Im x that picks.
  kind: resolvent
  scheme: d1q2
  let:
    <<: *names
    x: z
    larger: if(re(z) > 0 or (re(z) == 0 and im(z) > 0), 1, -1)
  for: {J: 30, point: [3/2, -3/2, sqrt(-1), -sqrt(-1), (sqrt(-1) - 1)/2], i: 2}
  given: {z: point}
  expect:
    close:
      U(J): ((z + sqrt(z^2 - 1))^(J + 1) - (z - sqrt(z^2 - 1))^(J + 1))/(2*sqrt(z^2 - 1))
      U(J - i)/U(J): (z - larger*sqrt(z^2 - 1))^i

- id: counting.proof.circle
  statement: On a circle about the origin, η is an ellipse with the half-axes ε ± (1 − ω)/ε.
  source: Theorem 2, Appendix A
  note: >-
    The proof integrates about the isolated point, not about 0. It doesn't need this identity: a small ball about an
    isolated point misses the Toeplitz limit, which is where the argument of U_J lies in [−1, 1].
  kind: formula
  let:
    eta(z): z - (omega - 1)/z
  for: {omega: "(0, 2]", epsilon: "(0, inf)", xi: "(-inf, inf)"}
  evidence: proved
  expect:
    equal:
      eta(epsilon*exp(sqrt(-1)*xi)): (epsilon + (1 - omega)/epsilon)*cos(xi) + sqrt(-1)*(epsilon + (omega - 1)/epsilon)*sin(xi)
