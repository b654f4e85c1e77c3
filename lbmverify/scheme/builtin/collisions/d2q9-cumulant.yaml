description: D2Q9 with a collision in cumulants, the higher ones at the rate 1
reference: M. Geier, M. Schönherr, A. Pasquali and M. Krafczyk, Comput. Math. Appl. 70 (2015) 507; CUMULANT in lbmpy

extends: d2q9-isothermal
parameters: {omega_bulk: 1}
collision_model: {name: cumulant, shear: omega, bulk: omega_bulk}
