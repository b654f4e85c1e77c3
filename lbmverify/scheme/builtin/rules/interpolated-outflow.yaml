description: Outflow that interpolates the last step's populations at the speed of sound
reference: M. Geier, M. Schönherr, A. Pasquali and M. Krafczyk, Comput. Math. Appl. 70 (2015) 507, (F.2); ExtrapolationOutflow in lbmpy

extends: d1q3-isothermal
max_speed: 1
boundary:
  - cs = sqrt(1/3)
  - missing[n+1, 0] = cs*f_post[n-1, 0, -ct] + (1 - cs)*f[n, 0]
