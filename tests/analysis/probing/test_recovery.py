"""The scheme that is recovered from a solver, against the scheme that the solver was made from."""

import json

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify import simulate
from lbmverify.analysis.probing.recovery import recover
from lbmverify.analysis.runs.growth import Experiment, growth
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

D1Q2 = load_scheme("d1q2", omega=1.6)
ISOTHERMAL = {
    "velocities": {"f0": "0", "fp": "1", "fm": "-1"},
    "conserved": {"rho": "f0 + fp + fm", "q": "fp - fm"},
    "let": {"P": "rho/3 + q^2/rho", "cs": "sqrt(1/3)"},
    "equilibrium": {"f0": "rho - P", "fp": "(P + q)/2", "fm": "(P - q)/2"},
    "collision": {name: f"3/2*{name}_eq - {name}/2" for name in ("f0", "fp", "fm")},
    "about": {"rho": "1", "q": "1/20"},
    "data": {"rho_in": "1"},
    "left": ["fp[n+1, 0] = rho_in - f0[n+1, 0] - fm[n+1, 0]"],
    "right": ["fm[n+1, J-1] = cs*fm[n+1, J-2] + (1 - cs)*fm[n, J-1]"],
}


def assert_same_form(found, expected):
    found, expected = linear_form(found), linear_form(expected)
    assert (found.stencil, found.equilibrium) == (expected.stencil, expected.equilibrium)
    for side, rows in expected.boundaries.items():
        assert (found.boundaries[side].matrix, found.boundaries[side].data) == (rows.matrix, rows.data)


@pytest.mark.slow
def test_any_linear_rule_and_collision_are_recovered_exactly(solver_of):
    weights = st.fractions(-2, 2, max_denominator=7)

    @settings(max_examples=8)
    @given(weights, weights, weights, st.sampled_from(["1/2", "1", "2"]), st.sampled_from(["-1/4", "2/3"]))
    def recovered(a, b, c, omega, courant):
        left = [f"fp[n+1, 0] = {a}*fp_post[n, 0] + {b}*fm[n, 2] + {c}*fp_post[n, 5] + S"]
        real = load_scheme({"extends": "d1q2", "left": left}, omega=omega, C=courant)
        found = recover(D1Q2, solver_of(real))
        assert found.evidence is Evidence.CERTIFIED
        assert_same_form(found.scheme, real)

    recovered()


def test_code_that_is_the_scheme_gives_the_scheme(edited):
    found = recover(D1Q2, edited())
    assert (found.scheme, found.evidence) == (D1Q2, Evidence.CERTIFIED)


def test_nonlinear_code_is_probed_about_the_base_state(solver_of):
    real = load_scheme(ISOTHERMAL | {"right": ["fm[n+1, J-1] = cs*fm[n+1, J-3] + (1 - cs)*fm_eq[n, J-1]"]})
    real = real.changed(left=load_scheme(ISOTHERMAL).definition.left)
    found = recover(load_scheme(ISOTHERMAL), solver_of(real))
    assert found.evidence is Evidence.MEASURED
    assert linear_form(found.scheme).stencil == linear_form(real).stencil
    difference = linear_form(found.scheme).boundaries["right"].matrix - linear_form(real).boundaries["right"].matrix
    assert max(map(abs, sympy.N(difference))) < 1e-7
    assert recover(real, solver_of(real)).evidence is Evidence.MEASURED


@pytest.mark.parametrize(
    "rules",
    [
        {"left": ["fp[n+1, 0] = fp_post[n, 0] + 3*fm_post[n-1, 0]"]},
        {
            "left": ["fp[n+1, 0] = fp_post[n, 0] + mean[n]", "mean[n+1] = mean[n]/2 - 3*u[n, 0]"],
            "start": ["mean[0] = 2*u[0, 0]"],
        },
    ],
)
def test_a_boundary_with_memory_keeps_its_growth_rate(rules, solver_of):
    real = load_scheme({"extends": "d1q2", **rules}, omega=1.6)
    found = recover(D1Q2, solver_of(real)).scheme
    rates = [growth(scheme, Experiment(steps=400, points=20)).trend("norm").rate for scheme in (real, found)]
    assert rates[0] > 1.05
    assert rates[1] == pytest.approx(rates[0], rel=1e-3)


