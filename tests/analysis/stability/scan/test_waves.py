import cmath
import json
import math

import pytest

from lbmverify.analysis.stability.scan.waves import reflections
from lbmverify.analysis.stability.scan.waves.confirmation import simulated
from lbmverify.errors import NotApplicable
from lbmverify.scheme.scheme import load_scheme

LEAP_FROG = {
    "parameters": {"C": "-1/2"},
    "bulk": "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])",
    "left": ["u[n+1, 0] = u[n+1, 1]"],
    "right": ["u[n+1, J-1] = g"],
}


@pytest.mark.parametrize("frequency", [0.01, 0.2, 0.5])
def test_leap_frog_has_the_coefficient_of_a_hand_calculation(frequency):
    found = reflections(load_scheme(LEAP_FROG), "left")
    incident = cmath.exp(1j * math.asin(2 * math.sin(frequency)))
    assert found.coefficient(*found.pairs[0], frequency) == pytest.approx(
        -(1 - incident) / (1 + 1 / incident), rel=1e-6
    )


def test_the_waves_of_a_flow_are_sound_and_shear():
    waves = reflections(load_scheme("d2q9-isothermal", speed=0.1), "right").waves
    assert [wave.speed for wave in waves] == pytest.approx([0.1 - 3**-0.5, 0.1, 0.1 + 3**-0.5], rel=1e-4)
    assert [(wave.moment, wave.incident) for wave in waves] == [("rho", False), ("qy", True), ("rho", True)]


@pytest.mark.parametrize(("rule", "value"), [("zou-he-pressure", -1), ("zou-he-velocity", 1), ("bounce-back", 1)])
@pytest.mark.parametrize("side", ["left", "right"])
def test_a_long_wave_is_reflected_as_in_acoustics(rule, value, side):
    found = reflections(load_scheme(rule), side)
    assert found.coefficient(*found.pairs[0], 0) == pytest.approx(value, abs=1e-3)


@pytest.mark.parametrize(
    "document",
    [
        {"extends": "d1q5-isothermal", "left": "copy"},
        {"extends": "d2q9-isothermal", "about": {"qy": "0.04"}, "left": "equilibrium"},
    ],
)
def test_each_pair_is_reflected_as_in_a_run(document):
    scheme = load_scheme(document)
    found = reflections(scheme, "left")
    for pair in found.pairs:
        in_run = simulated(scheme, "left", pair, 0.03).measured
        assert in_run == pytest.approx(found.coefficient(*pair, 0.03), rel=0.01)


@pytest.mark.parametrize(("name", "values"), [("d1q2", {"omega": 1, "C": -1}), ("copy", {"speed": 0.7})])
def test_no_pair_of_waves_or_an_unstable_bulk(name, values):
    with pytest.raises(NotApplicable):
        reflections(load_scheme(name, **values), "left")


@pytest.mark.parametrize(
    ("given", "expect", "status"),
    [
        ("band: [0, 0.1]", "below: 0.25, largest: 0.245, confirmed: true", "pass"),
        ("band: [0, 0.5]", "below: 0.25", "fail"),
        ("band: [0, 0.1]", "largest: 0.244", "fail"),
        ("band: [0.1, 0.1]", "confirmed: false", "fail"),
        ("band: [0.2, 0.1]", "below: 1", "error"),
        ("band: [0, 0.1], incident: 1", "below: 1", "error"),
    ],
)
def test_claims(verified, given, expect, status):
    text = f"{{id: a, kind: wave-reflection, scheme: copy, given: {{side: right, {given}}}, expect: {{{expect}}}}}"
    assert verified(text).status == status


def test_a_narrow_resonance_does_not_pass(verified):
    """The boundary remembers through a filter whose pole is 1e-5 inside the unit circle, at frequency 0.213."""
    outcome = verified("""
        id: a
        kind: wave-reflection
        scheme:
          extends: d1q3-isothermal
          about: {q: 0}
          let: {r: 0.99999, c: 0.9774}
          left:
            - ring[n+1] = 2*r*c*ring[n] - r^2*ring[n-1] + fm[n+1, 0] - 1/6
            - fp[n+1, 0] = 1/6 + ring[n+1]/200000
          start: ["ring[0] = 0"]
        given: {band: [0, 0.5]}
        expect: {below: 0.5}
    """)
    assert outcome.status == "fail"


def test_the_section_gives_each_pair(cli):
    found = json.loads(cli("analyze", "interpolated-outflow", "--only", "waves", "--json").out)["waves"]
    (pair,) = found["right"]
    assert pair["moduli"][found["frequencies"].index(0.05)] == pytest.approx(0.011, abs=5e-4)
