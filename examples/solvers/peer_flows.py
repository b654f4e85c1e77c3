"""The stock boundaries of lbmpy and XLB against the catalogue, through the adapters. Run this with `tox -e peers`."""

import pytest
import sympy
from lbmpy import LBMConfig, Stencil, boundaries
from lbmpy.lookup_tables import NeighbourOffsetArrays
from pystencils import Assignment
from xlb.operator import boundary_condition as xlb

from lbmverify import check_solver, load_scheme
from lbmverify.adapters import lbmpy_solver, xlb_solver

STENCILS = {"d2q9-isothermal": Stencil.D2Q9, "d3q19-isothermal": Stencil.D3Q19}
WIDTH = 3

LBMPY = {
    "resting-wall": boundaries.NoSlip(),
    "bounce-back": lambda stencil: boundaries.UBB(sympy.symbols("u_left v_left w_left")[: stencil.D]),
    "anti-bounce-back-wall-density": lambda rho_right: boundaries.FixedDensity(rho_right),
    "copy": lambda normal, stencil: boundaries.SimpleExtrapolationOutflow(normal, stencil),
    "interpolated-outflow": lambda normal, method: boundaries.ExtrapolationOutflow(normal, method),
}


def by_lbmpy(lattice, left, right):
    # By default lbmpy's D3Q19 has the moments of the continuous Maxwellian, which is another equilibrium.
    omega = sympy.Symbol("omega")
    config = LBMConfig(
        stencil=STENCILS[lattice], relaxation_rate=omega, compressible=True, continuous_equilibrium=False
    )
    return lbmpy_solver(lattice, config, left=left, right=right)


@pytest.mark.parametrize("lattice", STENCILS)
@pytest.mark.parametrize(
    ("left", "right", "conventions"),
    [
        ("resting-wall", "copy", ()),
        ("bounce-back", "anti-bounce-back-wall-density", ()),
        ("bounce-back", "interpolated-outflow", ("own-memory",)),
    ],
)
def test_lbmpy_has_the_rules_of_the_catalogue(lattice, left, right, conventions):
    scheme = load_scheme({"extends": lattice, "left": left, "right": right}, omega=1.7)
    solver = by_lbmpy(lattice, LBMPY[left], LBMPY[right])
    found = check_solver(scheme, solver, width=WIDTH, conventions=conventions)
    assert found, str(found)
    if conventions:
        assert check_solver(scheme, solver, width=WIDTH).mismatch.conventions == conventions


class SlippedWall(boundaries.NoSlip):
    """Takes what bounces back from the row that it was going to."""

    def get_additional_code_nodes(self, lb_method):
        return [NeighbourOffsetArrays(lb_method.stencil)]

    def __call__(self, f_out, f_in, dir_symbol, inv_dir, lb_method, index_field, force_vector):
        _, along = NeighbourOffsetArrays.neighbour_offset(dir_symbol, lb_method.stencil)
        return [Assignment(f_in(inv_dir[dir_symbol]), f_out[0, along](dir_symbol))]


def test_a_slip_in_a_boundary_class_of_ones_own_is_named():
    scheme = load_scheme({"extends": "d2q9-isothermal", "left": "resting-wall", "right": "resting-wall"})
    solver = by_lbmpy("d2q9-isothermal", SlippedWall(), boundaries.NoSlip())
    first = check_solver(scheme, solver, width=WIDTH).mismatch.differences[0]
    assert (first.population, first.scheme_offset, first.code_offset) == ("fne", (0,), (-1,))


def along_x(speed, indices):
    return (speed, *[0.0] * (len(indices) - 1))


def velocity(kind):
    return lambda indices, speed: kind("velocity", prescribed_value=along_x(speed, indices), indices=indices)


def pressure(kind):
    return lambda indices: kind("pressure", prescribed_value=1.0, indices=indices)


XLB = {
    "zou-he-velocity-uncorrected": velocity(xlb.ZouHeBC),
    "zou-he-pressure-uncorrected": pressure(xlb.ZouHeBC),
    "regularized-velocity": velocity(xlb.RegularizedBC),
    "regularized-pressure": pressure(xlb.RegularizedBC),
    "equilibrium": lambda indices, speed: xlb.EquilibriumBC(1.0, along_x(speed, indices), indices=indices),
    "resting-wall": lambda indices: xlb.HalfwayBounceBackBC(indices=indices),
    "full-way-bounce-back-solid": lambda indices: xlb.FullwayBounceBackBC(indices=indices),
}


@pytest.mark.parametrize("lattice", STENCILS)
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("zou-he-velocity-uncorrected", "zou-he-pressure-uncorrected"),
        ("regularized-velocity", "regularized-pressure"),
        ("equilibrium", "resting-wall"),
        ("full-way-bounce-back-solid", "full-way-bounce-back-solid"),
    ],
)
def test_xlb_has_the_rules_of_the_catalogue(lattice, left, right):
    scheme = load_scheme({"extends": lattice, "left": left, "right": right}, omega=1.7)
    solver = xlb_solver(lattice, left=XLB[left], right=XLB[right])
    found = check_solver(scheme, solver, width=WIDTH, conventions="constant-data")
    assert found, str(found)
