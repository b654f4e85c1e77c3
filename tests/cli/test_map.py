import csv
from pathlib import Path

import numpy as np
import pytest

from lbmverify import load_scheme, stability_map
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix


def rows(name="map.csv"):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def test_the_verdicts_are_those_of_the_paper(cli):
    found = cli(
        "map", "d1q2-extrapolation", "--set", "sigma=2", "--vary", "omega=(0,2]", "--vary", "C=-1.25:0.75", "--size", 5
    )
    assert found.status == 0
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")
    assert [row["omega"] for row in rows()[:5]] == ["0.4", "0.8", "1.2", "1.6", "2"]
    assert len(rows()) == 25
    for row in rows():
        omega, courant = float(row["omega"]), float(row["C"])
        expected = "bulk unstable" if courant < -1 else "unstable" if courant > 0 or omega == 2 else "stable"
        assert row["verdict"] == expected
    assert rows()[-2]["cause"] == "steady mode, left"


def test_the_radius_is_that_of_the_matrix(cli):
    assert (
        cli(
            "map",
            "d1q2-extrapolation",
            "--vary",
            "sigma=1..2",
            "--vary",
            "J=6..8",
            "--of",
            "radius",
            "--out",
            "a/r.png",
        ).status
        == 0
    )
    assert len(rows("a/r.csv")) == 6
    for row in rows("a/r.csv"):
        matrix = step_matrix(linear_form(load_scheme("d1q2-extrapolation", sigma=row["sigma"])), int(row["J"]))
        assert float(row["spectral radius"]) == pytest.approx(max(abs(np.linalg.eigvals(matrix.rounded().toarray()))))


def test_the_threshold_follows_the_last_unstable_mesh(cli):
    assert (
        cli("map", "d1q2-extrapolation", "--set", "sigma=2", "--vary", "omega=1.96:1.98:2", "--of", "threshold").status
        == 0
    )
    assert [row["smallest safe mesh"] for row in rows()] == ["32", "80"]


def test_a_2d_map_is_not_comforted_by_the_wave_number_zero(cli, tmp_path):
    (tmp_path / "s.yaml").write_text("extends: d2q9-isothermal\nleft: zou-he-velocity")
    found = cli("map", "s.yaml", "--vary", "omega=1:1.9:2", "--side", "left")
    assert "measured" in found.out
    assert [row["verdict"] for row in rows()] == ["no growing mode", "unstable"]


@pytest.mark.slow
def test_the_radius_of_a_2d_scheme_is_that_of_the_channel(cli):
    assert cli("map", "d2q9-isothermal", "--vary", "omega=1.5:1.94:2", "--of", "radius", "--workers", 1).status == 0
    stable, growing = rows()
    assert float(stable["spectral radius"]) < 1
    assert float(growing["spectral radius"]) == pytest.approx(1.000175, abs=1e-6)
    assert float(growing["ky of the radius"]) == pytest.approx(0.171, abs=1e-3)


@pytest.mark.slow
def test_the_largest_omega_lies_between_a_quiet_and_a_growing_scan(cli):
    assert cli("map", "d2q9-isothermal", "--vary", "speed=0.05:0.1:2", "--of", "largest-omega").status == 0
    slower, _ = rows()
    around = [round(float(slower["largest stable omega"]) + step, 3) for step in (-0.01, 0.01)]
    scheme = load_scheme("d2q9-isothermal", speed=slower["speed"])
    assert stability_map(scheme, omega=around).stable.tolist() == [True, False]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--vary omgea=1:2", "did you mean 'omega'"),
        ("--vary omega=2:1", "empty"),
        ("--vary omega=1", "--set"),
        ("--vary omega=0.5..2", "write 0.5:2"),
        ("--vary omega=1:2:99999", "from 2 to"),
        ("--vary sigma=1:3", "whole number"),
        ("--vary J=5..9", "--of radius"),
        ("--vary omega=1:2 --set omega=1", "both"),
        ("--vary omega=1:2 --vary C=0:1 --vary lambda=1:2", "one or two"),
        ("--vary C=0:1 --of channel", "use --of radius"),
        ("--vary C=0:1 --of largest-omega", "tangential"),
    ],
)
def test_a_bad_request_writes_nothing(cli, options, message):
    found = cli("map", "d1q2-extrapolation", *options.split())
    assert found.status == 2
    assert message in found.err
    assert not Path("map.csv").exists()
