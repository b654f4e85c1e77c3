"""The typed results, held against runs, NumPy and hand calculations."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest
import sympy
from matplotlib import pyplot

import lbmverify
from lbmverify import InputError, NotApplicable, load_scheme
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.api.numbers import as_sympy

OUTFLOW = load_scheme("d1q2-extrapolation", sigma=2, omega=2)
LEAP_FROG = load_scheme(
    {
        "parameters": {"C": "-1/2"},
        "bulk": "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])",
        "left": ["u[n+1, 0] = u[n+1, 1]"],
        "right": ["u[n+1, J-1] = g[n+1]"],
    }
)
MEMORY = load_scheme(
    {
        "extends": "d1q2",
        "left": ["fp[n+1, 0] = -C*old[n] + (1 + C)*fp[n, 0]", "old[n+1] = fp_post[n, 1]"],
        "start": ["old[0] = fp[0, 1]"],
    }
)
SYSTEM = load_scheme("d1q2-acoustics")
PLANE = load_scheme({"extends": "d2q9-isothermal", "left": "bounce-back", "right": "bounce-back"}, speed=0, ky="pi/2")
AMPLIFIER = load_scheme({"extends": "d1q2", "parameters": {"a": 4}, "left": {"fp": "a*fp_post[0]"}})
PERIODIC = OUTFLOW.periodic()


def test_a_mode_is_exact():
    """Leap-frog with u[0] = u[1] keeps up (-1)^n: Trefethen's example."""
    found = lbmverify.gks(LEAP_FROG, side="left")
    (mode,) = found.modes
    assert not found.stable
    assert (mode.z, mode.kappa, mode.order, mode.kind) == (-1, (1,), 1, "oscillating")
    assert mode.z is sympy.S.NegativeOne
    assert "z = -1" in repr(found)
    assert lbmverify.gks(LEAP_FROG, side="right").stable


def test_a_growing_mode_is_an_eigenvalue_of_a_long_mesh():
    mode = lbmverify.gks(AMPLIFIER).modes[0]
    largest = abs(np.linalg.eigvals(lbmverify.one_step_matrix(AMPLIFIER, 60).toarray())).max()
    assert mode.kind == "growing"
    assert abs(complex(mode.z)) == pytest.approx(largest, rel=1e-6)


@pytest.mark.parametrize("coefficients", [(-8, -4, 0, 1), (-1, -1, 0, 0, 0, 0, 0, 0, 0, 1)])
def test_each_root_keeps_its_identity_in_sympy(coefficients):
    for index in range(3):
        root = Algebraic(coefficients, index)
        assert complex(as_sympy(root)) == pytest.approx(complex(root), rel=1e-14)
        assert as_sympy(root).has(sympy.Float) == (root.degree > 8)


def test_the_matrix_steps_like_a_run_with_unknowns_by_node():
    initial = [3, 1, 4, 1, 5, 9]
    form = lbmverify.linear_form(OUTFLOW)
    assert form.components == ("fp", "fm")
    state = sympy.Matrix([u * weight for u in initial for weight in (sympy.S(1) / 4, sympy.S(3) / 4)])
    later = (lbmverify.one_step_matrix(OUTFLOW, points=6, exact=True) ** 3 * state).reshape(6, 2)
    assert list(later * form.moments.T) == lbmverify.simulate(OUTFLOW, initial, 3, exact=True)[0].tolist()


@pytest.mark.parametrize("scheme", [OUTFLOW, LEAP_FROG, MEMORY, SYSTEM, PLANE, PERIODIC])
def test_the_eigenvalues_have_the_traces_of_the_matrix(scheme):
    found, matrix = lbmverify.spectrum(scheme, points=5), lbmverify.one_step_matrix(scheme, points=5).toarray()
    assert len(found.eigenvalues) == len(matrix) == found.inside + found.on + found.outside
    for power in (1, 2, 3, 6):
        assert sum(found.eigenvalues**power) == pytest.approx(np.trace(np.linalg.matrix_power(matrix, power)), abs=1e-8)
    assert found.radius == pytest.approx(abs(found.eigenvalues[0]))
    assert found.stable == (found.radius < 1 + 1e-9)
    assert ("ky = pi/2 only" in repr(found)) == (scheme is PLANE)


