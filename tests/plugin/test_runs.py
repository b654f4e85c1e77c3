"""One test for each claim, and a report that never says more than the run showed."""

import errno
import json
import os
import shlex
import sys
from xml.etree import ElementTree

import pytest


def test_each_claim_is_a_test_and_a_full_run_is_reported(project, run_pytest):
    project.write("specs/one", "a", project.claim("b", square=10, act="print"))
    status, out = run_pytest("specs", "--junitxml=junit.xml")
    assert status == 1
    assert "specs/one.claim.yaml:2: b fails at x = 3\n  expected  10\n  found     9 (certified)" in out
    assert "repeat    lbmverify run specs/one.claim.yaml::b" in out
    assert "said by the claim" in out
    assert "Traceback" not in out
    cases = ElementTree.parse("junit.xml").iter("testcase")
    assert {case.get("name"): case.find("failure") is not None for case in cases} == {"a": False, "b": True}
    record = project.record()
    assert (record["format"], record["complete"], record["green"]) == (1, True, False)
    assert [(each["id"], each["status"], each["evidence"]) for each in record["claims"]] == [
        ("a", "pass", "certified"),
        ("b", "fail", "certified"),
    ]


def test_a_spec_with_a_misspelt_name_keeps_the_run_from_being_green(project, cli):
    project.write("specs/one", "a")
    (project.root / "specs/insurance-claims.yaml").write_text("id: 7\nkind: flood")
    assert cli("run", "-n", "1").status == 0
    project.write("specs/two", "b")
    (project.root / "specs/two.claim.yaml").rename(project.root / "specs/two.claims.yaml")
    result = cli("run", "-n", "1")
    assert result.status == 1
    assert "not green: specs/two.claims.yaml was not run" in result.out
    assert result.out.count("not run") == 1
    assert not json.loads((project.root / "reports/verification.json").read_bytes())["green"]


def test_the_command_that_a_failure_gives_repeats_it(project, cli):
    project.write("specs/one", "a", project.claim("b", square=10))
    result = cli("run", "specs/one.claim.yaml::b")
    assert result.status == 1
    assert "1 fail (incomplete run)" in result.out


@pytest.mark.parametrize("name", ["run[1]/one", "a[0]", "p$HOME/one", "@x", "-x"])
def test_an_awkward_path_is_run_and_repeated(project, cli, name):
    project.write(name, "a", project.claim("b", square=10))
    project.write("other", "c")
    result = cli("run", f"./{name}.claim.yaml", "--report", "out[$HOME]", "--junitxml", "$HOME.xml")
    assert project.statuses("out[$HOME]/verification.json") == {"a": "pass", "b": "fail"}
    assert project.record("out[$HOME]/verification.json")["complete"]
    assert (project.root / "$HOME.xml").is_file()
    again = cli(*shlex.split(result.out.partition("repeat    lbmverify")[2].splitlines()[0]))
    assert (again.status, "\n1 fail (incomplete run)" in again.out) == (1, True)
    assert cli("run", f"./{name}.claim.yaml::absent", "other.claim.yaml").status == 2


@pytest.mark.parametrize("name", ["run[1]", "p$HOME"])
def test_a_project_in_an_awkward_directory_is_reported(project, cli, monkeypatch, name):
    project.write(f"{name}/specs/one", "a")
    project.write("other", "b")
    monkeypatch.chdir(name)
    for paths in ([], [project.root / name / "specs"]):
        assert "report: reports/verification.md" in cli("run", *paths).out
        assert project.statuses(f"{name}/reports/verification.json") == {"a": "pass"}


def test_a_name_that_is_not_utf_8_is_shown_with_escapes(project, cli):
    project.write(os.fsdecode(b"specs/caf\xe9"), "a")
    assert cli("run").status == 0
    assert project.record()["claims"][0]["location"] == r"specs/caf\xe9.claim.yaml:1"


