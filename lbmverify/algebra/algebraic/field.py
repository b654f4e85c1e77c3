"""The number field that holds a scheme's coefficients."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_poly
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, ONE, RING, SPARE, ZERO, Z, eliminated, monomials
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.polynomials import Polynomial, coefficients, common_factor, degree, in_powers, univariate
from lbmverify.errors import Inconclusive

_LARGEST_FIELD = 8


@dataclass(frozen=True)
class NumberField:
    """The field Q(alpha) that holds a scheme's coefficients. For the rationals, alpha is 0."""

    alpha: Algebraic
    irrationals: tuple[tuple[Expr, tuple[Any, ...]], ...]
    """Each irrational number in the coefficients, in powers of alpha."""

    @staticmethod
    def holding(numbers: Iterable[Expr]) -> "NumberField":
        return _field(frozenset(part for number in numbers for part in _irrationals(number)))

    @cached_property
    def minimal(self) -> Polynomial:
        return in_powers(self.alpha.coefficients, GENERATORS[ALPHA])

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """Return the form of lowest degree in alpha, which is zero only if the value is."""
        return polynomial % self.minimal if self.irrationals else polynomial

    def element(self, number: Expr) -> Polynomial:
        if number.is_Rational:
            return RING.constant(fmpq(number.p, number.q))
        if number.is_Add or number.is_Mul:
            parts = map(self.element, number.args)
            return sum(parts, ZERO) if number.is_Add else self.reduced(prod(parts, start=ONE))
        if number.is_Pow and number.exp.is_Integer:
            base = self.element(number.base)
            return self.reduced((base if number.exp > 0 else self._inverse(base)) ** abs(int(number.exp)))
        if (powers := dict(self.irrationals).get(number)) is None:
            raise Inconclusive(f"{number} is not among the numbers in the scheme's coefficients")
        return in_powers(powers, GENERATORS[ALPHA])

    def polynomial(self, formula: Expr, variables: Mapping[Symbol, int]) -> Polynomial:
        """Return a SymPy polynomial over the field, given the generator that stands for each symbol."""
        if not formula.is_polynomial(*variables):
            raise Inconclusive(f"the formula is not rational in {', '.join(map(str, variables))}")
        total = ZERO
        for powers, term in sympy.Poly(formula, *variables, domain="EX").terms():
            factors = (GENERATORS[i] ** power for i, power in zip(variables.values(), powers, strict=True))
            total += prod(factors, start=self.element(term))
        return total

    def cofactor(self, polynomial: Polynomial) -> Polynomial:
        """Return what a polynomial must be multiplied by to lose alpha: the product of its other conjugates."""
        if degree(polynomial, ALPHA) < 1:
            return ONE
        characteristic = eliminated(GENERATORS[SPARE] - polynomial, {ALPHA: self.alpha})
        return self.reduced(in_powers(coefficients(characteristic, SPARE)[1:], polynomial))

    def primitive(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return polynomials divided by the factor in z that they share over the field."""
        if not self.irrationals:
            return list(polynomials)
        parts = sorted((part for whole in polynomials for part in _parts_in_z(whole)), key=len)
        shared = common_factor(eliminated(part, {ALPHA: self.alpha}) for part in (*parts[:2], *parts[-2:]))
        for part in parts:
            if degree(shared, Z) < 1:
                return list(polynomials)
            shared = self._monic(shared)
            while part := self.reduced(part % shared):
                shared, part = self._monic(part), shared
        return [self.reduced(polynomial // shared) for polynomial in polynomials]

    def _monic(self, polynomial: Polynomial) -> Polynomial:
        return self.reduced(polynomial * self._inverse(coefficients(polynomial, Z)[-1]))

    def _inverse(self, number: Polynomial) -> Polynomial:
        _, inverse, _ = univariate(number, ALPHA).xgcd(fmpq_poly(self.alpha.polynomial))
        return in_powers(inverse.coeffs(), GENERATORS[ALPHA])


def _parts_in_z(polynomial: Polynomial) -> list[Polynomial]:
    """Return the coefficients of a polynomial in all variables but z and alpha."""
    others = [
        variable for variable, power in enumerate(polynomial.degrees()) if power > 0 and variable not in (Z, ALPHA)
    ]
    return list(monomials(polynomial, others).values())


def _irrationals(number: Expr) -> Sequence[Expr]:
    if number.is_Add or number.is_Mul or (number.is_Pow and number.exp.is_Integer):
        return [part for argument in number.args for part in _irrationals(argument)]
    return [] if number.is_Rational else [number]


@lru_cache(maxsize=64)
def _field(irrationals: frozenset[Expr]) -> NumberField:
    ordered = sorted(irrationals, key=str)
    degrees = [Algebraic.of(number).degree for number in ordered]
    if len(ordered) < 2:
        alpha, forms = Algebraic.of(sum(ordered)), [[1, 0] for _ in ordered]
    elif prod(degrees) <= _LARGEST_FIELD**2:
        _, weights, forms = sympy.primitive_element(ordered, sympy.Dummy(), ex=True)
        alpha = Algebraic.of(sum(weight * number for weight, number in zip(weights, ordered, strict=True)))
    if prod(degrees) > _LARGEST_FIELD**2 or alpha.degree > _LARGEST_FIELD:
        raise Inconclusive(f"the coefficients lie in a number field of degree above {_LARGEST_FIELD}")
    powers = (tuple(fmpq(int(term.numerator), int(term.denominator)) for term in reversed(form)) for form in forms)
    return NumberField(alpha, tuple(zip(ordered, powers, strict=True)))


Field = NumberField
