# Section 2.1: the corresponding finite-difference scheme in the bulk and at the inflow.

- id: fd.bulk
  statement: Under Eσ, u takes one Lax-Friedrichs step and then follows a two-level scheme at every inner node,
    and it equals g at the inflow, for any flux.
  formula: >-
    u_j^{n+1} = \tfrac{2-\omega}{2}(u_{j-1}^n + u_{j+1}^n) + (\omega-1)u_j^{n-1}
    + \tfrac{\omega}{2\lambda}(\varphi(u_{j-1}^n) - \varphi(u_{j+1}^n)), \qquad u_{J-1}^{n+1} = g(t^{n+1})
  source: Prop. 1, Eq. (2.1), Eq. (2.2), Appendix A
  kind: recurrence
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1.., omega: "(0, 2]", lambda: "(0, inf)"}
  given: &inner-nodes {flux: any, from: 1, nodes: [1, J-2]}
  expect: &proposition
    start:
      - u[1, j] = (u[0, j-1] + u[0, j+1])/2 + (flux(u[0, j-1]) - flux(u[0, j+1]))/(2*lambda)
      - u[1, J-1] = g[1]
    bulk: &bulk >-
      u[n+1, j] = (2 - omega)/2*(u[n, j-1] + u[n, j+1]) + (omega - 1)*u[n-1, j]
      + omega/(2*lambda)*(flux(u[n, j-1]) - flux(u[n, j+1]))
    right:
      - u[n+1, J-1] = g[n+1]

- id: fd.bulk.convex-combinations
  statement: The bulk scheme is a combination of Lax-Friedrichs with leap-frog for the wave equation, with weights
    ω and 1 − ω, and also with leap-frog for the conservation law, with weights 2 − ω and ω − 1.
  source: Section 2
  kind: recurrence
  scheme: d1q2
  evidence: proved
  let:
    mean: (u[n, j-1] + u[n, j+1])/2
    transport: (flux(u[n, j-1]) - flux(u[n, j+1]))/lambda
    lax_friedrichs: mean + transport/2
    leap_frog: u[n-1, j] + transport
    wave: 2*mean - u[n-1, j]
  for: &any-rate {omega: "(0, 2]", lambda: "(0, inf)"}
  given: *inner-nodes
  expect:
    bulk:
      - u[n+1, j] = omega*lax_friedrichs + (1 - omega)*wave
      - u[n+1, j] = (2 - omega)*lax_friedrichs + (omega - 1)*leap_frog

- id: fd.bulk-under-f
  statement: Every equation of Prop. 1 holds under F too, at node 1 and at the second step as well, for any flux.
  source: Remark 1
  kind: recurrence
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: *any-rate
  given: *inner-nodes
  expect: *proposition
  note: >-
    The step that removes v at node 1 uses only that f⁻ at node 0 and f⁺ at node 2 have both streamed from node 1.
    That is so under any rule that sets f⁺ at node 0 and nothing else.
  printed:
    holds: false
    statement: Prop. 1 does not hold under F, because the outflow rule changes the scheme at inner nodes.
    correction: It does hold. The equation that Conjecture 1 gives for node 1 at the second step is the bulk scheme,
      with the values of the first step written out.
    counterexample: Under F, (2.1) and (2.2) hold at every inner node and every step, for each ω and each flux.
    nature: result
    consequence: None. Prop. 1 is more general than it says, and Conjecture 1 needs no special case at node 1.

- id: fd.bulk-under-f.whole-node
  statement: An outflow rule that replaces both populations at node 0 does change the scheme at node 1.
  source: Remark 1
  beyond: true
  kind: recurrence
  scheme:
    extends: d1q2
    left:
      - fp[n+1, 0] = fp_eq[n+1, 1]
      - fm[n+1, 0] = fm_eq[n+1, 1]
  holds: false
  for: *any-rate
  given: *inner-nodes
  expect:
    bulk: *bulk
  waivers:
    "bulk.claim.yaml left*": Other weights and nodes also replace both populations, and so also change node 1.
