"""Solvers made of another library's boundary classes, for `lbmverify check` and its like.

None of those libraries is a dependency. Each is imported when its adapter is called.
"""

from lbmverify.adapters.for_lbmpy import lbmpy_solver
from lbmverify.adapters.for_xlb import xlb_solver

__all__ = ["lbmpy_solver", "xlb_solver"]
