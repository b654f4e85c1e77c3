"""The shared operations on polynomials, against SymPy and against polynomials built from their factors."""

import pytest
import sympy
from flint import acb, arb, ctx, fmpq, fmpq_mpoly_ctx
from hypothesis import assume, given, settings, strategies
from sympy.polys.subresultants_qq_zz import sylvester

from lbmverify.algebra.conversion import formula_of
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Enclosure,
    coefficients,
    common_factor,
    degree,
    determinant,
    discriminant,
    dot,
    in_powers,
    norm,
    null_space,
    reciprocal,
    remainder,
    resultant,
    solved,
    univariate,
    value_at,
)
from lbmverify.errors import Inconclusive

CONTEXT = fmpq_mpoly_ctx.get(("x", "y"), "lex")
X, Y = CONTEXT.gens()
ZERO = 0 * X
x, y = sympy.symbols("x y")
SMALL = strategies.integers(-3, 3)


def polynomials(in_x=3, in_y=2):
    powers = strategies.tuples(strategies.integers(0, in_x), strategies.integers(0, in_y))
    return strategies.dictionaries(powers, SMALL, max_size=5).map(CONTEXT.from_dict)


def matrices(rows, columns):
    row = strategies.lists(polynomials(1, 1), min_size=columns, max_size=columns)
    return strategies.lists(row, min_size=rows, max_size=rows)


def formula(polynomial):
    return formula_of(polynomial, [x, y])


def sympys_determinant(matrix):
    exact = sympy.Matrix(matrix).to_DM()
    return exact.domain.to_sympy(exact.det())


@pytest.mark.parametrize("m", range(1, 4))
@pytest.mark.parametrize("n", range(1, 4))
def test_the_resultant_is_sylvesters_determinant_with_its_sign(m, n):
    first, second = (Y - 3) * X**m + X ** (m - 1) + 2 * Y, -2 * X**n + Y * X ** (n - 1) + 5
    assert formula(resultant(first, second, 0)) == sympys_determinant(sylvester(formula(first), formula(second), x))


@given(polynomials(), polynomials())
def test_the_shortcuts_of_the_resultant_agree_with_flint(first, second):
    assert resultant(first, second, 0) == first.resultant(second, 0)


@pytest.mark.parametrize("count", range(2, 6))
def test_the_discriminant_is_the_product_of_the_squared_gaps(count):
    roots = [k * Y + k * k for k in range(count)]
    polynomial, expected = -3 * X**0, 3 ** (2 * count - 2)
    for index, root in enumerate(roots):
        polynomial *= X - root
        for other in roots[:index]:
            expected *= (root - other) ** 2
    assert discriminant(polynomial, 0) == expected


def test_a_resultant_above_its_limit_is_refused():
    first, second = X**400 - 1, Y**2 * X + (3 * X**2 - 7) * Y / 11 - X / 3
    with pytest.raises(Inconclusive, match="too large"):
        resultant(first, second, 0)
    assert degree(resultant(first, second, 0, LAST_RESORT), 1) == 800


@given(polynomials())
def test_the_norm_is_the_product_of_the_conjugates(polynomial):
    assume(degree(polynomial, 1) > 0)
    first, second = (formula(polynomial).subs(y, root) for root in (sympy.sqrt(2), -sympy.sqrt(2)))
    assert formula(norm(polynomial, {1: Y**2 - 2})) == sympy.expand(first * second)


@given(polynomials(), strategies.lists(polynomials(), min_size=1, max_size=3))
def test_the_common_factor_is_sympys_and_monic(shared, others):
    multiples = [shared * each for each in others]
    expected = sympy.gcd_list([formula(each) for each in multiples])
    if expected != 0:
        expected = sympy.Poly(expected, x, y, domain="QQ").monic().as_expr()
    assert formula(common_factor(multiples)) == expected


def test_the_common_factor_of_one_polynomial_or_none():
    assert common_factor([-2 * X + 4]) == X - 2
    assert common_factor([ZERO]) == common_factor([], ZERO) == 0


@settings(max_examples=12)
@given(strategies.integers(1, 4).flatmap(lambda size: matrices(size, size)))
def test_the_determinant_is_sympys_with_its_sign(matrix):
    assert formula(determinant(matrix)) == sympys_determinant([[formula(entry) for entry in row] for row in matrix])


def test_a_swap_of_rows_changes_the_sign_of_the_determinant():
    assert determinant([[ZERO, X], [Y, X + 1]]) == -X * Y


@settings(max_examples=12)
@given(matrices(3, 3), matrices(1, 3))
def test_a_solution_solves(matrix, columns):
    minor, solutions = solved(matrix, columns)
    assert minor in (determinant(matrix), -determinant(matrix))
    if minor:
        assert [dot(row, solutions[0]) for row in matrix] == [minor * entry for entry in columns[0]]


@settings(max_examples=12)
@given(matrices(2, 4))
def test_the_null_space_is_annihilated_and_complete(rows):
    rows = [*rows, [X * a - b for a, b in zip(*rows, strict=True)]]
    basis = null_space(rows)
    assert len(basis) == 4 - sympy.Matrix([[formula(entry) for entry in row] for row in rows]).to_DM().rank()
    assert all(any(vector) and not any(dot(row, vector) for row in rows) for vector in basis)


@given(polynomials(), polynomials(2).filter(lambda divisor: degree(divisor, 0) > 0))
def test_the_remainder_differs_by_a_multiple_of_the_divisor(polynomial, divisor):
    rest = remainder(polynomial, divisor, 0)
    scale = coefficients(divisor, 0)[-1] ** (degree(polynomial, 0) + 1)
    assert degree(rest, 0) < degree(divisor, 0)
    assert (scale * polynomial - rest) % divisor == 0


@given(polynomials())
def test_coefficients_rebuild_the_polynomial_and_its_reciprocal(polynomial):
    parts = coefficients(polynomial, 1)
    assert in_powers(parts, Y) == polynomial
    assert in_powers(parts[::-1], Y) == reciprocal(polynomial, 1)


def test_a_second_variable_is_never_dropped_in_silence():
    with pytest.raises(ValueError, match="other variables"):
        univariate(X + Y, 0)
    with pytest.raises(KeyError):
        value_at(X + Y, {1: acb(1)})


@given(polynomials(), SMALL, SMALL)
def test_a_ball_holds_the_values_at_its_ends_and_little_more(polynomial, a, b):
    radius = fmpq(1, 2**20)
    ends = (-radius, radius)
    balls = {0: arb(a, radius), 1: arb(b, radius)}
    by_x, by_y = Enclosure(polynomial, 0).partial(balls), Enclosure(polynomial, 1).partial(balls)
    for value in (value_at(polynomial, balls), by_x(balls[0]), by_y(balls[1])):
        assert value.rad() < 0.1
        with ctx.workprec(1000):  # `contains` first rounds its argument to a ball
            assert all(value.real.contains(polynomial(a + i, b + j)) for i in ends for j in ends)
