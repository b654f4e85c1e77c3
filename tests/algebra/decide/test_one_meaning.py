"""Random formulas mean the same in mpmath, at a point, with symbols, in balls, in z3, and once printed."""

import contextlib
import operator

import mpmath
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.identities import is_true
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import is_undefined, symbol
from lbmverify.errors import Inconclusive
from lbmverify.kinds.formulas.conditions import statement
from lbmverify.process.deadline import time_limit
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope, TooLarge, Undefined
from lbmverify.scheme.syntax import COMPARISONS, parse

X, Y = symbol("x"), symbol("y")
SYMBOLS = Scope({"x": X, "y": Y})
EXAMPLES = 60

ALGEBRAIC = [
    *("({}) + ({})", "({}) - ({})", "({})*({})", "({})/({})", "min({}, {})", "max({}, {})"),
    *("({})^2", "({})^(-1)", "({})^(3/2)", "({})^(1/3)", "({})^(-1/2)"),
    *(name + "({})" for name in ("sqrt", "abs", "sign", "re", "im", "conj")),
]
OTHERS = [
    *("({})^({})", "mod({}, {})", "({})*pi/2", "sum(({})^k, k, -1, 1)"),
    *(name + "({})" for name in ("exp", "log", "floor", "ceil", "sin", "cos", "tan", "asin", "acos", "atan")),
    *(name + "({})" for name in ("sinh", "cosh", "tanh")),
]
LEAVES = st.sampled_from(["x", "y", "x", "y", "x - 1", "0", "1", "2", "-1", "1/2", "sqrt(-1)", "root(x^3 - x - 1, 1)"])
COORDINATES = st.sampled_from(["0", "1", "-1", "2", "-2", "1/2", "-3/7", "5/3"]).map(sympy.Rational)
POINTS = st.fixed_dictionaries({X: COORDINATES, Y: COORDINATES})


def comparisons(values):
    return st.builds("{} {} {}".format, values, st.sampled_from(COMPARISONS), values)


def formulas(templates, leaves=4):
    def longer(parts):
        filled = st.builds(lambda template, a, b: template.format(a, b), st.sampled_from(templates), parts, parts)
        return st.one_of(filled, filled, filled, st.builds("if({}, {}, {})".format, comparisons(parts), parts, parts))

    return st.recursive(LEAVES, longer, max_leaves=2 * leaves)


def conditions(templates):
    one = comparisons(formulas(templates, 3))
    joined = st.sampled_from(["{} and {}", "{} or {}", "not ({} and {})", "not ({} or {})"])
    return one | st.builds(str.format, joined, one, one)


class NoValue(Exception):
    pass


def clean(value):
    """Round what lies within 1e-40 of a whole number, so that exact ties and branch cuts are met."""
    value = mpmath.mpc(value)
    if not mpmath.isfinite(value):
        raise NoValue
    assume(abs(value) < 1e4)
    parts = []
    for part in (value.real, value.imag):
        distance = abs(part - mpmath.nint(part))
        assume(not 1e-40 <= distance < 1e-12)
        parts.append(mpmath.nint(part) if distance < 1e-40 else part)
    return mpmath.mpc(*parts) if parts[1] else parts[0]


def real(value):
    if mpmath.im(value):
        raise NoValue
    return value


def power(base, exponent):
    if base != 0:
        return base**exponent
    if exponent != 0 and mpmath.re(exponent) <= 0:
        raise NoValue
    return int(exponent == 0)


CALLS = {
    "abs": abs,
    "root": lambda *_: mpmath.findroot(lambda x: x**3 - x - 1, 1.3),
    "sign": lambda a: mpmath.sign(real(a)),
    "floor": lambda a: mpmath.floor(real(a)),
    "ceil": lambda a: mpmath.ceil(real(a)),
    "min": lambda a, b: min(real(a), real(b)),
    "max": lambda a, b: max(real(a), real(b)),
    "mod": lambda a, b: real(a) - real(b) * mpmath.floor(clean(a * power(b, -1))),
    "tan": lambda a: mpmath.sin(a) * power(clean(mpmath.cos(a)), -1),
    "tanh": lambda a: mpmath.sinh(a) * power(clean(mpmath.cosh(a)), -1),
}
OPERATORS = {"+": lambda *a: sum(a), "*": lambda *a: mpmath.fprod(a), "neg": operator.neg, "^": power}


