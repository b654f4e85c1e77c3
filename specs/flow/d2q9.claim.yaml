# Growing modes at a flat boundary, over all wave numbers along it. Each rate is also measured in a nonlinear 2D run.

- &d2q9
  id: d2q9.bounce-back.inlet
  statement: On D2Q9 at ω = 1.9, bounce-back at an inlet has no growing mode.
  source: D2Q9
  kind: tangential
  for: {omega: 1.9, speed: 1/20}
  scheme: &bounce-back {extends: d2q9-isothermal, left: bounce-back, right: bounce-back}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.bounce-back.outlet
  statement: On D2Q9 at ω = 1.9, bounce-back at an outlet has a growing mode.
  <<: *d2q9
  scheme: *bounce-back
  given: {side: right}
  expect: {verdict: growing, modulus: 1.026, wave_number: 3.14, confirmed: true}

- id: d2q9.bouzidi.inlet
  statement: On D2Q9 at ω = 1.9, Bouzidi's rule at an inlet has no growing mode.
  <<: *d2q9
  scheme: &bouzidi {extends: d2q9-isothermal, left: bouzidi, right: bouzidi}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.bouzidi.outlet
  statement: On D2Q9 at ω = 1.9, Bouzidi's rule at an outlet has no growing mode.
  <<: *d2q9
  scheme: *bouzidi
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.zou-he-velocity.inlet
  statement: On D2Q9 at ω = 1.9, Zou/He velocity at an inlet has a growing mode.
  <<: *d2q9
  scheme: &zou-he-velocity {extends: d2q9-isothermal, left: zou-he-velocity, right: zou-he-velocity}
  given: {side: left}
  expect: {verdict: growing, modulus: 1.032, wave_number: 1.27, confirmed: true}

- id: d2q9.zou-he-velocity.outlet
  statement: On D2Q9 at ω = 1.9, Zou/He velocity at an outlet has a growing mode.
  <<: *d2q9
  scheme: *zou-he-velocity
  given: {side: right}
  expect: {verdict: growing, modulus: 1.151, wave_number: 2.17, confirmed: true}

- id: d2q9.regularized-velocity.inlet
  statement: On D2Q9 at ω = 1.9, regularized velocity at an inlet has no growing mode.
  <<: *d2q9
  scheme: &regularized-velocity {extends: d2q9-isothermal, left: regularized-velocity, right: regularized-velocity}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.regularized-velocity.outlet
  statement: On D2Q9 at ω = 1.9, regularized velocity at an outlet has no growing mode.
  <<: *d2q9
  scheme: *regularized-velocity
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.guo-velocity.inlet
  statement: On D2Q9 at ω = 1.9, Guo's velocity rule at an inlet has no growing mode.
  <<: *d2q9
  scheme: &guo-velocity {extends: d2q9-isothermal, left: guo-velocity, right: guo-velocity}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.guo-velocity.outlet
  statement: On D2Q9 at ω = 1.9, Guo's velocity rule at an outlet has no growing mode.
  <<: *d2q9
  scheme: *guo-velocity
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.equilibrium.inlet
  statement: On D2Q9 at ω = 1.9, the equilibrium rule at an inlet has no growing mode.
  <<: *d2q9
  scheme: &equilibrium {extends: d2q9-isothermal, left: equilibrium, right: equilibrium}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.equilibrium.outlet
  statement: On D2Q9 at ω = 1.9, the equilibrium rule at an outlet has no growing mode.
  <<: *d2q9
  scheme: *equilibrium
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.anti-bounce-back.inlet
  statement: On D2Q9 at ω = 1.9, anti-bounce-back at an inlet has no growing mode.
  <<: *d2q9
  scheme: &anti-bounce-back {extends: d2q9-isothermal, left: anti-bounce-back, right: anti-bounce-back}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.anti-bounce-back.outlet
  statement: On D2Q9 at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *d2q9
  scheme: *anti-bounce-back
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.zou-he-pressure.inlet
  statement: On D2Q9 at ω = 1.9, Zou/He pressure at an inlet has no growing mode.
  <<: *d2q9
  scheme: &zou-he-pressure {extends: d2q9-isothermal, left: zou-he-pressure, right: zou-he-pressure}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.zou-he-pressure.outlet
  statement: On D2Q9 at ω = 1.9, Zou/He pressure at an outlet has no growing mode.
  <<: *d2q9
  scheme: *zou-he-pressure
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.regularized-pressure.inlet
  statement: On D2Q9 at ω = 1.9, regularized pressure at an inlet has a mode that grows slowly.
  <<: *d2q9
  scheme: &regularized-pressure {extends: d2q9-isothermal, left: regularized-pressure, right: regularized-pressure}
  given: {side: left}
  expect: {verdict: growing, modulus: 1.00004, wave_number: 0.2, confirmed: true}

- id: d2q9.regularized-pressure.outlet
  statement: On D2Q9 at ω = 1.9, regularized pressure at an outlet has no growing mode.
  <<: *d2q9
  scheme: *regularized-pressure
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.guo-pressure.inlet
  statement: On D2Q9 at ω = 1.9, Guo's pressure rule at an inlet has no growing mode.
  <<: *d2q9
  scheme: &guo-pressure {extends: d2q9-isothermal, left: guo-pressure, right: guo-pressure}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.guo-pressure.outlet
  statement: On D2Q9 at ω = 1.9, Guo's pressure rule at an outlet has no growing mode.
  <<: *d2q9
  scheme: *guo-pressure
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.copy.inlet
  statement: On D2Q9 at ω = 1.9, copy at an inlet has no growing mode.
  <<: *d2q9
  scheme: &copy {extends: d2q9-isothermal, left: copy, right: copy}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.copy.outlet
  statement: On D2Q9 at ω = 1.9, copy at an outlet has no growing mode.
  <<: *d2q9
  scheme: *copy
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.convective.inlet
  statement: On D2Q9 at ω = 1.9, the convective rule at an inlet has a growing mode.
  <<: *d2q9
  scheme: &convective {extends: d2q9-isothermal, left: convective, right: convective}
  given: {side: left}
  expect: {verdict: growing, modulus: 1.100, wave_number: 0.00, confirmed: true}

- id: d2q9.convective.outlet
  statement: On D2Q9 at ω = 1.9, the convective rule at an outlet has no growing mode.
  <<: *d2q9
  scheme: *convective
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d2q9.interpolated-outflow.inlet
  statement: On D2Q9 at ω = 1.9, the interpolated outflow at an inlet has no growing mode.
  <<: *d2q9
  scheme: &interpolated-outflow {extends: d2q9-isothermal, left: interpolated-outflow, right: interpolated-outflow}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d2q9.interpolated-outflow.outlet
  statement: On D2Q9 at ω = 1.9, the interpolated outflow at an outlet has no growing mode.
  <<: *d2q9
  scheme: *interpolated-outflow
  given: {side: right}
  expect: {verdict: no growing mode}
