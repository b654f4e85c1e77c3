"""lbmverify check d2q9-isothermal --solver lbmpy_channel.py:advance --width 5, which names lbmpy's pressure rule."""

import sympy
from lbmpy import LBMConfig, Stencil
from lbmpy.boundaries import UBB, FixedDensity

from lbmverify.adapters import lbmpy_solver

config = LBMConfig(stencil=Stencil.D2Q9, relaxation_rate=sympy.Symbol("omega"), compressible=True)
advance = lbmpy_solver(
    "d2q9-isothermal",
    config,
    left=lambda u_left, v_left: UBB((u_left, v_left)),
    right=lambda rho_right: FixedDensity(rho_right),
)
