"""Claims for every order, and the derivation with the order as a symbol against that of single orders."""

import pytest

from lbmverify import load_scheme
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.every_order.derivation import OpenDerivation
from lbmverify.analysis.consistency.every_order.rules import OpenScheme
from lbmverify.analysis.consistency.modified.truncation import truncation, truncation_in

EVERY = {"m": "1..", "omega": "(0, 2]"}


def power_of(ratio, extra="0"):
    """The rule (1 + ratio shift)^m fp = 0, at the ghost node."""
    rule = f"-sum(({ratio})^(k+1)*binomial(m, k+1)*fp[k], k, 0, m-1) + {extra}"
    return {"extends": "d1q2", "parameters": {"m": 1}, "left": {"fp": rule}}


def first_step(ratio, extra="0"):
    return {"start": [f"u[1, 0] = 3/4*u[0, 1] - sum(({ratio})^(k+1)*binomial(m, k+1)*u[0, k], k, 0, m-1)/4 + {extra}"]}


@pytest.mark.parametrize("ratio", ["-1", "-1/2", "1"])
@pytest.mark.parametrize("place", [Place("u", "left"), Place("u", "left", 1, step=2)])
def test_the_error_with_the_order_as_a_symbol_is_that_of_one_order(ratio, place):
    scheme, m = load_scheme(power_of(ratio), omega="3/2"), symbol("m")
    general = truncation_in(OpenDerivation(OpenScheme(scheme.symbolic("m"), m), 2), place, 2)
    single = truncation(scheme.at(m=9), place)
    assert general.order == single.order
    assert is_zero(general.leading.subs(m, 9) - single.leading)


@pytest.mark.parametrize("ratio", ["-1", "1/3"])
def test_a_recurrence_is_proved_for_every_order(claim, ratio):
    outcome = claim("recurrence", first_step(ratio), power_of(ratio), EVERY)
    assert (outcome.status, outcome.evidence, outcome.sampled) == ("pass", "proved", False)


@pytest.mark.parametrize(
    ("stated", "rule"),
    [
        ("binomial(m, 40)*u[0, 0]", "0"),
        ("0", "binomial(m, 12)*fp[0]"),
        ("0", "if(m < 40, 0, fp[0])"),
        ("sum(binomial(m, k)*u[0, k], k, 12, m)", "0"),
        ("0*u[0, 0]/(m - 40)", "0"),
    ],
)
def test_a_recurrence_that_fails_only_at_a_high_order_is_not_green(claim, stated, rule):
    assert not claim("recurrence", first_step("-1", stated), power_of("-1", rule), {"m": "1.."}).status.green


def test_a_modified_equation_that_fails_from_the_order_40_is_refuted_there(claim):
    def status(speed):
        expect = {"equations": {"u[1, 0]": f"u_t + {speed}*u_x"}}
        return claim("modified-equation", expect, power_of("-1"), {"m": "2.."}).status

    assert (status("C"), status("if(m < 40, C, 0)")) == ("pass", "fail")


def test_a_leading_error_that_vanishes_at_one_order_is_refuted_there(claim):
    outcome = claim("truncation", {"orders": {"u[1, 0]": 0}}, power_of("-1", "(m - 17)*fp[0]"), {"m": "1.."})
    assert (outcome.status, outcome.counterexample.parameters) == ("fail", "m = 17")


def test_an_order_before_the_closed_form_is_not_skipped(claim):
    outcome = claim("truncation", {"orders": {"u[1, 0]": 2}}, power_of("-1"), {"m": "1.."})
    assert (outcome.status, outcome.counterexample.parameters) == ("fail", "m = 1")


def with_memory(weight):
    """Extrapolation, and a memory that halves. Unless its weight is 0, the recurrence has a factor z - 1/2."""
    rule = f"u[n+1, 0] = sum((-1)^k*binomial(m, k+1)*u[n, k], k, 0, m-1) + ({weight})*old[n]"
    return {
        "parameters": {"m": 1, "a": 1},
        "bulk": "u[n+1, j] = (u[n, j] + u[n, j+1])/4 + (u[n-1, j] + u[n-1, j+1])/4",
        "left": [rule, "old[n+1] = old[n]/2"],
        "right": ["u[n+1, J-1] = g"],
        "start": ["old[0] = 0"],
    }


HALVED = {"leading": {"u[n+1, 0]": "2/3*dx*u_x"}}


def test_the_error_of_a_recurrence_with_a_memory_is_proved_for_every_order(claim):
    outcome = claim("truncation", HALVED, with_memory("a"), {"m": "2..", "a": "(0, 1)"})
    assert (outcome.status, outcome.evidence) == ("pass", "proved"), outcome


@pytest.mark.parametrize("weight", ["m - 17", "m - 40", "2^m - 2^30", "a*m - 20", "a - 1/2 + binomial(m, 2)*(a - 1/2)"])
def test_a_smaller_recurrence_at_some_order_is_not_overlooked(claim, weight):
    assert not claim("truncation", HALVED, with_memory(weight), {"m": "2..", "a": "(0, 1)"}).status.green
