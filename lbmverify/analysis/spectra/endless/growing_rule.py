"""The characteristic polynomials and the limit spectrum of a rule of every order, from those of one order."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.exponentials import by_base
from lbmverify.algebra.polynomials import Polynomial, remainder
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z
from lbmverify.algebra.region import Point
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.endless.determinants import Determinants
from lbmverify.analysis.spectra.limit.exact import ExactLimit, exact_limit, two_term_recurrence
from lbmverify.analysis.spectra.limit.root_pair import Power
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.errors import Inconclusive
from lbmverify.scheme.every_order import finite_scheme
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True, eq=False)
class GrowingRule:
    """A scheme in which each further order multiplies one boundary's determinant by a polynomial `ratio` in kappa."""

    order: Symbol
    least: int
    """The order from which that holds."""
    base: MatrixFamily
    """The matrices of that order."""
    side: Side
    ratio: Expr
    first_mesh: Expr
    """A formula in the order, for a mesh from which on the characteristic polynomials obey their recurrence."""

    def _weights(self) -> list[Polynomial]:
        """Return the e_k for which ratio(kappa) is the sum of e_k / w^k, where w is the rate that goes with kappa."""
        ring, toward = self.base.ring, _rate_times_root(self.base, self.side)
        return [term * toward**power for power, term in enumerate(by_powers(ring.element(self.ratio)))]

    def limit(self, values: Mapping[Symbol, Expr]) -> ExactLimit:
        """Return the limit spectrum, with the order in the exponents."""
        lowest = exact_limit(self.base.form, values)
        if not lowest.rates.product:
            raise Inconclusive("a boundary removes a term of the characteristic polynomials")
        larger, cleared = lowest.rates.trace - self.base.ring.kappa, self.base.ring.zero
        for weight in self._weights():
            cleared = cleared * larger + weight
        steps = self.order - self.least
        powers = [Power(factor, int(times) * steps) for factor, times in lowest.rates.linear(cleared).factor()[1]]
        return ExactLimit(lowest.rates, [*lowest.leading, *powers])

    def characteristic_polynomials(self, mesh: Expr) -> Determinants:
        """Return det(zI - E) for every order and mesh. Dividing a term by its rate w is taking a node away."""
        weights = self._weights()

        @cache
        def polynomial(order: int, points: int) -> Polynomial:
            if order == self.least:
                return self.base.polynomial(points)
            return self.base.ring.dot(weights, [polynomial(order - 1, points - k) for k in range(len(weights))])

        def at(member: Point) -> Polynomial:
            return polynomial(int(member[self.order]), int(mesh.xreplace(member)))

        return Determinants(self.base.ring, mesh, self.first_mesh, 2, at)


def growing_rule(scheme: Scheme, order: Symbol, first: int) -> GrowingRule:
    """Return how a scheme with two roots kappa depends on the order of one of its rules. Raises Inconclusive.

    The characteristic polynomials are c_1 w_1^J + c_2 w_2^J. A determinant is linear in each row, and the rule's row
    enters c_1 and c_2 only through its values on the two waves kappa^j (Widom 1958). `finite_scheme` sums the rule in
    closed form on such a wave. So c_1 is a sum of terms b(kappa)^order, and if only one is left on the dispersion
    relation, then

        c_i at order + 1 = b(kappa_i) · c_i at order.
    """
    lowest = _form_at(scheme, order, first)
    # The solution is a pure wave beyond the boundary's rows, and the layers of the roots kappa = 0.
    radius = max(map(abs, lowest.stencil))
    depth = max((rows.nodes for rows in lowest.boundaries.values()), default=0) + lowest.size * radius - 1
    finite = finite_scheme(scheme, order, Z, KAPPA, depth)
    form = linear_form(finite.scheme)
    growing = [side for side in SIDES if form.boundaries and form.boundaries[side].matrix.has(*finite.tails)]
    if len(growing) != 1 or any(block.has(order) for block in form.stencil.values()):
        raise Inconclusive(f"a proof for every {order.name} needs it in a sum of one boundary, and not in the bulk")
    if any(tail.has(Z) for tail in finite.tails.values()):
        raise Inconclusive("a rule that reads further back in time at each order changes the size of the matrix")
    (side,) = growing
    family = family_of(form)
    ring = family.ring
    _, _, start = two_term_recurrence(family)
    smaller_rate = _rate_times_root(family, "right" if side == "left" else "left") * ring.kappa
    leading = ring.in_formula(family.polynomial(start + 1) - smaller_rate * family.polynomial(start))
    ratio, coefficient = single_power(leading.xreplace(finite.tails), order, _dispersion_from(family, side))
    if coefficient.has(order) or not ratio.is_polynomial(KAPPA) or ratio.has(Z):
        raise Inconclusive(f"the boundary's determinant is not a power of a polynomial in kappa as {order.name} grows")

    least = first if finite.least is None else max(first, finite.least)
    base = family_of(_form_at(scheme, order, least))
    if not set(QuotientRing([ratio]).generators) <= set(base.ring.generators):
        raise Inconclusive(f"the rule has a coefficient that it lacks at {order.name} = {least}")
    slope, reach = _degrees(list(finite.tails.values()), order, least)
    first_mesh = max(start + reach, two_term_recurrence(base)[2]) + slope * (order - least)
    return GrowingRule(order, least, base, side, ratio, first_mesh)


