"""Polynomials in several variables over the rationals: factors, resultants, determinants and values in balls.

A variable is given by its index in the polynomial's context. A call into FLINT cannot be interrupted, so whatever can
run away is sized first, and raises Inconclusive if it is out of reach.
"""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress
from typing import NamedTuple, TypeAlias, cast

from flint import acb, acb_poly, arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from lbmverify.algebra.effort import require_affordable

Polynomial: TypeAlias = fmpq_mpoly
Rows: TypeAlias = list[list[Polynomial]]

LARGEST_ELIMINATION = 3_000_000
"""The most work, in operations on words, for a step that has a cheaper fallback. It takes a few seconds."""

LAST_RESORT = 10**11
"""The most work for a step that has no fallback. Even for sparse polynomials, this much takes minutes."""

_MOST_TERMS_REMEMBERED = 200
"""The factors of longer polynomials are not kept, since those seldom come again."""

_ZERO = acb(0)


@dataclass(frozen=True)
class Keyed:
    """A polynomial that can be the key of a cache, as FLINT's cannot."""

    context: fmpq_mpoly_ctx
    text: str
    polynomial: Polynomial = field(compare=False)

    @staticmethod
    def of(polynomial: Polynomial) -> "Keyed":
        return Keyed(polynomial.context(), repr(polynomial), polynomial)


def degree(polynomial: Polynomial, variable: int) -> int:
    """Return the degree in one variable, which is -1 for zero."""
    return int(polynomial.degrees()[variable])


