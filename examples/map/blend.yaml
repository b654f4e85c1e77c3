# A family of outflows: first-order extrapolation at a = 0, second-order at a = 1.
extends: d1q2
parameters: {a: 1/2}
left:
  fp: fp[0] + a*(fp[0] - fp[1])
