description: Every linear ghost value on the left of D1Q2 that reads three nodes at the last two steps

# The twelve weights are coordinates on the space of the twelve values read, with the rule d1q2-equilibrium-slope at the
# origin. A population after collision is its equilibrium plus v, or minus v. A rule without memory has six weights:
# p, q, r, a, b and c.
extends: d1q2
parameters: {p: 0, q: 0, r: 0, s: 0, a: 0, b: 0, c: 0, d: 0, e: 0, h: 0, k: 0, l: 0}
let:
  u_new(j): fp_post[n, j] + fm_post[n, j]
  u_old(j): fp_post[n-1, j] + fm_post[n-1, j]
  v_new(j): fp_post[n, j] - (1 + C)/2*u_new(j)
  v_old(j): fp_post[n-1, j] - (1 + C)/2*u_old(j)
left:
  - origin = fp_post[n, 0] + (1 + C)/2*(u_new(0) - u_new(1))
  # These terms change what the rule makes of a linear datum.
  - seen = p*u_new(0) + q*(u_new(1) - u_new(0)) + r*v_new(0) + s*(v_new(0) + v_old(0))
  # These vanish on it, at every step.
  - in_space = a*(u_new(0) - 2*u_new(1) + u_new(2)) + b*(v_new(1) - v_new(0)) + c*(v_new(2) - v_new(1))
  - earlier = d*(u_old(0) - 2*u_old(1) + u_old(2)) + e*(v_old(1) - v_old(0)) + h*(v_old(2) - v_old(1))
  - in_time = k*(u_new(1) - u_new(0) - u_old(1) + u_old(0))
      + l*((1 - C^2)/2*(u_new(0) - u_old(0)) + C*(v_new(0) + v_old(0)))
  - fp[n+1, 0] = origin + seen + in_space + earlier + in_time
