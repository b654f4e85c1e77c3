# Table 1: advection of sin(x) at C = -1/2. The error is sqrt(Δx Σ e²) over all nodes.

- id: convergence.table-1.omega-2.e1
  statement: Advection errors of E1 with no source, at ω = 2.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 2, C: -1/2}
  given: &advection
    initial: sin(x)
    length: 1
    time: 1
    meshes: [50, 80, 128, 204, 326, 521, 833, 1332, 2131, 3409]
  expect:
    spacings: [2.041E-02, 1.266E-02, 7.874E-03, 4.926E-03, 3.077E-03,
               1.923E-03, 1.202E-03, 7.513E-04, 4.695E-04, 2.934E-04]
    errors: [2.432E-04, 1.189E-04, 5.840E-05, 2.895E-05, 1.429E-05,
             7.095E-06, 3.501E-06, 1.725E-06, 8.533E-07, 4.215E-07]
    orders: [1.50, 1.50, 1.50, 1.50, 1.49, 1.50, 1.51, 1.50, 1.50]
    order: 3/2

- id: convergence.table-1.omega-2.e1-sources
  statement: Advection errors of E1 with its source, at ω = 2.
  source: Table 1
  kind: convergence
  scheme: ../schemes/e1-sources.yaml
  for: {omega: 2, C: -1/2}
  given: *advection
  expect:
    errors: [6.645E-05, 2.557E-05, 9.894E-06, 3.873E-06, 1.511E-06,
             5.832E-07, 2.278E-07, 9.009E-08, 3.476E-08, 1.358E-08]
    orders: [2.00, 2.00, 2.00, 2.00, 2.03, 2.00, 1.97, 2.03, 2.00]
    order: 2

- id: convergence.table-1.omega-2.e2
  statement: Advection errors of E2 with no source, at ω = 2.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 2, C: -1/2}
  given: *advection
  expect:
    errors: [6.561E-05, 2.525E-05, 9.772E-06, 3.825E-06, 1.492E-06,
             5.754E-07, 2.248E-07, 8.899E-08, 3.432E-08, 1.341E-08]
    orders: [2.00, 2.00, 2.00, 2.00, 2.03, 2.00, 1.97, 2.03, 2.00]
    order: 2

- id: convergence.table-1.omega-2.f
  statement: Advection errors of F with no source, at ω = 2.
  source: Table 1
  kind: convergence
  scheme: d1q2-neumann-equilibrium
  for: {omega: 2, C: -1/2}
  given: *advection
  expect:
    errors: [7.669E-04, 3.748E-04, 1.840E-04, 9.105E-05, 4.499E-05,
             2.227E-05, 1.100E-05, 5.432E-06, 2.684E-06, 1.326E-06]
    orders: [1.50, 1.50, 1.50, 1.50, 1.50, 1.50, 1.50, 1.50, 1.50]
    order: 3/2

- id: convergence.table-1.omega-2.f-sources
  statement: Advection errors of F with its sources, at ω = 2.
  source: Table 1
  kind: convergence
  scheme: ../schemes/f-sources.yaml
  for: {omega: 2, C: -1/2}
  given: *advection
  expect:
    errors: [7.581E-05, 2.905E-05, 1.121E-05, 4.382E-06, 1.708E-06,
             6.605E-07, 2.579E-07, 1.017E-07, 3.934E-08, 1.536E-08]
    orders: [2.01, 2.01, 2.00, 2.00, 2.02, 2.00, 1.98, 2.02, 2.00]
    order: 2

- id: convergence.table-1.omega-1.98.e1
  statement: Advection errors of E1 with no source, at ω = 1.98.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 1.98, C: -1/2}
  given: *advection
  expect:
    errors: [1.383E-04, 5.729E-05, 2.741E-05, 1.489E-05, 8.487E-06,
             4.980E-06, 2.983E-06, 1.813E-06, 1.113E-06, 6.874E-07]
    orders: [1.85, 1.55, 1.30, 1.19, 1.13, 1.09, 1.06, 1.04, 1.02]

- id: convergence.table-1.omega-1.98.e1-sources
  statement: Advection errors of E1 with its source, at ω = 1.98.
  source: Table 1
  kind: convergence
  scheme: ../schemes/e1-sources.yaml
  for: {omega: 1.98, C: -1/2}
  given: *advection
  expect:
    errors: [1.051E-04, 5.190E-05, 2.708E-05, 1.489E-05, 8.487E-06,
             4.980E-06, 2.983E-06, 1.813E-06, 1.113E-06, 6.874E-07]
    orders: [1.48, 1.37, 1.27, 1.20, 1.13, 1.09, 1.06, 1.04, 1.02]

