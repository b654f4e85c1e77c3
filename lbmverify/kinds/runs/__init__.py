"""Claims about what simulations show."""

KINDS = ("convergence", "growth")
