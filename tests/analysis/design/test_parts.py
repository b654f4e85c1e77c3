"""The parts of the search, each against another way to its answer."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from lbmverify import gks, load_scheme
from lbmverify.algebra.extremes import simplest_between
from lbmverify.analysis.design.conditions import solutions
from lbmverify.analysis.design.landscape import Caution, Landscape
from lbmverify.analysis.design.rounding import shortest_near
from lbmverify.analysis.stability.scan.waves import reflections
from lbmverify.sections.designing.request import problem_of


def problem(rule, names, order=None, over=None, **parameters):
    document = {"extends": "d1q2", "parameters": dict.fromkeys(names, 0) | parameters, "left": {"fp": rule}}
    return problem_of(load_scheme(document), dict.fromkeys(names, (-4, 4)), None, "0:0.2", None, order, over or {})


def solved(*arguments, **keywords):
    return [
        {str(name): value for name, value in each.weights().items()}
        for each in solutions(problem(*arguments, **keywords))
    ]


@given(*(st.fractions(low, high, max_denominator=5000) for low, high in ((-3, 3), (0, "1/10"), (0, "1/10"))))
def test_the_shortest_fraction_is_that_of_the_interval(value, below, above):
    low, high = value - below**2, value + above**2
    found = shortest_near(value, lambda fraction: low <= fraction <= high)
    assert low <= found <= high
    assert found.denominator == simplest_between(low, high).denominator


def test_a_value_with_no_room_stays():
    assert shortest_near(Fraction(-355, 113), lambda _: False) == Fraction(-355, 113)


@pytest.mark.parametrize(("order", "omega", "moments"), [(1, 2, 1), ("3/2", 2, 1), ("3/2", "3/2", 1), (2, "3/2", 2)])
def test_an_order_makes_the_rule_continue_polynomials(order, omega, moments):
    (weights,) = solved("a*fp[0] + b*fp[1] + c*fp[2]", "abc", order, omega=omega)
    defects = [sum(weights[name] * k**power for k, name in enumerate("abc")) - (-1) ** power for power in range(3)]
    assert [sympy.expand(each) == 0 for each in defects] == [power < moments for power in range(3)]


def test_no_branch_of_a_nonlinear_condition_is_lost():
    found = solved("(1 + a*b*(a - 1))*fp[0]", "ab", 1)
    zeros = [{name: value for name, value in each.items() if value.is_number} for each in found]
    assert sorted(map(str, zeros)) == ["{'a': 0}", "{'a': 1}", "{'b': 0}"]


def test_conditions_hold_for_the_whole_range():
    rule = "(a + b*omega)*fp[0]"
    assert solved(rule, "ab", 1, over={"omega": "[1, 2]"}) == [{"a": 1, "b": 0}]
    assert not solved(rule, "ab", 1, omega=1.5)[0]["a"].is_number


def test_the_landscape_agrees_with_exact_modes_and_with_the_reflection_of_each_rule():
    asked = problem("a*fp[0] + b^2*fp[1] - fm[0]/2", "ab", omega="9/5")
    landscape = Landscape(asked, solutions(asked)[0], Caution(margin=0, fineness=1), lambda *_: None)
    points = np.random.default_rng(0).integers(-20, 20, (12, 2)) / 10
    schemes = [asked.scheme.at(a=a, b=b) for a, b in points.tolist()]
    stable = [gks(scheme).raw_stable for scheme in schemes]
    assert 2 < sum(stable) < 10
    assert list(landscape.spare_margins(points)[:, 0] > 0) == stable
    for scheme, size in list(zip(schemes, landscape.reflection(points), strict=True))[:3]:
        found = reflections(scheme, "left")
        assert size == pytest.approx(found.peak(found.pairs, (0, 0.2)).modulus, rel=1e-3)
