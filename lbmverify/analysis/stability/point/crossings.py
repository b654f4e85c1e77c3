"""Whether the powers of the bulk symbol stay bounded near a multiple eigenvalue on the unit circle."""

from math import comb

from lbmverify.algebra.algebraic.balls import TooCoarse, refined
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, SPARE, Z, vanishes
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.algebraic.rays import Ray
from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, degree, discriminant, in_powers
from lbmverify.analysis.stability.point.dispersion import BulkResolvent, ExactWave, RootFamily
from lbmverify.errors import Inconclusive


def multiplicity(bulk: BulkResolvent, wave: ExactWave) -> int:
    """Return how many branches of the dispersion relation pass through a wave."""
    return _order_in_z(bulk.denominator, _point(bulk, wave))


def has_jordan_block(bulk: BulkResolvent, wave: ExactWave, times: int) -> bool:
    """Return whether the resolvent has a pole of order above 1 in z, at the wave."""
    point = _point(bulk, wave)
    return any(_order_in_z(entry, point, times - 1) < times - 1 for row in bulk.numerators for entry in row)


def slopes_differ(bulk: BulkResolvent, wave: ExactWave, times: int) -> bool:
    """Return whether no two of the branches through a semisimple eigenvalue have the same group velocity."""
    point = _point(bulk, wave)
    slopes = _slope_polynomial(bulk.denominator, times, point)
    return not vanishes(discriminant(slopes, SPARE, LAST_RESORT), point)


def is_bounded_nearby(bulk: BulkResolvent, wave: ExactWave, times: int) -> bool:
    """Return whether the symbol's powers are bounded uniformly near a semisimple eigenvalue, if no wave grows.

    They are if the branches have different slopes, and more generally if each one's spectral projector is bounded.
    They are not if branches with one slope form a Jordan block at first order, for the Kreiss condition then fails.
    """
    if slopes_differ(bulk, wave, times):
        return True
    point = _point(bulk, wave)
    slopes = _slope_polynomial(bulk.denominator, times, point)
    is_rational = all(number.degree == 1 for number in point.values())
    if is_rational and degree(slopes, SPARE) == slopes.total_degree():
        repeated = slopes.gcd(slopes.derivative(SPARE))
        if any(_slope_polynomial(entry, times - 1, point) % repeated for row in bulk.numerators for entry in row):
            return False
    if not refined(lambda bits: _has_bounded_projectors(bulk, wave, times, bits), f"the crossing at {wave}"):
        raise Inconclusive(f"undamped waves meet at {wave} with one speed, and no uniform bound was found")
    return True


def _point(bulk: BulkResolvent, wave: ExactWave) -> dict[int, Algebraic]:
    return {Z: wave.z, KAPPA: wave.kappa, ALPHA: bulk.field.alpha}


def _order_in_z(polynomial: Polynomial, point: dict[int, Algebraic], at_most: int | None = None) -> int:
    """Return to which order a polynomial vanishes at a point, when only z moves."""
    order = 0
    while order != at_most and vanishes(polynomial, point):
        order, polynomial = order + 1, polynomial.derivative(Z)
    return order


def _slope_polynomial(polynomial: Polynomial, order: int, point: dict[int, Algebraic]) -> Polynomial:
    """Return the Taylor terms of one order, as a polynomial in the slope dz/dkappa."""
    terms = []
    for in_z in range(order + 1):
        term = polynomial
        for k in range(order):
            term = term.derivative(Z if k < in_z else KAPPA)
        terms.append(term * comb(order, in_z))
    form = in_powers(terms, GENERATORS[SPARE])
    return form.subs({variable: number.rational for variable, number in point.items() if number.rational is not None})


def _has_bounded_projectors(bulk: BulkResolvent, wave: ExactWave, times: int, bits: int) -> bool:
    """A projector is the residue of the resolvent. Here z is the root and kappa the variable, so they change places."""

    def swapped(polynomial: Polynomial) -> Polynomial:
        return polynomial.compose(GENERATORS[KAPPA], GENERATORS[Z], *GENERATORS[2:])

    ray, factors = Ray(wave.kappa, bits), bulk.denominator.factor()[1]
    families = [RootFamily(swapped(factor), 1, bulk.field) for factor, _ in factors if degree(factor, Z) > 0]
    branches = [
        (family, root)
        for family in families
        for root in family.roots(ray.end)
        if family.along(ray, root).overlaps(wave.z.ball())
    ]
    if len(branches) > times:
        raise TooCoarse
    for family, root in branches:
        denominator_order = family.germ(swapped(bulk.denominator.derivative(Z)), ray, root).order
        if denominator_order is None:
            return False
        numerator_orders = (family.germ(swapped(entry), ray, root).order for row in bulk.numerators for entry in row)
        if any(order is not None and order < denominator_order for order in numerator_orders):
            return False
    return len(branches) == times
