"""Real algebraic numbers, against numbers whose order is known by construction."""

import math

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from hypothesis import given, strategies

from lbmverify.algebra.reals import compare, real_roots, sign, simplest

X, Y = fmpq_mpoly_ctx.get(("x", "y"), "lex").gens()
WHOLE = strategies.integers(2, 60)
FRACTIONS = strategies.builds(fmpq, strategies.integers(-30, 30), strategies.integers(1, 12))


def square_root(value):
    return real_roots([fmpq_poly([-value, 0, 1])])[1]


@given(WHOLE, strategies.sampled_from([-1, 0, 1]), strategies.integers(0, 80))
def test_close_square_roots_are_ordered_like_their_squares(square, side, digits):
    assert compare(square_root(square + fmpq(side, 10**digits)), square_root(square)) == side


@given(WHOLE, WHOLE, strategies.sampled_from([-1, 0, 1]), strategies.integers(0, 200))
def test_a_sign_tells_zero_from_nearly_zero(first, second, side, digits):
    zero = (X + Y) ** 2 - 2 * X * Y - first - second
    assert sign(zero + fmpq(side, 10**digits), {0: square_root(first), 1: square_root(second)}) == side


def test_the_best_approximations_of_a_root_are_not_taken_for_it():
    """The solutions of p^2 - 2 q^2 = ±1 come as close to Liouville's bound as any fraction can."""
    p, q = 1, 1
    for _ in range(150):
        assert sign(p - q * X, {0: square_root(2)}) == p * p - 2 * q * q
        p, q = p + 2 * q, p + q


@given(strategies.lists(FRACTIONS, min_size=1, max_size=4), FRACTIONS, FRACTIONS)
def test_the_roots_within_bounds_include_the_ends_and_come_once(roots, low, high):
    polynomial = math.prod(fmpq_poly([-root, 1]) for root in roots) * fmpq_poly([1, 0, 1])
    for bounds in ((low, high), (roots[0], high), (low, roots[0])):
        found = [root.low for root in real_roots([polynomial, polynomial**2], bounds)]
        assert found == sorted({root for root in roots if bounds[0] <= root <= bounds[1]})


@given(FRACTIONS, strategies.integers(1, 200))
def test_no_fraction_in_a_gap_has_a_smaller_denominator_than_the_simplest(low, parts):
    high = low + fmpq(1, parts)
    found = simplest(low, high)
    assert low < found < high
    assert all(fmpq((low * q).floor() + 1, q) >= high for q in range(1, int(found.q)))