def _form_at(scheme: Scheme, order: Symbol, value: int) -> LinearForm:
    member = {order: sympy.Integer(value)}
    return linear_form(scheme.at({name: substituted(each, member) for name, each in scheme.settings.items()}))


class SinglePower(NamedTuple):
    """The formula coefficient · base^order."""

    base: Expr
    coefficient: Expr


def single_power(formula: Expr, order: Symbol, dispersion: Expr) -> SinglePower:
    """Return a formula in `Z`, `KAPPA` and the order as one power, on the zeros of a dispersion relation.

    The coefficient is free of the order if it is so on those zeros. Raises Inconclusive.
    """

    def vanishes(value: Expr) -> bool:
        numerator = sympy.together(value).as_numer_denom()[0]
        ring = QuotientRing([numerator, dispersion])
        return not ring.reduced(remainder(ring.element(numerator), ring.element(dispersion), 1))

    terms = [SinglePower(*term) for term in by_base(formula, order).items() if not vanishes(term[1])]
    if len(terms) != 1:
        raise Inconclusive(f"a function of the boundary is a sum of {len(terms)} powers with the exponent {order.name}")
    ((base, coefficient),) = terms
    if vanishes(coefficient.diff(order)):
        coefficient = coefficient.xreplace({order: sympy.S.Zero})
    return SinglePower(base, coefficient)


def _rate_times_root(family: MatrixFamily, side: Side) -> Polynomial:
    """Return the product of the larger rate w and the smaller root kappa, which counts nodes from this side.

    If the dispersion relation is ±(c - T kappa + a kappa²) and the rates solve w² - T w + a c = 0, that is c or a.
    """
    trace, product, _ = two_term_recurrence(family)
    terms = by_powers(family.dispersion)
    if len(terms) == 3 and not family.ring.reduced(terms[0] * terms[2] - product):
        for sign in (1, -1):
            if sign * terms[1] == -trace:
                return sign * terms[0 if side == "left" else 2]
    raise Inconclusive("a proof for every order needs two roots kappa, each with its term in the determinant")


def _dispersion_from(family: MatrixFamily, side: Side) -> Expr:
    terms = [family.ring.in_formula(term) for term in by_powers(family.dispersion)]
    if side == "right":
        terms.reverse()
    return sympy.Add(*(term * KAPPA**power for power, term in enumerate(terms)))


def _degrees(tails: list[Expr], order: Symbol, least: int) -> tuple[int, int]:
    """Return bounds on how fast the tails' degree in kappa grows with the order, and on that degree at `least`."""

    def degree(value: Expr) -> int:
        numerator, denominator = sympy.together(value).as_numer_denom()
        return int(sympy.degree(numerator, KAPPA) - sympy.degree(denominator, KAPPA))

    terms = [term for tail in tails for term in by_base(tail, order).items() if sympy.cancel(term[1]) != 0]
    slope = max((degree(base) for base, _ in terms), default=0)
    return slope, max([0, *(degree(base) * least + degree(coefficient) for base, coefficient in terms)])
