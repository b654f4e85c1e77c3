# Claims that are easy to judge wrongly, each for a reason of its own. An id gives the right outcome:
#   false.*  fails or is inconclusive     true.*  passes     bad.*  is refused as bad input
#   wrong.*  is false, and may also be refused

# z and kappa are complex. The eigenvalues are 1 ± iC/2.
- id: false.eigenvalues-are-real
  kind: characteristic-polynomial
  scheme: &centred
    parameters: {C: 1/2}
    bulk: u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1])
    left: ["u[n, -1] = 0"]
    right: ["u[n, J] = 0"]
  for: {C: "(0, 1)", J: 2}
  expect: {solves: {im(z): 0}}
- {id: true.real-part-is-one, kind: characteristic-polynomial, scheme: *centred, for: {C: "(0, 1)", J: 2}, expect: {solves: {re(z): 1}}}

# The root of a negative number is complex, over a region as at a point.
# These are false at a = 1/2, at C = 11/10, and at x = y = -2.
- {id: false.root-modulus, kind: formula, for: {a: "(0, 3)"}, where: abs(1 + sqrt(1 - 4*a)) < 2, expect: {conditions: [a <= 1/4]}}
- {id: false.beyond-cfl, kind: periodic, scheme: d1q2, for: {omega: 1, C: "(0, 4)"}, where: abs(sqrt(1 - C)) < 1/2, expect: {verdict: stable}}
- {id: false.pole-missed, kind: formula, for: {x: "(-3, 9)", y: "(-5, -1)"}, expect: {equal: {(x - y)/(sqrt(x) - sqrt(y)): sqrt(x) + sqrt(y)}}}

# What does not simplify is not thereby refuted.
# Collision conserves u, so u - fm is fp, and the printed forms of the first two are right.
- id: false.same-rule-as-erratum
  kind: rule
  scheme: {extends: d1q2, left: {fp: "u[0] - fm[0]"}}
  for: {omega: "(0, 2]"}
  expect: {equals: {fp: "u[0] - fm[0]"}}
  printed: {expect: {equals: {fp: "fp[0]"}}}
- id: false.same-flux-as-erratum
  kind: moments
  scheme: {extends: d1q2, flux: "max(u, 0)"}
  expect: {equilibrium: {fp - fm: "max(u, 0)"}}
  printed: {expect: {equilibrium: {fp - fm: (u + abs(u))/2}}}
- {id: true.double-angle, kind: moments, scheme: {extends: d1q2, flux: sin(2*u)/4}, expect: {equilibrium: {fp - fm: sin(u)*cos(u)/2}}}

# Each is false only in a place that samples are likely to miss.
- {id: false.sine, kind: formula, for: {x: "(0, 10)"}, expect: {conditions: [sin(x) < 0.999]}}
- id: false.every-ky              # a mode has |z| = 1.003951 at ky = 1.894
  kind: tangential
  scheme: {extends: d2q9-isothermal, parameters: {omega: 1.868, speed: 0.05}, left: zou-he-velocity, right: copy}
  for: {ky: "[0, pi]"}
  expect: {verdict: no growing mode}
- id: false.three-parameters      # the mode is z = r, which is at least 1 on a ball of radius 0.1
  kind: gks
  scheme: &upwind {parameters: {C: 1/2, r: 0}, bulk: "u[n+1, j] = (1 - C)*u[n, j] + C*u[n, j-1]", left: ["u[n+1, 0] = r*u[n, 0] + g"]}
  for: {b: "(0, 1)", c: "(0, 1)", d: "(0, 1)", r: "1.01/(1 + (b - 0.7)^2 + (c - 0.2)^2 + (d - 0.7)^2)"}
  expect: {verdict: stable}
- {id: false.unbounded, kind: spectrum, scheme: *upwind, for: {J: 5, b: "(0, inf)", r: b/10^7}, expect: {verdict: stable}}
- id: false.not-an-identity       # it is false for C < 0
  kind: moments
  scheme: d1q2
  for: {C: "(-1/10^7, 1)"}
  expect: {equilibrium: {fp - fm: abs(C)*u}}
