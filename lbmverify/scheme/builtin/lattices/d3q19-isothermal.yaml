description: Isothermal flow in 3D on 19 velocities at a flat boundary, with one relaxation rate
reference: Y. H. Qian, D. d'Humières and P. Lallemand, Europhys. Lett. 17 (1992) 479

parameters: {omega: 3/2, speed: 1/20}
tangential: [ky, kz]
velocities:                    # east is across the boundaries, north is y, and top is z
  f0: [0, 0, 0]
  fe: [1, 0, 0]
  fn: [0, 1, 0]
  fw: [-1, 0, 0]
  fs: [0, -1, 0]
  fne: [1, 1, 0]
  fnw: [-1, 1, 0]
  fsw: [-1, -1, 0]
  fse: [1, -1, 0]
  ft: [0, 0, 1]
  fet: [1, 0, 1]
  fnt: [0, 1, 1]
  fwt: [-1, 0, 1]
  fst: [0, -1, 1]
  fb: [0, 0, -1]
  feb: [1, 0, -1]
  fnb: [0, 1, -1]
  fwb: [-1, 0, -1]
  fsb: [0, -1, -1]
conserved:
  rho: f0 + fe + fn + fw + fs + fne + fnw + fsw + fse + ft + fet + fnt + fwt + fst + fb + feb + fnb + fwb + fsb
  qx: fe - fw + fne - fnw - fsw + fse + fet - fwt + feb - fwb
  qy: fn - fs + fne + fnw - fsw - fse + fnt - fst + fnb - fsb
  qz: ft + fet + fnt + fwt + fst - fb - feb - fnb - fwb - fsb
about: {rho: 1, qx: speed, qy: 0, qz: 0}
let:
  maxwellian(cq): rho + 3*cq + (9*cq^2 - 3*(qx^2 + qy^2 + qz^2))/(2*rho)
equilibrium:
  f0: maxwellian(0)/3
  fe: maxwellian(qx)/18
  fn: maxwellian(qy)/18
  fw: maxwellian(-qx)/18
  fs: maxwellian(-qy)/18
  fne: maxwellian(qx + qy)/36
  fnw: maxwellian(-qx + qy)/36
  fsw: maxwellian(-qx - qy)/36
  fse: maxwellian(qx - qy)/36
  ft: maxwellian(qz)/18
  fet: maxwellian(qx + qz)/36
  fnt: maxwellian(qy + qz)/36
  fwt: maxwellian(-qx + qz)/36
  fst: maxwellian(-qy + qz)/36
  fb: maxwellian(-qz)/18
  feb: maxwellian(qx - qz)/36
  fnb: maxwellian(qy - qz)/36
  fwb: maxwellian(-qx - qz)/36
  fsb: maxwellian(-qy - qz)/36
relaxation: omega
left: bounce-back
right: anti-bounce-back
