"""`lbmverify.reflection`: how much of a wave a boundary sends back."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy
from numpy.typing import ArrayLike, NDArray
from sympy import Expr, ImmutableMatrix

from lbmverify.algebra.algebraic.fixed_ring import quotient
from lbmverify.algebra.algebraic.numbers import Algebraic, decimal
from lbmverify.analysis.stability.point import reflection as analysis
from lbmverify.api import arguments, display
from lbmverify.api.numbers import as_algebraic, as_sympy
from lbmverify.claims.exhibits import Panel, Series
from lbmverify.process.turns import in_turn
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGE = 1e4
"""A value is taken 2^-64 from z, so at a pole of order 1/4 or more it exceeds this."""
_FURTHER = sympy.Rational(1, 2**58)
"""This is 64 times as far, and still nearer to z than any other float."""
_PLOTTED_ANGLES = 200


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class ReflectionResult:
    """The reflection coefficient R(z): the amplitude that leaves a boundary, for a wave z^n of amplitude 1.

    Amplitudes are those of the first conserved moment at the boundary's node. With several waves R is a matrix, with
    a row for each that leaves and a column for each that arrives, by decreasing |κ|. On the unit circle it is the
    limit from outside. Inside the circle, the waves that leave are those of the smallest |κ|.
    """

    scheme: Scheme
    side: Side
    _coefficients: analysis.Reflection

    @property
    def shape(self) -> tuple[int, int]:
        """How many waves leave the boundary, and how many arrive."""
        return self._coefficients.shape

    def __call__(self, z: "ArrayLike | Expr") -> Any:
        """Return R in floating point, with the shape of z, and infinite at a pole. A matrix adds two last axes."""
        points = np.asarray(z, dtype=object)
        matrices = [self._rounded(as_algebraic(point)) for point in points.flat]
        own_axes = () if self.shape == (1, 1) else self.shape
        values = np.array(matrices, dtype=complex).reshape(points.shape + own_axes)
        return values if values.ndim else complex(values)

    def exact(self, z: "complex | Expr") -> "Expr | ImmutableMatrix":
        """Return R at one algebraic z as a SymPy number or matrix, with `sympy.zoo` at a pole."""
        values = [[term.value for term in row] for row in self._coefficients.at(as_algebraic(z))]
        matrix = ImmutableMatrix([[sympy.zoo if each is None else as_sympy(each) for each in row] for row in values])
        return matrix[0, 0] if self.shape == (1, 1) else matrix

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw |R| along the unit circle, z = exp(iθ)."""
        # Real coefficients make |R| even in θ. Midpoints avoid z = 1 and z = -1, where poles are common.
        start = -math.pi if self.scheme.wave_vector else 0
        angles = start + (math.pi - start) * (np.arange(_PLOTTED_ANGLES) + 0.5) / _PLOTTED_ANGLES
        moduli = abs(self(np.exp(1j * angles))).reshape(_PLOTTED_ANGLES, -1)
        series = [Series(x=[start, math.pi], y=[1, 1], style="guide")]
        for name, curve in zip(self._names(), moduli.T, strict=True):
            series.append(Series(label=f"|{name}|", x=list(angles), y=list(curve)))
        panel = Panel(title=f"Reflection at {self._place()}", x_label="θ", y_label="|R|", y_scale="log", series=series)
        return display.plotted(panel, ax)

    def _rounded(self, z: Algebraic) -> NDArray[np.complex128]:
        """Return the matrix at z. A large entry is a pole if it is much smaller a little further out."""
        matrix = np.array(self._coefficients.values(z), dtype=complex)
        if abs(matrix).max() > _LARGE:
            further = quotient(z, Algebraic.of(1 - _FURTHER))
            smaller = abs(np.array(self._coefficients.values(further))) < abs(matrix) / 2
            matrix[smaller & (abs(matrix) > _LARGE)] = np.inf
        return matrix

    def _names(self) -> list[str]:
        if self.shape == (1, 1):
            return ["R"]
        return [f"R[{row}, {column}]" for row, column in np.ndindex(self.shape)]

    def _place(self) -> str:
        return f"the {self.side} boundary{display.wave_number_of(self.scheme)}"

    def __repr__(self) -> str:
        if self.shape == (1, 1):
            return f"<ReflectionResult of {self._place()}: R(1) = {_text(self(1))}, R(-1) = {_text(self(-1))}>"
        return f"<ReflectionResult of {self._place()}: a {self.shape[0]} by {self.shape[1]} matrix R(z)>"

    def _repr_html_(self) -> str:
        at_one, at_minus_one = (map(_text, np.ravel(self(z))) for z in (1, -1))
        rows = zip(self._names(), at_one, at_minus_one, strict=True)
        return display.html_table(f"Reflection at {self._place()}", ["", "z = 1", "z = −1"], rows)


@in_turn
def reflection(scheme: Scheme, side: Side = "left") -> ReflectionResult:
    """Return the reflection coefficient of one boundary, as a function of z.

    It raises NotApplicable if the scheme is periodic or unstable in the bulk, or if waves go only one way.
    """
    scheme = arguments.numeric_scheme(scheme)
    arguments.check_choice("side", side, SIDES)
    return ReflectionResult(scheme, side, analysis.reflection(linear_form(scheme), side))


def _text(value: complex) -> str:
    return "∞" if np.isinf(value) else decimal(complex(np.round(value, 7) + 0))