def coefficients(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """Return the coefficients of the powers of `variable`, lowest first. Zero has none."""
    return _split(polynomial, polynomial.context().gen(variable), degree(polynomial, variable) + 1)


def _split(polynomial: Polynomial, generator: Polynomial, count: int) -> list[Polynomial]:
    """Return `count` coefficients. Dividing by powers of the variable leaves the terms inside FLINT."""
    if count <= 1 or polynomial.is_zero():
        return [polynomial] * count
    half = count // 2
    high, low = divmod(polynomial, generator if half == 1 else generator**half)
    return _split(low, generator, half) + _split(high, generator, count - half)


def replaced(
    polynomial: Polynomial, variable: int, numerator: Polynomial | fmpq | int, denominator: Polynomial | fmpq | int = 1
) -> Polynomial:
    """Return the polynomial with a quotient in place of `variable`, times the power of its denominator that clears."""
    if polynomial.is_zero():
        return polynomial
    *lower, value = coefficients(polynomial, variable)
    for power, coefficient in enumerate(reversed(lower), 1):
        value = value * numerator + coefficient * denominator**power
    return value


def reciprocal(polynomial: Polynomial, variable: int) -> Polynomial:
    """Return the polynomial whose roots in `variable` are the reciprocals of this one's."""
    return replaced(polynomial, variable, 1, polynomial.context().gen(variable))


def univariate(polynomial: Polynomial, variable: int) -> fmpq_poly:
    """Return a polynomial that has only `variable` as an `fmpq_poly`."""
    degrees = polynomial.degrees()
    highest = int(degrees[variable])
    if highest >= 0 and sum(degrees) != highest:
        raise ValueError(f"the polynomial has other variables than {polynomial.context().name(variable)}")
    return _dense(polynomial, variable, highest)


def _dense(polynomial: Polynomial, variable: int, highest: int) -> fmpq_poly:
    if len(polynomial) == highest + 1:
        return fmpq_poly(polynomial.coeffs()[::-1])
    values: list[fmpq | int] = [0] * (highest + 1)
    for powers, value in polynomial.terms():
        values[powers[variable]] = value
    return fmpq_poly(values)


def multivariate(polynomial: fmpq_poly | fmpz_poly, variable: Polynomial) -> Polynomial:
    """Return a polynomial in one variable, with a generator of a context for that variable."""
    return in_powers(polynomial.coeffs(), variable)


def in_powers(terms: Iterable[Polynomial | fmpq | fmpz | int], base: Polynomial) -> Polynomial:
    """Return the sum of terms[i] base^i."""
    total = 0 * base
    for term in reversed(list(terms)):
        total = total * base + term
    return total


def dot(first: Sequence[Polynomial], second: Sequence[Polynomial]) -> Polynomial:
    """Return the sum of the products of two rows, which are not empty."""
    total, *products = (a * b for a, b in zip(first, second, strict=True))
    return sum(products, total)


def complex_roots(polynomial: fmpz_poly | fmpq_poly) -> list[acb]:
    """Return a ball about each distinct root, at the working precision. The real ones come first, in order."""
    with_multiplicity = cast(list[tuple[acb, int]], polynomial.complex_roots())  # FLINT's stub omits the multiplicity.
    return [root for root, _ in with_multiplicity]


def factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the distinct irreducible factors, simplest first. Constants have none, and neither has zero."""
    found: dict[tuple[int, int, str], Polynomial] = {}
    for each in polynomials:
        if not each.is_constant():
            is_short = len(each) <= _MOST_TERMS_REMEMBERED
            found |= _remembered_factors(Keyed.of(each)) if is_short else _ranked_factors(each)
    return [found[rank] for rank in sorted(found)]


def _ranked_factors(polynomial: Polynomial) -> dict[tuple[int, int, str], Polynomial]:
    return {(int(factor.total_degree()), len(factor), str(factor)): factor for factor, _ in polynomial.factor()[1]}


@lru_cache(maxsize=1 << 12)
def _remembered_factors(keyed: Keyed) -> dict[tuple[int, int, str], Polynomial]:
    return _ranked_factors(keyed.polynomial)


def common_factor(polynomials: Iterable[Polynomial], zero: Polynomial | None = None) -> Polynomial:
    """Return the greatest common divisor. It is monic, even that of a single polynomial, or zero if all of them are.

    Where there may be no polynomials, give the context's `zero`, which is then the result.
    """
    shortest_first = sorted(polynomials, key=len)
    found = 0 * shortest_first[0] if zero is None else zero
    for polynomial in shortest_first:
        if found and not polynomial % found:  # A division is far quicker than a gcd.
            continue
        found = found.gcd(polynomial)
        if found.is_one():
            break
    return found


def remainder(polynomial: Polynomial, divisor: Polynomial, variable: int) -> Polynomial:
    """Return the remainder in `variable`, times a power of the divisor's leading coefficient."""
    *lower, leading = coefficients(divisor, variable)
    rest = [0 * leading] * len(lower)
    for step, coefficient in enumerate(reversed(coefficients(polynomial, variable))):
        *kept, highest = coefficient * leading**step, *rest
        rest = [leading * a - highest * b for a, b in zip(kept, lower, strict=True)]
    return in_powers(rest, divisor.context().gen(variable))


def resultant(first: Polynomial, second: Polynomial, variable: int, limit: int = LARGEST_ELIMINATION) -> Polynomial:
    """Return the resultant in `variable`, with its sign. Raises Inconclusive if the work may exceed `limit`.

    If `first` has the leading coefficient a and the roots x, and `second` has the degree n, it is

        a^n  prod second(x),

    which is the determinant of Sylvester's matrix. It is zero if either polynomial is.
    """
    first_degrees, second_degrees = first.degrees(), second.degrees()
    m, n = int(first_degrees[variable]), int(second_degrees[variable])
    if min(m, n) < 0:
        return 0 * first
    if min(m, n) == 0:
        return first**n * second**m
    if m == 1:
        constant, slope = coefficients(first, variable)
        return replaced(second, variable, -constant, slope)
    if n == 1:
        constant, slope = coefficients(second, variable)
        return replaced(first, variable, constant, -slope)
    degrees = [int(a) * n + int(b) * m for a, b in zip(first_degrees, second_degrees, strict=True)]
    terms = math.prod(each + 1 for index, each in enumerate(degrees) if index != variable)
    words = 1 + (n * _bits(first) + m * _bits(second)) // 64
    require_affordable(terms * words * m * n, limit, "the resultants are too large")
    return first.resultant(second, variable)


def _bits(polynomial: Polynomial) -> int:
    return max(map(fmpq.height_bits, polynomial.coeffs()))


def discriminant(polynomial: Polynomial, variable: int, limit: int = LARGEST_ELIMINATION) -> Polynomial:
    """Return what vanishes where two roots meet, at infinity too. It is b^2 - 4ac for a quadratic, and 1 below that."""
    n = degree(polynomial, variable)
    if n < 2:
        return polynomial**0
    leading = coefficients(polynomial, variable)[-1]
    signed = -leading if n * (n - 1) // 2 % 2 else leading
    return resultant(polynomial, polynomial.derivative(variable), variable, limit) / signed


def norm(polynomial: Polynomial, relations: Mapping[int, Polynomial], limit: int = LARGEST_ELIMINATION) -> Polynomial:
    """Return the product of a polynomial's conjugates, up to a factor that is free of it.

    Each variable in `relations` that it has runs over the roots of its own relation, and so is eliminated. The product
    keeps every zero. It is itself zero if some conjugate is, as when the variables are related in a further way.
    """
    for variable, relation in relations.items():
        if degree(polynomial, variable) > 0:
            polynomial = resultant(polynomial, relation, variable, limit)
    return polynomial


class _Elimination(NamedTuple):
    rows: Rows
    pivots: list[int]
    minor: Polynomial
    swaps: int


def _bareiss(matrix: Sequence[Sequence[Polynomial]], limit: int, clear_above: bool) -> _Elimination:
    """Eliminate without fractions. Each entry is a minor of the matrix, so each division is exact (Bareiss 1968)."""
    rows = [list(row) for row in matrix]
    minor, zero = rows[0][0] ** 0, 0 * rows[0][0]
    pivots: list[int] = []
    swaps = 0
    for column in range(len(rows[0])):
        rank = len(pivots)
        lengths = {i: len(rows[i][column]) for i in range(rank, len(rows)) if rows[i][column]}
        if not lengths:
            continue
        shortest = min(lengths, key=lengths.__getitem__)
        if shortest != rank:
            rows[rank], rows[shortest] = rows[shortest], rows[rank]
            swaps += 1
        pivot_row, pivot = rows[rank], rows[rank][column]
        require_affordable(
            len(pivot) * max(len(entry) for row in rows for entry in row), limit, "the determinants are too large"
        )
        for i in range(0 if clear_above else rank + 1, len(rows)):
            if i != rank:
                weight = rows[i][column]
                rows[i] = [
                    zero if j == column else (pivot * rows[i][j] - weight * entry) / minor
                    for j, entry in enumerate(pivot_row)
                ]
        minor = pivot
        pivots.append(column)
    return _Elimination(rows, pivots, minor, swaps)


def determinant(matrix: Sequence[Sequence[Polynomial]], limit: int = LARGEST_ELIMINATION) -> Polynomial:
    """Return the determinant, with its sign, of a square matrix that is not empty."""
    _, pivots, minor, swaps = _bareiss(matrix, limit, clear_above=False)
    if len(pivots) < len(matrix):
        return 0 * minor
    return -minor if swaps % 2 else minor


def reduced(rows: Rows) -> tuple[Rows, list[int], Polynomial]:
    """Return d times the reduced row echelon form, its pivot columns, and d, which is a largest nonzero minor."""
    echelon, pivots, minor, _ = _bareiss(rows, LARGEST_ELIMINATION, clear_above=True)
    return echelon, pivots, minor


def null_space(rows: Rows) -> Rows:
    """Return a basis of the null space over the rational functions. No vector's entries have a common factor."""
    echelon, pivots, minor = reduced(rows)
    columns = range(len(rows[0]))
    basis = []
    for free in columns:
        if free not in pivots:
            entries = {free: minor} | {pivot: -echelon[i][free] for i, pivot in enumerate(pivots)}
            common = common_factor(entries.values())
            basis.append([entries.get(column, 0 * minor) / common for column in columns])
    return basis


def solved(matrix: Rows, columns: Rows) -> tuple[Polynomial, Rows]:
    """Return d, the determinant up to its sign, and d times the solution for each column. d = 0 has no solutions."""
    size = len(matrix)
    augmented = [[*row, *(column[i] for column in columns)] for i, row in enumerate(matrix)]
    echelon, pivots, minor = reduced(augmented)
    if pivots != list(range(size)):
        return 0 * minor, []
    return minor, [[row[size + k] for row in echelon] for k in range(len(columns))]


class Enclosure:
    """A polynomial, arranged to be evaluated in balls, as often as is needed.

    The terms are gathered into polynomials in one `variable`, which FLINT evaluates whole. Unless it is given, that is
    the first variable that occurs.
    """

    def __init__(self, polynomial: Polynomial, variable: int | None = None) -> None:
        degrees = polynomial.degrees()
        others = list(compress(range(len(degrees)), degrees)) if polynomial else []
        if variable is None:
            variable = others[0] if others else 0
        self._variable = None
        if variable in others:
            self._variable = variable
            others.remove(variable)
        self._parts: list[tuple[list[tuple[int, int]], fmpq_poly]] = []
        """The variables and powers of each monomial in the others, and what it is multiplied by."""
        if not others:
            self._parts.append(([], _dense(polynomial, variable, int(degrees[variable]))))
            return
        monomial_of = operator.itemgetter(*others)
        groups: dict[object, fmpq_poly] = {}
        for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
            monomial = monomial_of(powers)
            part = groups.get(monomial)
            if part is None:
                part = groups[monomial] = fmpq_poly()
                self._parts.append(([(index, powers[index]) for index in others if powers[index]], part))
            part[powers[variable]] = coefficient

    def __call__(self, balls: Mapping[int, acb | arb]) -> acb:
        """Return a ball that holds the value wherever each variable is in its own ball."""
        point = _ZERO if self._variable is None else balls[self._variable]
        total = _ZERO
        for monomial, part in self._parts:
            term = acb_poly(part)(point)
            for index, power in monomial:
                term *= _power(balls[index], power)
            total += term
        return total

    def partial(self, balls: Mapping[int, acb | arb]) -> acb_poly:
        """Return the polynomial in `variable` that is left when each of the others is in its own ball."""
        terms = []
        for monomial, part in self._parts:
            term = acb_poly(part)
            for index, power in monomial:
                term *= _power(balls[index], power)
            terms.append(term)
        return sum(terms[1:], terms[0])


def _power(ball: acb | arb, exponent: int) -> acb | arb:
    """FLINT has no power of a real ball about zero, but it has that of a complex one."""
    return ball if exponent == 1 else acb(ball) ** exponent


def value_at(polynomial: Polynomial, balls: Mapping[int, acb | arb]) -> acb:
    """Return a ball that holds the value wherever each variable is in its own ball."""
    return Enclosure(polynomial)(balls)
