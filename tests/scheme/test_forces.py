"""Forces and sources, against formulas written out by hand."""

import numpy as np
import pytest
import sympy

from lbmverify import InputError, check_solver, load_scheme, simulate
from lbmverify.scheme.linearisation import linear_form
from lbmverify.solver.numeric import NumericFormulas

FORCE = np.array([0.02, -0.03])
PUSHED = {"force": {"qx": 0.02, "qy": -0.03}}
C = np.array([[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]])
W = np.array([16, 4, 4, 4, 4, 1, 1, 1, 1]) / 36
OPPOSITE = [0, 3, 4, 1, 2, 7, 8, 5, 6]
BEFORE = W * (1 + 0.2 * np.random.default_rng(0).normal(size=9))
HEAT = {"parameters": {"r": "1/4"}, "bulk": "u[n+1, j] = u[n, j] + r*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"}


def collided(scheme, before=BEFORE):
    program = scheme.program
    values = dict(zip(program.components, before, strict=True))
    values |= {name: float(moment.subs(values)) for name, moment in program.conserved.items()}
    return np.array(NumericFormulas(map(scheme.substituted, program.collision))(values))


def equilibrium(rho, u):
    return W * rho * (1 + 3 * C @ u + 4.5 * (C @ u) ** 2 - 1.5 * u @ u)


def by_guo(f, relaxation, force=FORCE):
    u = (f @ C + force / 2) / f.sum()
    source = W * (3 * (C - u) @ force + 9 * (C @ u) * (C @ force))
    return f + relaxation @ (equilibrium(f.sum(), u) - f) + source - relaxation @ source / 2


def two_rates(even, odd):
    mirror = np.eye(9)[OPPOSITE]
    return (even * (np.eye(9) + mirror) + odd * (np.eye(9) - mirror)) / 2


def moment_rates():
    x, y = C.T
    square = x**2 + y**2
    rows = [x**0, x, y, 3 * square - 4, 4 - 10.5 * square + 4.5 * square**2, (3 * square - 5) * x, (3 * square - 5) * y]
    moments = np.array([*rows, x**2 - y**2, x * y])
    return np.linalg.inv(moments) @ np.diag([0, 0, 0, 1.64, 1.54, 1.9, 1.9, 1.5, 1.5]) @ moments


@pytest.mark.parametrize(
    ("lattice", "relaxation"),
    [("d2q9-isothermal", 1.5 * np.eye(9)), ("d2q9-trt", two_rates(1.5, 0.5)), ("d2q9-mrt", moment_rates())],
)
def test_guo_forcing(lattice, relaxation):
    assert collided(load_scheme({"extends": lattice, **PUSHED})) == pytest.approx(by_guo(BEFORE, relaxation), abs=1e-15)


def test_a_cumulant_collision_lies_between_two_halves_of_the_force():
    def at_equilibrium(momentum):
        speeds = momentum / BEFORE.sum()
        factors = np.where(C == 0, 2 / 3 - speeds**2, (1 / 3 + speeds**2 + C * speeds) / 2)
        return BEFORE.sum() * factors.prod(axis=1)

    half = at_equilibrium(BEFORE @ C + FORCE / 2 + 1e-20j * FORCE).imag * 1e20 / 2  # a derivative by a complex step
    expected = collided(load_scheme("d2q9-cumulant"), BEFORE + half) + half
    assert collided(load_scheme({"extends": "d2q9-cumulant", **PUSHED})) == pytest.approx(expected, abs=1e-15)


NAMES = ["f0", "fe", "fn", "fw", "fs", "fne", "fnw", "fsw", "fse"]


