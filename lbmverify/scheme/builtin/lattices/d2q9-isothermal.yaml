description: Isothermal flow on nine velocities at a flat boundary, with one relaxation rate
reference: Y. H. Qian, D. d'Humières and P. Lallemand, Europhys. Lett. 17 (1992) 479

parameters: {omega: 3/2, speed: 1/20}
tangential: ky
velocities:                    # east is across the boundaries, from left to right
  f0: [0, 0]
  fe: [1, 0]
  fn: [0, 1]
  fw: [-1, 0]
  fs: [0, -1]
  fne: [1, 1]
  fnw: [-1, 1]
  fsw: [-1, -1]
  fse: [1, -1]
conserved:
  rho: f0 + fe + fn + fw + fs + fne + fnw + fsw + fse
  qx: fe - fw + fne - fnw - fsw + fse
  qy: fn - fs + fne + fnw - fsw - fse
about: {rho: 1, qx: speed, qy: 0}
let:
  maxwellian(cq): rho + 3*cq + (9*cq^2 - 3*(qx^2 + qy^2))/(2*rho)
equilibrium:
  f0: 4*maxwellian(0)/9
  fe: maxwellian(qx)/9
  fn: maxwellian(qy)/9
  fw: maxwellian(-qx)/9
  fs: maxwellian(-qy)/9
  fne: maxwellian(qx + qy)/36
  fnw: maxwellian(qy - qx)/36
  fsw: maxwellian(-qx - qy)/36
  fse: maxwellian(qx - qy)/36
relaxation: omega
left: bounce-back
right: anti-bounce-back
