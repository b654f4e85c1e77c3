# What a coarse mesh does to schemes whose GKS verdict is known. All of it is about the FD matrix, as in the paper.

- id: coarse.outflow.e1
  statement: At C = −1/2 and ω = 1.98, E1 is stable on 30 nodes.
  source: Section 4.3, Figure 9
  kind: spectrum
  scheme: d1q2-extrapolation
  for: &outflow {sigma: 1, omega: 1.98, C: -1/2, J: 30}
  given: &drawn {route: fd, figure_matrices: [fd]}
  expect: {verdict: stable, outside: 0, radius: 0.98986545372457}

- id: coarse.outflow.e2
  statement: At C = −1/2 and ω = 1.98, E2 is unstable on 30 nodes, though it is GKS-stable.
  source: Section 4.3, Figure 9
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *outflow, sigma: 2}
  given: *drawn
  expect: {verdict: unstable, outside: 6, radius: 1.01226358854350}

- id: coarse.outflow.e3
  statement: At C = −1/2 and ω = 1.98, E3 is unstable on 30 nodes, more so than E2.
  source: Section 4.3, Figure 9
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *outflow, sigma: 3}
  given: *drawn
  expect: {verdict: unstable, outside: 14, radius: 1.03495954019773}

- id: coarse.outflow.e4
  statement: At C = −1/2 and ω = 1.98, E4 is unstable on 30 nodes, more so than E3.
  source: Section 4.3, Figure 9
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *outflow, sigma: 4}
  given: *drawn
  expect: {verdict: unstable, outside: 18, radius: 1.05513579214257}

- id: coarse.outflow.f
  statement: At C = −1/2 and ω = 1.98, F is stable on 30 nodes.
  source: Section 4.3, Figure 9
  kind: spectrum
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.98, C: -1/2, J: 30}
  given: *drawn
  expect: {verdict: stable, outside: 0, radius: 0.98987931755683}

- id: coarse.outflow.fine-mesh
  statement: On 1000 nodes the radius of E2 at ω = 8/5 is close to its limit √(ω − 1), which floating point misses by far.
  source: Section 4.3
  beyond: true
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 8/5, C: -1/2, J: 1000}
  given: &fd {route: fd}
  expect: {radius: 0.774719553983337}

- id: coarse.threshold.e1
  statement: At C = −1/2 and ω = 1.98, E1 is stable on every mesh.
  source: Section 4.3
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 1.98, C: -1/2}
  given: *fd
  expect: {unstable: none}

- id: coarse.threshold.f
  statement: At C = −1/2 and ω = 1.98, F is stable on every mesh.
  source: Section 4.3
  kind: mesh-threshold
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.98, C: -1/2}
  given: *fd
  expect: {unstable: none}

- id: coarse.threshold.extrapolation
  statement: >-
    At C = −1/2 and ω = 1.98, extrapolation with σ ≥ 2 is stable on every fine enough mesh, from J of the order
    of 100. The last unstable meshes are 79, 177 and 275 for σ = 2, 3 and 4.
  note: The paper gives the order of magnitude, and calls a sharp value very difficult to find.
  source: Section 4.3, Figure 11
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 1.98, C: -1/2}
  given: *fd
  expect:
    last_unstable: if(sigma == 2, 79, if(sigma == 3, 177, 275))

- id: coarse.threshold.more-damping
  statement: At C = −1/2 and ω = 1.96, the last unstable meshes for σ = 2, 3 and 4 are 31, 71 and 111.
  source: Section 4.3
  beyond: true
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 2..4, omega: 1.96, C: -1/2}
  given: *fd
  expect:
    last_unstable: if(sigma == 2, 31, if(sigma == 3, 71, 111))

- id: coarse.threshold.not-monotone
  statement: Refining the mesh can make a stable scheme unstable. With E2 at C = −4/5 and ω = 1.95, J = 28 is stable, and 27 and 29 are not.
  source: Section 4.3
  beyond: true
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 1.95, C: -4/5}
  given: {<<: *fd, first: 27}
  expect:
    unstable: [27, 29]

- id: coarse.threshold.no-damping
  statement: At ω = 2, refining to 300 nodes doesn't cure E2.
  source: Section 4.3
  beyond: true
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 2, omega: 2, C: -1/2}
  given: {<<: *fd, first: 3, last: 300}
  expect: {unstable: all}

- id: coarse.inflow.e1
  statement: At C = 1/2 and ω = 1.6, E1 has one eigenvalue near 1 on 30 nodes, and it is outside by about 10⁻¹⁴.
  source: Section 4.3, Figure 10
  kind: spectrum
  scheme: d1q2-extrapolation
  for: &inflow {sigma: 1, omega: 1.6, C: 1/2, J: 30}
  given: &near-one {<<: *drawn, disk: {centre: 1, radius: 1/50}}
  expect: {verdict: unstable, outside: 1, in_disk: 1, excess: 1.94277430e-14}