@pytest.mark.parametrize(
    ("key", "formula", "share"),
    [
        ("forcing", "{f}_eq(rho, qx + force_qx, qy + force_qy) - {f}_eq", 1),
        ("collision", "{f} + omega*({f}_eq(rho, qx + force_qx/omega, qy + force_qy/omega) - {f})", 1.5),
    ],
)
def test_a_forcing_of_the_files_own(key, formula, share):
    scheme = load_scheme({"extends": "d2q9-isothermal", **PUSHED, key: {f: formula.format(f=f) for f in NAMES}})
    rho, q = BEFORE.sum(), BEFORE @ C
    resting, moved = equilibrium(rho, q / rho), equilibrium(rho, (q + FORCE / share) / rho)
    assert collided(scheme) == pytest.approx(BEFORE + 1.5 * (resting - BEFORE) + share * (moved - resting), abs=1e-15)


@pytest.mark.parametrize(
    ("document", "moment"), [({"extends": "d1q3-trt"}, "u"), ({"extends": "d2q5-scalar"}, "T"), (HEAT, "u")]
)
def test_each_step_adds_the_source(document, moment):
    scheme = load_scheme({**document, "periodic": True, "force": {moment: "1/7"}})
    assert list(simulate(scheme, [1, 1, 1], 3, exact=True)[0]) == [sympy.Rational(10, 7)] * 3
    assert simulate(scheme.at({f"force_{moment}": 2}), [1, 1, 1], 3)[0] == pytest.approx(7)


def test_a_rule_sees_the_force_in_a_moment_after_collision():
    def run(read):
        return list(
            simulate(
                load_scheme({"extends": "d1q2", "force": {"u": 1}, "left": {"fp": read}}), [1, 2, 4], 2, exact=True
            )[0]
        )

    assert run("u[0]") == run("fp[0] + fm[0]")


def test_the_linear_form_is_that_without_the_force():
    assert linear_form(load_scheme({"extends": "d2q9-trt", **PUSHED})) == linear_form(load_scheme("d2q9-trt"))


@pytest.mark.parametrize(("velocity_share", "agrees"), [(1 / 2, True), (0, False)])
def test_check_finds_a_code_that_forgets_half_of_the_force(velocity_share, agrees):
    c, w = np.array([[0], [1], [-1]]), np.array([[4], [1], [1]]) / 6

    def advance(f, steps, parameters, g, S):
        omega, force = parameters["omega"], parameters["force_q"]
        for _ in range(steps):
            rho = f.sum(axis=0)
            u = (f[1] - f[2] + velocity_share * force) / rho
            f = f + omega * (w * rho * (1 + 3 * c * u + 4.5 * (c * u) ** 2 - 1.5 * u**2) - f)
            f += (1 - omega / 2) * w * (3 * (c - u) + 9 * c * u * c) * force
            f = np.array([np.roll(row, shift) for row, shift in zip(f, c[:, 0], strict=True)])
        return f

    scheme = load_scheme({"extends": "d1q3-isothermal", "periodic": True, "force": {"q": "1e-5"}})
    found = check_solver(scheme, advance)
    assert bool(found) == agrees
    if agrees:
        assert "lost in rounding" not in str(found)
        assert "lost in rounding" in str(check_solver(scheme.at(force_q=0), advance))
    else:
        assert "applies the force in another way" in str(found)

        def unforced(f, steps, parameters, g, S):
            return advance(f, steps, {**parameters, "force_q": 0}, g, S)

        assert "adds no force" in str(check_solver(scheme, unforced))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"force": {"v": 1}}, "'v' in 'force' is not conserved"),
        ({"force": {"u": "u"}}, "unknown name 'u'"),
        ({"force": {"u": 1}, "parameters": {"force_u": 2}}, "given here, and as the parameter"),
        ({"forcing": {"fp": 0, "fm": 0}}, "needs a 'force'"),
        ({"force": {"u": 0}, "forcing": {"fp": "force_u"}}, "needs an entry for fm"),
        ({"force": {"u": 0}, "forcing": {"fp": "force_u", "fm": "force_u"}}, "must add just force_u to u"),
        ({"force": {"u": 0}, "forcing": {"fp": "force_u + 1", "fm": "-1"}}, "must be zero where the force is"),
    ],
)
def test_a_faulty_force_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        load_scheme({"extends": "d1q2", **keys})
