"""Values that are hard to print. tests/algebra/decide/test_one_meaning.py reads random formulas back."""

import pytest
import sympy

from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse

X, T = symbol("x"), sympy.Symbol("t")
LONG = sympy.Integer(3) ** 10000
VALUES = {
    "imaginary": sympy.I / 2,
    "a real root": X * sympy.rootof(T**5 - 4 * T + 2, 1),
    "a complex root": sympy.rootof(T**5 - 4 * T + 2, 4),
    "near one": 1 + 1 / LONG,
    "long": -(LONG + 2) / 7,
    "a long weight": (LONG + 2) * X / (LONG + 4),
}


@pytest.mark.parametrize("name", VALUES)
def test_a_value_reads_back_as_itself(name):
    assert Scope({"x": X}).value(parse(written(VALUES[name]))) == VALUES[name]


@pytest.mark.parametrize("name", ["cot", "coth", "acot", "asinh", "acosh", "atanh", "arg"])
@pytest.mark.parametrize("number", [sympy.Rational(-5, 2), sympy.Rational(1, 3), 2 * sympy.I - 1])
def test_a_function_that_the_grammar_lacks_is_spelt_out(name, number):
    function = getattr(sympy, name)
    again = Scope({"t": number}).value(parse(written(function(T))))
    assert complex(again) == pytest.approx(complex(function(number)))
