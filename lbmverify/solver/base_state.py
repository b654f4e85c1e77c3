"""A scheme's uniform base state, in floating point."""

import numpy as np
import sympy

from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.numeric import Array, real


def base_state(scheme: Scheme) -> Array:
    """Return each component at equilibrium with `about`, or with zero moments if the scheme gives none."""
    program = scheme.program
    about = {name: program.about.get(name, sympy.S.Zero) for name in program.conserved}
    return np.array([real(scheme.substituted(formula.xreplace(about))) for formula in program.equilibrium])


def base_data(scheme: Scheme) -> dict[str, float]:
    """Return each boundary datum at the base state."""
    return {name: real(scheme.substituted(value)) for name, value in scheme.program.data.items()}
