"""Solvers with a known mistake: `check` must find where it is, and say what it is."""

import json

import numpy as np
import pytest

from lbmverify.analysis.probing.solver_check import check_solver
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import load_scheme

E2 = load_scheme("d1q2-extrapolation", sigma=2, omega=1.9)
COLLISION = "        fp, fm ="
LEFT, RIGHT = "extrapolation @ fp[:sigma] + S[n]", "-fp[-2] + g[n]"
LATE = "fm[n+1, J-1] = -fp_post[n, J-2] + g[n]"
GHOSTS = """\
        G = np.pad(f, ((0, 0), (1, 1)))
        G[0, 0] = extrapolation @ f[0, :sigma] + S[n]
        G = (1 - omega) * G + omega * equilibrium * G.sum(0)
"""
ISOTHERMAL = {
    "parameters": {"omega": "3/2"},
    "velocities": {"f0": "0", "fp": "1", "fm": "-1"},
    "conserved": {"rho": "f0 + fp + fm", "q": "fp - fm"},
    "let": {"P": "rho/3 + q^2/rho", "cs": "sqrt(1/3)"},
    "equilibrium": {"f0": "rho - P", "fp": "(P + q)/2", "fm": "(P - q)/2"},
    "collision": {name: f"(1 - omega)*{name} + omega*{name}_eq" for name in ("f0", "fp", "fm")},
    "about": {"rho": "1", "q": "1/20"},
    "data": {"rho_in": "1"},
    "left": ["fp[n+1, 0] = rho_in - f0[n+1, 0] - fm[n+1, 0]"],
    "right": ["fm[n+1, J-1] = cs*old[n] + (1 - cs)*fm[n, J-1]", "old[n+1] = fm_post[n, J-1]"],
    "start": ["old[0] = fm[0, J-1]"],
}
LEAP_FROG = {
    "bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/2",
    "left": ["u[n+1, 0] = (u[n, 0] + u[n, 1])/2"],
    "right": ["u[n+1, J-1] = g"],
}

