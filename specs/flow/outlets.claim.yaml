# The two outlets of docs/guides/outlets.md. surveys/outlets/ has angles, more values of ω, stability and the rivals.

- id: outlets.matched.imposes
  statement: On D2Q9, the matched outflow holds the entering sound, less its lagged stress, at a level that the flow
    along the boundary moves. The missing populations share what that takes by their weights.
  source: Outlets
  kind: imposes
  scheme: &matched {extends: d2q9-isothermal, right: matched-outflow}
  for: {omega: 7/4, cosine: 2/3, leak: 1/100}
  given: {side: right}
  let:
    c: sqrt(1/3)
    a: c - un_wall
    b: c + un_wall
    L: 1/omega - 1/2
    y0: a/(1 + a)
    y1: L*(1 - a)/(c*(1 + a))
    y2: (1 + b)*(1 - 3*L^2*(1 - a^2))/(2*c*(1 + a))
    y3: -L*(1 - a)*(1 + b)*(1 - 3*L^2*(1 + a*b))/(2*c^3)
    off(t): f[t, 0] - f_eq(density_wall, un_wall, ut_wall)
    s(t): omega/2*total((cn^2 + (a - b)*cn - a*b)*off(t))        # half of what collision takes from the stress
    backward(t): total(if(cn > 0, off(t), 0)) - s(t)/2           # halfway through collision
    resting(t): total(if(cn == 0, off(t), 0)) + s(t)
    e(t): backward(t) + (y0*resting(t) + y1*s(t))/2 - level_right0[t]
    change: f[n+1, 0] - f_post[n, 0]
    bend: b*c*(c - cosine*un_wall)/(1 + cosine)*(density[n, 0, 1] - 2*density[n, 0] + density[n, 0, -1])
    spreading: (qy[n, 0, 1] - qy[n, 0, -1])/2
  expect:
    equal:
      e(n+1) + e(n) - y3/y2*(e(n+1) - e(n)): -y2/2*(s(n+1) - s(n))
      rate_right0[n+1]: (1 - leak)*rate_right0[n] + bend
      level_right0[n+1] - (1 - leak)*level_right0[n]:
        (1 + b)/(2*(1 + a))*(un_wall*spreading + rate_right0[n+1] + 3/(10*omega^2)*bend)
    missing:
      change: 6*f_eq(1, 0, 0)*total(if(cn > 0, change, 0))

- id: outlets.characteristic.imposes
  statement: On D2Q9, the characteristic outflow advances the sound that leaves and the velocity along the boundary by
    the inviscid equations, and lets in only the sound that its two parameters ask for.
  source: Outlets
  kind: imposes
  scheme: {extends: d2q9-isothermal, right: characteristic-outflow}
  for: {pull: 1/7, transverse: 1/3}
  given: {side: right}
  let:
    c: sqrt(1/3)
    r: density[n, 0]
    inward(x0, x1, x2): (4*x1 - 3*x0 - x2)/2
    spreading: total(3*f_eq(1, 0, 0)*dot(ct, ut[n, 0, ct]))
    leaving: (un[n, 0] - c)*(c*inward(r, density[n, 1], density[n, 2]) - r*inward(un[n, 0], un[n, 1], un[n, 2]))
      + c*r*spreading
    entering: pull*c*(r - density_wall) + transverse*c*r*spreading
    new_r: r - (leaving + entering)/(2*c)
    new_un: un[n, 0] + (leaving - entering)/(2*r)
    new_ut: ut[n, 0] - un[n, 0]*inward(ut[n, 0], ut[n, 1], ut[n, 2]) - total(f_eq(1, 0, 0)*ct*density[n, 0, ct])/r
  expect:
    equal:
      f[n+1, 0] - f_eq(new_r, new_un, new_ut): f[n+1, 1] - f_eq[n+1, 1]

- id: outlets.matched.head-on
  statement: On D2Q9 at ω = 1.5, the matched outflow reflects at most 1.4e-5 of sound that meets it head on, up to 0.2
    radians per step.
  source: Outlets
  kind: wave-reflection
  scheme: *matched
  for: {omega: 3/2, speed: 1/20}
  given: {side: right, band: [0, 0.2], incident: 3}
  expect: {largest: 1.4e-5, confirmed: true}
