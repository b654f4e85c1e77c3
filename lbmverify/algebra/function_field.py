"""Exact arithmetic on rational functions of some symbols, with square roots of rationals."""

import contextlib
import math
import operator
from collections.abc import Iterable
from functools import reduce
from typing import Any

import flint
import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.conversion import formula_of
from lbmverify.errors import Inconclusive

LONGEST = 3000
"""The most terms in one coefficient. Beyond it the result would be of no use, and slow to reach."""

_LARGEST_RADICAND = 10**12


class FunctionField:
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
        self.generators = [*map(sympy.sqrt, self.radicands), *sorted(self._unknowns, key=_text)]
        self.faithful = all(unknown.is_Symbol for unknown in self._unknowns)
        self.ring = flint.fmpq_mpoly_ctx.get(("x", len(self.generators)), "lex") if self.generators else None
        self.unit = self.ring.constant(1) if self.ring else None
        """The denominator of every polynomial, which is told by its identity."""
        self.variables = self.ring.gens() if self.ring else ()
        self.relations = [root**2 - radicand for root, radicand in zip(self.variables, self.radicands, strict=False)]
        self._numbers = {
            name: RationalFunction(self, variable)
            for name, variable in zip(self.generators, self.variables, strict=True)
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
            number = flint.fmpq(value.p, value.q)
            return RationalFunction(self, self.ring.constant(number)) if self.ring else number
        if value not in self._numbers:
            if value.is_Pow and value.exp.is_Integer:
                self._numbers[value] = self.number(value.base) ** int(value.exp)
            else:
                parts = value.args if value.is_Add or value.is_Mul else map(sympy.sqrt, _primes_under_root(value))
                self._numbers[value] = reduce(operator.add if value.is_Add else operator.mul, map(self.number, parts))
        return self._numbers[value]

    def factors(self, polynomial: Any) -> list[Expr]:
        """Return the content of a numerator or a denominator, and the powers of its factors."""
        content, factors = polynomial.factor()
        return [
            rational(int(content.p), int(content.q)),
            *(formula_of(factor, self.generators) ** int(times) for factor, times in factors),
        ]


def as_ratio(value: Expr) -> "RationalFunction | None":
    """Return a rational function in lowest terms, or None if it is a rational number or the field cannot hold it."""
    field = FunctionField([value])
    with contextlib.suppress(Inconclusive):
        return field.number(value) if field.faithful and field.ring else None
    return None


def factored(value: Expr) -> Expr:
    """Return a formula in lowest terms, as a product."""
    if value.is_Rational or (ratio := as_ratio(value)) is None or ratio.field.radicands:
        return sympy.factor(value)
    return sympy.Mul(*ratio.field.factors(ratio.top), *(1 / each for each in ratio.field.factors(ratio.bottom)))


def _text(value: Expr) -> str:
    return str(value.name if type(value) is sympy.Symbol else value)


def _primes_under_root(value: Expr) -> list[int]:
    """Return the primes, and -1, whose square roots multiply to `value`, or nothing if there are none."""
    if value is sympy.I:
        return [-1]
    if value.is_Pow and value.exp == sympy.S.Half and value.base.is_Integer and 1 < value.base < _LARGEST_RADICAND:
        primes = [int(prime) for prime, _ in flint.fmpz(int(value.base)).factor()]
        return primes if math.prod(primes) == value.base else []
    return []


class RationalFunction:
    """A quotient of polynomials in lowest terms. Its denominator is monic and free of roots, which makes it unique."""

    __slots__ = ("_hash", "bottom", "field", "top")

    def __init__(self, field: FunctionField, top: Any, bottom: Any = None) -> None:
        if bottom is None or bottom.is_one():
            bottom = field.unit
        else:
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, field.unit if bottom == common else bottom / common
        if len(top) + len(bottom) > LONGEST:
            raise Inconclusive(f"a coefficient has more than {LONGEST} terms; give values to more of the parameters")
        self.field, self.top, self.bottom, self._hash = field, top, bottom, 0

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        self._hash = self._hash or hash((str(self.top), str(self.bottom)))
        return self._hash

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(self.field, -self.top, self.bottom)

    def __add__(self, other: "RationalFunction") -> "RationalFunction":
        if self.bottom is other.bottom is self.field.unit:
            return RationalFunction(self.field, self.top + other.top)
        if self.bottom == other.bottom:
            return RationalFunction(self.field, self.top + other.top, self.bottom)
        return RationalFunction(
            self.field, self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom
        )

    def __sub__(self, other: "RationalFunction") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction") -> "RationalFunction":
        if self.bottom is other.bottom is self.field.unit:
            if self.top.is_one() or other.top.is_one():
                return other if self.top.is_one() else self
            return RationalFunction(self.field, self._reduced(self.top * other.top))
        return RationalFunction(self.field, self._reduced(self.top * other.top), self.bottom * other.bottom)

    def __truediv__(self, other: "RationalFunction") -> "RationalFunction":
        return self * other**-1

    def __pow__(self, exponent: int) -> "RationalFunction":
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        if bottom.is_zero():
            raise Inconclusive("a coefficient divides by zero")
        for index in range(len(self.field.relations)):
            if bottom.degrees()[index] > 0:
                conjugate = bottom - 2 * self.field.variables[index] * bottom.derivative(index)
                top, bottom = self._reduced(top * conjugate), self._reduced(bottom * conjugate)
        return RationalFunction(self.field, self._reduced(top ** abs(exponent)), bottom ** abs(exponent))

    def _reduced(self, polynomial: Any) -> Any:
        for relation in self.field.relations:
            polynomial %= relation
        return polynomial
