"""What is recovered from 2D and 3D code, against the scheme that the code was made from, and the gate on that code."""

import json

import numpy as np
import pytest

from lbmverify.analysis.probing import trials
from lbmverify.analysis.probing.recovery import misprediction, recover
from lbmverify.errors import InputError
from lbmverify.scheme.linearisation import harmonics
from lbmverify.scheme.scheme import load_scheme

pytestmark = pytest.mark.usefixtures("fewer_trials")

D2Q9 = load_scheme("d2q9-isothermal", omega=1.9)
WRONG_ROW = ("- post[OPPOSITE[i], -1]", "- np.roll(post[OPPOSITE[i], -1], -C[i, 1])")
ANALYZE = ("analyze", "d2q9-isothermal", "--set", "omega=1.9", "--solver", "mine.py:advance", "--only", "tangential")


def assert_same_harmonics(found, expected):
    found, expected = harmonics(found), harmonics(expected)
    assert found.keys() == expected.keys()
    for offset, form in expected.items():
        pairs = [(found[offset].stencil[k], block) for k, block in form.stencil.items()]
        pairs += [(found[offset].boundaries[side].matrix, rows.matrix) for side, rows in form.boundaries.items()]
        for own, other in pairs:
            np.testing.assert_allclose(np.array(own, dtype=float), np.array(other, dtype=float), atol=1e-8)


@pytest.mark.slow
def test_a_collision_and_a_rule_are_recovered_with_their_offsets(solver_of):
    rule = ["missing[n+1, 0] = (f_post[n, 0, 2] + 2*f[n, 1, -1])/3"]
    real = load_scheme({"extends": "d2q9-trt", "boundary": rule}, omega=1.7)
    assert_same_harmonics(recover(D2Q9, solver_of(real, width=5)).scheme, real)
    with pytest.raises(InputError, match="a width of 4 cannot tell"):
        recover(D2Q9, solver_of(real, width=4))


@pytest.mark.slow
def test_a_memory_of_other_rows_is_not_fitted_where_its_offsets_wrap_around(solver_of):
    real = load_scheme(
        {"extends": "d2q9-isothermal", "boundary": ["missing[n+1, 0] = f_post[n-1, 0, ct]/2 + f[n, 0]/2"]}
    )
    with pytest.raises(InputError, match="give it 5"):
        recover(D2Q9, solver_of(real, width=3))


@pytest.mark.slow
def test_code_with_another_equilibrium_is_probed_about_its_own(solver_of):
    """The term of the fourth order moves the scheme's base state, and has no part in the conserved moments."""
    term = {"f0": 4, "fe": -2, "fn": -2, "fw": -2, "fs": -2, "fne": 1, "fnw": 1, "fsw": 1, "fse": 1}
    equilibrium = {name: f"{D2Q9.definition.equilibrium[name]} + {k}*qx^2/(50*rho)" for name, k in term.items()}
    real = load_scheme({"extends": "d2q9-isothermal", "equilibrium": equilibrium, "right": "guo-pressure"})
    assert_same_harmonics(recover(D2Q9, solver_of(real, width=3)).scheme, real)


def test_offsets_in_both_directions_are_recovered_in_3d(solver_of):
    velocities = {
        "fe": [1, 0, 0],
        "fw": [-1, 0, 0],
        "fn": [0, 1, 0],
        "fs": [0, -1, 0],
        "ft": [0, 0, 1],
        "fb": [0, 0, -1],
    }
    lattice = {
        "tangential": ["ky", "kz"],
        "velocities": velocities,
        "conserved": {"T": " + ".join(velocities)},
        "equilibrium": dict.fromkeys(velocities, "T/6"),
        "relaxation": "3/2",
    }
    meant = load_scheme(lattice | {"boundary": ["missing[n+1, 0] = opposite_post[n, 0]"]})
    real = load_scheme(lattice | {"boundary": ["missing[n+1, 0] = opposite_post[n, 0, 1, -1] - f[n, 1, 0, 1]/4"]})
    assert_same_harmonics(recover(meant, solver_of(real, width=3)).scheme, real)


def test_a_rule_of_the_catalogue_is_recovered_whole(solver_of):
    real = D2Q9.with_rule("right", "zou-he-pressure-uncorrected")
    found = recover(D2Q9, solver_of(real, width=3))
    assert (found.rules, found.document) == ({"right": "zou-he-pressure-uncorrected"}, None)


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (("    return f", "        f[2, :, 0] = post[4, :, 0]\n    return f"), "not periodic in y"),
        (
            ("    return f", "        f[3, -1, 0] = f[3, -2, 0]\n    return f"),
            "at node 29 it is not the same at each y",
        ),
        (("4.5 * cu", "4 * cu"), "doesn't conserve"),
        (("rho[0]", "rho[-1]"), "at the other side"),
        (("rho[0]", "rho[0].mean()"), "a mean along the boundary"),
    ],
)
def test_code_that_is_no_scheme_is_refused(edit, reason, channel):
    with pytest.raises(InputError, match=reason):
        recover(D2Q9, channel(edit, width=3))


@pytest.mark.slow
def test_a_slip_that_starts_late_gets_past_neither_the_analysis_nor_its_gate(channel, monkeypatch):
    monkeypatch.setattr(trials, "_LONG_RUNS", (30,))
    late, early = (WRONG_ROW[0], WRONG_ROW[1].replace("1])", "1] * (n >= 21))")), ("rho[0] * ", "")
    with pytest.raises(InputError, match="leaves the scheme at step 22"):
        recover(D2Q9, channel(late, width=3))
    with pytest.raises(InputError, match="differs by step 30"):
        recover(D2Q9, channel(late, early, width=3))
    saved = recover(D2Q9, channel(early, width=3)).scheme
    assert "differs by step 30" in misprediction(trials.Probe(D2Q9, channel(late, early, width=3)), saved)


def test_analyze_scans_the_code_and_not_the_catalogue(cli, edited_source, tmp_path):
    """The modulus was found separately, with NumPy."""
    (tmp_path / "mine.py").write_text(edited_source(WRONG_ROW, example="channel.py"))
    found = json.loads(cli(*ANALYZE, "--only", "convergence", "--width", 3, "--json").out)
    right = found["tangential"]["right"]
    assert found["convergence"]["status"] == "inconclusive"
    assert (right["modulus"], right["wave_number"]) == pytest.approx((1.069206, np.pi), abs=1e-6)


def test_without_a_width_nothing_is_said_of_other_wave_numbers(cli, edited_source, tmp_path):
    uniform = [("    omega =", "    f = f[:, :, None]\n    omega ="), ("return f", "return f[:, :, 0]")]
    (tmp_path / "mine.py").write_text(edited_source(WRONG_ROW, *uniform, example="channel.py"))
    result = cli(*ANALYZE)
    assert ("no growing mode" in result.out, "pass --width N" in result.out) == (False, True)
