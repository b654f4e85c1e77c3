# Textbook finite-difference closures. They have nothing to do with the paper, and show that the analysis is general.

- id: classic.leap-frog.upwind
  statement: At an outflow, leap-frog with the upwind closure is GKS-stable.
  source: Section 4.1
  beyond: true
  kind: gks
  scheme:
    <<: &leap-frog
      parameters: {C: -1/2}
      bulk: u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])
      right: ["u[n+1, J-1] = 0"]
    left: ["u[n+1, 0] = u[n, 0] - C*(u[n, 1] - u[n, 0])"]
  for: {C: "(-1, 0)"}
  expect: {verdict: stable}
  evidence: proved
  waivers:
    "*index of u[n, 0]": The closure that then copies the old value at node 1 is stable too.

- id: classic.leap-frog.copy
  statement: At an outflow, leap-frog that copies node 1 to node 0 sends a wave back inwards.
  source: Section 4.1
  beyond: true
  kind: gks
  scheme:
    <<: *leap-frog
    left: ["u[n+1, 0] = u[n+1, 1]"]
  for: {C: "(-1, 0)"}
  expect:
    verdict: unstable
    modes:
      - {z: -1, kappa: 1, order: 1, group_velocity: -C}
  evidence: proved

- id: classic.lax-wendroff.dirichlet
  statement: At an inflow, Lax-Wendroff with a zero ghost value is GKS-stable.
  source: Section 4.1
  beyond: true
  kind: gks
  scheme:
    <<: &lax-wendroff
      parameters: {C: 1/2}
      bulk: u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])
      right: ["u[n, J] = 0"]
    left: ["u[n, -1] = 0"]
  for: {C: "(0, 1]"}
  expect: {verdict: stable}
  evidence: proved

- id: classic.lax-wendroff.neumann
  statement: At an inflow, Lax-Wendroff with a copied ghost value has a mode on the unit circle itself.
  source: Section 4.1
  beyond: true
  kind: gks
  scheme:
    <<: *lax-wendroff
    left: ["u[n, -1] = u[n, 0]"]
  for: {C: "(0, 1]"}
  expect:
    verdict: unstable
    modes:
      - {z: 1, kappa: 1, order: 1, group_velocity: C}
  evidence: proved

- id: classic.beam-warming.stable
  statement: Beam-Warming has two stable roots. With a simplified inverse Lax-Wendroff closure it is stable at C = 0.5.
  source: Section 4.1
  beyond: true
  note: The verdicts at both values of C are those of the package boundaryscheme.
  kind: gks
  scheme: &beam-warming
    parameters: {C: 1/2}
    bulk: u[n+1, j] = C*(C - 1)/2*u[n, j-2] + C*(2 - C)*u[n, j-1] + (C - 1)*(C - 2)/2*u[n, j]
    left:
      - u[n, -1] = (u[n, 0] - 2*u[n, 1] + u[n, 2])/2
      - u[n, -2] = 4*u[n, -1]
  for: {C: 0.5}
  expect: {verdict: stable}

- id: classic.beam-warming.unstable
  statement: The same closure has a pair of growing modes at C = 1.4.
  source: Section 4.1
  beyond: true
  kind: gks
  scheme: *beam-warming
  for: {C: 1.4}
  expect:
    verdict: unstable
    modes:
      - {z: {re: -0.061479, im: 1.087541}, kind: growing, order: 1}
      - {z: {re: -0.061479, im: -1.087541}, kind: growing, order: 1}
