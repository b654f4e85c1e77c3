"""Functions whose equations and expansions are known by construction."""

import math
from fractions import Fraction
from itertools import combinations

import pytest
from flint import fmpq, fmpz_poly
from hypothesis import given, strategies
from sympy import I, Rational, sqrt

from lbmverify.algebra.algebraic.balls import refined
from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, ONE, ROOT_VARIABLES, ZERO, Z
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.algebraic.rays import Germ, Ray, ratio
from lbmverify.algebra.algebraic.tower import Choice, Tower
from lbmverify.algebra.polynomials import coefficients, univariate
from lbmverify.errors import Inconclusive

z, kappa = GENERATORS[Z], GENERATORS[KAPPA]
FIRST, SECOND, THIRD = ROOT_VARIABLES[:3]
r, s, t = (GENERATORS[variable] for variable in (FIRST, SECOND, THIRD))
RATIONALS = NumberField.holding([])
SMALL = strategies.integers(-3, 3)
LINES = strategies.builds(lambda a, b: a * z + b, SMALL, SMALL)


def is_equation_of(equation, values):
    """Return whether an equation is, but for a factor in z, the product of kappa - value."""
    expected = coefficients(math.prod(kappa - value for value in values), KAPPA)
    found = list(equation)
    return bool(found[-1]) and found == [univariate(each, Z) * found[-1] for each in expected]


@given(strategies.lists(LINES, min_size=3, max_size=5), strategies.integers(1, 3), SMALL.filter(bool))
def test_the_equation_has_the_functions_value_at_every_choice_of_roots(roots, count, weight):
    polynomial = (2 * z + 5) * math.prod(kappa - root for root in roots)
    variables = ROOT_VARIABLES[:count]
    total, product = GENERATORS[variables[0]], GENERATORS[variables[-1]]
    tower = Tower(RATIONALS, [Choice(coefficients(polynomial, KAPPA), variables)])
    equation = tower.equation(total**2 * product + weight * z * product + fmpq(1, 3))
    values = [
        sum(chosen) ** 2 * math.prod(chosen) + weight * z * math.prod(chosen) + fmpq(1, 3)
        for chosen in combinations(roots, count)
    ]
    assert is_equation_of(equation, values)


def test_a_later_choice_may_depend_on_an_earlier_one():
    """The first root r is ±z, and the second is r + 1 or 2r."""
    later = coefficients((kappa - r - 1) * (kappa - 2 * r), KAPPA)
    tower = Tower(RATIONALS, [Choice([-z * z, ZERO, ONE], [FIRST]), Choice(later, [SECOND])])
    assert is_equation_of(tower.equation(r * s), [z * (z + 1), 2 * z * z, -z * (1 - z), 2 * z * z])


def test_the_fields_conjugates_are_among_the_choices():
    field = NumberField.holding([sqrt(2)])
    assert list(Tower(field, []).equation(z + GENERATORS[ALPHA])) == [fmpz_poly([-2, 0, 1]), fmpz_poly([0, -2]), 1]


def test_too_many_choices_are_inconclusive():
    with pytest.raises(Inconclusive, match="too many roots"):
        Tower(RATIONALS, [Choice([z] * 9, [FIRST, SECOND, THIRD])]).equation(r + s + t)


def behaviour(function, point, polynomial, root, denominator=ONE):
    """Return the order and the leading coefficient at a point. `root` gives r, a root of `polynomial`, from z."""
    tower = Tower(RATIONALS, [Choice(coefficients(polynomial, KAPPA), [FIRST])])

    def attempt(bits):
        ray = Ray(Algebraic.of(point), bits)
        germ = Germ(function, tower, ray, {Z: ray.end, FIRST: root(ray.end)})
        return ratio(germ, germ.of(denominator))

    return refined(attempt, "the order")


@given(strategies.sampled_from([0, 1, 2]), strategies.integers(1, 3), strategies.integers(0, 4), SMALL.filter(bool))
def test_a_power_of_a_root_has_a_fractional_order(point, sheets, power, weight):
    function = weight * r**power + 5 * r ** (power + 1) - (z - point) ** (power + 1)
    found = behaviour(function, point, kappa**sheets - (z - point), lambda end: (end - point).root(sheets))
    assert found == (Fraction(power, sheets), Algebraic.of(weight))


@pytest.mark.parametrize(
    ("function", "order", "leading"),
    [
        (r + 1, 0, 2),
        (r - 1, 1, Rational(1, 2)),
        (r - 1 - (z - 1) / 2, 2, Rational(-1, 8)),
        (r - 1 - (z - 1) / 2 + (z - 1) ** 2 / 8, 3, Rational(1, 16)),
        (r - 1 + fmpq(1, 10**40), 0, Rational(1, 10**40)),
        (10**40 * (z - 1) ** 2 + r - 1, 1, Rational(1, 2)),
    ],
)
def test_the_taylor_series_of_the_square_root_is_found_on_the_right_branch(function, order, leading):
    assert behaviour(function, 1, kappa**2 - z, lambda end: end.sqrt()) == (order, Algebraic.of(leading))


@pytest.mark.parametrize("point", [I, (3 + 4 * I) / 5, -sqrt(2)])
def test_the_leading_coefficient_at_an_irrational_point_is_the_derivative(point):
    minimal = sum(term * z**power for power, term in enumerate(Algebraic.of(point).coefficients))
    _, linear, quadratic = Algebraic.of(point).coefficients
    found = behaviour(
        r, point, (kappa - minimal) * (kappa - 1), lambda end: fmpz_poly(univariate(minimal, Z).numer())(end)
    )
    assert found == (1, Algebraic.of(2 * quadratic * point + linear))


def test_a_function_that_is_zero_on_one_branch_is_not_on_the_other():
    polynomial = (kappa - z) * (kappa - z - (z - 1) ** 5)
    assert behaviour(r - z, 1, polynomial, lambda end: end) == (None, Algebraic.of(0))
    assert behaviour(r - z, 1, polynomial, lambda end: end + (end - 1) ** 5) == (5, Algebraic.of(1))


def test_a_large_factor_is_not_taken_for_a_lower_order():
    """On the first ray the function is of size 2^-15, which is nearer to the other branch's order, 0, than to 1."""
    tower = Tower(RATIONALS, [Choice([-z, ZERO, ONE], [FIRST])])

    def order(bits):
        ray = Ray(Algebraic.of(1), bits)
        return Germ(2**50 * (r - 1), tower, ray, {Z: ray.end, FIRST: ray.end.sqrt()}).order

    assert refined(order, "the order") == 1


def test_a_quotient_has_a_pole():
    assert behaviour(3 * r, 1, kappa**2 - z, lambda end: end.sqrt(), denominator=r - 1) == (-1, Algebraic.of(6))
