"""What `analyze` says and saves of a 2D flow."""

import json

import numpy as np
import pytest

import lbmverify


def test_three_waves_are_reflected_as_the_exact_matrix_says(cli):
    found = json.loads(cli("analyze", "d2q9-isothermal", "--only", "reflection", "--json").out)
    at_one = found["reflection"]["left"]["points"][0]
    printed = [[complex(*entry["value"]) for entry in row] for row in at_one["matrix"]]
    assert np.allclose(printed, lbmverify.reflection(lbmverify.load_scheme("d2q9-isothermal"))(1))
    assert np.allclose(printed, [[-11 / 20, 0, 0], [0, 0, 1], [0, -1 / 2, 0]])  # from `exact(1)`, which is slow


@pytest.mark.slow
def test_the_report_of_a_flow_has_its_figures_and_the_saved_claims_pass(cli, tmp_path):
    options = ["--only", "waves,tangential", "--report", "out", "--save", "s.claim.yaml"]
    assert cli("analyze", "d2q9-isothermal", *options).status == 0
    assert len(list(tmp_path.glob("out/analysis.figures/*.png"))) == 4
    assert "s.waves.left.oblique" in (tmp_path / "s.claim.yaml").read_text()
    assert [outcome.status for outcome in lbmverify.verify(tmp_path / "s.claim.yaml")] == ["pass"] * 7
