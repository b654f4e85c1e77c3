"""`lbmverify.one_step_matrix` and `lbmverify.spectrum`: one time step on a mesh, and its eigenvalues."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, overload

import numpy as np
from numpy.typing import NDArray
from sympy import ImmutableSparseMatrix

from lbmverify.analysis.spectra.mesh import spectrum as analysis
from lbmverify.api import arguments, display
from lbmverify.process.turns import in_turn
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from scipy.sparse import csr_array


@overload
def one_step_matrix(scheme: Scheme, points: int | None = None, *, exact: Literal[False] = False) -> "csr_array": ...
@overload
def one_step_matrix(scheme: Scheme, points: int | None = None, *, exact: Literal[True]) -> ImmutableSparseMatrix: ...
@in_turn
def one_step_matrix(
    scheme: Scheme, points: int | None = None, *, exact: bool = False
) -> "csr_array | ImmutableSparseMatrix":
    """Return the matrix E of one step with zero boundary data, U[n+1] = E U[n], on `points` nodes (30 by default).

    It is a SciPy sparse array, or with `exact` a SymPy matrix, which may have symbols for parameters. The unknowns
    are the left boundary's memory, the components at node 0, those at node 1 and so on, and last the right boundary's
    memory. `linear_form` names the components and the memory. A nonlinear scheme is linearised about its base state.
    """
    arguments.check_flag("exact", exact)
    scheme = arguments.any_scheme(scheme) if exact else arguments.numeric_scheme(scheme)
    matrix = step_matrix(linear_form(scheme), arguments.mesh(scheme, points))
    return matrix.exact() if exact else matrix.rounded()


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class SpectrumResult:
    """The eigenvalues of the one-step matrix. The counts are certified, and the values are rounded."""

    scheme: Scheme
    points: int
    eigenvalues: NDArray[np.complex128]
    """By decreasing modulus, each as often as its algebraic multiplicity."""
    radius: float
    """The spectral radius. It can round to 1.0 when it is only close to 1: `outside` tells."""
    inside: int
    on: int
    outside: int
    """`inside`, `on` and `outside` count the eigenvalues by where they lie against the unit circle."""

    @property
    def stable(self) -> bool:
        """Whether nothing grows exponentially. A multiple eigenvalue on the circle may still grow like a power."""
        return self.outside == 0

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the eigenvalues beside the unit circle."""
        return display.plotted(display.plane_panel("Eigenvalues", self._mesh(), self.eigenvalues), ax)

    def _mesh(self) -> str:
        return f"J = {self.points}{display.wave_number_of(self.scheme)}"

    def __repr__(self) -> str:
        counts = f"{self.outside} of {len(self.eigenvalues)} eigenvalues outside the unit circle"
        return f"<SpectrumResult for {self._mesh()}: radius {self.radius:.12g}, {counts}>"

    def _repr_html_(self) -> str:
        headers = ["spectral radius", "inside the unit circle", "on it", "outside"]
        row = [f"{self.radius:.12g}", self.inside, self.on, self.outside]
        return display.html_table(f"Eigenvalues for {self._mesh()}", headers, [row])


@in_turn
def spectrum(scheme: Scheme, points: int | None = None) -> SpectrumResult:
    """Return every eigenvalue of `one_step_matrix(scheme, points)`.

    They are enclosed as roots of the exact characteristic polynomial. These matrices are far from normal, so on a
    fine mesh an eigenvalue solver in floating point can be wrong in the first digit.
    """
    scheme = arguments.numeric_scheme(scheme)
    found = analysis.spectrum(linear_form(scheme), arguments.mesh(scheme, points))
    values = np.asarray(found.values(), dtype=complex)
    eigenvalues = display.read_only(values[np.lexsort((-values.imag, -values.real, -abs(values)))])
    return SpectrumResult(scheme, found.points, eigenvalues, found.radius, found.inside, found.on, found.outside)