- id: coarse.inflow.f
  statement: At C = 1/2 and ω = 1.6, F has one eigenvalue near 1 on 30 nodes, and it is inside by about 10⁻¹⁴.
  source: Section 4.3, Figure 10
  kind: spectrum
  scheme: d1q2-neumann-equilibrium
  for: &inflow-f {omega: 1.6, C: 1/2, J: 30}
  given: *near-one
  expect: {verdict: stable, on: 0, in_disk: 1, excess: -1.29518287e-14}

- id: coarse.inflow.determinant-e1
  statement: With E1 at C = 1/2, ω = 1.6 and J = 30, det(I − E) is negative and of the order of 10⁻²¹, so 1 is not an eigenvalue.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-extrapolation
  for: *inflow
  given: *fd
  expect:
    values: {1: -5.36870912e-21}

- id: coarse.inflow.determinant-f
  statement: With F at C = 1/2, ω = 1.6 and J = 30, det(I − E) is positive and of the order of 10⁻²¹.
  source: Section 4.3
  kind: characteristic-polynomial
  scheme: d1q2-neumann-equilibrium
  for: *inflow-f
  given: *fd
  expect:
    values: {1: 7.516192768e-21}

- id: coarse.inflow.cluster
  statement: At C = 1/2, ω = 1.6 and J = 30, extrapolation with σ ≥ 2 has σ eigenvalues near 1, and some of them are outside the unit circle.
  source: Section 4.3, Figure 10
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *inflow, sigma: 2..4}
  given: *near-one
  expect:
    verdict: unstable
    in_disk: sigma

- id: coarse.inflow.rate
  statement: >-
    At C = 1/2 and ω = 1.6, the eigenvalues away from 1 have moduli up to about √(ω − 1) ≈ 0.775, so their part fades by
    that factor at each step. With E1 the largest is 0.775 on 1000 nodes.
  note: The paper says "roughly". On its 30 nodes the largest is 0.788 with E1, and 0.821 with E4.
  source: Section 4.3
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *inflow, J: 1000}
  given: &away-from-one {<<: *fd, disk: {centre: 1, radius: 1/50}}
  expect: {radius_of_others: 0.775}

- id: coarse.inflow.rate-coarse-e1
  statement: On 30 nodes that factor is 0.788 with E1.
  source: Section 4.3
  beyond: true
  kind: spectrum
  scheme: d1q2-extrapolation
  for: *inflow
  given: *away-from-one
  expect: {radius_of_others: 0.788}

- id: coarse.inflow.rate-coarse-e4
  statement: On 30 nodes that factor is 0.821 with E4.
  source: Section 4.3
  beyond: true
  kind: spectrum
  scheme: d1q2-extrapolation
  for: {<<: *inflow, sigma: 4}
  given: *away-from-one
  expect: {radius_of_others: 0.821}

- id: coarse.inflow.rate-in-the-limit
  statement: For every σ, all the other eigenvalues tend to 0, to 1 − ω or to two arcs of radius √(ω − 1) exactly.
  source: Section 4.3
  beyond: true
  kind: limit-spectrum
  scheme: ../schemes/fd-extrapolation.yaml
  for: {sigma: 1.., omega: 1.6, C: 1/2}
  let:
    arc: sqrt(omega - 1)*exp(sqrt(-1)*theta)
  evidence: proved
  expect:
    curves:
      - {z: [arc, -arc], from: -asin(1/sqrt(5)), to: asin(1/sqrt(5))}
    isolated:
      - {z: 0, multiplicity: 3}
      - {z: 1, multiplicity: sigma}
      - {z: 1 - omega, multiplicity: sigma - 1}

- id: coarse.inflow.complex-pair
  statement: At C = 1/2, ω = 1.6 and J = 30, F has an eigenvalue within 10⁻⁶ of each complex root of the cubic of its GKS analysis.
  note: The roots of the cubic at these parameters are 0.7964595 and −0.67322975 ± 0.29860034i.
  source: Section 4.3
  kind: spectrum
  scheme: d1q2-neumann-equilibrium
  for: {<<: *inflow-f, half: {values: [-1, 1]}}
  given:
    <<: *fd
    disk: {centre: -0.67322975 + half*0.29860034*sqrt(-1), radius: 1e-6}
  expect: {in_disk: 1}

- id: coarse.inflow.parity-e1
  statement: At C = 1/2 and ω = 1.6 the verdict follows the parity of J. From 10 nodes to 60, E1 is unstable on just the even meshes.
  source: Section 4.3
  beyond: true
  kind: mesh-threshold
  scheme: d1q2-extrapolation
  for: {sigma: 1, omega: 1.6, C: 1/2}
  given: &range {<<: *fd, first: 10, last: 60}
  expect: {unstable: even}

- id: coarse.inflow.parity-f
  statement: At C = 1/2 and ω = 1.6, from 10 nodes to 60, F is unstable on just the odd meshes.
  source: Section 4.3
  beyond: true
  kind: mesh-threshold
  scheme: d1q2-neumann-equilibrium
  for: {omega: 1.6, C: 1/2}
  given: *range
  expect: {unstable: odd}
