- id: advection.third-order
  statement: >-
    On D1Q3 with two rates, where the share θ of u moves, the third-order error of advection is proportional to
    2(C² − θ)(Λ₋² − 1/12) + (1 − θ)(Λ − 1/12).
  source: Magic values
  kind: modified-equation
  evidence: proved
  scheme: &bulk {extends: d1q3-trt, periodic: true}
  let: &odd {Lo: 1/omega - 1/2}
  for: {omega: "(0, 2)", magic: "(0, inf)", theta: "(0, 1]", C: "[-1, 1]"}
  given: {order: 2}
  expect:
    equations:
      u[n+1, j]: u_t + C*u_x - dx*(theta - C^2)*Lo*u_xx
        + dx^2*C*(2*(C^2 - theta)*(Lo^2 - 1/12) + (1 - theta)*(magic - 1/12))*u_xxx

- id: advection.magic
  statement: With Λ₋² = 1/12, Λ = 1/12 cancels the third-order error of advection, at every speed.
  source: Magic values
  kind: modified-equation
  evidence: proved
  scheme: *bulk
  for: {omega: 1/(sqrt(1/12) + 1/2), magic: 1/12, theta: "(0, 1]", C: "[-1, 1]"}
  given: {order: 2}
  expect:
    equations:
      u[n+1, j]: u_t + C*u_x - dx*(theta - C^2)*sqrt(1/12)*u_xx

- id: diffusion.fourth-order
  statement: The fourth-order error of pure diffusion is proportional to θ(Λ₋² − 1/12) − (1 − θ)(Λ − 1/6).
  source: Magic values
  kind: modified-equation
  evidence: proved
  scheme: *bulk
  let: *odd
  for: {omega: "(0, 2)", magic: "(0, inf)", theta: "(0, 1]", C: 0}
  given: {order: 2, scaling: diffusive}
  expect:
    equations:
      u[n+1, j]: u_t - theta*Lo*u_xx + dx^2*theta*Lo*(theta*(Lo^2 - 1/12) - (1 - theta)*(magic - 1/6))*u_xxxx

- id: diffusion.magic
  statement: With Λ₋² = 1/12, Λ = 1/6 cancels the fourth-order error of pure diffusion, for all weights.
  source: Magic values
  kind: modified-equation
  evidence: proved
  scheme: *bulk
  for: {omega: 1/(sqrt(1/12) + 1/2), magic: 1/6, theta: "(0, 1]", C: 0}
  given: {order: 3, scaling: diffusive}
  expect:
    equations:
      u[n+1, j]: u_t - theta*sqrt(1/12)*u_xx