def by_hand(node, names):
    """The meaning of docs/reference/formulas.md, written a second time, in floating point."""
    if node.op == "number":
        return mpmath.mpmathify(sympy.Rational(node.text))
    if node.op == "name":
        return names.get(node.text, mpmath.pi)
    if node.op == "not":
        return not by_hand(node.args[0], names)
    if node.op in ("and", "or"):
        verdicts = [value_or_none(part, names) for part in node.args]
        if (node.op == "or") in verdicts:
            return node.op == "or"
        if None in verdicts:
            raise NoValue
        return node.op == "and"
    if node.text == "if":
        return by_hand(node.args[1 if by_hand(node.args[0], names) else 2], names)
    if node.text == "sum":
        return clean(sum(by_hand(node.args[0], names | {"k": k}) for k in (-1, 0, 1)))
    args = [by_hand(arg, names) for arg in node.args]
    if node.op in ("==", "!="):
        return (clean(args[0] - args[1]) == 0) == (node.op == "==")
    if node.op in COMPARISONS:
        order = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}[node.op]
        return order(clean(real(args[0]) - real(args[1])), 0)
    if node.op == "inv":
        return clean(power(args[0], -1))
    return clean((OPERATORS.get(node.op) or CALLS.get(node.text) or getattr(mpmath, node.text))(*args))


def value_or_none(node, names):
    with contextlib.suppress(NoValue):
        return by_hand(node, names)
    return None


def expected(text, point):
    with mpmath.workdps(150):
        return value_or_none(parse(text).tree, {name.name: mpmath.mpmathify(value) for name, value in point.items()})


def is_near(number, value):
    ball = enclosure(number, 512)
    assume(ball.is_finite() and ball.rad() < 1e-20)
    return abs(complex(ball.mid()) - complex(value)) < 1e-9


@contextlib.contextmanager
def unless_undecided():
    try:
        with time_limit(0.5):
            yield
    except (Inconclusive, TooLarge) as reason:
        assert "not confirmed" not in str(reason)
        assume(False)


@settings(max_examples=3 * EXAMPLES)
@given(formulas(ALGEBRAIC + OTHERS), POINTS)
def test_a_value_is_the_same_from_numbers_and_from_symbols(text, point):
    value, demands = expected(text, point), []
    with unless_undecided():
        try:
            number = Scope({name.name: each for name, each in point.items()}).value(parse(text))
        except Undefined:
            assert value is None
        else:
            assert value is not None
            assert is_near(number, value)
        try:
            formula = Scope(SYMBOLS.names, demand=demands.append).value(parse(text))
        except Undefined:
            assert value is None
            return
        assert is_true(sympy.And(*demands), point) == (value is not None)
        if value is not None:
            number = substituted(formula, point)
            assert not is_undefined(number)
            assert is_near(number, value)


@settings(max_examples=EXAMPLES)
@given(conditions(ALGEBRAIC), POINTS)
def test_z3_agrees_with_the_point(text, point):
    is_expected = expected(text, point) is True
    only_there = Region(tuple(Interval(name, value, value, True, True) for name, value in point.items()))
    with unless_undecided():
        condition = statement(SYMBOLS, parse(text))
        assert is_true(condition, point) == is_expected
        assert (only_there.counterexample(condition) is None) == is_expected
        assert (only_there.find(condition) is not None) == is_expected


@settings(max_examples=EXAMPLES)
@given(conditions(ALGEBRAIC[:8] + OTHERS), POINTS, st.sampled_from([sympy.Rational(1, 100), sympy.S.One, sympy.oo]))
def test_a_search_never_misses_a_point_of_its_region(text, point, width):
    """Whatever the condition is at a point, no search may prove that it is never so."""
    region = Region((Interval(X, point[X], point[X] + width, True, False), Interval(Y, point[Y], point[Y], True, True)))
    is_expected = expected(text, point) is True
    with unless_undecided():
        condition = statement(SYMBOLS, parse(text))
        assert (region.find if is_expected else region.counterexample)(condition) is not None


@settings(max_examples=2 * EXAMPLES)
@given(formulas(ALGEBRAIC + OTHERS), POINTS)
def test_a_printed_value_reads_back(text, point):
    value = expected(text, point)
    assume(value is not None)
    with unless_undecided():
        formula = Scope(SYMBOLS.names, demand=[].append).value(parse(text))
        for printed in (written(formula), written(substituted(formula, point))):
            again = Scope({name.name: each for name, each in point.items()}).value(parse(printed))
            assert is_near(again, value), printed


@settings(max_examples=EXAMPLES)
@given(conditions(ALGEBRAIC + OTHERS), POINTS)
def test_a_printed_condition_reads_back(text, point):
    is_expected = expected(text, point) is True
    with unless_undecided():
        printed = written(statement(SYMBOLS, parse(text)))
        assert is_true(statement(SYMBOLS, parse(printed)), point) == is_expected, printed
