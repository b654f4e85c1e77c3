"""lettuce, which needs Python 3.12, against the catalogue. Run this with `tox -e lettuce`."""

from pathlib import Path

import pytest

from lbmverify import check_solver, load_scheme

SOLVER = f"{Path(__file__).parent / 'with_lettuce.py'}:advance"
SOLID = dict.fromkeys(("left", "right"), "full-way-bounce-back-solid")


@pytest.mark.parametrize("lattice", ["d2q9-isothermal", "d3q19-isothermal"])
def test_its_walls_are_recognised_and_then_pass(lattice):
    mismatch = check_solver(load_scheme(lattice, speed=0), SOLVER, width=3).mismatch
    assert (mismatch.rules, mismatch.explained) == (SOLID, True)
    walls = load_scheme({"extends": lattice, **SOLID}, speed=0, omega=1.9)
    assert check_solver(walls, SOLVER, width=3, conventions=mismatch.conventions)
