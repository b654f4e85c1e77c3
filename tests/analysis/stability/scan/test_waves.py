import cmath
import json
import math

import numpy as np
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
        ("band: [0, 0.1], angles: [0, 10]", "below: 1", "error"),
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


@pytest.mark.parametrize("omega", [1.9, 1.2])
def test_a_damped_wave_has_the_coefficient_of_a_hand_calculation(omega):
    """On D1Q2 the outflow copies fp, so fp[0] = fp[1]. A wave has fp ∝ 1/(z κ - 1 + ω) for a density of 1."""
    scheme, z, c = load_scheme("d1q2", omega=omega), cmath.exp(0.1j), -0.5
    plus, minus = omega * (1 + c) / 2, omega * (1 - c) / 2
    # plus/(z κ - 1 + ω) + minus/(z/κ - 1 + ω) = 1
    relation = [z * (minus + 1 - omega), (1 - omega) * -omega - z**2 - (1 - omega) ** 2, z * (plus + 1 - omega)]
    leaving, arriving = sorted(np.roots(relation), key=abs)
    defects = [(1 - kappa) / (z * kappa - 1 + omega) for kappa in (arriving, leaving)]
    found = reflections(scheme, "left")
    assert [wave.speed for wave in found.waves] == [pytest.approx(c), None]
    assert found.coefficient(*found.pairs[0], 0.1) == pytest.approx(-defects[0] / defects[1], rel=1e-6)
    assert simulated(scheme, "left", found.pairs[0], 0.1).measured == pytest.approx(-defects[0] / defects[1], rel=0.01)


def test_diffusion_is_reflected_whole_by_a_given_value():
    heat = {"bulk": "u[n+1, j] = (u[n, j-1] + 2*u[n, j] + u[n, j+1])/4", "left": ["u[n+1, 0] = g"]}
    found = reflections(load_scheme(heat | {"right": ["u[n+1, J-1] = g"]}), "left")
    assert [wave.motion for wave in found.waves] == ["diffuses", "diffuses"]
    assert found.coefficient(*found.pairs[0], 0.05) == pytest.approx(-1)


def test_long_oblique_sound_is_reflected_as_in_acoustics():
    """At rest, a boundary that lets in nothing head on has R = (cos θ - 1)/(cos θ + 1) (Engquist and Majda)."""
    scheme = load_scheme({"extends": "d2q9-isothermal", "right": "characteristic-outflow"}, speed=0, omega=1.9)
    found, angles = reflections(scheme, "right"), [20, -45, 70]
    cosines = np.cos(np.radians(angles))
    long_waves = [found.coefficient(*found.oblique_pairs[0], 0, angle) for angle in angles]
    assert long_waves == pytest.approx((cosines - 1) / (cosines + 1), abs=2e-3)


def test_a_flow_along_the_boundary_tells_the_two_signs_of_an_angle_apart():
    scheme = load_scheme({"extends": "d2q9-isothermal", "about": {"qy": "0.1"}, "right": "equilibrium"})
    found = reflections(scheme, "right")
    (pair,) = found.oblique_pairs
    with_it, against_it = (found.incidences[pair].at(0.01, angle).wave_vector[0] for angle in (30, -30))
    along_the_wave = 3**-0.5 + 0.05 * math.cos(math.pi / 6)
    expected = [-0.005 / (along_the_wave + 0.05), 0.005 / (along_the_wave - 0.05)]
    assert [with_it, against_it] == pytest.approx(expected, rel=1e-3)
    echo = simulated(scheme, "right", pair, 0.2, -30)
    assert echo.angle == pytest.approx(-30, abs=1)
    assert echo.measured == pytest.approx(found.coefficient(*pair, 0.2, echo.angle), rel=0.001)
    assert echo.measured != pytest.approx(found.coefficient(*pair, 0.2, -echo.angle), rel=0.01)


def test_the_shear_waves_in_three_dimensions_reflect_as_the_one_in_two():
    flat, deep = (reflections(load_scheme(name), "left") for name in ("d2q9-isothermal", "d3q19-isothermal"))
    assert [wave.moment for wave in deep.waves] == ["rho", "qy", "qz", "rho"]
    shear, sound = (flat.coefficient(*pair, 0.05, 30) for pair in flat.pairs)
    assert [deep.coefficient(*pair, 0.05, 30) for pair in deep.pairs] == pytest.approx([shear, 0, sound], abs=1e-6)


def test_a_peak_between_the_first_angles_is_found():
    found = reflections(load_scheme({"extends": "d2q9-isothermal", "right": "interpolated-outflow"}), "right")
    (pair,) = found.oblique_pairs
    peak = found.peak([pair], (0.05, 0.05), (0, 45))
    nearby = [abs(found.coefficient(*pair, 0.05, angle)) for angle in np.arange(36, 40, 0.2)]
    assert 0 < np.argmax(nearby) < len(nearby) - 1
    assert peak.modulus == pytest.approx(max(nearby), abs=peak.error)


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("given: {side: right, band: [0.2, 0.2], angles: [40, 50]}, expect: {below: 0.2, confirmed: true}", "pass"),
        ("given: {side: right, band: [0.2, 0.2], angles: [-50, 50]}, expect: {below: 0.2}", "fail"),
        ("given: {side: right, band: [0.2, 0.2], angles: [0, 90]}, expect: {below: 1}", "error"),
        ("for: {ky: 1}, given: {side: right, band: [0.2, 0.2], angles: [0, 20]}, expect: {below: 1}", "error"),
    ],
)
def test_claims_on_angles(verified, keys, status):
    """The equilibrium rule reflects 0.3 head on, and less at an angle."""
    scheme = "{extends: d2q9-isothermal, right: equilibrium}"
    assert verified(f"{{id: a, kind: wave-reflection, scheme: {scheme}, {keys}}}").status == status


def test_the_section_gives_damped_waves_and_confirms_them(cli):
    found = json.loads(cli("analyze", "d1q2", "--set", "omega=1.9", "--only", "waves", "--json").out)["waves"]
    assert found["right"][0]["moduli"] == pytest.approx([1] * 4)  # the inflow gives the density
    assert [run["confirmed"] for run in found["runs"]] == [True, True]


def test_a_resonance_at_one_angle_does_not_pass(verified):
    """A wave that hardly decays runs along the boundary at speed 2, and every frequency excites it at -26.6 degrees."""
    outcome = verified("""
        id: a
        kind: wave-reflection
        scheme:
          tangential: ky
          velocities: {fp: [1, 0], fm: [-1, 0], f0: [0, 0]}
          conserved: {p: fp, m: fm, s: f0}
          equilibrium: {fp: p, fm: m, f0: s}
          relaxation: 1
          left:
            - f0[n+1, 0] = 0.99999*f0[n, 0, 2] + fm[n, 0]/100000
            - fp[n+1, 0] = (fm[n, 0, 3] + fm[n, 0, -3])/6 + f0[n, 0]
          right: ["fm[n+1, J-1] = 0"]
        given: {band: [0.3, 0.3], angles: [-40, 0]}
        expect: {below: 0.5}
    """)
    assert outcome.status == "fail"
