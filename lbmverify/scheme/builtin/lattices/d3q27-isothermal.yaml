description: Isothermal flow in 3D on 27 velocities at a flat boundary, with one relaxation rate
reference: X. He and L.-S. Luo, Phys. Rev. E 56 (1997) 6811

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
  fnet: [1, 1, 1]
  fnwt: [-1, 1, 1]
  fswt: [-1, -1, 1]
  fset: [1, -1, 1]
  fb: [0, 0, -1]
  feb: [1, 0, -1]
  fnb: [0, 1, -1]
  fwb: [-1, 0, -1]
  fsb: [0, -1, -1]
  fneb: [1, 1, -1]
  fnwb: [-1, 1, -1]
  fswb: [-1, -1, -1]
  fseb: [1, -1, -1]
conserved:
  rho: f0 + fe + fn + fw + fs + fne + fnw + fsw + fse + ft + fet + fnt + fwt + fst + fnet + fnwt + fswt + fset
    + fb + feb + fnb + fwb + fsb + fneb + fnwb + fswb + fseb
  qx: fe - fw + fne - fnw - fsw + fse + fet - fwt + fnet - fnwt - fswt + fset + feb - fwb + fneb - fnwb - fswb
    + fseb
  qy: fn - fs + fne + fnw - fsw - fse + fnt - fst + fnet + fnwt - fswt - fset + fnb - fsb + fneb + fnwb - fswb
    - fseb
  qz: ft + fet + fnt + fwt + fst + fnet + fnwt + fswt + fset - fb - feb - fnb - fwb - fsb - fneb - fnwb - fswb
    - fseb
about: {rho: 1, qx: speed, qy: 0, qz: 0}
let:
  maxwellian(cq): rho + 3*cq + (9*cq^2 - 3*(qx^2 + qy^2 + qz^2))/(2*rho)
equilibrium:
  f0: 8*maxwellian(0)/27
  fe: 2*maxwellian(qx)/27
  fn: 2*maxwellian(qy)/27
  fw: 2*maxwellian(-qx)/27
  fs: 2*maxwellian(-qy)/27
  fne: maxwellian(qx + qy)/54
  fnw: maxwellian(-qx + qy)/54
  fsw: maxwellian(-qx - qy)/54
  fse: maxwellian(qx - qy)/54
  ft: 2*maxwellian(qz)/27
  fet: maxwellian(qx + qz)/54
  fnt: maxwellian(qy + qz)/54
  fwt: maxwellian(-qx + qz)/54
  fst: maxwellian(-qy + qz)/54
  fnet: maxwellian(qx + qy + qz)/216
  fnwt: maxwellian(-qx + qy + qz)/216
  fswt: maxwellian(-qx - qy + qz)/216
  fset: maxwellian(qx - qy + qz)/216
  fb: 2*maxwellian(-qz)/27
  feb: maxwellian(qx - qz)/54
  fnb: maxwellian(qy - qz)/54
  fwb: maxwellian(-qx - qz)/54
  fsb: maxwellian(-qy - qz)/54
  fneb: maxwellian(qx + qy - qz)/216
  fnwb: maxwellian(-qx + qy - qz)/216
  fswb: maxwellian(-qx - qy - qz)/216
  fseb: maxwellian(qx - qy - qz)/216
relaxation: omega
left: bounce-back
right: anti-bounce-back
