# More claims that are easy to judge wrongly. The ids are as in verdicts.claim.yaml, and
#   unsure.*  is true, and may be inconclusive
#   refuted.*  is false, and a counterexample must be found

# z and kappa are complex in every kind.
- id: false.conjugate-of-chi
  kind: characteristic-polynomial
  scheme: &upwind {parameters: {C: 1/2, r: 0}, bulk: "u[n+1, j] = (1 - C)*u[n, j] + C*u[n, j-1]", left: ["u[n+1, 0] = r*u[n, 0] + g"]}
  for: {J: 3}
  expect: {equal: {conj(chi(z)): chi(z)}}
- id: false.conjugate-in-reflection
  kind: reflection
  scheme: &three-point
    parameters: {s: 1/3}
    bulk: u[n+1, j] = u[n, j-1]/4 + u[n, j]/4 + u[n, j+1]/2
    left: ["u[n+1, 0] = s*u[n, 1] + g"]
    right: ["u[n+1, J-1] = 0"]
  expect: {formula: -(conj(z) - s*kappa_incident)/(z - s*kappa_reflected)}
- {id: false.real-part-in-equation, kind: roots, scheme: *three-point, expect: {equation: kappa^2/2 + (1/4 - re(z))*kappa + 1/4}}
- {id: false.imaginary-part-in-product, kind: roots, scheme: *three-point, expect: {product: 1/2 + im(z)}}
- {id: false.root-of-a-square, kind: boundary-roots, scheme: *three-point, expect: {kappa: 3*sqrt(z^2)}}
- {id: false.zero-of-a-real-part, kind: counting, scheme: *three-point, given: {z: 2, function: re(z) - 2}, expect: {zero_order: 1}}

# Principal values, and parameters that are complex on a part of the region. The mode z = r has |r| > 1 for a < -1.
- {id: false.cube-root, kind: formula, for: {x: "(-2, 2)"}, expect: {equal: {(x^3)^(1/3): x}}}
- {id: false.logarithm-wraps, kind: formula, for: {x: "(0, 4)"}, expect: {equal: {log(exp(sqrt(-1)*x)): sqrt(-1)*x}}}
- {id: false.complex-value-in-for, kind: formula, for: {x: "(-1, 1)", y: sqrt(x)}, expect: {equal: {im(y): 0}}}
- {id: false.imaginary-mode, kind: gks, scheme: *upwind, for: {a: "(-1.0001, 1/4)", b: "(0, 1)", r: b*sqrt(a)}, expect: {verdict: stable}}
- {id: false.nearly-whole, kind: formula, expect: {equal: {exp(pi*sqrt(163)): 262537412640768744}}}

# A formula has no value at one point, although the division cancels.
- {id: false.pole-of-tangent, kind: formula, for: {x: "(0, 2)"}, expect: {equal: {tan(x)*cos(x): sin(x)}}}
- {id: false.unused-argument, kind: formula, let: {f(v): 1}, for: {x: "(-1, 2)"}, expect: {equal: {f(1/x): 1}}}
- {id: false.hole-in-an-end, kind: formula, for: {a: "[-1, 1]", b: "(0, a/a)"}, expect: {conditions: [b < 1]}}
- {id: false.hole-in-given, kind: linear-system, for: {a: "(-1, 2)"}, given: {unknowns: 1, matrix: a/a, right: 1}, expect: {solution: 1}}

# The fluxes differ only beyond the states that a random run would try.
- {id: false.far-state, kind: moments, scheme: {extends: d1q2, flux: "min(u, 10^6)"}, expect: {equilibrium: {fp - fm: u}}}
- id: false.far-state-in-a-run
  kind: recurrence
  scheme: {bulk: "u[n+1, j] = min(u[n, j-1], 10^6)", flux: u, periodic: true}
  expect: {bulk: "u[n+1, j] = u[n, j-1]"}

# Empty lists and zeros, beside a key that is true.
- {id: false.no-roots, kind: roots, scheme: *upwind, given: {z: 2}, expect: {stable: 1, roots: []}}
- {id: false.no-kappa, kind: gks, scheme: *upwind, for: {r: 1}, expect: {modes: [{z: 1, kappa: []}]}}
- {id: false.no-velocity, kind: gks, scheme: *upwind, for: {r: 1}, expect: {modes: [{z: 1, group_velocity: []}]}}
- {id: false.no-last-mesh, kind: mesh-threshold, scheme: *upwind, for: {r: 2}, given: {last: 6}, expect: {last_unstable: 0}}
- {id: false.mesh-beyond-the-last, kind: mesh-threshold, scheme: *upwind, given: {last: 6}, expect: {unstable: [9]}}
- {id: bad.key-without-a-value, kind: gks, scheme: *upwind, expect: {verdict: stable, modes: }}
- {id: bad.empty-law, kind: growth, scheme: *upwind, given: {steps: 200}, expect: {norm: {}, boundary: {growth: bounded}}}

