# Theorem 2. The first row of the matrix holds the weights α and β of the outflow's finite-difference rule,
# which are zero beyond node 7.
# At |C| = 1/2, ω = 4/3 is where a₋₁ or a₁ vanishes.

- id: counting.theorem.extrapolation
  statement: >-
    Where a₋₁a₁ ≠ 0, the order of the zero, the pole order of R_out and the number of eigenvalues in the ball agree:
    σ at z = 1 and σ − 1 at 1 − ω for C > 0, and 1 at ω − 1 for C < 0. Checked for σ = 1…6.
  source: Theorem 2
  formula: 'z - \sum_i \alpha_i\kappa(z)^i - z^{-1}\sum_i \beta_i\kappa(z)^i'
  note: >-
    The theorem's κ is the root of smaller modulus, and R_out is taken with that root as the reflected one. Inside the
    unit disk Lemma 1 may call it κ₊. Where the count is 0 the point is not isolated, and the theorem says nothing.
  kind: counting
  scheme: d1q2-extrapolation
  let: &names
    alpha(i): E[1, i + 1]
    beta(i): E[1, J + i + 1]
    boundary: z - sum(alpha(i)*kappa^i, i, 0, 7) - sum(beta(i)*kappa^i, i, 0, 7)/z
    point: if(which == 1, 1, if(which == 2, 1 - omega, omega - 1))
    count: if(C > 0, if(which == 1, sigma, if(which == 2, sigma - 1, 0)), if(which == 3, 1, 0))
  for: {J: 60, sigma: 1..6, omega: [1/2, 6/5, 8/5], C: &both {values: [-1/2, 1/2]}, which: 1..3}
  given: &ball {matrix: fd, generic: [omega, C], z: point, radius: 1/50, function: boundary}
  evidence: certified
  expect: {zero: count, pole: count, eigenvalues: count}

- id: counting.theorem.extrapolation-one-root
  statement: Where a₁ = 0, the number of eigenvalues in the ball is the order of the zero with the only root κ. Checked for σ = 1…6.
  source: Theorem 2
  kind: counting
  scheme: d1q2-extrapolation
  let: *names
  for: {J: 60, sigma: 1..6, C: 1/2, omega: 2/(1 + C), which: 1..3}
  given: *ball
  evidence: certified
  expect: &no-reflection {zero: count, eigenvalues: count}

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
  expect: {zero: count, pole: count, eigenvalues: count}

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
  given: {matrix: fd, generic: [omega, C], z: point}
  expect: {limit: count}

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
  expect: {zero: 1, pole: 0, eigenvalues: 1}
