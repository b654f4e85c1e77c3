"""The kinds `convergence` and `growth`: their tolerances, the predicted constant, and the figures."""

import numpy as np
import pytest

from lbmverify import load_scheme
from lbmverify.analysis.runs.growth import Experiment, growth
from lbmverify.kinds.runs.growth_figures import history_figure, snapshot_figure


@pytest.mark.parametrize("size", ["10^(-14)", "10^14"])
@pytest.mark.parametrize(("periodic", "status"), [("true", "pass"), ("false", "fail")])
def test_conservation_does_not_depend_on_the_units(verified, size, periodic, status):
    outcome = verified(f"""
        id: a
        kind: convergence
        scheme: {{extends: d1q2, periodic: {periodic}}}
        given: {{meshes: [50, 80], initial: {size}*(2 + sin(2*pi*x)), time: 1/2}}
        expect: {{conserves: true}}
    """)
    assert outcome.status == status


@pytest.mark.parametrize(
    ("digits", "given", "status"),
    [
        ("0.08380", "{meshes: [801]}", "pass"),
        ("0.08381", "{meshes: [801]}", "fail"),
        ("0.08380", "{meshes: [51], tolerance: 0.001}", "inconclusive"),
        ("0.08380", "{meshes: [801], time: 3}", "inconclusive"),
    ],
)
def test_the_predicted_constant_needs_its_digits_and_a_run(verified, digits, given, status):
    text = f"{{id: a, kind: convergence, scheme: d1q2, given: {given}, expect: {{predicted_constant: {digits}}}}}"
    assert verified(text).status == status


@pytest.mark.parametrize("rate", [1, 0, -2])
def test_a_rate_that_no_run_can_meet_is_refused(verified, rate):
    assert verified(f"{{id: a, kind: growth, scheme: d1q2, expect: {{norm: {{rate: {rate}}}}}}}").bad_input


def test_a_tolerance_below_rounding_is_refused(verified):
    given = "{meshes: [50, 80], tolerance: 1e-300}"
    assert verified(f"{{id: a, kind: convergence, scheme: d1q2, given: {given}, expect: {{order: 3/2}}}}").bad_input


def test_the_reference_line_has_the_expected_slope():
    found = growth(load_scheme("d1q2-extrapolation", sigma=3), Experiment(steps=400))
    guide = history_figure(found, ["norm"], {"norm": (1.5, 1.0)}, "").panels[0].series[-1]
    assert guide.style == "guide"
    assert np.polyfit(np.log10(guide.x), guide.y, 1)[0] == pytest.approx(1.5, abs=1e-3)


def test_a_fast_oscillation_is_drawn_by_its_envelope_and_a_slow_one_whole():
    found = growth(load_scheme("d1q2"), Experiment(steps=40))
    rows = {1: np.cos(np.pi / 2 * np.arange(962) - 1)[None], 2: np.cos(np.arange(962) / 20)[None]}
    fast, slow = snapshot_figure(type(found)(**vars(found) | {"snapshots": rows}), ["u"], "").panels
    assert (fast.title, fast.series, len(fast.areas)) == ("n = 1, 240 teeth", [], 1)
    assert np.interp(np.arange(962) / 961, slow.series[0].x, slow.series[0].y) == pytest.approx(rows[2][0], abs=0.01)
