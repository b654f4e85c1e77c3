# Orders on the advection of sin(x). Below ω = 2 the bulk has order 1.

- &order
  id: d1q3.order.extrapolation
  statement: Extrapolation at an outflow keeps the bulk's order 1.
  source: Orders
  kind: convergence
  scheme: d1q3-trt-extrapolation
  for: {sigma: 1..2, omega: 3/2, C: -1/2}
  given: {meshes: [401, 801, 1601, 3201]}
  expect: {order: 1}

- <<: *order
  id: d1q3.order.anti-bounce-back
  statement: Anti-bounce-back with the exact trace keeps order 1, at an outflow or an inflow.
  scheme: d1q3-trt-anti-bounce-back
  for: &either {omega: 3/2, C: {values: [-1/2, 1/2]}}

- <<: *order
  id: d1q3.order.equilibrium
  statement: The equilibrium of the exact trace keeps order 1, at an outflow or an inflow.
  scheme: d1q3-trt-equilibrium
  for: *either

- <<: *order
  id: d1q3.order.bounce-back
  statement: A wall is no outflow. What should leave gathers in a few nodes, so the error grows like Δx^(−1/2).
  scheme: d1q3-trt-bounce-back
  for: {omega: 3/2, C: -1/2}
  expect: {order: -1/2}