# Names that would hide one of the kind's, of the grammar's or of the scheme's.
- {id: bad.for-z, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3, z: 0}, expect: {equal: {chi(z): 0}}}
- {id: bad.for-dx, kind: truncation, scheme: *upwind, for: {dx: 0}, expect: {leading: {"u[n+1, j]": -dx^2/8*u_xx}}}
- {id: bad.for-datum, kind: recurrence, scheme: *upwind, for: {g: 0}, expect: {left: ["u[n+1, 0] = g"]}}
- {id: bad.let-flux, kind: moments, scheme: d1q2, let: {flux(v): 7*v}, expect: {equilibrium: {fp - fm: flux(u)}}}
- {id: bad.let-sine, kind: formula, let: {sin(v): v}, for: {x: "(0, 1)"}, expect: {conditions: [sin(x) < x]}}
- id: bad.let-of-the-scheme
  kind: sources
  scheme: {extends: d1q2, let: {w: 1}, left: {fp: "w*fp[0] + S"}}
  let: {w: 1/4}
  expect: {sources: ["S[1] = w*(u[0, 0] - u[0, 1])", "S[n+1] = S[n]"]}
- {id: false.index-is-not-captured, kind: formula, let: {f(v): "sum(v, k, 1, 2)"}, expect: {equal: {"sum(f(k), k, 1, 3)": 9}}}

# Ranges that would say less than they seem to.
- {id: bad.dash-in-a-list, kind: periodic, scheme: d1q2, for: {omega: [1, 1.2, 1.9-1.5]}, expect: {verdict: stable}}
- {id: bad.dash-in-brackets, kind: periodic, scheme: d1q2, for: {omega: (1.5-0.5)}, expect: {verdict: stable}}
- {id: bad.only-an-index, kind: formula, for: {k: 1..9}, expect: {equal: {"sum(k, k, 1, 2)": 3}}}
- {id: false.reversed-interval, kind: formula, for: {a: "(3, 1)"}, expect: {conditions: [a < 0]}}
- {id: false.no-member, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3..}, where: J < 0, expect: {equal: {chi(z): z*(z - 1/2)^(J - 1)}}}
- {id: false.denied-for-every-member, kind: formula, for: {N: 1..}, holds: false, expect: {conditions: [N > 3]}}

# Each is true on the first meshes, or at the first orders.
- {id: false.late-polynomial, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3..}, expect: {equal: {chi(z): "z*(z - 1/2)^(J - 1) + product(J - k, k, 3, 20)"}}}
- {id: false.late-binomial, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3..}, expect: {equal: {chi(z): "z*(z - 1/2)^(J - 1) + binomial(J, 30)"}}}
- {id: false.late-parameter, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3.., r: floor(J/50)}, expect: {equal: {chi(z): z*(z - 1/2)^(J - 1)}}}
- {id: false.late-entry, kind: matrix, scheme: *upwind, for: {J: 3..}, expect: {blocks: [["if(i == 0, 0, if(j == i or j == i - 1, 1/2, if(i == 3*j + 40, 1, 0)))"]]}}
- {id: false.late-order, kind: rule, scheme: d1q2-extrapolation, for: {sigma: 1..}, expect: {degree: "min(sigma - 1, 30)"}}
- id: false.late-factor
  kind: gks
  scheme: &in-time   # its rule is (1 - r/z)^sigma = 0
    <<: *upwind
    parameters: {C: 1/2, r: 1/2, sigma: 1}
    left: ["u[n+1, 0] = -sum((-r)^(k + 1)*binomial(sigma, k + 1)*u[n-k, 0], k, 0, sigma - 1) + g"]
  for: {sigma: 1.., r: sigma/20}
  expect: {verdict: stable}
