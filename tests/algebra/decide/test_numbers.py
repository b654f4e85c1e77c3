"""Signs, floors and zeros that floating point gets wrong."""

import pytest
import sympy

from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.decide.numbers import _by_minimal_polynomial
from lbmverify.algebra.decide.separation import separation_bits
from lbmverify.algebra.identities import is_zero, nonzero_at, reduces_to_zero
from lbmverify.algebra.symbols import complex_symbol, symbol
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import time_limit
from lbmverify.scheme.scope import Function, Scope
from lbmverify.scheme.syntax import parse

U = symbol("u")
SCOPE = Scope({"u": U, "z": complex_symbol("z")}, functions={"f": Function(1, sympy.Function("f", real=True))})


def value(text):
    return SCOPE.value(parse(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("floor(cos(10^(-100)))", 0),
        ("ceil(exp(10^(-100)))", 2),
        ("sign(log(cos(10^(-400))))", -1),
        ("max(cos(10^(-100)), 1)", 1),
        ("if(cos(10^(-100)) < 1, 7, 8)", 7),
        ("floor(log(8)/log(2))", 3),
        ("floor(sin(1)^2 + cos(1)^2)", 1),
        ("floor((1 + sqrt(2))^2 - 2*sqrt(2))", 3),
        ("sign(sqrt(10^200 + 1) - 10^100)", 1),
    ],
)
def test_a_choice_among_numbers_is_exact(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "(2 + 11*sqrt(-1))^(1/3) + (2 - 11*sqrt(-1))^(1/3) - 4",
        "4*atan(1/5) - atan(1/239) - pi/4",
        "root(x^3 - x - 1, 1) + root(x^3 - x - 1, 2) + root(x^3 - x - 1, 3)",
        "sin(2*u)/4 - sin(u)*cos(u)/2",
        "max(u, 0) - (u + abs(u))/2",
        "if(u > 0, sqrt(u^2), 0) - max(u, 0)",
        "sqrt(1 + u^2) - u - 1/(sqrt(1 + u^2) + u)",
        "log(u^2 + 1) + log(u^2 + 2) - log(u^4 + 3*u^2 + 2)",
        "abs(z)^2 - z*conj(z)",
        "max(f(u), 0) - min(-f(u), 0) - f(u) - abs(f(u))",
    ],
)
def test_a_hidden_zero_is_proved_and_a_near_one_is_refuted(text):
    assert is_zero(value(text))
    assert not is_zero(value(f"{text} + 10^(-50)"))


@pytest.mark.parametrize(
    ("text", "is_there"),
    [
        ("min(u, 10^9) - u", lambda u: u > 10**9),
        ("if(u == 22/7, 1, 0)", lambda u: u == sympy.Rational(22, 7)),
        ("log(u^2) - 2*log(u)", lambda u: u < 0),
        ("abs(u*log(cos(10^(-100)))) - u*log(cos(10^(-100)))", lambda u: u > 0),
        ("im(z)", lambda z: not z.is_real),
        ("f(u^2) - f(u)", lambda u: u * u != u),
    ],
)
def test_a_point_is_found_where_a_formula_is_not_zero(text, is_there):
    assert is_there(*nonzero_at(value(text)).values())


def test_an_unknown_function_is_not_its_own_derivative():
    f = value("f(u)")
    assert not is_zero(f.diff(U) - f)
    assert not is_zero(value("f(2*u)").diff(U) - f.diff(U))
    assert is_zero((f * f).diff(U) - 2 * f * f.diff(U))


def test_what_is_zero_but_for_a_point_that_cannot_be_written_is_inconclusive():
    spike = value("1 - sign(u - cos(u))^2")
    assert not reduces_to_zero(spike)
    with time_limit(0.5), pytest.raises(Inconclusive):
        is_zero(spike)


@pytest.mark.parametrize("text", ["(sqrt(2) - 1)^40", "sqrt(10^40 + 1) - 10^20", "abs(1 + sqrt(-1)/10^9) - 1"])
def test_the_separation_bound_lies_below_a_tiny_number(text):
    number = sympy.expand(value(text))
    assert abs(number.evalf(200)) >= sympy.Rational(1, 2 ** separation_bits(number))


@pytest.mark.parametrize("index", range(5))
def test_each_root_of_a_polynomial_is_enclosed(index):
    root = value(f"root(x^5 - 4*x + 2, {index + 1})")
    assert complex(enclosure(root, 64).mid()) == pytest.approx(complex(root.eval_approx(15)))


def test_the_minimal_polynomial_tells_a_hidden_zero_from_a_small_number():
    zero = value("sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)")
    assert _by_minimal_polynomial(zero) == 0
    assert _by_minimal_polynomial(zero + value("10^(-50)")) != 0
    assert _by_minimal_polynomial(sympy.pi) == sympy.pi
