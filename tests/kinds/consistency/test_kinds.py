"""The kinds of claim on recurrences, modified equations, truncation errors, sources and linear systems."""

import pytest

from lbmverify.analysis.consistency.corresponding.residual import ResidualProof
from lbmverify.kinds.consistency import recurrence

BULK = "u[n+1, j] = (2 - omega)/2*(u[n, j-1] + u[n, j+1]) + (omega - 1)*u[n-1, j] + omega/2*({})"
LINEAR = BULK.format("C*u[n, j-1] - C*u[n, j+1]")
GENERAL = BULK.format("flux(u[n, j-1]) - flux(u[n, j+1])")
UPWIND = "u[n+1, 0] = u[n, 0] - C*(u[n, 1] - u[n, 0])"
E1 = {"extends": "d1q2", "left": {"fp": "fp[0]"}}
WHOLE_NODE = {"extends": "d1q2", "left": ["fp[n+1, 0] = fp_eq[n+1, 1]", "fm[n+1, 0] = fm_eq[n+1, 1]"]}
RATES = {"omega": "(0, 2]"}


def verdict(outcome):
    return str(outcome.status), str(outcome.evidence)


def test_a_recurrence_is_proved_for_any_flux(claim):
    assert verdict(claim("recurrence", {"bulk": GENERAL}, over=RATES, given={"flux": "any"})) == ("pass", "proved")


def test_the_linear_one_is_refuted_for_any_flux_by_a_shrunk_run(claim):
    outcome = claim("recurrence", {"bulk": LINEAR}, over=RATES, given={"flux": "any"})
    assert outcome.status == "fail"
    assert "the flux" in outcome.counterexample.found
    initial = outcome.counterexample.found.split("u[0, :] = (")[1].split(")")[0].split(", ")
    assert sum(value != "0" for value in initial) <= 2


def test_a_recurrence_need_not_be_the_derived_one(claim):
    twice = "u[n+1, 0] = (u[n-1, 0] + 2*u[n-1, 1])/4 + u[n, 1]/2 - u[n-1, 1]/4"
    assert claim("recurrence", {"left": [twice]}, E1, given={"from": 2}).status == "pass"


@pytest.mark.parametrize(
    ("expect", "scheme", "given"),
    [
        ({"left": [UPWIND]}, E1, {"from": 0}),  # too early
        ({"left": [UPWIND]}, "d1q2", {"from": 1}),  # without its source terms
        ({"bulk": LINEAR}, WHOLE_NODE, {}),  # false at node 1 only
        ({"start": ["u[1, j] = u[0, j+1]"]}, "d1q2", {"nodes": [20, "J-20"]}),
        ({"right": ["u[n+1, J-1] = g[n]"]}, "d1q2", {}),
        ({"left": [UPWIND]}, {"extends": "d1q2", "sources": ["S[1] = 0", "S[n+1] = 0", "S[3] = 1"]}, {"from": 1}),
    ],
)
def test_a_false_recurrence_fails(claim, expect, scheme, given):
    assert claim("recurrence", expect, scheme, given=given).status == "fail"


def test_a_source_that_strikes_late_is_seen(claim):
    scheme = {"extends": "d1q2", "sources": ["S[20] = u[0, 0]"]}
    assert claim("recurrence", {"left": [UPWIND]}, scheme, given={"from": 1}).status == "fail"


def test_a_late_first_step_costs_no_long_run(claim):
    assert claim("recurrence", {"bulk": GENERAL}, given={"flux": "any", "from": 30}).status == "pass"


def test_the_nodes_near_a_boundary_can_be_left_out(claim):
    assert claim("recurrence", {"bulk": LINEAR}, WHOLE_NODE, given={"nodes": [2, "J-2"]}).status == "pass"


def test_a_weight_that_vanishes_does_not_widen_the_claim(claim):
    start = "u[1, j] = (1 + C)/2*u[0, j-1] + (1 - C)/2*u[0, j+1]"
    assert verdict(claim("recurrence", {"start": [start]}, over={"C": "[-1, 1]"})) == ("pass", "proved")


def test_a_recurrence_with_a_pole_in_the_region_is_not_proved(claim):
    rule = "u[n+1, J-1] = (omega^2 - 1/9)/(omega - 1/3)/(omega + 1/3)*g"
    assert not claim("recurrence", {"right": [rule]}, over=RATES).status.green


def test_the_exact_runs_catch_a_wrong_proof(claim, monkeypatch):
    monkeypatch.setattr(recurrence, "proof", lambda *_: ResidualProof((), 8))
    outcome = claim("recurrence", {"left": [UPWIND]}, given={"from": 1})
    assert outcome.status == "error"
    assert "contradicts the proof" in outcome.reason


