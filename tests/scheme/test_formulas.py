import contextlib
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError
from lbmverify.scheme.scope import Scope, macros_of
from lbmverify.scheme.syntax import parse, unparsed

NAMES = {name: symbol(name) for name in ("C", "S", "E", "N", "I", "gamma", "lambda", "omega", "sigma")}


def value(text):
    return Scope(NAMES).value(parse(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.98", Fraction(99, 50)),
        ("1e-3", Fraction(1, 1000)),
        ("1.230E-04", Fraction(123, 10**6)),
        ("-.5", Fraction(-1, 2)),
        ("−1/2", Fraction(-1, 2)),
        ("½ × 3²", Fraction(9, 2)),
        ("2*1½", 3),
        ("factorial(2 + sin(1)^2 + cos(1)^2)", 6),
        ("root(x^2 - 4, 1)", -2),
        ("10⁻³", Fraction(1, 1000)),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", Fraction(1, 2)),
        ("1/2/4", Fraction(1, 8)),
        ("1 - 2 - 3", -4),
        ("sum((-1)^k*binomial(4, k+1), k, 0, 3)", 1),
        ("sum(k, k, 3, 2)", 0),
        ("product(k, k, 1, 5) - factorial(5)", 0),
        ("if(1 < 2 < 3 and not 2 == 3, 7, 1/0)", 7),
        ("sqrt(1/3)^2", Fraction(1, 3)),
    ],
)
def test_numbers_are_exact(text, expected):
    assert value(text) == sympy.Rational(expected)


def test_sympys_special_names_are_ordinary():
    assert value("C*S*E*N*I*gamma*lambda").free_symbols == set(NAMES.values()) - {symbol("omega"), symbol("sigma")}
    assert value("1½") == value("1 ½") == -value("−1 ½") == value("3/2")
    assert value("ω − λ·σ") == value("omega - lambda*sigma")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,98", "write decimals with a point: 1.98"),
        ("1.5d0", "with e, not d: 1.5e0"),
        ("1,000", "with a point, 1.000, and thousands with nothing, 1000"),
        ("0,125", "with a point: 0.125"),
        ("1.2, 1.5", "unexpected ','"),
        ("1 1/2", "as a sum: (1 + 1/2)"),
        ("10 000", "nothing between its digits"),
        ("1_000", "nothing between its digits"),
        ("1.5_dp", "leave out the _dp"),
        ("1.5f*C", "leave out the f"),
        ("1 + 2i", "2*sqrt(-1)"),
        ("1 if C > 0 else 2", "if(condition, a, b)"),
        ("C > 0 ? 1 : 2", "if(condition, a, b)"),
        ("2*|C|", "abs(x)"),
        ("2*1D-3", "1e-3"),
        ("root(8, 3)", "a cube root is"),
        ("root(x^2 - 2, 0)", "from 1 to 2"),
        ("2 omega", "write 2*omega"),
        ("2(1 + C)", "write 2*("),
        ("omega(1 + C)", "write omega*(...)"),
        ("omgea", "did you mean 'omega'"),
        ("sqr(2)", "did you mean 'sqrt'"),
        ("(1 + C", "')' is missing"),
        ("1/(C - C)", "division by zero"),
        ("log(0)", "not defined"),
        ("__import__('os')", "unexpected"),
        ("C.real", "unexpected"),
        ("9^9^9", "limit"),
        ("1e999999999", "exponent"),
        ("((1 + C)^200)^200", "at most"),
        ("(" * 500 + "1" + ")" * 500, "nested deeper"),
        ("-" * 500 + "1", "nested deeper"),
        ("sum(1, k, 0, 10^12)", "operations"),
        ("factorial(10^9)", "up to"),
        ("product(9^9999, k, 1, 99)", "limit"),
        ("floor(exp(exp(9999)))", "up to"),
    ],
)
def test_a_faulty_formula_says_how_to_write_it(text, message):
    with pytest.raises(InputError) as fault:
        value(text)
    assert message in str(fault.value)


def test_a_macro_does_not_see_the_variable_of_the_sum_that_uses_it():
    scope = Scope({"k": sympy.Integer(10)}, macros_of({"outer": parse("k"), "twice(k)": parse("2*k")}))
    assert scope.value(parse("sum(outer + twice(k), k, 1, 2)")) == 26


def test_macros_cannot_recurse_or_explode():
    with pytest.raises(InputError, match="in terms of itself"):
        Scope(macros=macros_of({"a": parse("b"), "b": parse("a + 1")})).value(parse("a"))
    doubling = {f"a{i}": parse(f"a{i + 1} + a{i + 1}") for i in range(60)} | {"a60": parse("1")}
    with pytest.raises(InputError, match="operations"):
        Scope(macros=macros_of(doubling)).value(parse("a0"))


def _combined(parts):
    def operation(op, function):
        return st.tuples(parts, parts).map(
            lambda pair: (f"({pair[0][0]}){op}({pair[1][0]})", function(pair[0][1], pair[1][1]))
        )

    return st.one_of(
        operation("+", lambda a, b: a + b),
        operation("-", lambda a, b: a - b),
        operation("*", lambda a, b: a * b),
        parts.map(lambda part: (f"-({part[0]})^2", -(part[1] ** 2))),
        parts.filter(lambda part: part[1]).map(lambda part: (f"0.3/({part[0]})", Fraction(3, 10) / part[1])),
    )


@settings(max_examples=100)
@given(st.recursive(st.integers(0, 999).map(lambda n: (f"{n / 100}", Fraction(n, 100))), _combined, max_leaves=8))
def test_arithmetic_agrees_with_fractions_also_after_unparsing(example):
    text, expected = example
    assert value(text) == value(unparsed(parse(text).tree)) == sympy.Rational(expected)


TOKENS = [
    *"+-*/^()[],<=. 0129",
    "**",
    "C",
    "sum(",
    "if(",
    "sqrt(",
    "min(",
    "mod(",
    "log(",
    "k",
    "1e9",
    " and ",
    "not ",
    "ω",
    "²",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(TOKENS), max_size=14).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_value_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert isinstance(value(text), sympy.Expr)
