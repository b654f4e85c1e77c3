"""Polynomials in several variables over the rationals: elimination, determinants and values in balls.

A variable is given by its index in the polynomial's context.
"""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from itertools import accumulate
from typing import Any, TypeAlias

from flint import fmpq_poly

from lbmverify.errors import Inconclusive

Polynomial: TypeAlias = Any
"""A python-flint `fmpq_mpoly`."""
Rows: TypeAlias = list[list[Polynomial]]

LARGEST_ELIMINATION = 3_000_000
"""A limit on the words that a resultant may fill, times the work for each. FLINT cannot be interrupted."""


_SHORT = 200
"""The factors of a polynomial with at most so many terms are remembered."""


@dataclass(frozen=True)
class Keyed:
    """A polynomial that can be the key of a cache, as FLINT's cannot."""

    context: Any
    text: str
    polynomial: Polynomial = field(compare=False)

    @staticmethod
    def of(polynomial: Polynomial) -> "Keyed":
        return Keyed(polynomial.context(), repr(polynomial), polynomial)


def degree(polynomial: Polynomial, variable: int) -> int:
    return int(polynomial.degrees()[variable])


def coefficients(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """Return the coefficients of the powers of `variable`, lowest first."""
    return _split(polynomial, polynomial.context().gen(variable), degree(polynomial, variable) + 1)


def _split(polynomial: Polynomial, generator: Polynomial, count: int) -> list[Polynomial]:
    """Dividing by powers of the variable leaves the terms inside FLINT."""
    if count <= 1 or polynomial.is_zero():
        return [polynomial] * count
    half = count // 2
    high, low = divmod(polynomial, generator if half == 1 else generator**half)
    return _split(low, generator, half) + _split(high, generator, count - half)


def replaced(polynomial: Polynomial, variable: int, top: Any, bottom: Any = 1) -> Polynomial:
    """Return the polynomial with top/bottom in place of `variable`, times the power of `bottom` that clears it."""
    value, *lower = coefficients(polynomial, variable)[::-1] or [polynomial]
    for power, coefficient in enumerate(lower, 1):
        value = value * top + coefficient * bottom**power
    return value


def reciprocal(polynomial: Polynomial, variable: int) -> Polynomial:
    """Return the polynomial whose roots in `variable` are the reciprocals of this one's."""
    return replaced(polynomial, variable, 1, polynomial.context().gen(variable))


def univariate(polynomial: Polynomial, variable: int) -> Any:
    """Return a polynomial that has only `variable` as an `fmpq_poly`."""
    values: list[Any] = [0] * (degree(polynomial, variable) + 1)
    if len(polynomial) == len(values):
        return fmpq_poly(polynomial.coeffs()[::-1])
    for powers, value in polynomial.terms():
        values[powers[variable]] = value
    return fmpq_poly(values)


def multivariate(polynomial: Any, variable: Polynomial) -> Polynomial:
    """Return an `fmpq_poly` with a generator of a context for its variable."""
    return sum(value * variable**power for power, value in enumerate(polynomial.coeffs()))


def factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the distinct irreducible factors, simplest first. Constants have none, and neither has zero."""
    found: dict[tuple[int, int, str], Polynomial] = {}
    for each in polynomials:
        if not each.is_constant():
            found |= _remembered_factors(Keyed.of(each)) if len(each) <= _SHORT else _ranked_factors(each)
    return [found[rank] for rank in sorted(found)]


def _ranked_factors(polynomial: Polynomial) -> dict[tuple[int, int, str], Polynomial]:
    return {(int(factor.total_degree()), len(factor), str(factor)): factor for factor, _ in polynomial.factor()[1]}


@lru_cache(maxsize=1 << 12)
def _remembered_factors(keyed: Keyed) -> dict[tuple[int, int, str], Polynomial]:
    return _ranked_factors(keyed.polynomial)


def common_factor(polynomials: Iterable[Polynomial]) -> Polynomial:
    return reduce(lambda first, second: first.gcd(second), polynomials)


def remainder(polynomial: Polynomial, divisor: Polynomial, variable: int) -> Polynomial:
    """Return the remainder in `variable`, times a power of the divisor's leading coefficient."""
    *lower, leading = coefficients(divisor, variable)
    rest = [0 * leading] * len(lower)
    for step, coefficient in enumerate(reversed(coefficients(polynomial, variable)), 1):
        *kept, top = coefficient * leading ** (step - 1), *rest
        rest = [leading * a - top * b for a, b in zip(kept, lower, strict=True)]
    return sum(part * divisor.context().gen(variable) ** power for power, part in enumerate(rest))


def resultant(first: Polynomial, second: Polynomial, variable: int) -> Polynomial:
    """Return the resultant in `variable`, or raise Inconclusive if it is out of reach."""
    m, n = degree(first, variable), degree(second, variable)
    if min(m, n) == 0:
        return first**n * second**m
    if min(m, n) == 1:
        line, other = (first, second) if m == 1 else (second, first)
        constant, slope = coefficients(line, variable)
        return replaced(other, variable, -constant, slope)
    degrees = [int(a) * n + int(b) * m for a, b in zip(first.degrees(), second.degrees(), strict=True)]
    terms = math.prod(each + 1 for index, each in enumerate(degrees) if index != variable)
    words = 1 + (n * _bits(first) + m * _bits(second)) // 64
    if terms * words * m * n > LARGEST_ELIMINATION:
        raise Inconclusive("the resultants are too large")
    return first.resultant(second, variable)


def _bits(polynomial: Polynomial) -> int:
    return max((int(value.height_bits()) for value in polynomial.coeffs()), default=0)


def discriminant(polynomial: Polynomial, variable: int) -> Polynomial:
    """Return what vanishes where two roots meet, at infinity too."""
    if degree(polynomial, variable) < 2:
        return polynomial**0
    return resultant(polynomial, polynomial.derivative(variable), variable) / coefficients(polynomial, variable)[-1]


def reduced(rows: Rows) -> tuple[Rows, list[int], Polynomial]:
    """Return d times the reduced row echelon form, its pivot columns, and d, which is a largest nonzero minor."""
    rows, previous = [list(row) for row in rows], rows[0][0] ** 0
    pivots: list[int] = []
    for column in range(len(rows[0])):
        rank = len(pivots)
        if usable := [i for i in range(rank, len(rows)) if not rows[i][column].is_zero()]:
            best = min(usable, key=lambda i: len(rows[i][column]))
            rows[rank], rows[best] = rows[best], rows[rank]
            top = rows[rank]
            if len(top[column]) * max(len(entry) for row in rows for entry in row) > LARGEST_ELIMINATION:
                raise Inconclusive("the determinants are too large")
            for i, row in enumerate(rows):
                if i != rank:
                    rows[i] = [(top[column] * a - row[column] * b) / previous for a, b in zip(row, top, strict=True)]
            previous = top[column]
            pivots.append(column)
    return rows, pivots, previous


def null_space(rows: Rows) -> Rows:
    """Return a basis of the null space over the rational functions. No vector's entries have a common factor."""
    echelon, pivots, minor = reduced(rows)
    basis = []
    for free in sorted(set(range(len(rows[0]))) - set(pivots)):
        entries = {free: minor} | {pivot: -row[free] for pivot, row in zip(pivots, echelon, strict=False)}
        common = common_factor(entries.values())
        basis.append([entries.get(column, 0 * minor) / common for column in range(len(rows[0]))])
    return basis


def solved(matrix: Rows, columns: Rows) -> tuple[Polynomial, Rows]:
    """Return d, the determinant up to its sign, and d times the solution for each column. d = 0 has no solutions."""
    size = len(matrix)
    echelon, pivots, minor = reduced([[*row, *(column[i] for column in columns)] for i, row in enumerate(matrix)])
    if pivots != list(range(size)):
        return 0 * minor, []
    return minor, [[row[size + k] for row in echelon] for k in range(len(columns))]


def dot(first: Sequence[Polynomial], second: Sequence[Polynomial]) -> Polynomial:
    return sum(a * b for a, b in zip(first, second, strict=True))


def value_at(polynomial: Polynomial, balls: Mapping[int, Any]) -> Any:
    """Return a ball that holds the value wherever each variable is in its own ball."""
    powers = {
        variable: list(accumulate([balls[variable]] * int(highest), operator.mul, initial=1))
        for variable, highest in enumerate(polynomial.degrees())
        if highest > 0
    }
    total = 0
    for exponents, term in polynomial.terms():
        for variable, row in powers.items():
            if exponent := exponents[variable]:
                term = row[exponent] * term
        total = term + total
    return total
