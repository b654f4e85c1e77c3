"""A run in two and three dimensions, against one in plain NumPy and against the one-dimensional kernel."""

import numpy as np
import pytest

from lbmverify import InputError, simulate
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.field import FieldSimulation


def noisy(scheme, *shape):
    base = base_state(scheme).reshape(-1, *[1] * len(shape))
    return base * np.random.default_rng(0).uniform(0.9, 1.1, (len(base), *shape))


@pytest.mark.parametrize(("lattice", "shape"), [("d2q9-isothermal", (6, 4)), ("d3q19-isothermal", (5, 3, 4))])
def test_a_channel_between_resting_walls_is_that_of_plain_numpy(lattice, shape):
    scheme = load_scheme({"extends": lattice, "left": "resting-wall", "right": "resting-wall"}, omega=1.7)
    c = np.array([each.components[: len(shape)] for each in scheme.program.velocities])
    weights = base_state(scheme.at(speed=0)).reshape(-1, *[1] * len(shape))
    opposite = [c.tolist().index((-each).tolist()) for each in c]
    f = noisy(scheme, *shape)
    run = FieldSimulation(scheme, f)
    run.advance(5)
    for _ in range(5):
        u = np.tensordot(c.T, f, 1) / f.sum(0)
        cu = np.tensordot(c, u, 1)
        post = f + 1.7 * (weights * f.sum(0) * (1 + 3 * cu + 4.5 * cu**2 - 1.5 * (u**2).sum(0)) - f)
        f = np.array([np.roll(row, each, range(len(shape))) for row, each in zip(post, c, strict=True)])
        f[c[:, 0] > 0, 0] = post[opposite][c[:, 0] > 0, 0]
        f[c[:, 0] < 0, -1] = post[opposite][c[:, 0] < 0, -1]
    np.testing.assert_allclose(run.state, f, rtol=1e-13)


def test_a_uniform_field_runs_as_the_kernel_does():
    scheme = load_scheme({"extends": "d2q9-trt", "left": "bouzidi", "right": "interpolated-outflow"})
    state, data = noisy(scheme, 7), {"v_left": np.linspace(0, 0.02, 6)}
    field, line = FieldSimulation(scheme, state[:, :, None].repeat(3, 2), data), CompiledSimulation(scheme, state, data)
    field.advance(5)
    line.advance(5)
    np.testing.assert_allclose(field.state, line.state[:, :, None].repeat(3, 2), rtol=1e-13)


def test_simulate_takes_a_field():
    """A shear wave along the sides decays at the viscosity (1/ω - 1/2)/3."""
    scheme, k = load_scheme("d2q9-isothermal", omega=1, speed=0).periodic(), 2 * np.pi / 32
    wave = np.tile(1e-4 * np.sin(k * np.arange(32)), (4, 1))
    start = [1 + 0 * wave, wave, 0 * wave]
    np.testing.assert_allclose(simulate(scheme, start, 50)[1], wave * np.exp(-50 * k**2 / 6), atol=1e-8)
    with pytest.raises(InputError, match="exact run is uniform"):
        simulate(scheme, start, 1, exact=True)
