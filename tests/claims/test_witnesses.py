"""A built-in kind cannot refute a claim without a witness, and a witness cannot be made up."""

import math
from fractions import Fraction

import pytest
import sympy
from flint import arb, ctx
from sympy import Rational, S

from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims import witnesses
from lbmverify.claims.fields import Digits
from lbmverify.claims.findings import Judgement, certified
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence

x, u = symbol("x"), symbol("u")


def digits(text):
    return Digits(text, Fraction(text), Fraction(1, 10 ** len(text.partition(".")[2])), None)


def test_a_refutation_needs_a_witness_of_its_own_evidence():
    with pytest.raises(TypeError):
        Judgement(False, Evidence.CERTIFIED, "", "", witness=None)
    with pytest.raises(TypeError):
        certified(False, "", "")
    with pytest.raises(TypeError):
        certified(witnesses.outside(2.0, 0, 1), "", "")
    assert not certified(witnesses.unequal(1, 2), "", "").holds


@pytest.mark.parametrize(
    "make",
    [
        lambda: witnesses.Nonzero(sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1, {x: S(1)}),
        lambda: witnesses.Nonzero(1 / x, {x: S(0)}),
        lambda: witnesses.Unequal(Rational(1, 2), Fraction(1, 2)),
        lambda: witnesses.OtherDigits(digits("1.10"), Fraction(1), Fraction(2)),
        lambda: witnesses.FalseCondition(sympy.Lt(1, 2, evaluate=False)),
        lambda: witnesses.Measurement(0.5, 0, 1),
        lambda: witnesses.Measurement(0.5, 1, 0),
    ],
)
def test_a_witness_checks_itself(make):
    with pytest.raises((ValueError, Inconclusive)):
        make()


@pytest.mark.parametrize("value", [True, 0.5, sympy.sqrt(2), [0.5]])
def test_only_exact_values_are_compared_by_equality(value):
    with pytest.raises(TypeError):
        witnesses.unequal(value, 1)


def test_a_difference_counts_inside_the_region_only():
    difference = (abs(x) - x) * u
    assert witnesses.nonzero(difference, Region((Interval(x, S(0), S(1), True, True),))) is None
    witness = witnesses.nonzero(difference, Region((Interval(x, -Rational(1, 10**9), S(1), False, True),)))
    assert witness.point[x] < 0 != witness.point[u]


def root_of_two(bits):
    with ctx.workprec(bits):
        return arb(2).sqrt()


@pytest.mark.parametrize("value", [sympy.sqrt(2), root_of_two])
def test_digits_are_compared_beyond_a_double(value):
    assert witnesses.other_digits(digits("1.41421356237309504880"), value) is None
    assert witnesses.other_digits(digits("1.41421356237309504881"), value)
    assert witnesses.other_digits(digits(f"{math.sqrt(2):.20f}"), value)


def test_a_complex_number_has_no_real_digits():
    assert witnesses.other_digits(digits("1.0"), 1 + sympy.I / 1000)


def test_a_measurement_cannot_confirm_more_digits_than_it_has():
    assert witnesses.other_measured_digits(digits("1.100"), 1.1) is None
    assert witnesses.other_measured_digits(digits("1.100"), math.nan)
    assert witnesses.other_measured_digits(digits("1.200000000000000000"), 1.1)
    with pytest.raises(Inconclusive):
        witnesses.other_measured_digits(digits("1.100000000000000089"), 1.1)
