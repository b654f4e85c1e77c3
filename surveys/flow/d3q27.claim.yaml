- &survey
  id: d3q27-isothermal.zou-he-velocity.inlet
  statement: On D3Q27 with one rate at ω = 1.9, zou-he-velocity at an inlet has a growing mode.
  source: D3Q27
  kind: tangential
  time_limit: 600
  for: {omega: 1.9, speed: 1/20}
  scheme: {extends: d3q27-isothermal, left: zou-he-velocity}
  expect: {verdict: growing, modulus: 1.0320, wave_number: [1.3, 0.0], confirmed: true}

- id: d3q27-isothermal.anti-bounce-back.outlet
  statement: On D3Q27 with one rate at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-isothermal, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-regularized.zou-he-velocity.inlet
  statement: On D3Q27 with the regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-regularized.anti-bounce-back.outlet
  statement: On D3Q27 with the regularized collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-recursive-regularized.zou-he-velocity.inlet
  statement: On D3Q27 with the recursive regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d3q27-recursive-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-recursive-regularized.anti-bounce-back.outlet
  statement: On D3Q27 with the recursive regularized collision at ω = 1.9, anti-bounce-back at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d3q27-recursive-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-central-moment.zou-he-velocity.inlet
  statement: On D3Q27 with the central-moment collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-central-moment, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-central-moment.anti-bounce-back.outlet
  statement: On D3Q27 with the central-moment collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-central-moment, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-cumulant.zou-he-velocity.inlet
  statement: On D3Q27 with the cumulant collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-cumulant, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q27-cumulant.anti-bounce-back.outlet
  statement: On D3Q27 with the cumulant collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q27-cumulant, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}
