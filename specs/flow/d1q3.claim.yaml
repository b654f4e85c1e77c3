# Every mode with |z| >= 1, and the order of its pole in each moment. None grows.

- &d1q3
  id: d1q3.bounce-back.inlet
  statement: On D1Q3, bounce-back at an inlet has no mode.
  source: D1Q3
  kind: gks
  for: {omega: {values: [1, 3/2, 19/10]}, speed: 1/20}
  evidence: certified
  scheme: bounce-back
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.bounce-back.outlet
  statement: On D1Q3, bounce-back at an outlet has just a mode z = −1, which the density doesn't show.
  <<: *d1q3
  scheme: bounce-back
  given: {side: right}
  expect: {raw_modes: [{z: -1, pole_orders: {rho: 0, q: 1}}]}

- id: d1q3.bouzidi.inlet
  statement: On D1Q3, Bouzidi's rule at an inlet has no mode.
  <<: *d1q3
  scheme: bouzidi
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.bouzidi.outlet
  statement: On D1Q3, Bouzidi's rule at an outlet has no mode.
  <<: *d1q3
  scheme: bouzidi
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.zou-he-velocity.inlet
  statement: On D1Q3, Zou/He velocity at an inlet has no mode.
  <<: *d1q3
  scheme: zou-he-velocity
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.zou-he-velocity.outlet
  statement: On D1Q3, Zou/He velocity at an outlet has no mode.
  <<: *d1q3
  scheme: zou-he-velocity
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.regularized-velocity.inlet
  statement: On D1Q3, regularized velocity at an inlet has no mode.
  <<: *d1q3
  scheme: regularized-velocity
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.regularized-velocity.outlet
  statement: On D1Q3, regularized velocity at an outlet has no mode.
  <<: *d1q3
  scheme: regularized-velocity
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.guo-velocity.inlet
  statement: On D1Q3, Guo's velocity rule at an inlet has no mode.
  <<: *d1q3
  scheme: guo-velocity
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.guo-velocity.outlet
  statement: On D1Q3, Guo's velocity rule at an outlet has no mode.
  <<: *d1q3
  scheme: guo-velocity
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.equilibrium.inlet
  statement: On D1Q3, the equilibrium rule at an inlet has no mode.
  <<: *d1q3
  scheme: equilibrium
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.equilibrium.outlet
  statement: On D1Q3, the equilibrium rule at an outlet has no mode.
  <<: *d1q3
  scheme: equilibrium
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.anti-bounce-back.inlet
  statement: On D1Q3, anti-bounce-back at an inlet has no mode.
  <<: *d1q3
  scheme: anti-bounce-back
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.anti-bounce-back.outlet
  statement: On D1Q3, anti-bounce-back at an outlet has no mode.
  <<: *d1q3
  scheme: anti-bounce-back
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.zou-he-pressure.inlet
  statement: On D1Q3, Zou/He pressure at an inlet has no mode.
  <<: *d1q3
  scheme: zou-he-pressure
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.zou-he-pressure.outlet
  statement: On D1Q3, Zou/He pressure at an outlet has just a mode z = −1, which the density doesn't show.
  <<: *d1q3
  scheme: zou-he-pressure
  given: {side: right}
  expect: {raw_modes: [{z: -1, pole_orders: {rho: 0, q: 1}}]}

- id: d1q3.regularized-pressure.inlet
  statement: On D1Q3, regularized pressure at an inlet has no mode.
  <<: *d1q3
  scheme: regularized-pressure
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.regularized-pressure.outlet
  statement: On D1Q3, regularized pressure at an outlet has just a mode z = −1, which the density doesn't show.
  <<: *d1q3
  scheme: regularized-pressure
  given: {side: right}
  expect: {raw_modes: [{z: -1, pole_orders: {rho: 0, q: 1}}]}

- id: d1q3.guo-pressure.inlet
  statement: On D1Q3, Guo's pressure rule at an inlet has no mode.
  <<: *d1q3
  scheme: guo-pressure
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q3.guo-pressure.outlet
  statement: On D1Q3, Guo's pressure rule at an outlet has no mode.
  <<: *d1q3
  scheme: guo-pressure
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q3.copy.inlet
  statement: On D1Q3, copy at an inlet has just a steady mode.
  <<: *d1q3
  scheme: copy
  given: {side: left}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q3.copy.outlet
  statement: On D1Q3, copy at an outlet has just a steady mode.
  <<: *d1q3
  scheme: copy
  given: {side: right}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q3.convective.inlet
  statement: On D1Q3, the convective rule at an inlet has just a steady mode.
  <<: *d1q3
  scheme: convective
  given: {side: left}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q3.convective.outlet
  statement: On D1Q3, the convective rule at an outlet has just a steady mode.
  <<: *d1q3
  scheme: convective
  given: {side: right}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q3.interpolated-outflow.inlet
  statement: On D1Q3, the interpolated outflow at an inlet has just a steady mode.
  <<: *d1q3
  scheme: interpolated-outflow
  given: {side: left}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q3.interpolated-outflow.outlet
  statement: On D1Q3, the interpolated outflow at an outlet has just a steady mode.
  <<: *d1q3
  scheme: interpolated-outflow
  given: {side: right}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}
