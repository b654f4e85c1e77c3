# What each rule imposes, and where. Each identity holds on both sides after one step, from any state and any data.

- &imposes
  id: d1q3.bounce-back.imposes
  statement: On D1Q3, bounce-back returns what leaves, with the momentum of the wall at the node's density.
  source: What a rule imposes
  kind: imposes
  let:
    w: f_eq(1, 0, 0)                               # the population's weight
    cs2: total(cn^2*w)                             # the speed of sound, squared
    momentum(r, u, v): w*r*(cn*u + dot(ct, v))/cs2 # the odd part of an equilibrium
    pressure(r, u, v): w*r*(1 + ((cn*u + dot(ct, v))^2 - cs2*(u^2 + dot(v, v)))/(2*cs2^2))   # and its even part
    leaving: opposite_post[n, cn - 1 - j]          # what reaches a wall half a link away and would come back here
    off(node): f[n+1, node] - f_eq[n+1, node]      # the part that is not in equilibrium
    arrived: f_post[n, -cn, -ct]                   # what streams into the last node
    known_off: if(cn > 0, 0, (1 - cn)*(arrived - f_eq[n+1, 0]))   # outgoing populations count for their opposites too
    push: 2*momentum(density[n, 0], un_wall, ut_wall)
  scheme: bounce-back
  expect: &bounce-back
    missing:
      f[n+1, j] - leaving: 2*momentum(density[n, j], un_wall, ut_wall)

- id: d1q5.bounce-back.imposes
  statement: On D1Q5, bounce-back returns what leaves, with the momentum of the wall at the node's density.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: bounce-back, right: bounce-back}
  expect: *bounce-back

- id: d2q9.bounce-back.imposes
  statement: On D2Q9, bounce-back returns what leaves, with the momentum of the wall at the node's density.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: bounce-back, right: bounce-back}
  expect: *bounce-back

- id: d1q3.resting-wall.imposes
  statement: On D1Q3, a resting wall returns what leaves, so no mass crosses it.
  <<: *imposes
  scheme: resting-wall
  expect: &resting-wall
    equal:
      total(if(cn > 0, f[n+1, 0], 0)): total(if(cn < 0, f_post[n, 0], 0))
    missing:
      f[n+1, 0]: leaving

- id: d2q9.resting-wall.imposes
  statement: On D2Q9, a resting wall returns what leaves, so no mass crosses it.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: resting-wall, right: resting-wall}
  expect: *resting-wall

- id: d1q3.full-way-bounce-back.imposes
  statement: On D1Q3, full-way bounce-back returns what left a step before.
  <<: *imposes
  scheme: full-way-bounce-back
  expect: &full-way-bounce-back
    missing:
      f[n+1, 0]: opposite_post[n-1, 0]

- id: d2q9.full-way-bounce-back.imposes
  statement: On D2Q9, full-way bounce-back returns what left a step before.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: full-way-bounce-back, right: full-way-bounce-back}
  expect: *full-way-bounce-back

- id: d1q3.full-way-bounce-back-solid.imposes
  statement: On D1Q3, a solid node takes in what leaves the fluid, and returns it a step later.
  <<: *imposes
  scheme: full-way-bounce-back-solid
  expect: &full-way-bounce-back-solid
    equal:
      f[n+1, 0]: if(cn < 0, arrived, w)
      f[n+1, 1]: if(cn > 0, opposite[n, 0, -ct], f_post[n, 1 - cn, -ct])

- id: d2q9.full-way-bounce-back-solid.imposes
  statement: On D2Q9, a solid node takes in what leaves the fluid, and returns it a step later.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: full-way-bounce-back-solid, right: full-way-bounce-back-solid}
  expect: *full-way-bounce-back-solid

- id: d1q3.bouzidi.near.imposes
  statement: On D1Q3, for a near wall, Bouzidi's rule returns what leaves from 1 − 2 wall_distance, by linear
    interpolation.
  <<: *imposes
  scheme: bouzidi
  for: {wall_distance: {values: [1/10, 2/5]}}
  expect: &bouzidi-near
    missing:
      f[n+1, 0] - push - leaving: (1 - 2*wall_distance)*(opposite_post[n, 1, ct] - leaving)

- id: d2q9.bouzidi.near.imposes
  statement: On D2Q9, for a near wall, Bouzidi's rule returns what leaves from 1 − 2 wall_distance, by linear
    interpolation.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: bouzidi, right: bouzidi}
  for: {wall_distance: {values: [1/10, 2/5]}}
  expect: *bouzidi-near

