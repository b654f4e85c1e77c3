description: D3Q19 with a collision in central moments, the higher ones at the rate 1
reference: M. Geier, A. Greiner and J. G. Korvink, Phys. Rev. E 73 (2006) 066705; CENTRAL_MOMENT in lbmpy

extends: d3q19-isothermal
parameters: {omega_bulk: 1}
collision_model: {name: central-moment, shear: omega, bulk: omega_bulk}
