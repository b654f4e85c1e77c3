"""Curves in the z plane on which a root of a polynomial has modulus 1, or two of its roots have the same modulus."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb, ctx
from numpy.polynomial.polynomial import polyval, polyvander

from lbmverify.algebra.ring import Polynomial, Ring, degree
from lbmverify.algebra.roots.approximate import (
    BITS,
    NEGLIGIBLE,
    Points,
    at,
    by_powers,
    log_moduli,
    precise_roots,
    rounded_roots,
    table,
    zeros,
)
from lbmverify.errors import Inconclusive

TOLERANCE = 1e-7
"""How near to a curve a point in double precision must be, to count as on it."""
_ACCURACY = 1e-10
_LARGEST = 8000
"""A bound on the number of terms in the resultant of two factors."""


@dataclass(frozen=True, eq=False)
class Curves:
    """The z at which the roots x of `polynomial`, in order of modulus, have a tie after the first `inner` of them.

    If `inner` is None, they are the z at which a root lies on the unit circle. The polynomial has no factor in z alone.
    """

    ring: Ring
    polynomial: Polynomial
    inner: int | None

    def gaps(self, points: Points) -> Any:
        """Return by how much each point misses the condition, as the logarithm of a ratio of moduli."""
        roots = rounded_roots(polyvander(points, len(self._table) - 1) @ self._table)
        logarithms = np.sort(np.log(np.maximum(abs(roots), 1e-300)), axis=1)
        if self.inner is None:
            return abs(logarithms).min(axis=1)
        return logarithms[:, self.inner] - logarithms[:, self.inner - 1]

    def are_near(self, points: Points) -> Any:
        """Return whether each point is within about `TOLERANCE` of the curves: a step that long can close its gap."""
        steps = TOLERANCE * np.append(0, np.exp(0.4j + 2j * np.pi * np.arange(3) / 3))
        gaps = self.gaps((points[:, None] + steps).ravel()).reshape(-1, len(steps))
        return gaps[:, 0] <= abs(gaps[:, 1:] - gaps[:, :1]).max(axis=1) + 1e-14

    def winds_about(self, points: Points) -> Any:
        """Return whether, for some factor, the number of roots in the unit disk is not what it is for large z."""
        winds = np.zeros(len(points), bool)
        for factor, _ in self.polynomial.factor()[1]:
            coefficients = table(self.ring, factor)
            roots = rounded_roots(polyvander(points, degree(factor)) @ coefficients)
            winds |= (abs(roots) < 1).sum(axis=1) != abs(coefficients[-1]).argmax()
        return winds

    def holds(self, point: Any) -> bool:
        """Return whether a point that is known to `BITS` bits is on the curves."""
        return self._precise_gap(point) < NEGLIGIBLE

    def sample(self, count: int) -> Points:
        """Return the curves' ends, and their points at `count` phases θ in each half turn.

        A root on the unit circle is e^(iθ), and two roots of one modulus have the ratio e^(iθ). Either is a polynomial
        equation in z, so solving it misses no branch. Those solutions are kept at which the right roots tie.
        """
        phases = np.exp(1j * np.pi * (np.arange(-count if self.inner is None else 0, count) + 0.5) / count)
        found = [self._solutions(equation, phases) for equation in self._equations]
        with ctx.workprec(128):
            ends = [zeros(self.ring, equation.subs({1: end})) for equation in self._equations for end in (1, -1)]
        points = np.concatenate([*found, [complex(point) for each in ends for point in each]])
        if self.inner is None or self._table.shape[1] <= 3:
            return points
        # Where several roots meet, they move by a high root of the error in z.
        gaps = self.gaps(points)
        doubtful = np.flatnonzero((gaps > 1e-9) & (gaps < 1e-2))
        precise = [point for each in ends for point in each]
        for index in doubtful:
            end = index - (len(points) - len(precise))
            gaps[index] = 1e-3 * self._precise_gap(precise[end]) if end >= 0 else ~self.are_near(points[[index]])[0]
        return np.asarray(points[gaps <= 1e-9], complex)

    @cached_property
    def _table(self) -> Points:
        return table(self.ring, self.polynomial)

    @cached_property
    def _equations(self) -> list[Polynomial]:
        """The polynomials in z and e^(iθ), each without repeated factors."""
        factors = [factor for factor, _ in self.polynomial.factor()[1]]
        if self.inner is not None:
            if any(degree(each) * each.degrees()[1] ** 3 > _LARGEST for each in factors):
                raise Inconclusive("the equation of the limit spectrum's curves is too large")
            wider = self.ring.context.append_gens("x")
            z, phase, *generators, x = wider.gens()
            first, second = ([each.compose(z, root, *generators) for each in factors] for root in (x, phase * x))
            ties = [a.resultant(b, "x") for a in first for b in second]
            ties = [self.ring.reduced(tie.project_to_context(self.ring.context)) for tie in ties]
            factors = [factor for tie in ties for factor, _ in tie.factor()[1]]
        return list({str(factor): factor for factor in factors if min(factor.degrees()[:2]) > 0}.values())

    def _solutions(self, equation: Polynomial, phases: Points) -> Points:
        """Return the roots z at each phase. Those that double precision leaves in doubt are found with more."""
        coefficients = table(self.ring, equation)
        powers = polyvander(phases, coefficients.shape[1] - 1)
        rows, sizes = powers @ coefficients.T, abs(coefficients).sum(axis=1)
        roots = rounded_roots(rows)
        slopes = polyval(roots.T, (rows[:, 1:] * np.arange(1, degree(equation) + 1)).T, tensor=False)
        errors = abs(polyval(roots.T, rows.T, tensor=False)) + 1e-15 * polyval(abs(roots.T), sizes)
        found = list(roots)
        with ctx.workprec(192):
            for index in np.flatnonzero(~(errors <= _ACCURACY * abs(slopes)).all(axis=0)):
                phase = acb(0, np.angle(phases[index])).exp()
                found[index] = np.array(list(map(complex, precise_roots(self.ring.in_balls([equation], phase)[0]))))
        return np.concatenate(found)

    def _precise_gap(self, point: Any) -> float:
        with ctx.workprec(BITS):
            logarithms = log_moduli(precise_roots(at(self.ring.in_balls(by_powers(self.polynomial)), point)))
            if self.inner is None:
                return min((float(abs(each)) for each in logarithms), default=np.inf)
            if len(logarithms) <= self.inner:  # the other roots are infinite
                return np.inf if len(logarithms) == self.inner else 0.0
            below, above = logarithms[self.inner - 1 : self.inner + 1]
            return 0.0 if not above.is_finite() else float(above - below) if below.is_finite() else np.inf