def test_a_late_datum_is_not_taken_for_none(edited):
    found = recover(D1Q2, edited(("-fp[-2] + g[n]", "-fp[-2] + (g[n - 1] if n else 0)")))
    assert found.document["right"] == ["fm[n+1, J-1] = -fp_post[n, J-2] + g[n]"]


@pytest.mark.parametrize(
    "edit", [("return f", "return f.astype(np.float32)"), ("@ fp[:sigma]", "@ fp[:sigma] * np.pi / 4")]
)
def test_inexact_weights_are_only_measured(edit, edited):
    assert recover(D1Q2, edited(edit)).evidence is Evidence.MEASURED


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (("    return f", "        f[0, f.shape[1] // 2] *= 0.9\n    return f"), "not uniform in the bulk"),
        (('parameters["omega"]', "np.linspace(1, 2, f.shape[1])"), "not uniform in the bulk"),
        (("    return f", "        f[0, 2000:] *= 0.9\n    return f"), "every mesh"),
        (("    return f", "        f[1, 3] += 1e-6 * (n == 37)\n    return f"), "every step"),
        (("@ fp[:sigma]", "@ abs(fp[:sigma])"), "no rules"),
        (("(1 - omega) * f", "(0.9 - omega) * f"), "doesn't conserve u"),
        (("return f", "return (1 - omega) * f + omega * equilibrium * f.sum(0)"), "not a collision followed by"),
    ],
)
def test_code_that_is_no_scheme_is_refused(edit, reason, edited):
    with pytest.raises(InputError, match=reason):
        recover(D1Q2, edited(edit))


def test_analyze_reports_on_the_code_and_not_on_the_file(cli, edited_source, tmp_path):
    (tmp_path / "mine.py").write_text(edited_source(('parameters.get("sigma", 1)', "2")))
    found = json.loads(cli("analyze", "d1q2", "--solver", "mine.py:advance", "--only", "gks", "--json").out)
    assert found["gks"]["left"]["verdict"] == "unstable"
    assert json.loads(cli("analyze", "d1q2", "--only", "gks", "--json").out)["gks"]["left"]["verdict"] == "stable"


LEAP_FROG = {
    "bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/2",
    "left": ["u[n+1, 0] = u[n+1, 1]"],
    "right": ["u[n+1, J-1] = g"],
}


@pytest.mark.parametrize(
    "change",
    [
        {"left": ["u[n, -1] = 2*u[n, 0] - u[n, 1]"]},
        {"right": ["u[n+1, J-1] = g", "u[n+1, J-2] = u[n, J-1]"]},
        {"bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/3"},
    ],
)
def test_a_finite_difference_scheme_is_recovered(solver_of, change):
    real = load_scheme(LEAP_FROG | change)
    recovered = recover(load_scheme(LEAP_FROG), solver_of(real))
    runs = [simulate(each, [3, 1, 4, 1, 5, 9, 2, 6], 5, exact=True) for each in (real, recovered.scheme)]
    assert runs[0].tolist() == runs[1].tolist()
    assert recovered.evidence is Evidence.CERTIFIED


def test_rounded_weights_of_a_stencil_keep_a_constant_state(solver_of):
    bulk = "u[n+1, j] = u[n, j] + {0}*(u[n, j+1] - u[n, j]) + {0}^2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
    meant, real = (load_scheme({"bulk": bulk.format(c), "periodic": "true"}) for c in ("0.4", "0.4123456789012345"))
    recovered = recover(meant, solver_of(real))
    assert sum(block[0, 0] for block in linear_form(recovered.scheme).stencil.values()) == 1
    assert recovered.evidence is Evidence.MEASURED


def test_arbitrary_weights_hold_from_the_first_step(solver_of):
    recovered = recover(D1Q2, solver_of(D1Q2.at(omega=1.6123456789012345, C=-0.4987654321098765)))
    assert not any("from step" in note for note in recovered.notes)
