"""Curves in the z plane on which a root of a polynomial has modulus 1, or two of its roots have the same modulus."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import acb, ctx
from numpy.polynomial.polynomial import polyval, polyvander
from numpy.typing import NDArray

from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, resultant
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.algebra.roots.approximate import (
    BITS,
    NEGLIGIBLE,
    at,
    by_powers,
    log_moduli,
    precise_roots,
    rounded_roots,
    table,
    zeros,
)
from lbmverify.algebra.roots.functions import Points
from lbmverify.errors import Inconclusive

TOLERANCE = 1e-7
"""How near to a curve a point in double precision must be, to count as on it."""
_ACCURACY = 1e-10
"""The error above which a point of a curve is found again with more digits."""
_TIED, _APART = 1e-9, 1e-2
"""A gap below the first is a tie, and one above the second is none. Between them, rounding may be the cause."""
_TIED_AT_AN_END = 1e-6
"""A multiple root has only a share of the digits of z, so at a curve's end a precise gap may be this large."""
_ROUNDING = 1e-15
_SMALLEST_MODULUS = 1e-300
"""Keeps the logarithm of a root that is zero finite."""
_AROUND = np.exp(0.4j + 2j * np.pi * np.arange(3) / 3)
"""Three directions, none along an axis, of which one leads towards any curve nearby."""
_LARGEST = 8000
"""A bound on the number of terms in the resultant of two factors."""


