# Section 3.1: modified equations at the outflow, with no source, and the truncation errors. ddx is ∂/∂x, and dx is Δx.

- id: modified.extrapolation.e1
  statement: Under E1 the first step is not consistent at the outflow, and the later ones are only at ω = 2.
  formula: >-
    \begin{aligned} \partial_t\psi + \tfrac12\partial_x(\varphi(\psi) - \lambda\psi) &= O(\Delta x), & t &= 0 \\
    \partial_t\psi + \tfrac{\lambda}{2}(\omega-2)\partial_x\psi + \tfrac{\omega}{2}\partial_x\varphi(\psi) &= O(\Delta x), & t &> 0
    \end{aligned}
  source: Prop. 3, Eq. (3.1), Eq. (3.2)
  kind: modified-equation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1, omega: "(0, 2]", lambda: "(0, inf)"}
  given: &any {flux: any}
  expect:
    equations:
      u[1, 0]: u_t + ddx(flux(u) - lambda*u)/2
      u[n+1, 0]: u_t + lambda/2*(omega - 2)*u_x + omega/2*ddx(flux(u))

- id: modified.extrapolation.higher
  statement: Under Eσ with σ ≥ 2, every step is consistent at the outflow.
  formula: \partial_t\psi + \partial_x\varphi(\psi) = O(\Delta x), \qquad t \ge 0
  source: Prop. 3, Eq. (3.3)
  kind: modified-equation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 2.., omega: "(0, 2]", lambda: "(0, inf)"}
  given: *any
  expect:
    equations:
      u[1, 0]: u_t + ddx(flux(u))
      u[n+1, 0]: u_t + ddx(flux(u))

- id: modified.f-first-step
  statement: The modified equation of the first step at node 0 under F.
  source: Prop. 4, Eq. (3.4)
  kind: modified-equation
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  let: &speed {V: lambda*C}
  for: &all {omega: "(0, 2]", C: "(-inf, inf)", lambda: "(0, inf)"}
  expect:
    equations:
      u[1, 0]: u_t + (V^2/lambda + V - 2*lambda)/2*u_x

- id: modified.f-second-step
  statement: The modified equation of the second step at node 0 under F.
  source: Prop. 4, Eq. (3.5)
  kind: modified-equation
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  let: *speed
  for: *all
  expect:
    equations:
      u[2, 0]: u_t + (2*V^3/lambda^2 + 8*V^2/lambda + 6*V - 16*lambda
        + omega*(V^4/lambda^3 - V^3/lambda^2 - 7*V^2/lambda + V + 6*lambda))/16*u_x

- id: modified.f-second-step-node-1
  statement: The modified equation of the second step at node 1 under F.
  formula: >-
    \partial_t\psi + \tfrac18\left(2\tfrac{V^2}{\lambda} + 6V - 4\lambda
    + \omega\left(\tfrac{V^3}{\lambda^2} - 2\tfrac{V^2}{\lambda} - V + 2\lambda\right)\right)\partial_x\psi = O(\Delta x)
  source: Prop. 4, Eq. (3.6)
  kind: modified-equation
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  let: *speed
  for: *all
  expect:
    equations:
      u[2, 1]: u_t + (2*V^2/lambda + 6*V - 4*lambda + omega*(V^3/lambda^2 - 2*V^2/lambda - V + 2*lambda))/8*u_x
  printed:
    for: {omega: 2, C: -1/2, lambda: 1}
    expect:
      equations:
        u[2, 1]: u_t + (2*V^2/lambda + 6*V - 4*lambda + omega*(V^3/lambda^2 - 2*V^2/lambda - V + lambda))/8*u_x
    statement: In the modified equation of the second step at node 1, the factor of ω ends in − V + λ.
    correction: It ends in − V + 2λ.
    counterexample: At ω = 2, λ = 1 and V = −1/2, the coefficient of ∂ₓψ is −11/32. The printed formula gives −19/32.
    nature: slip
    consequence: None. The step is not consistent either way, and the source of Section 3.2 mends it.

