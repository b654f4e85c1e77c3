"""The formulas of one boundary, with the parameters as symbols, in the form that a paper would print."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors, remainder
from lbmverify.algebra.stratum import KAPPA, ROOTS, Ratio, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, in_factors, without_zero_terms
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED, WavePair
from lbmverify.analysis.stability.region.response import SymbolicResponse, simplest_first
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import HalfLine


@dataclass(frozen=True)
class BoundaryFormulas:
    """Those of one stratum. Each may raise Inconclusive. The roots kappa count nodes into the domain.

    They are identities in the parameters, so on a curve one may turn into 0 = 0, or into 0/0.
    """

    half_line: HalfLine
    stratum: Stratum

    @cached_property
    def _bulk(self) -> Bulk:
        return Bulk.of(self.half_line.stencil, self.stratum)

    @cached_property
    def _responses(self) -> list[SymbolicResponse]:
        columns = range(self._bulk.vector_count)
        return simplest_first(SymbolicResponse(self.half_line, self.stratum, self._bulk, each) for each in columns)

    @property
    def characteristic(self) -> Expr:
        """P(z, kappa), which vanishes if z^n kappa^j solves the bulk. Factors in z alone, and kappa, are left out."""
        _, parts = without_zero_terms(self._bulk.determinant, self.stratum).factor()
        branches = [part**power for part, power in parts if degree(part, Z) > 0 and degree(part, KAPPA) > 0]
        if not branches:
            raise NotApplicable("no wave travels or decays in the bulk, so there is no characteristic equation")
        return self._written(math.prod(branches[1:], start=branches[0]), {KAPPA: ROOT})

    @property
    def stable_roots(self) -> int:
        return self._bulk.stable_roots

    @property
    def determinant(self) -> Expr:
        """D(z, kappa) at the stable roots, without the factors that vanish at no z other than 0."""
        names = {KAPPA + i: Symbol(f"kappa_{i + 1}") for i in range(self.stable_roots)}
        forms = [self._responses[0].determinant]
        if self.stable_roots == 1:
            names, ((branch, _),) = {KAPPA: ROOT}, self._bulk.stable_branches
            quotients = _equal_forms(forms[0], branch, KAPPA)
            forms = [above for above, below in quotients if not any(map(self._can_vanish, factors([below])))]
        return self._written(min(map(self._vanishing_part, forms), key=_length), names)

    def _vanishing_part(self, polynomial: Polynomial) -> Polynomial:
        _, parts = polynomial.factor()
        kept = [part**power for part, power in parts if self._can_vanish(part)]
        return math.prod(kept, start=self.stratum.context.constant(1))

    def _can_vanish(self, factor: Polynomial) -> bool:
        return any(degree(each, Z) > 0 and len(each) > 1 for each in self._responses[0].norms(factor))

    @property
    def resultant(self) -> Expr:
        """What is left of P = D = 0 when kappa is eliminated, with each factor once. Each mode's z is a root of it."""
        kept = [each for each in self._responses[0].candidates if degree(each, Z) > 0 and len(each) > 1]
        return self._written(math.prod(kept, start=self.stratum.context.constant(1)), {})

    @cached_property
    def _pair(self) -> WavePair:
        leaving = self.stable_roots
        arriving = degree(self._bulk.characteristic, KAPPA) - leaving
        if not (leaving and arriving):
            missing = "leaves" if arriving else "reaches"
            raise NotApplicable(f"no wave {missing} this boundary, so it has no reflection coefficient")
        if (leaving, arriving) != (1, 1):
            raise NotApplicable(
                f"one formula describes one wave each way, and this boundary has {arriving} incident and {leaving}"
                " reflected; `lbmverify.reflection` gives the matrix at any z"
            )
        pairs = (WavePair(response, distance=0) for response in self._responses)
        return min(pairs, key=lambda pair: _length(pair.numerator, pair.denominator))

    @cached_property
    def _quotient(self) -> Ratio:
        """The numerator and the denominator of R, as short as P = 0 makes them."""
        pair = self._pair
        residual_out, moment_out, residual_in, moment_in = pair.parts
        above_out, below_out = _shortest_quotient(residual_out, moment_out, pair.stable, KAPPA)
        above_in, below_in = _shortest_quotient(residual_in, moment_in, pair.incident_branch, KAPPA + 1)
        shortened = _cancelled(-above_in * below_out, below_in * above_out)
        return min((pair.numerator, pair.denominator), shortened, key=lambda each: _length(*each))

    @property
    def reflection(self) -> Expr:
        """R(z, kappa_reflected, kappa_incident), for the first conserved moment at the boundary's node."""
        names = {Z: FREQUENCY, KAPPA: REFLECTED, KAPPA + 1: INCIDENT}
        (scale, above), (other_scale, below) = (in_factors(part, self.stratum, names) for part in self._quotient)
        return sympy.Mul(scale / other_scale, above / below, evaluate=not (above / below).is_Add)

    @property
    def reflection_exceptions(self) -> list[Polynomial]:
        """The curves on which a wave is lost, or the quotient for R has no meaning at any z."""
        lowest, *_, highest = coefficients(self._bulk.characteristic, KAPPA)
        _, denominator = self._quotient
        return free_of_waves([lowest, highest, *self._pair.norms([self._pair.denominator, denominator])], self.stratum)

    def _written(self, polynomial: Polynomial, roots: Mapping[int, Symbol]) -> Expr:
        _, product = in_factors(polynomial, self.stratum, {Z: FREQUENCY, **roots})
        return product


