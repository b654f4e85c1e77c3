# A decaying shear wave under Δt ∝ Δx², with each datum taken at its wall's position.

- &second
  id: bounce-back.order
  kind: convergence
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: bounce-back}
  given: {scaling: diffusive, meshes: [30, 42, 60], time: 1/2, tolerance: 0.1}
  expect: {order: 2}

- <<: *second
  id: resting-wall.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: resting-wall}

- <<: *second
  id: full-way-bounce-back.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: full-way-bounce-back}

- <<: *second
  id: full-way-bounce-back-solid.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: full-way-bounce-back-solid}
  note: The solid node counts in the error.
  expect: {order: 3/2}

- <<: *second
  id: zou-he-velocity.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-velocity}

- <<: *second
  id: zou-he-pressure.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-pressure}

- <<: *second
  id: zou-he-velocity-uncorrected.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-velocity-uncorrected}

- <<: *second
  id: zou-he-pressure-uncorrected.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-pressure-uncorrected}

- <<: *second
  id: regularized-velocity.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: regularized-velocity}

- <<: *second
  id: regularized-pressure.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: regularized-pressure}

- <<: *second
  id: guo-velocity.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: guo-velocity}

- <<: *second
  id: equilibrium.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: equilibrium}
  expect: {order: 3/2}

- <<: *second
  id: bouzidi.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: bouzidi}

- <<: *second
  id: central-linear.order
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: central-linear}

- <<: *second
  id: anti-bounce-back.scalar.order
  scheme: d2q5-scalar
