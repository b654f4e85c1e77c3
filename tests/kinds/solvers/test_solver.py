"""Claims about someone's code: each must fail when the code is not what it says."""

from pathlib import Path

import pytest

from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.binding import Binding, bound
from lbmverify.solver.foreign.external import load_solver

SOURCE = (Path(__file__).parents[3] / "examples/solvers/plain.py").read_text()
LINEARISED = "linearised: {extends: d1q2, right: {fm: '-fp[J-1] + g'}}"


def code(old="", new=""):
    names = {}
    exec(SOURCE.replace(old, new), names)
    return Binding(load_scheme("d1q2"), load_solver(names["advance"]))


def spec(expect, given="{}"):
    return f"id: a\nstatement: A.\nkind: solver\nscheme: d1q2\ngiven: {given}\nexpect: {{{expect}}}"


@pytest.mark.parametrize(
    ("expect", "edit"),
    [
        ("agrees: false", ("fp[-2]", "fp[-1]")),
        (LINEARISED, ("fp[-2]", "fp[-1]")),
        ("rules: {right: copy}", ("-fp[-2] + g[n]", "f[1, -2]")),
    ],
)
def test_a_claim_about_changed_code_holds_for_that_code_alone(expect, edit, verified):
    for binding, status in ((code(*edit), "pass"), (code(), "fail")):
        with bound([binding]):
            assert verified(spec(expect)).status == status


def test_code_that_should_agree_fails_with_the_place_and_the_cause(verified):
    with bound([code()]):
        assert verified(spec("agrees: true")).status == "pass"
    with bound([code("fp[-2]", "fp[-1]")]):
        assert "node 23, population fm: an index is off by one" in verified(spec("agrees: true")).counterexample.found


def test_without_the_code_or_its_width_the_claim_is_undecided(verified):
    unbound = verified(spec("agrees: true"))
    assert (unbound.status, "--solver d1q2=SOLVER" in unbound.reason) == ("inconclusive", True)
    with bound([code()]):
        assert verified(spec("agrees: true", "{width: 4}")).status == "inconclusive"
