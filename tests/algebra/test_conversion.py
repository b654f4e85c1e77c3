"""Formulas are read into each of the four domains. What comes out must have the value that went in."""

import pytest
import sympy
from flint import acb, ctx, fmpq
from hypothesis import assume, given, settings, strategies
from sympy import I, Rational, exp, pi, sqrt

from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA
from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.algebra.conversion import minimal_polynomial
from lbmverify.algebra.function_field import as_ratio, factored
from lbmverify.algebra.polynomials import degree, value_at
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z, ball
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.stratum import strata
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import Inconclusive

a, b = symbol("a"), symbol("b")
POINT = {a: Rational(37, 101), b: Rational(-59, 43)}
REGION = Region((Interval(a, sympy.S(-2), sympy.S(2), True, True), Interval(b, sympy.S(-2), sympy.S(2), True, True)))
HIDDEN_ZERO = (1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2)
CUBIC_ROOTS = sympy.Poly(a**3 - 3 * a + 1).all_roots()


def formulas(*atoms):
    """No atom is zero at POINT, and no sum of them is -7/11, so nothing is divided by zero."""

    def combined(parts):
        pairs = strategies.tuples(parts, parts)
        return strategies.one_of(
            pairs.map(lambda pair: pair[0] + pair[1]),
            pairs.map(lambda pair: pair[0] * pair[1]),
            pairs.map(lambda pair: (pair[0] - pair[1]) ** 2),
            pairs.map(lambda pair: pair[0] / (pair[1] + Rational(7, 11))),
            pairs.map(lambda pair: pair[0] / (pair[1] + Rational(7, 11)) ** 2),
        )

    leaves = strategies.sampled_from([*atoms, Rational(-2, 3)])
    return combined(strategies.recursive(leaves, combined, max_leaves=3))


def value(formula):
    return complex(formula.xreplace(POINT).evalf(30))


def close_to(formula):
    return pytest.approx(value(formula), rel=1e-12, abs=1e-12)


@settings(max_examples=12)
@given(formulas(a, b, sqrt(2), sqrt(6), I, pi))
def test_a_function_field_keeps_the_value(formula):
    field = CoefficientField([formula])
    assert value(field.expression(field.number(formula))) == close_to(formula)


@settings(max_examples=12)
@given(formulas(a, sqrt(2), sqrt(3)), formulas(a, b, sqrt(6)))
def test_equal_rational_functions_have_one_form(first, second):
    field = CoefficientField([first, second, a])
    u, v = field.number(first), field.number(second)
    assume(v)
    for same in ((u * v) / v, (u + v) - v, u * v**2 * v**-2):
        assert (same, hash(same)) == (u, hash(u))
    assert u + v != u


@settings(max_examples=12)
@given(formulas(a, sqrt(2), I), formulas(b, sqrt(6)))
def test_residues_respect_sums_and_products(first, second):
    field = CoefficientField([first, second, sqrt(2), sqrt(3), I])
    u, v = field.residue(first), field.residue(second)
    assert field.residue(sympy.expand(first * second + first)) == u * v + u


def test_a_function_field_sees_a_hidden_zero():
    assert not as_ratio(a * HIDDEN_ZERO)
    assert as_ratio(a / HIDDEN_ZERO) is None
    assert factored((a**2 - b**2) / (2 * a + 2 * b)) == (a - b) / 2


@settings(max_examples=12)
@given(formulas(sqrt(2), sqrt(3), I))
def test_a_number_field_keeps_the_value_in_lowest_form(formula):
    field = NumberField.holding([sqrt(2), sqrt(3), sqrt(6), I])
    element = field.element(formula)
    assert degree(element, ALPHA) < field.alpha.degree == 8
    with ctx.workprec(200):
        assert complex(value_at(element, {ALPHA: field.alpha.ball()})) == close_to(formula)


def test_a_number_field_does_not_divide_by_a_hidden_zero():
    field = NumberField.holding([HIDDEN_ZERO])
    assert field.element(HIDDEN_ZERO) == 0
    with pytest.raises(Inconclusive, match="divides by zero"):
        field.element(1 / HIDDEN_ZERO)


