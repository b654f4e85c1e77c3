# Section 1: the scheme and its boundary conditions.

- id: scheme.conservation
  statement: For any flux, collision conserves u, and the equilibrium has the moments u and φ(u).
  formula: f^{\pm\star} = (1-\omega) f^\pm + \omega\left(\frac{u}{2} \pm \frac{\varphi(u)}{2\lambda}\right)
  source: Section 1
  kind: moments
  scheme: d1q2
  for:
    omega: (0, 2]
    lambda: (0, inf)
  given: {flux: any}
  expect:
    collision:
      fp + fm: u
      lambda*(fp - fm): (1 - omega)*lambda*(fp - fm) + omega*flux(u)
    equilibrium:
      fp + fm: u
      lambda*(fp - fm): flux(u)
  evidence: proved

- id: scheme.bulk-order.first
  statement: On a periodic mesh the order is 1 below ω = 2.
  source: Section 1
  kind: convergence
  scheme: &periodic {extends: d1q2, periodic: true}
  for:
    omega: [1/2, 1, 3/2, 1.9]
    C: {values: [-1/2, 4/5]}
  given:
    initial: sin(2*pi*x)
    meshes: [1600, 3200, 6400]
  expect: {order: 1}

- id: scheme.bulk-order.second
  statement: On a periodic mesh the order is 2 at ω = 2.
  source: Section 1
  kind: convergence
  scheme: *periodic
  for:
    omega: 2
    C: {values: [-1/2, 4/5]}
    lambda: {values: [1, 3]}
  given:
    initial: sin(2*pi*x)
    meshes: [200, 400, 800, 1600]
  expect: {order: 2}

- &extrapolation
  id: scheme.extrapolation.exactness
  statement: The weights of order σ continue every polynomial of degree below σ, and no other.
  formula: f^{+\star}_{-1} = \sum_{j=0}^{\sigma-1} (-1)^j \binom{\sigma}{j+1} f^{+\star}_j + S_0
  source: Section 1
  kind: rule
  scheme: d1q2-extrapolation
  for:
    sigma: 1..12
    omega: (0, 2]
  expect: {degree: sigma - 1}
  evidence: proved

- <<: *extrapolation
  id: scheme.extrapolation.e1
  statement: The weights give E1 at σ = 1.
  formula: f^{+\star}_{-1} = f^{+\star}_0 + S_0
  for: {sigma: 1, omega: "(0, 2]"}
  expect: &e1
    equals:
      fp: fp[0] + S

- id: scheme.extrapolation.default
  statement: The outflow of the plain scheme d1q2 is E1.
  source: Section 1
  kind: rule
  scheme: d1q2
  for: {omega: "(0, 2]"}
  expect: *e1
  evidence: proved

- <<: *extrapolation
  id: scheme.extrapolation.e2
  statement: The weights give E2 at σ = 2.
  formula: f^{+\star}_{-1} = 2f^{+\star}_0 - f^{+\star}_1 + S_0
  for: {sigma: 2, omega: "(0, 2]"}
  expect:
    equals:
      fp: 2*fp[0] - fp[1] + S

- <<: *extrapolation
  id: scheme.extrapolation.e3
  statement: The weights give E3 at σ = 3.
  formula: f^{+\star}_{-1} = 3f^{+\star}_0 - 3f^{+\star}_1 + f^{+\star}_2 + S_0
  for: {sigma: 3, omega: "(0, 2]"}
  expect:
    equals:
      fp: 3*fp[0] - 3*fp[1] + fp[2] + S

- id: scheme.neumann-equilibrium
  statement: The condition F is the equilibrium of the new u at node 1.
  source: Section 1
  kind: rule
  scheme: d1q2-neumann-equilibrium
  for:
    C: "[-1, 1]"
    lambda: (0, inf)
  expect:
    equals:
      - fp[n+1, 0] = u[n+1, 1]/2 + flux(u[n+1, 1])/(2*lambda) + S
  evidence: proved

- id: scheme.inflow.second-order
  statement: The inflow rule keeps order 2.
  formula: f^{-\star}_J = -f^{+\star}_{J-2} + g(t^{n+1})
  source: Section 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 2, C: -1/2}
  expect: {order: 2}

- id: scheme.inflow.anti-bounce-back
  statement: With standard anti-bounce-back at the inflow the order is 1.
  formula: f^{-\star}_J = -f^{+\star}_{J-1} + g(t^n)
  source: Section 1
  kind: convergence
  scheme:
    extends: d1q2-extrapolation
    right:
      fm: -fp[J-1] + g[n]
  for: {sigma: 2, omega: 2, C: -1/2}
  expect: {order: 1}
  waivers:
    "*right fm: index of*": The datum is one step late in this rule, which gives order 1 at either node.

- id: scheme.vectorial.acoustics
  statement: For linear acoustics on a periodic mesh, the scheme conserves both quantities, and has order 2 at ω = 2.
  source: Section 1
  kind: convergence
  scheme: &acoustics
    extends: d1q2
    periodic: true
    components: [p, v]
    flux: [v/4, p]
  for: {omega: 2}
  given: &sound
    initial: {p: 1 + sin(2*pi*x), v: cos(4*pi*x)/3}
    meshes: [800, 1600, 3200]
  expect: {order: 2, conserves: true}

- id: scheme.vectorial.acoustics.first-order
  statement: For linear acoustics on a periodic mesh, the order is 1 below ω = 2.
  source: Section 1
  kind: convergence
  scheme: *acoustics
  for: {omega: 3/2}
  given: *sound
  expect: {order: 1, conserves: true}

- id: scheme.vectorial.shallow-water
  statement: For a simple wave of shallow water, the scheme conserves both quantities, and has order 2 at ω = 2.
  source: Section 1
  kind: convergence
  scheme: &water
    extends: d1q2
    periodic: true
    components: [h, q]
    flux: [q, q^2/h + h^2/2]
  let: &celerity {c: 1 + sin(2*pi*x)/20}
  for: {omega: 2, lambda: 2}
  given: &wave
    initial: {h: c^2, q: 2*(c - 1)*c^2}
    speed: q/h + sqrt(h)
    time: 1/2
    meshes: [800, 1600, 3200]
  expect: {order: 2, conserves: true}

- id: scheme.vectorial.shallow-water.first-order
  statement: For a simple wave of shallow water, the order is 1 below ω = 2.
  source: Section 1
  kind: convergence
  scheme: *water
  let: *celerity
  for: {omega: 3/2, lambda: 2}
  given: *wave
  expect: {order: 1, conserves: true}
