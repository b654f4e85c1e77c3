"""Claims that run on someone else's solver."""

import shutil
from pathlib import Path

import pytest

CLAIM = """
id: second-order
kind: convergence
scheme: d1q2-extrapolation
for: {sigma: 2, omega: 2, C: -1/2}
given: {meshes: [51, 101]}
expect: {order: 2}
"""
SHEET = """
tangential: ky
velocities: {f: [1, 0]}
conserved: {u: f}
equilibrium: {f: u}
relaxation: 1
left: ["f[n+1, 0] = 3/5*f[n, 0] - f[n, 0]/2"]
"""
SHEET_CODE = """
import numpy as np

def advance(f, steps, parameters, g, S):
    for _ in range(steps):
        f[0] = np.vstack([0.6 * f[0, 0] - np.roll(f[0, 0], -{offset}) / 2, f[0, :-1]])
    return f
"""


@pytest.fixture(autouse=True)
def solvers(project):
    shutil.copy(Path(__file__).parents[2] / "examples/solvers/plain.py", project.root)
    (project.root / "idle.py").write_text("def advance(f, steps, parameters, g, S):\n    return f\n")
    project.write("specs/one", "a")
    (project.root / "specs/two.claim.yaml").write_text(CLAIM)


def test_the_report_names_the_solver_and_is_not_the_default_one(project, cli):
    assert cli("run", "--solver", "d1q2-extrapolation=plain.py:advance").status == 0
    assert project.files() == {}
    assert cli("run", "--solver", "d1q2-extrapolation=idle.py:advance", "--report", "out").status == 1
    claims = project.record("out/verification.json")["claims"]
    assert [(each["status"], each.get("solver")) for each in claims] == [("pass", None), ("fail", "idle.py:advance")]
    assert "--solver d1q2-extrapolation=idle.py:advance" in claims[1]["counterexample"]["repeat"]


def test_a_solver_that_crashes_is_not_green_and_no_bad_input(project, cli):
    (project.root / "broken.py").write_text("def advance(*arguments):\n    return 1 / 0\n")
    result = cli("run", "--solver", "d1q2-extrapolation=broken.py:advance")
    assert (result.status, "ZeroDivisionError" in result.out) == (1, True)


def test_the_ini_file_binds_a_solver(project, run_pytest):
    (project.root / "pytest.ini").write_text("[pytest]\nlbmverify_solvers = d1q2-extrapolation=idle.py:advance\n")
    assert run_pytest("specs")[0] == 1
    assert run_pytest("specs/one.claim.yaml")[0] == 0


@pytest.fixture
def sheet(project):
    """A 2D scheme, its code, and a code that reads the next row, so that its mode z = 3/5 - exp(i ky)/2 grows."""
    (project.root / "sheet.yaml").write_text(SHEET)
    for name, offset in (("good", 0), ("bad", 1)):
        (project.root / f"{name}.py").write_text(SHEET_CODE.format(offset=offset))


def test_a_saved_gate_on_a_2d_code_runs_that_code(sheet, cli):
    analyze = ["analyze", "sheet.yaml", "--only", "tangential", "--points", 6, "--save", "gate.claim.yaml"]
    gate = cli(*analyze, "--solver", "bad.py:advance", "--width", 3).out.splitlines()[-1].split()[2:]
    assert cli(*gate).status == 0
    assert cli("run", "gate.claim.yaml", "-k", "code").status == 1
    assert cli(*(word.replace("bad.py", "good.py") for word in gate), "-k", "code").status == 1


def test_with_a_width_a_claim_about_wave_numbers_is_about_the_code(sheet, project, cli):
    claim = "{id: a, kind: tangential, scheme: sheet.yaml, expect: {verdict: no growing mode}}"
    (project.root / "flat.claim.yaml").write_text(claim)
    result = cli("run", "flat.claim.yaml", "--solver", "sheet.yaml=bad.py:advance", "--width", 3)
    assert (result.status, "growing: |z| = 1.100000" in result.out, "--width 3" in result.out) == (1, True, True)
    assert cli("run", "flat.claim.yaml", "--width", 3).status == 2


def test_a_solver_that_no_claim_ran_is_not_green(cli):
    result = cli("run", "specs/one.claim.yaml", "--solver", "d1q2=idle.py:advance")
    assert (result.status, "no claim ran the solver" in result.out) == (1, True)
    assert cli("run", "--solver", "d1q2=absent.py:advance").status == 2
