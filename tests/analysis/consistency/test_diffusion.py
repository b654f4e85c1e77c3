"""Which equation a scheme solves, where its walls are, and its order under Δt ∝ Δx²."""

import json

import numpy as np
import pytest
import sympy

import lbmverify
from lbmverify import load_scheme
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.modified.truncation import truncation
from lbmverify.analysis.consistency.walls.position import wall_condition
from lbmverify.analysis.runs.equation import at_rest, equation_of

HEAT = {
    "parameters": {"mu": "1/4"},
    "bulk": "u[n+1, j] = u[n, j] + mu*(u[n, j+1] - 2*u[n, j] + u[n, j-1])",
    "left": ["u[n+1, 0] = g"],
    "right": ["u[n+1, J-1] = g"],
}
WIDE = HEAT | {
    "bulk": "u[n+1, j] = u[n, j] + mu*(16*(u[n, j+1] + u[n, j-1]) - 30*u[n, j] - u[n, j+2] - u[n, j-2])/12",
    "left": ["u[n+1, 0] = g", "u[n, -1] = u[n, 0]"],
    "right": ["u[n+1, J-1] = g", "u[n, J] = 2*u[n, J-1] - u[n, J-2]"],
}
WAVE = HEAT | {"bulk": "u[n+1, j] = 2*u[n, j] - u[n-1, j] + mu*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"}
DECAY = {"scaling": "diffusive", "solution": "exp(-t*dt/dx^2/4)*sin(1 + x)"}
HALF = sympy.Rational(1, 2)


def flow(rule, lattice="d2q9-isothermal"):
    return load_scheme({"extends": lattice, "left": rule, "right": rule})


@pytest.mark.parametrize(
    ("scheme", "kind", "equation"),
    [
        (lambda: load_scheme(HEAT).symbolic("mu"), "diffusion", "u_t = mu*u_xx"),
        (lambda: load_scheme(WAVE), "wave", "u_tt = u_xx/4"),
        (lambda: load_scheme("d1q2"), "transport", "u_t - u_x/2 = 0"),
        (lambda: load_scheme("d1q2", C=0), "transport", "u_t = 0"),
        (lambda: load_scheme("d1q2", C=0, omega=1), "diffusion", "u_t = u_xx/2"),
        (lambda: load_scheme("d2q9-isothermal", omega=1), "flow", "qy_t = qy_xx/6"),
    ],
)
def test_the_equation_is_the_textbook_one(scheme, kind, equation):
    found = equation_of(scheme())
    assert (found.kind, "{} = {}".format(*found.sides[0])) == (kind, equation)


@pytest.mark.slow
def test_the_walls_of_the_catalogue_are_where_they_are_known_to_be():
    def position(scheme):
        return wall_condition(at_rest(scheme), "right", 2).position

    assert position(flow("bounce-back").symbolic("omega")) == HALF
    assert position(flow("zou-he-velocity")) == 0
    assert position(flow("bouzidi", "d2q9-trt").at(wall_distance="3/4")) == sympy.Rational(3, 4)


def test_a_position_with_a_layer_is_where_a_steady_run_meets_the_datum():
    scheme = load_scheme(WIDE)
    steady = lbmverify.simulate(scheme, np.zeros(24), 6000, data={("left", "g"): 0, ("right", "g"): 1})[0]
    slope = steady[13] - steady[12]
    assert float(wall_condition(scheme, "left", 0).position) == pytest.approx(steady[12] / slope - 12, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "order"),
    [
        (HEAT, 2),
        (HEAT | {"parameters": {"mu": "1/6"}}, 4),
        (HEAT | {"parameters": {"mu": "1/6"}, "left": ["u[n, -1] = 2*g[n] - u[n, 0]"]}, 2),
        (HEAT | {"left": ["u[n, -1] = u[n, 1]"]}, 2),
        (HEAT | {"left": ["u[n+1, 0] = u[n+1, 1]"], "right": ["u[n+1, J-1] = 0"]}, 2),
        (HEAT | {"left": ["u[n+1, 0] = 2*g"]}, 0),
        (WIDE, 1.5),
        ({"extends": "d2q5-scalar"}, 2),
        ({"extends": "d2q9-isothermal"}, 2),
    ],
)
def test_the_predicted_order_is_the_measured_one(keys, order):
    found = lbmverify.convergence(load_scheme(keys), meshes=[40, 80])
    assert (found.scaling, found.predicted) == ("diffusive", order)
    assert found.order == pytest.approx(order, abs=0.07)


def test_a_truncation_error_takes_the_datum_at_the_wall():
    """By hand: the ghost 2 g - u[0] is short by dx² u_xx/4, and it enters with the weight mu."""
    scheme = load_scheme(HEAT | {"left": ["u[n, -1] = 2*g[n] - u[n, 0]"]})
    error = truncation(scheme, Place("u", "left"), scaling="diffusive")
    assert error.leading == symbol("dx") ** 2 * symbol("u_xx") / 16


@pytest.mark.parametrize(
    ("given", "order"),
    [
        ({}, 1),
        ({"scaling": "diffusive"}, 2),
        ({"scaling": "diffusive", "initial": "x^4 + exp(x)"}, 2),
        (DECAY | {"data": {"g": "exp(-t/4)*sin(1 + x)"}}, 1),
        (DECAY | {"data": {"g": "exp(-t/4)*sin(1 + if(x < 1, wall_left, x))"}}, 2),
    ],
)
def test_a_claim_is_acoustic_unless_it_says_otherwise(verified, given, order):
    scheme = HEAT | {"left": ["u[n, -1] = 2*g[n] - u[n, 0]"]}
    given = given | {"meshes": [80, 160] if given else [3200, 6400]}
    claim = {"id": "a", "kind": "convergence", "scheme": scheme, "given": given, "expect": {"order": order}}
    assert verified(json.dumps(claim)).status == "pass"


@pytest.mark.parametrize(
    "keys",
    [
        {"extends": "d1q2-extrapolation", "parameters": {"sigma": 2}, "right": {"fm": "2*g[n] - g[n-1] - fp[J-2]"}},
        {
            "bulk": "u[n+1, j] = u[n, j] + (u[n, j+1] - u[n, j-1])/4 + (u[n, j+1] - 2*u[n, j] + u[n, j-1])/8",
            "left": ["u[n+1, 0] = 2*u[n+1, 1] - u[n+1, 2]"],
            "right": ["u[n, J] = 3*g[n] - 2*g[n-1]"],
        },
    ],
)
def test_a_datum_before_time_0_is_exact(keys):
    found = lbmverify.convergence(load_scheme(keys), meshes=[801, 1601])
    assert found.predicted == 2
    assert found.order == pytest.approx(2, abs=0.05)


@pytest.mark.slow
def test_a_bare_g_in_a_system_is_explained():
    scheme = load_scheme(
        {
            "bulk": [
                "p[n+1, j] = (p[n, j+1] + p[n, j-1])/2 - (v[n, j+1] - v[n, j-1])/4",
                "v[n+1, j] = (v[n, j+1] + v[n, j-1])/2 - (p[n, j+1] - p[n, j-1])/4",
            ],
            "left": ["v[n+1, 0] = g", "p[n+1, 0] = p[n+1, 1]"],
            "right": ["v[n+1, J-1] = g_v", "p[n+1, J-1] = p[n+1, J-2]"],
        }
    )
    found = lbmverify.analyze(scheme, only="convergence")
    assert "write g_v" in found["convergence"]["warnings"][0]
    assert "must change" not in str(found)
