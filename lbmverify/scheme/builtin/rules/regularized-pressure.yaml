description: Pressure at the last node, which is rebuilt from its stress
reference: J. Latt, B. Chopard, O. Malaspinas, M. Deville and A. Michler, Phys. Rev. E 77 (2008) 056703

extends: d1q3-isothermal
max_speed: 1
boundary:
  - known = total(if(cn > 0, opposite[n+1, 0], f[n+1, 0]))       # the density, less the momentum across
  - r = density_wall
  - u = if(incompressible, density_wall - known, 1 - known/density_wall)
  - off = if(cn > 0, opposite[n+1, 0] - opposite_eq(r, u, ut_wall), f[n+1, 0] - f_eq(r, u, ut_wall))
  - pnn = total(cn^2*off)
  - pnt = total(cn*ct*off)
  - ptt = total(ct^2*off)
  - pyz = total(cy*cz*off)
  - cs2 = total(cn^2*f_eq(1, 0, 0))
  - f[n+1, 0] = f_eq(r, u, ut_wall) + f_eq(1, 0, 0)/(2*cs2^2)
      *((cn^2 - cs2)*pnn + 2*cn*dot(ct, pnt) + dot(ct^2 - cs2, ptt) + 2*cy*cz*pyz)
