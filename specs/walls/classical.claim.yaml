- id: bounce-back.slip
  statement: On D2Q9, half-way bounce-back has the slip (16Λ − 3)/3 for all rates, so it is exact at Λ = 3/16.
  source: Ginzburg; He et al.
  kind: wall
  evidence: proved
  scheme: &d2q9
    extends: d2q9-isothermal
    parameters: {even: 3/2, odd: 1, speed: 0}
    relaxation: {even: even, odd: odd}
    left: resting-wall
    right: resting-wall
  let: &rates
    Le: 1/even - 1/2
    Lo: 1/odd - 1/2
    L: Le*Lo
  for: &all_rates
    even: (0, 2)
    odd: (0, 2)
  given: {side: both}
  expect:
    position: 1/2
    slip: (16*L - 3)/3
    viscosity: Le/3
    exact_when: L == 3/16

- id: bouzidi.slip
  statement: Linear Bouzidi has the slip (16Λ − 12q² + 12Λ₊|1 − 2q|)/3, for all rates and all q.
  source: Linear Bouzidi
  kind: wall
  evidence: proved
  scheme: {<<: *d2q9, left: bouzidi}
  let: &distance {<<: *rates, q: wall_distance}
  for: &all_distances {<<: *all_rates, wall_distance: "[0, 1]"}
  expect:
    position: q
    slip: (16*L - 12*q^2 + 12*Le*abs(1 - 2*q))/3

- id: central-linear.slip
  statement: Central linear interpolation has the slip (16Λ − 12q²)/3, for all rates and all q.
  source: Ginzburg et al.
  kind: wall
  evidence: proved
  scheme: {<<: *d2q9, left: central-linear}
  let: *distance
  for: *all_distances
  expect:
    position: q
    slip: (16*L - 12*q^2)/3
    exact_when: L == 3*q^2/4

- id: anti-bounce-back.slip
  statement: >-
    For a scalar with the weights (w, 1 − 2w, w), whose source is shared out alike, anti-bounce-back has the slip
    8Λ(1 − 2w) − 1, for all rates and all weights.
  source: Cui et al.
  kind: wall
  evidence: proved
  scheme:
    parameters: {even: 1, odd: 3/2, w: 1/6}
    velocities: {f0: 0, fp: 1, fm: -1}
    conserved: {T: f0 + fp + fm}
    equilibrium: {f0: (1 - 2*w)*T, fp: w*T, fm: w*T}
    relaxation: {even: even, odd: odd}
    left: anti-bounce-back
    right: anti-bounce-back
  let: *rates
  for: {<<: *all_rates, w: "(0, 1/2]"}
  given: {side: both}
  expect:
    position: 1/2
    slip: 8*L*(1 - 2*w) - 1
    viscosity: 2*w*Lo
