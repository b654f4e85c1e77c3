- &survey
  id: d3q19-isothermal.bounce-back.inlet
  statement: On D3Q19 with one rate at ω = 1.9, bounce-back at an inlet has no growing mode.
  source: D3Q19
  kind: tangential
  time_limit: 600
  for: {omega: 1.9, speed: 1/20}
  scheme: {extends: d3q19-isothermal, left: bounce-back}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.bouzidi.inlet
  statement: On D3Q19 with one rate at ω = 1.9, bouzidi at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: bouzidi}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.zou-he-velocity.inlet
  statement: On D3Q19 with one rate at ω = 1.9, zou-he-velocity at an inlet has a growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: zou-he-velocity}
  expect: {verdict: growing, modulus: 1.0665, wave_number: [1.4, 1.4], confirmed: true}

- id: d3q19-isothermal.zou-he-velocity-uncorrected.inlet
  statement: On D3Q19 with one rate at ω = 1.9, zou-he-velocity-uncorrected at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.regularized-velocity.inlet
  statement: On D3Q19 with one rate at ω = 1.9, regularized-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: regularized-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.guo-velocity.inlet
  statement: On D3Q19 with one rate at ω = 1.9, guo-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: guo-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.equilibrium.inlet
  statement: On D3Q19 with one rate at ω = 1.9, equilibrium at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: equilibrium}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.anti-bounce-back.outlet
  statement: On D3Q19 with one rate at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.anti-bounce-back-wall-density.outlet
  statement: On D3Q19 with one rate at ω = 1.9, anti-bounce-back-wall-density at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.zou-he-pressure.outlet
  statement: On D3Q19 with one rate at ω = 1.9, zou-he-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: zou-he-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.zou-he-pressure-uncorrected.outlet
  statement: On D3Q19 with one rate at ω = 1.9, zou-he-pressure-uncorrected at an outlet has a growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0014, wave_number: [0.5, 0.2], confirmed: true}

- id: d3q19-isothermal.regularized-pressure.outlet
  statement: On D3Q19 with one rate at ω = 1.9, regularized-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: regularized-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.guo-pressure.outlet
  statement: On D3Q19 with one rate at ω = 1.9, guo-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: guo-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.equilibrium.outlet
  statement: On D3Q19 with one rate at ω = 1.9, equilibrium at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: equilibrium}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.copy.outlet
  statement: On D3Q19 with one rate at ω = 1.9, copy at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: copy}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.convective.outlet
  statement: On D3Q19 with one rate at ω = 1.9, convective at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: convective}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.interpolated-outflow.outlet
  statement: On D3Q19 with one rate at ω = 1.9, interpolated-outflow at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, right: interpolated-outflow}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.resting-wall.wall
  statement: On D3Q19 with one rate at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-isothermal.full-way-bounce-back.wall
  statement: On D3Q19 with one rate at ω = 1.9, full-way-bounce-back as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-isothermal, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-regularized.zou-he-velocity.inlet
  statement: On D3Q19 with the regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-regularized.anti-bounce-back.outlet
  statement: On D3Q19 with the regularized collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-recursive-regularized.zou-he-velocity.inlet
  statement: On D3Q19 with the recursive regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d3q19-recursive-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-recursive-regularized.anti-bounce-back.outlet
  statement: On D3Q19 with the recursive regularized collision at ω = 1.9, anti-bounce-back at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d3q19-recursive-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-central-moment.zou-he-velocity.inlet
  statement: On D3Q19 with the central-moment collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-central-moment, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-central-moment.anti-bounce-back.outlet
  statement: On D3Q19 with the central-moment collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-central-moment, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-cumulant.zou-he-velocity.inlet
  statement: On D3Q19 with the cumulant collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-cumulant, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d3q19-cumulant.anti-bounce-back.outlet
  statement: On D3Q19 with the cumulant collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d3q19-cumulant, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}
