# Halfway between first- and second-order extrapolation.
extends: d1q2
left:
  fp: 3/2*fp[0] - 1/2*fp[1] + S
