- id: order
  format: 1
  source: Prop. 1
  kind: convergence
  scheme: lattice.yaml
  given: {meshes: [50, 80, 128]}
  expect: {errors: [6.645E-05, 2.557E-05, 9.894E-06]}

- id: stable
  statement: Second-order extrapolation is stable below omega = 2.
  kind: gks
  scheme: lattice.yaml
  for:
    sigma: 2
    omega: (0, 2]
    C: "[-1, 0)"
  where: omega != 2
  expect: {verdict: stable}
  printed:
    where: C != -1
    nature: hypothesis

- id: leap-frog
  kind: gks
  scheme: leap-frog.yaml
  holds: false
  expect: {verdict: stable}

- id: memory
  kind: gks
  scheme: memory.yaml
  for: {omega: 3/2}
  given: {side: right}
  expect:
    kinds: {growing: 0}
