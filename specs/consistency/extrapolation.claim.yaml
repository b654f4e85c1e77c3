# Prop. 2 and its proof: the corresponding finite-difference scheme at the outflow, under extrapolation.

- id: fd.extrapolation.first-step
  statement: The first step at node 0 under Eσ, with its source, for any flux.
  source: Prop. 2, Eq. (2.3)
  kind: recurrence
  scheme: d1q2-extrapolation
  evidence: proved
  let: &weights
    c(k): (-1)^k*binomial(sigma, k+1)
    T(m, p): factorial(m + p)*(m - p + 1)/(factorial(p)*factorial(m + 1))
    # The last range of Prop. 2 gives γ(k) for k = σ - j, with j from 1 to `last`.
    last: floor((sigma - 1)/2) + 1 + (1 + (-1)^sigma)/2
    from_end(j): (-1)^(sigma + 1 - j)*T(sigma - j, j - 1)
    from_start(k): if(k == 0, T(sigma - 2, 1), if(k == 1, 1 - T(sigma - 3, 2), (-1)^k*T(sigma - k - 2, k + 1)))
    gamma(k): if(k >= 2 and sigma - k <= last, from_end(sigma - k), from_start(k))
  for: {sigma: 1.., omega: "(0, 2]", lambda: "(0, inf)"}
  given: {flux: any}
  expect:
    start:
      - u[1, 0] = (c(0)*u[0, 0] + (c(1) + 1)*u[0, 1] + sum(c(k)*u[0, k], k, 2, sigma-1))/2
          + (c(0)*flux(u[0, 0]) + (c(1) - 1)*flux(u[0, 1]) + sum(c(k)*flux(u[0, k]), k, 2, sigma-1))/(2*lambda)
          + S[1]

- id: fd.extrapolation.e1
  statement: From n = 1 on, node 0 follows a one-level scheme under E1, for any flux.
  formula: >-
    u_0^{n+1} = \tfrac{\omega}{2}u_0^n + \tfrac{2-\omega}{2}u_1^n + \tfrac{\omega}{2\lambda}(\varphi(u_0^n) - \varphi(u_1^n))
    + S_0^{n+1} + (1-\omega)S_0^n
  source: Prop. 2, Eq. (2.4), Appendix A
  kind: recurrence
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1, omega: "(0, 2]", lambda: "(0, inf)"}
  given: &later {flux: any, from: 1}
  expect:
    left:
      - u[n+1, 0] = omega/2*u[n, 0] + (2 - omega)/2*u[n, 1] + omega/(2*lambda)*(flux(u[n, 0]) - flux(u[n, 1]))
          + S[n+1] + (1 - omega)*S[n]

- id: fd.extrapolation.later
  statement: From n = 1 on, node 0 follows a two-level scheme under Eσ for σ ≥ 2, with weights from Catalan's
    triangle, for any flux.
  source: Prop. 2, Eq. (2.5), Appendix A
  note: The weights γ are those of fd.catalan.closed-form, with its correction.
  kind: recurrence
  scheme: d1q2-extrapolation
  evidence: proved
  let: *weights
  for: {sigma: 2..12, omega: "(0, 2]", lambda: "(0, inf)"}
  given: *later
  expect:
    left:
      - u[n+1, 0] = ((c(0) + (1 - omega)*gamma(0))*u[n, 0] + (c(1) + 1 + (1 - omega)*gamma(1))*u[n, 1]
            + sum((c(k) + (1 - omega)*gamma(k))*u[n, k], k, 2, sigma-1))/2
          + (omega - 1)/2*((c(0) + gamma(0))*u[n-1, 1] + (c(1) + gamma(1) - 1)*u[n-1, 2]
            + sum((c(k-1) + gamma(k-1))*u[n-1, k], k, 3, sigma))
          + omega/(2*lambda)*(c(0)*flux(u[n, 0]) + (c(1) - 1)*flux(u[n, 1]) + sum(c(k)*flux(u[n, k]), k, 2, sigma-1))
          + S[n+1] + (1 - omega)*S[n]

- id: fd.extrapolation.later.every-order
  statement: The two-level scheme at node 0 holds for every σ ≥ 2, for any flux.
  formula: >-
    \sum_j \gamma_j x^j = x + \frac{1 - (1 + x)(1 - x)^{\sigma - 1}}{x}
  source: Prop. 2, Eq. (2.5), Appendix A
  note: >-
    Catalan's triangle is written here as a difference of two binomial coefficients. Then both of the paper's ranges
    give the one formula `catalan(j)`, and γ₁ is larger by 1.
  kind: recurrence
  scheme: d1q2-extrapolation
  evidence: proved
  let:
    c(k): (-1)^k*binomial(sigma, k+1)
    catalan(k): (-1)^k*(binomial(sigma-1, k+1) - binomial(sigma-1, k))
    gamma_0: catalan(0)
    gamma_1: catalan(1) + 1
  for: {sigma: 2.., omega: "(0, 2]", lambda: "(0, inf)"}
  given: *later
  expect:
    left:
      - u[n+1, 0] = ((c(0) + (1 - omega)*gamma_0)*u[n, 0] + (c(1) + 1 + (1 - omega)*gamma_1)*u[n, 1]
            + sum((c(k) + (1 - omega)*catalan(k))*u[n, k], k, 2, sigma-1))/2
          + (omega - 1)/2*((c(0) + gamma_0)*u[n-1, 1] + (c(1) + gamma_1 - 1)*u[n-1, 2]
            + sum((c(k-1) + catalan(k-1))*u[n-1, k], k, 3, sigma))
          + omega/(2*lambda)*(c(0)*flux(u[n, 0]) + (c(1) - 1)*flux(u[n, 1]) + sum(c(k)*flux(u[n, k]), k, 2, sigma-1))
          + S[n+1] + (1 - omega)*S[n]

