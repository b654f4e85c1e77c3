import json
import sys
from importlib.metadata import EntryPoint, EntryPoints
from pathlib import Path

import pytest

import lbmverify

LEAP_FROG = """\
parameters: {C: -1/2}
bulk: u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])
left:
  - u[n+1, 0] = u[n+1, 1]
right:
  - u[n+1, J-1] = g
"""
SECOND_ORDER = "extends: d1q2\nleft:\n  fp: 2*fp[0] - fp[1]\n"


def test_the_json_has_the_documented_shape(cli):
    Path("s.yaml").write_text(SECOND_ORDER)
    result = cli("analyze", "s.yaml", "--json")
    found = json.loads(result.out)
    assert (result.status, found["format"], found["periodic"]["verdict"]) == (0, 1, "stable")
    (mode,) = found["gks"]["left"]["modes"]
    expected = {"z": [-1, 0], "kappa": [[1, 0]], "order": 1, "raw_order": 2, "kind": "oscillating"}
    assert {key: mode[key] for key in expected} == expected
    assert (found["spectrum"]["points"], found["spectrum"]["outside"]) == (30, 28)
    assert found["spectrum"]["radius"] == pytest.approx(1.02436832638, abs=1e-11)
    assert found["convergence"]["order"] == pytest.approx(2, abs=0.01)
    assert dict(lbmverify.analyze(lbmverify.load_scheme("s.yaml"))) == found
    assert lbmverify.load_scheme(found["fd"]).program.levels == 2


def test_the_answer_comes_first(cli):
    answers = cli("analyze", "d1q2").out.split("\n\n")[1]
    for words in ("order", "stable", "smallest safe mesh", "S[1] ="):
        assert words in answers


def test_a_section_that_does_not_apply_says_why_and_the_others_run(cli):
    result = cli("analyze", "d1q2", "--set", "C=3/2", "--only", "gks,periodic", "--only", "fd", "--json")
    found = json.loads(result.out)
    assert result.status == 0
    assert set(found) == {"format", "gks", "periodic", "fd"}
    assert found["periodic"]["verdict"] == "unstable"
    assert "bulk" in json.dumps(found["gks"])


@pytest.mark.parametrize(
    ("scheme", "change"),
    [(SECOND_ORDER, ("2*fp[0] - fp[1]", "fp[0]")), (LEAP_FROG, ("u[n+1, 1]", "u[n, 1]"))],
    ids=["lattice", "finite differences"],
)
def test_saved_findings_pass_today_and_fail_when_the_scheme_changes(cli, scheme, change):
    Path("s.yaml").write_text(scheme)
    assert cli("analyze", "s.yaml", "--set", "C=-0.4", "--save", "specs/saved.claim.yaml").status == 0
    outcomes = lbmverify.verify("specs")
    assert {"gks", "spectrum", "convergence"} <= {outcome.kind for outcome in outcomes}
    assert [outcome.explanation() for outcome in outcomes if not outcome.status.green] == []
    assert "already exists" in cli("analyze", "s.yaml", "--save", "specs/saved.claim.yaml").err
    Path("s.yaml").write_text(scheme.replace(*change))
    again = cli("run", "specs", "-n", "1", "-k", "gks.left or saved.spectrum")
    assert again.status == 1
    assert "2 fail" in again.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere.yaml", "neither a built-in"),
        ("d1q2 --set omega", "NAME=VALUE"),
        ("d1q2 --set omega=1,98", "1.98"),
        ("d1q2 --set omgea=1", "did you mean 'omega'"),
        ("d1q2 --set lambda=0", "positive"),
        ("d1q2 --only gsk", "did you mean 'gks'"),
        ("d1q2-extrapolation --set sigma=9 --points 5", "d1q2-extrapolation.yaml:7: the stencil is wider"),
        ("d1q2 --points 99999999999", "limit"),
        ("d1q2 --save notes.txt", ".claim.yaml"),
    ],
)
def test_bad_input_exits_2(cli, arguments, message):
    result = cli("analyze", *arguments.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_init_writes_a_spec_that_passes_and_never_overwrites(cli):
    assert cli("init").status == 0
    assert [outcome.status for outcome in lbmverify.verify("specs")] == ["pass"] * 3
    Path("specs/my-outflow.yaml").write_text("mine")
    assert cli("init").status == 2
    assert Path("specs/my-outflow.yaml").read_text() == "mine"


def test_every_public_name_can_be_imported():
    assert all(getattr(lbmverify, name) is not None for name in lbmverify.__all__)


def test_another_package_can_add_a_kind(verified, monkeypatch):
    class Omega(lbmverify.Expect):
        value: lbmverify.Expression

    def check(case):
        found, expected = case.scheme.parameters["omega"], case.scope.value(case.expect.value)
        return lbmverify.Finding(found == expected, lbmverify.Evidence.CERTIFIED, str(expected), str(found))

    monkeypatch.setattr(sys, "added_kind", lbmverify.Kind(lbmverify.Given, Omega, check), raising=False)
    added = EntryPoints([EntryPoint("omega", "sys:added_kind", "lbmverify.kinds")])
    monkeypatch.setattr("lbmverify.claims.kind.entry_points", lambda group: added.select(group=group))
    statuses = [
        verified(f"{{id: a, kind: omega, scheme: d1q2, expect: {{value: {value}}}}}").status for value in (2, 3)
    ]
    assert statuses == ["pass", "fail"]


def test_a_rule_wider_than_the_convergence_test_leaves_the_other_sections(cli):
    Path("s.yaml").write_text("extends: d1q2\nleft:\n  fp: fp[60]\n")
    found = json.loads(cli("analyze", "s.yaml", "--only", "convergence,periodic", "--json").out)
    assert (found["convergence"]["status"], found["periodic"]["verdict"]) == ("not applicable", "stable")


def test_a_very_long_number_is_printed(cli):
    result = cli("analyze", "d1q2", "--set", "lambda=10^5000", "--only", "fd")
    assert (result.status, "10^5000" in result.out) == (0, True)


def test_the_summary_says_when_the_mass_grows(cli):
    Path("linear.yaml").write_text("boundary:\n  - missing[n+1, 0] = 2*f[n+1, 1] - f[n+1, 2]\n")
    Path("s.yaml").write_text("extends: d1q3-isothermal\nright: linear.yaml\n")
    out = " ".join(cli("analyze", "s.yaml", "--only", "gks").out.split())
    assert "1 steady mode, none exponential, but the mass (rho) and q grow like n" in out
