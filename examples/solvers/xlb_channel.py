"""lbmverify check d2q9-isothermal --solver xlb_channel.py:advance --width 5, which names XLB's rules."""

from xlb.operator.boundary_condition import ZouHeBC

from lbmverify.adapters import xlb_solver

advance = xlb_solver(
    "d2q9-isothermal",
    left=lambda indices, speed: ZouHeBC("velocity", prescribed_value=(speed, 0), indices=indices),
    right=lambda indices: ZouHeBC("pressure", prescribed_value=1.0, indices=indices),
)
