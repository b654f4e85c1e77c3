"""Exact verdicts on random boundary rules, held against simulations, eigenvalues and the derived FD scheme."""

import math

import numpy as np
import pytest

from lbmverify.analysis.consistency.corresponding import corresponding_scheme
from lbmverify.analysis.runs.growth import Experiment, growth
from lbmverify.analysis.stability.point import gks as engine
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.point.resolvent import HalfLineProblem
from lbmverify.analysis.stability.point.series import NoSeries
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

SEEDS = {"d1q2": 24, "with_memory": 10, "flow": 10, "acoustics": 6, "differences": 20}
CASES = [(family, seed) for family, count in SEEDS.items() for seed in range(count)]


@pytest.mark.parametrize(("family", "seed"), CASES)
def test_a_long_run_grows_as_the_worst_mode_says(random_scheme, in_floats, family, seed):
    form = linear_form(random_scheme(family, seed))
    modes, line = gks(form).modes, in_floats(form.half_line("left"), 1300)
    rate = max([1, *(abs(complex(mode.z)) for mode in modes)])
    order = max([0, *(mode.raw_order for mode in modes if abs(complex(mode.z)) > rate - 1e-9)])
    state, sizes = line.data, []
    for _ in range(1200):
        state = line.step @ state / rate
        sizes.append(np.abs(state[:20]).max())
    early, late = max(sizes[300:600]), max(sizes[600:])
    if order:
        assert math.log2(late / early) == pytest.approx(order - 1, abs=0.2)
    else:
        assert late < 1e-9 or late < 0.75 * early


@pytest.mark.parametrize(("family", "seed"), CASES)
def test_each_order_is_that_of_the_response_in_floating_point(random_scheme, in_floats, family, seed):
    form = linear_form(random_scheme(family, seed))
    for mode in gks(form).modes:
        z, gap = complex(mode.z), 1e-6 if mode.kind == "growing" else 1e-5 if mode.glancing else 4e-3
        if z.imag >= 0:
            line = in_floats(form.half_line("left"), 1000 if mode.kind == "growing" else 4000)
            near, far = (line.response(z * (1 + share * gap)) + 1e-9 for share in (0.5, 1))
            measured = np.maximum(np.log2(near / far), 0)
            assert measured == pytest.approx(np.array([mode.raw_order, *mode.orders.values()], float), abs=0.15)


@pytest.mark.parametrize(("family", "seed"), CASES)
def test_the_growing_modes_are_the_eigenvalues_outside_the_circle(random_scheme, in_floats, family, seed):
    form = linear_form(random_scheme(family, seed))
    eigenvalues = np.linalg.eigvals(in_floats(form.half_line("left"), 160 // form.size).step.toarray())
    modes = np.array([complex(mode.z) for mode in gks(form).modes])
    for first, second in ((eigenvalues, modes), (modes, eigenvalues)):
        for z in first[abs(first) > 1.15]:
            assert abs(second - z).min() < 1e-3


@pytest.mark.parametrize("seed", range(21))
def test_the_derived_finite_difference_scheme_has_the_modes_of_u(random_scheme, seed):
    """It may have more, but then the lattice's source S enters it through a factor that vanishes there."""
    scheme = random_scheme("d1q2", seed)
    orders = {mode.z: mode.order for mode in gks(linear_form(scheme)).modes if mode.order}
    derived = linear_form(corresponding_scheme(scheme))
    theirs = {mode.z: mode.order for mode in gks(derived).modes}
    assert all(theirs.get(z, 0) >= order for z, order in orders.items())
    for z in (z for z, order in theirs.items() if order > orders.get(z, 0)):
        columns = derived.boundaries["left"].data.items()
        assert abs(sum(complex(column[0]) * complex(z) ** -datum.age for datum, column in columns)) < 1e-12


@pytest.mark.parametrize(
    "scheme",
    [{"extends": "d1q2-extrapolation", "parameters": {"sigma": sigma}} for sigma in (1, 2, 3)]
    + ["d1q2-neumann-equilibrium"],
)
@pytest.mark.parametrize(("omega", "courant"), [(2, "-1/2"), ("8/5", "-1/2"), ("8/5", "1/2")])
def test_the_papers_rules_have_just_the_modes_of_their_finite_difference_schemes(scheme, omega, courant):
    lattice = load_scheme(scheme, omega=omega, C=courant)
    own, derived = (gks(linear_form(each)).modes for each in (lattice, corresponding_scheme(lattice)))
    assert [(mode.z, mode.order) for mode in own if mode.order] == [(mode.z, mode.order) for mode in derived]


@pytest.mark.parametrize("seed", range(12))
def test_the_solver_blows_up_at_the_rate_of_the_fastest_mode(random_scheme, seed):
    scheme = random_scheme("with_memory", seed)
    modes = gks(linear_form(scheme)).modes
    rate = max([1, *(abs(complex(mode.z)) for mode in modes)])
    history = growth(scheme, Experiment(steps=400))
    sizes = np.maximum.accumulate(history.logarithms["populations"])
    assert math.exp(np.polyfit(history.steps, sizes, 1)[0]) == pytest.approx(rate, rel=0.015)


@pytest.mark.parametrize(("family", "seed"), CASES)
def test_series_and_newton_polygons_give_the_same_orders(random_scheme, monkeypatch, family, seed):
    def no_series(*_):
        raise NoSeries

    form = linear_form(random_scheme(family, seed))
    by_series = gks(form)
    if any(mode.z.degree == 1 for mode in by_series.modes):
        monkeypatch.setattr(engine, "RootSeries", no_series)
        assert engine._gks.__wrapped__(HalfLineProblem.of(form.half_line("left"))) == by_series


def test_the_random_rules_reach_every_sort_of_mode(random_scheme):
    verdicts = [gks(linear_form(random_scheme(*case))) for case in CASES]
    modes = [mode for verdict in verdicts for mode in verdict.modes]
    assert {mode.kind for mode in modes} == {"growing", "steady", "oscillating"}
    assert any(verdict.raw_stable for verdict in verdicts)
    assert any(mode.glancing and mode.order.denominator == 2 for mode in modes)
    assert any(mode.order < mode.raw_order for mode in modes)
    assert any(len(mode.roots) > 1 for mode in modes)
