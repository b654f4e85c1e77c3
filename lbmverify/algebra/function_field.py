"""Exact arithmetic on rational functions of some symbols, with square roots of rationals."""

import math
from collections.abc import Iterable
from functools import reduce
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpz
from sympy import Expr

from lbmverify.algebra.conversion import Domain, atoms_of, formula_of, from_fmpq
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.errors import Inconclusive

Number: TypeAlias = Any
"""An `fmpq` in a field without generators, and else a `RationalFunction`. One field never mixes the two."""

LONGEST = 3000
"""The most terms in one coefficient. Beyond it the result would be of no use, and slow to reach."""

_LARGEST_RADICAND = 10**12
"""Below this a number is factored at once. The root of a larger one is taken as an unknown."""


class FunctionField(Domain[Number]):
    """The field that some SymPy expressions generate. Its numbers are `flint.fmpq` if they are all rational.

    Anything but a symbol or the square root of a rational, such as pi, is taken as one more unknown. So what is zero
    here is truly zero, and the converse holds if `faithful`.
    """

    def __init__(self, expressions: Iterable[Expr]) -> None:
        primes = {atom: _primes_under_root(atom) for atom in atoms_of(expressions)}
        unknowns = sorted((atom for atom in primes if not primes[atom]), key=_text)
        self.radicands = sorted({prime for each in primes.values() for prime in each})
        self.generators = [*map(sympy.sqrt, self.radicands), *unknowns]
        self.faithful = all(unknown.is_Symbol for unknown in unknowns)
        self.context = fmpq_mpoly_ctx.get(("x", max(1, len(self.generators))), "lex")
        self.one = self.context.constant(1)
        """The denominator of every polynomial, which is told by its identity."""
        self._variables = dict(zip(self.generators, self.context.gens(), strict=False))
        self.relations = [self.context.gen(index) ** 2 - radicand for index, radicand in enumerate(self.radicands)]

    def number(self, value: Expr) -> Number:
        """Return the number of the field that an expression stands for."""
        return self.element(value)

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """Return the polynomial with its radicand in place of the square of each root."""
        for relation in self.relations:
            polynomial %= relation
        return polynomial

    def factors(self, polynomial: Polynomial) -> list[Expr]:
        """Return the content of a numerator or a denominator, and the powers of its factors."""
        content, factors = polynomial.factor()
        return [from_fmpq(content), *(formula_of(factor, self.generators) ** int(times) for factor, times in factors)]

    def _constant(self, number: fmpq) -> Number:
        return RationalFunction(self, self.context.constant(number)) if self.generators else number

    def _add(self, first: Number, second: Number) -> Number:
        return first + second

    def _multiply(self, first: Number, second: Number) -> Number:
        return first * second

    def _power(self, power: Expr) -> Number:
        return self.element(power.base) ** power.exp.p

    def _atom(self, atom: Expr) -> Number:
        if atom in self._variables:
            return RationalFunction(self, self._variables[atom])
        primes = _primes_under_root(atom)
        if len(primes) < 2:
            raise ValueError(f"{atom} is not in the field")
        return reduce(self._multiply, (self.element(sympy.sqrt(prime)) for prime in primes))


def as_ratio(value: Expr) -> "RationalFunction | None":
    """Return a rational function in lowest terms, or None if it is a rational number or the field cannot hold it."""
    field = FunctionField([value])
    if not (field.faithful and field.generators):
        return None
    try:
        ratio: RationalFunction = field.number(value)
    except Inconclusive:
        return None
    return ratio


def factored(value: Expr) -> Expr:
    """Return a formula in lowest terms, as a product."""
    ratio = None if value.is_Rational else as_ratio(value)
    if ratio is None or ratio.field.radicands:
        return sympy.factor(value)
    above, below = ratio.field.factors(ratio.numerator), ratio.field.factors(ratio.denominator)
    return sympy.Mul(*above, *(1 / factor for factor in below))


def _text(value: Expr) -> str:
    """Return `str(value)`, without the cost of SymPy's printer for a plain symbol."""
    return str(value.name if type(value) is sympy.Symbol else value)


def _primes_under_root(value: Expr) -> list[int]:
    """Return the primes, or -1, whose square roots multiply to `value`, or nothing if there are none."""
    if value is sympy.I:
        return [-1]
    if value.is_Pow and value.exp == sympy.S.Half and value.base.is_Integer and 1 < value.base < _LARGEST_RADICAND:
        primes = [int(prime) for prime, _ in fmpz(int(value.base)).factor()]
        return primes if math.prod(primes) == value.base else []
    return []


class RationalFunction:
    """A quotient of polynomials in lowest terms. Its denominator is monic and free of roots, which makes it unique."""

    __slots__ = ("_hash", "denominator", "field", "numerator")

    def __init__(self, field: FunctionField, numerator: Polynomial, denominator: Polynomial | None = None) -> None:
        if denominator is None or denominator.is_one():
            denominator = field.one
        else:
            common = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator = numerator / common
            denominator = field.one if denominator == common else denominator / common
        if len(numerator) + len(denominator) > LONGEST:
            raise Inconclusive(f"a coefficient has more than {LONGEST} terms; give values to more of the parameters")
        self.field = field
        self.numerator: Polynomial = numerator
        self.denominator: Polynomial = denominator
        self._hash: int | None = None

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return False
        return self.numerator == other.numerator and self.denominator == other.denominator

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((str(self.numerator), str(self.denominator)))
        return self._hash

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(self.field, -self.numerator, self.denominator)

    def __add__(self, other: "RationalFunction") -> "RationalFunction":
        if self.denominator is other.denominator or self.denominator == other.denominator:
            return RationalFunction(self.field, self.numerator + other.numerator, self.denominator)
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return RationalFunction(self.field, numerator, self.denominator * other.denominator)

    def __sub__(self, other: "RationalFunction") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction") -> "RationalFunction":
        field = self.field
        if self.denominator is other.denominator is field.one:
            if self.numerator.is_one():
                return other
            if other.numerator.is_one():
                return self
            return RationalFunction(field, field.reduced(self.numerator * other.numerator))
        numerator = field.reduced(self.numerator * other.numerator)
        return RationalFunction(field, numerator, self.denominator * other.denominator)

    def __truediv__(self, other: "RationalFunction") -> "RationalFunction":
        return self * other**-1

    def __pow__(self, exponent: int) -> "RationalFunction":
        numerator, denominator = self._inverted() if exponent < 0 else (self.numerator, self.denominator)
        if abs(exponent) != 1:
            numerator, denominator = self.field.reduced(numerator ** abs(exponent)), denominator ** abs(exponent)
        return RationalFunction(self.field, numerator, denominator)

    def _inverted(self) -> tuple[Polynomial, Polynomial]:
        """Return the parts of the reciprocal. A denominator a + b r loses the root r when multiplied by a - b r."""
        field, numerator, denominator = self.field, self.denominator, self.numerator
        if denominator.is_zero():
            raise Inconclusive("a coefficient divides by zero")
        for root in range(len(field.radicands)):
            if denominator.degrees()[root] > 0:
                conjugate = denominator - 2 * field.context.gen(root) * denominator.derivative(root)
                numerator, denominator = field.reduced(numerator * conjugate), field.reduced(denominator * conjugate)
        return numerator, denominator