- id: d1q3.bouzidi.far.imposes
  statement: On D1Q3, for a far wall, Bouzidi's rule is linear along the link through the point where what leaves
    comes to rest.
  <<: *imposes
  scheme: bouzidi
  for: {wall_distance: {values: [1/2, 9/10]}}
  expect: &bouzidi-far
    missing:
      leaving + push - f[n+1, 0]: (2*wall_distance - 1)*(f[n+1, 0] - f_post[n, 0])

- id: d2q9.bouzidi.far.imposes
  statement: On D2Q9, for a far wall, Bouzidi's rule is linear along the link through the point where what leaves
    comes to rest.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: bouzidi, right: bouzidi}
  for: {wall_distance: {values: [1/2, 9/10]}}
  expect: *bouzidi-far

- id: d1q3.zou-he-velocity.imposes
  statement: On D1Q3, Zou/He gives the last node the wall's velocity, and bounces back the normal non-equilibrium
    part.
  <<: *imposes
  scheme: zou-he-velocity
  expect:
    equal:
      un[n+1, j]: un_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q9.zou-he-velocity.imposes
  statement: On D2Q9, Zou/He gives the last node the wall's velocity, and bounces back the normal non-equilibrium
    part.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: zou-he-velocity, right: zou-he-velocity}
  expect:
    equal:
      un[n+1, j]: un_wall
      ut[n+1, j]: ut_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q9.zou-he-velocity-uncorrected.imposes
  statement: On D2Q9, uncorrected Zou/He gives the last node the wall's normal velocity, and bounces back every
    population.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: zou-he-velocity-uncorrected, right: zou-he-velocity-uncorrected}
  expect:
    equal:
      un[n+1, j]: un_wall
    missing:
      f[n+1, 0] - opposite[n+1, 0]: 2*momentum(density[n+1, 0], un[n+1, 0], ut_wall)

- id: d1q3.regularized-velocity.imposes
  statement: On D1Q3, the regularized rule gives the last node the wall's velocity and its known populations' mass and
    stress, and nothing else.
  <<: *imposes
  scheme: regularized-velocity
  expect:
    equal:
      un[n+1, j]: un_wall
      density[n+1, 0]*(1 - un[n+1, 0]): total(if(cn > 0, 0, (1 - cn)*arrived))
      total(cn^2*off(0)): total(cn^2*known_off)

- id: d2q9.regularized-velocity.imposes
  statement: On D2Q9, the regularized rule gives the last node the wall's velocity and its known populations' mass and
    stress, and nothing else.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: regularized-velocity, right: regularized-velocity}
  expect:
    equal:
      un[n+1, j]: un_wall
      density[n+1, 0]*(1 - un[n+1, 0]): total(if(cn > 0, 0, (1 - cn)*arrived))
      total(cn^2*off(0)): total(cn^2*known_off)
      ut[n+1, j]: ut_wall
      total(cn*ct*off(0)): total(cn*ct*known_off)
      total(ct^2*off(0)): total(ct^2*known_off)
      total(cn^2*ct*off(0)): 0
      total(cn*ct^2*off(0)): 0
      total((cn^2 - cs2)*(ct^2 - cs2)*off(0)): 0

- id: d1q3.guo-velocity.imposes
  statement: On D1Q3, Guo's rule gives the last nodes the wall's velocity, and their neighbours' density and non-
    equilibrium part.
  <<: *imposes
  scheme: guo-velocity
  expect: &guo-velocity
    equal:
      un[n+1, j]: un_wall
      density[n+1, j]: density[n+1, j+1]
      off(j): off(j+1)

- id: d1q5.guo-velocity.imposes
  statement: On D1Q5, Guo's rule gives the last nodes the wall's velocity, and their neighbours' density and non-
    equilibrium part.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: guo-velocity, right: guo-velocity}
  expect: *guo-velocity

- id: d2q9.guo-velocity.imposes
  statement: On D2Q9, Guo's rule gives the last nodes the wall's velocity, and their neighbours' density and non-
    equilibrium part.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: guo-velocity, right: guo-velocity}
  expect:
    equal:
      un[n+1, j]: un_wall
      density[n+1, j]: density[n+1, j+1]
      off(j): off(j+1)
      ut[n+1, j]: ut_wall

- id: d1q3.equilibrium.imposes
  statement: On D1Q3, the equilibrium rule gives the last nodes the wall's density and velocity, and nothing else.
  <<: *imposes
  scheme: equilibrium
  expect: &equilibrium
    equal:
      density[n+1, j]: density_wall
      un[n+1, j]: un_wall
      off(j): 0

- id: d1q5.equilibrium.imposes
  statement: On D1Q5, the equilibrium rule gives the last nodes the wall's density and velocity, and nothing else.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: equilibrium, right: equilibrium}
  expect: *equilibrium

