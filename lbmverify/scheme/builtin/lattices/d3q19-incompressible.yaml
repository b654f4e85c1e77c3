description: D3Q19 with the incompressible equilibrium, in which the velocity is the momentum
reference: X. He and L.-S. Luo, J. Stat. Phys. 88 (1997) 927

extends: d3q19-isothermal
incompressible: true
let:
  maxwellian(cq): rho + 3*cq + (9*cq^2 - 3*(qx^2 + qy^2 + qz^2))/2
