"""Inequalities that are known by hand, most of them with sides that touch, or false only in a sliver."""

import pytest
import sympy

from lbmverify.algebra.identities import is_true
from lbmverify.algebra.points import Unsettled
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.kinds.formulas.conditions import statement
from lbmverify.process.deadline import time_limit
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse

X, Y = symbol("x"), symbol("y")
SCOPE = Scope({"x": X, "y": Y, "inf": sympy.oo})


def region(intervals, where="0 == 0"):
    """Return the region of x and y that '(0, 1]; [0, x]' stands for."""
    found = []
    for name, text in zip((X, Y), intervals.split("; "), strict=False):
        low, high = (SCOPE.value(parse(end)) for end in text[1:-1].split(", "))
        found.append(Interval(name, low, high, text[0] == "[", text[-1] == "]"))
    return Region(tuple(found), statement(SCOPE, parse(where)))


def counterexample(intervals, text):
    return region(intervals).counterexample(statement(SCOPE, parse(text)))


@pytest.mark.parametrize(
    ("intervals", "text"),
    [
        ("(0, 3)", "sin(x) <= 1"),
        ("(0, inf)", "sin(x) < x"),
        ("(0, pi)", "sin(x) > 0"),
        ("[0, pi/2]", "sin(x) >= 2*x/pi"),
        ("(0, pi/2)", "tan(x) > x"),
        ("(0, 1)", "asin(x) > x"),
        ("(0, 3/2)", "asin(sin(x)) == x and atan(tan(x)) == x"),
        ("(-inf, inf)", "exp(x) >= 1 + x"),
        ("(0, inf)", "x^4*exp(-x) < 5"),
        ("(0, 1)", "x*log(x) >= -exp(-1)"),
        ("(0, 2)", "x^x > 0.69"),
        ("(1, inf)", "2^x > x"),
        ("(0, 1)", "floor(x) == 0 and mod(x + 2, 2) == x"),
        ("(0, 1)", "exp(-10^12*(x - 0.123456789)^2) < 2"),
        ("(0, inf); (0, inf)", "log(x*y) == log(x) + log(y)"),
        ("(0, 1); (0, x)", "sin(y) < sin(x)"),
        ("(0, 2*pi); (0, 1)", "abs(1 - y + y*exp(-sqrt(-1)*x)) < 1"),
        ("(1/4, 3)", "abs(1 + sqrt(1 - 4*x))^2 == 4*x"),
    ],
)
def test_a_true_condition_is_proved(intervals, text):
    assert counterexample(intervals, text) is None


@pytest.mark.parametrize(
    ("intervals", "text", "low", "high"),
    [
        ("(0, 10)", "sin(x) < 0.999 or x > 5", 1.526, 1.616),
        ("(0, 3)", "sin(x) < 1", sympy.pi / 2, sympy.pi / 2),
        ("(0, pi]", "sin(x) > 0", sympy.pi, sympy.pi),
        ("(0, 2)", "tan(x)^2 >= 0", sympy.pi / 2, sympy.pi / 2),
        ("(0, 1)", "x*log(x) > -exp(-1)", 1 / sympy.E, 1 / sympy.E),
        ("(-inf, inf)", "exp(x) > 1 + x", 0, 0),
        ("(0, inf)", "log(x) < 60", 1.1e26, sympy.oo),
        ("(0, 1.571)", "asin(sin(x)) == x", sympy.pi / 2, 1.571),
        ("(0, 3/2)", "ceil(x) == floor(x) + 1", 1, 1),
        ("(0, 1)", "exp(-10^12*(x - 0.123456789)^2) < 1/2", 0.123455, 0.123458),
        ("(-3, 3)", "(x^3)^(1/3) == x", -3, 0),
        ("[0, 1.000001]; [0, 2*pi]", "abs(1 - x + x*exp(sqrt(-1)*y)) <= 1", 1, 2),
    ],
)
def test_a_false_condition_is_refuted_where_it_fails(intervals, text, low, high):
    assert low <= counterexample(intervals, text)[X] <= high


@pytest.mark.parametrize(("intervals", "text"), [("(0, 1)", "x != cos(x)"), ("(1, 1000)", "sin(x^2 + x) < 1")])
def test_a_failure_that_cannot_be_written_down_is_unsettled(intervals, text):
    with time_limit(1), pytest.raises(Unsettled, match="near x = "):
        counterexample(intervals, text)


@pytest.mark.parametrize(
    ("intervals", "where"), [("(0, pi); (x, inf)", "0 == 0"), ("(0, 1); (0, 1)", "abs(x - y) < 10^(-9)")]
)
def test_inner_points_are_rational_and_unremarkable(intervals, where):
    points = region(intervals, where).inner_points(3)
    assert len({tuple(point.values()) for point in points}) == 3
    for point in points:
        assert all(value.is_Rational and value.q > 2 for value in point.values())
        assert is_true(statement(SCOPE, parse(f"0 < x < pi and y > 0 and x != y and {where}")), point)


def test_samples_go_far_out():
    assert {10**3, 10**9, 10**30} <= {point[X] for point in region("(0, inf)").samples()}
    assert min(point[Y] for point in region("(0, 1); (-inf, 0]").samples()) == -(10**30)
