"""The determinant and the characteristic polynomial of a matrix of integer polynomials in z, from their values."""

import itertools
import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from typing import TypeAlias

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat

from lbmverify.errors import Inconclusive

Entries: TypeAlias = Sequence[Sequence[fmpz_poly]]

_LARGEST_DEGREE = 4000
"""The highest degree in z. The matrix is evaluated once for each."""
_MOST_WORK = 10**10
"""The square of the degree times the cube of the size. This much takes some tens of seconds."""
_PRIME_BITS = 58
"""Up to this size FLINT adds a row of products before it has to reduce them."""


def characteristic_values(matrix: Entries) -> list[Sequence[fmpz]]:
    """Return each coefficient of the characteristic polynomial, at more integers about zero than its degree."""
    nodes = _nodes(matrix)
    return list(zip(*(value.charpoly().coeffs() for value in _values(matrix, nodes)), strict=True))


def interpolated(values: Sequence[fmpz]) -> fmpz_poly:
    """Return the integer polynomial with these values at the integers about zero."""
    return _lagrange(values) / math.factorial(len(values) - 1)


def determinant_factors(matrix: Entries) -> list[fmpz_poly]:
    """Return polynomials whose product is the determinant: what each row and column shares, and the rest."""
    factors = []
    for _ in range(3):  # rows, columns, and rows again
        contents = [reduce(fmpz_poly.gcd, row) for row in matrix]
        if not all(contents):
            return [fmpz_poly(0)]
        factors += contents
        divided = ([entry / content for entry in row] for row, content in zip(matrix, contents, strict=True))
        matrix = list(zip(*divided, strict=True))
    return [*factors, _determinant(matrix)]


def _determinant(matrix: Entries) -> fmpz_poly:
    """Return the determinant, from its values modulo primes.

    No coefficient exceeds the determinant's largest modulus on |z| = 1, which Hadamard's inequality bounds. So primes
    whose product is more than twice that bound fix them all (von zur Gathen and Gerhard, Modern Computer Algebra).
    """
    nodes = _nodes(matrix)
    sizes = [[sum(map(abs, entry.coeffs())) for entry in row] for row in matrix]
    squared_bound = min(_squared_lengths(sizes), _squared_lengths(zip(*sizes, strict=True)))
    primes: list[int] = []
    modulus = 1
    while modulus**2 <= 4 * squared_bound:
        primes.append(_prime(len(primes)))
        modulus *= primes[-1]

    highest = max(entry.degree() for row in matrix for entry in row)
    differences, table = [], list(_values(matrix, range(nodes.start, nodes.start + highest + 1)))
    while table:
        differences.append(table[0])
        table = list(map(operator.sub, table[1:], table))

    residues = fmpz_poly(0)  # A polynomial serves as a vector, so that FLINT does the loops.
    for prime in primes:
        others = modulus // prime
        steps = _stepped([nmod_mat(difference, prime) for difference in differences])
        values = [int(value.det()) for value in itertools.islice(steps, len(nodes))]
        residues += fmpz_poly(values) * (others * pow(others, -1, prime))
    scaled = _lagrange([residues[i] for i in range(len(nodes))]) * pow(math.factorial(len(nodes) - 1), -1, modulus)
    half = modulus // 2
    return fmpz_poly([(term + half) % modulus - half for term in scaled.coeffs()])


def _squared_lengths(rows: Iterable[Sequence[fmpz | int]]) -> int:
    return math.prod(int(sum(entry * entry for entry in row)) for row in rows)


@cache
def _prime(index: int) -> int:
    above = _prime(index - 1) if index else 2**_PRIME_BITS
    return next(number for number in range(above - 1, 0, -1) if fmpz(number).is_prime())


def _stepped(differences: list[nmod_mat]) -> Iterator[nmod_mat]:
    """Yield a polynomial's values at successive integers, given its forward differences at the first."""
    while True:
        yield differences[0]
        differences = [*map(operator.add, differences, differences[1:]), differences[-1]]


def _nodes(matrix: Entries) -> range:
    """Return more integers about zero than the degree of any minor. Raises Inconclusive if they are too many."""
    degrees = [[max(entry.degree(), 0) for entry in row] for row in matrix]
    by_rows, by_columns = sum(map(max, degrees)), sum(map(max, zip(*degrees, strict=True)))
    count, size = 1 + min(by_rows, by_columns), len(matrix)
    if count > _LARGEST_DEGREE or count**2 * size**3 > _MOST_WORK:
        raise Inconclusive(f"the problem is too large for exact algebra: it has {size} branches and the degree {count}")
    return _about_zero(count)


def _about_zero(count: int) -> range:
    return range(-(count // 2), count - count // 2)


def _values(matrix: Entries, nodes: range) -> Iterator[fmpz_mat]:
    length = max(1, *(entry.length() for row in matrix for entry in row))
    highest, *lower = (fmpz_mat([[entry[k] for entry in row] for row in matrix]) for k in reversed(range(length)))
    for node in nodes:
        value = highest
        for layer in lower:
            value = value * node + layer
        yield value


def _lagrange(values: Sequence[fmpz]) -> fmpz_poly:
    """Return n! times the polynomial with these n + 1 values at the integers x_i about zero. It is

    sum over i of (-1)^(n - i) binomial(n, i) values[i] product over j != i of (z - x_j).
    """
    n, nodes = len(values) - 1, _about_zero(len(values))

    def partial_sum(start: int, stop: int) -> tuple[fmpz_poly, fmpz_poly]:
        """Return the sum as if there were only these nodes, and the product of their z - x_j."""
        if stop - start == 1:
            weight = (-1) ** (n - start) * math.comb(n, start)
            return fmpz_poly([weight * values[start]]), fmpz_poly([-nodes[start], 1])
        middle = (start + stop) // 2
        (left, left_product), (right, right_product) = partial_sum(start, middle), partial_sum(middle, stop)
        return left * right_product + right * left_product, left_product * right_product

    return partial_sum(0, n + 1)[0]
