"""The characteristic polynomials and the limit spectrum of a rule of every order, from those of one order."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.exponentials import by_base
from lbmverify.algebra.identities import reduces_to_zero
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z
from lbmverify.algebra.region import Point
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.endless.determinants import Determinants
from lbmverify.analysis.spectra.limit.exact import ExactLimit, exact_limit, two_term_recurrence
from lbmverify.analysis.spectra.limit.root_pair import Power
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT
from lbmverify.analysis.stability.region.every_order import order_ratio
from lbmverify.errors import Inconclusive
from lbmverify.scheme.every_order import finite_scheme
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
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


def growing_rule(scheme: Scheme, order: Symbol, first: int, parameters: tuple[Symbol, ...]) -> GrowingRule:
    """Return how a scheme with two roots kappa depends on the order of one of its rules. Raises Inconclusive.

    The characteristic polynomials are c_1 w_1^J + c_2 w_2^J, and a boundary enters c_i only through its
    Kreiss-Lopatinskii determinant on the wave kappa_i (Widom's formula). `order_ratio` shows that each further order
    divides the boundary's response by b(kappa). If the rule gives a single row, then by Cramer's rule

        c_i at order + 1 = b(kappa_i) · c_i at order.

    That is checked on the first step, against a determinant that is expanded in full.
    """
    finite = finite_scheme(scheme, order, Z, KAPPA, depth=1)
    form = linear_form(finite.scheme)
    growing = [side for side, rows in form.boundaries.items() if rows.matrix.has(order, *finite.tails)]
    if len(growing) != 1 or len(form.boundaries[growing[0]].ruled) != 1:
        raise Inconclusive(f"a proof for every {order.name} needs it in one row of one boundary")
    if any(tail.has(Z) for tail in finite.tails.values()):
        raise Inconclusive("a rule that reads further back in time at each order changes the size of the matrix")
    found = order_ratio(scheme, growing[0], order, parameters)
    ratio = found.base.xreplace({FREQUENCY: Z, ROOT: KAPPA})
    least = max(start for start in (first, found.least, finite.least) if start is not None)
    base = family_of(_form_at(scheme, order, least))
    is_in_ring = set(QuotientRing([ratio]).generators) <= set(base.ring.generators)
    if not (found.for_every_root and is_in_ring) or ratio.has(Z):
        raise Inconclusive(f"each further {order.name} must bring the same polynomial in kappa, at both roots")

    slope, reach = _degrees(list(finite.tails.values()), order, least)
    first_mesh = max(two_term_recurrence(family_of(form))[2] + reach, two_term_recurrence(base)[2])
    rule = GrowingRule(order, least, base, growing[0], ratio, first_mesh + slope * (order - least))
    following, points = family_of(_form_at(scheme, order, least + 1)), first_mesh + slope
    predicted = rule.characteristic_polynomials(sympy.Integer(points)).at({order: sympy.Integer(least + 1)})
    if not reduces_to_zero(base.ring.in_formula(predicted) - following.ring.in_formula(following.polynomial(points))):
        raise Inconclusive(f"the matrix of {order.name} = {least + 1} does not follow from that of the order before")
    return rule


def _form_at(scheme: Scheme, order: Symbol, value: int) -> LinearForm:
    member = {order: sympy.Integer(value)}
    return linear_form(scheme.at({name: substituted(each, member) for name, each in scheme.settings.items()}))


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


def _degrees(tails: list[Expr], order: Symbol, least: int) -> tuple[int, int]:
    """Return bounds on how fast the tails' degree in kappa grows with the order, and on that degree at `least`."""

    def degree(value: Expr) -> int:
        numerator, denominator = sympy.together(value).as_numer_denom()
        return int(sympy.degree(numerator, KAPPA) - sympy.degree(denominator, KAPPA))

    terms = [term for tail in tails for term in by_base(tail, order).items() if sympy.cancel(term[1]) != 0]
    slope = max((degree(base) for base, _ in terms), default=0)
    return slope, max([0, *(degree(base) * least + degree(coefficient) for base, coefficient in terms)])
