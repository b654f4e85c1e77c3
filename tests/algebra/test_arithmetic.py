"""The short cuts around SymPy give what SymPy gives."""

import sympy
from hypothesis import given, settings, strategies

from lbmverify.algebra.arithmetic import RELATIONS, compared, power, product, substituted, total
from lbmverify.algebra.function_field import as_ratio, factored
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import is_undefined

X, Y = sympy.symbols("x y", real=True)
RATIONALS = strategies.builds(sympy.Rational, strategies.integers(-4, 4), strategies.integers(1, 3))
EXPONENTS = strategies.integers(-2, 3).map(sympy.Integer)


def formulas(*leaves):
    def joined(parts):
        return (
            strategies.builds(sympy.Add, parts, parts)
            | strategies.builds(sympy.Mul, parts, parts)
            | strategies.builds(sympy.Pow, parts, EXPONENTS)
        )

    return strategies.recursive(RATIONALS | strategies.sampled_from([X, Y, *leaves]), joined, max_leaves=6)


ANY = formulas(sympy.sqrt(2), sympy.I, sympy.sin(X), sympy.Abs(Y), sympy.oo, 2 * X * Y, X / 2 - 3 * Y + 1)
IN_FIELD = formulas(sympy.sqrt(2), sympy.sqrt(6), sympy.I).filter(lambda each: not each.has(sympy.zoo, sympy.nan))
MANY = settings(max_examples=200)


@MANY
@given(strategies.lists(RATIONALS | ANY, max_size=3))
def test_sums_and_products_are_the_same_trees(parts):
    assert sympy.srepr(total(parts), order="none") == sympy.srepr(sympy.Add(*parts), order="none")
    assert product(parts) == sympy.Mul(*parts)


@MANY
@given(RATIONALS, RATIONALS, strategies.sampled_from(list(RELATIONS)))
def test_powers_and_comparisons_are_the_same(a, b, relation):
    assert power(a, b) == (sympy.nan if a == 0 and b < 0 else a**b)
    assert compared(a, relation, b) is sympy.Rel(a, b, relation)


@MANY
@given(ANY, strategies.dictionaries(strategies.sampled_from([X, Y]), RATIONALS | strategies.just(X + Y)))
def test_substitution_is_the_same_unless_it_divides_by_zero(formula, values):
    divisors = [each.base for each in formula.atoms(sympy.Pow) if each.exp.is_negative]
    if any(each.xreplace(values) == 0 for each in divisors):
        assert is_undefined(substituted(formula, values))
    elif not is_undefined(formula):
        assert substituted(formula, values) == formula.xreplace(values)


@given(IN_FIELD, IN_FIELD)
def test_an_identity_is_recognised_and_a_near_one_is_not(a, b):
    defect = (a + b) ** 2 - a * a - b * (2 * a + b)
    assert is_zero(defect)
    assert not is_zero(defect + sympy.sqrt(3) * X / 10**40)


@given(formulas().filter(lambda each: not each.has(sympy.zoo, sympy.nan)))
def test_factoring_keeps_the_value(formula):
    assert sympy.cancel(factored(formula) - formula) == 0


def test_functions_and_hidden_poles_are_left_to_sympy():
    assert as_ratio(sympy.sqrt(X * X + 1) ** 3 - X) is None
    assert as_ratio(1 / ((X + 1) ** 2 - X * X - 2 * X - 1)) is None
    assert factored((X * X - 1) / (X * Y + Y)) == (X - 1) / Y
