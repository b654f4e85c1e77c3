"""Verify the consistency and stability of boundary conditions for lattice Boltzmann schemes."""