@settings(max_examples=12)
@given(formulas(sqrt(2), sqrt(6), sympy.cbrt(4), I, exp(2 * I * pi / 5), exp(I / 2), exp(-I / 3), pi))
def test_a_quotient_ring_keeps_the_value_and_knows_the_conjugate(formula):
    ring = QuotientRing([formula])
    element = ring.element(formula)
    with ctx.workprec(200):
        found, mirrored = ring.in_balls([element, ring.reflected(element)])
    assert complex(found[0]) == close_to(formula)
    assert complex(mirrored[0]).conjugate() == close_to(formula)


def test_a_quotient_ring_knows_its_relations():
    fifth = exp(2 * I * pi / 5)
    for zero in (
        HIDDEN_ZERO,
        sum(fifth**k for k in range(5)),
        (exp(I / 2) + 1) * (exp(-I / 2) - 1) + exp(I / 2) - exp(-I / 2),
    ):
        assert QuotientRing([zero]).element(zero) == 0
    with pytest.raises(ValueError, match="not in the ring"):
        QuotientRing([I]).element(fifth)


def test_a_quotient_ring_takes_norms_and_divides():
    ring = QuotientRing([sqrt(2), sqrt(3)])
    assert ring.in_formula(ring.norm(ring.element(Z - sqrt(2) - sqrt(3)))) == Z**4 - 10 * Z**2 + 1
    divisor, other = ring.element((1 + sqrt(2)) * Z - sqrt(3)), ring.element(Z**2 + sqrt(6) * KAPPA)
    quotient = ring.exact_quotient(ring.reduced(divisor * other), divisor)
    assert quotient / quotient.leading_coefficient() == other


@pytest.mark.parametrize("name", ["exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"])
def test_a_ball_takes_sympys_side_of_each_cut(name):
    for argument in (Rational(5, 2), Rational(-5, 2), 2 * I, -2 * I, sympy.cbrt(-2) - sympy.E):
        number = getattr(sympy, name)(argument, evaluate=False)
        assert complex(ball(number)) == close_to(number)


def test_a_ball_about_the_root_of_a_cubic_holds_it():
    with ctx.workprec(80):
        found = ball(CUBIC_ROOTS[2])
        assert found.overlaps(2 * (acb(2) / 9).cos_pi())
        assert found.rad() < 1e-20


@settings(max_examples=12)
@given(formulas(a, b, sqrt(2)))
def test_a_stratum_keeps_the_value_on_a_curve_too(formula):
    (stratum,) = strata(REGION, [formula])
    numerator, denominator = (stratum.expression(part, {}) for part in stratum.ratio(formula))
    assert value(numerator / denominator) == close_to(formula)

    through_point = a * b + b - (a * b + b).xreplace(POINT)
    curve = stratum.on(stratum.ratio(through_point)[0])
    numerator, denominator = (curve.expression(part, {}) for part in curve.ratio(formula))
    assert len(curve.free) == 1
    assert value(numerator / denominator) == close_to(formula)


@pytest.mark.parametrize("constant", [sqrt(2), sqrt(2 - sqrt(2)), sympy.cbrt(5), *CUBIC_ROOTS])
def test_a_stratum_takes_the_right_conjugate_of_a_constant(constant):
    (stratum,) = strata(REGION, [constant])
    element, near = stratum.ratio(constant)[0], fmpq(round(float(constant) * 1000), 1000)
    assert [sign(element - near + fmpq(k, 1000), stratum.reals) for k in (-1, 1)] == [-1, 1]


def test_the_norm_of_a_radical_is_rational():
    radical = sqrt(a + I)
    (stratum,) = strata(REGION, [radical], radicals=True)
    product = stratum.norm(stratum.ratio(radical - b)[0])
    assert stratum.expression(product, {}) == sympy.expand((b**2 - a) ** 2 + 1)


@pytest.mark.parametrize("formula", [(a + 1) / (a**2 + 2), a**2 - 2, 1 / a, a**3 - 3 * a + 5])
def test_a_formula_in_one_root_has_the_minimal_polynomial_that_sympy_finds(formula):
    number = formula.subs(a, CUBIC_ROOTS[0])
    ours = [int(coefficient) for coefficient in reversed(minimal_polynomial(number).coeffs())]
    assert ours == sympy.minimal_polynomial(number, b, polys=True).all_coeffs()
