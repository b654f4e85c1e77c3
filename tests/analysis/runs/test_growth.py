"""Measured growth, against sequences and schemes whose growth is known by hand or from a matrix."""

import math

import numpy as np
import pytest

from lbmverify.analysis.runs.growth import Experiment, growth
from lbmverify.analysis.runs.trend import trend
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.scheme import load_scheme

N = np.unique(np.geomspace(1000, 4000, 128).round())
WOBBLE = np.log(1.5 + np.cos(1.234 * N))


def upwind(left, **more):
    """Transport to the right by one node a step, so that the mesh holds the history of node 0."""
    return load_scheme({"bulk": "u[n+1, j] = u[n, j-1]", "left": [f"u[n+1, 0] = {left}"], **more})


@pytest.mark.parametrize(
    ("logarithms", "kind"),
    [
        (0 * N, "bounded"),
        (WOBBLE, "bounded"),
        (-1.5 * np.log(N), "bounded"),
        (-N / 100, "bounded"),
        (np.log(1 - 1 / np.sqrt(N)), "bounded"),
        (0.25 * np.log(N), "polynomial"),
        (30 * np.log(N) + WOBBLE, "polynomial"),
        (N / 1000, "exponential"),
        (N * 50 + WOBBLE, "exponential"),
    ],
)
def test_kinds_of_growth(logarithms, kind):
    assert trend(N, logarithms).kind == kind


@pytest.mark.parametrize(
    "logarithms",
    [
        N / 100_000,
        np.log(np.log(N)),
        2 * np.log(N) + N / 1000,
        np.logaddexp(-N / 100, N / 100 - 70),
        np.logaddexp(0, N / 50 - 78),
    ],
    ids=["slow exponential", "logarithm", "in between", "decay and then growth", "late onset"],
)
def test_growth_that_has_not_settled_is_not_called_anything(logarithms):
    with pytest.raises(Inconclusive):
        _ = trend(N, logarithms).kind


def test_a_double_root_at_the_boundary_grows_like_n():
    found = growth(upwind("2*u[n, 0] - u[n-1, 0]"), Experiment(steps=2000))
    assert found.trend("boundary").exponent.whole == pytest.approx(1, abs=0.005)
    assert found.trend("norm").exponent.whole == pytest.approx(1.5, abs=0.005)


def test_an_oscillation_is_measured_by_its_envelope():
    found = growth(upwind("u[n, 0]/2 - u[n-1, 0]"), Experiment(steps=2000)).trend("boundary")
    assert (found.kind, found.exponent.whole) == ("bounded", pytest.approx(0, abs=0.05))


@pytest.mark.parametrize("factor", [3, 10**6, 1 / 1000])
def test_no_rate_overflows_or_underflows(factor):
    scheme = load_scheme({"bulk": f"u[n+1, j] = {factor}*u[n, j-1]", "periodic": "true"})
    found = growth(scheme, Experiment(steps=1000, points=5))
    assert found.logarithms["norm"][-1] - found.logarithms["norm"][0] == pytest.approx(750 * math.log(factor))


def test_a_nonlinear_scheme_grows_at_the_rate_of_its_derivative_and_does_not_saturate():
    logistic = upwind("3.5*u[n, 0]*(1 - u[n, 0])", about={"u": "5/7"})
    found = growth(logistic, Experiment(steps=400)).trend("boundary")
    assert (found.kind, found.rate) == ("exponential", pytest.approx(1.5, rel=1e-4))


def test_rounding_about_a_base_state_is_not_taken_for_a_steady_mode():
    found = growth(upwind("u[n, 0]^2/3 + 8/27", about={"u": "1/3"}), Experiment(steps=400))
    assert found.trend("boundary").vanishes


def test_a_base_state_that_moves_is_refused():
    with pytest.raises(NotApplicable, match="not steady"):
        growth(upwind("u[n, 0]/2 + 1"))
    with pytest.raises(NotApplicable, match="not steady"):  # its wave would come from the far side
        growth(load_scheme({"extends": "d1q2", "right": {"fm": "1 - fp[J-2]"}}))