def _equal_forms(polynomial: Polynomial, branch: Polynomial, root: int) -> list[Ratio]:
    """Return quotients that equal a polynomial on a branch: itself, and its remainders in z and in the root.

    A rule that reads new values has the bulk's step inside it. A remainder takes that out, and so shows the factors.
    """
    one = polynomial.context().constant(1)
    _, parts = polynomial.factor()
    mixed = math.prod((part**power for part, power in parts if min(degree(part, Z), degree(part, root))), start=one)
    above, below = _remainder(mixed, branch, Z)
    for part, power in above.factor()[1]:  # The step itself may now be a factor, and is shorter written as z.
        top, bottom = _remainder(part, branch, root)
        if _length(top, bottom) < _length(part):
            above, below = above / part**power * top**power, below * bottom**power
    quotients = [(mixed, one), (above, below), _remainder(mixed, branch, root)]
    return [_cancelled(polynomial / mixed * top, bottom) for top, bottom in quotients]


def _remainder(polynomial: Polynomial, branch: Polynomial, variable: int) -> Ratio:
    multiplier = coefficients(branch, variable)[-1] ** (degree(polynomial, variable) + 1)
    return _cancelled(remainder(polynomial, branch, variable), multiplier)


def _shortest_quotient(above: Polynomial, below: Polynomial, branch: Polynomial, root: int) -> Ratio:
    tops, bottoms = (_equal_forms(each, branch, root) for each in _cancelled(above, below))
    quotients = (_cancelled(a * d, b * c) for a, b in tops for c, d in bottoms)
    return min(quotients, key=lambda each: _length(*each))


def _cancelled(above: Polynomial, below: Polynomial) -> Ratio:
    shared = above.gcd(below)
    return above / shared, below / shared


def _length(*polynomials: Polynomial) -> int:
    """Return how many terms their factors have. A factor in the parameters alone may cancel, so it doesn't count."""
    return sum(len(each) for each in factors(polynomials) if _has_waves(each))


def _has_waves(polynomial: Polynomial) -> bool:
    return any(degree(polynomial, variable) > 0 for variable in range(KAPPA + ROOTS))


def free_of_waves(polynomials: Iterable[Polynomial], stratum: Stratum) -> list[Polynomial]:
    """Return the factors of the norms that have only parameters. They have no irrational constants."""
    return [each for each in factors(map(stratum.norm, polynomials)) if not _has_waves(each)]
