"""`lbmverify.linear_form`: a scheme as a block stencil and boundary rows."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np
import sympy
from sympy import Expr, ImmutableMatrix

from lbmverify.api import arguments, display
from lbmverify.errors import InputError
from lbmverify.process.turns import in_turn
from lbmverify.scheme import linearisation
from lbmverify.scheme.printing import latex
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLOTTED_WAVE_NUMBERS = 360


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class LinearFormResult:
    """A linear scheme, with exact entries. Away from the boundaries it is

    U[n+1, j] = sum over k of stencil[k] U[n, j+k].
    """

    scheme: Scheme
    components: tuple[str, ...]
    """The entries of U at a node: the populations, or the time levels of a finite-difference scheme."""
    stencil: Mapping[int, ImmutableMatrix]
    boundaries: Mapping[Side, ImmutableMatrix]
    """The new values near each side from the old ones, with zero data. It is empty for a periodic scheme.

    Rows and columns have first the side's memory, then U at the boundary's node, then U one node inwards, and so on.
    """
    memory: Mapping[Side, tuple[str, ...]]
    """The values that each side keeps from one step to the next."""
    moments: ImmutableMatrix
    """Gives the conserved moments from U."""

    def amplification(self, kappa: "complex | Expr") -> ImmutableMatrix:
        """Return the matrix by which a step multiplies the wave κ^j U. κ is a number or a SymPy expression."""
        if isinstance(kappa, bool) or not isinstance(kappa, int | float | complex | Expr) or kappa == 0:
            raise InputError(f"kappa={kappa!r} should be a number other than 0, or a SymPy expression")
        terms = [block * sympy.sympify(kappa) ** offset for offset, block in self.stencil.items()]
        return sum(terms, ImmutableMatrix.zeros(len(self.components)))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the eigenvalues of the amplification matrix for |κ| = 1, as in a von Neumann analysis."""
        arguments.numeric_scheme(self.scheme)
        kappa = np.exp(2j * np.pi * np.arange(_PLOTTED_WAVE_NUMBERS) / _PLOTTED_WAVE_NUMBERS)
        terms = [np.multiply.outer(kappa**k, np.array(block, dtype=complex)) for k, block in self.stencil.items()]
        title = f"Amplification factors{display.wave_number_of(self.scheme)}"
        return display.plotted(display.plane_panel(title, "|κ| = 1", np.linalg.eigvals(np.sum(terms, axis=0))), ax)

    def __repr__(self) -> str:
        ends = "two boundaries" if self.boundaries else "periodic"
        parts = f"U = ({', '.join(self.components)}), offsets {min(self.stencil)} to {max(self.stencil)}, {ends}"
        return f"<LinearFormResult{display.wave_number_of(self.scheme)}: {parts}>"

    def _repr_latex_(self) -> str:
        j = sympy.Symbol("j")
        terms = [f"{latex(block)} U^{{n}}_{{{latex(j + offset)}}}" for offset, block in self.stencil.items()]
        return rf"$\displaystyle U^{{n+1}}_{{j}} = {' + '.join(terms)}$"


@in_turn
def linear_form(scheme: Scheme) -> LinearFormResult:
    """Return the scheme as matrices. A nonlinear one is linearised about its base state, and symbols stay symbols."""
    scheme = arguments.any_scheme(scheme)
    form = linearisation.linear_form(scheme)
    return LinearFormResult(
        scheme,
        components=form.components,
        stencil=MappingProxyType(dict(sorted(form.stencil.items()))),
        boundaries=MappingProxyType({side: rows.matrix for side, rows in form.boundaries.items()}),
        memory=MappingProxyType({side: rows.memory for side, rows in form.boundaries.items()}),
        moments=form.moments,
    )