def test_a_half_line_does_not_see_an_unstable_far_side():
    scheme = load_scheme(
        {"extends": "d1q2", "flux": "-u^2/2", "about": {"u": "1/3"}, "right": {"fm": "9*fm[J-1] - 8*fm_eq(1/3)"}},
        omega=1.5,
    )
    assert growth(scheme, Experiment(steps=400)).trend("norm").kind == "bounded"
    assert growth(scheme, Experiment(steps=400, side="right")).trend("norm").kind == "exponential"


def test_the_right_side_is_the_mirror_of_the_left():
    mirrored = {"extends": "d1q2", "left": {"fp": "-fm[1]"}, "right": {"fm": "3*fm[J-1] - 3*fm[J-2] + fm[J-3]"}}
    left = growth(load_scheme("d1q2-extrapolation", sigma=3), Experiment(steps=200, snapshots=(50,)))
    right = growth(load_scheme(mirrored, C=0.5), Experiment(steps=200, snapshots=(50,), side="right"))
    np.testing.assert_allclose(right.logarithms["norm"], left.logarithms["norm"])
    np.testing.assert_allclose(right.snapshots[50][:, ::-1][:, :60], left.snapshots[50][:, :60], atol=1e-9)


def test_the_rate_on_a_mesh_is_the_spectral_radius():
    points, omega, courant = 12, 1.9, -0.5
    post = np.kron((1 - omega) * np.eye(2) + omega / 2 * np.outer([1 + courant, 1 - courant], [1, 1]), np.eye(points))
    fp, fm = post[:points], post[points:]
    matrix = np.vstack([2 * fp[0] - fp[1], fp[:-1], fm[1:], -fp[-2]])
    found = growth(load_scheme("d1q2-extrapolation", sigma=2, omega=omega), Experiment(points=points))
    assert found.trend("norm").rate == pytest.approx(np.abs(np.linalg.eigvals(matrix)).max(), rel=1e-4)


@pytest.mark.parametrize(
    ("scheme", "expect", "status"),
    [
        ("{sigma: 3}", "{boundary: {growth: polynomial, exponent: 1}}", "pass"),
        ("{sigma: 3}", "{boundary: {exponent: 1.1}}", "fail"),
        ("{sigma: 3}", "{norm: {growth: bounded}}", "fail"),
        ("{sigma: 3}", "{norm: {growth: exponential}}", "fail"),
        ("{sigma: 3}", "{boundary: {rate: 1.00188}}", "inconclusive"),
        ("{sigma: 1}", "{norm: {growth: bounded}, populations: {growth: bounded}}", "fail"),
        ("{sigma: 3, omega: 1.98, J: 30}", "{norm: {growth: exponential, rate: 1.035}}", "pass"),
        ("{sigma: 3, omega: 1.98, J: 30}", "{norm: {rate: 1.03}}", "fail"),
        ("{sigma: 3, omega: 1.98, J: 30}", "{norm: {growth: polynomial}}", "fail"),
        ("{sigma: 1, omega: 1, C: -1}", "{boundary: {exponent: 0}}", "fail"),
        ("{sigma: 3}", "{norm: {}}", "error"),
    ],
)
def test_claims(scheme, expect, status, verified):
    head = "id: a\nstatement: A.\nkind: growth\nscheme: d1q2-extrapolation\ngiven: {steps: 1000}"
    assert verified(f"{head}\nfor: {scheme}\nexpect: {expect}").status == status


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("{window: [3000, 4000]}", "twice as late"),
        ("{initial: {v: 1}}", "'v' is no conserved moment"),
        ("{initial: {u: 0}}", "is zero"),
        ("{node: 3}", "there is no 'initial'"),
        ("{snapshots: [5000]}", "not within"),
    ],
)
def test_bad_settings(given, message, verified):
    head = "id: a\nstatement: A.\nkind: growth\nscheme: d1q2\nexpect: {norm: {growth: bounded}}"
    outcome = verified(f"{head}\ngiven: {given}")
    assert (outcome.status, message in outcome.reason) == ("error", True)
