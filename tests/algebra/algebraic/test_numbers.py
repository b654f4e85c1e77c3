"""Algebraic numbers and polynomials at them, against mpmath, SymPy and known identities."""

import mpmath
import pytest
import sympy
from flint import acb, ctx, fmpq, fmpz_poly
from hypothesis import given, strategies
from sympy import I, Rational, sqrt

from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, Z, inverse, quotient, vanishes
from lbmverify.algebra.algebraic.numbers import Algebraic, roots, unit_roots
from lbmverify.algebra.polynomials import degree
from lbmverify.errors import Inconclusive

z, kappa = GENERATORS[Z], GENERATORS[KAPPA]
SMALL = strategies.integers(-4, 4)
POLYNOMIALS = strategies.lists(SMALL, min_size=2, max_size=6).filter(lambda terms: terms[-1]).map(fmpz_poly)
NUMBERS = strategies.builds(
    lambda a, b, radicand: Rational(a, 3) + b * sqrt(radicand), SMALL, SMALL, strategies.sampled_from([2, 3, -1, -3])
)


@given(POLYNOMIALS)
def test_each_root_is_one_of_mpmaths_to_many_digits_and_on_its_side_of_the_circle(polynomial):
    found = roots(polynomial)
    simple = polynomial // polynomial.gcd(polynomial.derivative())
    assert len(set(found)) == simple.degree()
    with mpmath.workdps(70), ctx.workprec(240):
        for expected in mpmath.polyroots([int(term) for term in simple.coeffs()[::-1]], maxsteps=200, extraprec=100):
            (root,) = [each for each in found if abs(each.ball() - acb(mpmath.mpc(expected))) < 1e-60]
            assert root.circle == mpmath.sign(mpmath.chop(abs(expected) - 1, 1e-60))
            assert root.is_real == (abs(expected.imag) < 1e-60)


@given(NUMBERS)
def test_a_quadratic_number_comes_back_as_itself(number):
    assert sympy.expand(Algebraic.of(number).expr - number) == 0


def test_one_number_in_two_forms_is_equal_and_its_conjugate_is_not():
    assert Algebraic.of(sqrt(5 + 2 * sqrt(6))) == Algebraic.of(sqrt(2) + sqrt(3)) != Algebraic.of(sqrt(2) - sqrt(3))
    assert Algebraic.of(sqrt(3 + 2 * sqrt(2)) - sqrt(2) - 1) == Algebraic.of(0)
    with pytest.raises(Inconclusive, match="not known to be one"):
        Algebraic.of(sympy.pi)


def test_lehmers_polynomial_has_eight_roots_on_the_circle():
    lehmer = fmpz_poly([1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1])
    assert sorted(root.circle for root in roots(lehmer)) == [-1, *[0] * 8, 1]
    assert len(unit_roots(lehmer * fmpz_poly([1, 1]) * fmpz_poly([2, 1]))) == 9


@pytest.mark.parametrize("side", [-1, 1])
def test_a_number_very_near_the_circle_is_not_on_it(side):
    number = Algebraic.of((3 + 4 * I) / 5 * (1 + Rational(side, 10**50)))
    assert (number.circle, number.excess) == (side, pytest.approx(side * 1e-50, abs=0, rel=1e-12))


@given(NUMBERS, NUMBERS.filter(bool))
def test_quotients_and_inverses_have_the_right_value(first, second):
    point = {Z: Algebraic.of(first), KAPPA: Algebraic.of(second)}
    assert complex(quotient(point[Z], point[KAPPA])) == pytest.approx(complex(first) / complex(second))
    positive = z**2 * kappa**2 + fmpq(1, 7)
    assert vanishes(positive * inverse(positive, point) - 1, point)


@pytest.mark.parametrize("digits", [1, 30, 300])
def test_a_polynomial_vanishes_only_at_the_right_conjugate_and_not_nearly(digits):
    point = {Z: Algebraic.of(sqrt(2)), KAPPA: Algebraic.of(sqrt(8))}
    assert vanishes(2 * z - kappa, point)
    assert not vanishes(2 * z + kappa, point)
    assert not vanishes(2 * z - kappa + fmpq(1, 10**digits), point)


def test_a_tiny_value_whose_conjugate_is_zero_does_not_vanish():
    point = {Z: Algebraic.of(sqrt(2)), KAPPA: Algebraic.of(sqrt(2))}
    assert not vanishes((z + kappa) * (z - 1) ** 500, point)


@given(SMALL, SMALL.filter(bool))
def test_a_field_finds_a_common_factor_that_the_rationals_do_not_show(a, b):
    field = NumberField.holding([sqrt(2), I])
    shared = z - field.element(a + b * sqrt(2))
    rests = [z + field.element(sqrt(2)), kappa * z**2 + field.element(I), z - 3]
    assert field.primitive([field.reduced(shared * rest) for rest in rests]) == rests
    assert field.primitive(rests) == rests
    rational = field.reduced(shared * field.cofactor(shared))
    assert (degree(rational, ALPHA), degree(rational, Z)) == (0, 4)


def test_too_large_a_field_is_inconclusive():
    with pytest.raises(Inconclusive, match="degree above 8"):
        NumberField.holding([2 ** Rational(1, 9)])
