"""Each collision against its definition, on random populations. examples/solvers/ holds them against lbmpy too."""

import numpy as np
import pytest
from numpy.polynomial.hermite_e import hermeval

from lbmverify.errors import InputError
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.numeric import NumericFormulas

SHEAR, BULK, HIGHER = 1.75, 1.25, 0.625


def collided(name, lattice="d2q9", **rates):
    """Return the velocities, and the populations before and after a collision."""
    scheme = load_scheme(
        {"extends": f"{lattice}-isothermal", "collision_model": {"name": name, "shear": SHEAR, **rates}}
    )
    program = scheme.program
    before = base_state(scheme) * (1 + 0.3 * np.random.default_rng(0).normal(size=len(program.components)))
    values = dict(zip(program.components, before, strict=True))
    values |= {name: float(moment.subs(values)) for name, moment in program.conserved.items()}
    after = np.array(NumericFormulas(map(scheme.substituted, program.collision))(values))
    return np.array([each.components for each in program.velocities]).T, before, after


def central(c, f, *powers):
    relative = c - (c @ f / f.sum())[:, None]
    return np.prod([each**power for each, power in zip(relative, powers, strict=False)], axis=0) @ f / f.sum()


@pytest.mark.parametrize("name", ["regularized", "recursive-regularized", "central-moment", "cumulant"])
def test_the_stress_relaxes_at_its_two_rates(name):
    c, before, after = collided(name, bulk=BULK)

    def stress(f):
        xx, yy = central(c, f, 2, 0), central(c, f, 0, 2)
        return np.array([central(c, f, 1, 1), xx - yy, xx + yy - 2 / 3])

    assert stress(after) == pytest.approx((1 - np.array([SHEAR, SHEAR, BULK])) * stress(before))


def test_the_hermite_coefficients_of_the_regularized_collisions():
    def hermite(f, x, y):
        factors = (
            hermeval(np.sqrt(3) * speeds, np.eye(3)[n]) / 3 ** (n / 2) for speeds, n in zip(c[:2], (x, y), strict=True)
        )
        return np.prod(list(factors), axis=0) @ f / f.sum()

    c, _, after = collided("regularized")
    assert [hermite(after, *powers) for powers in [(2, 1), (1, 2), (2, 2)]] == pytest.approx([0, 0, 0], abs=1e-15)
    c, _, after = collided("recursive-regularized")
    u, v = hermite(after, 1, 0), hermite(after, 0, 1)
    xx, xy, yy = hermite(after, 2, 0) - u * u, hermite(after, 1, 1) - u * v, hermite(after, 0, 2) - v * v
    assert hermite(after, 2, 1) == pytest.approx(u * u * v + 2 * u * xy + v * xx)
    assert hermite(after, 2, 2) == pytest.approx((u * v) ** 2 + v * v * xx + u * u * yy + 4 * u * v * xy)


def test_the_higher_central_moments_relax_at_their_rate():
    c, before, after = collided("central-moment", higher=HIGHER)
    for powers, target in (((2, 1), 0), ((2, 2), 1 / 9)):
        assert central(c, after, *powers) - target == pytest.approx(
            (1 - HIGHER) * (central(c, before, *powers) - target)
        )


def test_the_higher_cumulants_relax_at_their_rate():
    c, before, after = collided("cumulant", "d3q19", higher=HIGHER)

    def cumulants(f):
        fourth = central(c, f, 2, 0, 2) - central(c, f, 2) * central(c, f, 0, 0, 2) - 2 * central(c, f, 1, 0, 1) ** 2
        return np.array([central(c, f, 0, 1, 2), fourth])

    assert cumulants(after) == pytest.approx((1 - HIGHER) * cumulants(before))


def test_a_later_way_of_giving_the_collision_replaces_a_model():
    plain = linear_form(load_scheme("d2q9-isothermal")).stencil
    assert linear_form(load_scheme({"extends": "d2q9-regularized", "relaxation": "omega"})).stencil == plain


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"extends": "d2q9-cumulant", "equilibrium": {"f0": "rho"}}, "its own equilibrium"),
        (
            {"extends": "d2q9-incompressible", "collision_model": {"name": "cumulant", "shear": 1}},
            "its own equilibrium",
        ),
        ({"extends": "d1q5-isothermal", "collision_model": {"name": "cumulant", "shear": 1}}, "is for the lattices"),
        ({"extends": "d2q5-scalar", "collision_model": {"name": "regularized", "shear": 1}}, "density and momentum"),
        ({"extends": "d2q9-regularized", "collision_model": {"higher": 1}}, "no rate for the higher"),
        ({"extends": "d2q9-cumulant", "collision_model": {"shear": 1}, "relaxation": 1}, "not both"),
    ],
)
def test_faults(document, words):
    with pytest.raises(InputError, match=words):
        load_scheme(document)
