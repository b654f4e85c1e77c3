"""What a formula needs in order to be defined, and the names in it that have two meanings."""

from dataclasses import replace

import pytest
import sympy

from lbmverify.algebra.identities import is_true
from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.scope import Function, Scope, Undefined, macros_of
from lbmverify.scheme.syntax import parse

X = symbol("x")
MACROS = macros_of({"one(a)": parse("a/a")})


@pytest.mark.parametrize(
    ("text", "undefined_at"),
    [
        ("x/x", [0]),
        ("0*(1/x) + x^0", [0]),
        ("sum(x^k/x, k, 1, 2)", [0]),
        ("product(one(x - k), k, 1, 2)", [1, 2]),
        ("if(x > 0, one(x), 0) + one(x)", [0]),
        ("if(x == 0, 1, sin(x)/x)", []),
        ("if(x > 1, 1/0, 1)", [2]),
        ("if(x == 0 or 1/x > 0, 1, 2)", []),
        ("if(x < 1 and 1/x > 0, 1, 2)", [0]),
        ("if(not sqrt(x) < 0, 1, 2)", [-1]),
        ("exp(log(x))", [0]),
        ("tan(pi*x/2)*cos(pi*x/2)", [-1, 1]),
        ("max(sqrt(x), 0)", [-1]),
        ("0^x", [-1]),
        ("mod(1, x)", [0]),
    ],
)
def test_the_demands_fail_just_where_a_formula_has_no_value(text, undefined_at):
    demands = []
    Scope({"x": X}, MACROS, demand=demands.append).value(parse(text))
    for number in map(sympy.Integer, (-1, 0, 1, 2)):
        assert is_true(sympy.And(*demands), {X: number}) == (number not in undefined_at)
        if number in undefined_at:
            with pytest.raises(Undefined):
                Scope({"x": number}, MACROS).value(parse(text))
        else:
            assert Scope({"x": number}, MACROS).value(parse(text)).is_number


def test_a_divisor_that_is_zero_in_disguise_is_seen():
    with pytest.raises(Undefined, match="division by zero"):
        Scope().value(parse("0/(sin(1)^2 + cos(1)^2 - 1)"))


@pytest.mark.parametrize(
    ("let", "text", "hidden"),
    [
        ({}, "z", ["z"]),
        ({}, "x + chi(1) + pi", []),
        ({"x": "1"}, "x", ["x"]),
        ({"pi": "3"}, "pi", ["pi"]),
        ({"sin(a)": "a"}, "sin(1)", ["sin"]),
        ({"chi(a)": "a"}, "chi(1)", ["chi"]),
        ({"f(z)": "z", "root(a)": "a"}, "f(1) + root(2) + sum(z, z, 1, 2)", []),
    ],
)
def test_a_name_with_two_meanings_is_reported_when_it_is_read(let, text, hidden):
    found = []
    scope = Scope({"x": X, "z": X}, macros_of({key: parse(body) for key, body in let.items()}), hidden=found.append)
    replace(scope.including({"x": X, "z": X + 1}), functions={"chi": Function(1, abs)}).value(parse(text))
    assert found == hidden
