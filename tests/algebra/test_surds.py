import pytest
import sympy
from sympy import Rational, sqrt

from lbmverify.algebra.surds import as_surd

ROOT = sqrt(Rational(1, 3))


@pytest.mark.parametrize(
    "number", [Rational(2, 7), ROOT, 1 / (1 + ROOT) ** 2, (ROOT - 2) * (1 / (3 + 1 / (1 - ROOT)) + 5) ** 3]
)
def test_a_number_in_one_root_is_as_sympy_simplifies_it(number):
    assert as_surd(number) == sympy.expand(sympy.radsimp(number))


@pytest.mark.parametrize(
    "number", [sqrt(2) + ROOT, sympy.pi, sympy.I, sqrt(1 + ROOT), 1 / ((1 + sqrt(3)) * (sqrt(3) - 1) - 2)]
)
def test_other_numbers_and_undefined_ones_are_left_alone(number):
    assert as_surd(number) is None