def test_the_left_memory_comes_first():
    assert lbmverify.linear_form(MEMORY).memory["right"] == ()
    assert lbmverify.one_step_matrix(MEMORY.symbolic("C"), 4, exact=True)[1, 0] == -MEMORY.symbolic("C").parameters["C"]


def test_reflection_agrees_with_leap_frog_by_hand():
    """With u[0] = u[1], R = -(1 - incident)/(1 - reflected), and κ² - 2(z - 1/z)κ - 1 = 0."""
    z = np.exp(1j * np.linspace(-0.5, 0.5, 21)).reshape(3, 7)
    incident = z - 1 / z + np.sqrt((z - 1 / z) ** 2 + 1)
    coefficient = lbmverify.reflection(LEAP_FROG)
    assert coefficient(z) == pytest.approx(-(1 - incident) / (1 + 1 / incident), abs=1e-12)
    assert coefficient(-1) == coefficient(np.exp(1j * np.pi)) == np.inf
    assert coefficient.exact(-1) is sympy.zoo
    assert 1e8 < abs(coefficient(-1 - 1e-9)) < 1e10
    assert sympy.simplify(coefficient.exact(2) + (1 - (root := (3 + sympy.sqrt(13)) / 2)) / (1 + 1 / root)) == 0


def test_the_reflection_of_a_system_is_a_matrix():
    coefficient = lbmverify.reflection(SYSTEM)
    assert coefficient([2, 3j, -2]).shape == (3, 2, 2)
    assert coefficient(2) == pytest.approx(np.array(coefficient.exact(2).evalf(8), dtype=complex), abs=1e-6)


def test_convergence_takes_a_problem():
    found = lbmverify.convergence(OUTFLOW.at(sigma=1), meshes=np.array([201, 401]), initial="exp(x)", time=0.5)
    x = np.linspace(0, 1, 201)
    trace = np.exp(1 + np.arange(101) / 400)
    run = lbmverify.simulate(OUTFLOW.at(sigma=1), np.exp(x), 100, data={"g": trace})[0]
    assert found.errors[0] == pytest.approx(np.sqrt(np.sum((run - np.exp(x + 0.25)) ** 2) / 200))
    assert found.meshes == (201, 401)
    assert found.predicted == sympy.Rational(3, 2)
    assert found.order == pytest.approx(1.5, abs=0.05)


def test_a_map_agrees_with_its_points():
    found = lbmverify.stability_map(AMPLIFIER, {"ω": "1:2:3"}, a=[0.5, 4], side="left")
    assert found.axes == {"omega": (1, sympy.Rational(3, 2), 2), "a": (sympy.Rational(1, 2), 4)}
    points = [[lbmverify.gks(AMPLIFIER.at(omega=omega, a=a)).stable for a in (0.5, 4)] for omega in (1, 1.5, 2)]
    assert found.stable.tolist() == points
    assert found.causes[2].tolist() == ["", "growing mode, left"]


def test_the_amplification_matrix_has_the_dispersion_relation():
    z, kappa = sympy.symbols("z kappa")
    form = lbmverify.linear_form(LEAP_FROG)
    relation = (z * sympy.eye(2) - form.amplification(kappa)).det()
    assert sympy.expand(relation - (z**2 - 1 - z * (kappa - 1 / kappa) / 2)) == 0
    assert "U^{n}_{j - 1}" in form._repr_latex_()


