"""Modified equations, truncation errors, predicted orders and sources, against known results and measured runs."""

import math

import pytest
import sympy

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.modified.equations import modified_equation
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.consistency.modified.sources import boundary_sources, restoring_sources
from lbmverify.analysis.consistency.modified.truncation import truncation
from lbmverify.analysis.runs.convergence import Problem, X, convergence
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

C, dx, u, u_t, u_x, u_xx, u_xxx = map(symbol, ["C", "dx", "u", "u_t", "u_x", "u_xx", "u_xxx"])
BULK = Place("u")
LAX_WENDROFF = {
    "parameters": {"C": "-1/2"},
    "bulk": "u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])",
    "left": ["u[n+1, 0] = u[n+1, 1]"],
    "right": ["u[n+1, J-1] = g"],
}
GENERAL_DATA = Problem(initial=(sympy.sin(X + 1),), meshes=(201, 401, 801, 1601))


def with_left(rule, **parameters):
    return load_scheme({"extends": "d1q2", "left": {"fp": rule}}, **parameters)


def test_lax_wendroff_has_the_textbook_equation():
    found = modified_equation(load_scheme(LAX_WENDROFF).symbolic("C"), BULK, 3).expression
    dispersion, dissipation = C * (1 - C**2) / 6 * dx**2 * u_xxx, C**2 * (1 - C**2) / 8 * dx**3 * symbol("u_xxxx")
    assert is_zero(found - (u_t + C * u_x + dispersion + dissipation))


@pytest.mark.parametrize("name", ["d1q2", "d1q3-trt"])
def test_to_high_order_it_is_the_logarithm_of_the_physical_eigenvalue(name):
    scheme, order, k = load_scheme(name, omega="3/2"), 6, sympy.Rational(1, 1000)
    terms = modified_equation(scheme, BULK, order).expression - u_t
    rate = -terms.xreplace({dx: 1} | {symbol("u_" + "x" * power): k**power for power in range(1, order + 2)})
    form = linear_form(scheme)
    symbol_at = sum((block * sympy.exp(k * offset) for offset, block in form.stencil.items()), sympy.zeros(form.size))
    defect = (symbol_at - sympy.exp(rate) * sympy.eye(form.size)).evalf(60).det()
    assert abs(defect) < k ** (order + 2)


def test_a_system_has_one_equation_for_each_moment():
    keys = {"extends": "d1q2", "components": ["p", "v"], "flux": {"p": "v/2", "v": "p/8"}, "periodic": "true"}
    scheme = load_scheme(keys, omega=1)
    assert str(modified_equation(scheme, Place("p"))) == "p_t + 1/2*v_x - 15/32*dx*p_xx = O(dx^2)"
    assert str(modified_equation(scheme, Place("v"))) == "v_t + 1/8*p_x - 15/32*dx*v_xx = O(dx^2)"


def test_burgers_gets_the_diffusion_of_lax_friedrichs():
    found = modified_equation(load_scheme({"extends": "d1q2", "flux": "u^2/2"}, omega=1), BULK).expression
    assert is_zero(found - (u_t + u * u_x - dx / 2 * ((1 - u**2) * u_xx - 2 * u * u_x**2)))


def test_a_boundary_with_data_is_a_condition():
    found = modified_equation(
        load_scheme({**LAX_WENDROFF, "right": ["u[n+1, J-1] = 2*g[n] - u[n+1, J-2]"]}), Place("u", "right")
    )
    assert is_zero(found.expression - (2 * u - 2 * symbol("g") - dx * u_x + 2 * dx * symbol("g_t")))
    assert found.latex.endswith(r"= O(\Delta x^{2})")


def test_a_bad_order_is_refused():
    with pytest.raises(InputError, match="order=-1"):
        modified_equation(load_scheme("d1q2"), BULK, -1)


def test_the_truncation_error_is_what_an_exact_step_misses():
    # For u = x + t/2, node 0 gets (u(0) + 3 u(dx))/4 = 3 dx/4 in place of dx/2.
    error = truncation(load_scheme("d1q2"), Place("u", "left", step=1))
    assert (error.order, error.leading) == (1, -dx * u_x / 4)
    assert truncation(load_scheme("d1q2", C=-1), BULK).order == math.inf


def test_sources_that_do_not_cancel_are_part_of_the_error():
    scheme = load_scheme({"extends": "d1q2", "sources": ["S[1] = (u[0, 0] - u[0, 1])/4", "S[n+1] = -S[n]"]})
    error = truncation(scheme, Place("u", "left"))
    assert (error.order, error.forced) == (1, True)
    with pytest.raises(NotApplicable, match="keep forcing"):
        modified_equation(scheme, Place("u", "left"))


@pytest.mark.parametrize(
    ("scheme", "order"),
    [
        (lambda: load_scheme("d1q2"), 1.5),
        (lambda: load_scheme("d1q2", omega="3/2"), 1),
        (lambda: load_scheme("d1q2", C="1/2", omega="3/2"), 0),
        (lambda: with_left("3/2*fp[0] - fp[2]/2"), 2),
        (lambda: with_left("fp[1]"), 1),
        (lambda: with_left("0", omega="3/2"), 0.5),
        (lambda: with_left("fp[2]"), 1),
        (lambda: with_left("fm[0]", omega="3/2"), -0.5),
        (lambda: load_scheme({"extends": "d1q2", "right": {"fm": "g[n] - fp[J-1]"}}), 1),
        (lambda: load_scheme("d1q2", C=0), 1.5),
        (lambda: load_scheme(LAX_WENDROFF), 1.5),
    ],
)
def test_the_predicted_order_is_the_measured_one(scheme, order):
    assert predicted_order(scheme()).order == order
    assert convergence(scheme(), GENERAL_DATA).order == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize(
    "keys",
    [
        {"left": {"fp": "fp_eq[0]"}},
        {"left": ["fp[n+1, 0] = (fp_post[n, 0] + fp_post[n, 1])/2"]},
        {"parameters": {"C": "1/2"}, "left": {"fp": "g - fm[1]"}, "right": {"fm": "fm[J-1]"}},
    ],
)
def test_derived_sources_restore_the_measured_order(keys):
    scheme = load_scheme({"extends": "d1q2", **keys})
    remedy = restoring_sources(scheme)
    mended = load_scheme({"extends": "d1q2", **keys, **remedy.sides, "sources": list(remedy.rules)})
    assert convergence(scheme, GENERAL_DATA).order == pytest.approx(1.5, abs=0.05)
    assert convergence(mended, GENERAL_DATA).order == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize(
    ("scheme", "reason"),
    [
        (lambda: load_scheme("d1q2", omega="3/2"), "in the bulk"),
        (lambda: with_left("fp[1]"), "the rule itself must change"),
        (lambda: load_scheme("d1q2-extrapolation", sigma=2), "2 or more already"),
    ],
)
def test_the_reason_is_given_when_there_are_none(scheme, reason):
    remedy = restoring_sources(scheme())
    assert not remedy.rules
    assert reason in remedy.reason


def test_sources_keep_parameters_symbolic():
    assert boundary_sources(load_scheme("d1q2").symbolic("omega")).rules[-1] == "S[n+1] = (omega - 1)*S[n]"
