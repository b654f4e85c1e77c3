"""`lbmverify.reflection`: how much of a wave a boundary sends back."""

import contextlib
import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy
from numpy.typing import ArrayLike, NDArray
from sympy import Expr, ImmutableMatrix

from lbmverify.algebra.algebraic.fixed_ring import quotient
from lbmverify.algebra.algebraic.numbers import Algebraic, decimal
from lbmverify.analysis.stability.point import reflection as analysis
from lbmverify.analysis.stability.scan.waves import HEAD_ON, LOWEST, Pair, Wave, reflections
from lbmverify.analysis.stability.scan.waves.confirmation import simulated
from lbmverify.analysis.stability.scan.waves.incidence import GRAZING
from lbmverify.api import arguments, display
from lbmverify.api.numbers import as_algebraic, as_sympy
from lbmverify.claims.exhibits import Panel, Series
from lbmverify.errors import Inconclusive, InputError
from lbmverify.process.turns import in_turn
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.intervals import DEFAULT_BAND, waves_of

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

    That matrix includes layers that stay at the boundary. `waves` lists the roots that matter in a simulation, and
    `of_wave`, `in_run` and `largest` are about those, in floating point.
    """

    scheme: Scheme
    side: Side

    @cached_property
    def _coefficients(self) -> analysis.Reflection:
        return analysis.reflection(linear_form(self.scheme), self.side)

    @property
    def waves(self) -> tuple[Wave, ...]:
        """The roots that travel at low frequency, or in a direction that has none, the least damped."""
        return reflections(self.scheme, self.side).waves

    def of_wave(
        self, frequency: ArrayLike, angle: ArrayLike = 0, *, incident: int | None = None, reflected: int | None = None
    ) -> Any:
        """Return R for one pair of `waves`, at frequencies in radians per step and angles of incidence in degrees.

        The waves are given by number. Each is by default the fastest, which in a flow is sound.
        """
        found, pair = reflections(self.scheme, self.side), self._pair(incident, reflected)
        places = np.broadcast(frequency, angle)
        values = np.reshape([found.coefficient(*pair, *self._checked(*place)) for place in places], places.shape)
        return values if values.ndim else complex(values)

    def in_run(
        self, frequency: float, angle: float = 0, *, incident: int | None = None, reflected: int | None = None
    ) -> complex:
        """Return that R as a run of the scheme itself shows it, at the nearest angle whose wave fits the run's mesh."""
        pair = self._pair(incident, reflected)
        return simulated(self.scheme, self.side, pair, *self._checked(frequency, angle)).measured

    def largest(self, band: Any = DEFAULT_BAND, angles: Any = None) -> float:
        """Return the largest |R| on a band: of any pair of waves, or on a range of angles of the fastest one."""
        found, (frequencies, degrees) = reflections(self.scheme, self.side), waves_of(self.scheme, band, angles)
        return found.peak(found.pairs_at(degrees), frequencies, degrees).modulus

    def _pair(self, incident: int | None, reflected: int | None) -> Pair:
        pairs = reflections(self.scheme, self.side).pairs_at(HEAD_ON, incident, reflected)
        return max(pairs, key=lambda pair: [abs(wave.speed or 0) for wave in pair])

    def _checked(self, frequency: Any, angle: Any) -> tuple[float, float]:
        if not (isinstance(frequency, Real) and 0 <= float(frequency) <= math.pi):
            raise InputError(f"the frequency {frequency} is not from 0 to pi radians per step")
        if not (isinstance(angle, Real) and abs(float(angle)) < GRAZING):
            raise InputError(f"the angle {angle} is not between -90 and 90 degrees")
        return max(float(frequency), LOWEST), float(angle)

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

    @property
    def _has_matrix(self) -> bool:
        """False if two waves share a root, as in 3D. Only their moments tell those apart."""
        with contextlib.suppress(Inconclusive):
            return bool(self.shape)
        return False

    def __repr__(self) -> str:
        if not self._has_matrix:
            return f"<ReflectionResult of {self._place()}: {len(self.waves)} waves, and no matrix R(z)>"
        if self.shape == (1, 1):
            return f"<ReflectionResult of {self._place()}: R(1) = {_text(self(1))}, R(-1) = {_text(self(-1))}>"
        return f"<ReflectionResult of {self._place()}: a {self.shape[0]} by {self.shape[1]} matrix R(z)>"

    def _repr_html_(self) -> str:
        if not self._has_matrix:
            waves = ([wave.number, wave.moment, wave.motion] for wave in self.waves)
            return display.html_table(f"The waves at {self._place()}", ["wave", "moment", ""], waves)
        at_one, at_minus_one = (map(_text, np.ravel(self(z))) for z in (1, -1))
        rows = zip(self._names(), at_one, at_minus_one, strict=True)
        return display.html_table(f"Reflection at {self._place()}", ["", "z = 1", "z = −1"], rows)


@in_turn
def reflection(scheme: Scheme, side: Side = "left") -> ReflectionResult:
    """Return the reflection coefficient of one boundary, as a function of z, or of the frequency and the angle.

    It raises NotApplicable if the scheme is periodic or unstable in the bulk, or if waves go only one way.
    """
    scheme = arguments.numeric_scheme(scheme)
    arguments.check_choice("side", side, SIDES)
    with contextlib.suppress(Inconclusive):  # that concerns R(z) alone, which will say so when it is asked for
        analysis.reflection(linear_form(scheme), side)
    return ReflectionResult(scheme, side)


def _text(value: complex) -> str:
    return "∞" if np.isinf(value) else decimal(complex(np.round(value, 7) + 0))
