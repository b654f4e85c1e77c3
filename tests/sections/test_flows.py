"""What `analyze` and `map` say and save of a 2D flow and of a wave equation."""

import csv
import json

import numpy as np
import pytest

import lbmverify

WAVE = {
    "bulk": "u[n+1, j] = 2*u[n, j] - u[n-1, j] + (u[n, j+1] - 2*u[n, j] + u[n, j-1])/4",
    "left": ["u[n+1, 0] = g"],
    "right": ["u[n+1, J-1] = g"],
}


def test_a_wave_equation_is_run_on_a_pulse():
    text = str(lbmverify.analyze(lbmverify.load_scheme(WAVE), only="convergence"))
    assert "2.00 measured; 2 predicted" in text
    assert "a pulse that starts at rest" in " ".join(text.split())


def test_three_waves_are_reflected_as_the_exact_matrix_says(cli):
    found = json.loads(cli("analyze", "d2q9-isothermal", "--only", "reflection", "--json").out)
    at_one = found["reflection"]["left"]["points"][0]
    printed = [[complex(*entry["value"]) for entry in row] for row in at_one["matrix"]]
    assert np.allclose(printed, lbmverify.reflection(lbmverify.load_scheme("d2q9-isothermal"))(1))


@pytest.mark.slow
def test_the_report_of_a_flow_has_its_figures_and_the_saved_claims_pass(cli, tmp_path):
    options = ["--only", "waves,tangential", "--report", "out", "--save", "s.claim.yaml"]
    assert cli("analyze", "d2q9-isothermal", *options).status == 0
    assert len(list(tmp_path.glob("out/analysis.figures/*.png"))) == 4
    assert "s.waves.left.oblique" in (tmp_path / "s.claim.yaml").read_text()
    assert [outcome.status for outcome in lbmverify.verify(tmp_path / "s.claim.yaml")] == ["pass"] * 7


@pytest.mark.slow
def test_the_largest_omega_lies_between_a_quiet_and_a_growing_scan(cli, tmp_path):
    assert cli("map", "d2q9-isothermal", "--vary", "speed=0.05:0.1:2", "--of", "largest-omega").status == 0
    with (tmp_path / "map.csv").open() as file:
        _, (speed, omega, *_), _ = csv.reader(file)
    scheme = lbmverify.load_scheme("d2q9-isothermal", speed=speed)
    around = [round(float(omega) + step, 3) for step in (-0.01, 0.01)]
    assert lbmverify.stability_map(scheme, omega=around).stable.tolist() == [True, False]
