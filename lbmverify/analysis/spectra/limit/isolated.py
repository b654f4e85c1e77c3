"""The points at which the coefficient of the leading term c(z) w(z)^J vanishes."""

from dataclasses import dataclass

from flint import acb, acb_poly, arb, ctx

from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.algebra.roots.approximate import BITS, NEGLIGIBLE, at, by_powers, precise_roots, zeros
from lbmverify.analysis.spectra.limit.recurrence import MeshRecurrence


@dataclass(frozen=True)
class IsolatedPoint:
    """A point off the curves that a fixed number of eigenvalues tend to."""

    z: acb
    """A ball of about `BITS` bits."""
    multiplicity: int
    """How many do."""

    @property
    def value(self) -> complex:
        real, imag = (0.0 if part.contains(0) else float(part) for part in (self.z.real, self.z.imag))
        return complex(real, imag)


def isolated_points(ring: QuotientRing, recurrence: MeshRecurrence) -> tuple[IsolatedPoint, ...]:
    """Return the zeros of the leading coefficient, with their orders.

    Where one rate w is strictly the largest, the polynomials divided by w^J tend to its coefficient, so by Hurwitz's
    theorem their zeros tend to that coefficient's. It is a factor of the Hankel determinant, so trying the zeros of
    that misses none, and their multiplicities bound the orders.
    """
    rational = QuotientRing([])
    candidates = ring.norm(recurrence.hankel).project_to_context(rational.context).factor()[1]
    found = []
    with ctx.workprec(BITS):
        rates = ring.in_balls(by_powers(recurrence.rates))
        numerator = ring.in_balls(by_powers(recurrence.numerator))
        for factor, power in candidates:
            for z in zeros(rational, factor):
                rate = _dominant(at(rates, z))
                if rate is None:
                    continue
                order = _order(rates, numerator, z, rate, bound=int(power))
                if order > 0:
                    found.append(IsolatedPoint(z, order))
    return tuple(sorted(found, key=lambda point: (round(point.value.real, 12), point.value.imag)))


def _dominant(rates: acb_poly) -> acb | None:
    """Return a ball about the root of strictly largest modulus, or None if there is none."""
    if all(coefficient.contains(0) for coefficient in rates.coeffs()[:-1]):
        return None
    largest, *others = sorted(precise_roots(rates), key=lambda root: -abs(root).mid())
    largest, slope = largest.mid(), rates.derivative()
    # A disk of radius degree·|p/p'| holds a root. It is wide about a multiple one.
    radius = (rates.degree() * abs(rates(largest) / slope(largest))).upper()
    if not radius < NEGLIGIBLE**2 * abs(largest):
        return None
    if others and not abs(others[0]) < (1 - arb(NEGLIGIBLE)) * abs(largest):
        return None
    return acb(largest + acb(arb(0, radius), arb(0, radius)))


def _order(rates: list[acb_poly], numerator: list[acb_poly], z: acb, rate: acb, bound: int) -> int:
    """Return the order of the zero of numerator(z, w(z)), where w is the simple root of `rates` that is `rate` at z."""
    if not at(numerator, z)(rate).contains(0):
        return 0
    slope = at(rates, z).derivative()(rate)
    nearby = acb_poly([z, 1])
    rates = [each(nearby).truncate(bound) for each in rates]
    numerator = [each(nearby).truncate(bound) for each in numerator]
    series = [rate]  # the Taylor series of w about z
    for order in range(1, bound):
        series.append(-_composed(rates, series, order)[order] / slope)
        if not _composed(numerator, series, order)[order].contains(0):
            return order
    return bound


def _composed(coefficients: list[acb_poly], series: list[acb], order: int) -> acb_poly:
    """Return a polynomial in w at a power series, up to this order."""
    total, inner = acb_poly([]), acb_poly(series)
    for coefficient in reversed(coefficients):
        total = (total * inner + coefficient).truncate(order + 1)
    return total