def test_the_first_steps_of_a_finite_difference_scheme_count(claim):
    shift = "u[n+1, j] = u[n, j+1]"
    scheme = {"bulk": shift, "periodic": "true", "start": ["u[1, j] = u[0, j+1]", "u[2, j] = u[1, j]"]}
    assert claim("recurrence", {"bulk": shift}, scheme).status == "fail"
    assert claim("recurrence", {"bulk": shift}, scheme, given={"from": 2}).status == "pass"


@pytest.mark.parametrize(
    ("expect", "given", "message"),
    [
        ({"right": [UPWIND]}, {}, "belongs under 'left'"),
        ({"bulk": LINEAR}, {"from": 0}, "before time 0"),
        ({"left": ["u[n+1, 0] = fp[n, 0]"]}, {}, "not a conserved moment"),
        ({"left": ["u[n+1, 0] = u[n+2, 0]"]}, {}, "in the future"),
        ({"left": ["u[n+1, 0] = u[n, -1]"]}, {}, "outside the mesh"),
        ({"left": ["u[n, 0] = u[n, 1]"]}, {}, "should be n+1"),
        ({"bulk": "u[n+1, j] = g[n]"}, {}, "at a boundary a datum"),
        ({"left": []}, {}, ""),
        ({"bulk": LINEAR}, {"nodes": [0, "J-2"]}, "at j = 0 this equation reads outside"),
        ({"bulk": LINEAR}, {"nodes": [1, "J-1"]}, "at j = J-1 this equation reads outside"),
    ],
)
def test_a_faulty_recurrence_is_bad_input(claim, expect, given, message):
    outcome = claim("recurrence", expect, given=given)
    assert outcome.bad_input
    assert message in outcome.reason


def test_a_modified_equation_is_proved_and_a_false_one_fails(claim):
    true = "u_t + C*u_x - dx*(1/omega - 1/2)*(1 - C^2)*u_xx"
    outcomes = [
        claim("modified-equation", {"equations": {"u[n+1, j]": each}}, over=RATES, given={"order": 1})
        for each in (true, "u_t + C*u_x")
    ]
    assert [verdict(each) for each in outcomes] == [("pass", "proved"), ("fail", "certified")]


def test_a_modified_equation_is_not_proved_where_its_time_derivative_drops_out(claim):
    speed = "(1 - omega/2*(C + 1)*(omega - 1 + C))/(1 + (C + 1)*(omega - 1))"
    expect = {"equations": {"u[n+1, 0]": f"u_t - {speed}*u_x"}}
    assert not claim("modified-equation", expect, "d1q2-neumann-equilibrium", RATES | {"C": "1/2"}).status.green


def test_a_truncation_order_must_be_exact_throughout(claim):
    expect = {"orders": {"u[n+1, j]": 3}}
    assert verdict(claim("truncation", expect, over={"C": "(-1, 0)"})) == ("pass", "proved")
    outcome = claim("truncation", expect, over={"C": "(-1, 1/3)"})
    assert (outcome.status, outcome.counterexample.parameters) == ("fail", "C = 0")


def test_a_leading_term_must_not_vanish_in_the_region(claim):
    expect = {"leading": {"u[n+1, j]": "-dx^2*(2 - omega)*3/8*u_xx"}}
    assert verdict(claim("truncation", expect, over={"omega": "(0, 2)"})) == ("pass", "proved")
    outcome = claim("truncation", expect, over={"omega": "(0, 3)"})
    assert (outcome.status, outcome.counterexample.parameters) == ("fail", "omega = 2")


def with_memory(weight):
    """The memory decays by b. Unless its weight is 0, the recurrence is (z - b) times upwind."""
    return {
        "parameters": {"a": 1, "b": "1/2"},
        "bulk": "u[n+1, j] = (u[n, j] + u[n, j+1])/2",
        "left": [f"u[n+1, 0] = u[n, 1] + ({weight})*old[n]", "old[n+1] = b*old[n]"],
        "right": ["u[n+1, J-1] = g"],
        "start": ["old[0] = 0"],
    }


@pytest.mark.parametrize("weight", ["a", "a*b + a - b", "a^2 - 1/2", "a^2 + b^2 - 1/16"])
def test_a_curve_with_a_smaller_recurrence_is_checked_beyond_one_point(claim, weight):
    """On the curve the leading error is -dx/2*u_x, so there the claim is true at b = 0 only."""
    expect, scheme = {"leading": {"u[n+1, 0]": "-(1 - b)*dx/2*u_x"}}, with_memory(weight)
    assert verdict(claim("truncation", expect, scheme, {"a": "(1, 3)", "b": "[0, 1/2]"})) == ("pass", "proved")
    assert not claim("truncation", expect, scheme, {"b": "[0, 1/2]", "a": "(-1, 3)"}).status.green