def test_plots_are_in_true_coordinates_on_the_given_axes():
    ax = pyplot.subplots()[1]
    found = lbmverify.spectrum(OUTFLOW, points=6)
    assert found.plot(ax) is ax
    assert ax.lines[-1].get_xdata() == pytest.approx(found.eigenvalues.real, abs=1e-5)
    assert lbmverify.gks(OUTFLOW).plot().lines[-1].get_xydata().tolist() == [[-1, 0]]
    assert np.hypot(*lbmverify.linear_form(OUTFLOW).plot().lines[-1].get_data()) == pytest.approx(1, abs=1e-5)


def test_results_are_frozen():
    found = lbmverify.spectrum(OUTFLOW, points=6)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.radius = 0
    with pytest.raises(ValueError, match="read-only"):
        found.eigenvalues[0] = 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lbmverify.gks("d1q2"), "load_scheme"),
        (lambda: lbmverify.gks(OUTFLOW, side="Left"), "did you mean 'left'"),
        (lambda: lbmverify.spectrum(OUTFLOW, points=2.5), "positive whole number"),
        (lambda: lbmverify.spectrum(OUTFLOW, points=1), "needs J >="),
        (lambda: lbmverify.spectrum(OUTFLOW, 6).plot("ax"), "not a Matplotlib Axes"),
        (lambda: lbmverify.one_step_matrix(OUTFLOW, exact="no"), "True or False"),
        (lambda: lbmverify.reflection(OUTFLOW)([1, float("nan")]), "not a finite number"),
        (lambda: lbmverify.convergence(OUTFLOW, meshes=[50]), "two meshes"),
        (lambda: lbmverify.convergence(OUTFLOW, meshes=[80, 50]), "must increase"),
        (lambda: lbmverify.convergence(OUTFLOW, norm="L3"), "cannot be 'L3'"),
        (lambda: lbmverify.convergence(OUTFLOW, initial="sin(y)"), "'y'"),
        (lambda: lbmverify.stability_map(OUTFLOW), "one or two parameters"),
        (lambda: lbmverify.stability_map(OUTFLOW, omga="1:2"), "did you mean 'omega'"),
        (lambda: lbmverify.stability_map(OUTFLOW, omega=[2, 1]), "increasing"),
        (lambda: lbmverify.stability_map(OUTFLOW, {"ω": [1]}, omega=[2]), "twice"),
        (lambda: lbmverify.stability_map(OUTFLOW, sigma="1:2:3"), "whole number"),
        (lambda: lbmverify.linear_form(OUTFLOW).amplification(0), "other than 0"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lbmverify.gks(PERIODIC), "periodic"),
        (lambda: lbmverify.reflection(PERIODIC), "periodic"),
        (lambda: lbmverify.stability_map(PERIODIC, omega="1:2"), "periodic"),
        (lambda: lbmverify.gks(OUTFLOW.at(C=-2)), "bulk scheme is unstable"),
        (lambda: lbmverify.spectrum(OUTFLOW.symbolic("omega")), "a number for omega"),
    ],
)
def test_a_question_with_no_meaning_says_so(call, message):
    with pytest.raises(NotApplicable, match=message):
        call()


def test_the_import_is_light():
    program = "import sys, lbmverify; print({'sympy', 'numpy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "set()\n"


def test_an_analysis_can_be_about_a_solver():
    def solver(f, steps, parameters, g, S):
        """It is meant to be d1q2, but extrapolates to second order."""
        for n in range(steps):
            fp, fm = np.outer([1 / 2, 3 / 2], f.sum(axis=0)) - f
            f = np.array([np.r_[2 * fp[0] - fp[1] + S[n], fp[:-1]], np.r_[fm[1:], g[n] - fp[-2]]])
        return f

    found = lbmverify.analyze(load_scheme("d1q2"), only="gks", solver=solver)
    assert found["gks"]["left"]["verdict"] == "unstable"
    with pytest.raises(InputError, match="about a solver"):
        lbmverify.analyze(OUTFLOW, width=4)
