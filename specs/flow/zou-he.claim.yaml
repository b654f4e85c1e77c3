# The Zou/He velocity inlet on D2Q9, at inflow speed 0.05.

- &inlet
  id: zou-he.one-dimensional
  statement: At ω = 1.9, the Zou/He velocity inlet has no growing mode that is uniform along the boundary.
  source: Zou/He
  kind: tangential
  scheme: {extends: d2q9-isothermal, left: zou-he-velocity}
  for: {omega: 1.9, ky: 0}
  expect: {verdict: no growing mode}

- <<: *inlet
  id: zou-he.one-dimensional.certified
  statement: At ω = 1.9 and ky = 0, the Zou/He velocity inlet is GKS-stable.
  kind: gks
  evidence: certified
  expect: {raw_verdict: stable}

- <<: *inlet
  id: zou-he.oblique
  statement: At ω = 1.9, the Zou/He velocity inlet has a growing mode at ky = 3π/8.
  for: {omega: 1.9, ky: 3*pi/8}
  expect: {verdict: growing, modulus: 1.028}

- <<: *inlet
  id: zou-he.below-threshold
  statement: At ω = 1.86, the Zou/He velocity inlet has no growing mode.
  for: {omega: 1.86}

- <<: *inlet
  id: zou-he.above-threshold
  statement: At ω = 1.87, the Zou/He velocity inlet has a growing mode.
  for: {omega: 1.87}
  expect: {verdict: growing}

- <<: *inlet
  id: zou-he.bulk
  statement: At ω = 1.9 and speed 0.3 the bulk is unstable, so no boundary is to blame.
  for: {omega: 1.9, speed: 0.3}
  expect: {verdict: unstable bulk}

- <<: *inlet
  id: zou-he.trt
  statement: With two relaxation rates and the product 1/4, the Zou/He velocity inlet has no growing mode at ω = 1.9.
  scheme: {extends: d2q9-trt, left: zou-he-velocity}
  for: {omega: 1.9, magic: 1/4}

- <<: *inlet
  id: zou-he.mrt
  statement: With the rates of d2q9-mrt, the Zou/He velocity inlet grows faster at ω = 1.9 than with one rate.
  scheme: {extends: d2q9-mrt, left: zou-he-velocity}
  for: {omega: 1.9}
  expect: {verdict: growing, modulus: 1.050, wave_number: 2.22, confirmed: true}

- id: zou-he.trt.rates
  statement: With the product 1/4, d2q9-trt relaxes an even moment at the rate ω, and an odd one at 2 − ω.
  kind: moments
  scheme: d2q9-trt
  for: {omega: "(0, 2)", magic: 1/4}
  expect:
    collision:
      fne + fsw - fnw - fse: (1 - omega)*(fne + fsw - fnw - fse) + omega*qx*qy/rho
      fe - fw: (omega - 1)*(fe - fw) + (2 - omega)*2/3*qx

- <<: *inlet
  id: zou-he.long-waves
  statement: At ω = 1.9, the Zou/He velocity inlet has no growing mode at any ky up to 0.1.
  for: {omega: 1.9, ky: "[0, 0.1]"}

- <<: *inlet
  id: zou-he.uncorrected
  statement: Without its correction along the boundary, the Zou/He velocity inlet has no growing mode at ω = 1.96.
  scheme: {extends: d2q9-isothermal, left: zou-he-velocity-uncorrected}
  for: {omega: 1.96}
