"""Find the polynomial equation that an algebraic function of z satisfies.

The function is a polynomial in z and in roots chosen from given polynomials. Multiplying by it is a linear map on a
space with one dimension for each way to choose. Its values, over all choices, are the eigenvalues of that map.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import comb
from typing import TypeAlias

from flint import fmpz, fmpz_mat, fmpz_poly

from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, ONE, ZERO, Z, monomials
from lbmverify.algebra.polynomials import Polynomial, coefficients, common_factor, univariate
from lbmverify.errors import Inconclusive

Matrix: TypeAlias = dict[tuple[int, int], Polynomial]
"""The entries that are not zero, by row and column."""

_LARGEST_DIMENSION = 48
"""The most ways to choose the roots. It is the size of the matrix whose eigenvalues are wanted."""
_LARGEST_DEGREE = 4000
"""The highest degree in z. One characteristic polynomial is computed for each."""
_MOST_WORK = 10**10
"""The square of the degree times the cube of the dimension. This much takes some tens of seconds."""


class Choice:
    """Some roots of a polynomial. `variables` stand for their sum, the sum of their pairwise products, and so on.

    The polynomial's coefficients come constant first. They may hold earlier choices, but the last has only z.
    The space is the exterior power of the polynomials modulo this one.
    """

    def __init__(self, polynomial: Sequence[Polynomial], variables: Sequence[int]) -> None:
        self.polynomial, self.variables = polynomial, variables
        self.dimension = comb(len(polynomial) - 1, len(variables))
        identity = {(i, i): ONE for i in range(min(self.dimension, _LARGEST_DIMENSION))}  # A larger one is never used.
        self._monomials = {(0,) * len(variables): identity}

    def monomial(self, powers: tuple[int, ...]) -> Matrix:
        """Return the map of a product of the variables, each times the leading coefficient."""
        if powers not in self._monomials:
            self._monomials[powers] = _summed(self._terms_of(powers))
        return self._monomials[powers]

    def _terms_of(self, powers: tuple[int, ...]) -> Iterator[tuple[tuple[int, int], Polynomial]]:
        """A monomial's map is that of its first variable, times that of the rest."""
        first = next(k for k, power in enumerate(powers) if power)
        if sum(powers) == 1:
            yield from self._raised(first + 1)
            return
        alone, rest = [0] * len(powers), list(powers)
        alone[first] += 1
        rest[first] -= 1
        left, right = self.monomial(tuple(alone)), self.monomial(tuple(rest))
        for (row, middle), entry in left.items():
            for column in range(self.dimension):
                if (middle, column) in right:
                    yield (row, column), entry * right[middle, column]

    def _raised(self, count: int) -> Iterator[tuple[tuple[int, int], Polynomial]]:
        """An elementary symmetric function raises `count` of the exponents in a wedge of powers, in every way.

        An exponent that reaches the degree is replaced by the polynomial's lower terms. A wedge with two equal
        exponents is zero, and sorting any other changes its sign at each swap.
        """
        *lower, leading = self.polynomial
        basis = {wedge: i for i, wedge in enumerate(combinations(range(len(lower)), len(self.variables)))}
        for wedge, column in basis.items():
            for chosen in combinations(wedge, count):
                *rest, highest = (exponent + 1 if exponent in chosen else exponent for exponent in wedge)
                terms = {highest: leading} if highest < len(lower) else dict(enumerate(-term for term in lower))
                for last, entry in terms.items():
                    row = basis.get(tuple(sorted([*rest, last])))
                    if row is not None:
                        swaps = len([exponent for exponent in rest if exponent > last])
                        yield (row, column), -entry if swaps % 2 else entry

    def removed(self, matrix: Matrix) -> tuple[Matrix, Polynomial]:
        """Return the matrix with a block in place of each entry, free of `variables`, and the factor it has gained."""
        terms = [
            (place, powers, part)
            for place, entry in matrix.items()
            for powers, part in monomials(entry, self.variables).items()
        ]
        highest, leading, size = max(sum(powers) for _, powers, _ in terms), self.polynomial[-1], self.dimension
        scaled = ((place, powers, part * leading ** (highest - sum(powers))) for place, powers, part in terms)
        blocks = _summed(
            ((row * size + i, column * size + j), part * entry)
            for (row, column), powers, part in scaled
            for (i, j), entry in self.monomial(powers).items()
        )
        return blocks, leading**highest


