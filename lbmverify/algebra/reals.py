"""Real algebraic numbers: isolate them, order them, and find the exact sign of a polynomial at them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

from lbmverify.algebra.polynomials import Polynomial, degree, value_at
from lbmverify.errors import Inconclusive

LARGEST_PRECISION = 2**16

Bounds = tuple[Any, Any]
"""The rational ends of a closed interval. None is infinite."""


@dataclass(eq=False)
class Real:
    """The only root of an irreducible `fmpq_poly` between `low` and `high`. These close in on it as it is used."""

    minimal: Any
    low: Any
    high: Any

    @staticmethod
    def rational(value: Any) -> "Real":
        return Real(fmpq_poly([-value, 1]), fmpq(value), fmpq(value))

    @property
    def is_rational(self) -> bool:
        return bool(self.minimal.degree() == 1)

    def copy(self) -> "Real":
        """Return the same number, whose ends close in on their own."""
        return Real(self.minimal, self.low, self.high)

    def narrow(self, width: Any) -> None:
        """Close in to `width`. The secant picks one of many parts, and a change of sign confirms it."""
        bits = 2
        while (length := self.high - self.low) > width:
            left, right = self.minimal(self.low), self.minimal(self.high)
            start = self.low + (2**bits * left / (left - right)).floor() * length / 2**bits
            if (self.minimal(start) > 0) != (self.minimal(start + length / 2**bits) > 0):
                self.low, self.high, bits = start, start + length / 2**bits, 2 * bits
            else:
                middle, bits = self.low + length / 2, max(2, bits // 2)
                same = (self.minimal(middle) > 0) == (left > 0)
                self.low, self.high = (middle, self.high) if same else (self.low, middle)

    def ball(self) -> Any:
        """Return an enclosure at the working precision."""
        self.narrow(fmpq(1, 2**ctx.prec))
        return arb(self.low).union(arb(self.high))

    def expression(self) -> sympy.Expr:
        if self.is_rational:
            return sympy.Rational(int(self.low.p), int(self.low.q))
        index = len(list(_isolated(self.minimal, (None, self.low))))
        whole = [int(value) for value in reversed(self.minimal.numer().coeffs())]
        return sympy.rootof(sympy.Poly(whole, sympy.Symbol("x")), index)


def real_roots(polynomials: Iterable[Any], bounds: Bounds = (None, None)) -> list[Real]:
    """Return the distinct real roots of some `fmpq_poly` within `bounds`, in order."""
    irreducible = {
        tuple(map(int, factor.numer().coeffs())): factor for each in polynomials for factor, _ in each.factor()[1]
    }
    return ordered(root for factor in irreducible.values() for root in _isolated(factor, bounds))


def _isolated(factor: Any, bounds: Bounds) -> Iterator[Real]:
    """Bisect until Descartes' rule of signs counts no root or one."""
    radius = fmpq(2) ** (int(factor.numer().height_bits()) + 1)
    low, high = (-radius if bounds[0] is None else bounds[0]), (radius if bounds[1] is None else bounds[1])
    if factor.degree() == 1:
        yield from [Real.rational(root)] if low <= (root := -factor[0] / factor[1]) <= high else []
        return
    pending = [(low, high)] if low < high else []
    while pending:
        low, high = pending.pop()
        moved = fmpq_poly(factor(fmpq_poly([low, high - low])).numer().coeffs()[::-1])(fmpq_poly([1, 1]))
        changes = sum(a != b for a, b in pairwise(value > 0 for value in moved.numer().coeffs() if value))
        if changes == 1:
            yield Real(factor, low, high)
        elif changes:
            middle = _middle(low, high)
            pending += [(low, middle), (middle, high)]


def _middle(low: Any, high: Any) -> Any:
    """Halve the exponent of a very long interval, and else the interval itself."""
    far = fmpq(2) ** (int(max(-low, high).ceil().bit_length()) // 2) * (1 if high > 0 else -1)
    return next(middle for middle in (fmpq(0), far, (low + high) / 2) if low < middle < high)


def compare(first: Real, second: Real) -> int:
    """Return the sign of first - second."""
    while first.low <= second.high and second.low <= first.high:
        low, high = max(first.low, second.low), min(first.high, second.high)
        minimal = first.minimal
        if minimal.numer() in (second.minimal.numer(), -second.minimal.numer()) and minimal(low) * minimal(high) <= 0:
            return 0
        if first.is_rational and second.is_rational:
            return 0
        for each in (first, second):
            each.narrow((each.high - each.low) / 4)
    return -1 if first.high < second.low else 1


def ordered(numbers: Iterable[Real]) -> list[Real]:
    """Return the distinct numbers in order, with intervals that don't meet."""
    numbers = sorted(numbers, key=cmp_to_key(compare))
    distinct = numbers[:1]
    for number in numbers[1:]:
        if compare(distinct[-1], number):
            distinct.append(number)
    return distinct


def simplest(low: Any, high: Any) -> Any:
    """Return the rational with the shortest continued fraction strictly between two. None is infinite."""
    if (low is None or low < 0) and (high is None or high > 0):
        return fmpq(0)
    if high is not None and high <= 0:
        return -simplest(-high, None if low is None else -low)
    wholes = []
    while high is not None and low.floor() + 1 >= high:
        wholes.append(whole := low.floor())
        low, high = 1 / (high - whole), None if low == whole else 1 / (low - whole)
    value = fmpq(low.floor() + 1)
    for whole in reversed(wholes):
        value = whole + 1 / value
    return value


def between(numbers: list[Real], bounds: Bounds) -> list[Real]:
    """Return a simple rational in each open interval into which the ordered `numbers` cut `bounds`."""
    ends = ordered([*numbers, *(Real.rational(end) for end in bounds if end is not None)])
    gaps = [(None, ends[0].low if ends else None)] * (bounds[0] is None)
    for first, second in pairwise(ends):
        for each in (first, second):
            each.narrow((second.low - first.high) / 4)
        gaps.append((first.high, second.low))
    gaps += [(ends[-1].high, None)] if ends and bounds[1] is None else []
    return [Real.rational(simplest(*gap)) for gap in gaps]


def sign(polynomial: Polynomial, point: Mapping[int, Real]) -> int:
    """Return the exact sign at a point. By Liouville's inequality, a value that is small enough is zero."""
    if not polynomial.is_constant():
        polynomial = polynomial.subs({variable: each.low for variable, each in point.items() if each.is_rational})
    if polynomial.is_constant():
        return 0 if polynomial.is_zero() else 1 if polynomial.leading_coefficient() > 0 else -1
    point = {variable: each for variable, each in point.items() if degree(polynomial, variable) > 0}
    polynomial *= math.lcm(*(int(value.q) for value in polynomial.coeffs()))
    field = math.prod(each.minimal.degree() for each in point.values())
    bits = field * _length(polynomial) + sum(
        degree(polynomial, variable) * field // each.minimal.degree() * _length(each.minimal.numer())
        for variable, each in point.items()
    )
    precision = 64
    while precision <= LARGEST_PRECISION:
        with ctx.workprec(precision):
            value = value_at(polynomial, {variable: each.ball() for variable, each in point.items()}).real
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
            if abs(value) < arb(2) ** -bits:
                return 0
        precision = max(2 * precision, min(bits, LARGEST_PRECISION // 2) if precision > 128 else 0)
    raise Inconclusive("an algebraic point is too intricate")


def _length(polynomial: Any) -> int:
    return sum(abs(int(value)) for value in polynomial.coeffs()).bit_length()
