"""No name, end of a range or undefined point is passed over in silence."""

import pytest

UPWIND = (
    "scheme: {parameters: {C: 1/2, r: 0}, bulk: 'u[n+1, j] = (1 - C)*u[n, j] + C*u[n, j-1]', "
    "left: ['u[n+1, 0] = r*u[n, 0] + g']}\n"
)
CUBE = "b: '(0, 1)', c: '(0, 1)', d: '(0, 1)'"


def formula(ranges, condition="x > -9", more=""):
    return f"id: a\nkind: formula\nfor: {{{ranges}}}\nexpect: {{conditions: ['{condition}']}}\n{more}"


@pytest.mark.parametrize("text", ["0.5-1.5", "2–1", "(1.5-0.5)", "1e-3-1e-2", "1/2-3/2", "[0, 1-4, 9]", "[5..3, 1, 2]"])
def test_a_mistyped_range_is_refused(verified, text):
    assert verified(formula(f"x: {text}")).bad_input


@pytest.mark.parametrize(("text", "value"), [("2 - 1/100", "1.99"), ("1e-3", "0.001"), ("-1-2", "-3")])
def test_a_subtraction_stays_one(verified, text, value):
    assert verified(formula(f"x: {text}", f"x == {value}")).status == "pass"


@pytest.mark.parametrize(
    "text",
    [
        formula("pi: 3", "pi == 3"),
        formula("x: 1", "sin(x) == 1", "let: {sin(a): a}"),
        "id: a\nkind: moments\nscheme: d1q2\nfor: {u: 1..3}\nexpect: {equilibrium: {fp + fm: u}}",
        "id: a\nkind: moments\nscheme: d1q2\nlet: {flux(a): a}\nexpect: {equilibrium: {fp - fm: flux(u)}}",
        "id: a\nkind: linear-system\nfor: {i: 1..3}\ngiven: {unknowns: 1, matrix: 1, right: i}\nexpect: {solution: 0}",
        "id: a\nkind: rule\nscheme: d1q2\nfor: {g: 1}\nexpect: {equals: {fp: 'g*fp[0] + S'}}",
        "id: a\nkind: rule\nscheme: {extends: d1q2, let: {w: 2}, left: {fp: 'w*fp[0]'}}\nlet: {w: 3}\n"
        "expect: {equals: {fp: 'w*fp[0]'}}",
    ],
)
def test_a_name_with_two_meanings_is_refused(verified, text):
    assert verified(text).bad_input


def test_arguments_and_summation_indices_may_shadow(verified):
    assert verified(formula("x: 3", "f(1) + sum(x, x, 1, 2) == 1 + x", "let: {f(x): x}")).status == "pass"


@pytest.mark.parametrize("values", ["'[-1, 2]'", "{values: [1, 0]}"])
def test_a_value_in_for_must_be_defined(verified, values):
    assert verified(formula(f"x: {values}, y: x^2/x", "y == x")).status == "inconclusive"


@pytest.mark.parametrize("divisor", ["3*omega - 1", "u*(3*omega - 1)"])
def test_a_formula_of_any_kind_must_be_defined_as_it_is_written(verified, divisor):
    claim = "id: a\nkind: moments\nscheme: d1q2\nfor: {omega: '%s'}\nexpect: {equilibrium: {fp + fm: '%s'}}"
    cancelled = f"u*({divisor})/({divisor})"
    assert "omega = 1/3" in verified(claim % ("(0, 2)", cancelled)).reason
    assert verified(claim % ("(1, 2)", cancelled)).evidence == "proved"


def test_where_says_that_it_leaves_out_undefined_points(verified):
    outcome = verified(formula("x: '(-1, 1)'", "x > 0", "where: 1/x > 1"))
    assert outcome.evidence == "proved"
    assert any("no value" in note for note in outcome.notes)


@pytest.mark.parametrize(("height", "status"), [("1", "pass"), ("1.000001", "fail")])
def test_a_region_is_reduced_to_what_the_scheme_sees(verified, height, status):
    ranges = f"for: {{{CUBE}, r: {height}/(1 + b^2 + c^2 + d^2)}}\n"
    outcome = verified(f"id: a\nkind: gks\n{UPWIND}{ranges}expect: {{verdict: stable}}")
    assert (outcome.status, outcome.sampled) == (status, False)


def test_a_narrow_peak_is_found_without_a_proof(verified):
    ranges = f"for: {{J: 4, {CUBE}, r: 1.01/(1 + 10^12*((b - 0.71)^2 + (c - 0.23)^2 + (d - 0.5)^2))}}\n"
    outcome = verified(
        f"id: a\nkind: pseudospectrum\n{UPWIND}{ranges}given: {{epsilon: 1e-4}}\nexpect: {{bulge: false}}"
    )
    assert outcome.status == "fail", outcome.explanation()


def test_an_expectation_that_changes_at_one_point_is_tried_there(verified):
    claim = f"id: a\nkind: convergence\n{UPWIND}".replace("r*u[n, 0] + g", "g") + (
        "for: {C: '[0.3, 0.9]'}\ngiven: {meshes: [50, 100], tolerance: 0.2}\nexpect: {order: 'if(C == 0.3141, 2, 1)'}"
    )
    assert verified(claim).counterexample.parameters == "C = 3141/10000"


def test_the_ends_of_an_interval_are_real_throughout(verified):
    ranges = "a: '(-1, 1)', x: '(0, sqrt(a))'"
    assert verified(formula(ranges, "x < 1")).bad_input
    assert verified(formula(ranges, "x < 1", "where: a > 0")).evidence == "proved"


@pytest.mark.slow
def test_a_pole_that_no_formula_can_name_is_not_sampled_over(verified):
    assert verified(formula("x: '(0, 1)'", "1/(x - cos(x))^2 > 0")).status == "inconclusive"
    ranges = "for: {J: 4, x: '(0, 1)', r: '(x - cos(x))/(x - cos(x))/2'}\n"
    unproved = f"id: a\nkind: pseudospectrum\n{UPWIND}{ranges}given: {{epsilon: 1e-4}}\nexpect: {{bulge: false}}"
    assert verified(unproved).status == "inconclusive"


def test_the_index_of_a_sum_does_not_use_a_name_in_for(verified):
    assert verified(formula("k: 1..9", "sum(k, k, 1, 2) == 3")).bad_input


def test_a_printed_form_that_is_only_sampled_decides_nothing(verified):
    claim = f"id: a\nkind: convergence\n{UPWIND}".replace("r*u[n, 0] + g", "g") + (
        "given: {meshes: [50, 100], tolerance: 0.2}\nexpect: {order: 1}\nprinted: {for: {C: '[0.4, 0.6]'}}"
    )
    assert verified(claim).status == "inconclusive"
