description: D2Q9 with a relaxation rate for each moment; omega is that of the stresses
reference: P. Lallemand and L.-S. Luo, Phys. Rev. E 61 (2000) 6546

extends: d2q9-isothermal
parameters: {omega_e: 1.64, omega_epsilon: 1.54, omega_q: 1.9}
moments:
  e:
    moment: 2*(fne + fnw + fsw + fse) - (fe + fn + fw + fs) - 4*f0
    equilibrium: -2*rho + 3*(qx^2 + qy^2)/rho
    rate: omega_e
  epsilon:
    moment: (fne + fnw + fsw + fse) - 2*(fe + fn + fw + fs) + 4*f0
    equilibrium: rho - 3*(qx^2 + qy^2)/rho
    rate: omega_epsilon
  hx: {moment: fne - fnw - fsw + fse - 2*(fe - fw), equilibrium: -qx, rate: omega_q}
  hy: {moment: fne + fnw - fsw - fse - 2*(fn - fs), equilibrium: -qy, rate: omega_q}
  pxx: {moment: fe - fn + fw - fs, equilibrium: (qx^2 - qy^2)/rho, rate: omega}
  pxy: {moment: fne - fnw + fsw - fse, equilibrium: qx*qy/rho, rate: omega}
