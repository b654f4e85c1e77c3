"""Bulks that need more than the roots of a linear symbol: a Jordan block, and a switch on the state."""

import pytest

WAVE = "u[n+1, j] = 2*u[n, j] - u[n-1, j] + a*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
SWITCH = "u[n+1, j] = u[n, j] - if(u[n, j] > 0, a*(u[n, j] - u[n, j-1]), 5*(u[n, j+1] - u[n, j]))"


def claim(bulk, values, expect, more=""):
    scheme = f"{{periodic: true, parameters: {{a: 1/2}}, bulk: '{bulk}', {more}}}"
    return f"id: x\nkind: periodic\nscheme: {scheme}\nfor: {values}\nexpect: {expect}"


def test_a_jordan_block_is_the_cause_up_to_the_courant_limit(verified):
    found = verified(claim(WAVE, '{a: "(0, 1]"}', "{cause: jordan-block}"))
    assert (found.status, found.evidence) == ("pass", "proved")


@pytest.mark.parametrize("values", ['{a: "(0, 1 + 1e-12]"}', '{t: "(0, 1)", a: 1 + 1e-12 - (t - 0.3141)^2}'])
def test_growth_in_a_sliver_is_not_called_a_jordan_block(verified, values):
    assert verified(claim(WAVE, values, "{cause: jordan-block}")).status == "fail"


@pytest.mark.parametrize(("state", "status"), [(1, "pass"), (-1, "fail"), (0, "inconclusive")])
def test_the_base_state_chooses_the_branch(verified, state, status):
    assert verified(claim(SWITCH, '{a: "(0, 1]"}', "{verdict: stable}", f"about: {{u: {state}}}")).status == status
