"""Families whose unstable set is known by hand.

The rule u[n+1, 0] = r u[n, 0] leaves the boundary node to itself, so its only mode is z = r.
"""

import itertools
import re

import pytest
import sympy

from lbmverify.algebra import cells
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.steps import Gap
from lbmverify.algebra.stratum import strata
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.region.modes import Named, mode_steps
from lbmverify.kinds.stability.proofs import entries
from lbmverify.process.deadline import time_limit
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse

LAX_WENDROFF = "u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
BEAM_WARMING = "u[n+1, j] = C*(C - 1)/2*u[n, j-2] + C*(2 - C)*u[n, j-1] + (C - 1)*(C - 2)/2*u[n, j]"
LEAP_FROG = "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"
LINE, SQUARE = '{a: "(0, 1)"}', '{a: "(0, 1)", b: "(0, 1)"}'


def parameters(text):
    return ", ".join(f"{name}: 0" for name in sorted(set(re.findall(r"\b[abc]\b", text))))


def family(r, ranges, expect="{verdict: stable}", more="", kind="gks"):
    return f"""
        id: family
        kind: {kind}
        scheme:
          parameters: {{C: -1/2, {parameters(r + ranges)}}}
          bulk: {LAX_WENDROFF}
          left: ["u[n+1, 0] = ({r})*u[n, 0]"]
          right: ["u[n+1, J-1] = g"]
        for: {ranges}
        expect: {expect}
        {more}
    """


def periodic(courant, ranges, expect="{verdict: stable}", bulk=LAX_WENDROFF):
    return f"""
        id: family
        kind: periodic
        scheme:
          parameters: {{{parameters(ranges)}}}
          let: {{C: "{courant}"}}
          periodic: true
          bulk: {bulk}
        for: {ranges}
        expect: {expect}
    """


def counterexample(outcome):
    assert outcome.status == "fail", outcome.reason
    pairs = (pair.split(" = ") for pair in re.split(r", (?=\w+ = )", outcome.counterexample.parameters))
    return {name: Scope().value(parse(value)) for name, value in pairs}


@pytest.mark.parametrize(
    ("r", "ranges"),
    [
        ("a", '{a: "(0, 1]"}'),
        ("1 + 1e-18 - (a - 0.3141)^2", LINE),
        ("1 - (a - 17/53)^2", LINE),
        ("1 - (a^2 - 1/2)^2", LINE),
        ("1 - (a^3 + a - 1)^2/4", LINE),
        ("-1 - 1e-9 + abs(a - 1/sqrt(3))", LINE),
        ("if(abs(a - 0.3141) < 1e-9, 2, 1/2)", LINE),
        ("1 + 1e-18 - (sqrt(a) - 0.3141)^2", LINE),
        ("if(a < 1/2, 1 + 1e-18 - (a - 0.3141)^2, 0)", LINE),
        ("1 + 1e-18 - (a - b^2 - 0.123)^2/4", SQUARE),
        ("1 - (a^2 + b^2 - 1/3)^2/4", SQUARE),
        ("1 - (a - 17/53)^2 - (b^2 - 1/5)^2", SQUARE),
        ("1 + 1e-18 - (a - 0.3141)^2 - (b - 0.2718)^2", SQUARE),
        ("1 + 1e-18 - (a + b + c - 1.2345)^2/4", '{a: "(0, 1)", b: "(0, 1)", c: "(0, 1)"}'),
    ],
)
def test_an_end_a_sliver_a_curve_or_a_point_refutes_stability(verified, r, ranges):
    outcome = verified(family(r, ranges))
    assert outcome.status == "fail", outcome.reason
    if "root(" not in outcome.counterexample.parameters and "if" not in r:
        assert sympy.expand(abs(sympy.sympify(r, rational=True).subs(counterexample(outcome)))) >= 1


@pytest.mark.parametrize(
    ("r", "ranges", "more"),
    [
        ("a", LINE, ""),
        ("1 - 1e-18 - (a - 0.3141)^2", LINE, ""),
        ("1 - (a^2 - 1/2)^2", LINE, "where: a^2 != 1/2"),
        ("1 - (a^2 - 1/2)^2", '{a: "(0, sqrt(1/2))"}', ""),
        ("1 - 1e-18 - (a^2 + b^2 - 1/3)^2/4", SQUARE, ""),
        ("a + b", SQUARE, "where: a + b < 1"),
        ("max(a, b)", SQUARE, ""),
        ("if(a < 1/2, a, 1/(4*a - 1/2))", LINE, ""),
    ],
)
def test_a_near_miss_is_proved_stable(verified, r, ranges, more):
    outcome = verified(family(r, ranges, more=more))
    assert (outcome.status, outcome.evidence) == ("pass", "proved")