def test_what_a_smaller_recurrence_keeps_is_proved_there_too(claim):
    over = {"a": "(-1, 3)", "b": "[0, 1/2]"}
    outcome = claim("truncation", {"orders": {"u[n+1, 0]": 1}}, with_memory("a - b"), over)
    assert verdict(outcome) == ("pass", "proved")
    assert "b = a" in str(outcome)


def test_a_condition_whose_datum_drops_out_is_not_proved(claim):
    scheme = {"extends": "d1q2", "parameters": {"a": 1}, "right": {"fm": "a*(g - fp[J-2]) + (1 - a)*fm[J-1]"}}
    expect = {"equations": {"u[1, J-1]": "a*(u - g)"}}
    assert verdict(claim("modified-equation", expect, scheme, {"a": "(0, 3)"})) == ("pass", "proved")
    assert claim("modified-equation", expect, scheme, {"a": "(-1, 3)"}).counterexample.parameters == "a = 0"


def test_an_error_beyond_the_expansion_is_not_called_zero(claim):
    assert claim("truncation", {"leading": {"u[n+1, j]": 0}}, over={"C": -1}).status == "inconclusive"
    assert claim("truncation", {"leading": {"u[n+1, j]": 0}}).status == "fail"


@pytest.mark.parametrize(
    ("flux", "stated", "over", "status"),
    [
        ("sin(2*u)/4", "sin(u[0, {0}])*cos(u[0, {0}])/2", None, "pass"),
        ("C*u", "abs(C)*u[0, {0}]", {"C": "(0, 1)"}, "pass"),
        ("C*u", "abs(C)*u[0, {0}]", {"C": "(-1/10^7, 1)"}, "fail"),
    ],
)
def test_a_residual_may_vanish_without_cancelling(claim, flux, stated, over, status):
    rule = f"u[1, j] = (u[0, j-1] + u[0, j+1] + {stated.format('j-1')} - {stated.format('j+1')})/2"
    outcome = claim("recurrence", {"start": [rule]}, {"extends": "d1q2", "flux": flux}, over)
    assert (outcome.status, outcome.sampled) == (status, False)


@pytest.mark.parametrize("expect", [{"orders": {"u[1, 0]": 2}}, {"leading": {"u[1, 0]": "dx*u_x/4"}}, {"predicted": 2}])
def test_a_false_truncation_claim_fails(claim, expect):
    assert claim("truncation", expect).status == "fail"


@pytest.mark.parametrize(
    ("rules", "status"),
    [
        (["S[n+1] = (omega - 1)*S[n]"], "pass"),
        (["S[2] = (omega - 1)*S[1]", "S[n+1] = (omega - 1)^2*S[n-1]"], "pass"),
        (["S[n+1] = S[n]"], "fail"),
        (["S[n+1] = (omega - 1)*S[n]", "S[9] = 0"], "fail"),
        (["S[n+1] = (omega - 1)*S[n]", "g[1] = 0"], "error"),
    ],
)
def test_sources_are_compared_at_every_time(claim, rules, status):
    assert claim("sources", {"sources": ["S[1] = (1 + C)/2*(u[0, 0] - u[0, 1])", *rules]}, over=RATES).status == status


def test_the_let_of_a_claim_on_sources_does_not_replace_the_schemes(verified):
    outcome = verified("""
        id: a
        kind: sources
        scheme: {extends: d1q2, let: {w: 1}, left: {fp: "w*fp[0] + S"}}
        let: {w: 1/4}
        expect: {sources: ["S[1] = w*(u[0, 0] - u[0, 1])", "S[n+1] = S[n]"]}
    """)
    assert "give yours another name" in outcome.reason


def test_whether_sources_restore_the_order(claim):
    assert claim("sources", {"restore": "true"}).status == "pass"
    assert claim("sources", {"restore": "true"}, over={"omega": 1}).status == "fail"


@pytest.mark.parametrize(
    ("given", "expect", "status"),
    [
        ({}, {"solution": "1", "determinant": "m + 1", "identities": {"x(0) + x(1)": 2}}, "pass"),
        ({}, {"solution": "k"}, "fail"),
        ({}, {"determinant": "m"}, "fail"),
        ({}, {"identities": {"x(0)": 2}}, "fail"),
        ({"equations": "m + 1"}, {"solution": "1"}, "fail"),
        ({"matrix": "1", "right": "m"}, {"solution": "1"}, "fail"),
    ],
)
def test_a_linear_system(claim, given, expect, status):
    system = {"unknowns": "m", "matrix": "if(i == k, 2, 1)", "right": "m + 1"}
    assert claim("linear-system", expect, None, {"m": "2..4"}, system | given).status == status
