"""The predicted constant of an order 3/2, against runs and against a quadrature by hand."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad

from lbmverify import NotApplicable, load_scheme
from lbmverify.analysis.consistency.modified.error_constant import error_constant
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.consistency.modified.speeds import characteristics_of
from lbmverify.analysis.runs.convergence import Problem, X, convergence

LAX_WENDROFF = {
    "bulk": "u[n+1, j] = u[n, j] + (u[n, j+1] - u[n, j-1])/4 + (u[n, j+1] - 2*u[n, j] + u[n, j-1])/8",
    "left": ["u[n+1, 0] = u[n+1, 1]"],
    "right": ["u[n+1, J-1] = g"],
}


def test_the_ball_holds_the_integral_for_leap_frog_with_an_upwind_boundary():
    def density(angle):
        z, cosine = np.exp(1j * angle), np.sqrt(1 - 4 * np.sin(angle) ** 2)
        kappa = -np.sign(z.real) * cosine + 2j * np.sin(angle)
        return cosine / (2 * abs(z.real)) * (1 / 4) ** 2 / abs(z - (1 + kappa) / 2) ** 2

    band = sum(quad(density, middle - np.pi / 6, middle + np.pi / 6, epsabs=1e-13)[0] for middle in (0, np.pi))
    ball = error_constant(load_scheme("d1q2"), Problem())
    assert ball.contains(np.sqrt(band / (2 * np.pi)))
    assert ball.rad() < 1e-6


@pytest.mark.parametrize(
    "keys",
    [
        {"extends": "d1q2-neumann-equilibrium", "parameters": {"C": "-1/4", "lambda": 2}},
        {"extends": "d1q2", "parameters": {"C": "1/2"}, "left": {"fp": "g - fm[1]"}, "right": {"fm": "fm_eq[J-1]"}},
        LAX_WENDROFF,
    ],
)
def test_the_constant_is_that_of_a_run(keys):
    scheme, problem = load_scheme(keys), Problem(initial=(sympy.exp(X),), meshes=(3201,))
    assert float(error_constant(scheme, problem, 12)) == pytest.approx(convergence(scheme, problem).constant(1.5), 2e-3)


@pytest.mark.parametrize(
    ("settings", "problem", "reason"),
    [
        ({"omega": 1}, Problem(), "such as 3/2"),
        ({"C": 0}, Problem(), "has a mode"),
        ({}, Problem(time=sympy.S(3)), "reached the other"),
        ({}, Problem(norm="max"), "L2 norm"),
        ({}, Problem(initial=(abs(X - sympy.S.Half),)), "smooth"),
    ],
)
def test_no_constant_is_given_outside_the_argument(settings, problem, reason):
    with pytest.raises(NotApplicable, match=reason):
        error_constant(load_scheme("d1q2", **settings), problem)


def test_a_double_pole_costs_two_orders():
    scheme = load_scheme(LAX_WENDROFF | {"left": ["u[n+1, 0] = 2*u[n, 0] - u[n-1, 0]"]})
    assert predicted_order(scheme).order == 0.5
    assert convergence(scheme, Problem(meshes=(400, 800))).order == pytest.approx(0.5, abs=0.05)


def test_a_speed_far_below_rounding_has_its_sign():
    def system(*flux):
        return load_scheme({"extends": "d1q2", "components": ["p", "v"], "flux": list(flux), "periodic": "true"})

    assert characteristics_of(system("-p/2 + v", "v/10^30")) == (1, 1)
    with pytest.raises(NotApplicable, match="not hyperbolic"):
        characteristics_of(system("v/2", "-p/10^30"))
