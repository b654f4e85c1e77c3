description: D2Q9 whose collision keeps only the second Hermite term of the non-equilibrium part
reference: J. Latt and B. Chopard, Math. Comput. Simul. 72 (2006) 165

extends: d2q9-isothermal
collision_model: {name: regularized, shear: omega}
