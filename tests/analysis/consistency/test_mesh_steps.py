"""Rules that read dx, dt and time derivatives of their data, and walls that lie between nodes."""

import json
from pathlib import Path

import numpy as np
import pytest

import lbmverify
from lbmverify import InputError, NotApplicable, load_scheme

from .test_diffusion import HEAT

EXAMPLE = str(Path(__file__).parents[3] / "examples/boundary/inverse-lax-wendroff.yaml")


def inflow(ghost, **keys):
    return {"extends": EXAMPLE, "left": [f"u[n, -1] = {ghost}"], **keys}


def test_inverse_lax_wendroff_has_the_errors_of_a_run_by_hand():
    points, courant, offset = 41, 1 / 2, 1 / 3
    dx = 1 / (points - 1)
    x, ahead = dx * np.arange(points), (1 - offset) * dx / courant
    u = np.sin(x)
    for n in range(points - 1):
        phase = -offset * dx - courant * n * dx
        ghost = np.sin(phase) - ahead * courant * np.cos(phase) - (ahead * courant) ** 2 / 2 * np.sin(phase)
        wide = np.concatenate([[ghost], u, [2 * u[-1] - u[-2]]])
        u = u - courant / 2 * (wide[2:] - wide[:-2]) + courant**2 / 2 * np.diff(wide, 2)
    error = np.sqrt(dx * np.sum((u - np.sin(x - courant)) ** 2))
    found = lbmverify.convergence(load_scheme(EXAMPLE), meshes=[points, 81])
    assert found.errors[0] == pytest.approx(error, rel=1e-8)


@pytest.mark.parametrize(
    ("keys", "order"),
    [
        ({"extends": EXAMPLE}, 2),
        (inflow("g[n] + ahead*g_t[n]", lattice_velocity=2), 2),
        (inflow("g[n] + (1 - offset)*dx/C*g_t[n]"), 2),
        (inflow("g[n] + dx/C*g_t[n]"), 1),
        (inflow("g[n]"), 1),
        (inflow("g[n] + g_t[n]"), 0),
        (HEAT | {"left": ["u[n, -1] = u[n, 1] - 2*dx*g[n]"]}, 2),
        (HEAT | {"parameters": {"mu": "1/6"}, "left": ["u[n, -1] = 2*g[n] + dt*g_t[n]/(4*mu) - u[n, 0]"]}, 4),
        (HEAT | {"wall_offset": {"left": "1/4"}}, 1),
    ],
)
def test_the_predicted_order_is_the_measured_one(keys, order):
    found = lbmverify.convergence(load_scheme(keys), meshes=[61, 121])
    assert found.predicted == order
    assert found.order == pytest.approx(order, abs=0.06)


@pytest.mark.parametrize(("error", "status"), [("(1 - offset)^2", "pass"), ("1", "fail"), ("(1 + offset)^2", "fail")])
def test_the_truncation_error_is_proved_for_every_offset(verified, error, status):
    """The ghost lacks the term with g_tt. The bulk's weight of it is C (1 + C)/2."""
    claim = {
        "id": "a",
        "kind": "truncation",
        "scheme": inflow("g[n] + ahead*g_t[n]"),
        "evidence": "proved",
        "for": {"C": "(0, 1)", "offset": "[0, 1)"},
        "expect": {"leading": {"u[n+1, 0]": f"C*(1 + C)/4*{error}*dx^2*u_xx"}},
    }
    assert verified(json.dumps(claim)).status == status


def test_a_claim_may_place_the_wall_itself():
    scheme = load_scheme({"extends": EXAMPLE, "wall_offset": {"left": 0}})
    found = lbmverify.convergence(scheme, meshes=[61, 121], data={"g": "sin(x - offset*dx - C*t)"})
    assert found.errors == pytest.approx(lbmverify.convergence(load_scheme(EXAMPLE), meshes=[61, 121]).errors)


def test_a_robin_condition_is_run_and_not_predicted():
    scheme = load_scheme(HEAT | {"left": ["u[n, -1] = u[n, 1] - 2*dx*u[n, 0]"]})
    with pytest.raises(NotApplicable, match="changes with the mesh"):
        lbmverify.convergence(scheme)
    found = lbmverify.convergence(scheme, meshes=[41, 81], solution="exp(x + mu*t)")
    assert (found.predicted, found.order) == (None, pytest.approx(2, abs=0.05))


def test_a_file_keeps_its_own_dx():
    own = load_scheme(HEAT | {"parameters": {"mu": "1/4", "dx": 2}, "left": ["u[n+1, 0] = dx*g/2"]})
    errors = [lbmverify.convergence(each, meshes=[11, 21]).errors for each in (own, load_scheme(HEAT))]
    assert errors[0] == pytest.approx(errors[1])


def test_the_bulk_cannot_read_the_steps():
    with pytest.raises(InputError, match="only a boundary rule can read 'dt'"):
        load_scheme({"extends": EXAMPLE, "bulk": "u[n+1, j] = (1 - dt)*u[n, j]"})


def test_a_derivative_is_not_taken_to_be_zero_in_silence():
    with pytest.raises(InputError, match="needs g_t too"):
        lbmverify.simulate(load_scheme(EXAMPLE), np.zeros(8), 2, data={"g": [0, 1, 2]})
