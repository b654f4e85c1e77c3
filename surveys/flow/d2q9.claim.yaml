- &survey
  id: d2q9-isothermal.zou-he-velocity-uncorrected.inlet
  statement: On D2Q9 with one rate at ω = 1.9, zou-he-velocity-uncorrected at an inlet has no growing mode.
  source: D2Q9
  kind: tangential
  time_limit: 600
  for: {omega: 1.9, speed: 1/20}
  scheme: {extends: d2q9-isothermal, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-isothermal.anti-bounce-back-wall-density.outlet
  statement: On D2Q9 with one rate at ω = 1.9, anti-bounce-back-wall-density at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-isothermal, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-isothermal.zou-he-pressure-uncorrected.outlet
  statement: On D2Q9 with one rate at ω = 1.9, zou-he-pressure-uncorrected at an outlet has a growing mode.
  <<: *survey
  scheme: {extends: d2q9-isothermal, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0013, wave_number: 0.5, confirmed: true}

- id: d2q9-isothermal.resting-wall.wall
  statement: On D2Q9 with one rate at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-isothermal, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-isothermal.full-way-bounce-back.wall
  statement: On D2Q9 with one rate at ω = 1.9, full-way-bounce-back as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-isothermal, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.bounce-back.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, bounce-back at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: bounce-back}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.bouzidi.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, bouzidi at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: bouzidi}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.zou-he-velocity.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.zou-he-velocity-uncorrected.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, zou-he-velocity-uncorrected at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.regularized-velocity.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, regularized-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: regularized-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.guo-velocity.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, guo-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: guo-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.equilibrium.inlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, equilibrium at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: equilibrium}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.anti-bounce-back.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.anti-bounce-back-wall-density.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, anti-bounce-back-wall-density at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.zou-he-pressure.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, zou-he-pressure at an outlet has a growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: zou-he-pressure}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0088, wave_number: 2.6, confirmed: true}

- id: d2q9-regularized.zou-he-pressure-uncorrected.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, zou-he-pressure-uncorrected at an outlet has a growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0078, wave_number: 2.9, confirmed: true}

- id: d2q9-regularized.regularized-pressure.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, regularized-pressure at an outlet has a growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: regularized-pressure}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0078, wave_number: 3.1, confirmed: true}

- id: d2q9-regularized.guo-pressure.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, guo-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: guo-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.equilibrium.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, equilibrium at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: equilibrium}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.copy.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, copy at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: copy}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.convective.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, convective at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: convective}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.interpolated-outflow.outlet
  statement: On D2Q9 with the regularized collision at ω = 1.9, interpolated-outflow at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, right: interpolated-outflow}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.resting-wall.wall
  statement: On D2Q9 with the regularized collision at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-regularized.full-way-bounce-back.wall
  statement: On D2Q9 with the regularized collision at ω = 1.9, full-way-bounce-back as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-regularized, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.bounce-back.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, bounce-back at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: bounce-back}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.bouzidi.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, bouzidi at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: bouzidi}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.zou-he-velocity.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, zou-he-velocity at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.zou-he-velocity-uncorrected.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, zou-he-velocity-uncorrected at an inlet has
    no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.regularized-velocity.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, regularized-velocity at an inlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: regularized-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.guo-velocity.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, guo-velocity at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: guo-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.equilibrium.inlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, equilibrium at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: equilibrium}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.anti-bounce-back.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, anti-bounce-back at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.anti-bounce-back-wall-density.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, anti-bounce-back-wall-density at an outlet
    has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.zou-he-pressure.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, zou-he-pressure at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: zou-he-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.zou-he-pressure-uncorrected.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, zou-he-pressure-uncorrected at an outlet has
    a growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: growing, modulus: 1.0003, wave_number: 0.4, confirmed: true}

- id: d2q9-recursive-regularized.regularized-pressure.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, regularized-pressure at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: regularized-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.guo-pressure.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, guo-pressure at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: guo-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.equilibrium.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, equilibrium at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: equilibrium}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.copy.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, copy at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: copy}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.convective.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, convective at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: convective}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.interpolated-outflow.outlet
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, interpolated-outflow at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, right: interpolated-outflow}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.resting-wall.wall
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-recursive-regularized.full-way-bounce-back.wall
  statement: On D2Q9 with the recursive regularized collision at ω = 1.9, full-way-bounce-back as a wall has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-recursive-regularized, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.bounce-back.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, bounce-back at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: bounce-back}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.bouzidi.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, bouzidi at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: bouzidi}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.zou-he-velocity.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.zou-he-velocity-uncorrected.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, zou-he-velocity-uncorrected at an inlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.regularized-velocity.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, regularized-velocity at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: regularized-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.guo-velocity.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, guo-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: guo-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.equilibrium.inlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, equilibrium at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: equilibrium}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.anti-bounce-back.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.anti-bounce-back-wall-density.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, anti-bounce-back-wall-density at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.zou-he-pressure.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, zou-he-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: zou-he-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.zou-he-pressure-uncorrected.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, zou-he-pressure-uncorrected at an outlet has no
    growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.regularized-pressure.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, regularized-pressure at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: regularized-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.guo-pressure.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, guo-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: guo-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.equilibrium.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, equilibrium at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: equilibrium}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.copy.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, copy at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: copy}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.convective.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, convective at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: convective}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.interpolated-outflow.outlet
  statement: On D2Q9 with the central-moment collision at ω = 1.9, interpolated-outflow at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, right: interpolated-outflow}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.resting-wall.wall
  statement: On D2Q9 with the central-moment collision at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-central-moment.full-way-bounce-back.wall
  statement: On D2Q9 with the central-moment collision at ω = 1.9, full-way-bounce-back as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-central-moment, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.bounce-back.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, bounce-back at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: bounce-back}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.bouzidi.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, bouzidi at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: bouzidi}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.zou-he-velocity.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, zou-he-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: zou-he-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.zou-he-velocity-uncorrected.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, zou-he-velocity-uncorrected at an inlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: zou-he-velocity-uncorrected}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.regularized-velocity.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, regularized-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: regularized-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.guo-velocity.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, guo-velocity at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: guo-velocity}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.equilibrium.inlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, equilibrium at an inlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: equilibrium}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.anti-bounce-back.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, anti-bounce-back at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: anti-bounce-back}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.anti-bounce-back-wall-density.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, anti-bounce-back-wall-density at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: anti-bounce-back-wall-density}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.zou-he-pressure.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, zou-he-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: zou-he-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.zou-he-pressure-uncorrected.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, zou-he-pressure-uncorrected at an outlet has no growing
    mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: zou-he-pressure-uncorrected}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.regularized-pressure.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, regularized-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: regularized-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.guo-pressure.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, guo-pressure at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: guo-pressure}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.equilibrium.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, equilibrium at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: equilibrium}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.copy.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, copy at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: copy}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.convective.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, convective at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: convective}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.interpolated-outflow.outlet
  statement: On D2Q9 with the cumulant collision at ω = 1.9, interpolated-outflow at an outlet has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, right: interpolated-outflow}
  given: {side: right}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.resting-wall.wall
  statement: On D2Q9 with the cumulant collision at ω = 1.9, resting-wall as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: resting-wall}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}

- id: d2q9-cumulant.full-way-bounce-back.wall
  statement: On D2Q9 with the cumulant collision at ω = 1.9, full-way-bounce-back as a wall has no growing mode.
  <<: *survey
  scheme: {extends: d2q9-cumulant, left: full-way-bounce-back}
  for: {omega: 1.9, speed: 0}
  expect: {verdict: no growing mode, noise: stays small}
