# Two outflows on the left of D1Q2 that have order 2 with no source. A raw mode is one of the populations, whether or
# not it shows in u.

- &stable
  id: dilemma.upwind.stable
  statement: The upwind ghost value is GKS-stable in u at every outflow, at ω = 2 too.
  formula: f^{+\star}_{-1} = (1 + C)\,u_0 - C\,u_1 - f^{-\star}_1
  kind: gks
  scheme: d1q2-upwind
  for: {omega: "(0, 2]", C: "(-1, 0)"}
  expect: {verdict: stable}
  evidence: proved

- <<: *stable
  id: dilemma.upwind.damped
  statement: Below ω = 2 it has no raw mode either.
  for: &damped {omega: "(0, 2)", C: "(-1, 0)"}
  expect: {raw_verdict: stable}

- <<: *stable
  id: dilemma.upwind.raw-modes
  statement: At ω = 2 it has two raw modes. Both are simple, and neither shows in u.
  for: &undamped {omega: 2, C: "(-1, 0)"}
  expect:
    raw_modes:
      - {z: 1, kappa: -1, raw_pole_order: 1, pole_order: 0}
      - &alternating {z: -1, kappa: 1, raw_pole_order: 1, pole_order: 0}

- &errors
  id: dilemma.upwind.errors
  statement: At ω = 2 its error is of order Δx², in the first step and in all later ones.
  kind: truncation
  scheme: d1q2-upwind
  for: *undamped
  expect:
    orders: {"u[1, 0]": 2, "u[n+1, 0]": 2}
  evidence: proved

- &order
  id: dilemma.upwind.order
  statement: It keeps order 2 at T = 9, after waves have crossed the domain several times.
  kind: convergence
  scheme: d1q2-upwind
  for: {omega: 2, C: [-1/4, -1/2, -3/4]}
  given: {time: 9, meshes: [201, 401, 801, 1601]}
  expect: {order: 2}

- &slope
  <<: *stable
  id: dilemma.slope.stable
  statement: A copy that is corrected by the slope of the equilibrium is GKS-stable in u at every outflow, at ω = 2 too.
  formula: f^{+\star}_{-1} = f^{+\star}_0 + f^{+,\text{eq}}(u_0) - f^{+,\text{eq}}(u_1)
  scheme: d1q2-equilibrium-slope

- <<: *slope
  id: dilemma.slope.damped
  statement: Below ω = 2 it has no raw mode either.
  for: *damped
  expect: {raw_verdict: stable}

- <<: *slope
  id: dilemma.slope.raw-modes
  statement: At ω = 2 it has just one raw mode, which no rule of order 2 can avoid.
  for: *undamped
  expect:
    raw_modes: [*alternating]

- <<: *errors
  id: dilemma.slope.errors
  statement: At ω = 2 its first step is the upwind one, with an error of order Δx².
  scheme: d1q2-equilibrium-slope
  expect:
    leading: {"u[1, 0]": C*(1 + C)/2*dx^2*u_xx}

- <<: *order
  id: dilemma.slope.order
  scheme: d1q2-equilibrium-slope
