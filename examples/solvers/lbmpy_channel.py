"""A channel between two of lbmpy's boundaries. This command says which rules of the catalogue they are:

lbmverify check d2q9-isothermal --solver lbmpy_channel.py:advance --width 5
"""

import sympy
from lbmpy import LBMConfig, Stencil
from lbmpy.boundaries import UBB, FixedDensity

from lbmverify.adapters import lbmpy_solver

omega, u_left, v_left, rho_right = sympy.symbols("omega u_left v_left rho_right")
config = LBMConfig(stencil=Stencil.D2Q9, relaxation_rate=omega, compressible=True)
advance = lbmpy_solver("d2q9-isothermal", config, left=UBB((u_left, v_left)), right=FixedDensity(rho_right))
