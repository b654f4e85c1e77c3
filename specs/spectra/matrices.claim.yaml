# The one-step matrices. In a block, i is the row and j the column, and both count nodes from 0.

- id: matrix.lbm-blocks
  statement: The four blocks of the LBM matrix with extrapolation.
  formula: >-
    E^{++} = a_{-1} L,\quad E^{+-} = \tfrac{\omega}{2}(1 + C) L,\quad
    E^{-+} = \tfrac{\omega}{2}(1 - C) U - a_{-1} N,\quad E^{--} = a_{1} U - \tfrac{\omega}{2}(1 + C) N
  note: L has the weights c_j in its first row and ones below the diagonal, U has ones above it, and N a one at (J − 1, J − 2).
  source: Appendix B
  kind: matrix
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, J: sigma + 2.., omega: "(0, 2]", C: "[-1, 1]"}
  let:
    c(j): (-1)^j*binomial(sigma, j + 1)
    L: if(i == 0, c(j), if(j == i - 1, 1, 0))
    U: if(j == i + 1, 1, 0)
    N: if(i == J - 1 and j == J - 2, 1, 0)
  evidence: proved
  expect:
    blocks:
      - [(2 - omega + omega*C)/2*L, omega/2*(1 + C)*L]
      - [omega/2*(1 - C)*U - (2 - omega + omega*C)/2*N, (2 - omega - omega*C)/2*U - omega/2*(1 + C)*N]
  printed:
    for: {sigma: 1, J: 3, omega: 8/5, C: -1/2}
    expect:
      blocks:
        - [(2 - omega + omega*C)/2*L, omega/2*(1 - C)*L]
        - [omega/2*(1 + C)*(U - N), (2 - omega - omega*C)/2*(U - N)]
    statement: In the LBM matrix, the block +− has the factor ω(1 − C)/2 and the block −+ has ω(1 + C)/2, and the inflow row shares the factors of its blocks.
    correction: The two factors are exchanged. The inflow row reflects f⁺, so it takes the factors of the blocks ++ and +−.
    counterexample: With E1, ω = 8/5 and C = −1/2, the new f⁺ at node 0 has the weight 2/5 on the old f⁻ there. The printed block gives 6/5.
    nature: slip
    consequence: None. The analysis uses the finite-difference matrix.

- id: matrix.lbm-blocks.inflow-row
  statement: Exchanging the two factors doesn't mend the printed blocks of the LBM matrix, since the inflow row is wrong too.
  source: Appendix B
  beyond: true
  kind: matrix
  scheme: d1q2-extrapolation
  for: {sigma: 1, J: 3, omega: 8/5, C: -1/2}
  let:
    L: if(i == 0 and j == 0 or j == i - 1, 1, 0)
    U: if(j == i + 1, 1, if(i == J - 1 and j == J - 2, -1, 0))
  holds: false
  expect:
    blocks:
      - [(2 - omega + omega*C)/2*L, omega/2*(1 + C)*L]
      - [omega/2*(1 - C)*U, (2 - omega - omega*C)/2*U]

- id: matrix.reducible
  statement: The LBM matrix is irreducible, unless a weight of the collision vanishes.
  source: Section 4.3
  kind: matrix
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, J: {values: [6, 7]}, omega: "(0, 2]", C: "(-1, 1)"}
  where: [2 - omega + omega*C != 0, 2 - omega - omega*C != 0]
  evidence: proved
  expect: {reducible: false}
  printed:
    for: {sigma: 1, J: 6, omega: 8/5, C: -1/2}
    expect: {reducible: true}
    statement: The LBM matrix is reducible.
    correction: It is irreducible where the four weights of the collision are not zero.
    counterexample: With E1, ω = 8/5, C = −1/2 and J = 6, a chain of nonzero entries leads from each unknown to each other one.
    nature: result
    consequence: None. The negative entries of the inflow row already rule out the Perron-Frobenius theorem.

- id: matrix.reducible.unit-courant
  statement: At C = −1, f⁻ never feeds f⁺, and the matrix is reducible.
  source: Section 4.3
  beyond: true
  kind: matrix
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, J: 6, omega: "(0, 2]", C: -1}
  evidence: proved
  expect: {reducible: true}

