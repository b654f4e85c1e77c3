"""A mesh from which on the number of eigenvalues outside the unit circle follows a straight line in J."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import ctx
from numpy.polynomial.polynomial import polyder, polyval
from numpy.typing import NDArray

from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, resultant
from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily
from lbmverify.analysis.spectra.mesh.factors import lasting_factors
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER, recurrence

Reals: TypeAlias = NDArray[np.float64]

_FIRST_ARCS = 256
"""How many arcs cover the circle at first. It is also how many of the worst arcs have their centres tried."""
_FIRST_POINTS = 25
_MOST_ARCS = 200_000
"""A bound on the work, in arcs times terms."""
_NARROWEST = 1e-11
"""Below this half-width, rounding errors outweigh what cutting an arc gains."""
_SLACK = 1.01
"""An arc whose bound is within this factor of a value that was seen at a point is not worth cutting."""
_QUARTERS = np.array([-3, -1, 1, 3])
"""The centres of the quarters of an arc, in their own half-widths."""
_ROUNDING = 2e-15
"""For each degree of Horner's rule, relative to the sum of the terms' moduli. It is four times the worst case."""
_ERROR_ON_CIRCLE = 1e-14
"""A bound on the error of exp(iθ) in double precision."""
_SAFETY = 1 + 1e-9
"""Covers the rounding of the few operations that combine bounds."""
_UNDERFLOW = 1e-300


@lru_cache(maxsize=64)
def settling_mesh(family: MatrixFamily, most: int) -> int | None:
    """Return such a mesh, or None if none is certified up to `most`.

    The characteristic polynomials obey a linear recurrence in J, so they are sums

        A_1(z) w_1(z)^n + A_2(z) w_2(z)^n + ...,   with |w_1| > |w_2| >= ...

    The first term is that of the two half-lines, and the ratio of the others to it is what a wave keeps of itself
    after crossing the mesh and back: with two terms, |R_out R_in|. Once the first outweighs the others all round the
    unit circle, Rouché's theorem gives the polynomial the winding number of A_1 plus n times that of w_1.

    The circle is covered by arcs, on each of which disk arithmetic bounds the steps that the first term needs to
    prevail. An arc is cut up until its bound is close to the largest value that has been seen at a point.
    """
    if not family.form.boundaries or family.transfer.order > LARGEST_ORDER:
        return None
    terms = _PowerSum(family)
    half_width = np.pi / _FIRST_ARCS
    lowest = 1 if family.ring.is_real else 1 - _FIRST_ARCS  # A real polynomial needs only the upper half.
    angles: Reals = half_width * np.arange(lowest, _FIRST_ARCS, 2.0)
    seen = terms.steps_needed(np.linspace(-np.pi, np.pi, _FIRST_POINTS), 0).max()
    bound, work = 0.0, 0
    while len(angles):
        if not terms.first + seen <= most:
            return None
        needed = terms.steps_needed(angles, half_width)
        worst = angles[np.argsort(-needed)[:_FIRST_ARCS]]
        seen = max(seen, terms.steps_needed(worst, 0).max())
        work += len(angles) * terms.order
        loose = needed > _SLACK * seen + 1
        if half_width < _NARROWEST or work + len(_QUARTERS) * loose.sum() * terms.order > _MOST_ARCS:
            loose[:] = False
        bound = needed[~loose].max(initial=bound)
        half_width /= len(_QUARTERS)
        angles = (angles[loose, None] + half_width * _QUARTERS).ravel()
    return int(terms.first + bound) if terms.first + bound <= most else None


class _Disks(NamedTuple):
    """A disk for each arc."""

    centres: Points
    radii: Reals


class _PowerSum:
    """The recurrence P(w) = 0 and the polynomial G for which A_i = G(w_i) / P'(w_i), on meshes from `first` on."""

    def __init__(self, family: MatrixFamily) -> None:
        ring, w = family.ring, family.ring.kappa
        even, odd = lasting_factors(family, 0), lasting_factors(family, 1)
        transfer = even.transfer
        coefficients = [ring.one, *recurrence(transfer)]
        while not coefficients[-1]:  # A root w = 0 matters only on the first meshes.
            coefficients.pop()
        self.order = len(coefficients) - 1
        self.first = max(even.first, odd.first) + transfer.order - self.order
        equation = sum((each * w ** (self.order - k) for k, each in enumerate(coefficients)), ring.zero)
        common = even.divisor.gcd(odd.divisor)
        values = [ring.reduced(transfer.polynomial(self.first + n) // common) for n in range(self.order)]
        numerator = ring.dot(values, [equation // w ** (n + 1) for n in range(self.order)])
        self.equation = [_OnArcs(ring, equation // w**k % w) for k in range(self.order + 1)]
        self.numerator = [_OnArcs(ring, numerator // w**k % w) for k in range(self.order)]
        # The product of all the G(w_i) is the resultant of P and G.
        scale, factors = ring.reduced(resultant(equation, numerator, 1, LAST_RESORT)).factor_squarefree()
        self.log_scale = math.log(abs(int(scale.p))) - math.log(int(scale.q)) if scale else -math.inf
        self.factors = [(_OnArcs(ring, factor), power) for factor, power in factors]

    @np.errstate(all="ignore")
    def steps_needed(self, angles: Reals, half_width: float) -> Reals:
        """Return for each arc an n from which on the first term prevails there, or else infinity.

        With r terms it is enough that, for each i > 1,

            |w_1 / w_i|^n > (r - 1) |A_i / A_1|.

        Arrays are indexed [term, arc].
        """
        z, reach = np.exp(1j * angles), half_width + _ERROR_ON_CIRCLE
        equation = [coefficient.enclosed(z, reach) for coefficient in self.equation]
        numerator = [coefficient.enclosed(z, reach) for coefficient in self.numerator]

        # The disks about the w_i are those of `algebra.roots.enclosures`, with equal weights.
        w = _roots(np.array([coefficient.centres for coefficient in equation]))
        others = ~np.eye(self.order, dtype=bool)[:, :, None]
        distances = np.abs(w[:, None] - w)
        residual, residual_error = _modulus(equation, w, 0.0)
        radii = self.order * _SAFETY * (residual + residual_error) / distances.prod(axis=1, where=others)

        # P'(w_i) is the product of the distances to the other roots.
        blur = radii[:, None] + radii + _ROUNDING * distances
        least_slope = (distances - blur).clip(0).prod(axis=1, where=others)
        largest_slope = (distances + blur).prod(axis=1, where=others)

        # G(w_1) can be the small difference of large terms. Then the product of all the G(w_i) bounds it better.
        value, error = _modulus(numerator, w, radii)
        largest_value = value + error
        log_product = self.log_scale + sum(power * np.log(each.least(z, reach)) for each, power in self.factors)
        directly = np.log((value[0] - error[0]).clip(0))
        log_first = np.maximum(directly, log_product - np.log(largest_value[1:]).sum(axis=0))

        gain = np.log(_SAFETY * (self.order - 1) * largest_value * largest_slope[0] / least_slope)[1:] - log_first
        least_rate = np.abs(w[0]) - radii[0]
        damping = np.log(least_rate / (np.abs(w) + radii)[1:] / _SAFETY)
        steps = np.where(damping > 0, np.floor(gain / damping + 1), np.inf).max(axis=0, initial=0)
        return np.where(np.isfinite(log_first) & (least_rate > 0) & ~np.isnan(steps), steps, np.inf)


class _OnArcs:
    """A polynomial in z, enclosed near the unit circle by Taylor's formula with a bound on the second derivative."""

    def __init__(self, ring: QuotientRing, polynomial: Polynomial) -> None:
        with ctx.workprec(256):
            balls = ring.in_balls([polynomial])[0].coeffs()
        # A ball's own radius is counted as rounding, and two zeros are added so that there are two derivatives.
        sizes = [float(ball.abs_upper() + 2**53 * ball.rad()) + _UNDERFLOW for ball in balls]
        self.coefficients = np.array([*map(complex, balls), 0, 0])
        self.sizes = np.array([*sizes, 0, 0])

    def enclosed(self, z: Points, reach: float) -> _Disks:
        """Return its values at points of the circle, and how far it can differ from them within `reach`."""
        size, slope, bend = (polyval(1 + reach, polyder(self.sizes, times)) for times in range(3))
        rounding = _ROUNDING * (len(self.sizes) + 4) * (size + reach * slope + reach**2 * bend)
        error = reach * np.abs(polyval(z, polyder(self.coefficients))) + reach**2 * bend / 2 + rounding
        return _Disks(np.asarray(polyval(z, self.coefficients), complex), error)

    def least(self, z: Points, reach: float) -> Reals:
        """Return a lower bound on its modulus within `reach` of each point."""
        value, error = self.enclosed(z, reach)
        return np.maximum(np.abs(value) - error, 0)


def _modulus(coefficients: Sequence[_Disks], w: Points, radii: Reals | float) -> tuple[Reals, Reals]:
    """Return a polynomial's modulus at w, and how far it can differ with w and the coefficients in their disks."""
    value, error, size = np.zeros_like(w), np.zeros(w.shape), np.abs(w)
    for coefficient, blur in reversed(coefficients):
        rounding = _ROUNDING * (np.abs(value) * size + np.abs(coefficient))
        error = error * (size + radii) + np.abs(value) * radii + blur + rounding
        value = value * w + coefficient
    return np.abs(value), _SAFETY * error


def _roots(coefficients: Points) -> Points:
    """Return approximate roots of monic polynomials, the largest first. Both arrays are indexed by arc last."""
    order = len(coefficients) - 1
    if order == 2:
        mean = -coefficients[1] / 2
        spread = np.sqrt(mean * mean - coefficients[0])
        roots = np.array([mean + spread, mean - spread])
    else:
        companions = np.tile(np.eye(order, k=-1, dtype=complex), (coefficients.shape[1], 1, 1))
        companions[:, 0] = -np.nan_to_num(coefficients[-2::-1].T)
        roots = np.linalg.eigvals(companions).T
    return np.take_along_axis(roots, np.argsort(-np.abs(roots), axis=0), axis=0)