- id: modified.f-later
  statement: The modified equation of the later steps at node 0 under F.
  formula: >-
    \partial_t\psi - \lambda\frac{1 - \frac{\omega}{2}(C+1)(\omega-1+C)}{1 + (C+1)(\omega-1)}\partial_x\psi = O(\Delta x)
  source: Prop. 4
  note: The denominator is positive at an outflow, where C ≤ 0. For C > 0 the claim leaves out the curve on which it is zero.
  kind: modified-equation
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  for: {omega: "(0, 2]", C: "[-1, 1]", lambda: "(0, inf)"}
  where: C <= 0 or (C + 1)*(1 - omega) != 1
  expect:
    equations:
      u[n+1, 0]: u_t - lambda*(1 - omega/2*(C + 1)*(omega - 1 + C))/(1 + (C + 1)*(omega - 1))*u_x

- id: modified.f-later.omega-2
  statement: At ω = 2 the later steps under F are consistent.
  source: Prop. 4
  kind: modified-equation
  scheme: d1q2-neumann-equilibrium
  evidence: proved
  let: *speed
  for: {omega: 2, C: "[-1, 1]", lambda: "(0, inf)"}
  expect:
    equations:
      u[n+1, 0]: u_t + V*u_x

- id: modified.bulk
  statement: The bulk scheme's numerical diffusion is proportional to 1/ω − 1/2, for any flux.
  formula: >-
    \partial_t\psi + \partial_x\varphi(\psi) = \lambda\Delta x\left(\tfrac1\omega - \tfrac12\right)
    \partial_x\left(\left(1 - \tfrac{\varphi'(\psi)^2}{\lambda^2}\right)\partial_x\psi\right) + O(\Delta x^2)
  source: Section 3.1
  beyond: true
  kind: modified-equation
  scheme: d1q2
  evidence: proved
  for: {omega: "(0, 2]", lambda: "(0, inf)"}
  given: {flux: any, order: 1}
  expect:
    equations:
      u[n+1, j]: u_t + ddx(flux(u)) - lambda*dx*(1/omega - 1/2)*ddx(u_x - ddx(flux(u))^2/(lambda^2*u_x))

- id: modified.truncation.e1
  statement: At ω = 2 under E1, the truncation errors have order 1 at the outflow and 2 in the bulk at the first step,
    and then 2 and 3.
  source: Informal theorem 1, Introduction
  note: These are the exact orders for a general flux, so they bound the errors for every linear one.
  kind: truncation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1, omega: 2, lambda: "(0, inf)"}
  given: *any
  expect:
    orders: {"u[1, 0]": 1, "u[1, j]": 2, "u[n+1, 0]": 2, "u[n+1, j]": 3}

- id: modified.truncation.higher
  statement: At ω = 2 under Eσ with σ ≥ 2, the first step has order 2 at the outflow too, and the later ones order 3.
  source: Informal theorem 1, Introduction
  note: The paper gives O(Δx²) for the later steps at the outflow. That is true, but not sharp.
  kind: truncation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 2.., omega: 2, lambda: "(0, inf)"}
  given: *any
  expect:
    orders: {"u[1, 0]": 2, "u[1, j]": 2, "u[n+1, 0]": 3, "u[n+1, j]": 3}

- id: modified.truncation.leading
  statement: Under E1 the error of the first step at the outflow is proportional to Δx and to the slope of the datum.
  formula: s_0^1 = -\tfrac{\Delta x}{2}\left(\tfrac{V}{\lambda} + 1\right)\partial_x u^\circ(0) + O(\Delta x^2)
  source: Section 3.1
  kind: truncation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1, omega: "(0, 2]", C: "(-1, 1]", lambda: "(0, inf)"}
  expect:
    leading:
      u[1, 0]: -dx/2*(C + 1)*u_x

- id: modified.truncation.below-omega-2
  statement: Below ω = 2, E1 is not consistent at the outflow at any step, and the bulk has lost an order too.
  source: Section 3.1
  kind: truncation
  scheme: d1q2-extrapolation
  evidence: proved
  for: {sigma: 1, omega: "(0, 2)", C: "(-1, 1)", lambda: "(0, inf)"}
  expect:
    orders: {"u[1, 0]": 1, "u[n+1, 0]": 1, "u[n+1, j]": 2}

- id: convergence.predicted
  statement: The truncation errors predict order 1 below ω = 2. At ω = 2 they predict 3/2 for σ = 1, and 2 for σ ≥ 2.
  source: Informal theorem 1, Introduction, Section 3.1
  kind: truncation
  scheme: d1q2-extrapolation
  for: {sigma: 1..4, omega: {values: [3/2, 2]}, C: -1/2}
  expect:
    predicted: if(omega < 2, 1, if(sigma == 1, 3/2, 2))
