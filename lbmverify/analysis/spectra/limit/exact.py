"""The limit spectrum of a scheme with two roots kappa, exactly and over a region of parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.decide.operations import applied
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.polynomials import Polynomial, coefficients
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z, degree
from lbmverify.algebra.region import Region
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.limit.real_curves import POINT, RealCurves, equal_moduli, on_unit_circle
from lbmverify.analysis.spectra.limit.root_pair import OrderCase, Power, RootPair, is_possible
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER, recurrence
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm

_ZERO = sympy.S.Zero
_TWO_ROOTS_ONLY = "a limit spectrum is decided exactly only for a scheme with at most two roots kappa"


class Candidate(NamedTuple):
    """A point, and the condition under which it is an isolated point of the limit."""

    z: Expr
    """A formula in the parameters, or else `POINT`."""
    condition: Condition


@dataclass(frozen=True, eq=False)
class ExactLimit:
    """The limit of the zeros of c_1 w_1^J + c_2 w_2^J, where the rates w are `rates` and |w_1| >= |w_2|."""

    rates: RootPair
    leading: Sequence[Power]
    """The factors of (w_1 - w_2) c_1, as polynomials in z and w_2."""

    @cached_property
    def dense(self) -> RealCurves:
        """The points near which ever more eigenvalues gather: the curves, and the clusters that they can shrink to."""
        return equal_moduli(self.rates)

    def loses_a_term(self) -> Condition:
        """Return the condition under which c_1 or c_2 is zero for every z, though its rate isn't."""
        norms = (self.rates.norm(base) for base, _ in self.leading if base.degrees()[1] > 0)
        is_lost = sympy.Or(*map(self.rates.vanishes_for_every_z, norms))
        return is_lost & negation(self.rates.vanishes_for_every_z(self.rates.product))

    def multiplicities(self, z: Expr, region: Region) -> list[OrderCase]:
        """Return how many eigenvalues tend to z, in cases that cover the region. It is None where z is dense."""
        return self.rates.orders(self.leading, z, region)

    def is_isolated(self, z: Expr, region: Region) -> Condition:
        """Return the condition under which z is an isolated point, within the region."""
        cases = [case for case in self.multiplicities(z, region) if case.order is not None]
        return sympy.Or(*(case.condition & compared(case.order, ">", _ZERO) for case in cases))

    def candidates(self, region: Region) -> Iterator[Candidate]:
        """Yield points among which are all the isolated ones.

        A zero of a factor at w_2 is a zero of its norm, the product of its values at both rates. Where the norm
        vanishes for every z, the zero is still a limit of zeros at other parameters, and so is one of a factor in z.
        """
        seen = []
        for base, exponent in self.leading:
            norm = self.rates.norm(base) if base.degrees()[1] > 0 else base
            for factor, _ in norm.factor()[1]:
                if degree(factor) < 1:
                    continue
                if not self._has_one_root(factor, region):
                    is_present = compared(exponent, ">", _ZERO)
                    yield Candidate(POINT, is_present & self._vanishes_at_smaller(base, factor))
                elif factor not in seen:
                    seen.append(factor)
                    constant, slope = (self.rates.value(each, _ZERO) for each in coefficients(factor, 0))
                    z = factored(-constant / slope)
                    is_finite = compared(slope, "!=", _ZERO)
                    within = Region(region.intervals, region.where & is_finite)
                    if is_possible(region, is_finite):
                        yield Candidate(z, is_finite & self.is_isolated(z, within))

    def _has_one_root(self, factor: Polynomial, region: Region) -> bool:
        if degree(factor) > 1:
            return False
        slope = self.rates.value(factor.derivative(0), _ZERO)
        return slope != 0 and not is_possible(region, self.rates.vanishes_for_every_z(factor))

    def _vanishes_at_smaller(self, base: Polynomial, factor: Polynomial) -> Condition:
        """Return the condition that `POINT` is off the curves and a zero of a + b w_2, given a factor of its norm.

        At a zero of the norm, -a/b is one of the rates unless b = 0, and the other is the trace minus that.
        """

        def at_point(polynomial: Polynomial) -> Expr:
            return substituted(self.rates.formula(polynomial), {Z: POINT})

        def squared_modulus(polynomial: Polynomial) -> Expr:
            value = at_point(polynomial)
            return value * applied(sympy.conjugate, value)

        a, b = (part % factor for part in self.rates.parts(base))
        other = (a + b * self.rates.trace) % factor
        is_smaller = compared(sympy.expand(squared_modulus(a) - squared_modulus(other)), "<", _ZERO)
        at_both = compared(at_point(b), "==", _ZERO) & negation(self.dense.condition)
        return compared(at_point(factor), "==", _ZERO) & (is_smaller | at_both)


