"""Endless ranges, on a toy kind whose truth is set by the test."""

import pytest

from lbmverify.algebra.symbols import symbol
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Induction, Unproved, certified, proved
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import nonzero
from lbmverify.scheme.validation import Expression

J = symbol("J")


class Vanishing(Expect):
    zero: Expression


def check(case):
    return certified(nonzero(case.scope.value(case.expect.zero)), "zero", "not zero")


@pytest.fixture
def outcome(verified, monkeypatch):
    def run(ranges, zero, proof, more=""):
        def prove_onward(case):
            case.scope.value(case.expect.zero)
            return proof

        kind = OwnKind(Given, Vanishing, check, needs_scheme=False, variables=("J",), prove_onward=prove_onward)
        monkeypatch.setattr("lbmverify.claims.claim.find_kind", lambda name: kind)
        return verified(f"id: a\nkind: toy\nfor: {{{ranges}}}\nexpect: {{zero: '{zero}'}}\n{more}")

    return run


ALWAYS = Induction(proved("zero", "zero"))
AT_FORTY = "if(J == 40, 1, 0)"


def test_members_alone_never_make_it_green(outcome):
    assert outcome("J: 1..", AT_FORTY, Unproved("no method")).status == "inconclusive"


def test_a_suspect_or_an_exception_is_decided(outcome):
    for proof in (Unproved("", [{J: 40}]), Induction(ALWAYS.finding, [{J: 40}])):
        assert outcome("J: 1..", AT_FORTY, proof).counterexample.parameters == "J = 40"
        assert outcome("J: 1.. by 2", AT_FORTY, proof).status != "fail"
        assert outcome("J: 41..", AT_FORTY, proof).status != "fail"


def test_a_proof_is_spot_checked(outcome):
    assert outcome("J: 4.. by 2", "mod(J, 2)", ALWAYS).evidence == "proved"
    assert outcome("J: 4..", "mod(J, 2)", ALWAYS).counterexample.parameters == "J = 5"


@pytest.mark.parametrize(
    ("divisor", "status"), [("J - 1000", "inconclusive"), ("2*J - 1001", "pass"), ("J - 3", "pass")]
)
def test_each_member_must_have_a_value(outcome, divisor, status):
    assert outcome("J: 5..", f"({divisor})/({divisor}) - 1", ALWAYS).status == status


def test_a_region_that_depends_on_the_member_needs_an_argument_that_allows_it(outcome):
    assert outcome("J: 5..", "0", ALWAYS, "where: J != 7").status == "inconclusive"
    assert outcome("J: 5..", "0", Induction(ALWAYS.finding, any_region=True), "where: J != 7").status == "pass"


def test_one_endless_range_may_start_at_another(outcome):
    found = outcome("s: 1.., J: s + 2..", "if(s == 2 and J == 5, 1, 0)", Unproved(""))
    assert found.counterexample.parameters == "s = 2, J = 5"


@pytest.mark.parametrize("text", ["1/2..", "1.. by 0"])
def test_an_endless_range_is_of_whole_numbers(outcome, text):
    assert outcome(f"J: {text}", "0", ALWAYS).bad_input


@pytest.mark.parametrize(
    ("where", "status"), [("J < 0", "inconclusive"), ("2*J == 15", "inconclusive"), ("J > 50", "pass")]
)
def test_some_member_must_be_in_the_region(outcome, where, status):
    assert outcome("J: 5..", "0", Induction(ALWAYS.finding, any_region=True), f"where: {where}").status == status


def test_a_denial_is_about_each_member(outcome):
    assert outcome("J: 1..", "J - 3", Unproved(""), "holds: false").counterexample.parameters == "J = 3"
    assert outcome("J: 1..", "J - 40", Unproved(""), "holds: false").status == "inconclusive"
