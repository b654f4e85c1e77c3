"""A mesh from which on the number of eigenvalues outside the unit circle follows a straight line in J.

The characteristic polynomials obey a linear recurrence in J, so they are sums of terms A_i(z) w_i(z)^n. The first is
that of the two half-lines, and the ratio of the others to it is what a wave keeps of itself after crossing the mesh
and back: with two terms, |R_out R_in|. Once the first outweighs the others all round the unit circle, Rouché's theorem
gives the polynomial the winding number of A_1 plus n times that of w_1.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from flint import ctx
from numpy.polynomial.polynomial import polyder, polyval

from lbmverify.algebra.ring import Polynomial, Ring
from lbmverify.analysis.spectra.mesh.characteristic import Family
from lbmverify.analysis.spectra.mesh.factors import lasting_factors
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER, recurrence

_MOST_ARCS = 200_000
_NARROWEST = 1e-11
_ROUNDING = 2e-15  # for each degree of Horner's rule, relative to the sum of the terms' moduli: 4 times the worst case
_SAFETY = 1 + 1e-9


@lru_cache(maxsize=64)
def settling_mesh(family: Family, most: int) -> int | None:
    """Return such a mesh, or None if none is certified up to `most`.

    The circle is covered by arcs, on each of which disk arithmetic bounds the steps that the first term needs to
    prevail. An arc is cut up until its bound is close to the largest value that has been seen at a point.
    """
    if not family.form.boundaries or family.transfer.order > LARGEST_ORDER:
        return None
    terms = _Terms(family)
    half = np.pi / 256
    angles = half * np.arange(1 if family.ring.is_real else -255, 256, 2)
    seen, bound, spent = terms.steps_needed(np.linspace(-np.pi, np.pi, 25), 0).max(), 0.0, 0
    while len(angles) and terms.first + seen <= most:
        needed = terms.steps_needed(angles, half)
        seen = max(seen, terms.steps_needed(angles[np.argsort(-needed)[:256]], 0).max())
        spent += len(angles) * terms.order
        loose = needed > 1.01 * seen + 1
        if half < _NARROWEST or spent + 4 * loose.sum() * terms.order > _MOST_ARCS:
            loose[:] = False
        bound = needed[~loose].max(initial=bound)
        half /= 4
        angles = (angles[loose, None] + half * np.array([-3, -1, 1, 3])).ravel()
    return int(terms.first + bound) if not len(angles) and terms.first + bound <= most else None


class _Terms:
    """The recurrence P(w) = 0 and the polynomial G for which A_i = G(w_i) / P'(w_i), on meshes from `first` on."""

    def __init__(self, family: Family) -> None:
        ring, w = family.ring, family.ring.kappa
        even, odd = (lasting_factors(family, points) for points in (0, 1))
        transfer = even.transfer
        terms = [ring.one, *recurrence(transfer)]
        self.order = max(k for k, term in enumerate(terms) if term)
        transient = transfer.order - self.order
        polynomial = sum((term * w ** (self.order - k) for k, term in enumerate(terms) if term), ring.zero)
        self.first = max(even.first, odd.first) + transient
        common = even.divisor.gcd(odd.divisor)
        values = [ring.reduced(transfer.polynomial(self.first + n) // common) for n in range(self.order)]
        numerator = ring.dot(values, [polynomial // w ** (n + 1) for n in range(self.order)])
        self.recurrence = [_OnArcs(ring, polynomial // w**k % w) for k in range(self.order + 1)]
        self.numerator = [_OnArcs(ring, numerator // w**k % w) for k in range(self.order)]
        scale, factors = ring.reduced(polynomial.resultant(numerator, "kappa")).factor_squarefree()
        self.scale = math.log(abs(int(scale.p))) - math.log(int(scale.q)) if scale else -math.inf
        self.factors = [(_OnArcs(ring, factor), power) for factor, power in factors]

    def steps_needed(self, angles: Any, half: float) -> Any:
        """Return for each arc an n from which on the first term prevails there, or else infinity.

        Arrays are indexed [term, arc]. The disks about the w_i are those of `enclosures`, with equal weights.
        """
        z, reach, others = np.exp(1j * angles), half + 1e-14, ~np.eye(self.order, dtype=bool)[:, :, None]
        equation, numerator = ([each(z, reach) for each in part] for part in (self.recurrence, self.numerator))
        with np.errstate(all="ignore"):
            w = _roots(np.array([value for value, _ in equation]))
            apart = np.abs(w[:, None] - w)
            radii = self.order * _SAFETY * sum(_modulus(equation, w, 0)) / apart.prod(axis=1, where=others)
            blur = radii[:, None] + radii + _ROUNDING * apart
            slope_low, slope_high = ((apart + sign * blur).clip(0).prod(axis=1, where=others) for sign in (-1, 1))
            top, error = _modulus(numerator, w, radii)
            # G(w_1) is the small difference of large terms, but the product of all the G(w_i) is a known polynomial.
            product = self.scale + sum(power * np.log(each.least(z, reach)) for each, power in self.factors)
            first = np.maximum(np.log((top - error)[0].clip(0)), product - np.log((top + error)[1:]).sum(axis=0))
            gain = np.log(_SAFETY * (self.order - 1) * (top + error) * slope_high[0] / slope_low)[1:] - first
            damping = np.log((np.abs(w[0]) - radii[0]) / (np.abs(w) + radii)[1:] / _SAFETY)
            steps = np.where(damping > 0, np.floor(gain / damping + 1), np.inf).max(axis=0, initial=0)
            return np.where(np.isfinite(first) & (np.abs(w[0]) > radii[0]) & ~np.isnan(steps), steps, np.inf)


class _OnArcs:
    """A polynomial in z, enclosed near the unit circle by Taylor's formula with a bound on the second derivative."""

    def __init__(self, ring: Ring, polynomial: Polynomial) -> None:
        with ctx.workprec(256):
            balls = ring.in_balls([polynomial])[0].coeffs()
        self.coefficients = np.array([*map(complex, balls), 0, 0])
        self.sizes = np.array([*(float(ball.abs_upper() + 2**53 * ball.rad()) + 1e-300 for ball in balls), 0, 0])

    def __call__(self, z: Any, reach: float) -> tuple[Any, Any]:
        """Return its values at points of the circle, and how far it can differ from them within `reach`."""
        size, slope, bend = (polyval(1 + reach, polyder(self.sizes, times)) for times in range(3))
        rounding = _ROUNDING * (len(self.sizes) + 4) * (size + reach * slope + reach**2 * bend)
        error = reach * np.abs(polyval(z, polyder(self.coefficients))) + reach**2 * bend / 2 + rounding
        return polyval(z, self.coefficients), error

    def least(self, z: Any, reach: float) -> Any:
        value, error = self(z, reach)
        return (np.abs(value) - error).clip(0)


def _modulus(coefficients: Sequence[tuple[Any, Any]], w: Any, radii: Any) -> tuple[Any, Any]:
    """Return a polynomial's modulus at w, and how far it can differ with w and the coefficients in their disks."""
    value, error, size = np.zeros_like(w), np.zeros(w.shape), np.abs(w)
    for coefficient, blur in reversed(coefficients):
        rounding = _ROUNDING * (np.abs(value) * size + np.abs(coefficient))
        value, error = value * w + coefficient, error * (size + radii) + np.abs(value) * radii + blur + rounding
    return np.abs(value), _SAFETY * error


def _roots(coefficients: Any) -> Any:
    """Return approximate roots of monic polynomials, the largest first."""
    order = len(coefficients) - 1
    if order == 2:
        mean = -coefficients[1] / 2
        roots = mean + np.array([[1], [-1]]) * np.sqrt(mean * mean - coefficients[0])
    else:
        companions = np.tile(np.eye(order, k=-1, dtype=complex), (coefficients.shape[1], 1, 1))
        companions[:, 0] = -np.nan_to_num(coefficients[-2::-1].T)
        roots = np.linalg.eigvals(companions).T
    return np.take_along_axis(roots, np.argsort(-np.abs(roots), axis=0), axis=0)
