# Table 2: Burgers' equation at ω = 2. A run takes floor(T/Δt) steps, and is compared at the time that it reaches.

- id: convergence.table-2.e1
  statement: Burgers errors of E1 with no source.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-extrapolation, flux: -u^2/2}
  for: {sigma: 1, omega: 2, lambda: 1}
  given: &burgers
    initial: 1/2 + if(abs(2*x) < 1, tanh(2*x/(1 - 4*x^2)), sign(2*x))/2
    data: {g: 1}
    length: 1
    time: 0.2
    meshes: [50, 80, 128, 204, 326, 521, 833, 1332, 2131, 3409]
  expect:
    errors: [6.239E-04, 2.099E-04, 8.525E-05, 4.449E-05, 1.640E-05,
             8.473E-06, 3.837E-06, 1.781E-06, 8.418E-07, 3.934E-07]
    orders: [2.28, 1.90, 1.39, 2.12, 1.41, 1.69, 1.63, 1.59, 1.62]

- id: convergence.table-2.e1-sources
  statement: Burgers errors of E1 with its source.
  source: Table 2
  kind: convergence
  scheme: {extends: ../schemes/e1-sources.yaml, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *burgers
  expect:
    errors: [6.158E-04, 2.046E-04, 7.902E-05, 3.049E-05, 1.206E-05,
             4.717E-06, 1.835E-06, 7.184E-07, 2.808E-07, 1.092E-07]
    orders: [2.31, 2.00, 2.03, 1.97, 2.00, 2.01, 2.00, 2.00, 2.01]

- id: convergence.table-2.e2
  statement: Burgers errors of E2 with no source.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-extrapolation, flux: -u^2/2}
  for: {sigma: 2, omega: 2, lambda: 1}
  given: *burgers
  expect:
    errors: [6.184E-04, 2.064E-04, 8.002E-05, 3.008E-05, 1.224E-05,
             4.645E-06, 1.807E-06, 7.073E-07, 2.764E-07, 1.109E-07]
    orders: [2.30, 2.00, 2.09, 1.91, 2.06, 2.01, 2.00, 2.00, 1.94]

- id: convergence.table-2.f
  statement: Burgers errors of F with no source.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-neumann-equilibrium, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *burgers
  expect:
    errors: [8.697E-04, 3.669E-04, 1.712E-04, 9.472E-05, 4.103E-05,
             2.132E-05, 1.032E-05, 5.032E-06, 2.464E-06, 1.200E-06]
    orders: [1.81, 1.61, 1.26, 1.78, 1.39, 1.54, 1.53, 1.52, 1.53]

- id: convergence.table-2.f-sources
  statement: Burgers errors of F with its sources.
  source: Table 2
  kind: convergence
  scheme: {extends: ../schemes/f-sources-nonlinear.yaml, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *burgers
  expect:
    errors: [6.189E-04, 2.060E-04, 7.963E-05, 3.074E-05, 1.215E-05,
             4.754E-06, 1.849E-06, 7.240E-07, 2.830E-07, 1.101E-07]
    orders: [2.30, 2.00, 2.03, 1.97, 2.00, 2.01, 2.00, 2.00, 2.01]

# The row "Theoretical". For E1 the bulk's error hides the order 3/2 on the table's own meshes, so these are finer.

- id: convergence.table-2.e1.order
  statement: For Burgers' equation, E1 with no source has order 3/2.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-extrapolation, flux: -u^2/2}
  for: {sigma: 1, omega: 2, lambda: 1}
  given: &fine {<<: *burgers, meshes: [8001, 16001]}
  expect: {order: 3/2}

- id: convergence.table-2.e1-sources.order
  statement: For Burgers' equation, E1 with its source has order 2.
  source: Table 2
  kind: convergence
  scheme: {extends: ../schemes/e1-sources.yaml, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *fine
  expect: {order: 2}

- id: convergence.table-2.e2.order
  statement: For Burgers' equation, E2 has order 2.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-extrapolation, flux: -u^2/2}
  for: {sigma: 2, omega: 2, lambda: 1}
  given: *fine
  expect: {order: 2}

- id: convergence.table-2.f.order
  statement: For Burgers' equation, F with no source has order 3/2.
  source: Table 2
  kind: convergence
  scheme: {extends: d1q2-neumann-equilibrium, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *fine
  expect: {order: 3/2}

- id: convergence.table-2.f-sources.order
  statement: For Burgers' equation, F with its sources has order 2.
  source: Table 2
  kind: convergence
  scheme: {extends: ../schemes/f-sources-nonlinear.yaml, flux: -u^2/2}
  for: {omega: 2, lambda: 1}
  given: *fine
  expect: {order: 2}
