import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.scan.normal_modes import RoundedLine
from lbmverify.analysis.stability.scan.tangential import largest_stable, scan
from lbmverify.analysis.stability.scan.tangential.bulk import growing_plane_wave
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.modes import growing_modes
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

OUTLETS = load_scheme(
    {"extends": "d2q9-isothermal", "left": "zou-he-velocity", "right": "interpolated-outflow"}, omega=1.7
)

# Pure streaming, and a boundary that feeds three neighbours along it back in: z = a + 2 b cos(ky) + 2 c cos(m ky).
SHEET = {
    "parameters": {"a": 0, "b": 0, "c": 0, "m": 2},
    "tangential": "ky",
    "velocities": {"f": [1, 0]},
    "conserved": {"u": "f"},
    "equilibrium": {"f": "u"},
    "relaxation": 1,
    "left": ["f[n+1, 0] = a*f[n, 0] + b*(f[n, 0, 1] + f[n, 0, -1]) + c*(f[n, 0, m] + f[n, 0, -m])"],
}


def dense_eigenvalues(line, nodes):
    matrix = np.zeros((line.memory + nodes * line.size,) * 2, dtype=complex)
    matrix[line.memory :, line.memory :] = sum(np.kron(np.eye(nodes, k=k), block) for k, block in line.stencil.items())
    matrix[: len(line.rows)] = 0
    matrix[: len(line.rows), : line.rows.shape[1]] = line.rows
    return np.linalg.eigvals(matrix)


@settings(max_examples=12)
@given(st.integers(0, 1000), st.floats(0, math.pi), st.sampled_from(["left", "right"]))
def test_the_modes_of_a_random_boundary_are_the_eigenvalues_of_a_long_mesh(seed, wave_number, side):
    lines = family(OUTLETS).lines(side, [wave_number])
    rows = lines.rows + 0.3 * np.random.default_rng(seed).normal(size=lines.rows.shape)
    lines = RoundedLine(lines.stencil, rows, lines.memory)
    ours, theirs = np.array(growing_modes(lines)[0].growing), dense_eigenvalues(lines[0], 24)
    for some, others in ((ours, theirs), (theirs, ours)):
        assert all(abs(others - z).min() < 5e-3 for z in some[abs(some) > 1.1])


def test_the_rounded_family_is_the_exact_form_at_each_wave_number():
    exact = RoundedLine.of(linear_form(OUTLETS.at(ky="pi/3")).half_line("right"))
    line = family(OUTLETS).lines("right", [math.pi / 3])[0]
    assert line.rows == pytest.approx(exact.rows)
    assert all(line.stencil[k] == pytest.approx(block) for k, block in exact.stencil.items())


@pytest.mark.parametrize("weight", ["1.0001", "-1.0001", "3"])
def test_a_mode_that_hardly_decays_in_space_is_the_certified_one(weight):
    scheme = load_scheme({"extends": "d1q2", "left": {"fp": f"{weight}*fp[0]"}}, omega=1.6, C=0.5)
    certified = [complex(mode.z) for mode in gks(linear_form(scheme), "left").modes if mode.kind == "growing"]
    assert list(scan(scheme).modes[()]) == pytest.approx(sorted(certified, key=abs, reverse=True), abs=1e-9)
    assert certified or weight.startswith("-")


def test_a_narrow_band_between_the_first_wave_numbers_is_found():
    ky = np.linspace(0, math.pi, 200_001)
    shape = 1 + 2 * 0.25 * np.cos(ky) - 2 * 0.25 * np.cos(3 * ky)
    scale = round(1.0001 / shape.max(), 7)
    found = scan(load_scheme(SHEET, a=scale, b=scale / 4, c=-scale / 4, m=3))
    assert not any(found.modes[k,] for k in np.pi * np.arange(33) / 32)
    assert found.modulus == pytest.approx(scale * shape.max(), abs=1e-7)
    assert found.wave_vector == pytest.approx((ky[shape.argmax()],), abs=1e-3)


def test_a_rule_that_uses_the_wave_number_is_scanned_on_both_signs():
    found = scan(load_scheme({**SHEET, "left": ["f[n+1, 0] = (3/4 - sin(ky)/2)*f[n, 0]"]}))
    assert (found.modulus, *found.wave_vector) == pytest.approx((1.25, -math.pi / 2))


@pytest.mark.parametrize(("omega", "speed"), [(1.9, 0.3), (2, 0.05)])
def test_an_unstable_bulk_is_not_a_boundary_mode(omega, speed):
    scheme = OUTLETS.at(omega=omega, speed=speed)
    found = scan(scheme)
    assert (found.verdict, found.modulus) == ("unstable bulk", None)
    stencil = family(scheme).stencil([found.bulk.along])
    symbol = sum(np.exp(1j * k * found.bulk.across) * block[0] for k, block in stencil.items())
    assert abs(np.linalg.eigvals(symbol)).max() == pytest.approx(found.bulk.modulus)
    assert found.bulk.modulus > 1.001
    assert growing_plane_wave(OUTLETS) is None


@pytest.mark.parametrize(
    ("low", "high", "expected"), [(0, 1, (0.59, "left")), (0, 0.5, (0.5, "none")), (0.7, 1, (None, "left"))]
)
def test_the_largest_stable_value(low, high, expected):
    found = largest_stable(load_scheme(SHEET, b=0.2025), "a", low, high, ["left"], 0.01)
    assert (found.value, found.limit) == expected


def test_the_section_warns_that_one_dimension_misses_the_mode(cli, tmp_path):
    (tmp_path / "inlet.yaml").write_text("extends: d2q9-isothermal\nleft: zou-he-velocity\nright: equilibrium\n")
    found = json.loads(cli("analyze", "inlet.yaml", "--set", "omega=1.9", "--only", "tangential", "--json").out)
    section = found["tangential"]
    assert (section["left"]["verdict"], section["right"]["verdict"]) == ("growing", "no growing mode")
    assert section["evidence"] == "measured"
    assert "ky = 0" in section["warnings"][0]
