"""Find the polynomial equation that an algebraic function of z satisfies.

The function is a polynomial in z and in roots chosen from given polynomials. Multiplying by it is a linear map on a
space with one dimension for each way to choose. Its values, over all choices, are the eigenvalues of that map.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from math import comb
from typing import TypeAlias

from flint import fmpz, fmpz_poly

from lbmverify.algebra.algebraic.determinants import Entries, characteristic_values, determinant_factors, interpolated
from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, ONE, ZERO, Z, monomials
from lbmverify.algebra.algebraic.numbers import irreducible_factors
from lbmverify.algebra.polynomials import Polynomial, coefficients, common_factor, univariate
from lbmverify.errors import Inconclusive

Matrix: TypeAlias = dict[tuple[int, int], Polynomial]
"""The entries that are not zero, by row and column."""

_LARGEST_DIMENSION = 48
"""The most ways to choose the roots. It is the size of the matrix whose eigenvalues are wanted."""
_SMALL_DIMENSION = 6
"""Up to this size, the whole characteristic polynomial costs no more than the determinant."""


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

    def __init__(self, matrix: Entries, scale: fmpz_poly) -> None:
        self._matrix, self._scale = matrix, scale
        self._known: list[fmpz_poly] = []

    def __iter__(self) -> Iterator[fmpz_poly]:
        for k, values in enumerate(self._values):
            if k == len(self._known):
                self._known.append(interpolated(values) * self._scale**k)
            yield self._known[k]

    @cached_property
    def zeros(self) -> list[tuple[int, ...]]:
        """The irreducible factors of the lowest coefficient that is not zero.

        A solution that is not identically zero can vanish only at their roots.
        """
        parts = determinant_factors(self._matrix) if len(self._matrix) > _SMALL_DIMENSION else []
        if not parts or not all(parts):
            parts = [next(term for term in self if term)]
        return list(dict.fromkeys(factor for part in parts for factor in irreducible_factors(part)))

    @cached_property
    def _values(self) -> list[Sequence[fmpz]]:
        return characteristic_values(self._matrix)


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
            return CharacteristicEquation([[fmpz_poly(0)]], fmpz_poly(1))
        shared = common_factor([scale, *matrix.values()])
        entries = {place: univariate(entry / shared, Z) for place, entry in matrix.items()}
        multiplier = univariate(scale / shared, Z)
        denominator = multiplier.denom()
        for entry in entries.values():
            denominator = denominator.lcm(entry.denom())
        whole = {place: (entry * denominator).numer() for place, entry in entries.items()}
        rows = [[whole.get((i, j), fmpz_poly(0)) for j in range(size)] for i in range(size)]
        return CharacteristicEquation(rows, (multiplier * denominator).numer())
