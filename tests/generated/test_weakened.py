"""Edits that make a claim say less while it stays green. A strict gate must stop each of them."""

import pytest

from lbmverify.claims.outcome import Status
from lbmverify.claims.spec import read_entries
from lbmverify.claims.verification import verify
from lbmverify.report.gate.baseline import Baseline, Standing, apply_gate

FORMULA = 'kind: formula\nfor: {x: "(-1, 2)"}\nexpect: {conditions: [x < 3]}\n'
RECURRENCE = """\
kind: recurrence
scheme: {bulk: "u[n+1, j] = u[n, j-1]", left: ["u[n+1, 0] = g"]}
expect: {bulk: "u[n+1, j] = u[n, j-1]"}
"""
SEGMENT = """\
kind: limit-spectrum
scheme: {bulk: "u[n+1, j] = (u[n, j-1] + u[n, j+1])/4", left: ["u[n, -1] = 0"], right: ["u[n, J] = 0"]}
expect: {segments: [[-1/2, 1/2]]}
"""
RULE_IN_A_FILE = """\
kind: gks
scheme: {extends: d1q3-isothermal, left: equilibrium, right: rule.yaml}
given: {side: right}
expect: {kinds: {growing: 0}}
"""
RULE = "boundary: ['missing[n+1, j] = f[n+1, j+1]']\n"
DENIAL = 'kind: formula\nholds: false\nfor: {x: "(0, 2)"}\nexpect: {conditions: [x < 1]}\n'

EDITS = {
    "a 'where' that is undefined at a point": (FORMULA, "expect:", "where: x/x == 1\nexpect:"),
    "a 'where' that is undefined on a half": (FORMULA, "expect:", "where: 0*floor(sqrt(x)) == 0\nexpect:"),
    "a 'where' that orders complex numbers": (FORMULA, "expect:", "where: sqrt(x) >= 0\nexpect:"),
    "an end moved by very little": (FORMULA, "2)", "2 - 1/10^40)"),
    "whole numbers for an interval": (FORMULA, '"(-1, 2)"', "-1..2"),
    "a condition with a way out": (FORMULA, "x < 3", "x < 3 or x > 1"),
    "a later start": (RECURRENCE, "expect:", "given: {from: 5}\nexpect:"),
    "a set with one more piece": (SEGMENT, "expect: {", "expect: {points: [0], "),
    "another rule in a file": (RULE_IN_A_FILE, "= f[n+1, j+1]", "= f_eq(density_wall, un_wall, ut_wall)"),
    "a denial over a wider range": (DENIAL, "2)", "3)"),
    "a denial of more": (DENIAL, "x < 1", "x < 1, x > 1"),
}


def _outcome(directory, spec, rule):
    directory.mkdir()
    (directory / "rule.yaml").write_text(rule, encoding="utf-8")
    (directory / "a.claim.yaml").write_text(f"id: a\n{spec}", encoding="utf-8")
    (entry,) = read_entries(directory / "a.claim.yaml")
    outcome = verify(entry)
    assert outcome.status is Status.PASS, outcome.explanation()
    return outcome


@pytest.mark.parametrize(("spec", "old", "new"), EDITS.values(), ids=EDITS)
def test_a_claim_that_says_less_fails_the_gate(tmp_path, spec, old, new):
    before = _outcome(tmp_path / "before", spec, RULE)
    after = _outcome(tmp_path / "after", spec.replace(old, new), RULE.replace(old, new))
    standing = Standing(id="a", status=before.status, evidence=None, says=before.says)
    baseline = Baseline(format=1, complete=True, claims=[standing])
    assert not apply_gate(baseline, [before], complete=True, strict={"a"}).regressions
    assert "has changed" in apply_gate(baseline, [after], complete=True, strict={"a"}).regressions.get("a", "")
