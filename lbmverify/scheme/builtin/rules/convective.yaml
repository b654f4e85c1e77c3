description: Outflow that carries the missing populations out at the next node's speed, by implicit upwinding
reference: Q. Lou, Z. Guo and B. Shi, Phys. Rev. E 87 (2013) 063301

extends: d1q3-isothermal
boundary:
  - outward = -un[n+1, j+1]
  - missing[n+1, j] = (f[n, j] + outward*f[n+1, j+1])/(1 + outward)
