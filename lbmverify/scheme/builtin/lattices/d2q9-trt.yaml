description: D2Q9 with two relaxation rates, the odd one set by the product magic = (1/omega - 1/2)(1/odd - 1/2)
reference: I. Ginzburg, F. Verhaeghe and D. d'Humières, Commun. Comput. Phys. 3 (2008) 427

extends: d2q9-isothermal
parameters: {magic: 1/4}
relaxation:
  even: omega
  odd: 2*(2 - omega)/(2 - omega + 4*magic*omega)
