"""Determinants by primes and interpolation, against matrices that are built from triangular ones."""

import math
import random

import pytest
from flint import fmpz_poly

from lbmverify.algebra.algebraic.determinants import characteristic_values, determinant_factors, interpolated

ZERO = fmpz_poly(0)


def built(size, bits, seed):
    """Return a lower triangular matrix times an upper triangular one, and the product of their diagonals."""
    chance = random.Random(seed)

    def entry():
        return fmpz_poly([chance.randint(-(2**bits), 2**bits) for _ in range(chance.randint(1, 3))] + [1])

    lower, upper = ([[entry() if j <= i else ZERO for j in range(size)] for i in range(size)] for _ in range(2))
    matrix = [[sum((a * b for a, b in zip(row, column, strict=True)), ZERO) for column in upper] for row in lower]
    return matrix, math.prod(lower[i][i] * upper[i][i] for i in range(size))


@pytest.mark.parametrize(("size", "bits"), [(1, 3), (2, 0), (4, 200), (7, 30), (9, 2)])
def test_both_ways_give_the_determinant(size, bits):
    matrix, expected = built(size, bits, seed=size)
    assert math.prod(determinant_factors(matrix)) == expected
    assert interpolated(characteristic_values(matrix)[0]) == (-1) ** size * expected


def test_hadamards_bound_is_reached_with_either_sign():
    for weight in (2**58 - 28, 2**57, -(2**115), 2**116 + 1):
        matrix = [[fmpz_poly(weight), fmpz_poly(1)], [fmpz_poly(-1), fmpz_poly(weight)]]
        assert math.prod(determinant_factors(matrix)) == weight**2 + 1
        assert math.prod(determinant_factors(matrix[::-1])) == -(weight**2) - 1


def test_a_singular_matrix_has_a_zero_factor():
    matrix, _ = built(3, 10, seed=0)
    for last in ([a + b for a, b in zip(*matrix[:2], strict=True)], [ZERO] * 3):
        assert math.prod(determinant_factors([*matrix[:2], last])) == 0
