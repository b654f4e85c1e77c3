# p_t + V v_x = 0 and v_t + V p_x = 0. At each end p is given, and the incoming population of v is extrapolated.

- id: acoustics.fd
  statement: Each quantity obeys the scalar two-step scheme, with the other as its flux.
  source: Finite differences
  kind: recurrence
  scheme: d1q2-acoustics
  for:
    omega: (0, 2]
    C: (0, 1]
  given: {from: 1}
  expect:
    bulk:
      - p[n+1, j] = (1 - omega/2)*(p[n, j-1] + p[n, j+1]) + (omega - 1)*p[n-1, j] + omega*C/2*(v[n, j-1] - v[n, j+1])
      - v[n+1, j] = (1 - omega/2)*(v[n, j-1] + v[n, j+1]) + (omega - 1)*v[n-1, j] + omega*C/2*(p[n, j-1] - p[n, j+1])
    left:
      - p[n+1, 0] = g_p
      - v[n+1, 0] = omega/2*v[n, 0] + (1 - omega/2)*v[n, 1] + omega*C/2*(g_p[n] - p[n, 1]) + S_v + (1 - omega)*S_v[n]
    right:
      - p[n+1, J-1] = g_p
      - v[n+1, J-1] = omega/2*v[n, J-1] + (1 - omega/2)*v[n, J-2] + omega*C/2*(p[n, J-2] - g_p[n])
  evidence: proved

- id: acoustics.order
  statement: Below ω = 2 the order is 1.
  source: Orders
  kind: convergence
  scheme: d1q2-acoustics
  for:
    sigma: 1..2
    omega: {values: [1/2, 3/2]}
  given: {meshes: &meshes [401, 801, 1601, 3201]}
  expect: {order: 1}

- id: acoustics.order.omega-2
  statement: At ω = 2 the order is still 1, though the bulk has order 2, since the boundaries have a mode.
  source: Orders
  kind: convergence
  scheme: d1q2-acoustics
  for: {sigma: 1, omega: 2}
  given: {meshes: *meshes}
  expect: {order: 1}

- &stable
  id: acoustics.gks.damped.left
  statement: The left boundary is stable at these ω, up to third-order extrapolation.
  source: Stability
  kind: gks
  scheme: d1q2-acoustics
  for: &damped
    sigma: 1..3
    omega: [1/2, 1, 3/2]
  expect: {verdict: stable}

- <<: *stable
  id: acoustics.gks.damped.right
  statement: So is the right one.
  given: {side: right}

- &run
  id: acoustics.gks.damped.run
  statement: A perturbation of the boundary stays bounded.
  source: Stability
  kind: growth
  scheme: d1q2-acoustics
  for: *damped
  given: {steps: 2000, figure: false}
  expect:
    norm: {growth: bounded}

- <<: *stable
  id: acoustics.gks.first-order
  statement: At ω = 2, first-order extrapolation has a pair of oscillating modes, which no single wave has.
  for: &first {sigma: 1, omega: 2, C: 1/2}
  expect:
    verdict: unstable
    modes:
      - {z: (7 + sqrt(-15))/8, order: 1}
      - {z: (7 - sqrt(-15))/8, order: 1}

- <<: *run
  id: acoustics.gks.first-order.run
  statement: They send out a wave for ever, so the norm grows like the square root of n.
  for: *first
  expect:
    norm: {exponent: 1/2}

- <<: *stable
  id: acoustics.gks.second-order
  statement: At ω = 2, second-order extrapolation has a pair of growing modes.
  for: &second {sigma: 2, omega: 2, C: 1/2}
  expect:
    verdict: unstable
    modes:
      - z: {re: 0.88465, im: 0.58974}
      - z: {re: 0.88465, im: -0.58974}

- <<: *run
  id: acoustics.gks.second-order.run
  statement: A perturbation grows by their modulus at each step.
  for: *second
  given: {steps: 2000, tolerance: 0.01}
  expect:
    norm: {growth: exponential, rate: sqrt(0.88465^2 + 0.58974^2)}

- <<: *stable
  id: acoustics.gks.no-data
  statement: Extrapolating both quantities leaves the incoming wave free, which is a steady mode.
  scheme: &free
    extends: d1q2-acoustics
    left:
      fp_p: fp_p[0]
  for: {omega: 3/2}
  expect:
    modes: [{z: 1, order: 1}]

- <<: *run
  id: acoustics.gks.no-data.run
  statement: The boundary keeps whatever value it is given, and fills the half-line with it.
  scheme: *free
  for: {omega: 3/2}
  expect:
    boundary: {exponent: 0}
    norm: {exponent: 1/2}

- id: acoustics.fd.no-data
  statement: With both quantities extrapolated, p at the boundary obeys the scalar scheme's outflow recurrence.
  source: Finite differences
  kind: recurrence
  scheme: *free
  for:
    omega: (0, 2]
    C: (0, 1]
  given: {from: 1}
  expect:
    left:
      - p[n+1, 0] = omega/2*p[n, 0] + (1 - omega/2)*p[n, 1] + omega*C/2*(v[n, 0] - v[n, 1])
  evidence: proved
