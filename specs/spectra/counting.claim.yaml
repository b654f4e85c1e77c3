# Theorem 2. The first row of the matrix holds the weights α and β of the outflow's finite-difference rule,
# which are zero beyond node 7.
# At |C| = 1/2, ω = 4/3 is where a₋₁ or a₁ vanishes.

- id: counting.theorem.extrapolation
  statement: >-
    Where a₋₁a₁ ≠ 0, the order of the zero, the pole order of R_out and the number of eigenvalues in the ball agree:
    σ at z = 1 and σ − 1 at 1 − ω for C > 0, and 1 at ω − 1 for C < 0. Checked for σ = 1…6.
  source: Theorem 2, Informal theorem 2
  formula: 'z - \sum_i \alpha_i\kappa(z)^i - z^{-1}\sum_i \beta_i\kappa(z)^i'
  note: >-
    The theorem's κ is the root of smaller modulus, and R_out is taken with that root as the reflected one. Inside the
    unit disk Lemma 1 may call it κ₊. Where the count is 0 the point is not isolated, and the theorem says nothing.
  kind: counting
  scheme: d1q2-extrapolation
  let: &names
    alpha(i): matrix[0, i]
    beta(i): matrix[0, J + i]
    boundary: z - sum(alpha(i)*kappa^i, i, 0, 7) - sum(beta(i)*kappa^i, i, 0, 7)/z
    point: if(which == 1, 1, if(which == 2, 1 - omega, omega - 1))
    count: if(C > 0, if(which == 1, sigma, if(which == 2, sigma - 1, 0)), if(which == 3, 1, 0))
  for: {J: 60, sigma: 1..6, omega: [1/2, 6/5, 8/5], C: &both {values: [-1/2, 1/2]}, which: 1..3}
  given: &ball {route: fd, generic: [omega, C], z: point, radius: 1/50, function: boundary}
  evidence: certified
  expect: {zero_order: count, pole_order: count, eigenvalues: count}

- id: counting.theorem.extrapolation-one-root
  statement: Where a₁ = 0, the number of eigenvalues in the ball is the order of the zero with the only root κ. Checked for σ = 1…6.
  source: Theorem 2
  kind: counting
  scheme: d1q2-extrapolation
  let: *names
  for: {J: 60, sigma: 1..6, C: 1/2, omega: 2/(1 + C), which: 1..3}
  given: *ball
  evidence: certified
  expect: &no-reflection {zero_order: count, eigenvalues: count}

- id: counting.theorem.extrapolation-no-root
  statement: Where a₋₁ = 0, the number of eigenvalues in the ball is the order of the zero of z² − α₀z − β₀. Checked for σ = 1…6.
  source: Theorem 2
  note: The denominator is as printed. It should be z² − (ω − 1), but neither vanishes at these points.
  kind: counting
  scheme: d1q2-extrapolation
  let: &triangular
    <<: *names
    boundary: (z^2 - alpha(0)*z - beta(0))/((z - sqrt(-1)*sqrt(omega - 1))*(z + sqrt(-1)*sqrt(omega - 1)))
  for: {J: 60, sigma: 1..6, C: -1/2, omega: 2/(1 - C), which: 1..3}
  given: *ball
  evidence: certified
  expect: *no-reflection

- id: counting.theorem.f
  statement: >-
    For F, the order of the zero, the pole order of R_out and the number of eigenvalues in the ball are 1 at z = 1 for
    C > 0, and 1 at each of ±(1 − ω) for C < 0.
  source: Theorem 2
  kind: counting
  scheme: d1q2-neumann-equilibrium
  let:
    <<: *names
    count: &f-count if(C > 0, if(which == 1, 1, 0), if(which == 1, 0, 1))
  for: {J: 60, omega: [1/2, 6/5, 8/5], C: *both, which: 1..3}
  given: *ball
  evidence: certified
  expect: {zero_order: count, pole_order: count, eigenvalues: count}

- id: counting.theorem.f-one-root
  statement: For F with a₁ = 0, the number of eigenvalues in the ball is the order of the zero with the only root κ.
  source: Theorem 2
  kind: counting
  scheme: d1q2-neumann-equilibrium
  let: {<<: *names, count: *f-count}
  for: {J: 60, C: 1/2, omega: 2/(1 + C), which: 1..3}
  given: *ball
  evidence: certified
  expect: *no-reflection

