"""The closed form of a rule, against the rule written out at each of several orders."""

import pytest
import sympy
from sympy import Rational

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import Inconclusive
from lbmverify.scheme.every_order import finite_scheme
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

sigma, z, kappa = symbol("sigma"), sympy.Dummy("z"), sympy.Dummy("kappa")
WAVE = {z: Rational(7, 3), kappa: Rational(2, 11)}
DEPTH = 2
LET = {"c(k)": "(-1)^k*binomial(sigma, k+1)", "twice(k)": "sum(k, k, 1, 1)*2*k"}


def scalar(rule, side="left"):
    ends = {"left": ["u[n+1, 0] = 0"], "right": ["u[n+1, J-1] = 0"], side: [rule]}
    bulk = "u[n+1, j] = (u[n, j-1] + 2*u[n, j+1])/3"
    return load_scheme({"parameters": {"sigma": 2}, "let": LET, "bulk": bulk, **ends})


def on_wave(scheme, side):
    """Return the new value at node 0, where the old ones are a wave from DEPTH on, and other numbers before it."""
    form = linear_form(scheme)
    total = 0
    for column, entry in enumerate(form.boundaries[side].matrix[0, :]):
        node, age = divmod(column, form.size)
        total += entry * (kappa**node if node >= DEPTH else 5 + node) / z**age
    return total


@pytest.mark.parametrize(
    ("rule", "side"),
    [
        ("u[n+1, 0] = sum(c(k)*u[n, k], k, 0, sigma-1)", "left"),
        ("u[n+1, 0] = sum(c(k-1)*u[n+1-k, k], k, 1, sigma)", "left"),
        ("u[n+1, 0] = sum(c(k)*u[n-k, 1], k, 0, sigma-1)", "left"),
        ("u[n+1, 0] = sum(binomial(sigma, i)*u[n, twice(i)]/2^i, i, 0, sigma) + binomial(sigma, 2)*u[n, 1]", "left"),
        ("u[n+1, 0] = sum(k*binomial(sigma, k)*(u[n, sigma-k] - 3*u[n, sigma+1-k]), k, 0, sigma)/2^sigma", "left"),
        ("u[n+1, J-1] = sum(c(k)*u[n, J-1-k], k, 0, sigma-1)", "right"),
    ],
)
def test_the_closed_form_does_to_a_wave_what_each_order_does(rule, side):
    scheme = scalar(rule, side)
    finite = finite_scheme(scheme.symbolic("sigma"), sigma, z, kappa, DEPTH)
    closed = on_wave(finite.scheme, side).xreplace(finite.tails)
    for order in range(max(finite.least, 1), finite.least + 4):
        expected = on_wave(scheme.at(sigma=order), side).xreplace(WAVE)
        assert closed.xreplace(WAVE | {sigma: sympy.Integer(order)}) == expected


def test_a_nonlinear_scheme_keeps_its_base_state():
    burgers = load_scheme({"extends": "d1q2-extrapolation", "flux": "u^2/2", "about": {"u": "-1/2"}})
    finite = finite_scheme(burgers.symbolic("sigma"), sigma, z, kappa, 1)
    assert linear_form(finite.scheme).stencil == linear_form(burgers).stencil


@pytest.mark.parametrize(
    "value",
    [
        "if(sigma < 40, 1, 2)*u[n, 0]",
        "(sigma - 40)/(sigma - 40)*u[n, 0]",
        "sum(c(k)*(k - 40)/(k - 40)*u[n, k], k, 0, sigma-1)",
        "sum(c(k)*u[n, k]^2, k, 0, sigma-1)",
        "sum(c(k)*u[n, k*k], k, 0, sigma-1)",
        "u[n, sigma]",
    ],
)
def test_what_has_no_closed_form_is_refused(value):
    with pytest.raises(Inconclusive):
        finite_scheme(scalar(f"u[n+1, 0] = {value}").symbolic("sigma"), sigma, z, kappa, DEPTH)
