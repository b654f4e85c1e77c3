description: D2Q9 whose collision rebuilds the higher Hermite terms from the stress
reference: O. Malaspinas, arXiv:1505.06900 (2015)

extends: d2q9-isothermal
collision_model: {name: recursive-regularized, shear: omega}