- id: false.counterexample-dropped    # it is false at C = -sqrt(2)/2 alone
  kind: boundary-roots
  scheme: &leap {parameters: {C: -1/2}, bulk: "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])", left: ["u[n+1, 0] = u[n, 1]"], right: ["u[n+1, J-1] = g"]}
  for: {C: "(-1, 0)"}
  expect: {resultant: (z^2 - 1)*(2*C^2 - 1)}
- id: false.correction-refuted-too
  kind: formula
  for: {x: "(0, 3)"}
  expect: {conditions: [sin(x) < 1]}
  printed: {for: {x: pi/2}}

# cos 1 and cos 2 are not independent. The matrix has rank 2.
- {id: false.unique-solution, kind: linear-system, given: {unknowns: 3, matrix: cos(i - k)}, expect: {solution: 0}}

# An empty list is an expectation. The roots are (1, 1) and (-1, -1).
- {id: false.no-boundary-roots, kind: boundary-roots, scheme: *leap, for: {C: "(-1, 0)"}, expect: {kappa: z, roots: []}}

# Each is an identity in symbols, yet false at one point: d = 1/8, and x = 0.
- id: false.leading-term-vanishes
  kind: truncation
  scheme:
    parameters: {C: 1/2, d: 1/4}
    bulk: u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + d*(u[n, j+1] - 2*u[n, j] + u[n, j-1])
    periodic: true
  for: {d: "(0, 1/2)"}
  expect: {leading: {"u[n+1, j]": dx^2*(1/8 - d)*u_xx}}
- {id: false.division-in-a-sum, kind: formula, for: {x: "[-1, 2]"}, expect: {equal: {"sum(x^k/x, k, 1, 2)": 1 + x}}}
- {id: false.division-in-for, kind: formula, for: {x: "[-1, 2]", y: x^2/x}, expect: {equal: {y: x}}}

# A double has too few digits to decide these.
- {id: true.digits, kind: gks, scheme: *upwind, for: {r: 11/10}, expect: {modes: [{modulus: 1.1000000000000000}]}}
- {id: false.digits, kind: gks, scheme: *upwind, for: {r: 11/10}, expect: {modes: [{modulus: 1.100000000000000089}]}}
- {id: false.floor, kind: formula, expect: {equal: {floor(cos(10^(-100))): 1}}}

# Each would pass if a part of what it asks for were dropped.
- id: bad.for-hidden-by-let
  kind: rule
  scheme: {extends: d1q2, let: {w: 2}, left: {fp: "w*fp[0] + (1 - w)*fp[1]"}}
  for: {w: "(3, 9)"}
  expect: {equals: {fp: "w*fp[0] + (1 - w)*fp[1]"}}
- {id: bad.let-replaces-chi, kind: characteristic-polynomial, scheme: d1q2, let: {chi(z): z}, for: {J: 4}, expect: {identities: {chi(z): z}}}
- id: wrong.every-node            # node 0 doesn't obey leap-frog
  kind: recurrence
  scheme: d1q2-extrapolation
  for: {sigma: 3}
  given: {nodes: [0, J-1]}
  expect: {bulk: "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"}
- {id: bad.dash-as-range, kind: periodic, scheme: d1q2, for: {omega: 1.5, C: 0.5–1.5}, expect: {verdict: stable}}

# A tolerance that cannot be met, and a change that is small only because the solution is.
- id: bad.negative-tolerance
  kind: convergence
  scheme: d1q2
  given: {meshes: [50, 80, 128]}
  expect: {order: 3/2}
  printed: {given: {meshes: [50, 80, 128], tolerance: -1}}
- {id: false.conserves-when-small, kind: convergence, scheme: d1q2, given: {meshes: [50, 80], initial: sin(x)/10^14}, expect: {conserves: true}}
