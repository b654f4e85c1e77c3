"""What the adapters share. The adapters themselves need their libraries, and `tox -e peers` tests them."""

import sys

import numpy as np
import pytest

from lbmverify import InputError, adapters
from lbmverify.adapters.bridge import as_solver, called, velocities_of

DIRECTIONS = [(x, y) for x in (0, 1, -1) for y in (0, 1, -1)]


def streaming(f, steps, parameters, data):
    return np.array([np.roll(row, steps * np.array(each), (0, 1)) for row, each in zip(f, DIRECTIONS, strict=True)])


def test_each_population_moves_at_the_schemes_velocity_whatever_the_librarys_order():
    velocities = velocities_of("d2q9-isothermal")
    advance = as_solver(streaming, velocities, DIRECTIONS)
    f = np.zeros((9, 5, 5))
    f[:, 2, 2] = np.arange(1, 10)
    moved = advance(f, 1, {}, [0], [0])
    assert [moved[i, 2 + x, 2 + y] for i, (x, y) in enumerate(velocities)] == list(range(1, 10))
    assert advance(f[:, :, 2], 1, {}, [0], [0]).tolist() == moved.sum(axis=2).tolist()


def test_a_lattice_that_is_not_the_schemes_is_refused():
    with pytest.raises(InputError, match="a D2Q9, has other velocities than the scheme's, a D2Q5"):
        as_solver(streaming, velocities_of("d2q5-scalar"), DIRECTIONS)
    with pytest.raises(InputError, match="2D or 3D"):
        velocities_of("d1q2")


def test_a_boundarys_function_gets_the_arguments_that_it_names():
    assert called(lambda speed, factor=2: speed * factor, {"speed": 3, "omega": 1}) == 6
    with pytest.raises(InputError, match="did you mean 'speed'"):
        called(lambda sped: sped, {"speed": 3})


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlb", None)
    with pytest.raises(InputError, match="pip install xlb"):
        adapters.xlb_solver("d2q9-isothermal", left=print, right=print)
