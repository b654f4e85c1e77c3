"""Exact arithmetic on a scheme's coefficients: rational functions of its parameters, with square roots of rationals."""

import math
import operator
import random
from collections.abc import Iterable
from functools import cached_property, reduce
from typing import Any

import flint
import sympy
from sympy import Expr

from lbmverify.analysis.identities import is_zero
from lbmverify.errors import Inconclusive

LONGEST = 3000
"""The most terms in one coefficient. Beyond it the result would be of no use, and slow to reach."""

_LARGEST_RADICAND = 10**12


class Field:
    """The field that some SymPy expressions generate. Its numbers are `flint.fmpq` if they are all rational.

    Anything but a symbol or the square root of a rational, such as pi, is taken as one more unknown. So what is zero
    here is truly zero, and the converse holds if `faithful`.
    """

    def __init__(self, expressions: Iterable[Expr]) -> None:
        self._radicands: set[int] = set()
        self._unknowns: set[Expr] = set()
        for expression in set(expressions):
            self._collect(expression)
        self.radicands = sorted(self._radicands)
        self.generators = [*map(sympy.sqrt, self.radicands), *sorted(self._unknowns, key=str)]
        self.faithful = all(unknown.is_Symbol for unknown in self._unknowns)
        self.ring = flint.fmpq_mpoly_ctx.get(("x", len(self.generators)), "lex") if self.generators else None
        self.variables = self.ring.gens() if self.ring else ()
        self.relations = [root**2 - radicand for root, radicand in zip(self.variables, self.radicands, strict=False)]
        self._numbers = {
            name: Ratio(self, variable) for name, variable in zip(self.generators, self.variables, strict=True)
        }

    def _collect(self, value: Expr) -> None:
        if value.is_Add or value.is_Mul:
            for part in value.args:
                self._collect(part)
        elif value.is_Pow and value.exp.is_Integer:
            self._collect(value.base)
        elif primes := _primes_under_root(value):
            self._radicands.update(primes)
        elif not value.is_Rational:
            self._unknowns.add(value)

    def number(self, value: Expr) -> Any:
        """Return the number of the field that an expression stands for."""
        if value.is_Rational:
            rational = flint.fmpq(value.p, value.q)
            return Ratio(self, self.ring.constant(rational)) if self.ring else rational
        if value not in self._numbers:
            if value.is_Pow and value.exp.is_Integer:
                self._numbers[value] = self.number(value.base) ** int(value.exp)
            else:
                parts = value.args if value.is_Add or value.is_Mul else map(sympy.sqrt, _primes_under_root(value))
                self._numbers[value] = reduce(operator.add if value.is_Add else operator.mul, map(self.number, parts))
        return self._numbers[value]

    def expression(self, number: Any) -> Expr:
        """Return a number of the field as a SymPy expression, in factors."""
        if not self.ring:
            return sympy.Rational(int(number.p), int(number.q))
        top, bottom = self._factors(number.top), self._factors(number.bottom)
        if not self.faithful and any(map(is_zero, bottom)):
            raise Inconclusive("the elimination divided by a number that it could not tell from zero")
        return sympy.Mul(*top, *(1 / factor for factor in bottom))

    def _factors(self, polynomial: Any) -> list[Expr]:
        content, factors = polynomial.factor()
        return [
            sympy.Rational(int(content.p), int(content.q)),
            *(self._sum(factor) ** int(power) for factor, power in factors),
        ]

    def _sum(self, polynomial: Any) -> Expr:
        terms = []
        for powers, weight in polynomial.terms():
            factors = (name ** int(power) for name, power in zip(self.generators, powers, strict=True) if power)
            terms.append(sympy.Mul(sympy.Rational(int(weight.p), int(weight.q)), *factors))
        return sympy.Add(*terms)

    @cached_property
    def prime(self) -> int:
        """A prime of 62 bits, modulo which each of the square roots exists."""
        for candidate in range(2**62 - 1, 2**62 - 200_000, -2):
            roots = all(pow(radicand, candidate // 2, candidate) == 1 for radicand in self.radicands)
            if roots and flint.fmpz(candidate).is_probable_prime():
                return candidate
        raise Inconclusive("the coefficients hold too many square roots")

    @cached_property
    def _point(self) -> list[int]:
        generator = random.Random(0)
        roots = [int(flint.nmod(radicand, self.prime).sqrt()) for radicand in self.radicands]
        return roots + [generator.randrange(self.prime) for _ in self._unknowns]

    def residue(self, value: Expr) -> Any:
        """Return an expression modulo `prime`, at one random value of the unknowns. Searches are run on these."""
        number = self.number(value)
        if self.ring:
            number = number.top(*self._point) / number.bottom(*self._point)
        return flint.nmod(number.p, self.prime) / flint.nmod(number.q, self.prime)


def _primes_under_root(value: Expr) -> list[int]:
    """Return the primes, and -1, whose square roots multiply to `value`, or nothing if there are none."""
    if value is sympy.I:
        return [-1]
    if value.is_Pow and value.exp == sympy.S.Half and value.base.is_Integer and 1 < value.base < _LARGEST_RADICAND:
        primes = [int(prime) for prime, _ in flint.fmpz(int(value.base)).factor()]
        return primes if math.prod(primes) == value.base else []
    return []


class Ratio:
    """A quotient of polynomials in lowest terms. Its denominator is monic and free of roots, which makes it unique."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: Any, bottom: Any = None) -> None:
        if bottom is None:
            bottom = field.ring.constant(1)  # type: ignore[union-attr]
        elif not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        if len(top) + len(bottom) > LONGEST:
            raise Inconclusive(f"a coefficient has more than {LONGEST} terms; give values to more of the parameters")
        self.field, self.top, self.bottom = field, top, bottom

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return hash((*self.top.terms(), *self.bottom.terms()))

    def __neg__(self) -> "Ratio":
        return Ratio(self.field, -self.top, self.bottom)

    def __add__(self, other: "Ratio") -> "Ratio":
        if self.bottom == other.bottom:
            return Ratio(self.field, self.top + other.top, self.bottom)
        return Ratio(self.field, self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio(self.field, self._reduced(self.top * other.top), self.bottom * other.bottom)

    def __truediv__(self, other: "Ratio") -> "Ratio":
        return self * other**-1

    def __pow__(self, exponent: int) -> "Ratio":
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        if bottom.is_zero():
            raise Inconclusive("a coefficient divides by zero")
        for index in range(len(self.field.relations)):
            if bottom.degrees()[index] > 0:
                conjugate = bottom - 2 * self.field.variables[index] * bottom.derivative(index)
                top, bottom = self._reduced(top * conjugate), self._reduced(bottom * conjugate)
        return Ratio(self.field, self._reduced(top ** abs(exponent)), bottom ** abs(exponent))

    def _reduced(self, polynomial: Any) -> Any:
        for relation in self.field.relations:
            polynomial %= relation
        return polynomial
