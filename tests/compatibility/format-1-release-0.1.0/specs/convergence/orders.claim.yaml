# The orders at ω = 2. The test is that of Table 1, but every mesh takes an even number of steps: the bulk is leap-frog,
# whose error constant differs between even and odd steps (by a factor of 1.4 at C = -1/4), and that would tilt the fit.

- &order
  id: convergence.headline.e1
  statement: With E1 and no source, the order is 3/2.
  source: Introduction, Section 3.3
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: &speeds [-1/4, -1/2, -3/4]}
  given: {meshes: &even [101, 201, 401, 801, 1601, 3201]}
  expect: {order: 3/2}

- <<: *order
  id: convergence.headline.f
  statement: With F and no source, the order is 3/2.
  scheme: d1q2-neumann-equilibrium
  for: &outflow {omega: 2, C: *speeds}

- <<: *order
  id: convergence.headline.e1-sources
  statement: The source of E1 restores order 2.
  scheme: ../schemes/e1-sources.yaml
  for: *outflow
  expect: {order: 2}

- <<: *order
  id: convergence.headline.f-sources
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
  id: convergence.after-reflection
  statement: >-
    Order 2 for σ ≥ 2 lasts only until the wave that the outflow sends in has come back from the inflow. By T = 5 the
    orders for σ = 1, 2, 3, 4 are 3/2, 1, 0 and −1.
  source: Section 3.3
  beyond: true
  for: {sigma: 1..4, omega: 2, C: -1/2}
  given:
    time: 5
    meshes: [201, 401, 801, 1601]
  expect:
    order: if(sigma == 1, 3/2, 3 - sigma)