@dataclass(frozen=True, eq=False)
class Curves:
    """The z at which the roots x of `polynomial`, in order of modulus, have a tie after the first `inner` of them.

    If `inner` is None, they are the z at which a root lies on the unit circle. The polynomial has no factor in z alone.
    """

    ring: QuotientRing
    polynomial: Polynomial
    inner: int | None

    def gaps(self, points: Points) -> NDArray[np.float64]:
        """Return by how much each point misses the condition, as the logarithm of a ratio of moduli."""
        roots = rounded_roots(polyvander(points, len(self._table) - 1) @ self._table)
        logarithms = np.sort(np.log(np.maximum(abs(roots), _SMALLEST_MODULUS)), axis=1)
        if self.inner is None:
            return np.asarray(abs(logarithms).min(axis=1))
        return np.asarray(logarithms[:, self.inner] - logarithms[:, self.inner - 1])

    def are_near(self, points: Points) -> NDArray[np.bool_]:
        """Return whether each point is within about `TOLERANCE` of the curves: a step that long can close its gap."""
        steps = TOLERANCE * np.append(0, _AROUND)
        gaps = self.gaps((points[:, None] + steps).ravel()).reshape(-1, len(steps))
        largest_change = abs(gaps[:, 1:] - gaps[:, :1]).max(axis=1)
        return np.asarray(gaps[:, 0] <= largest_change + 10 * _ROUNDING)

    def winds_about(self, points: Points) -> NDArray[np.bool_]:
        """Return whether, for some factor, the number of roots in the unit disk is not what it is for large z."""
        winds = np.zeros(len(points), bool)
        for factor, _ in self.polynomial.factor()[1]:
            coefficients = table(self.ring, factor)
            roots = rounded_roots(polyvander(points, degree(factor)) @ coefficients)
            inside_for_large_z = abs(coefficients[-1]).argmax()
            winds |= (abs(roots) < 1).sum(axis=1) != inside_for_large_z
        return winds

    def holds(self, point: acb) -> bool:
        """Return whether a point that is known to `BITS` bits is on the curves."""
        return self._precise_gap(point) < NEGLIGIBLE

    def sample(self, count: int) -> Points:
        """Return the curves' ends, and their points at `count` phases θ in each half turn.

        A root on the unit circle is e^(iθ), and two roots of one modulus have the ratio e^(iθ). Either is a polynomial
        equation in z, so solving it misses no branch. Those solutions are kept at which the right roots tie.
        """
        first = -count if self.inner is None else 0  # A ratio and its reciprocal give the same z.
        phases = np.exp(1j * np.pi * (np.arange(first, count) + 0.5) / count)
        ends = []
        with ctx.workprec(128):
            for equation in self._equations:
                ends += zeros(self.ring, equation.subs({1: 1})) + zeros(self.ring, equation.subs({1: -1}))
        between = [self._solutions(equation, phases) for equation in self._equations]
        points = np.concatenate([*between, np.array([complex(end) for end in ends], complex)])
        if self.inner is None or self.polynomial.degrees()[1] <= 2:  # Then any tie is the right one.
            return points
        gaps = self.gaps(points)
        is_tie = gaps <= _TIED
        first_end = len(points) - len(ends)
        # Where several roots meet, they move by a high root of the error in z.
        for index in np.flatnonzero((gaps > _TIED) & (gaps < _APART)):
            if index >= first_end:
                is_tie[index] = self._precise_gap(ends[index - first_end]) <= _TIED_AT_AN_END
            else:
                is_tie[index] = self.are_near(points[[index]])[0]
        return points[is_tie]

    @cached_property
    def _table(self) -> Points:
        return table(self.ring, self.polynomial)

    @cached_property
    def _equations(self) -> list[Polynomial]:
        """The polynomials in z and e^(iθ), each without repeated factors."""
        factors = [factor for factor, _ in self.polynomial.factor()[1]]
        if self.inner is not None:
            factors = [factor for tie in self._ties(factors) for factor, _ in tie.factor()[1]]
        in_both_variables = [factor for factor in factors if min(factor.degrees()[:2]) > 0]
        return list({str(factor): factor for factor in in_both_variables}.values())

    def _ties(self, factors: list[Polynomial]) -> list[Polynomial]:
        """Return the resultants in x of f(z, x) and g(z, e^(iθ) x), for each two factors f and g."""
        if any(degree(each) * each.degrees()[1] ** 3 > _LARGEST for each in factors):
            raise Inconclusive("the equation of the limit spectrum's curves is too large")
        z, phase, *generators, x = self.ring.context.append_gens("x").gens()
        at_root = [factor.compose(z, x, *generators) for factor in factors]
        at_turned_root = [factor.compose(z, phase * x, *generators) for factor in factors]
        ties = [resultant(f, g, 2 + len(generators), LAST_RESORT) for f in at_root for g in at_turned_root]
        return [self.ring.reduced(tie.project_to_context(self.ring.context)) for tie in ties]

    def _solutions(self, equation: Polynomial, phases: Points) -> Points:
        """Return the roots z at each phase. Those that double precision leaves in doubt are found with more."""
        coefficients = table(self.ring, equation)
        rows = polyvander(phases, coefficients.shape[1] - 1) @ coefficients.T
        roots = rounded_roots(rows)
        # A root's error is about the residual over the slope.
        derivatives = rows[:, 1:] * np.arange(1, degree(equation) + 1)
        slopes = polyval(roots.T, derivatives.T, tensor=False)
        rounding = _ROUNDING * polyval(abs(roots.T), abs(coefficients).sum(axis=1))
        residuals = abs(polyval(roots.T, rows.T, tensor=False)) + rounding
        is_accurate = (residuals <= _ACCURACY * abs(slopes)).all(axis=0)
        found = list(roots)
        with ctx.workprec(192):
            for index in np.flatnonzero(~is_accurate):
                phase = acb(0, np.angle(phases[index])).exp()
                (at_phase,) = self.ring.in_balls([equation], phase)
                found[index] = np.array([complex(root) for root in precise_roots(at_phase)])
        return np.concatenate(found)

    def _precise_gap(self, point: acb) -> float:
        with ctx.workprec(BITS):
            coefficients = self.ring.in_balls(by_powers(self.polynomial))
            logarithms = log_moduli(precise_roots(at(coefficients, point)))
            if self.inner is None:
                return min((float(abs(each)) for each in logarithms), default=np.inf)
            if len(logarithms) <= self.inner:  # The other roots are infinite.
                return np.inf if len(logarithms) == self.inner else 0.0
            below, above = logarithms[self.inner - 1], logarithms[self.inner]
            if not above.is_finite():  # Both roots are zero.
                return 0.0
            return float(above - below) if below.is_finite() else np.inf
