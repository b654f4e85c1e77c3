description: Outflow by the locally one-dimensional inviscid (LODI) relations at the last node, with its neighbour's non-equilibrium part
reference: T. J. Poinsot and S. K. Lele, J. Comput. Phys. 101 (1992) 104; for lattices, S. Izquierdo and N. Fueyo, Phys. Rev. E 78 (2008) 046707

extends: d1q3-isothermal
parameters:
  pull: 0                      # the rate at which the density is drawn to its given value
  transverse: 0                # the share of the flow's spreading along the boundary that enters as sound
max_speed: 1
boundary:
  - cs = sqrt(1/3)
  - w = f_eq(1, 0, 0)
  - r = density[n, 0]
  - slope_r = (4*density[n, 1] - 3*r - density[n, 2])/2
  - slope_un = (4*un[n, 1] - 3*un[n, 0] - un[n, 2])/2
  - slope_ut = (4*ut[n, 1] - 3*ut[n, 0] - ut[n, 2])/2
  - spreading = total(3*w*dot(ct, ut[n, 0, ct]))
  - push = total(w*ct*density[n, 0, ct])
  - leaving = (un[n, 0] - cs)*(cs*slope_r - r*slope_un) + cs*r*spreading
  - entering = pull*cs*(r - density_wall) + transverse*cs*r*spreading
  - new_r = r - (leaving + entering)/(2*cs)
  - new_un = un[n, 0] + (leaving - entering)/(2*r)
  - new_ut = ut[n, 0] - un[n, 0]*slope_ut - push/r
  - f[n+1, 0] = f_eq(new_r, new_un, new_ut) + f[n+1, 1] - f_eq[n+1, 1]