- id: convergence.table-1.omega-1.98.e2
  statement: Advection errors of E2 with no source, at ω = 1.98.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 1.98, C: -1/2}
  given: *advection
  expect:
    errors: [9.891E-05, 4.795E-05, 2.505E-05, 1.395E-05, 8.077E-06,
             4.807E-06, 2.912E-06, 1.785E-06, 1.101E-06, 6.829E-07]
    orders: [1.52, 1.37, 1.25, 1.16, 1.10, 1.07, 1.04, 1.03, 1.02]

- id: convergence.table-1.omega-1.98.f
  statement: Advection errors of F with no source, at ω = 1.98.
  source: Table 1
  kind: convergence
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.98, C: -1/2}
  given: *advection
  expect:
    errors: [3.59E-04, 1.23E-04, 4.73E-05, 2.29E-05, 1.21E-05,
             6.58E-06, 3.67E-06, 2.10E-06, 1.23E-06, 7.35E-07]
    orders: [2.24, 2.01, 1.54, 1.36, 1.30, 1.24, 1.19, 1.14, 1.10]

- id: convergence.table-1.omega-1.98.f-sources
  statement: Advection errors of F with its two sources alternating undamped, at ω = 1.98.
  source: Table 1
  kind: convergence
  scheme: ../schemes/f-sources-undamped.yaml
  for: {omega: 1.98, C: -1/2}
  given: *advection
  expect:
    errors: [1.694E-04, 8.197E-05, 4.040E-05, 2.052E-05, 1.077E-05,
             4.745E-06, 2.904E-06, 1.957E-06, 1.103E-06, 6.838E-07]
    orders: [1.52, 1.49, 1.44, 1.37, 1.74, 1.04, 0.84, 1.22, 1.02]
  printed:
    scheme: ../schemes/f-sources.yaml
    statement: The last column at ω = 1.98 comes from the sources of Section 3.2, which decay like (ω − 1)ⁿ.
    correction: Its numbers come from sources that are not damped, with S¹ and S² alternating for ever.
    counterexample: At J = 50 the sources of Section 3.2 give the error 1.601E-04, and the table has 1.694E-04.
    nature: code
    consequence: None. The order is 1 either way.

- id: convergence.table-1.omega-1.98.f-sources.as-stated
  statement: Advection errors of F with its sources damped as Section 3.2 says, on the coarsest and finest meshes.
  source: Table 1
  beyond: true
  kind: convergence
  scheme: ../schemes/f-sources.yaml
  for: {omega: 1.98, C: -1/2}
  given: {meshes: [50, 3409]}
  expect:
    errors: [1.601E-04, 7.347E-07]

# The row "Theoretical" at ω = 1.98. The table's own meshes are too coarse to show it, as their orders are still falling.

- id: convergence.table-1.omega-1.98.e1.order
  statement: At ω = 1.98, E1 with no source has order 1.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 1.98, C: -1/2}
  given: &fine {meshes: [8001, 16001]}
  expect: {order: 1}

- id: convergence.table-1.omega-1.98.e1-sources.order
  statement: At ω = 1.98, E1 with its source has order 1.
  source: Table 1
  kind: convergence
  scheme: ../schemes/e1-sources.yaml
  for: {omega: 1.98, C: -1/2}
  given: *fine
  expect: {order: 1}

- id: convergence.table-1.omega-1.98.e2.order
  statement: At ω = 1.98, E2 has order 1.
  source: Table 1
  kind: convergence
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 1.98, C: -1/2}
  given: *fine
  expect: {order: 1}

- id: convergence.table-1.omega-1.98.f.order
  statement: At ω = 1.98, F with no source has order 1.
  source: Table 1
  kind: convergence
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.98, C: -1/2}
  given: *fine
  expect: {order: 1}

- id: convergence.table-1.omega-1.98.f-sources.order
  statement: At ω = 1.98, F with its sources has order 1.
  source: Table 1
  kind: convergence
  scheme: ../schemes/f-sources.yaml
  for: {omega: 1.98, C: -1/2}
  given: *fine
  expect: {order: 1}
