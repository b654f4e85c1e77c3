# The rules of classical.claim.yaml, written out. A shear at rest sees only a part of each.
- id: bounce-back.rule
  statement: Half-way bounce-back returns each population to the node that it left.
  source: Ginzburg; He et al.
  kind: imposes
  scheme: {extends: d2q9-isothermal, parameters: {speed: 0}, left: resting-wall, right: resting-wall}
  expect:
    missing:
      f[n+1, 0]: opposite_post[n, 0]
  waivers:
    "d2q9-isothermal.yaml collision: rate": A rule is the same under any collision, and the slips have rates of their own.

- id: bouzidi.rule
  statement: Linear Bouzidi interpolates before the bounce if q < 1/2, and after it otherwise.
  source: Linear Bouzidi
  kind: imposes
  scheme: {extends: d2q9-isothermal, parameters: {speed: 0}, left: bouzidi, right: resting-wall}
  let: &moving
    d: wall_distance
    moved: 6*f_eq(density[n, 0], 0, 0)*(cn*un_wall + ct*ut_wall)
  for: {wall_distance: {values: [1/4, 3/4]}}
  given: {side: left}
  expect:
    missing:
      f[n+1, 0]: if(d < 1/2, 2*d*opposite_post[n, 0] + (1 - 2*d)*opposite_post[n, 1, ct] + moved,
        (opposite_post[n, 0] + (2*d - 1)*f_post[n, 0] + moved)/(2*d))

- id: central-linear.rule
  statement: Central linear interpolation is one formula for every q.
  source: Ginzburg et al.
  kind: imposes
  scheme: {extends: d2q9-isothermal, parameters: {speed: 0}, left: central-linear, right: resting-wall}
  let: *moving
  for: {wall_distance: "[0, 1]"}
  given: {side: left}
  expect:
    missing:
      f[n+1, 0]: opposite_post[n, 0] + ((1 - 2*d)*(opposite_post[n, 1, ct] - f_post[n, 0]) + 2*moved)/(1 + 2*d)

- id: anti-bounce-back.rule
  statement: Anti-bounce-back returns twice a population's share of the wall's value, less what left.
  source: Cui et al.
  kind: imposes
  scheme:
    velocities: {f0: 0, fp: 1, fm: -1}
    conserved: {T: f0 + fp + fm}
    equilibrium: {f0: 2*T/3, fp: T/6, fm: T/6}
    relaxation: 1
    left: anti-bounce-back
    right: anti-bounce-back
  expect:
    missing:
      f[n+1, 0]: density_wall/3 - opposite_post[n, 0]
  waivers:
    "rules.claim.yaml collision: rate": The rule is the same under any collision.
