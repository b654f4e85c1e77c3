import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.analysis.stability.scan.tangential import channel
from lbmverify.analysis.stability.scan.tangential.channels import ChannelMatrices
from lbmverify.analysis.stability.scan.tangential.search import Span
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.field import FieldSimulation

RULES = ["bounce-back", "anti-bounce-back", "zou-he-pressure", "guo-velocity", "copy", "interpolated-outflow"]


def exact_radius(scheme, points):
    return abs(np.linalg.eigvals(step_matrix(linear_form(scheme), points).rounded().toarray())).max()


@pytest.mark.slow
@settings(max_examples=6)
@given(st.sampled_from(RULES), st.sampled_from(RULES), st.sampled_from([1.2, 1.9, 1.98]))
def test_no_wave_number_of_a_fine_grid_has_a_larger_radius(left, right, omega):
    scheme = load_scheme({"extends": "d2q9-isothermal", "left": left, "right": right}, omega=omega)
    found = channel(scheme, 5)
    matrices = ChannelMatrices.of(scheme, 5, [(k,) for k in np.linspace(0, np.pi, 100)])
    dense = [abs(np.linalg.eigvals(matrices[[i]].dense())).max() for i in range(len(matrices))]
    assert max(dense) - 1e-7 <= found.radius <= max(dense) + 1e-3


@pytest.mark.parametrize(
    "scheme",
    [
        {"extends": "d2q9-isothermal", "left": "interpolated-outflow", "right": "interpolated-outflow"},
        {"extends": "d1q5-isothermal", "parameters": {"omega": 1.9}},
        {
            "bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/2",
            "left": ["u[n+1, 0] = u[n+1, 1]"],
            "right": ["u[n+1, J-1] = 0"],
        },
    ],
)
def test_the_radius_is_that_of_the_exact_matrix(scheme):
    scheme = load_scheme(scheme)
    spans = tuple(Span(np.pi / 2, np.pi / 2) for _ in scheme.wave_vector)
    at_one = scheme.at(dict.fromkeys(scheme.wave_vector, "pi/2"))
    assert channel(scheme, 8, spans).radius == pytest.approx(exact_radius(at_one, 8), abs=1e-10)


def test_a_band_between_the_first_two_wave_numbers_is_found():
    # z = a - weight (cos(ky) - cos(0.03))^2 exceeds 1 for about 0.013 < ky < 0.04 only.
    scheme = {
        "tangential": "ky",
        "velocities": {"f": [1, 0]},
        "conserved": {"u": "f"},
        "equilibrium": {"f": "u"},
        "relaxation": 1,
        "left": ["f[n+1, 0] = (0.9 + 0.1001/(1 + 8000*(cos(ky) - 0.99955)^2))*f[n, 0]"],
    }
    found = channel(load_scheme(scheme), 30, (Span(0, np.pi),))
    assert found.radius == pytest.approx(1.0001, abs=1e-7)
    assert found.wave_vector == pytest.approx((0.03,), abs=1e-3)


@pytest.mark.slow
def test_two_stable_boundaries_grow_together(cli):
    options = ["--set", "omega=1.94", "--only", "tangential"]
    found = json.loads(cli("analyze", "d2q9-isothermal", *options, "--json").out)["tangential"]
    assert (found["left"]["verdict"], found["right"]["verdict"]) == ("no growing mode", "no growing mode")
    assert found["channel"] == {
        "points": 30,
        "verdict": "growing",
        "radius": pytest.approx(1.000175, abs=5e-7),
        "wave_number": pytest.approx(0.171, abs=5e-4),
    }
    assert "growing on 30 nodes: radius 1.000175 at ky = 0.171" in cli("analyze", "d2q9-isothermal", *options).out


def test_a_nonlinear_run_grows_at_the_channels_rate():
    scheme, points, width = load_scheme("d2q9-isothermal", omega=1.94), 30, 37
    wave_number = 2 * np.pi / width
    values, vectors = np.linalg.eig(ChannelMatrices.of(scheme, points, [(wave_number,)]).dense())
    wave = np.exp(1j * wave_number * np.arange(width))
    mode = vectors[:, abs(values).argmax()].reshape(9, points, 1) * wave
    base = base_state(scheme)[:, None, None]
    run = FieldSimulation(scheme, base + 1e-6 * mode.real, {})
    before = np.linalg.norm((run.state - base) @ wave.conj())
    run.advance(300)
    growth = (np.linalg.norm((run.state - base) @ wave.conj()) / before) ** (1 / 300)
    assert growth == pytest.approx(1.000175, abs=1e-6)
