description: Outflow that matches the lattice's own outgoing sound at low frequency. It is for one rate omega from 1 up, and reads the far field's density and velocity
reference: Derived in docs/guides/outlets.md. The term along the boundary is after B. Engquist and A. Majda, Math. Comp. 31 (1977) 629

extends: d1q3-isothermal
parameters:
  cosine: 3/4                  # of the second angle of incidence at which long sound waves pass, besides 0
  leak: 0                      # the share of its memory that the rule forgets in a step
max_speed: 1
boundary:
  - cs = sqrt(1/3)
  - out = cs - un_wall         # the speeds of sound that leaves, and that comes back
  - back = cs + un_wall
  - w = f_eq(1, 0, 0)
  - far = f_eq(density_wall, un_wall, ut_wall)

  # Head on, sound that leaves has  entering + y2/2 tau/(1 + lag tau) stress = O(tau^4),  with tau = (z - 1)/(z + 1).
  # Both are sums over the node's populations, with these weights.
  - visc = 1/omega - 1/2
  - y0 = out/(1 + out)
  - y1 = visc*(1 - out)/(cs*(1 + out))
  - y2 = (1 + back)*(1 - 3*visc^2*(1 - out^2))/(2*cs*(1 + out))
  - lag = 3*visc*(1 - out^2)*(1 - 3*visc^2*(1 + out*back))/(1 - 3*visc^2*(1 - out^2))
  - stress = omega/2*if(cn > 0, (1 + out)*(1 - back), if(cn < 0, (1 - out)*(1 + back), -out*back))
  - entering = if(cn > 0, 1, if(cn < 0, 0, y0/2)) + (y0 + y1 - 1)/2*stress

  # Oblique sound and shear leave with `entering` at a level that is not 0. A 1D lattice has neither.
  - keep = if(total(dot(ct, ct)) > 0, 1 - leak, 0)
  - spreading = total(3*w*density[n, 0, ct]*dot(ct, ut[n, 0, ct]))
  - bend = cs*back*(cs - cosine*un_wall)/(1 + cosine)*total(6*w*(density[n, 0, ct] - density[n, 0]))
  - rate[n+1] = keep*rate[n] + bend
  - lead = 3/(10*omega^2)      # damps the shortest waves along the boundary
  - level[n+1] = keep*level[n] + (1 + back)/(2*(1 + out))*(un_wall*spreading + rate[n+1] + lead*bend)

  # The missing populations start from their values after collision, and share what that leaves of the defect.
  - guess = if(cn > 0, f_post[n, 0], f[n+1, 0])
  - new = (1 + lag)*entering + y2/2*stress
  - old = (1 - lag)*entering - y2/2*stress
  - defect = total(new*(guess - far) + old*(f[n, 0] - far)) - (1 + lag)*level[n+1] - (1 - lag)*level[n]
  - missing[n+1, 0] = guess - w*defect/total(if(cn > 0, new*w, 0))
start:
  - rate[0] = 0
  - level[0] = 0
