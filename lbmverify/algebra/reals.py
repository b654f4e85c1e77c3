"""Real algebraic numbers: isolate them, order them, and find the exact sign of a polynomial at them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

import sympy
from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from lbmverify.algebra.conversion import from_fmpq
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Enclosure,
    Polynomial,
    complex_roots,
    degree,
    multivariate,
    resultant,
    univariate,
)
from lbmverify.errors import Inconclusive

LARGEST_PRECISION = 2**16
"""The most bits that are spent on one sign."""
_LIKELY_ZERO = 256
"""A value that so many bits cannot tell from zero mostly is, so the precision then jumps to what would prove it."""
_MANY_BITS = 4000
"""Where a zero would take more bits than this to prove, a resultant is tried first."""
_LARGEST_RESULTANT = 6000
"""The product of the degrees at which that takes seconds."""
_NEWTON_BITS = 192
"""Beyond this precision, Newton's method in balls is much quicker than narrowing in fractions."""
LARGEST_FIELD = 8
"""The degree of the largest number field in which a point is checked exactly. Each norm multiplies by it."""
_RELATION_BITS = (1024, 6144)

Bounds = tuple[fmpq | None, fmpq | None]
"""The rational ends of a closed interval. None is infinite."""


@dataclass(eq=False)
class Real:
    """The only root of an irreducible polynomial between `low` and `high`. These close in on it as it is used."""

    minimal: fmpq_poly
    low: fmpq
    high: fmpq

    @staticmethod
    def rational(value: fmpq | int) -> "Real":
        return Real(fmpq_poly([-value, 1]), fmpq(value), fmpq(value))

    @property
    def is_rational(self) -> bool:
        return self.minimal.degree() == 1

    def copy(self) -> "Real":
        """Return the same number, whose ends close in on their own."""
        return Real(self.minimal, self.low, self.high)

    def narrow(self, width: fmpq) -> None:
        """Close in to `width`. The secant picks one of many parts, and a change of sign confirms it.

        After a success the number of parts is squared. After a failure it shrinks again, and the interval is halved.
        """
        bits = 2
        while (length := self.high - self.low) > width:
            left, right = self.minimal(self.low), self.minimal(self.high)
            part = length / 2**bits
            start = self.low + (2**bits * left / (left - right)).floor() * part
            if (self.minimal(start) > 0) != (self.minimal(start + part) > 0):
                self.low, self.high = start, start + part
                bits *= 2
                continue
            bits = max(2, bits // 2)
            middle = self.low + length / 2
            if (self.minimal(middle) > 0) == (left > 0):
                self.low = middle
            else:
                self.high = middle

    def ball(self) -> arb:
        """Return an enclosure at the working precision."""
        self.narrow(fmpq(1, 2 ** min(ctx.prec, _NEWTON_BITS)))
        ball = arb(self.low).union(arb(self.high))
        if ctx.prec > _NEWTON_BITS and not self.is_rational:
            ball = self._by_newton(ball)
        return ball

    def _by_newton(self, ball: arb) -> arb:
        """Shrink a ball about the root. By the mean value theorem it is in x - f(x)/f'(ball), for the centre x."""
        wanted = arb(2) ** -ctx.prec
        with ctx.workprec(ctx.prec + _NEWTON_BITS + self.minimal.numer().height_bits()):
            polynomial = arb_poly(self.minimal)
            slope = polynomial.derivative()
            while not ball.rad() < wanted:
                smaller = ball.mid() - polynomial(ball.mid()) / slope(ball)
                if not smaller.rad() < ball.rad() / 2:  # Another root is very near.
                    self.narrow(fmpq(1, 2**ctx.prec))
                    return arb(self.low).union(arb(self.high))
                ball = smaller
        return ball

    @property
    def index(self) -> int:
        """How many smaller real roots its minimal polynomial has."""
        return 0 if self.is_rational else len(list(_isolated(self.minimal, (None, self.low))))

    def expression(self) -> sympy.Expr:
        if self.is_rational:
            return from_fmpq(self.low)
        whole = [int(value) for value in reversed(self.minimal.numer().coeffs())]
        return sympy.rootof(sympy.Poly(whole, sympy.Symbol("x")), self.index)


def real_roots(polynomials: Iterable[fmpq_poly], bounds: Bounds = (None, None)) -> list[Real]:
    """Return the distinct real roots of some polynomials within `bounds`, in order."""
    irreducible = {
        tuple(map(int, factor.numer().coeffs())): factor for each in polynomials for factor, _ in each.factor()[1]
    }
    return ordered(root for factor in irreducible.values() for root in _isolated(factor, bounds))


def _isolated(factor: fmpq_poly, bounds: Bounds) -> Iterator[Real]:
    """Bisect until Descartes' rule of signs counts no root or one."""
    radius = fmpq(2) ** (factor.numer().height_bits() + 1)  # Cauchy's bound on all the roots.
    low = -radius if bounds[0] is None else bounds[0]
    high = radius if bounds[1] is None else bounds[1]
    if factor.degree() == 1:
        root = -factor[0] / factor[1]
        if low <= root <= high:
            yield Real.rational(root)
        return
    pending = [(low, high)] if low < high else []
    while pending:
        low, high = pending.pop()
        changes = _sign_changes(factor, low, high)
        if changes == 1:
            yield Real(factor, low, high)
        elif changes:
            middle = _middle(low, high)
            pending += [(low, middle), (middle, high)]


def _sign_changes(polynomial: fmpq_poly, low: fmpq, high: fmpq) -> int:
    """Return Descartes' bound on the roots in an interval, which x = low + (high - low)/(1 + t) maps to t > 0."""
    on_unit_interval = polynomial(fmpq_poly([low, high - low])).numer()
    on_half_line = fmpz_poly(on_unit_interval.coeffs()[::-1])(fmpz_poly([1, 1]))
    signs = [value > 0 for value in on_half_line.coeffs() if value]
    return sum(a != b for a, b in pairwise(signs))


def _middle(low: fmpq, high: fmpq) -> fmpq:
    """Halve the exponent of a very long interval, and else the interval itself."""
    if low < 0 < high:
        return fmpq(0)
    size = fmpq(2) ** (max(-low, high).ceil().bit_length() // 2)
    far = size if high > 0 else -size
    return far if low < far < high else (low + high) / 2


def compare(first: Real, second: Real) -> int:
    """Return the sign of first - second."""
    while first.low <= second.high and second.low <= first.high:
        if first.is_rational and second.is_rational:
            return 0
        if first.minimal.numer() in (second.minimal.numer(), -second.minimal.numer()):
            low, high = max(first.low, second.low), min(first.high, second.high)
            if first.minimal(low) * first.minimal(high) <= 0:  # The root of each lies where the intervals overlap.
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


def simplest(low: fmpq | None, high: fmpq | None) -> fmpq:
    """Return the rational with the shortest continued fraction strictly between two. None is infinite."""
    if high is not None and high <= 0:
        return -simplest(-high, None if low is None else -low)
    if low is None or low < 0:
        return fmpq(0)
    wholes = []
    while high is not None and low.floor() + 1 >= high:
        whole = low.floor()
        wholes.append(whole)
        inverted_low = None if low == whole else 1 / (low - whole)
        low, high = 1 / (high - whole), inverted_low
    value = fmpq(low.floor() + 1)
    for whole in reversed(wholes):
        value = whole + 1 / value
    return value


def between(numbers: list[Real], bounds: Bounds) -> list[Real]:
    """Return a simple rational in each open interval into which the ordered `numbers` cut `bounds`."""
    ends = ordered([*numbers, *(Real.rational(end) for end in bounds if end is not None)])
    if not ends:
        return [Real.rational(0)]
    gaps: list[Bounds] = []
    if bounds[0] is None:
        gaps.append((None, ends[0].low))
    for first, second in pairwise(ends):
        for each in (first, second):
            each.narrow((second.low - first.high) / 4)
        gaps.append((first.high, second.low))
    if bounds[1] is None:
        gaps.append((ends[-1].high, None))
    return [Real.rational(simplest(*gap)) for gap in gaps]


def in_powers_of(base: Real, number: Real) -> fmpq_poly | None:
    """Return a polynomial whose value at `base` is an irrational `number`, or None if none is found.

    Lattice reduction guesses it from the digits. The guess counts if its value is exactly a root of the number's
    minimal polynomial, and lies in the number's interval.
    """
    size, other = base.minimal.degree(), number.minimal.degree()
    if not 2 < size <= LARGEST_FIELD or other == 1 or size % other:
        return None
    for bits in _RELATION_BITS:
        with ctx.workprec(bits):
            ball = base.copy().ball()
            values = [*(ball**power for power in range(size)), number.copy().ball()]
            scaled = [(value * 2 ** (bits // 2)).mid().floor().unique_fmpz() for value in values]
            rows = [[int(i == j) for j in range(size + 1)] + [each] for i, each in enumerate(scaled)]
            *weights, divisor, _ = fmpz_mat(rows).lll().tolist()[0]
            guess = fmpq_poly(weights) / -(divisor or 1)
            is_root = not number.minimal(guess) % base.minimal
            if is_root and arb(number.low) < arb_poly(guess)(ball) < arb(number.high):
                return guess
    return None


def sign(polynomial: Polynomial, point: Mapping[int, Real]) -> int:
    """Return the exact sign at a point. A ball shows it, unless the value is so small that it must be zero."""
    if not polynomial.is_constant():
        polynomial = polynomial.subs({variable: each.low for variable, each in point.items() if each.is_rational})
    if polynomial.is_zero():
        return 0
    if polynomial.is_constant():
        return 1 if polynomial.leading_coefficient() > 0 else -1
    point = {variable: each for variable, each in point.items() if degree(polynomial, variable) > 0}
    if len(point) == 1:
        ((variable, number),) = point.items()
        if not univariate(polynomial, variable) % number.minimal:
            return 0
    polynomial *= math.lcm(*(int(value.q) for value in polynomial.coeffs()))
    enclosure, bits = Enclosure(polynomial), _bits_to_zero(polynomial, point)
    precision = 64
    while precision <= LARGEST_PRECISION:
        with ctx.workprec(precision):
            value = enclosure({variable: each.ball() for variable, each in point.items()}).real
            if value > 0:
                return 1
            if value < 0:
                return -1
            if abs(value) < arb(2) ** -bits:
                return 0
            if precision == _LIKELY_ZERO and bits > _MANY_BITS and _is_the_vanishing_conjugate(polynomial, point):
                return 0
        precision *= 2
        if precision > _LIKELY_ZERO:
            precision = max(precision, min(bits, LARGEST_PRECISION // 2))
    raise Inconclusive("an algebraic point is too intricate")


def _is_the_vanishing_conjugate(polynomial: Polynomial, point: Mapping[int, Real]) -> bool:
    """Return True only if P(a, b) = 0. A resultant shows that P(a, c) = 0 for a conjugate c of b, and balls which."""
    if len(point) != 2:
        return False
    (x, a), (y, b) = sorted(point.items(), key=lambda item: -item[1].minimal.degree())
    if degree(polynomial, x) * degree(polynomial, y) * b.minimal.degree() > _LARGEST_RESULTANT:
        return False
    of_b = multivariate(b.minimal, polynomial.context().gen(y))
    if univariate(resultant(of_b, polynomial, y, LAST_RESORT), x) % a.minimal:
        return False
    enclosure, first, second = Enclosure(polynomial), a.ball(), b.ball()
    conjugates = complex_roots(b.minimal)
    others = [root for root in conjugates if not root.overlaps(acb(second))]
    return len(others) == len(conjugates) - 1 and not any(enclosure({x: first, y: each}).contains(0) for each in others)


def _bits_to_zero(polynomial: Polynomial, point: Mapping[int, Real]) -> int:
    """Return b such that the value of a polynomial with whole coefficients is zero if it is below 2^-b.

    Let L be the sum of the moduli of a polynomial's coefficients. Let P have the degree n_i in a number whose minimal
    polynomial m_i has the degree d_i, and let D be the product of the d_i. By Liouville's inequality, a value that is
    not zero has

        |P| >= L(P)^-D  prod L(m_i)^(-n_i D/d_i).
    """
    field_degree = math.prod(each.minimal.degree() for each in point.values())
    bits = field_degree * _length_bits(polynomial)
    for variable, each in point.items():
        power = degree(polynomial, variable) * field_degree // each.minimal.degree()
        bits += power * _length_bits(each.minimal.numer())
    return bits


def _length_bits(polynomial: Polynomial | fmpz_poly) -> int:
    return sum(abs(int(value)) for value in polynomial.coeffs()).bit_length()
