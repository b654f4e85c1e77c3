description: D2Q9 with the incompressible equilibrium, in which the velocity is the momentum
reference: X. He and L.-S. Luo, J. Stat. Phys. 88 (1997) 927

extends: d2q9-isothermal
incompressible: true
let:
  maxwellian(cq): rho + 3*cq + (9*cq^2 - 3*(qx^2 + qy^2))/2
