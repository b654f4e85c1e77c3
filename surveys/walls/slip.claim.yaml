# specs/walls has bouzidi and central-linear.

- &proved
  id: bounce-back.slip
  kind: wall
  evidence: proved
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: bounce-back}
  let: {Le: 1/omega - 1/2}
  for: {omega: "(0, 2)", magic: "(0, inf)"}
  expect: {position: 1/2, slip: (16*magic - 3)/3}

- <<: *proved
  id: resting-wall.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: resting-wall}
  expect: {position: 1/2, slip: (16*magic - 3)/3}

- <<: *proved
  id: full-way-bounce-back.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: full-way-bounce-back}
  expect: {position: 1/2, slip: (16*magic - 3)/3}

- <<: *proved
  id: full-way-bounce-back-solid.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: full-way-bounce-back-solid}
  expect: {position: -1/2, slip: (16*magic - 3)/3}

- <<: *proved
  id: zou-he-velocity.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-velocity}
  expect: {position: 0, slip: 4*Le/3}

- <<: *proved
  id: zou-he-pressure.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-pressure}
  expect: {position: 0, slip: 4*Le/3}

- <<: *proved
  id: zou-he-velocity-uncorrected.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-velocity-uncorrected}
  expect: {position: 0, slip: 16*magic/3 + 4*Le}

- <<: *proved
  id: zou-he-pressure-uncorrected.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: zou-he-pressure-uncorrected}
  expect: {position: 0, slip: 16*magic/3 + 4*Le}

- <<: *proved
  id: regularized-velocity.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: regularized-velocity}
  expect: {position: 0, slip: (16*magic + 4*Le - 4)/3}

- <<: *proved
  id: regularized-pressure.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: regularized-pressure}
  expect: {position: 0, slip: (16*magic + 4*Le - 4)/3}

- <<: *proved
  id: guo-velocity.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: guo-velocity}
  expect: {position: 0, slip: 28*Le/3 - 4}

- <<: *proved
  id: equilibrium.slip
  scheme: {extends: d2q9-trt, parameters: {speed: 0}, left: equilibrium}
  expect: {position: Le - 1/2, slip: (16*magic + 8*Le)/3 - 4*Le^2 - 1}

- &outlet
  id: anti-bounce-back.no-wall
  kind: wall
  scheme: {extends: d2q9-trt, right: anti-bounce-back}
  given: {side: right}
  expect: {is_wall: false}

- <<: *outlet
  id: anti-bounce-back-wall-density.no-wall
  scheme: {extends: d2q9-trt, right: anti-bounce-back-wall-density}

- <<: *outlet
  id: guo-pressure.no-wall
  scheme: {extends: d2q9-trt, right: guo-pressure}

- <<: *outlet
  id: copy.no-wall
  scheme: {extends: d2q9-trt, right: copy}

- <<: *outlet
  id: convective.no-wall
  scheme: {extends: d2q9-trt, right: convective}

- <<: *outlet
  id: interpolated-outflow.no-wall
  scheme: {extends: d2q9-trt, right: interpolated-outflow}

- id: anti-bounce-back.scalar.slip
  kind: wall
  evidence: proved
  scheme:
    extends: d2q5-scalar
    parameters: {odd: 1}
    relaxation: {even: omega, odd: odd}
  for: {omega: "(0, 2)", odd: "(0, 2)"}
  expect: {position: 1/2, slip: (16*(1/omega - 1/2)*(1/odd - 1/2) - 3)/3}

- id: zou-he-velocity.with-force
  statement: Zou and He's rule is exact once its wall's velocity allows for half of the force.
  kind: wall
  evidence: proved
  scheme:
    extends: d2q9-trt
    force: {qy: 0}
    left:
      - fe[n+1, 0] = fw[n+1, 0]
      - lack = (fn[n+1, 0] - fs[n+1, 0] + force_qy/2)/2
      - fne[n+1, 0] = fsw[n+1, 0] - lack
      - fse[n+1, 0] = fnw[n+1, 0] + lack
  for: {omega: "(0, 2)", magic: "(0, inf)", speed: 0}
  expect: {position: 0, slip: 0}
