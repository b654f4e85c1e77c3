"""The formulas of one boundary, with the parameters as symbols, in the form that a paper would print."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors
from lbmverify.algebra.stratum import KAPPA, ROOTS, Stratum, Z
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
        names = {KAPPA: ROOT}
        if self.stable_roots > 1:
            names = {KAPPA + i: Symbol(f"kappa_{i + 1}") for i in range(self.stable_roots)}
        _, parts = self._responses[0].determinant.factor()
        kept = [part**power for part, power in parts if self._can_vanish(part)]
        return self._written(math.prod(kept, start=self.stratum.context.constant(1)), names)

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
        return min(pairs, key=lambda pair: sum(map(len, factors([pair.numerator, pair.denominator]))))

    @property
    def reflection(self) -> Expr:
        """R(z, kappa_reflected, kappa_incident), for the first conserved moment at the boundary's node."""
        names = {Z: FREQUENCY, KAPPA: REFLECTED, KAPPA + 1: INCIDENT}
        (scale, above), (other_scale, below) = (
            in_factors(part, self.stratum, names) for part in (self._pair.numerator, self._pair.denominator)
        )
        return sympy.Mul(scale / other_scale, above / below, evaluate=not (above / below).is_Add)

    @property
    def reflection_exceptions(self) -> list[Polynomial]:
        """The curves on which a wave is lost, or the quotient for R has no meaning at any z."""
        lowest, *_, highest = coefficients(self._bulk.characteristic, KAPPA)
        return free_of_waves([lowest, highest, *self._pair.norms([self._pair.denominator])])

    def _written(self, polynomial: Polynomial, roots: Mapping[int, Symbol]) -> Expr:
        _, product = in_factors(polynomial, self.stratum, {Z: FREQUENCY, **roots})
        return product


def _has_waves(polynomial: Polynomial) -> bool:
    return any(degree(polynomial, variable) > 0 for variable in range(KAPPA + ROOTS))


def free_of_waves(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the factors that have only parameters."""
    return [each for each in factors(polynomials) if not _has_waves(each)]