def test_a_long_number_is_no_error_under_pytest(project, run_pytest):
    project.write("specs/one", project.claim("a", **{"for": {"x": "3 + 1/3^10000"}}))
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(sys.int_info.default_max_str_digits)
    try:
        assert run_pytest("specs")[0] == 0
    finally:
        sys.set_int_max_str_digits(limit)


def test_a_bad_spec_is_an_error_and_the_others_still_run(project, cli, run_pytest):
    project.write("specs/one", "a", project.claim("b", expcet=1), "a")
    (project.root / "specs/two.claim.yml").write_text("id: [unclosed\n")
    result = cli("run")
    assert result.status == 2
    assert "one.claim.yaml:2: b cannot be run: unknown key 'expcet'; did you mean 'expect'?" in result.out
    assert "its id is already used at specs/one.claim.yaml:1" in result.out
    assert [claim["status"] for claim in project.record()["claims"]] == ["pass", "error", "error", "error"]
    assert run_pytest("specs")[0] == 1


@pytest.mark.parametrize(
    "selection",
    [
        ["specs", "-k", "not b"],
        ["specs", "--deselect", "specs/one.claim.yaml::b"],
        ["specs", "--ignore", "specs/two.claim.yaml"],
        ["specs/one.claim.yaml::a"],
        ["specs/one.claim.yaml"],
    ],
)
def test_a_filtered_run_never_replaces_a_full_report(project, run_pytest, selection):
    project.write("specs/one", "a", "b")
    project.write("specs/two", "c")
    run_pytest("specs")
    full = project.files()
    assert run_pytest(*selection)[0] == 0
    assert project.files() == full
    run_pytest(*selection, "--lbmverify-report=reports")
    assert full.items() <= project.files().items()
    partial = project.record("reports/verification.partial.json")
    assert partial["complete"] == (selection == ["specs/one.claim.yaml"])
    assert not partial.get("whole_suite")
    run_pytest("specs")
    assert project.files() == full


def test_a_run_that_stops_at_a_failure_is_incomplete(project, cli):
    project.write("specs/one", project.claim("a", square=1), "b")
    assert cli("run", "-x", "--report", "out").status == 1
    assert project.record("out/verification.json")["complete"] is False
    assert "Incomplete run" in (project.root / "out/verification.md").read_text()


def test_a_skipped_claim_makes_the_run_incomplete(project, run_pytest):
    project.write("specs/one", "a", "b")
    (project.root / "conftest.py").write_text("def pytest_collection_modifyitems(items): items[0].add_marker('skip')")
    assert "incomplete run" in run_pytest("specs")[1]
    assert project.files() == {}


def test_a_run_with_no_claims_is_not_green(project, cli, run_pytest):
    (project.root / "specs").mkdir()
    assert cli("run").status == 2
    (project.root / "test_other.py").write_text("def test_other(): pass")
    status, out = run_pytest("--lbmverify-report=out")
    assert (status, "no claim ran" in out) == (1, True)
    project.write("specs/one", "a")
    assert cli("run", "-k", "nothing", "--report", "out").status == 2
    assert project.files("out") == project.files() == {}


def test_the_command_ignores_the_settings_of_the_project_around_it(project, cli, monkeypatch):
    project.write("specs/one", "a")
    project.write("specs/build/two", project.claim("b", square=1))
    (project.root / "pytest.ini").write_text("[pytest]\naddopts = --collect-only\n")
    (project.root / "conftest.py").write_text("raise RuntimeError")
    monkeypatch.setenv("PYTEST_ADDOPTS", "--collect-only")
    assert cli("run").status == 1
    assert project.statuses() == {"a": "pass", "b": "fail"}


def test_a_claim_behind_a_link_is_in_the_report(project, cli):
    project.write("specs/one", "a")
    project.write("elsewhere/two", project.claim("b", square=1))
    (project.root / "specs/linked").symlink_to(project.root / "elsewhere")
    assert cli("run").status == 1
    assert project.statuses() == {"a": "pass", "b": "fail"}


