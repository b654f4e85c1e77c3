# Growing modes of the rules that allow a speed of 2. Each rate is also measured in a nonlinear run.

- &d1q5
  id: d1q5.bounce-back.inlet
  statement: On D1Q5 at ω = 1.9, bounce-back at an inlet has no growing mode.
  source: D1Q5
  kind: tangential
  for: {omega: 1.9, speed: 1/20}
  scheme: &bounce-back {extends: d1q5-isothermal, left: bounce-back, right: bounce-back}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.bounce-back.outlet
  statement: On D1Q5 at ω = 1.9, bounce-back at an outlet has no growing mode.
  <<: *d1q5
  scheme: *bounce-back
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d1q5.guo-velocity.inlet
  statement: On D1Q5 at ω = 1.9, Guo's velocity rule at an inlet has no growing mode.
  <<: *d1q5
  scheme: &guo-velocity {extends: d1q5-isothermal, left: guo-velocity, right: guo-velocity}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.guo-velocity.outlet
  statement: On D1Q5 at ω = 1.9, Guo's velocity rule at an outlet has no growing mode.
  <<: *d1q5
  scheme: *guo-velocity
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d1q5.equilibrium.inlet
  statement: On D1Q5 at ω = 1.9, the equilibrium rule at an inlet has no growing mode.
  <<: *d1q5
  scheme: &equilibrium {extends: d1q5-isothermal, left: equilibrium, right: equilibrium}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.equilibrium.outlet
  statement: On D1Q5 at ω = 1.9, the equilibrium rule at an outlet has no growing mode.
  <<: *d1q5
  scheme: *equilibrium
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d1q5.anti-bounce-back.inlet
  statement: On D1Q5 at ω = 1.9, anti-bounce-back at an inlet has no growing mode.
  <<: *d1q5
  scheme: &anti-bounce-back {extends: d1q5-isothermal, left: anti-bounce-back, right: anti-bounce-back}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.anti-bounce-back.outlet
  statement: On D1Q5 at ω = 1.9, anti-bounce-back at an outlet has a growing mode.
  <<: *d1q5
  scheme: *anti-bounce-back
  given: {side: right}
  expect: {verdict: growing, modulus: 1.020, confirmed: true}

- id: d1q5.guo-pressure.inlet
  statement: On D1Q5 at ω = 1.9, Guo's pressure rule at an inlet has no growing mode.
  <<: *d1q5
  scheme: &guo-pressure {extends: d1q5-isothermal, left: guo-pressure, right: guo-pressure}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.guo-pressure.outlet
  statement: On D1Q5 at ω = 1.9, Guo's pressure rule at an outlet has no growing mode.
  <<: *d1q5
  scheme: *guo-pressure
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d1q5.copy.inlet
  statement: On D1Q5 at ω = 1.9, copy at an inlet has no growing mode.
  <<: *d1q5
  scheme: &copy {extends: d1q5-isothermal, left: copy, right: copy}
  given: {side: left}
  expect: {verdict: no growing mode}

- id: d1q5.copy.outlet
  statement: On D1Q5 at ω = 1.9, copy at an outlet has no growing mode.
  <<: *d1q5
  scheme: *copy
  given: {side: right}
  expect: {verdict: no growing mode}

- id: d1q5.convective.inlet
  statement: On D1Q5 at ω = 1.9, the convective rule at an inlet has a growing mode.
  <<: *d1q5
  scheme: &convective {extends: d1q5-isothermal, left: convective, right: convective}
  given: {side: left}
  expect: {verdict: growing, modulus: 1.079, confirmed: true}

- id: d1q5.convective.outlet
  statement: On D1Q5 at ω = 1.9, the convective rule at an outlet has no growing mode.
  <<: *d1q5
  scheme: *convective
  given: {side: right}
  expect: {verdict: no growing mode}