- id: fd.catalan.closed-form
  statement: The σ + 1 equations for γ have exactly one solution, which is given by entries of Catalan's triangle.
  formula: >-
    \gamma_0 = T(\sigma-2, 1), \quad \gamma_1 = 1 - T(\sigma-3, 2), \quad \gamma_j = (-1)^j T(\sigma-j-2, j+1), \quad
    \gamma_{\sigma-j} = (-1)^{\sigma+1-j} T(\sigma-j, j-1)
  source: Prop. 2, Appendix A
  kind: linear-system
  evidence: proved
  let: *weights
  for: {sigma: 2..12}
  given: &system
    unknowns: max(1, sigma - 1) + 1
    equations: max(1, sigma - 1) + 2
    matrix: if(k == 0, c(i), 0) + if(k == i + 1, 1, 0) - if(k == i - 1, 1, 0)
    right: if(i == 0, c(0)^2 + c(1) - 1,
           if(i == 1, c(0)*(c(1) + 1) + c(2),
           if(i == 2, c(0)*c(2) + c(1) - 1 + c(3),
           c(0)*c(i) + c(i + 1) + c(i - 1))))
  expect:
    solution: gamma(k)
  printed:
    let:
      gamma(k): if(sigma - k <= last, from_end(sigma - k), from_start(k))
    statement: The formula γ(σ − j) = (−1)^(σ + 1 − j) T(σ − j, j − 1) holds for j up to ⌊(σ − 1)/2⌋ + 1 + (1 + (−1)^σ)/2.
    correction: It holds only while σ − j ≥ 2. For σ = 2, 3 and 4 the printed range also reaches γ₁, and gives it a value
      that is too small by 1.
    counterexample: At σ = 2 the system has the solution γ₀ = 0, γ₁ = 2. The last formula with j = 1 gives γ₁ = 1.
    nature: slip
    consequence: None. The separate formula for γ₁ is right for every σ.

- id: fd.catalan.identities
  statement: The solution γ of the linear system has c₀ − γ₀ = 2, c₀ + γ₀ = 2(σ − 1) and c₁ + γ₁ − 1 = −(σ − 1)(σ − 2).
  source: Appendix A, Prop. 2
  kind: linear-system
  evidence: proved
  let: *weights
  for: {sigma: 2..12}
  given: *system
  expect:
    identities:
      c(0) - x(0): 2
      c(0) + x(0): 2*(sigma - 1)
      c(1) + x(1) - 1: -(sigma - 1)*(sigma - 2)

- id: fd.catalan.determinant
  statement: Without its last equation, the system for γ has the determinant 2^(σ − 1).
  source: Appendix A, Prop. 2
  kind: linear-system
  evidence: proved
  let: *weights
  for: {sigma: 1..12}
  given: *system
  expect:
    determinant: 2^(sigma - 1)
  printed:
    expect:
      determinant: 2^max(1, sigma - 1)
    statement: The determinant of the system for γ is 2^(σ̄ − 1), where σ̄ = max(1, σ − 1) + 1 is the number of unknowns.
    correction: It is 2^(σ − 1). The two differ at σ = 1 only, where it is 1.
    counterexample: At σ = 1, σ̄ = 2 and the matrix A has the determinant 1, not 2.
    nature: proof
    consequence: None. The proof needs only that it is not zero.

- id: fd.catalan.adjugate
  statement: The tridiagonal part of the system for γ has the determinant (1 + (−1)^σ̄)/2, and the first row of its adjugate has
    the entries ((−1)^m − (−1)^σ̄)/2.
  source: Appendix A, Prop. 2
  note: Adding t at row m of the first column adds t times that entry to the determinant.
  kind: linear-system
  evidence: proved
  for: {size: 2..7, m: 0..size-1, t: {values: [0, 1]}}
  given:
    unknowns: size
    matrix: if(k == 0 and i == m, t, 0) + if(k == i + 1, 1, 0) - if(k == i - 1, 1, 0)
  expect:
    determinant: (1 + (-1)^size)/2 + t*((-1)^m - (-1)^size)/2

- id: fd.known-schemes.shift
  statement: At σ = 1 and ω = 0, node 0 takes the old value of node 1.
  source: Section 2
  kind: recurrence
  scheme: &unforced
    extends: d1q2-extrapolation
    sources: ["S[n+1] = 0"]
  evidence: proved
  for: {sigma: 1, omega: 0, lambda: "(0, inf)"}
  given: *later
  expect:
    left: ["u[n+1, 0] = u[n, 1]"]

- id: fd.known-schemes.upwind
  statement: At (σ, ω) = (1, 2) and (2, 1), node 0 follows the upwind scheme.
  source: Section 2
  kind: recurrence
  scheme: *unforced
  evidence: proved
  for: {sigma: 1..2, omega: 3 - sigma, lambda: "(0, inf)"}
  given: *later
  expect:
    left: ["u[n+1, 0] = u[n, 0] - (flux(u[n, 1]) - flux(u[n, 0]))/lambda"]
