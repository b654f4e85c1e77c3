# The orders at ω = 2. The test is that of Table 1, but every mesh takes an even number of steps: the bulk is leap-frog,
# whose error constant differs between even and odd steps (by a factor of 1.4 at C = -1/4), and that would tilt the fit.

- &order
  id: convergence.headline.e1
  statement: With E1 and no source, the order is 3/2.
  source: Informal theorem 1, Introduction, Section 3.3
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: &speeds [-1/4, -1/2, -3/4]}
  given: {meshes: &even [101, 201, 401, 801, 1601, 3201]}
  expect: {order: 3/2}

- <<: *order
  id: convergence.headline.f
  source: Section 3.3
  statement: With F and no source, the order is 3/2.
  scheme: d1q2-neumann-equilibrium
  for: &outflow {omega: 2, C: *speeds}

- <<: *order
  id: convergence.headline.e1-sources
  source: Section 3.3
  statement: The source of E1 restores order 2.
  scheme: ../schemes/e1-sources.yaml
  for: *outflow
  expect: {order: 2}

- <<: *order
  id: convergence.headline.f-sources
  source: Section 3.3
  statement: The sources of F restore order 2.
  scheme: ../schemes/f-sources.yaml
  for: *outflow
  expect: {order: 2}

- <<: *order
  id: convergence.headline.high-order
  statement: Extrapolation of order σ ≥ 2 has order 2 with no source.
  for: {sigma: 2..4, omega: 2, C: *speeds}
  expect: {order: 2}

- <<: *order
  id: convergence.headline.flat-datum
  statement: E1 loses no order when the datum has zero slope at the outflow.
  source: Section 3.1
  given: {initial: cos(x), meshes: *even}
  expect: {order: 2}

- <<: *order
  id: convergence.final-time
  statement: Extrapolation of order σ ≥ 2 has order 2 at final times T < L/|V|, which is 2 here.
  source: Informal theorem 1, Introduction, Section 4.2
  note: >-
    Section 4.2 has the time 2L/|V|, which a perturbation at the outflow needs to go to the inflow and back. The error
    needs half as long. The first step starts a wave (−1)ⁿ of size Δx² at every node, so also next to the inflow. That
    is reflected at once, and reaches the outflow at T = L/|V|.
  for: {sigma: 2..4, omega: 2, C: -1/2, T: 3/2}
  given: {time: T, meshes: &long [201, 401, 801, 1601]}
  expect: {order: 2}
  printed:
    for: {sigma: 2, omega: 2, C: -1/2, T: 3}
    statement: For σ ≥ 2 the order of convergence in L² is 2. No limit is put on the final time T.
    correction: It needs T < L/|V|. After that a wave that the inflow has reflected arrives at the outflow, which
      amplifies it by Δx^(1 − σ). Section 4.2 explains this for the growth of a perturbation.
    counterexample: With σ = 2, V = −1/2, λ = L = 1 and u° = sin x, the order at T = 3 is 1.
    nature: hypothesis
    consequence: The theorem's order 2 for σ ≥ 2 holds only up to that time. Tables 1 and 2 stay within it.

- <<: *order
  id: convergence.final-time.sharp
  statement: At T = 3L/(2|V|), the orders for σ = 2, 3, 4 are 1, 0 and −1.
  source: Informal theorem 1, Section 4.2
  beyond: true
  for: {sigma: 2..4, omega: 2, C: -1/2}
  given: {time: 3, meshes: [401, 801, 1601]}
  expect: {order: 3 - sigma}

- <<: *order
  id: convergence.after-reflection
  statement: >-
    Order 2 for σ ≥ 2 lasts only until a wave that the inflow has reflected reaches the outflow. At T = 5 the orders
    for σ = 1, 2, 3, 4 are 3/2, 1, 0 and −1.
  source: Section 3.3
  beyond: true
  for: {sigma: 1..4, omega: 2, C: -1/2}
  given:
    time: 5
    meshes: *long
  expect:
    order: if(sigma == 1, 3/2, 3 - sigma)

# The paper bounds the error by a multiple of Δx^(3/2). These are the multiples, for the problem of Table 1.

- id: convergence.constant.e1
  statement: With E1 and no source, the error approaches 0.08380 Δx^(3/2).
  formula: >-
    \frac{\|\epsilon\|_2^2}{\Delta x^3} \to \frac{1}{2\pi} \int |V_g| \frac{|s(z)|^2}{|B(z, \kappa_-)|^2} \, d\theta,
    \qquad z = e^{i\theta}
  source: Section 3.1, Table 1
  beyond: true
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: -1/2}
  given: &finest {meshes: [6401], tolerance: 0.001}
  expect: {predicted_constant: 0.08380}

- id: convergence.constant.f
  statement: With F and no source, the error approaches 0.2638 Δx^(3/2).
  source: Section 3.1, Table 1
  beyond: true
  kind: convergence
  scheme: d1q2-neumann-equilibrium
  for: {omega: 2, C: -1/2}
  given: *finest
  expect: {predicted_constant: 0.2638}