@pytest.mark.parametrize(
    ("r", "ranges", "expect"),
    [
        ("1 - (a - 1/2)^2", LINE, "{verdict: unstable}"),
        ("1 - (a - 1/2)^2 - (b - 1/2)^2", SQUARE, "{verdict: unstable}"),
        ("1 - 1e-18 + (a - 0.3141)^2", LINE, "{verdict: unstable}"),
        ("1 + (a - 17/53)^2", LINE, "{kinds: {growing: 1}}"),
        ("1 + a", LINE, "{modes: [{z: 3/2}]}"),
        ("1 + a", LINE, "{modes: [{z: 1 + a, order: 1/2 + a}]}"),
    ],
)
def test_what_holds_at_the_simplest_point_only_is_refuted(verified, r, ranges, expect):
    assert verified(family(r, ranges, expect)).status == "fail"


def test_a_mode_is_followed_through_the_region(verified):
    outcome = verified(family("1 + a*b", SQUARE, "{modes: [{z: 1 + a*b, kind: growing, order: 1}]}"))
    assert (outcome.status, outcome.evidence) == ("pass", "proved")


@pytest.mark.parametrize(("velocity", "status"), [("lambda*C", "pass"), ("C/2", "fail")])
def test_a_third_parameter_that_the_step_does_not_use_is_set_aside(verified, velocity, status):
    ranges = 'scheme: d1q2, for: {lambda: "(0, 1)", omega: "(0, 1)", C: "(0, 1)"}'
    outcome = verified(f"{{id: a, kind: gks, {ranges}, expect: {{modes: [{{z: 1, group_velocity: {velocity}}}]}}}}")
    assert (outcome.status, outcome.evidence) == (status, "proved" if status == "pass" else "certified")


def test_a_pole_of_the_scheme_is_not_green(verified):
    outcome = verified(family("(a^2 - 1/9)/(a - 1/3)/2", LINE))
    assert not outcome.status.green
    assert outcome.reason.startswith("at a = 1/3") and "divides by zero" in outcome.reason


def test_an_unstable_bulk_in_a_sliver_is_not_green(verified):
    outcome = verified(family("a/2", '{a: "(0, 1)", C: "(a - 0.3141)^2 - 1 - 1e-18"}'))
    assert outcome.status == "inconclusive"
    assert "bulk" in outcome.reason


def test_a_root_of_a_parameter_is_only_checked_at_points(verified):
    outcome = verified(family("sqrt(a)/2", LINE))
    assert (outcome.status, outcome.evidence) == ("pass", "certified")
    assert any("not a rational function" in note for note in outcome.notes)


@pytest.mark.parametrize(
    ("courant", "ranges", "expect", "status"),
    [
        ("a", '{a: "[-1, 1]"}', "{verdict: stable}", "pass"),
        ("1 + 1e-18 - (a - 0.3141)^2", LINE, "{verdict: stable}", "fail"),
        ("1 + 1e-18 - (a - 0.3141)^2 - (b - 0.2718)^2", SQUARE, "{verdict: stable}", "fail"),
        ("1 + 1e-18 - (sqrt(a) - 0.3141)^2", LINE, "{verdict: stable}", "fail"),
        ("1 + a*b", SQUARE, "{cause: growth}", "pass"),
        ("1 + (a^2 - 1/2)^2", LINE, "{verdict: unstable}", "fail"),
        ("a", LINE, "{dissipation: total}", "pass"),
        ("1 - (a - 17/53)^2", LINE, "{dissipation: total}", "fail"),
    ],
)
def test_lax_wendroff_is_stable_up_to_a_courant_number_of_one(verified, courant, ranges, expect, status):
    outcome = verified(periodic(courant, ranges, expect))
    assert outcome.status == status
    assert status == "fail" or outcome.evidence == "proved"


def test_a_jordan_block_at_one_point_refutes_stability(verified):
    outcome = verified(periodic("1 - (a - 17/53)^2", LINE, bulk=LEAP_FROG))
    assert counterexample(outcome) == {"a": sympy.Rational(17, 53)}


def test_an_instability_of_the_longest_waves_only_is_proved(verified):
    """Centred advection with a diffusion number d is unstable if C^2 > 2 d, however slightly."""
    bulk = "u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + a*C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
    outcome = verified(periodic("b", SQUARE, "{verdict: unstable}", bulk))
    assert (outcome.status, outcome.evidence) == ("pass", "proved")


def test_sound_waves_that_cross_at_kappa_one_are_proved_stable(verified):
    outcome = verified(
        '{id: s, kind: periodic, scheme: d1q3-isothermal, for: {omega: "(0, 2)"}, expect: {verdict: stable}}'
    )
    assert (outcome.status, outcome.evidence) == ("pass", "proved")


