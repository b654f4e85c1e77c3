"""`lbmverify derive`: its forms of output, and the spec that it saves."""

import json
import shutil
import subprocess

import pytest

import lbmverify

RANGE = ("d1q2", "--set", "omega=3/2", "--for", "C=[-2, 1]")


def test_json_has_formulas_that_a_claim_can_read(cli, verified):
    found = json.loads(cli("derive", *RANGE, "--json").out)
    assert (found["format"], found["determinant"], found["missing"]) == (1, "kappa - 1", {})
    claim = {
        "id": "same",
        "kind": "formula",
        "for": {"C": "[-2, 1]"},
        "expect": {"equal": {f"if({found['stable']}, 1, 0)": "if(C >= -1 and C < 0, 1, 0)"}},
    }
    assert verified(json.dumps(claim)).status == "pass"


def test_the_saved_spec_is_proved_and_fails_for_another_rule(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: d1q2\n")
    result = cli("derive", "mine.yaml", *RANGE[1:], "--side", "right", "--save", "specs/mine.claim.yaml")
    assert (result.status, "not saved" in result.err) == (0, False)
    outcomes = lbmverify.verify(tmp_path / "specs", strict=True)
    assert {(each.status, each.evidence) for each in outcomes} == {("pass", "proved")}
    assert {each.kind for each in outcomes} == {"roots", "boundary-roots", "reflection", "gks"}
    (tmp_path / "mine.yaml").write_text("extends: d1q2\nright: {fm: 'fm[J-1]'}\n")
    failed = {each.id for each in lbmverify.verify(tmp_path / "specs") if each.status == "fail"}
    assert {"mine.stable", "mine.reflection"} <= failed


def test_a_range_of_one_point_is_saved_too(cli):
    result = cli("derive", "d1q2", "--for", "omega=[1, 1]", "--save", "one.claim.yaml")
    assert (result.status, "not saved" in result.err) == (0, False)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(cli, tmp_path):
    (tmp_path / "derived.tex").write_text(cli("derive", *RANGE, "--latex", "--picture", "region.pdf").out)
    subprocess.run(["pdflatex", "-halt-on-error", "derived.tex"], check=True, capture_output=True, timeout=60)
    assert r"\kappa - 1" in (tmp_path / "derived.tex").read_text()
    assert (tmp_path / "region.pdf").read_bytes().startswith(b"%PDF")


def test_a_finding_that_runs_out_of_time_is_missing_and_says_so(cli):
    result = cli("derive", *RANGE, "--json", "--time-limit", "0.0001")
    assert json.loads(result.out)["stable"] is None
    assert "--time-limit" in json.loads(result.out)["missing"]["stable"]
    assert result.status == 1


@pytest.mark.parametrize(
    ("kind", "expect", "right"),
    [
        ("reflection", "formula: z", "in general, R = -(kappa_incident - 1)*(kappa_reflected*z + omega - 1)/("),
        ("roots", "product: 7", "in general, (3*omega - 4)/(omega - 4)"),
        ("boundary-roots", "resultant: z - 7", "in general, the resultant is (z - 1)*(-omega + z + 1)"),
    ],
)
def test_a_refuted_formula_shows_the_right_one(verified, kind, expect, right):
    outcome = verified(f"{{id: wrong, kind: {kind}, scheme: d1q2, for: {{omega: '(0, 1)'}}, expect: {{{expect}}}}}")
    assert right in outcome.counterexample.found