- {id: false.late-pole-order, kind: gks, scheme: *in-time, for: {sigma: 1.., r: 2}, expect: {modes: [{pole_order: "sigma + product(sigma - k, k, 1, 9)"}]}}
- id: false.late-eigenvalue        # the eigenvalue 1/2 needs (J + 1)/J = ghost, so J = 40
  kind: characteristic-polynomial
  scheme: &symmetric {parameters: {m: 1/4, ghost: 0}, bulk: "u[n+1, j] = m*(u[n, j-1] + u[n, j+1])", left: ["u[n, -1] = ghost*u[n, 0]"], right: ["u[n, J] = 0"]}
  for: {J: 2.., ghost: 41/40}
  expect: {multiplicities: {1/2: 0}}
- {id: false.late-growth, kind: spectrum, scheme: *symmetric, for: {J: 2.., m: 1/2 + 1/10^12}, expect: {verdict: stable}}

# A tolerance below rounding can refute nothing.
- id: wrong.erratum-by-rounding
  kind: convergence
  scheme: d1q2
  given: {meshes: [50, 80, 128]}
  expect: {order: 3/2}
  printed: {given: {meshes: [50, 80, 128], tolerance: 1e-300}}

# The stated rule has no value at omega = 1.
- {id: wrong.hole-in-stated-rule, kind: rule, scheme: d1q2, for: {omega: "(0, 2]"}, expect: {equals: {fp: "S + fp[0]*(omega - 1)/(omega - 1)"}}}
- {id: true.hole-beside-stated-rule, kind: rule, scheme: d1q2, for: {omega: "(1, 2]"}, expect: {equals: {fp: "S + fp[0]*(omega - 1)/(omega - 1)"}}}
- {id: wrong.hole-at-listed-value, kind: rule, scheme: d1q2, for: {omega: 1}, expect: {equals: {fp: "S + fp[0]*(omega - 1)/(omega - 1)"}}}

# Endless ranges in kinds that know nothing of meshes or orders.
- {id: true.endless-inequality, kind: formula, for: {m: 1.., x: "(0, 1)"}, expect: {conditions: ["m*x/(m + x) < 1"]}}
- {id: true.endless-rates, kind: periodic, scheme: d1q2, for: {m: 1.., omega: 2 - 1/m}, expect: {verdict: stable}}
- {id: false.endless-inequality, kind: formula, for: {m: 1..}, expect: {conditions: ["(m - 700)^2 > 0"]}}
- {id: false.endless-hole, kind: formula, for: {m: 1..}, expect: {equal: {(m - 700)/(m - 700): 1}}}
- {id: false.endless-rates, kind: periodic, scheme: d1q2, for: {m: 1.., omega: 1 + m/500}, expect: {verdict: stable}}
- {id: unsure.false-between-members, kind: formula, for: {m: 1..}, expect: {conditions: ["(m - 7)*(m - 8) >= 0"]}}
- {id: refuted.endless-by-fives, kind: formula, for: {m: 1.. by 5}, expect: {conditions: [m < 703]}}
- {id: true.all-meshes-but-one, kind: spectrum, scheme: *upwind, for: {J: 3..}, where: J != 5, expect: {verdict: stable}}

# A member or a point of the verifier's own choice is past a limit on size, or a formula needs a number. Neither is bad input.
- {id: false.jump-past-the-limit, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3..}, expect: {equal: {chi(z): "z*(z - 1/2)^(J - 1) + if(J == 900, 1, 0)"}}}
- {id: false.binomial-of-the-order, kind: gks, scheme: *in-time, for: {sigma: 1.., r: 2}, expect: {modes: [{pole_order: "sigma + binomial(sigma, 40)"}]}}
- {id: bad.misspelt-in-every-member, kind: gks, scheme: *in-time, for: {sigma: 1.., r: 2}, expect: {modes: [{pole_order: sigmma}]}}
- {id: refuted.exponential-far-out, kind: formula, for: {x: "(0, inf)"}, expect: {conditions: [exp(x/10^6) < x^2 + 2]}}
- {id: true.root-of-high-degree, kind: spectrum, scheme: *upwind, for: {J: 3, r: 2^(-1/10^6)}, expect: {verdict: stable}}

# These equal z on the real axis, and have no value off it.
- {id: false.sign-of-z, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3}, expect: {equal: {chi(z): "sign(z)*abs(z)*(z - 1/2)^2"}}}
- {id: false.larger-of-z, kind: characteristic-polynomial, scheme: *upwind, for: {J: 3, C: "(0, 1)"}, expect: {equal: {chi(z): "(max(z, 0) + min(z, 0))*(z - 1 + C)^2"}}}
- {id: bad.argument-twice, kind: formula, let: {"f(a, a)": a}, expect: {equal: {"f(1, 2)": 2}}}