def reflection(expect, ranges='{omega: "(0, 2)", C: "(0, 1]"}', scheme="d1q2-extrapolation"):
    return f"""
        id: reflection
        kind: reflection
        scheme: {scheme}
        for: {ranges}
        where: omega*(1 + C) != 2
        given: {{z: 1}}
        expect: {expect}
    """


def test_a_pole_that_vanishes_on_a_curve_is_found(verified):
    point = counterexample(verified(reflection("{pole_order: 1}", scheme="d1q2-neumann-equilibrium")))
    assert sympy.simplify((1 + point["C"]) * point["omega"] * (point["omega"] - 1)) == 2


@pytest.mark.parametrize(("extra", "status"), [("0", "pass"), ("(omega - 1/2)*(omega - 3/2)*(C - 1)*1e-30", "fail")])
def test_a_value_of_the_reflection_coefficient_is_an_identity(verified, extra, status):
    """The Dirichlet rule u[0] = g reflects every wave with the factor -1."""
    outcome = verified(reflection(f"{{value: -1 + {extra}}}").replace("{z: 1}", "{z: 1, side: right}"))
    assert outcome.status == status
    assert status == "fail" or outcome.evidence == "proved"


@pytest.mark.parametrize(
    ("document", "second"),
    [
        ({"bulk": LEAP_FROG, "left": ["u[n+1, 0] = a*u[n, 0] + (1 - a)*u[n, 1]"], "right": ["u[n+1, J-1] = g"]}, -1),
        ({"bulk": BEAM_WARMING, "left": ["u[n, -1] = a*u[n, 0]", "u[n, -2] = a*u[n, 0] - u[n, 1]"]}, None),
        ({"extends": "d1q2", "left": {"fp": "a*fp[0] + (1 - a)*fm[1]"}}, None),
        ({"extends": "d1q2", "left": ["fp[n+1, 0] = a*old[n]", "old[n+1] = fp[n, 1]"], "start": ["old[0] = 0"]}, None),
    ],
)
def test_the_witnesses_show_every_answer_that_a_grid_does(document, second):
    scheme = load_scheme({**document, "parameters": {"a": "0", "C": "1/2"}})
    intervals = [Interval(symbol("a"), sympy.S(-1), sympy.S(2), True, True)]
    intervals += [Interval(symbol("C"), sympy.S(second), sympy.S(0), False, False)] if second else []
    region = Region(tuple(intervals))
    form = linear_form(scheme.symbolic(*map(str, region.variables)))

    def answer(point):
        modes = gks(linear_form(scheme.at({str(name): value for name, value in point.items()}))).modes
        return tuple(sorted((mode.kind, mode.order, mode.raw_order) for mode in modes))

    (stratum,) = strata(region, entries(form))
    steps = list(mode_steps(form.half_line("left"), Named(), stratum))
    assert not any(isinstance(step, Gap) for step in steps)
    fractions = [sympy.Rational(k, 6 if second else 12) for k in range(7 if second else 13)]
    grid = filter(None, map(region.at, itertools.product(fractions, repeat=len(intervals))))
    on_grid = set(map(answer, grid))
    assert len(on_grid) > 1
    assert on_grid <= {answer(step.point) for step in steps}


def test_a_cell_that_cannot_be_checked_is_not_passed_over(verified):
    """The mode is steady at the one root of a polynomial of degree 9."""
    assert not verified(family("1 + (a^9 + a - 1)^2", LINE, "{kinds: {growing: 1}}")).status.green


def test_a_proof_takes_larger_steps_when_it_has_the_time(verified, monkeypatch):
    monkeypatch.setattr(cells, "LARGEST_DEGREE", 1)
    text = family("(a + b)/3", SQUARE)
    assert verified(text).sampled
    with time_limit(10**6):
        assert verified(text).evidence == "proved"


def test_a_proof_shows_its_work(verified):
    outcome = verified(
        family("a + b^2", '{a: "(0, 1)", b: "(0, 1)"}', "{raw_kinds: {oscillating: 0}}", "given: {figure: true}")
    )
    notes = " ".join(outcome.notes)
    assert "D = - a - b^{2} + z" in notes
    assert "a + b^{2} - 1 = 0" in notes
    (curve,) = (each for each in outcome.figures[0].panels[0].series if each.label == "a + b^2 - 1 = 0")
    assert max(abs(a + b**2 - 1) for a, b in zip(curve.x, curve.y, strict=True) if a is not None) < 1e-5


@pytest.mark.parametrize(("z", "expect"), [("1", "{leading: -1}"), ("2*sqrt(-1)", "{value: -1}")])
def test_a_leading_coefficient_alone_and_a_complex_point_are_proved(verified, z, expect):
    text = reflection(expect, '{omega: "(0, 1)", C: 1/2}').replace("{z: 1}", f"{{z: {z}, side: right}}")
    assert verified(text).evidence == "proved"