- id: matrix.structure.companion
  statement: With extrapolation the FD matrix is the companion matrix of the quasi-Toeplitz A and B.
  formula: E_{2J} = \begin{pmatrix} A_J & B_J \\ I_J & 0 \end{pmatrix}
  note: The weights α and β are those of Prop. 2, with its γ written out.
  source: Section 4.3, Eq. (4.15)
  kind: matrix
  scheme: d1q2-extrapolation
  for: &six-orders {sigma: 1..6, J: sigma + 2.., omega: "(0, 2]", C: "[-1, 1]"}
  given: &fd {route: fd, generic: [omega, C]}
  let: &extrapolation
    <<: &bulk
      a(k): (2 - omega - k*omega*C)/2
      b0: omega - 1
      unit(k, l): if(k == l, 1, 0)
    alpha(j): (-1)^j*(omega*(1 + C)/2*binomial(sigma, j + 1) - b0*binomial(sigma - 1, j + 1)) + a(1)*unit(j, 1)
    beta(j): if(j == 0, 0, -(-1)^j*b0*binomial(sigma - 1, j))
  evidence: proved
  expect: &companion
    blocks:
      - - if(i == 0, alpha(j), if(i < J - 1, a(-1)*unit(j, i - 1) + a(1)*unit(j, i + 1), 0))
        - if(i == 0, beta(j), if(i < J - 1, b0*unit(j, i), 0))
      - ["unit(i, j)", 0]

- id: matrix.structure.companion-closed-form
  statement: The scheme file fd-extrapolation.yaml, on which the claims for every σ rest, has that same matrix.
  source: Section 4.3, Eq. (4.15)
  kind: matrix
  scheme: &closed-form ../schemes/fd-extrapolation.yaml
  for: *six-orders
  let: *extrapolation
  evidence: proved
  expect: *companion

- id: matrix.structure.closed-form-datum
  statement: That scheme file imposes the datum at the last node, which no matrix shows.
  source: Section 4.3, Eq. (4.15)
  kind: recurrence
  scheme: *closed-form
  for: {sigma: 1..3, omega: "(0, 2]", C: "[-1, 1]"}
  given: {from: 1}
  evidence: proved
  expect:
    right:
      - u[n+1, J-1] = g[n+1]

- id: matrix.structure.closed-form-rule
  statement: For every σ, the lattice scheme obeys the outflow rule of that scheme file.
  source: Section 4.3, Eq. (4.15)
  kind: recurrence
  scheme: d1q2-extrapolation
  for: {sigma: 1.., omega: "(0, 2]", C: "[-1, 1]"}
  given: {from: 1}
  let:
    weight(k): (-1)^k*(omega*(1 + C)/2*binomial(sigma, k + 1) - (omega - 1)*binomial(sigma - 1, k + 1))
  evidence: proved
  expect:
    left:
      - u[n+1, 0] = (2 - omega - omega*C)/2*u[n, 1] + sum(weight(k)*u[n, k], k, 0, sigma - 1)
          + (1 - omega)*sum((-1)^k*binomial(sigma - 1, k)*u[n-1, k], k, 1, sigma - 1) + S[n+1] + (1 - omega)*S[n]

- id: matrix.structure.companion-f
  statement: With F the FD matrix is the companion matrix of the quasi-Toeplitz A and B.
  source: Section 4.3, Eq. (4.15)
  kind: matrix
  scheme: d1q2-neumann-equilibrium
  for: &f {J: 5.., omega: "(0, 2]", C: "[-1, 1]"}
  given: *fd
  let: &equilibrium
    <<: *bulk
    alpha(j): (C + 1)/2*(a(-1)*unit(j, 0) + a(1)*unit(j, 2)) + a(1)*unit(j, 1)
    beta(j): (C + 1)/2*b0*(omega*unit(j, 0) - (omega - 2)*unit(j, 1))
  evidence: proved
  expect: *companion

- id: matrix.structure.quadratic
  statement: The eigenvalues of the FD matrix solve a quadratic eigenvalue problem.
  formula: \det(z I_{2J} - E_{2J}) = \det(z^2 I_J - z A_J - B_J)
  source: Section 4.3, Eq. (4.16)
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: &extrapolations {sigma: 1..4, J: sigma + 2.., omega: "(0, 2]", C: "[-1, 1]"}
  given: *fd
  evidence: proved
  expect:
    equal: {chi(z): pencil(z)}

