# The table of docs/guides/outlets.md: D2Q9 at ω = 1.5 and speed 0.05, up to 0.2 radians per step.

- &reflection
  id: matched.head-on
  statement: The matched outflow reflects at most 1.4e-5 of sound that meets it head on.
  source: Reflection
  kind: wave-reflection
  scheme: {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 1.4e-5, confirmed: true}

- id: matched.oblique
  statement: The matched outflow reflects at most 0.0057 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.0057, confirmed: true}

- id: matched.shear
  statement: The matched outflow turns a shear wave at 45 degrees into 0.009 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.009}

- id: interpolated.head-on
  statement: The interpolated outflow reflects at most 0.0117 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: interpolated-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.0117, confirmed: true}

- id: interpolated.oblique
  statement: The interpolated outflow reflects at most 0.0234 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: interpolated-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.0234, confirmed: true}

- id: interpolated.shear
  statement: The interpolated outflow turns a shear wave at 45 degrees into 0.25 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: interpolated-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.25}

- id: characteristic.head-on
  statement: The characteristic outflow reflects at most 0.0163 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.0163, confirmed: true}

- id: characteristic.oblique
  statement: The characteristic outflow reflects at most 0.164 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.164, confirmed: true}

- id: characteristic.shear
  statement: The characteristic outflow turns a shear wave at 45 degrees into 0.20 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.20}

- id: characteristic-mach.head-on
  statement: The characteristic outflow with transverse = 0.087 reflects at most 0.0163 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.087}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.0163, confirmed: true}

- id: characteristic-mach.oblique
  statement: The characteristic outflow with transverse = 0.087 reflects at most 0.144 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.087}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.144, confirmed: true}

- id: characteristic-mach.shear
  statement: The characteristic outflow with transverse = 0.087 turns a shear wave at 45 degrees into 0.06 of it in
    sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.087}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.06}

- id: characteristic-tuned.head-on
  statement: The characteristic outflow with transverse = 0.6 reflects at most 0.0163 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.6}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.0163, confirmed: true}

- id: characteristic-tuned.oblique
  statement: The characteristic outflow with transverse = 0.6 reflects at most 0.034 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.6}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.034, confirmed: true}

- id: characteristic-tuned.shear
  statement: The characteristic outflow with transverse = 0.6 turns a shear wave at 45 degrees into 0.21 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: 3/2, speed: 1/20, transverse: 0.6}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.21}

- id: copy.head-on
  statement: Copy reflects at most 0.248 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: copy}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.248, confirmed: true}

- id: copy.oblique
  statement: Copy reflects at most 0.248 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: copy}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.248, confirmed: true}

- id: copy.shear
  statement: Copy turns a shear wave at 45 degrees into 0.28 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: copy}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.28}

- id: equilibrium.head-on
  statement: The equilibrium rule reflects at most 0.298 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: equilibrium}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 0.298, confirmed: true}

- id: equilibrium.oblique
  statement: The equilibrium rule reflects at most 0.298 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: equilibrium}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 0.298, confirmed: true}

- id: equilibrium.shear
  statement: The equilibrium rule turns a shear wave at 45 degrees into 0.29 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: equilibrium}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.29}

- id: anti-bounce-back.head-on
  statement: Anti-bounce-back reflects at most 1.00 of sound that meets it head on.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: anti-bounce-back}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 1.00, confirmed: true}

- id: anti-bounce-back.oblique
  statement: Anti-bounce-back reflects at most 1.00 of sound up to 45 degrees.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: anti-bounce-back}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {largest: 1.00, confirmed: true}

- id: anti-bounce-back.shear
  statement: Anti-bounce-back turns a shear wave at 45 degrees into 0.04 of it in sound.
  <<: *reflection
  scheme: {extends: d2q9-isothermal, right: anti-bounce-back}
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0.01, 0.01], angles: [45, 45], incident: 2}
  expect: {largest: 0.04}