# name: edits, (step, node, population), the code's rule, words of the cause
MISTAKES = {
    "before collision": (
        [(COLLISION, "        old = f.copy()\n" + COLLISION), ("@ fp[:sigma]", "@ old[0, :sigma]")],
        (1, 0, "fp"),
        "fp[n+1, 0] = 2*fp[n, 0] - fp[n, 1] + S",
        "before collision",
    ),
    "a ghost that collides": (
        [(LEFT, "G[0, 0]"), (COLLISION, GHOSTS + COLLISION)],
        (1, 0, "fp"),
        "fp[n+1, 0] = -17/20*fp[n, 0] + 17/40*fp[n, 1] - 17/40*S",
        "before collision",
    ),
    "off by one, left": (
        [("fp[:sigma]", "fp[1 : sigma + 1]")],
        (1, 0, "fp"),
        "fp[n+1, 0] = 2*fp_post[n, 1] - fp_post[n, 2] + S",
        "off by one",
    ),
    "off by one, right": ([("fp[-2]", "fp[-1]")], (1, 23, "fm"), "fm[n+1, J-1] = -fp_post[n, J-1] + g", "off by one"),
    "late, from zero": ([(RIGHT, "-fp[-2] + (g[n - 1] if n else 0)")], (1, 23, "fm"), LATE, "one step late"),
    "late, repeated": ([(RIGHT, "-fp[-2] + g[max(n - 1, 0)]")], (2, 23, "fm"), LATE, "one step late"),
    "late, wrapped": ([(RIGHT, "-fp[-2] + g[n - 1]")], (2, 23, "fm"), LATE, "one step late"),
    "no source": ([(" + S[n]\n", "\n")], (1, 0, "fp"), "fp[n+1, 0] = 2*fp_post[n, 0] - fp_post[n, 1]", "ignores"),
    "sign": ([("-fp[-2]", "fp[-2]")], (1, 23, "fm"), "fm[n+1, J-1] = fp_post[n, J-2] + g", "wrong sign"),
    "population": ([("-fp[-2]", "-fm[-2]")], (1, 23, "fm"), "fm[n+1, J-1] = -fm_post[n, J-2] + g", "wrong population"),
    "no rule": ([(RIGHT, "fm[0]")], (1, 23, "fm"), "fm[n+1, J-1] = fm_post[n, 0]", "other end"),
    "single result": ([("return f", "return f.astype(np.float32)")], (1, 0, "fp"), "", "single precision"),
    "single constant": ([('parameters["omega"]', "float(np.float32(1.9))")], (1, 0, "fp"), "", "single precision"),
    "printed with %g": ([("return f", "return np.char.mod('%g', f).astype(float)")], (1, 0, "fp"), "", "6 digits"),
    "printed with %f": ([("return f", "return np.round(f, 6)")], (1, 0, "fp"), "", "6 decimals"),
    "parameter": ([('parameters["omega"]', "1.5")], (1, 0, "fp"), None, "omega = 1.5"),
    "collided result": (
        [("return f", "return (1 - omega) * f + omega * equilibrium * f.sum(0)")],
        (1, 0, "fp"),
        None,
        "returns the populations after collision",
    ),
    "clipping": ([("return f", "return f.clip(-100, 100)")], (1, 0, "fp"), "", "linear on unit inputs"),
    "one node": (
        [("    return f", "        f[0, 11] *= 0.9\n    return f")],
        (1, 11, "fp"),
        "fp[n+1, j] = 9/10*fp_post[n, j-1]",
        "",
    ),
    "one step": ([("    return f", "        f[1, 3] += 1e-8 * (n == 49)\n    return f")], (50, 3, "fm"), "", ""),
    "large meshes": ([("return f", "f[:, 4096:] = 0\n    return f")], (1, 4096, "fp"), "", ""),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_located_and_named(name, edited):
    edits, place, rule, cause = MISTAKES[name]
    found = check_solver(E2, edited(*edits))
    assert not found
    first = found.mismatch.differences[0]
    assert (found.mismatch.step, first.node, first.population) == place
    assert rule is None or first.code_rule == rule
    assert cause in first.cause if cause else not first.cause


@pytest.mark.parametrize(
    ("sigma", "omega", "courant", "order"), [(1, 2, -0.5, 1.5), (2, 2, -0.5, 2), (1, 1, -1, None), (8, 2, 0.5, None)]
)
def test_a_correct_solver_passes_even_where_the_scheme_is_unstable(sigma, omega, courant, order, edited):
    found = check_solver(load_scheme("d1q2-extrapolation", sigma=sigma, omega=omega, C=courant), edited())
    assert found
    assert order is None or found.order == pytest.approx(order, abs=0.02)


def test_declared_single_precision_passes_and_still_catches_a_mistake(edited):
    single = ("    for n in", "    f, equilibrium = f.astype(np.float32), equilibrium.astype(np.float32)\n    for n in")
    assert not check_solver(E2, edited(single))
    assert check_solver(E2, edited(single), "single")
    assert not check_solver(E2, edited(single, ("-fp[-2]", "-1.001 * fp[-2]")), "single")


def test_state_kept_between_calls_is_named():
    calls = []

    def advance(f, steps, parameters, g, S):
        calls.append(steps)
        return f + len(calls)

    assert "between calls" in check_solver(E2, advance).mismatch.differences[0].cause


@pytest.mark.slow
def test_a_nonlinear_system_with_memory_and_named_data(solver_of):
    scheme = load_scheme(ISOTHERMAL)
    assert check_solver(scheme, solver_of(scheme))
    late = load_scheme(ISOTHERMAL | {"left": ["fp[n+1, 0] = rho_in[n] - f0[n+1, 0] - fm[n+1, 0]"]})
    assert "rho_in comes one step late" in check_solver(scheme, solver_of(late)).mismatch.differences[0].cause
    forgetful = load_scheme(ISOTHERMAL | {"right": [ISOTHERMAL["right"][0], "old[n+1] = fm[n, J-1]"]})
    mismatch = check_solver(scheme, solver_of(forgetful)).mismatch
    assert (mismatch.step, mismatch.differences[0].node, mismatch.differences[0].population) == (2, 23, "fm")


def test_a_linearised_solver_is_not_the_nonlinear_scheme(solver_of):
    linearised = ISOTHERMAL | {"let": {"P": "rho/3 + q/10 - rho/400", "cs": "sqrt(1/3)"}}
    assert not check_solver(load_scheme(ISOTHERMAL), solver_of(load_scheme(linearised)))


def test_a_finite_difference_solver():
    def leap_frog(weight):
        def advance(f, steps, parameters, g, S):
            now, old = f
            for n in range(steps):
                inner = old[1:-1] + (now[2:] - now[:-2]) / 2
                now, old = np.r_[weight * now[0] + (1 - weight) * now[1], inner, g[n]], now
            return [now, old]

        return advance

    assert check_solver(load_scheme(LEAP_FROG), leap_frog(1 / 2))
    (difference,) = check_solver(load_scheme(LEAP_FROG), leap_frog(1 / 4)).mismatch.differences
    assert difference.code_rule == "u[n+1, 0] = 1/4*u[n, 0] + 3/4*u[n, 1]"


def test_a_scheme_that_is_undefined_on_the_inputs_passes_nothing(edited):
    with pytest.raises(Inconclusive, match="about"):
        check_solver(load_scheme({"extends": "d1q2", "flux": "sqrt(u)"}), edited())


def test_the_command_prints_the_place_and_both_rules(cli, edited_source, tmp_path):
    (tmp_path / "mine.py").write_text(edited_source(("fp[-2]", "fp[-1]")))
    result = cli("check", "d1q2", "--solver", "mine.py:advance")
    assert result.status == 1
    assert "first at step 1, node 23 (J-1), population fm" in result.out
    assert (
        "scheme    fm[n+1, J-1] = -fp_post[n, J-2] + g\n  code      fm[n+1, J-1] = -fp_post[n, J-1] + g" in result.out
    )
    assert json.loads(cli("check", "d1q2", "--solver", "mine:advance", "--json").out)["status"] == "fail"
