"""The built-in exact solutions: steady flows, a drifting sine, and the pulse of a wave equation."""

import json

import numpy as np
import pytest

import lbmverify
from lbmverify import NotApplicable, load_scheme

from .test_diffusion import HEAT, WAVE, flow


@pytest.mark.slow
def test_poiseuille_flow_is_off_by_the_classical_slip():
    """Bounce-back shifts the parabola x (1 - x)/10 by slip·U/H², and Λ = 1/36 at omega = 3/2."""
    found = lbmverify.convergence(flow("bounce-back"), flow="poiseuille", meshes=[8, 12])
    shift = (3 - 16 / 36) / 3 * found.spacings**2 / 40
    assert found.errors == pytest.approx(shift * np.sqrt(1 + found.spacings), rel=1e-6)


@pytest.mark.slow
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
        ({"start": ["u[1, j] = u[0, j] + mu/2*(u[0, j+1] - 2*u[0, j] + u[0, j-1])"]}, 2),
        ({"right": ["u[n, J] = u[n, J-2] + 2*dx*g[n]"], "lattice_velocity": 2}, 2),
        ({"right": ["u[n, J] = u[n, J-2] + 2*dx*g[n-1]"]}, 1),
        ({"right": ["u[n+1, J-1] = g[n] + dt*g_t[n]"], "lattice_velocity": 2}, 2),
        ({"periodic": True}, 2),
    ],
)
def test_a_wave_equation_gets_its_order(keys, order):
    found = lbmverify.convergence(load_scheme(WAVE | keys), meshes=[801, 1601])
    assert (found.predicted, found.order) == (order, pytest.approx(order, abs=0.05))


def test_a_wave_equation_is_run_on_a_pulse():
    text = str(lbmverify.analyze(load_scheme(WAVE), only="convergence"))
    assert "2.00 measured; 2 predicted" in text
    assert "a pulse that starts at rest" in " ".join(text.split())


def test_a_pulse_that_has_left_the_domain_can_be_exact():
    assert lbmverify.convergence(load_scheme(WAVE, mu=1), meshes=[201, 401]).order == np.inf


@pytest.mark.parametrize(("sign", "status"), [("+", "pass"), ("-", "fail")])
def test_the_modified_wave_equation_is_the_textbook_one(verified, sign, status):
    claim = {
        "id": "a",
        "kind": "modified-equation",
        "scheme": WAVE,
        "for": {"mu": "(0, 1]"},
        "given": {"order": 2},
        "expect": {"equations": {"u[n+1, j]": f"u_tt - mu*u_xx {sign} dx^2*mu*(mu - 1)/12*u_xxxx"}},
    }
    assert verified(json.dumps(claim)).status == status


DUFORT_FRANKEL = "u[n+1, j] = (u[n-1, j] + u[n, j+1] + u[n, j-1])/3"


@pytest.mark.parametrize(
    ("keys", "given"),
    [
        ({"left": ["u[n+1, 0] = 1"], "right": ["u[n, J] = 6 - u[n, J-1]"]}, {}),
        ({"left": ["u[n+1, 0] = 1"], "lattice_velocity": 100}, {}),
        ({"left": ["u[n+1, 0] = hot"], "data": {"hot": 5}}, {}),
        ({"left": ["u[n+1, 0] = 0"], "about": {"u": 3}}, {}),
        ({"left": ["u[n, -1] = -u[n, 0]"]}, {"initial": "sin(x - wall_left)*cos(x - wall_left)"}),
        ({"bulk": DUFORT_FRANKEL, "right": ["u[n, J] = 6 - u[n, J-1]"]}, {"flow": "poiseuille"}),
    ],
)
def test_the_solution_suits_walls_that_are_held_at_a_value(keys, given):
    found = lbmverify.convergence(load_scheme(HEAT | keys), meshes=[20, 40], **given)
    assert found.order == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize(
    ("keys", "initial", "reason"),
    [
        ({"left": ["u[n, -1] = -u[n, 0]"]}, "sin(x)", "sets u = 0 at x = wall_left"),
        ({"left": ["u[n, -1] = u[n, 1]"]}, "sin(x)", "sets u_x = 0"),
        ({"periodic": True}, "sin(x)", "not periodic"),
        ({"left": ["u[n, -1] = u[n, 1] + 1"]}, None, "left boundary adds a constant"),
        ({"bulk": f"{HEAT['bulk']} + 1"}, None, "each step adds a constant"),
    ],
)
def test_no_order_is_measured_against_another_problem_s_solution(keys, initial, reason):
    with pytest.raises(NotApplicable, match=reason):
        lbmverify.convergence(load_scheme(HEAT | keys), initial=initial)


def test_a_slope_that_is_given_the_value_is_explained():
    found = lbmverify.analyze(load_scheme(HEAT | {"left": ["u[n, -1] = u[n, 1] - 2*g[n]"]}), only="convergence")
    (warning,) = found["convergence"]["warnings"]
    assert "write dx*g" in warning
    assert (found["convergence"]["predicted"], found["convergence"]["agrees"]) == (-1, True)


@pytest.mark.slow
def test_a_claim_on_a_flow_needs_no_set_up(verified):
    claim = {"id": "a", "kind": "convergence", "scheme": "d2q9-isothermal", "given": {"meshes": [40, 80]}}
    assert verified(json.dumps(claim | {"expect": {"order": 2}})).status == "pass"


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
