- id: bouzidi.viscosity
  statement: At a fixed Λ, the error of linear Bouzidi changes with the viscosity, unless q = 1/2.
  kind: wall
  evidence: proved
  scheme: &trt {extends: d2q9-trt, parameters: {speed: 0}, left: bouzidi, right: central-linear}
  for: &all_products {omega: "(0, 2)", magic: "(0, inf)", wall_distance: "[0, 1]"}
  where: wall_distance != 1/2
  expect: {depends_on_viscosity: true}

- id: central-linear.viscosity
  statement: At a fixed Λ, the error of central linear interpolation is the same at every viscosity.
  kind: wall
  evidence: proved
  scheme: *trt
  for: *all_products
  given: {side: right}
  expect: {depends_on_viscosity: false}

- id: interpolation.runs
  statement: Forced runs of the nonlinear scheme show the position and the slip of linear Bouzidi.
  kind: wall
  scheme: *trt
  let: {q: wall_distance, Le: 1/omega - 1/2}
  for: {omega: 0.8, magic: 0.3, wall_distance: 0.7}
  given: {by: runs}
  expect:
    position: q
    slip: (16*magic - 12*q^2 + 12*Le*abs(1 - 2*q))/3