- id: d2q9.equilibrium.imposes
  statement: On D2Q9, the equilibrium rule gives the last nodes the wall's density and velocity, and nothing else.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: equilibrium, right: equilibrium}
  expect:
    equal:
      density[n+1, j]: density_wall
      un[n+1, j]: un_wall
      off(j): 0
      ut[n+1, j]: ut_wall

- id: d1q3.anti-bounce-back.imposes
  statement: On D1Q3, anti-bounce-back makes the mean of what leaves and what returns the even equilibrium at the
    wall's density.
  <<: *imposes
  scheme: anti-bounce-back
  expect: &anti-bounce-back
    missing:
      (f[n+1, j] + leaving)/2: pressure(density_wall, un[n, j], ut[n, j])

- id: d1q5.anti-bounce-back.imposes
  statement: On D1Q5, anti-bounce-back makes the mean of what leaves and what returns the even equilibrium at the
    wall's density.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: anti-bounce-back, right: anti-bounce-back}
  expect: *anti-bounce-back

- id: d2q9.anti-bounce-back.imposes
  statement: On D2Q9, anti-bounce-back makes the mean of what leaves and what returns the even equilibrium at the
    wall's density.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: anti-bounce-back, right: anti-bounce-back}
  expect: *anti-bounce-back

- id: d1q3.anti-bounce-back-wall-density.imposes
  statement: On D1Q3, lbmpy's pressure rule does the same with the node's momentum over the wall's density.
  <<: *imposes
  scheme: anti-bounce-back-wall-density
  expect: &anti-bounce-back-wall-density
    missing:
      (f[n+1, 0] + leaving)/2: pressure(density_wall, density[n, 0]*un[n, 0]/density_wall,
        density[n, 0]*ut[n, 0]/density_wall)

- id: d2q9.anti-bounce-back-wall-density.imposes
  statement: On D2Q9, lbmpy's pressure rule does the same with the node's momentum over the wall's density.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: anti-bounce-back-wall-density, right: anti-bounce-back-wall-density}
  expect: *anti-bounce-back-wall-density

- id: d1q3.zou-he-pressure.imposes
  statement: On D1Q3, Zou/He gives the last node the wall's density, and bounces back the normal non-equilibrium part.
  <<: *imposes
  scheme: zou-he-pressure
  expect:
    equal:
      density[n+1, j]: density_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q9.zou-he-pressure.imposes
  statement: On D2Q9, Zou/He gives the last node the wall's density, and bounces back the normal non-equilibrium part.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: zou-he-pressure, right: zou-he-pressure}
  expect:
    equal:
      density[n+1, j]: density_wall
      ut[n+1, j]: ut_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q9.zou-he-pressure-uncorrected.imposes
  statement: On D2Q9, uncorrected Zou/He gives the last node the wall's density, and bounces back every population.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: zou-he-pressure-uncorrected, right: zou-he-pressure-uncorrected}
  expect:
    equal:
      density[n+1, j]: density_wall
    missing:
      f[n+1, 0] - opposite[n+1, 0]: 2*momentum(density[n+1, 0], un[n+1, 0], ut_wall)

- id: d1q3.regularized-pressure.imposes
  statement: On D1Q3, the regularized rule gives the last node the wall's density and its known populations' mass and
    stress, and nothing else.
  <<: *imposes
  scheme: regularized-pressure
  expect:
    equal:
      density[n+1, j]: density_wall
      density[n+1, 0]*(1 - un[n+1, 0]): total(if(cn > 0, 0, (1 - cn)*arrived))
      total(cn^2*off(0)): total(cn^2*known_off)

- id: d2q9.regularized-pressure.imposes
  statement: On D2Q9, the regularized rule gives the last node the wall's density and its known populations' mass and
    stress, and nothing else.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: regularized-pressure, right: regularized-pressure}
  expect:
    equal:
      density[n+1, j]: density_wall
      density[n+1, 0]*(1 - un[n+1, 0]): total(if(cn > 0, 0, (1 - cn)*arrived))
      total(cn^2*off(0)): total(cn^2*known_off)
      ut[n+1, j]: ut_wall
      total(cn*ct*off(0)): total(cn*ct*known_off)
      total(ct^2*off(0)): total(ct^2*known_off)
      total(cn^2*ct*off(0)): 0
      total(cn*ct^2*off(0)): 0
      total((cn^2 - cs2)*(ct^2 - cs2)*off(0)): 0

- id: d1q3.guo-pressure.imposes
  statement: On D1Q3, Guo's rule gives the last nodes the wall's density, and their neighbours' velocity and non-
    equilibrium part.
  <<: *imposes
  scheme: guo-pressure
  expect: &guo-pressure
    equal:
      density[n+1, j]: density_wall
      un[n+1, j]: un[n+1, j+1]
      off(j): off(j+1)

