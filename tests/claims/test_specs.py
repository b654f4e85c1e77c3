"""Specs in general: `for`, `where`, statuses, evidence and errata, on the simplest kinds."""

import re

import pytest

RULE = """\
id: mine
kind: rule
scheme:
  extends: d1q2
  left:
    fp: fp[0]
"""
MOMENTUM = "id: mine\nkind: moments\nscheme: d1q2\n"
CONSERVES_MOMENTUM = "expect:\n  collision:\n    fp - fm: fp - fm\n"  # true at omega = 0 only
CONSERVES_MASS = "expect:\n  collision:\n    fp + fm: u\n"


@pytest.mark.parametrize(
    ("ranges", "status", "evidence"),
    [
        ("omega: 0", "pass", "certified"),
        ("omega: 0..1", "fail", "certified"),
        ("omega: {values: [0, 0.0]}", "pass", "certified"),
        ("omega: 1 + 2*C", "pass", "certified"),
        ("omega: a - 1\n  a: 1", "pass", "certified"),
        ("omega: 0\n  C: (-1, 1)", "pass", "proved"),
        ('omega: "[0, 1e-9]"', "fail", "certified"),
        ("omega: 3..2", "inconclusive", None),
        ("omega: (1, 1)", "inconclusive", None),
        ("omega: 0..5\nwhere: omega < 1", "pass", "certified"),
        ("omega: 0..5\nwhere: [omega > 1, omega < 2]", "inconclusive", None),
        ("omega: (-1, 1)\nwhere: omega > 2", "inconclusive", None),
        ("omega: 0..1\nholds: false", "fail", "certified"),
        ("omega: 1..2\nholds: false", "pass", "certified"),
        ("omega: 0\n  C: (-1, 1)\nholds: false", "fail", "proved"),
        ("omega: 0\nevidence: proved", "inconclusive", "certified"),
    ],
)
def test_status_and_evidence(verified, ranges, status, evidence):
    outcome = verified(f"{MOMENTUM}{CONSERVES_MOMENTUM}for:\n  {ranges}\n")
    assert (outcome.status, outcome.evidence) == (status, evidence), outcome.explanation()


def test_a_failure_says_what_is_false_and_where(verified):
    outcome = verified(MOMENTUM + CONSERVES_MOMENTUM + "for: {omega: 0..3, C: 0}")
    first, expected, found, repeat = outcome.explanation().splitlines()
    assert first.endswith("test.claim.yaml:6: mine fails at omega = 1, C = 0")
    assert expected.split()[:2] == ["expected", "fp"]
    assert re.fullmatch(r" +found +0; they differ at fm = \S+, fp = \S+ \(certified\)", found)
    assert repeat.endswith("test.claim.yaml::mine")


def test_an_identity_is_not_proved_across_a_pole(verified):
    outcome = verified(RULE + "for:\n  C: (-1, 1)\nexpect:\n  equals:\n    fp: fp[0]*(C^2 - 1/9)/(C - 1/3)/(C + 1/3)")
    assert not outcome.status.green


