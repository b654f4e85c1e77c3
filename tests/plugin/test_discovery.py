"""Which claims run when no path is given."""

import pytest

from lbmverify.claims.discovery import default_suite
from lbmverify.claims.suite import packaged_suite

KUBERNETES = "apiVersion: v1\nkind: PersistentVolumeClaim\nmetadata: {name: data, labels: {id: a}}\n"


@pytest.mark.parametrize(
    ("spec", "inside"),
    [
        ("specs/one", "specs"),
        ("specs/one", "specs/deeper"),
        ("specs/one", "src"),
        ("one", "."),
        ("tests/claims/one", "."),
        ("tests/claims/one", "src"),
    ],
)
def test_without_specs_here_the_projects_claims_run(project, cli, monkeypatch, spec, inside):
    project.write(spec, project.claim("mine", square=1))
    (project.root / inside).mkdir(exist_ok=True)
    monkeypatch.chdir(project.root / inside)
    result = cli("run")
    assert result.status == 1
    assert "this runs the project's claims in" in result.out
    assert "mine fails" in result.out


def test_the_audit_finds_them_too(project, cli, monkeypatch):
    project.write("specs/one", "mine")
    monkeypatch.chdir("specs")
    out = cli("audit", "-n", 1).out
    assert "this runs the project's claims in this directory" in out
    assert "claims: 1;" in out


def test_with_no_claims_it_says_that_it_runs_the_paper(project):
    (project.root / "data.claim.yaml").write_text(KUBERNETES)
    project.write("lib/site-packages/other/one", "a")
    suite, remark = default_suite()
    assert suite == packaged_suite()
    assert "runs the paper's suite" in remark


def test_the_claim_of_another_program_is_left_alone_unless_it_is_named_or_in_a_suite(project, run_pytest):
    (project.root / "test_other.py").write_text("def test_other(): pass")
    (project.root / "data.claim.yaml").write_text(KUBERNETES)
    assert run_pytest()[0] == 0
    assert run_pytest("data.claim.yaml")[0] == 1
    (project.root / "suite.yaml").write_text("title: Mine")
    assert run_pytest()[0] == 1


@pytest.mark.parametrize("text", ["", "id: a\nkind: gks\n", "- {kind: gks, expect: [\n"])
def test_a_broken_claim_outside_a_suite_is_still_reported(project, run_pytest, text):
    (project.root / "mine.claim.yaml").write_text(text)
    assert run_pytest()[0] == 1
