description: Outflow that copies the missing populations from the next node
reference: M. Geier, M. Schönherr, A. Pasquali and M. Krafczyk, Comput. Math. Appl. 70 (2015) 507, (F.1); SimpleExtrapolationOutflow in lbmpy

extends: d1q3-isothermal
boundary:
  - missing[n+1, j] = f[n+1, j+1]