@pytest.mark.parametrize(
    ("main", "printed", "status"),
    [("0", "1", "erratum"), ("0", "0", "fail"), ("1", "2", "fail"), ("0", "1..0", "inconclusive"), ("0", "a", "error")],
)
def test_an_erratum_needs_the_printed_form_refuted_and_the_correction_to_hold(verified, main, printed, status):
    outcome = verified(f"{MOMENTUM}{CONSERVES_MOMENTUM}for: {{omega: {main}}}\nprinted:\n  for: {{omega: {printed}}}")
    assert outcome.status == status
    assert (outcome.erratum is not None) == (status == "erratum")


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (MOMENTUM + "for:\n  omega: [0, 1]\n" + CONSERVES_MASS, 5, 'write "[0, 1]"'),
        (MOMENTUM + "for:\n  C: [-1, 0)\n" + CONSERVES_MASS, 5, '"[-1, 0)"'),
        (MOMENTUM + "for: {omega: (0, 2)}\n" + CONSERVES_MASS, 4, "in quotes"),
        (MOMENTUM + "for:\n  omega: 1,98\n" + CONSERVES_MASS, 5, "1.98"),
        (MOMENTUM + "for:\n  omgea: 1\n" + CONSERVES_MASS, 5, "did you mean 'omega'"),
        (MOMENTUM + "for:\n  omega: 1..10^9\n" + CONSERVES_MASS, 5, "at most"),
        (MOMENTUM + "for:\n  omega: 1..999\n  C: 1..999\n" + CONSERVES_MASS, 8, "limit"),
        (MOMENTUM + "where: omega\n" + CONSERVES_MASS, 4, "expected a condition"),
        (MOMENTUM + "expcet: {}", 4, "did you mean 'expect'"),
        (MOMENTUM + "flux: any\n" + CONSERVES_MASS, 4, "belongs under 'given'"),
        (MOMENTUM + "expect: stable", 4, "the choices are collision, equilibrium"),
        (MOMENTUM + "expect: {}", 4, "needs at least one of"),
        (MOMENTUM + "expect:\n  collision: {}", 5, "needs at least one of"),
        (MOMENTUM + "expect:\n  colision: {u: u}", 5, "did you mean 'collision'"),
        (MOMENTUM + "given: {flux: all}\n" + CONSERVES_MASS, 4, "cannot be 'all'"),
        (MOMENTUM + CONSERVES_MASS + "printed:\n  nature: slip", 1, "must change"),
        (MOMENTUM, 1, "'expect' is missing"),
        ("id: mine\nkind: momnets\n", 2, "did you mean 'moments'"),
        ("id: my claim\nkind: moments\n", 1, "only letters"),
        ("id: mine\nkind: moments\nscheme: nowhere.yaml\n" + CONSERVES_MASS, 3, "neither a built-in"),
        ("# nothing yet\n", 1, "no claim"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_a_bad_spec_is_an_error_at_its_line(verified, text, line, message):
    outcome = verified(text)
    assert (outcome.status, outcome.bad_input) == ("error", True)
    assert outcome.location.endswith(f"test.claim.yaml:{line}")
    assert message in outcome.reason


@pytest.mark.parametrize(
    ("expect", "status"),
    [
        ("degree: 0", "pass"),
        ("degree: 1", "fail"),
        ("degree: -1", "fail"),
        ("equals:\n    - fp[n+1, 0] = fp_post[n, 0]", "pass"),
        ("equals:\n    fp: fp[1]", "fail"),
    ],
)
def test_rule_claims(verified, expect, status):
    assert verified(f"{RULE}expect:\n  {expect}").status == status


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("expect: {errors: [2.432E-04, 1.189E-04, 5.840E-05], orders: [1.50, 1.50], order: 3/2}", "pass"),
        ("expect: {errors: [2.4E-04, 0.00012, 6E-05]}", "pass"),
        ("expect: {errors: [2.432E-04, 1.189E-04, 5.841E-05]}", "fail"),
        ("expect: {errors: [2.400E-04, 1.189E-04, 5.840E-05]}", "fail"),
        ("expect: {errors: [0, 0, 0]}", "fail"),
        ("expect: {errors: [0, 0, 0]}\nfor: {C: -1}", "pass"),
        ("expect: {errors: [2.432E-04]}", "error"),
        ("expect: {orders: [1.50, 1.51]}", "fail"),
        ("expect: {order: 2}", "fail"),
        ("expect: {conserves: true}", "fail"),
        ("expect: {order: 2}\nfor: {C: -10^9}", "fail"),
        ("expect: {order: 2}\nfor: {C: -1}", "inconclusive"),
    ],
)
def test_convergence_claims(verified, keys, status):
    outcome = verified(f"id: mine\nkind: convergence\nscheme: d1q2\ngiven: {{meshes: [50, 80, 128]}}\n{keys}")
    assert outcome.status == status, outcome.explanation()


@pytest.mark.parametrize(("sigma", "status"), [(1, "pass"), (2, "fail")])
def test_a_whole_number_is_not_rounded_to(verified, sigma, status):
    text = (
        f"id: mine\nkind: spectrum\nscheme: d1q2-extrapolation\nfor: {{sigma: {sigma}, J: 30}}\nexpect: {{radius: 1}}"
    )
    outcome = verified(text)
    assert outcome.status == status
    assert status == "pass" or outcome.counterexample.found.startswith("1.024368")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("{1.2, 1.5}", "{values: [1.2, 1.5]}"),
        ("{-1/2, 1/2}", "{values: [-1/2, 1/2]}"),
        ("1.2, 1.5", "{values: [1.2, 1.5]}"),
        ("1; 2", "{values: [1, 2]}"),
        ("1.2 to 1.5", '"[1.2, 1.5]"'),
        ("-1:1", "-1..1"),
    ],
)
def test_the_advice_on_a_range_in_another_notation_can_be_followed(verified, typed, meant):
    spec = "id: a\nkind: formula\nexpect: {conditions: [x < 3]}\nfor:\n  x: "
    assert meant in verified(spec + typed).reason
    assert verified(spec + meant).status == "pass"
