# Every mode with |z| >= 1 of the rules that allow a speed of 2, each on the side that it is meant for.
# d1q5.claim.yaml finds the growing ones in floating point, and measures their rates in a nonlinear run.

- &d1q5
  id: d1q5.modes.bounce-back.inlet
  statement: On D1Q5 at ω = 1.9, bounce-back at an inlet has no mode.
  source: D1Q5
  kind: gks
  for: {omega: 1.9, speed: 1/20}
  evidence: certified
  scheme: {extends: d1q5-isothermal, left: bounce-back, right: bounce-back}
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q5.modes.guo-velocity.inlet
  statement: On D1Q5 at ω = 1.9, Guo's velocity rule at an inlet has no mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: guo-velocity, right: guo-velocity}
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q5.modes.equilibrium.inlet
  statement: On D1Q5 at ω = 1.9, the equilibrium rule at an inlet has no mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: equilibrium, right: equilibrium}
  given: {side: left}
  expect: {raw_verdict: stable}

- id: d1q5.modes.anti-bounce-back.outlet
  statement: On D1Q5 at ω = 1.9, anti-bounce-back at an outlet has just one mode, which grows.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: anti-bounce-back, right: anti-bounce-back}
  given: {side: right}
  expect: {raw_modes: [{kind: growing, modulus: 1.020, pole_orders: {rho: 1, q: 1}}]}

- id: d1q5.modes.guo-pressure.outlet
  statement: On D1Q5 at ω = 1.9, Guo's pressure rule at an outlet has no mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: guo-pressure, right: guo-pressure}
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q5.modes.equilibrium.outlet
  statement: On D1Q5 at ω = 1.9, the equilibrium rule at an outlet has no mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: equilibrium, right: equilibrium}
  given: {side: right}
  expect: {raw_verdict: stable}

- id: d1q5.modes.copy.outlet
  statement: On D1Q5 at ω = 1.9, copy at an outlet has just a steady mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: copy, right: copy}
  given: {side: right}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}

- id: d1q5.modes.convective.outlet
  statement: On D1Q5 at ω = 1.9, the convective rule at an outlet has just a steady mode.
  <<: *d1q5
  scheme: {extends: d1q5-isothermal, left: convective, right: convective}
  given: {side: right}
  expect: {raw_modes: [{z: 1, pole_orders: {rho: 1, q: 1}}]}
