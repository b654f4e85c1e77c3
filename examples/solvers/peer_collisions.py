"""The catalogue's collisions against lbmpy's, on random populations. Run with `tox -e peers`.

lbmpy has the central-moment and cumulant collisions by name. It has the regularized one as a collision in weighted
orthogonal moments, and the recursive regularized one in central Hermite moments, with the higher rates 1.
"""

import math

import numpy as np
import pytest
import sympy
from lbmpy import LBMConfig, LBStencil, Method, create_lb_collision_rule
from lbmpy.methods import create_central_moment
from lbmpy.moments import MOMENT_SYMBOLS, moments_up_to_component_order

from lbmverify import load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.numeric import NumericFormulas

LATTICES = ["d2q9", "d3q19", "d3q27"]
SHEAR, BULK, HIGHER = 1.75, 1.25, 0.625


def assert_same_collision(scheme, stencil, **configuration):
    program = scheme.program
    before = base_state(scheme) * (1 + 0.3 * np.random.default_rng(0).normal(size=stencil.Q))
    values = dict(zip(program.components, before, strict=True))
    values |= {name: float(moment.subs(values)) for name, moment in program.conserved.items()}
    ours = NumericFormulas(map(scheme.substituted, program.collision))(values)

    place = {velocity.components[: stencil.D]: i for i, velocity in enumerate(program.velocities)}
    order = [place[direction] for direction in stencil]
    config = LBMConfig(stencil=stencil, compressible=True, zero_centered=False, **configuration)
    rule = create_lb_collision_rule(lbm_config=config)
    known = dict(zip(rule.method.pre_collision_pdf_symbols, before[order], strict=True))
    for assignment in rule.all_assignments:
        known[assignment.lhs] = float(assignment.rhs.subs(known))
    theirs = [known[name] for name in rule.method.post_collision_pdf_symbols]
    assert np.array(ours)[order] == pytest.approx(theirs, abs=1e-13)


def stencil_of(lattice):
    return LBStencil(lattice.upper())


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize(("name", "method"), [("central-moment", Method.CENTRAL_MOMENT), ("cumulant", Method.CUMULANT)])
def test_the_default_rates(lattice, name, method):
    scheme = load_scheme(f"{lattice}-{name}", omega=SHEAR)
    assert_same_collision(scheme, stencil_of(lattice), method=method, relaxation_rate=SHEAR)


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize(("name", "method"), [("central-moment", Method.CENTRAL_MOMENT), ("cumulant", Method.CUMULANT)])
def test_other_rates(lattice, name, method):
    document = {"extends": f"{lattice}-{name}", "collision_model": {"higher": HIGHER}}
    scheme = load_scheme(document, omega=SHEAR, omega_bulk=BULK)
    groups = {"d2q9": 2, "d3q19": 4, "d3q27": 8}[lattice]  # of higher moments, in lbmpy
    rates = [SHEAR, BULK, *(HIGHER for _ in range(groups))]
    assert_same_collision(scheme, stencil_of(lattice), method=method, relaxation_rates=rates)


def regularizing(moments):
    return [SHEAR if sympy.total_degree(moment, *MOMENT_SYMBOLS) == 2 else 1 for moment in moments]


@pytest.mark.parametrize("lattice", LATTICES)
def test_regularized(lattice):
    scheme = load_scheme(f"{lattice}-regularized", omega=SHEAR)
    options = {"weighted": True, "continuous_equilibrium": False, "relaxation_rates": regularizing}
    assert_same_collision(scheme, stencil_of(lattice), method=Method.MRT, **options)


@pytest.mark.parametrize("lattice", LATTICES)
def test_recursive_regularized(lattice):
    stencil = stencil_of(lattice)
    hermite = [(1, c, c**2 - sympy.Rational(1, 3)) for c in MOMENT_SYMBOLS]
    moments, rates = [], []
    for powers in moments_up_to_component_order(2, dim=stencil.D):
        if any(math.prod(c**power for c, power in zip(direction, powers, strict=True)) for direction in stencil):
            moments.append([sympy.expand(math.prod(hermite[axis][power] for axis, power in enumerate(powers)))])
            rates.append(SHEAR if sum(powers) == 2 else 1)
    method = create_central_moment(stencil, rates, nested_moments=moments, compressible=True, zero_centered=False)
    scheme = load_scheme(f"{lattice}-recursive-regularized", omega=SHEAR)
    assert_same_collision(scheme, stencil, lb_method=method)
