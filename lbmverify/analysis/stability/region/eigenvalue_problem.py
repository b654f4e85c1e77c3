"""The pairs (z, kappa), with z not 0, at which z^n kappa^j solves a scalar scheme's bulk and its boundary rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    common_factor,
    degree,
    factors,
    remainder,
    replaced,
    resultant,
)
from lbmverify.algebra.stratum import KAPPA, Ratio, Stratum, Z
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, with_variables, without_zero_terms
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

Root: TypeAlias = tuple[Expr, Expr]


def symbols(half_line: HalfLine) -> Root:
    """Return what the bulk rule and the boundary rule leave of a wave. Each is z, less lower powers of z."""
    boundary, levels = half_line.boundary, half_line.size
    if len(half_line.moment_names) != 1 or boundary.memory or boundary.ruled != (0,):
        raise NotApplicable("the roots of the eigenvalue problem need one unknown, and one rule without memory")
    bulk = rule = sympy.S.Zero
    for offset, block in half_line.stencil.items():
        bulk += sum(block[0, age] * ROOT**offset / FREQUENCY**age for age in range(levels))
    for column, entry in enumerate(boundary.matrix[0, :]):
        node, age = divmod(column, levels)
        rule += entry * ROOT**node / FREQUENCY**age
    return sympy.expand((FREQUENCY - bulk) * ROOT ** -min(0, *half_line.stencil)), FREQUENCY - rule


@dataclass(frozen=True)
class Requirement:
    """A polynomial in z and kappa that has to be the zero polynomial, or has not to be."""

    polynomial: Polynomial
    must_vanish: bool
    otherwise: str
    """What is so if it is not met. A {} stands for `shown`."""
    shown: Polynomial | None = None

    @property
    def is_met(self) -> bool:
        return self.polynomial.is_zero() == self.must_vanish

    @property
    def in_z_alone(self) -> Polynomial:
        """A polynomial in z with the same coefficients, made by putting in a high power of z for kappa."""
        return replaced(self.polynomial, KAPPA, self.polynomial.context().gen(Z) ** (1 + degree(self.polynomial, Z)))


Requirements: TypeAlias = Iterator[Requirement]
"""A statement holds where all of these are met. Each takes those before it for granted."""


class EigenvalueProblem:
    """The common zeros of the dispersion relation P and of the boundary's symbol B.

    Their z are roots of the resultant

        R(z) = Res_kappa(P(z, kappa), B(z, kappa)).

    So a list of roots is complete if R is a power of z once their z are divided out, and if at each such z, P and B
    are coprime once their kappa are divided out. That needs no factoring, and so holds over any field. An identity
    holds throughout the stratum. A polynomial that is not zero may still vanish on a curve or at a point of it.
    """

    def __init__(self, bulk: Expr, boundary: Expr, stratum: Stratum) -> None:
        self.z, self.kappa = stratum.context.gen(Z), stratum.context.gen(KAPPA)
        self.stratum = with_variables(stratum, {FREQUENCY: Z, ROOT: KAPPA})
        self.symbol = boundary
        self.bulk, self.boundary = (self._ratio(each)[0] for each in (bulk, boundary))

    @cached_property
    def resultant(self) -> Polynomial:
        return self._clean(resultant(self.bulk, self.boundary, KAPPA))

    def keeps_its_degrees(self) -> Requirements:
        """Yield what is met by construction here, but marks the places where all else has to be derived anew."""
        for each in (self.bulk, self.boundary):
            yield self._nonzero(coefficients(each, KAPPA)[-1], "an equation loses its degree")

    def has_root(self, root: Root) -> Requirements:
        z, kappa = map(self._ratio, root)
        yield self._nonzero(z[0], "its z is 0, where the equations have no meaning")
        for equation, name in ((self.bulk, "the characteristic equation"), (self.boundary, "the boundary rule")):
            yield self._zero(replaced(replaced(equation, Z, *z), KAPPA, *kappa), f"it does not solve {name}")

    def has_no_other_roots(self, roots: Sequence[Root]) -> Requirements:
        if degree(self.bulk, KAPPA) == degree(self.boundary, KAPPA) == 0:
            bulk, boundary = self._without_zero_root(self.bulk, Z), self._without_zero_root(self.boundary, Z)
            yield self._nonzero(resultant(bulk, boundary, Z), "a z at which every kappa is a root")
            return
        yield self._nonzero(self.resultant, "a root at every z")
        ratios = [(self._ratio(z), self._ratio(kappa)) for z, kappa in roots]
        rest = self._without_zero_root(self.resultant, Z)
        for z, _ in ratios:
            rest = self._deflated(rest, Z, z)
            rest /= common_factor(coefficients(rest, Z))
        if degree(rest, Z) > 0:
            factor = self._with_finite_roots(rest)
            yield self._zero(factor.derivative(Z), "another root, where {} = 0", factor)
        for z, _ in ratios:
            bulk, boundary = (self._clean(replaced(each, Z, *z)) for each in (self.bulk, self.boundary))
            for other, kappa in ratios:
                if not self._clean(z[0] * other[1] - other[0] * z[1]):
                    bulk, boundary = self._deflated(bulk, KAPPA, kappa), self._deflated(boundary, KAPPA, kappa)
            if degree(bulk, KAPPA) > 0 or degree(boundary, KAPPA) > 0:
                apart = resultant(bulk, boundary, KAPPA)
            else:  # Of two constants, one must not be zero.
                apart = bulk + self.kappa * boundary
            yield self._nonzero(apart, "another kappa, where {} = 0", z[1] * self.z - z[0])

    def has_resultant(self, formula: Expr) -> Requirements:
        """Eliminating kappa gives `formula`, up to a power of z and a factor without z."""
        numerator, denominator = self._ratio(formula)
        found = "the resultant is {}"
        yield self._nonzero(self.resultant, "the resultant is 0, so there is a root at every z")
        yield self._nonzero(numerator, f"the formula is 0 for every z, and {found}", self.resultant)
        yield self._zero(self._slope_in_kappa(numerator, denominator), found, self.resultant)
        first, second = (self._without_zero_root(each, Z) for each in (self.resultant * denominator, numerator))
        difference = first * coefficients(second, Z)[-1] - second * coefficients(first, Z)[-1]
        yield self._zero(difference, found, self.resultant)

    def relation(self) -> Polynomial:
        """Return the boundary equation, with the bulk's used until kappa is left to its first power."""
        if degree(self.bulk, KAPPA) != 2:
            raise NotApplicable("kappa is a function of z only if the characteristic equation is quadratic")
        return self._clean(remainder(self.boundary, self.bulk, KAPPA))

    def has_kappa(self, formula: Expr) -> Requirements:
        """`relation` gives kappa as this function of z."""
        relation, found = self.relation(), "the rule reduces to {} = 0"
        numerator, denominator = self._ratio(formula)
        yield self._nonzero(relation.derivative(KAPPA), found, relation)
        yield self._zero(self._slope_in_kappa(numerator, denominator), found, relation)
        yield self._zero(replaced(relation, KAPPA, numerator, denominator), found, relation)

    def has_symbol(self, formula: Expr) -> Requirements:
        """The boundary rule leaves `formula` of each wave that solves the bulk."""
        if degree(self.bulk, KAPPA) == 0:
            raise NotApplicable("the characteristic equation has no root kappa")
        numerator, denominator = self._ratio(self.symbol - formula)
        yield self._nonzero(resultant(self.bulk, denominator, KAPPA), "the formula divides by zero on a wave")
        yield self._zero(remainder(numerator, self.bulk, KAPPA), "the symbol is a multiple of {}", self.boundary)

    def frequencies(self) -> list[Polynomial]:
        """Return the factors of the resultant that have roots z other than 0."""
        return [each for each in factors([self.resultant]) if degree(each, Z) and len(each) > 1]

    def rational_roots(self) -> tuple[list[Root], list[Polynomial]]:
        """Return the roots that are rational in the parameters, and the factors of the resultant that have the rest."""
        if not self.resultant:
            raise NotApplicable("the boundary rule holds for a wave at every z")
        roots, rest = [], []
        for factor in self.frequencies():
            common = factor
            if degree(factor, Z) == 1:
                constant, slope = coefficients(factor, Z)
                bulk, boundary = (replaced(each, Z, -constant, slope) for each in (self.bulk, self.boundary))
                common = bulk.gcd(boundary)
            kappas = [each for each in factors([common]) if degree(each, KAPPA) > 0]
            if degree(factor, Z) == 1 and common and all(degree(each, KAPPA) == 1 for each in kappas):
                roots += [(self._only_root(factor, Z), self._only_root(each, KAPPA)) for each in kappas]
            else:
                rest.append(factor)
        return roots, rest

    def _only_root(self, linear: Polynomial, variable: int) -> Expr:
        constant, slope = (self.stratum.expression(each, {}) for each in coefficients(linear, variable))
        return sympy.expand(-constant / slope) if slope.is_number else sympy.factor(-constant / slope)

    def _with_finite_roots(self, polynomial: Polynomial) -> Polynomial:
        """Return a factor of the resultant that is not there because both equations lose their degree."""
        leading = [coefficients(each, KAPPA)[-1] for each in (self.bulk, self.boundary)]
        for factor in map(self._clean, factors([polynomial])):
            if degree(factor, Z) > 0 and any(self._clean(resultant(factor, each, Z)) for each in leading):
                return factor
        raise Inconclusive("both equations have an infinite root kappa at the same z")

    def _deflated(self, polynomial: Polynomial, variable: int, root: Ratio) -> Polynomial:
        """Return a polynomial without one root, however many times it has it."""
        numerator, denominator = root
        generator = self.stratum.context.gen(variable)
        about_root = self._clean(replaced(polynomial, variable, numerator + generator, denominator))
        rest = self._without_zero_root(about_root, variable)
        if rest == about_root:
            return polynomial
        return self._clean(replaced(rest, variable, denominator * generator - numerator))

    def _without_zero_root(self, polynomial: Polynomial, variable: int) -> Polynomial:
        if not (polynomial := self._clean(polynomial)):
            return polynomial
        return polynomial / self.stratum.context.gen(variable) ** degree(polynomial.term_content(), variable)

    @staticmethod
    def _slope_in_kappa(numerator: Polynomial, denominator: Polynomial) -> Polynomial:
        return numerator.derivative(KAPPA) * denominator - numerator * denominator.derivative(KAPPA)

    def _ratio(self, formula: Expr) -> Ratio:
        numerator, denominator = self.stratum.ratio(formula)
        return self._clean(numerator), self._clean(denominator)

    def _clean(self, polynomial: Polynomial) -> Polynomial:
        return without_zero_terms(polynomial, self.stratum)

    def _zero(self, polynomial: Polynomial, otherwise: str, shown: Polynomial | None = None) -> Requirement:
        return Requirement(self._clean(polynomial), True, otherwise, shown)

    def _nonzero(self, polynomial: Polynomial, otherwise: str, shown: Polynomial | None = None) -> Requirement:
        return Requirement(self._clean(polynomial), False, otherwise, shown)
