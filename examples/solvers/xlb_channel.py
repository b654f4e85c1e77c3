"""A channel between two of XLB's boundaries. This command says which rules of the catalogue they are:

lbmverify check d2q9-isothermal --solver xlb_channel.py:advance --width 5
"""

from xlb.operator.boundary_condition import ZouHeBC

from lbmverify.adapters import xlb_solver

advance = xlb_solver(
    "d2q9-isothermal",
    left=lambda indices, speed: ZouHeBC("velocity", prescribed_value=(speed, 0), indices=indices),
    right=lambda indices: ZouHeBC("pressure", prescribed_value=1.0, indices=indices),
)
