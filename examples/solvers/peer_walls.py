"""lbmpy's forcing and the slip of its walls, against ours. Run this with `tox -e peers`."""

import numpy as np
import pytest
import sympy
from lbmpy import ForceModel, LBMConfig, Method, Stencil, boundaries

from lbmverify import check_solver, load_scheme, wall
from lbmverify.adapters import lbmpy_solver

EVEN, ODD, FORCE, POINTS = 1.25, 0.8, 1e-6, 9
WEIGHTS = np.array([16, 4, 4, 4, 4, 1, 1, 1, 1]) / 36
ALONG = np.array([0, 0, 1, 0, -1, 1, 1, -1, -1])
CHANNEL = {
    "extends": "d2q9-isothermal",
    "parameters": {"speed": 0},
    "relaxation": {"even": EVEN, "odd": ODD},
    "force": {"qy": 0.01},
    "left": "resting-wall",
    "right": "resting-wall",
}


def by_lbmpy(boundary, model=ForceModel.GUO):
    config = LBMConfig(
        stencil=Stencil.D2Q9,
        method=Method.TRT,
        relaxation_rates=[EVEN, ODD],
        compressible=True,
        force=(0, sympy.Symbol("force_qy")),
        force_model=model,
    )
    return lbmpy_solver("d2q9-isothermal", config, left=boundary, right=boundary)


@pytest.mark.parametrize(("model", "agrees"), [(ForceModel.GUO, True), (ForceModel.SIMPLE, False)])
def test_lbmpy_has_guos_forcing(model, agrees):
    found = check_solver(load_scheme(CHANNEL), by_lbmpy(boundaries.NoSlip(), model), width=3)
    assert bool(found) == agrees, str(found)
    assert agrees or "applies the force in another way" in str(found)


@pytest.mark.parametrize("distance", [0.3, 0.8])
def test_lbmpys_channel_slips_as_derived(distance):
    def set_distance(links, **_):
        links.index_array["q"] = distance

    advance = by_lbmpy(lambda: boundaries.NoSlipLinearBouzidi(init_wall_distance=set_distance))
    f = advance(np.multiply.outer(WEIGHTS, np.ones((POINTS, 3))), 2500, {"force_qy": FORCE}, *np.zeros((2, 2500)))
    peak = ALONG @ f[:, POINTS // 2, 0] + FORCE / 2  # from the populations before collision

    found = wall(load_scheme(CHANNEL | {"left": "bouzidi"}, wall_distance=distance))
    width = POINTS - 1 + 2 * float(found.position)
    assert 8 * float(found.viscosity) * peak / FORCE - width**2 == pytest.approx(float(found.slip), abs=1e-5)