def _summed(terms: Iterable[tuple[tuple[int, int], Polynomial]]) -> Matrix:
    matrix: Matrix = defaultdict(lambda: ZERO)
    for place, term in terms:
        matrix[place] = matrix[place] + term
    return {place: entry for place, entry in matrix.items() if entry}


class CharacteristicEquation:
    """The characteristic polynomial of matrix/scale, without denominators. It yields its coefficients in turn.

    Each is interpolated only when it is reached, since the first is often all that is needed.
    """

    def __init__(self, matrix: dict[tuple[int, int], fmpz_poly], size: int, scale: fmpz_poly) -> None:
        self._values, self._scale = _characteristic(matrix, size), scale
        self._known: list[fmpz_poly] = []

    def __iter__(self) -> Iterator[fmpz_poly]:
        for k, values in enumerate(self._values):
            if k == len(self._known):
                self._known.append(_interpolated(values) * self._scale**k)
            yield self._known[k]


class Tower:
    """A number field, and choices of roots one after another."""

    def __init__(self, field: NumberField, choices: Sequence[Choice]) -> None:
        self._choices = [Choice(coefficients(field.minimal, ALPHA), [ALPHA]), *choices]
        self._equations: dict[str, CharacteristicEquation] = {}

    def equation(self, function: Polynomial) -> CharacteristicEquation:
        """Return polynomials a[k] in z, such that the sum of a[k] function^k is zero for every choice of the roots."""
        if (key := str(function)) not in self._equations:
            self._equations[key] = self._equation(function)
        return self._equations[key]

    def _equation(self, function: Polynomial) -> CharacteristicEquation:
        matrix: Matrix = {(0, 0): function} if function else {}
        scale, size = ONE, 1
        for choice in reversed(self._choices):
            if any(entry.degrees()[variable] > 0 for entry in matrix.values() for variable in choice.variables):
                size *= choice.dimension
                if size > _LARGEST_DIMENSION:
                    raise Inconclusive("the scheme has too many roots for exact algebra")
                matrix, factor = choice.removed(matrix)
                scale *= factor
        if not matrix:
            return CharacteristicEquation({}, 1, fmpz_poly(1))
        shared = common_factor([scale, *matrix.values()])
        entries = {place: univariate(entry / shared, Z) for place, entry in matrix.items()}
        multiplier = univariate(scale / shared, Z)
        denominator = multiplier.denom()
        for entry in entries.values():
            denominator = denominator.lcm(entry.denom())
        whole = {place: (entry * denominator).numer() for place, entry in entries.items()}
        return CharacteristicEquation(whole, size, (multiplier * denominator).numer())


def _characteristic(matrix: dict[tuple[int, int], fmpz_poly], size: int) -> list[Sequence[fmpz]]:
    """Return each coefficient of the characteristic polynomial, at more integers about zero than its degree."""
    degrees = [[matrix.get((i, j), fmpz_poly(1)).degree() for j in range(size)] for i in range(size)]
    by_rows = sum(max(row) for row in degrees)
    by_columns = sum(max(column) for column in zip(*degrees, strict=True))
    count = 1 + min(by_rows, by_columns)
    if count > _LARGEST_DEGREE or count**2 * size**3 > _MOST_WORK:
        raise Inconclusive(f"the problem is too large for exact algebra: it has {size} branches and the degree {count}")
    layers = [fmpz_mat(size, size) for _ in range(1 + max(map(max, degrees)))]
    for place, entry in matrix.items():
        for power, term in enumerate(entry.coeffs()):
            layers[power][place] = term
    values = []
    for node in range(-(count // 2), count - count // 2):
        value = layers[-1]
        for layer in layers[-2::-1]:
            value = value * node + layer
        values.append(value.charpoly().coeffs())
    return list(zip(*values, strict=True))


def _interpolated(values: Sequence[fmpz]) -> fmpz_poly:
    """Return the integer polynomial with these values at the integers about zero, by Newton's divided differences."""
    first = -(len(values) // 2)
    differences = fmpz_poly(list(values))  # A polynomial serves as a vector, so that FLINT does the loops.
    terms = []
    while differences:
        terms.append(differences[0])
        differences = (differences.right_shift(1) - differences).truncate(len(values) - len(terms)) / len(terms)
    polynomial = fmpz_poly(0)
    for i in reversed(range(len(terms))):
        polynomial = polynomial.left_shift(1) - polynomial * (first + i) + terms[i]
    return polynomial
