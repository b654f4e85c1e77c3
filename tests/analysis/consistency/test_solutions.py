"""The built-in exact solutions: steady flows, a drifting sine, and the pulse of a wave equation."""

import json

import numpy as np
import pytest

import lbmverify
from lbmverify import NotApplicable, load_scheme

from .test_diffusion import HEAT, WAVE, flow


def test_poiseuille_flow_is_off_by_the_classical_slip():
    """Bounce-back shifts the parabola x (1 - x)/10 by slip·U/H², and Λ = 1/36 at omega = 3/2."""
    found = lbmverify.convergence(flow("bounce-back"), flow="poiseuille", meshes=[8, 12])
    shift = (3 - 16 / 36) / 3 * found.spacings**2 / 40
    assert found.errors == pytest.approx(shift * np.sqrt(1 + found.spacings), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "omega", "exact", "status"),
    [
        ("couette", "3/2", True, "pass"),
        ("couette", "3/2", False, "fail"),
        ("poiseuille", "3/2", True, "fail"),
        ("poiseuille", "1/(1/2 + sqrt(3/16))", True, "pass"),
    ],
)
def test_bounce_back_is_exact_where_it_is_known_to_be(verified, name, omega, exact, status):
    claim = {
        "id": "a",
        "kind": "convergence",
        "scheme": {"extends": "d2q9-isothermal", "left": "bounce-back", "right": "bounce-back"},
        "for": {"omega": omega},
        "given": {"flow": name, "meshes": [8, 12]},
        "expect": {"exact": exact},
    }
    assert verified(json.dumps(claim)).status == status


def test_a_wall_with_the_wrong_weight_of_its_datum_is_not_excused():
    found = lbmverify.convergence(load_scheme(HEAT | {"data": {"hot": 0}, "left": ["u[n+1, 0] = 2*hot"]}))
    assert (found.predicted, found.order) == (0, pytest.approx(0, abs=0.05))


def test_a_force_is_not_dropped_from_a_claim(verified):
    scheme = HEAT | {"force": {"u": "1/100"}, "scaling": "diffusive"}
    claim = {"id": "a", "kind": "convergence", "scheme": scheme, "expect": {"order": 2}}
    assert not verified(json.dumps(claim)).status.green


@pytest.mark.parametrize(("drift", "order"), [("(u[n, j+1] - u[n, j-1])/2", 2), ("(u[n, j] - u[n, j-1])", 1)])
def test_advection_and_diffusion_at_a_fixed_peclet_number(drift, order):
    keys = HEAT | {"parameters": {"mu": "1/4", "C": 0}, "bulk": f"{HEAT['bulk']} - C*{drift}"}
    given = {"parameters": {"C": "dx/2"}, "meshes": [41, 81]}
    found = lbmverify.convergence(load_scheme(keys), **given)
    by_hand = lbmverify.convergence(load_scheme(keys), solution="exp(-t)*sin(2*x - t + 1/2)", **given)
    assert found.errors == pytest.approx(by_hand.errors)
    assert found.order == pytest.approx(order, abs=0.06)


@pytest.mark.parametrize(
    ("keys", "order"),
    [
        ({"left": ["u[n+1, 0] = u[n, 1] - (u[n+1, 1] - u[n, 0])/3"]}, 2),
        ({"left": ["u[n+1, 0] = (u[n, 0] + u[n, 1])/2"]}, 1),
        ({"left": ["u[n, -1] = u[n, 1]"], "right": ["u[n+1, J-1] = 0"]}, 2),
        ({"left": ["u[n, -1] = -u[n, 0]"]}, 1),
        ({"left": ["u[n, -1] = -u[n, 0]"], "wall_offset": {"left": "1/2"}}, 2),
        ({"start": ["u[1, j] = u[0, j]"]}, 1),
        ({"periodic": True}, 2),
    ],
)
def test_a_wave_equation_gets_its_order(keys, order):
    assert lbmverify.convergence(load_scheme(WAVE | keys), meshes=[801, 1601]).order == pytest.approx(order, abs=0.05)


def test_a_side_that_fixes_no_wave_has_no_pulse():
    with pytest.raises(NotApplicable, match="does not fix the wave"):
        lbmverify.convergence(load_scheme(WAVE | {"left": ["u[n+1, 0] = (3*u[n, 0] - u[n, 1])/2"]}))


def test_a_flow_s_own_solution_gives_all_its_data():
    """The file's base state moves across the walls, and this solution doesn't."""
    solution = {"rho": 1, "qx": 0, "qy": "exp(-t/18)*sin(1 + x)/1000"}
    found = lbmverify.convergence(flow("bounce-back"), solution=solution, meshes=[20, 40])
    assert found.order == pytest.approx(2, abs=0.05)


def test_nonlinear_diffusion_is_not_held_to_the_heat_equation():
    bulk = "u[n+1, j] = u[n, j] + mu/2*(u[n, j+1]^2 - 2*u[n, j]^2 + u[n, j-1]^2)"
    with pytest.raises(NotApplicable, match="needs the exact 'solution'"):
        lbmverify.convergence(load_scheme(HEAT | {"bulk": bulk, "flux": 0, "about": {"u": 1}}))


def test_a_system_that_diffuses_is_not_judged_as_transport():
    u, v = (f"({name}[n, j+1] - 2*{name}[n, j] + {name}[n, j-1])" for name in "uv")
    bulk = [f"u[n+1, j] = u[n, j] + {u}/4 + {v}/10", f"v[n+1, j] = v[n, j] + {v}/8"]
    found = lbmverify.analyze(load_scheme({"bulk": bulk, "periodic": True}), only="equation")["equation"]
    assert (found["scaling"], found["equations"]) == ("diffusive", ["u_t = u_xx/4 + v_xx/10", "v_t = v_xx/8"])


def test_the_quick_constant_of_analyze_is_the_enclosed_one():
    scheme = load_scheme("d1q2")
    quick = lbmverify.analyze(scheme, only="convergence")["convergence"]["predicted_constant"]
    assert quick == pytest.approx(lbmverify.convergence(scheme).predicted_constant, rel=1e-4)


@pytest.mark.parametrize(("speed", "status"), [("speed*dx", "pass"), ("dx/2", "error")])
def test_a_parameter_of_the_mesh_does_not_silence_a_range(verified, speed, status):
    claim = {
        "id": "a",
        "kind": "convergence",
        "scheme": {"extends": "d2q5-scalar", "right": "anti-bounce-back"},
        "for": {"speed": "1/4"},
        "given": {"scaling": "diffusive", "parameters": {"speed": speed}, "meshes": [30, 60]},
        "expect": {"order": 2},
    }
    assert verified(json.dumps(claim)).status == status
