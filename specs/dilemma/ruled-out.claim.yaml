# At ω = 2, no linear ghost value on three nodes and two time levels has order 2 and no raw mode. The first four claims
# show that order 2 needs p = q = r = s = 0, and the last that each such rule has a mode. An error of size Δx at one
# node has size Δx^(3/2) in L².

- &error
  id: dilemma.ruled-out.constant
  statement: Unless p = 0, the first step makes an error of size 1.
  kind: truncation
  scheme: three-nodes.yaml
  for: &every-rule
    {omega: 2, C: "(-1, 0)", p: &any "(-inf, inf)", q: *any, r: *any, s: *any,
     a: *any, b: *any, c: *any, d: *any, e: *any, h: *any, k: *any, l: *any}
  where: p != 0
  expect:
    leading: {"u[1, 0]": -p*u}
  evidence: proved

- <<: *error
  id: dilemma.ruled-out.first-step
  statement: Unless q = 0 too, the first step makes an error of size Δx.
  for: {<<: *every-rule, p: 0}
  where: q != 0
  expect:
    leading: {"u[1, 0]": -q*dx*u_x}

- <<: *error
  id: dilemma.ruled-out.second-step
  statement: Unless r + s = 0 too, the second step makes an error of size Δx.
  for: {<<: *every-rule, p: 0, q: 0}
  where: r + s != 0
  expect:
    leading: {"u[2, 0]": -(r + s)*(1 - C^2)/2*dx*u_x}

- <<: *error
  id: dilemma.ruled-out.third-step
  statement: Unless s = 0 too, the third step makes an error of size Δx.
  for: {<<: *every-rule, p: 0, q: 0, r: -s}
  where: s != 0
  expect:
    leading: {"u[3, 0]": -s*(1 - C^2)/2*dx*u_x}

- id: dilemma.ruled-out.mode
  statement: With p = q = r = s = 0, the wave z = −1, κ = 1 obeys the rule, whatever the other eight weights are.
  note: >-
    At z = −1 the bulk has two waves, κ = 1 and κ = −1. A copy on the right lets only the first pass. So −1 is an
    eigenvalue on a mesh just where that wave obeys the left rule too. It travels inwards, and so is a raw mode.
  kind: characteristic-polynomial
  scheme:
    extends: three-nodes.yaml
    right: {fm: "fm[J-1]"}
  for: {<<: *every-rule, p: 0, q: 0, r: 0, s: 0, J: 5}
  expect:
    equal: {chi(-1): 0}
  evidence: proved
  waivers:
    "*right fm: index*": A copy from the next node lets the same one wave pass.
    "*left in_space: weight*": &free These weights take every value, so their multiples give the same family of rules.
    "*left earlier: weight*": *free
    "*left in_time: weight*": *free
    "*left fp*: weight of term 3": *free
    "*left fp*: weight of term 4": *free
    "*left fp*: weight of term 5": *free
