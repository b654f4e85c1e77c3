"""Claims that were only sampled, and the runs and suites that refuse them."""

import pytest

import lbmverify


def sampled(project, name):
    """The toy kind has no proofs, and it reads only the whole part of x."""
    return project.claim(name, **{"for": {"x": "[3, 4)"}})


def test_a_sampled_claim_is_counted_apart_and_is_not_green_in_a_strict_run(project, cli, run_pytest):
    project.write("specs/one", "a", sampled(project, "b"))
    result = cli("run")
    assert (result.status, "1 pass, 1 pass (sampled)" in result.out) == (0, True)
    assert [claim.get("sampled") for claim in project.record()["claims"]] == [None, True]
    assert "1 pass, 1 pass (sampled)" in (project.root / "reports/verification.md").read_text()
    assert cli("run", "--strict").status == 1
    assert project.statuses() == {"a": "pass", "b": "inconclusive"}
    assert run_pytest("specs", "--lbmverify-strict")[0] == 1


def test_a_nested_suite_is_as_strict_as_the_one_around_it_unless_it_says_otherwise(project, cli):
    for name, text in {"": "strict: true", "silent": "title: Silent", "lax": "strict: false"}.items():
        project.write(f"specs/{name}/one", sampled(project, name or "top"))
        (project.root / "specs" / name / "suite.yaml").write_text(text)
    cli("run")
    expected = {"top": "inconclusive", "silent": "inconclusive", "lax": "pass"}
    assert project.statuses() == expected
    assert {outcome.id: outcome.status for outcome in lbmverify.verify("specs")} == expected
    assert [cli("run", *words).status for words in (["specs/silent"], ["specs/lax"], ["specs/lax", "--strict"])] == [
        1,
        0,
        1,
    ]


@pytest.mark.parametrize("text", ["strict: very", "strict: [true"])
def test_a_faulty_suite_file_is_not_taken_for_a_lax_one(project, cli, text):
    project.write("specs/one", sampled(project, "a"))
    (project.root / "specs/suite.yaml").write_text(text)
    result = cli("run", "specs/one.claim.yaml")
    assert (result.status, "specs/suite.yaml:1" in result.out) == (2, True)


def test_a_claim_that_has_come_to_be_sampled_is_listed(project, cli):
    project.write("specs/one", "a")
    cli("run", "--report", "old")
    project.write("specs/one", sampled(project, "a"))
    assert cli("run", "--baseline", "old/verification.json").status == 0
    assert project.record()["changes"]["a"] == "has changed: x was 3, and is now [3, 4); it is now only sampled"


def test_evidence_that_is_too_weak_says_why(project):
    (outcome,) = lbmverify.verify(project.write("specs/one", sampled(project, "a") | {"evidence": "proved"}))
    assert outcome.status == "inconclusive"
    assert outcome.reason.startswith("it must be proved, and is only certified: at x in [3, 4), ")
