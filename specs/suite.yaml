title: Boundary conditions for a two-velocities lattice Boltzmann scheme, verified
reference: >-
  T. Bellotti, Consistency and stability of boundary conditions for a two-velocities lattice Boltzmann scheme,
  arXiv:2407.02009. Misprints are those of the text that we checked, which may differ from the journal's version.