def exact_limit(form: LinearForm, values: Mapping[Symbol, Expr] | None = None) -> ExactLimit:
    """Return the limit spectrum of a form with boundaries, whose parameters may be symbols that have `values`.

    The characteristic polynomials of successive meshes obey p_(n+2) = T p_(n+1) - D p_n. So with the roots w_1 and
    w_2 of w² - T w + D,

        (w_1 - w_2) p_n = (p_1 - w_2 p_0) w_1^n - (p_1 - w_1 p_0) w_2^n.

    Where |w_1| > |w_2| the first term prevails. By Hurwitz's theorem, as many eigenvalues then tend to a point as the
    order of the zero of p_1 - w_2 p_0 there. Every point with |w_1| = |w_2| is a limit of eigenvalues (Beraha, Kahane
    and Weiss 1975), unless one of the terms is missing: see `loses_a_term`.
    """
    return _exact_limit(family_of(form), tuple((values or {}).items()))


@lru_cache(maxsize=128)
def _exact_limit(family: MatrixFamily, values: tuple[tuple[Symbol, Expr], ...]) -> ExactLimit:
    ring = family.ring
    trace, product, start = two_term_recurrence(family)
    first, second = family.polynomial(start), family.polynomial(start + 1)
    if not product or not ring.reduced(second**2 - trace * first * second + product * first**2):
        # There is a single term. The polynomials are monic, so their quotient is its rate.
        rate = ring.reduced(second // first) if product else trace
        return ExactLimit(RootPair(ring, rate, ring.zero, dict(values)), _powers(second))
    return ExactLimit(RootPair(ring, trace, product, dict(values)), _powers(second - ring.kappa * first))


def two_term_recurrence(family: MatrixFamily) -> tuple[Polynomial, Polynomial, int]:
    """Return T, D and the first mesh from which on p_(J+2) = T p_(J+1) - D p_J."""
    transfer = family.transfer
    if transfer.order > LARGEST_ORDER:
        raise Inconclusive(_TWO_ROOTS_ONLY)
    minus_trace, product, *others = *recurrence(transfer), family.ring.zero
    if any(others) or degree(product) >= 2 * degree(minus_trace):
        raise Inconclusive(_TWO_ROOTS_ONLY)
    return -minus_trace, product, transfer.first + max(0, transfer.order - 2)


def _powers(polynomial: Polynomial) -> list[Power]:
    return [Power(factor, sympy.Integer(int(times))) for factor, times in polynomial.factor()[1]]


@dataclass(frozen=True, eq=False)
class BulkRoots:
    """A dispersion relation c + b kappa + a kappa². Its roots times a are the roots of v² + b v + a c."""

    scaled: RootPair
    terms: tuple[Polynomial, Polynomial, Polynomial]
    """c, b and a."""

    @cached_property
    def periodic_limit(self) -> RealCurves:
        """The z at which a root has modulus 1."""
        return on_unit_circle(self.scaled, self.terms)

    def orders(self, factors: Sequence[tuple[Expr, Expr]], z: Expr, region: Region) -> list[OrderCase]:
        """Return the order at z of a product of powers of polynomials in `Z` and the smaller root `KAPPA`.

        That root is c/v for the larger v, even where a = 0. The larger v is not zero, so its powers have no order.
        """
        own = self.scaled
        stand_ins = {name: sympy.Dummy(real=True) for name in own.values}
        generators = [substituted(generator, stand_ins) for generator in own.ring.generators]
        ring = QuotientRing([*generators, *(base for base, _ in factors)])

        def image(polynomial: Polynomial) -> Polynomial:
            return polynomial.compose(ring.z, ring.kappa, *map(ring.element, generators), ctx=ring.context)

        values = {stand_ins[name]: value for name, value in own.values.items()}
        roots = RootPair(ring, image(own.trace), image(own.product), values)
        constant, larger = image(self.terms[0]), roots.trace - ring.kappa
        function = []
        for base, exponent in factors:
            terms = by_powers(ring.element(base))
            cleared = ring.zero
            for power, term in enumerate(terms):
                cleared += term * constant**power * larger ** (len(terms) - 1 - power)
            function.append(Power(roots.linear(cleared), exponent))
        return roots.orders(function, z, region)

    def formula(self) -> Expr:
        """Return the dispersion relation in `Z` and `KAPPA`."""
        return sympy.Add(*(self.scaled.formula(term) * KAPPA**power for power, term in enumerate(self.terms)))


def bulk_roots(form: LinearForm, values: Mapping[Symbol, Expr] | None = None, *, whole: bool = True) -> BulkRoots:
    """Return the roots kappa of a form's bulk. Unless it is wanted `whole`, a factor in z alone is left out."""
    family = family_of(form)
    ring, terms = family.ring, by_powers(family.dispersion)
    if len(terms) > 3:
        raise Inconclusive(_TWO_ROOTS_ONLY)
    if not whole:
        common = ring.gcd(terms)
        terms = [term / common for term in terms]
    c, b, a, *_ = *terms, ring.zero, ring.zero
    return BulkRoots(RootPair(ring, -b, ring.reduced(a * c), values or {}), (c, b, a))
