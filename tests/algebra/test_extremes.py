from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, S

from lbmverify.algebra.extremes import simplest_between, supremum
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol

x, y = symbol("x"), symbol("y")
SQUARE = Region((Interval(x, S(0), S(1), False, False), Interval(y, S(0), S(1), True, True)))
PEAK = 3 / (2 + 10**20 * (x - Rational(317, 1000)) ** 2)


@pytest.mark.parametrize(
    ("value", "bound", "reached"),
    [(x * y, 1, False), (y - y**2, Rational(1, 4), True), (PEAK, Rational(3, 2), True), (1 / x, sympy.oo, False)],
)
def test_the_supremum_is_exact_if_it_is_simple(value, bound, reached):
    found = supremum(value, SQUARE)
    assert (found.bound, found.reached) == (bound, reached)
    assert SQUARE.contains(found.point)
    assert value.subs(found.point) > min(bound - Rational(1, 1000), 10**9)


def test_an_irrational_supremum_is_bounded_closely():
    assert 0 < supremum(x - x**3, SQUARE).bound - 2 / sympy.sqrt(27) < 1e-6


@given(st.fractions(-5, 5, max_denominator=50), st.fractions(0, 1, max_denominator=500))
def test_no_simpler_fraction_lies_between(low, width):
    found = simplest_between(low, low + width)
    assert low <= found <= low + width
    assert not any(-(-low * q // 1) <= (low + width) * q for q in map(Fraction, range(1, found.denominator)))