- id: d1q5.guo-pressure.imposes
  statement: On D1Q5, Guo's rule gives the last nodes the wall's density, and their neighbours' velocity and non-
    equilibrium part.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: guo-pressure, right: guo-pressure}
  expect: *guo-pressure

- id: d2q9.guo-pressure.imposes
  statement: On D2Q9, Guo's rule gives the last nodes the wall's density, and their neighbours' velocity and non-
    equilibrium part.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: guo-pressure, right: guo-pressure}
  expect:
    equal:
      density[n+1, j]: density_wall
      un[n+1, j]: un[n+1, j+1]
      off(j): off(j+1)
      ut[n+1, j]: ut[n+1, j+1]

- id: d1q3.copy.imposes
  statement: On D1Q3, copy leaves the missing populations no gradient.
  <<: *imposes
  scheme: copy
  expect: &copy
    missing:
      f[n+1, j+1] - f[n+1, j]: 0

- id: d1q5.copy.imposes
  statement: On D1Q5, copy leaves the missing populations no gradient.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: copy, right: copy}
  expect: *copy

- id: d2q9.copy.imposes
  statement: On D2Q9, copy leaves the missing populations no gradient.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: copy, right: copy}
  expect: *copy

- id: d1q3.convective.imposes
  statement: On D1Q3, the convective rule makes the missing populations obey the transport equation at the next node's
    speed.
  <<: *imposes
  scheme: convective
  expect: &convective
    missing:
      f[n+1, j] - f[n, j]: -un[n+1, j+1]*(f[n+1, j+1] - f[n+1, j])

- id: d1q5.convective.imposes
  statement: On D1Q5, the convective rule makes the missing populations obey the transport equation at the next node's
    speed.
  <<: *imposes
  scheme: {extends: d1q5-isothermal, left: convective, right: convective}
  expect: *convective

- id: d2q9.convective.imposes
  statement: On D2Q9, the convective rule makes the missing populations obey the transport equation at the next node's
    speed.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: convective, right: convective}
  expect: *convective

- id: d1q3.interpolated-outflow.imposes
  statement: On D1Q3, the interpolated outflow carries the missing populations out at the speed of sound.
  <<: *imposes
  scheme: interpolated-outflow
  expect: &interpolated-outflow
    missing:
      f[n+1, 0] - f[n, 0]: sqrt(cs2)*(f_post[n-1, 0, -ct] - f[n, 0])

- id: d2q9.interpolated-outflow.imposes
  statement: On D2Q9, the interpolated outflow carries the missing populations out at the speed of sound.
  <<: *imposes
  scheme: {extends: d2q9-isothermal, left: interpolated-outflow, right: interpolated-outflow}
  expect: *interpolated-outflow

- id: d2q9-incompressible.zou-he-velocity.imposes
  statement: With the incompressible equilibrium, Zou/He imposes the velocity too, where the velocity is the momentum.
  <<: *imposes
  scheme: {extends: d2q9-incompressible, left: zou-he-velocity, right: zou-he-velocity}
  expect:
    equal:
      un[n+1, j]: un_wall
      ut[n+1, j]: ut_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q9-incompressible.zou-he-pressure.imposes
  statement: With the incompressible equilibrium, Zou/He imposes the density too, where the velocity is the momentum.
  <<: *imposes
  scheme: {extends: d2q9-incompressible, left: zou-he-pressure, right: zou-he-pressure}
  expect:
    equal:
      density[n+1, j]: density_wall
      ut[n+1, j]: ut_wall
    missing:
      (1 - ct^2)*off(0): (1 - ct^2)*(opposite[n+1, 0] - opposite_eq[n+1, 0])

- id: d2q5.anti-bounce-back.imposes
  statement: For a scalar, anti-bounce-back makes the mean of what leaves and what returns a sixth of the wall's
    value.
  <<: *imposes
  scheme: {extends: d2q5-scalar, left: anti-bounce-back, right: anti-bounce-back}
  for: {speed: 1/20}
  expect:
    missing:
      (f[n+1, 0] + leaving)/2: density_wall/6

- id: d2q5.neumann.imposes
  statement: For a scalar, the Neumann rule lets in the given flux, and what the flow carries.
  <<: *imposes
  scheme: {extends: d2q5-scalar, left: neumann, right: neumann}
  for: {speed: 1/20}
  expect:
    missing:
      f[n+1, 0] - leaving: flux_wall + total(cn*w)*density[n, 0]

- id: d2q5.collision
  statement: D2Q5 relaxes the scalar's flux towards what the flow carries, at the rate ω.
  source: D2Q5
  kind: moments
  scheme: d2q5-scalar
  for: {omega: "(0, 2)", speed: "(-1/3, 1/3)"}
  expect:
    collision:
      fe - fw: (1 - omega)*(fe - fw) + omega*speed*T
