# Over which values the two outlets reflect little and let nothing grow, and where the matched one fails.

- &matched
  id: matched.head-on.listed
  statement: At the listed ω from 1 to 1.95 and speeds up to 0.1, the matched outflow reflects less than 3e-5 of sound
    that meets it head on, up to 0.2 radians per step.
  source: Reflection
  kind: wave-reflection
  time_limit: 900
  scheme: {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: &omegas {values: [1, 1.25, 1.5, 1.75, 1.9, 1.95]}, speed: {values: [0, 0.05, 0.1]}}
  given: {side: right, band: [0, 0.2]}
  expect: {below: 3e-5}
  waivers: &bound {"expect.below: plus 1": A looser bound is true too.}

- id: matched.oblique.listed
  statement: At speed 0.05 it reflects less than 0.0117 up to 45 degrees, which is half of what the interpolated outflow
    reflects of the longest waves.
  <<: *matched
  for: {omega: {values: [1, 1.25, 1.75, 1.95]}, speed: 0.05}
  given: {side: right, band: [0, 0.2], angles: [0, 45]}
  expect: {below: 0.0117}

- id: interpolated.longest-waves
  statement: At those ω, the interpolated outflow reflects 0.0234 of the longest waves, at some angle up to 45 degrees.
  <<: *matched
  scheme: {extends: d2q9-isothermal, right: interpolated-outflow}
  for: {omega: {values: [1, 1.25, 1.75, 1.95]}, speed: 0.05}
  given: {side: right, band: [0, 0], angles: [0, 45]}
  expect: {largest: 0.0234}
  waivers: {}

- &alone
  id: matched.alone
  statement: At the listed ω from 1 to 1.95 and speeds up to 0.1, the matched outflow has no growing mode.
  source: Stability
  kind: tangential
  time_limit: 900
  scheme: {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: *omegas, speed: {values: [0, 0.05, 0.1]}}
  given: {side: right}
  expect: {verdict: no growing mode}

- id: matched.noise
  statement: At ω = 1.95, noise beside it stays small in a nonlinear run.
  <<: *alone
  for: {omega: 1.95, speed: 0.05}
  expect: {noise: stays small}

- &channel
  id: matched.channel
  statement: At those ω and speed 0.05, nothing grows in a channel of 30 nodes from bounce-back to the matched outflow.
  <<: *alone
  kind: channel
  for: {omega: *omegas, speed: 0.05, J: 30}
  given: {}

- id: matched.channel.other-inlet
  statement: Nor does it at ω = 1.95 with the regularized inlet, on 12 or 60 nodes.
  <<: *channel
  scheme: {extends: d2q9-isothermal, left: regularized-velocity, right: matched-outflow}
  for: {omega: 1.95, speed: 0.05, J: {values: [12, 60]}}

- id: matched.channel.at-rest
  statement: Nor at ω = 1.95 in a fluid at rest, where many waves are nearly undamped.
  <<: *channel
  for: {omega: 1.95, speed: 0, J: 30}

- id: matched.d1q3
  statement: On D1Q3 the matched outflow has no mode at all.
  <<: *alone
  kind: gks
  scheme: matched-outflow
  for: {omega: {values: [1, 1.5, 1.9]}, speed: 0.05}
  evidence: certified
  expect: {raw_verdict: stable}

- id: matched.leak
  statement: On D2Q9 at ω = 1.9, a leak of 0.001 makes it GKS-stable for a flow that is uniform along the boundary.
  <<: *alone
  kind: gks
  for: {omega: 1.9, speed: 0.05, leak: 0.001, ky: 0}
  evidence: certified
  expect: {verdict: stable}

- id: matched.cumulant.alone
  statement: With the cumulant collision at ω = 1.9, it has no growing mode.
  <<: *alone
  scheme: &cumulant {extends: d2q9-cumulant, right: matched-outflow}
  for: {omega: 1.9, speed: 0.05}

- id: matched.cumulant.head-on
  statement: But it then reflects 0.021 head on, since its weights take the bulk viscosity for that of one rate.
  <<: *matched
  scheme: *cumulant
  for: {omega: 1.9, speed: 0.05}
  expect: {largest: 0.021}
  waivers: {}

- id: matched.below-one
  statement: At ω = 0.9 the matched outflow has a growing mode.
  <<: *alone
  for: {omega: 0.9, speed: 0.05}
  expect: {verdict: growing}

- id: matched.channel.creeping
  statement: At ω = 1 and speed 0.01, a long wave grows slowly in a channel of 10 nodes.
  <<: *channel
  for: {omega: 1, speed: 0.01, J: 10}
  expect: {verdict: growing, radius: 1.000024, wave_number: 0.01}

- id: matched.channel.creeping.leak
  statement: A leak of 0.001 mends that.
  <<: *channel
  for: {omega: 1, speed: 0.01, J: 10, leak: 0.001}

- id: characteristic.alone
  statement: At ω = 1.5, 1.9 and 1.95, the characteristic outflow has no growing mode.
  <<: *alone
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {omega: {values: [1.5, 1.9, 1.95]}, speed: 0.05, transverse: {values: [0, 0.087]}}