@pytest.mark.parametrize("writes", [0, 1, 2])
def test_a_full_disk_fails_the_run_and_leaves_the_old_report(project, cli, monkeypatch, writes):
    project.write("specs/one", project.claim("a", square=1))
    cli("run")
    before, room = project.files(), iter(range(writes))
    project.write("specs/one", "a")

    def fsync(descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    result = cli("run")
    assert result.status == 1
    assert "the report was not written" in result.out
    assert project.files() == before


def test_nested_suites_have_their_own_reports(project, cli):
    project.write("specs/one", "paper.a")
    project.write("specs/flow/two", "flow.b", project.claim("flow.c", square=1))
    (project.root / "specs/flow/suite.yaml").write_text("title: Flows")
    assert cli("run").status == 1
    assert project.statuses() == {"paper.a": "pass", "flow.b": "pass", "flow.c": "fail"}
    assert project.statuses("reports/flow/verification.json") == {"flow.b": "pass", "flow.c": "fail"}
    top = (project.root / "reports/verification.md").read_text()
    assert "**Not green:** 1 pass; in [the other suites](#other-suites), 1 pass, 1 fail." in top
    assert "[Flows](flow/verification.md)" in top
    assert "flow.b" not in top
    full = project.files()
    cli("run", "specs/flow", "--report", "alone")
    assert project.files("alone") == project.files("reports/flow")
    cli("run", "specs/flow", "--report", "reports")
    assert full.items() <= project.files().items()
    (project.root / "specs/flow/two.claim.yaml").unlink()
    assert cli("run").status == 0
    assert sorted(project.files()) == ["verification.html", "verification.json", "verification.md"]


def test_a_suite_file_with_a_misspelt_name_does_not_lose_its_strictness(project, cli):
    project.write("specs/one", "a")
    (project.root / "specs/suite.yml").write_text("strict: true")
    result = cli("run")
    assert (result.status, "rename it to suite.yaml" in result.out) == (2, True)


def test_a_bad_suite_file_is_bad_input(project, cli):
    project.write("specs/one", "a")
    (project.root / "specs/suite.yaml").write_text("title: T\nwaivers: {'*': ' '}")
    result = cli("run")
    assert result.status == 2
    assert "specs/suite.yaml:2: a waiver needs a reason" in result.out


@pytest.mark.parametrize(
    "option", [("-n", "many"), ("--time-limit", "0"), ("--time-limit", "nan"), ("--report", "pytest.ini/out")]
)
def test_a_bad_option_is_refused_before_any_claim_runs(project, cli, option):
    project.write("specs/one", project.claim("a", act="print"))
    result = cli("run", *option)
    assert result.status == 2
    assert "Traceback" not in result.err
    assert not (project.root / "print.pid").exists()


def test_an_unrelated_suite_imports_nothing_and_sees_nothing(project):
    (project.root / "data.yaml").write_text("not: [a spec")
    (project.root / "test_other.py").write_text(
        "import sys\n"
        "def test_other():\n"
        "    assert not {'sympy', 'numpy', 'pydantic', 'ruamel', 'multiprocessing'} & set(sys.modules)\n"
        "    assert {name for name in sys.modules if name.startswith('lbmverify.')} == {'lbmverify.plugin'}\n"
    )
    del project.environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"]
    project.environment.pop("COVERAGE_PROCESS_CONFIG", None)  # measuring coverage imports multiprocessing
    process = project.start("pytest", "-q", "-W", "error")
    out = process.communicate()[0]
    assert process.returncode == 0, out
    assert "lbmverify" not in out
    assert project.files() == {}


def test_an_interrupted_run_does_not_say_that_no_claim_ran_its_solver(project, run_pytest):
    project.write("specs/one", "a")
    (project.root / "conftest.py").write_text("def pytest_runtest_call(): raise KeyboardInterrupt")
    status, out = run_pytest("specs", f"--lbmverify-solver=d1q2={sys.executable}")
    assert (status, "it was interrupted" in out, "no claim ran" in out) == (pytest.ExitCode.INTERRUPTED, True, False)