- id: counting.theorem.f-no-root
  statement: For F with a₋₁ = 0, the number of eigenvalues in the ball is the order of the zero of z² − α₀z − β₀.
  source: Theorem 2
  kind: counting
  scheme: d1q2-neumann-equilibrium
  let: {<<: *triangular, count: *f-count}
  for: {J: 60, C: -1/2, omega: 2/(1 - C), which: 1..3}
  given: *ball
  evidence: certified
  expect: *no-reflection

- id: counting.theorem.limit
  statement: >-
    As J grows, σ eigenvalues tend to 1 and σ − 1 to 1 − ω for C > 0, and one tends to ω − 1 for C < 0.
    Checked for σ = 1…6.
  source: Theorem 2
  kind: counting
  scheme: d1q2-extrapolation
  let: *names
  for: {sigma: 1..6, omega: {values: [4/3, 8/5]}, C: *both, which: 1..3}
  given: {route: fd, generic: [omega, C], z: point}
  expect: {limit: count}

# The theorem over its whole range: at each point of Lemma 7, for every σ, ω and C.
- id: counting.theorem.every-order.inflow
  statement: >-
    For every σ, with C > 0 and ω < 2, σ eigenvalues tend to z = 1, and the theorem's function has a zero of that order
    there. That includes a₁ = 0.
  note: &weights >-
    This is about the FD matrix with the weights of Prop. 2 in closed form. matrix.structure.closed-form-rule proves
    that the lattice scheme obeys that rule, for every σ.
  source: Theorem 2, Informal theorem 2
  kind: counting
  scheme: &closed-form ../schemes/fd-extrapolation.yaml
  let: &sums
    weight(i): (-1)^i*(omega*(1 + C)/2*binomial(sigma, i + 1) - (omega - 1)*binomial(sigma - 1, i + 1))
    present: sum(weight(i)*kappa^i, i, 0, sigma - 1) + (2 - omega - omega*C)/2*kappa
    past: (1 - omega)*sum((-1)^i*binomial(sigma - 1, i)*kappa^i, i, 1, sigma - 1)
  for: &inflow {sigma: 1.., omega: "(0, 2)", C: "(0, 1]"}
  given: {z: 1, function: &function z - present - past/z}
  evidence: proved
  expect: {limit: sigma, zero_order: sigma}

- id: counting.theorem.every-order.inflow-damped
  statement: For every σ, with C > 0 and ω ≠ 1, 2, both numbers are σ − 1 at z = 1 − ω.
  note: *weights
  source: Theorem 2, Informal theorem 2
  kind: counting
  scheme: *closed-form
  let: *sums
  for: *inflow
  where: omega != 1
  given: {z: 1 - omega, function: *function}
  evidence: proved
  expect: {limit: sigma - 1, zero_order: sigma - 1}

- id: counting.theorem.every-order.outflow
  statement: For every σ, with −1 < C < 0, ω ≠ 1, 2 and a₋₁ ≠ 0, both numbers are 1 at z = ω − 1.
  note: *weights
  source: Theorem 2, Informal theorem 2
  kind: counting
  scheme: *closed-form
  let: *sums
  for: {sigma: 1.., omega: "(0, 2)", C: "(-1, 0)"}
  where: [omega != 1, omega != 2/(1 - C)]
  given: {z: omega - 1, function: *function}
  evidence: proved
  expect: &one {limit: 1, zero_order: 1}

- id: counting.theorem.every-order.no-root
  statement: For every σ, where a₋₁ = 0, one eigenvalue tends to ω − 1, which is a simple zero of z² − α₀z − β₀.
  note: *weights
  source: Theorem 2, Informal theorem 2
  kind: counting
  scheme: *closed-form
  let:
    alpha0: omega*(1 + C)/2*sigma - (omega - 1)*(sigma - 1)
  for: {sigma: 1.., C: "(-1, 0)", omega: 2/(1 - C)}
  given: {z: omega - 1, function: (z^2 - alpha0*z)/(z^2 - (omega - 1))}
  evidence: proved
  expect: *one

- id: counting.theorem.vanishing-numerator
  statement: >-
    The corollary needs its hypothesis on the numerator. On the curve (1 + C)ω(ω − 1) = 2, F has an eigenvalue at z = 1
    though R_out has no pole there.
  source: Theorem 2
  beyond: true
  kind: counting
  scheme: d1q2-neumann-equilibrium
  let: *names
  for: {J: 60, omega: 5/3, C: 4/5}
  given: {<<: *ball, z: 1}
  expect: {zero_order: 1, pole_order: 0, eigenvalues: 1}