- id: matrix.structure.rank-one
  statement: With extrapolation the FD matrix is its Toeplitz version plus one row for each boundary.
  formula: E_{2J} = E^{\times}_{2J} + e_1 b_{\text{out}}^{\intercal} + e_J b_{\text{in}}^{\intercal}
  source: Section 4.3, Eq. (4.17)
  kind: matrix
  scheme: d1q2-extrapolation
  for: *extrapolations
  given: &perturbation {<<: *fd, minus: toeplitz}
  let: *extrapolation
  evidence: proved
  expect: &two-rows
    blocks:
      - - unit(i, 0)*(alpha(j) - a(1)*unit(j, 1)) - unit(i, J - 1)*a(-1)*unit(j, J - 2)
        - unit(i, 0)*(beta(j) - b0*unit(j, 0)) - unit(i, J - 1)*b0*unit(j, J - 1)
      - [0, 0]

- id: matrix.structure.rank-one-f
  statement: With F the FD matrix is its Toeplitz version plus one row for each boundary.
  source: Section 4.3, Eq. (4.17)
  kind: matrix
  scheme: d1q2-neumann-equilibrium
  for: *f
  given: *perturbation
  let: *equilibrium
  evidence: proved
  expect: *two-rows

- id: matrix.zero-eigenvalues.lbm
  statement: With extrapolation the LBM matrix has two zero eigenvalues, one for each boundary.
  note: It has more at ω = 1 and at C = −1.
  source: Remark 4
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: &generic {sigma: 1..4, J: 6.., omega: "(0, 2]", C: "(-1, 1]"}
  where: omega != 1
  evidence: proved
  expect:
    multiplicities: {0: 2}

- id: matrix.zero-eigenvalues.lbm-every-order
  statement: It has two zero eigenvalues for every σ, on every mesh that is large enough.
  source: Remark 4
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: &every-order {sigma: 1.., J: sigma + 4.., omega: "(0, 2]", C: "(-1, 1]"}
  where: omega != 1
  evidence: proved
  expect:
    multiplicities: {0: 2}

- id: matrix.zero-eigenvalues.lbm-singular
  statement: With extrapolation the LBM matrix is singular at all parameters.
  source: Remark 4
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: *extrapolations
  evidence: proved
  expect:
    equal: {chi(0): 0}

- id: matrix.zero-eigenvalues.lbm-singular-every-order
  statement: It is singular for every σ and at all parameters, on every mesh that is large enough.
  source: Remark 4
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: {<<: *every-order, C: "[-1, 1]"}
  evidence: proved
  expect:
    equal: {chi(0): 0}

- id: matrix.zero-eigenvalues.fd
  statement: The FD matrix has the two zero eigenvalues of its inflow row, and extrapolation adds a third.
  note: >-
    The remark says that an outflow generally adds none, which is so for F. Extrapolation is an exception, since its β₀
    is 0. The paper notes this zero when it compares the two matrices.
  source: Remark 5
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: *generic
  where: omega != 1
  given: *fd
  evidence: proved
  expect:
    multiplicities: {0: 3}

- id: matrix.zero-eigenvalues.fd-every-order
  statement: The FD matrix has three zero eigenvalues for every σ, on every mesh that is large enough.
  source: Remark 5
  kind: characteristic-polynomial
  scheme: *closed-form
  for: *every-order
  where: omega != 1
  evidence: proved
  expect:
    multiplicities: {0: 3}

- id: matrix.zero-eigenvalues.fd-f
  statement: With F the FD matrix has only the two zero eigenvalues of its inflow row.
  source: Remark 5
  kind: characteristic-polynomial
  scheme: d1q2-neumann-equilibrium
  for: {J: 6.., omega: "(0, 2]", C: "(-1, 1]"}
  where: omega != 1
  given: *fd
  evidence: proved
  expect:
    multiplicities: {0: 2}

- id: matrix.lbm-versus-fd.periodic
  statement: On a periodic mesh the LBM and FD matrices have the same eigenvalues.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2
  for: {J: 3.., omega: "(0, 2]", C: "[-1, 1]"}
  given: {ends: circulant, generic: [omega, C]}
  evidence: proved
  expect:
    equal: {chi_own(z): chi_fd(z)}

