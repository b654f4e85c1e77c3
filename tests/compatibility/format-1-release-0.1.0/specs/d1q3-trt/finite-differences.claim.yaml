# With magic parameter 1/4, three populations leave a recurrence of two steps, as two populations do.
# Each proof is cross-checked on exact runs.

- &recurrence
  id: d1q3.fd.bulk
  statement: The bulk is a two-step scheme on u, and the right boundary sets u = g.
  source: Finite differences
  kind: recurrence
  scheme: d1q3-trt
  let:
    diffusion: theta*(2 - omega)/2
    from_left: diffusion + omega*C/2
    from_right: diffusion - omega*C/2
    rest: (2 - omega)*(1 - theta)
  for:
    omega: (0, 2)
    C: "[-1, 1]"
    theta: (0, 1]
  given: {from: 1}
  expect:
    bulk: u[n+1, j] = from_left*u[n, j-1] + rest*u[n, j] + from_right*u[n, j+1] + (omega - 1)*u[n-1, j]
    right:
      - u[n+1, J-1] = g
  evidence: proved

- <<: *recurrence
  id: d1q3.fd.bounce-back
  statement: Bounce-back keeps at node 0 what the bulk would send out, so no u crosses the wall.
  scheme: d1q3-trt-bounce-back
  expect:
    left:
      - u[n+1, 0] = (rest + from_right)*u[n, 0] + from_right*u[n, 1] + (omega - 1)*u[n-1, 0] + S + (omega - 1)*S[n]

- <<: *recurrence
  id: d1q3.fd.anti-bounce-back
  statement: Anti-bounce-back takes from node 0 what the bulk would send out, and adds the datum.
  scheme: d1q3-trt-anti-bounce-back
  expect:
    left:
      - u[n+1, 0] = (rest - from_right)*u[n, 0] + from_right*u[n, 1] + (omega - 1)*u[n-1, 0]
          + theta*(g + (1 - omega)*g[n]) + S + (1 - omega)*S[n]

- <<: *recurrence
  id: d1q3.fd.equilibrium
  statement: The equilibrium rule gives a two-step scheme after one step of warm-up.
  scheme: d1q3-trt-equilibrium
  expect:
    left:
      - u[n+1, 0] = rest*u[n, 0] + from_right*u[n, 1] + (omega - 1)*(1 - from_right)*u[n-1, 0]
          + (theta + C)/2*(g - (omega - 1)^2*g[n-1]) + S - (omega - 1)^2*S[n-1]
  given: {from: 2}

- <<: *recurrence
  id: d1q3.fd.extrapolation.first
  statement: First-order extrapolation gives a one-step scheme at node 0.
  expect:
    left:
      - u[n+1, 0] = (1 - from_right)*u[n, 0] + from_right*u[n, 1] + S + (1 - omega)*S[n]

- <<: *recurrence
  id: d1q3.fd.extrapolation.second
  statement: Second-order extrapolation gives the scheme that it gives with two velocities, whatever θ is.
  scheme: {extends: d1q3-trt-extrapolation, parameters: {sigma: 2}}
  expect:
    left:
      - u[n+1, 0] = (1 + omega*C)*u[n, 0] + (1 - omega - omega*C)*u[n, 1] + (omega - 1)*u[n-1, 1] + S + (1 - omega)*S[n]
