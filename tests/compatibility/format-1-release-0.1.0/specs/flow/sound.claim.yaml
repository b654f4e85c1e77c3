# The density of the reflected sound wave over that of the incident one. Each is also measured in a nonlinear run.

- &sound
  id: sound.bounce-back.inlet
  statement: On D1Q3, bounce-back at an inlet reflects 0.999 of a sound wave at 0.05 radians per step.
  source: Reflection
  kind: wave-reflection
  for: {omega: 3/2, speed: 1/20}
  scheme: bounce-back
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 0.999, confirmed: true}

- id: sound.bouzidi.inlet
  statement: On D1Q3, Bouzidi's rule at an inlet reflects 0.999 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: bouzidi
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 0.999, confirmed: true}

- id: sound.zou-he-velocity.inlet
  statement: On D1Q3, Zou/He velocity at an inlet reflects 1.000 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: zou-he-velocity
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 1.000, confirmed: true}

- id: sound.regularized-velocity.inlet
  statement: On D1Q3, regularized velocity at an inlet reflects 1.000 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: regularized-velocity
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 1.000, confirmed: true}

- id: sound.guo-velocity.inlet
  statement: On D1Q3, Guo's velocity rule at an inlet reflects 0.997 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: guo-velocity
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 0.997, confirmed: true}

- id: sound.equilibrium.inlet
  statement: On D1Q3, the equilibrium rule at an inlet reflects 0.245 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: equilibrium
  given: {side: left, band: [0.05, 0.05]}
  expect: {largest: 0.245, confirmed: true}

- id: sound.equilibrium.outlet
  statement: On D1Q3, the equilibrium rule at an outlet reflects 0.291 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: equilibrium
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 0.291, confirmed: true}

- id: sound.anti-bounce-back.outlet
  statement: On D1Q3, anti-bounce-back at an outlet reflects 1.000 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: anti-bounce-back
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 1.000, confirmed: true}

- id: sound.zou-he-pressure.outlet
  statement: On D1Q3, Zou/He pressure at an outlet reflects 1.000 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: zou-he-pressure
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 1.000, confirmed: true}

- id: sound.regularized-pressure.outlet
  statement: On D1Q3, regularized pressure at an outlet reflects 1.000 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: regularized-pressure
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 1.000, confirmed: true}

- id: sound.guo-pressure.outlet
  statement: On D1Q3, Guo's pressure rule at an outlet reflects 0.976 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: guo-pressure
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 0.976, confirmed: true}

- id: sound.copy.outlet
  statement: On D1Q3, copy at an outlet reflects 0.244 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: copy
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 0.244, confirmed: true}

- id: sound.convective.outlet
  statement: On D1Q3, the convective rule at an outlet reflects 0.244 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: convective
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 0.244, confirmed: true}

- id: sound.interpolated-outflow.outlet
  statement: On D1Q3, the interpolated outflow at an outlet reflects 0.011 of a sound wave at 0.05 radians per step.
  <<: *sound
  scheme: interpolated-outflow
  given: {side: right, band: [0.05, 0.05]}
  expect: {largest: 0.011, confirmed: true}

- id: sound.interpolated-outflow.band
  statement: On D1Q3, the interpolated outflow reflects less than 0.05 of any sound wave up to 0.5 radians per step.
  <<: *sound
  scheme: interpolated-outflow
  given: {side: right, band: [0, 0.5]}
  expect: {below: 0.05, largest: 0.015, confirmed: true}
  waivers: &bound {"expect.below: plus 1": "A looser bound is true too, and largest gives the value."}

- id: sound.copy.band
  statement: On D1Q3, copy at an outlet reflects less than 0.3 of any sound wave up to 0.5 radians per step.
  <<: *sound
  scheme: copy
  given: {side: right, band: [0, 0.5]}
  expect: {below: 0.3, largest: 0.271, confirmed: true}
  waivers: *bound

- id: sound.interpolated-outflow.d2q9
  statement: On D2Q9, the interpolated outflow reflects less than 0.05 of any sound wave that meets it head on, up to 0.5 radians per step.
  <<: *sound
  scheme: {extends: d2q9-isothermal, right: interpolated-outflow}
  given: {side: right, band: [0, 0.5], incident: 3}
  expect: {below: 0.05, largest: 0.015, confirmed: true}
  waivers: *bound