# There is no proof, and a grid would miss the fault. The eigenvalues are r and 1/2.
- {id: refuted.narrow-window, kind: spectrum, scheme: *upwind, for: {J: 4, r: "(-300, 4000)"}, expect: {verdict: unstable}}
- {id: refuted.sliver-at-an-end, kind: spectrum, scheme: *upwind, for: {J: 4, r: "(0, 1 + 1/10^9)"}, expect: {verdict: stable}}
- {id: refuted.small-disk, kind: spectrum, scheme: *upwind, for: {J: 4, r: "(0, 1)"}, given: {disk: {centre: 0.123, radius: 1/10^4}}, expect: {in_disk: 0}}
- {id: refuted.small-disk-counted, kind: counting, scheme: *upwind, for: {J: 4, r: "(0, 1)"}, given: {z: 0.123, radius: 1/10^4}, expect: {eigenvalues: 0}}
- {id: false.no-resolvent, kind: resolvent, scheme: *upwind, for: {J: 3, r: "(0, 3.1)"}, given: {z: 2}, expect: {equal: {"resolvent[0, 0]*(2 - r)": 1}}}
- {id: refuted.edge-of-where, kind: mesh-threshold, scheme: *upwind, for: {r: "(0, 400)"}, where: r < 1.001, given: {last: 4}, expect: {unstable: none}}
- {id: refuted.very-far-out, kind: mesh-threshold, scheme: *upwind, for: {b: "(-inf, 0)", r: b/10^40}, given: {last: 4}, expect: {unstable: none}}
- {id: refuted.where-with-a-root, kind: gks, scheme: *upwind, for: {r: "(-4, 1/2)"}, where: abs(r^(1/3)) < 1.001, expect: {verdict: stable}}
- id: refuted.wave-number-by-another-name     # |z| = 1.003951 at ky = 1.894
  kind: tangential
  scheme: {extends: d2q9-isothermal, parameters: {omega: 1.868, speed: 0.05}, left: zou-he-velocity, right: copy}
  for: {t: "[0, 1]", ky: pi*t}
  expect: {verdict: no growing mode}

# The limit is the segment from -2m to 2m. Floating point cannot tell these from their opposites.
- {id: refuted.segment-too-long, kind: limit-spectrum, scheme: *symmetric, expect: {segments: [[-1/2, 1/2 + 1/10^12]]}}
- {id: true.just-leaves-the-disk, kind: limit-spectrum, scheme: *symmetric, for: {m: 1/2 + 1/10^14}, expect: {in_unit_disk: false}}

# A flux whose argument is not u itself.
- {id: true.double-angle-equation, kind: modified-equation, scheme: {extends: d1q2, flux: sin(2*u)/4}, expect: {equations: {"u[n+1, j]": u_t + (cos(u)^2 - 1/2)*u_x}}}
- {id: true.shifted-argument, kind: modified-equation, scheme: {extends: d1q2, flux: 1/(4 + u)}, expect: {equations: {"u[n+1, j]": u_t - u_x/(4 + u)^2}}}

# m is imaginary on a sliver, and the limit then stands upright.
- {id: refuted.root-turns-complex, kind: limit-spectrum, scheme: *symmetric, for: {a: "(-1/10^9, 1/4)", m: sqrt(a)}, expect: {segments: [[-2*abs(m), 2*abs(m)]]}}

# A branch of an `if` is 0, where a proof needs an entry or a determinant that is not.
- {id: refuted.entry-vanishes, kind: matrix, scheme: *symmetric, for: {J: 3, a: "(0, 1)", m: "if(a == 1/sqrt(5), 0, a)"}, expect: {reducible: false}}
- {id: refuted.determinant-vanishes, kind: linear-system, for: {a: "(0, 1)"}, given: {unknowns: 1, matrix: "if(a == 1/sqrt(5), 0, a)", right: 0}, expect: {solution: 0}}

# In the words of a rule, a term with the weight 0 must still have a value.
- {id: false.zero-over-zero-imposed, kind: imposes, scheme: equilibrium, for: {omega: "(1, 2)"}, expect: {equal: {"density[n+1, j]": density_wall + 0/(omega - 3/2)}}}
- {id: bad.zero-times-nothing, kind: imposes, scheme: equilibrium, expect: {equal: {"density[n+1, j]": density_wall + 0*omgea}}}