- id: matrix.lbm-versus-fd.extrapolation
  statement: With extrapolation the LBM and FD spectra differ only in that the first has 1 − ω where the second has 0.
  formula: z\,\chi_{\text{LBM}}(z) = (z + \omega - 1)\,\chi_{\text{FD}}(z)
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, J: 5.., omega: "(0, 2]", C: "[-1, 1]"}
  given: {generic: [omega, C]}
  evidence: proved
  expect:
    equal: {z*chi_own(z): (z + omega - 1)*chi_fd(z)}

- id: matrix.lbm-versus-fd.f
  statement: With F the LBM and FD matrices have the same eigenvalues.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-neumann-equilibrium
  for: {J: 4.., omega: "(0, 2]", C: "[-1, 1]"}
  given: {generic: [omega, C]}
  evidence: proved
  expect:
    equal: {chi_own(z): chi_fd(z)}

- id: matrix.lbm-versus-fd.figure
  statement: The eigenvalue 1 − ω, which only the LBM matrix has, lies on the unit circle at ω = 2.
  note: The spectra are drawn at parameters of our choosing.
  source: Section 4.3, Figure 6
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1..2, omega: {values: [8/5, 2]}, C: -1/2, J: 10}
  given: {figure_matrices: [own, fd]}
  expect:
    on: if(omega == 2, 1, 0)

- id: matrix.structure.figure
  statement: With E1 the FD matrix is stable at J = 10, and is drawn beside its Toeplitz and circulant versions.
  note: The spectra are drawn at parameters of our choosing.
  source: Section 4.3, Figure 7
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: {values: [6/5, 8/5]}, C: -1/2, J: 10}
  given: {route: fd, figure_matrices: [fd, toeplitz, circulant]}
  expect:
    inside: 2*J

- id: matrix.p-stability.extrapolation
  statement: Each eigenvalue of the FD matrix but 0 solves the boundary equation in κ₋, here with extrapolation.
  formula: >-
    z\,v_0 = \sum_j \alpha_j v_j + z^{-1} \sum_j \beta_j v_j, \qquad v_j = \kappa_-^j - \Pi^{-J+1+j} \kappa_-^{2J-2-j}
  note: Π must be defined and not zero. With E1 or F at C = −1 there is no eigenvalue but 0, and so nothing to check.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: {<<: *extrapolations, J: sigma + 2}
  where: [2 - omega + omega*C != 0, 2 - omega - omega*C != 0, sigma > 1 or C != -1]
  given: *fd
  let:
    <<: *extrapolation
    v(j): &mode kappa^j - (a(-1)/a(1))^(-J + 1 + j)*kappa^(2*J - 2 - j)
    row: &row sum(alpha(j)*v(j), j, 0, J - 1) + sum(beta(j)*v(j), j, 0, J - 1)/z
  evidence: proved
  expect: &equation
    solves: {z*v(0): row}
  printed:
    for: {sigma: 1, J: 3, omega: 8/5, C: -1/2}
    expect:
      solves: {z: row}
    statement: The equation for the eigenvalues at finite J has z on its left side.
    correction: The left side is z times the solution at node 0, which is 1 − Π^(1−J) κ₋^(2J−2).
    counterexample: With E1, ω = 8/5, C = −1/2 and J = 3, the eigenvalues other than 0 don't solve the equation as printed.
    nature: slip
    consequence: None. The paper doesn't solve the equation, and turns to the eigenvalues of the matrix.

- id: matrix.p-stability.f
  statement: Each eigenvalue of the FD matrix but 0 solves the boundary equation in κ₋, here with F.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-neumann-equilibrium
  for: {<<: *f, J: 5}
  where: [2 - omega + omega*C != 0, 2 - omega - omega*C != 0, C != -1]
  given: *fd
  let: {<<: *equilibrium, v(j): *mode, row: *row}
  evidence: proved
  expect: *equation

- id: matrix.zero-eigenvalues.nilpotent
  statement: At C = −1 the FD matrix has the eigenvalue 1 − ω with multiplicity σ − 1, and all the others are 0.
  source: Remark 5
  beyond: true
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: {<<: *extrapolations, C: -1}
  given: *fd
  evidence: proved
  expect:
    equal: {chi(z): z^(2*J - sigma + 1)*(z + omega - 1)^(sigma - 1)}
