"""Reflection by frequency and angle from Python, and maps of reflection and of order."""

import csv

import numpy as np
import pytest

import lbmverify
from lbmverify import InputError, NotApplicable, load_scheme

FLOW = load_scheme({"extends": "d2q9-isothermal", "right": "copy"})


def test_the_sound_of_a_system_is_an_entry_of_its_exact_matrix():
    found, frequencies = lbmverify.reflection(FLOW, "right"), np.array([0.05, 0.2])
    assert found.of_wave(frequencies) == pytest.approx(found(np.exp(1j * frequencies))[:, 0, -1], rel=1e-6)
    assert found.largest((0.05, 0.2), angles=(0, 0)) >= abs(found.of_wave(0.2))
    assert found.of_wave(0.1, incident=2) == pytest.approx(0, abs=1e-9)
    assert found.of_wave(frequencies[:, None], [0, 10, 20]).shape == (2, 3)


def test_a_run_shows_it():
    found = lbmverify.reflection(load_scheme("copy"), "right")
    assert found.in_run(0.2) == pytest.approx(found.of_wave(0.2), rel=0.01)


@pytest.mark.parametrize("keys", [{"frequency": -1}, {"frequency": 1j}, {"angle": 90}, {"incident": 1}])
def test_a_wave_that_does_not_exist_is_refused(keys):
    with pytest.raises(InputError):
        lbmverify.reflection(FLOW, "right").of_wave(**{"frequency": 0.1} | keys)


def test_an_angle_needs_a_second_dimension():
    with pytest.raises(NotApplicable, match="two or three dimensions"):
        lbmverify.reflection(load_scheme("copy")).of_wave(0.1, 30)


def test_a_map_of_reflection_has_the_coefficient_of_a_hand_calculation():
    """Streaming alone, where the left side returns the share r of a mean of two steps."""
    mirror = {
        "parameters": {"r": 1},
        "bulk": ["p[n+1, j] = p[n, j-1]", "m[n+1, j] = m[n, j+1]"],
        "left": ["p[n+1, 0] = r*(m[n+1, 0] + m[n, 0])/2"],
        "right": ["m[n+1, J-1] = 0"],
    }
    found = lbmverify.stability_map(load_scheme(mirror), r=[0.2, 0.5], of="reflection", band=(0.4, 1))
    assert found.values == pytest.approx(np.array([0.2, 0.5]) * np.cos(0.2))


def test_a_map_of_order_has_the_orders_of_runs_and_none_where_a_mode_grows():
    scheme = load_scheme("d1q2-extrapolation", omega=1.5)
    found = lbmverify.stability_map(scheme, sigma=[1, 2], C=[-1.5, -0.5], of="order")
    assert found.remarks[:, 0].tolist() == ["bulk unstable"] * 2
    assert np.isnan(found.values[:, 0]).all()
    in_runs = [lbmverify.convergence(scheme.at(sigma=sigma), meshes=[200, 400]).order for sigma in (1, 2)]
    assert found.values[:, 1] == pytest.approx(in_runs, abs=0.1)
    wild = load_scheme({"extends": "d1q2", "parameters": {"a": 1}, "left": {"fp": "a*fp[0]"}}, omega=1.5)
    assert lbmverify.stability_map(wild, a=[20], of="order").remarks.tolist() == ["unstable"]


def test_the_command_writes_each_sides_reflection(cli, tmp_path):
    options = ["--vary", "speed=0:0.1:2", "--band", "0:0.01", "--out", str(tmp_path / "r"), "-n", "1"]
    assert cli("map", "equilibrium", "--of", "reflection", *options).status == 0
    at_rest, moving = csv.DictReader((tmp_path / "r.csv").read_text().splitlines())
    assert float(at_rest["left"]) == pytest.approx(float(at_rest["right"]))
    assert float(moving["largest |R|"]) == float(moving["right"]) > float(moving["left"])
    assert "are for --of reflection" in cli("map", "equilibrium", *options).err


def test_the_command_says_when_one_side_hides_the_other(cli):
    found = cli("map", "d1q2", "--of", "reflection", "--vary", "omega=1.5:2:2", "-n", "1")
    assert "The right boundary reflects most at every point. --side left" in found.out
