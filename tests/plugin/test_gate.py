"""The gate, from both commands."""

import json
from xml.etree import ElementTree

import pytest


def baseline(project, *claims, **keys):
    """Write a baseline that has only the keys of the fixed interface."""
    claims = [dict(zip(("id", "status", "evidence"), claim, strict=True)) for claim in claims]
    (project.root / "old.json").write_text(json.dumps({"format": 1, "complete": True, "claims": claims} | keys))


def test_stronger_evidence_new_claims_and_mended_ones_pass(project, cli):
    project.write("specs/one", "a", "b", "c", "new")
    baseline(project, ("a", "pass", "measured"), ("b", "erratum", "certified"), ("c", "fail", "proved"))
    result = cli("run", "--baseline", "old.json")
    assert (result.status, "gate: no regressions" in result.out) == (0, True)


@pytest.mark.parametrize(
    ("earlier", "message"),
    [
        (("gone", "pass", "measured"), "gone has vanished"),
        (("gone", "inconclusive", None), "gone has vanished"),
        (("a", "pass", "proved"), "a was proved, and is now only certified"),
    ],
)
def test_green_claims_can_fail_the_gate(project, cli, run_pytest, earlier, message):
    project.write("specs/one", "a")
    baseline(project, earlier)
    result = cli("run", "--baseline", "old.json")
    assert (result.status, message in result.out) == (1, True)
    assert project.record()["green"] is False
    assert "**Not green:**" in (project.root / "reports/verification.md").read_text()
    status, out = run_pytest("specs", "--lbmverify-baseline=old.json")
    assert (status, message in out) == (1, True)


def test_a_claim_that_stops_being_green_is_named(project, cli):
    project.write("specs/one", project.claim("a", square=1))
    baseline(project, ("a", "erratum", "certified"))
    assert "a was erratum, and is now fail" in cli("run", "--baseline", "old.json").out


def test_a_filter_does_not_get_round_the_gate(project, cli):
    project.write("specs/one", "first", project.claim("second", square=1))
    baseline(project, ("first", "pass", "certified"), ("second", "pass", "certified"))
    assert cli("run", "-k", "first", "--baseline", "old.json").status == 1


def test_running_twice_does_not_get_round_the_gate(project, cli):
    project.write("specs/one", "a", "b")
    cli("run")
    project.write("specs/one", "a")
    assert [cli("run", "--baseline", "reports/verification.json").status for _ in range(2)] == [1, 1]
    assert project.statuses() == {"a": "pass", "b": "pass"}


def test_deleting_every_spec_does_not_get_round_the_gate(project, run_pytest):
    (project.root / "test_other.py").write_text("def test_other(): pass")
    baseline(project, ("a", "pass", "certified"))
    assert run_pytest("--lbmverify-baseline=old.json")[0] == 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"complete": False}, "filtered or interrupted"),
        ({"claims": []}, "lists no claim"),
        ({"format": 2}, "format"),
        ({"claims": [{"id": "a", "status": "fine", "evidence": None}]}, "claims.0.status"),
    ],
)
def test_a_baseline_that_would_check_nothing_is_refused(project, cli, keys, message):
    project.write("specs/one", "a")
    baseline(project, ("a", "pass", "certified"), **keys)
    result = cli("run", "--baseline", "old.json")
    assert (result.status, message in result.err) == (2, True)


def test_a_missing_or_torn_baseline_is_refused(project, cli, run_pytest):
    project.write("specs/one", "a")
    assert cli("run", "--baseline", "old.json").status == 2
    assert run_pytest("specs", "--lbmverify-baseline=")[0] == pytest.ExitCode.USAGE_ERROR
    (project.root / "old.json").write_text('{"format": 1,\n')
    assert "old.json:2: not valid JSON" in cli("run", "--baseline", "old.json").err


def test_a_claim_that_says_less_is_listed_and_fails_a_strict_gate(project, cli, run_pytest):
    both, one = {"for": {"x": {"values": [3, -3]}}}, {"for": {"x": 3}}
    project.write("specs/one", project.claim("less", **both), project.claim("more", **one), "same")
    cli("run", "--report", "old")
    project.write("specs/moved", "same", project.claim("more", **both), project.claim("less", **one))
    (project.root / "specs/one.claim.yaml").unlink()
    result = cli("run", "--baseline", "old/verification.json")
    assert result.status == 0
    assert "  less has changed: x was 3, -3, and is now 3\n  more has only widened" in result.out
    assert list(project.record()["changes"]) == ["less", "more"]
    assert cli("run", "--baseline", "old/verification.json", "--strict").status == 1
    assert (list(project.record()["regressions"]), list(project.record()["changes"])) == (["less"], ["more"])
    assert run_pytest("specs", "--lbmverify-baseline=old/verification.json", "--lbmverify-strict")[0] == 1
    (project.root / "specs/suite.yaml").write_text("strict: true")
    assert cli("run", "--baseline", "old/verification.json").status == 1


def test_an_edited_scheme_file_fails_a_strict_gate(cli, tmp_path):
    cli("init")
    spec = "{id: a, kind: periodic, scheme: my-outflow.yaml, expect: {verdict: stable}}"
    (tmp_path / "specs/my-outflow.claim.yaml").write_text(spec)
    assert cli("run", "--report", "old").status == 0
    assert cli("run", "--baseline", "old/verification.json").status == 0
    (tmp_path / "specs/my-outflow.yaml").write_text("extends: d1q2")
    result = cli("run", "--baseline", "old/verification.json")
    assert (result.status, "a has changed: its scheme differs in left" in result.out) == (1, True)


def test_a_released_baseline_lists_what_may_have_changed_and_fails_nothing(project, cli):
    project.write("specs/one", "a", "b")
    labels = {"a": "x = 3", "b": "x = 3, -3"}
    claims = [{"id": name, "status": "pass", "evidence": "certified", "ranges": text} for name, text in labels.items()]
    (project.root / "old.json").write_text(json.dumps({"format": 1, "complete": True, "claims": claims}))
    assert cli("run", "--baseline", "old.json", "--strict").status == 0
    assert list(project.record()["changes"]) == ["b"]


def test_a_failed_gate_is_a_failure_in_junit(project, cli):
    project.write("specs/one", "a")
    baseline(project, ("a", "pass", "certified"), ("gone", "pass", "certified"))
    assert cli("run", "--baseline", "old.json", "--junitxml", "junit.xml").status == 1
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert [failure.text for failure in suite.iter("failure")] == ["gone has vanished"]
