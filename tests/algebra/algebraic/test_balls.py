"""Polynomials are built from their roots, so each answer is known."""

import pytest
from flint import acb, acb_poly, arb, ctx
from hypothesis import example, given, strategies

from lbmverify.algebra.algebraic.balls import TooCoarse, enclosed_roots, has_root_outside, refined, roots_within, trap
from lbmverify.errors import Inconclusive

QUARTERS = strategies.integers(-6, 6).map(lambda k: k / 4)
ROOTS = strategies.lists(strategies.builds(complex, QUARTERS, QUARTERS), min_size=1, max_size=5)


def with_roots(roots):
    return acb_poly.from_roots(roots) * acb(2, -1)


@given(ROOTS)
@example([0, 0, 1])
@example([0.5, 0.5, 0.5, -1j])
def test_each_root_has_a_small_ball_of_its_own(roots):
    with ctx.workprec(200):
        balls = enclosed_roots(with_roots(roots).coeffs())
    assert len(balls) == len(roots)
    for root in roots:
        assert sum(ball.contains(acb(root)) for ball in balls) == roots.count(root)


@pytest.mark.parametrize("roots", [[1, -2], [1j, -1j], [1, 2, 3j], [0.5, -1, 2, 1j]])
def test_the_balls_hold_the_roots_of_every_polynomial_within_wide_coefficients(roots):
    moved = [root + 1e-7 * (1 + 1j) for root in roots]
    wide = [a.union(b) for a, b in zip(with_roots(roots).coeffs(), with_roots(moved).coeffs(), strict=True)]
    with ctx.workprec(128):
        balls = enclosed_roots(wide)
    for root in roots + moved:
        assert sum(ball.contains(acb(root)) for ball in balls) == 1


def test_a_leading_coefficient_that_may_vanish_is_too_coarse():
    with pytest.raises(TooCoarse):
        enclosed_roots([acb(1), acb(arb(0, 1e-9))])


@given(ROOTS)
def test_a_count_within_a_radius_is_right_where_it_is_given(roots):
    coefficients = with_roots(roots).coeffs()
    assert roots_within(coefficients, arb(100)) == len(roots)
    assert roots_within(coefficients, arb(0.01)) == roots.count(0)
    for radius in (0.25, 0.5, 1, 2):
        count = roots_within(coefficients, arb(radius))
        if count is not None:
            assert count == sum(abs(root) < radius for root in roots) == sum(abs(root) <= radius for root in roots)


@given(ROOTS, strategies.sampled_from([1, 0.5, 0.25]))
def test_schur_and_cohn_place_the_largest_root(roots, scale):
    roots = [scale * root for root in roots]
    largest = max(map(abs, roots))
    with ctx.workprec(256):
        verdict = has_root_outside(with_roots(roots))
    if largest < 1:
        assert verdict is False
    else:
        assert verdict is None or (verdict and largest > 1)


def test_schur_and_cohn_find_a_root_outside_behind_a_small_product():
    assert has_root_outside(with_roots([1.25j, 0.25, -0.5])) is True


def test_a_trap_holds_the_root_wherever_the_coefficients_are():
    with ctx.workprec(256):
        ball = trap([acb(arb(-2, 1e-12)), acb(0), acb(1)], acb(2).sqrt(), 64)
        assert all(ball.contains(acb(2 + shift).sqrt()) for shift in (-9e-13, 9e-13))
    assert ball.rad() < 1e-6


def test_precision_that_runs_out_is_inconclusive_and_is_restored():
    def never(_):
        raise TooCoarse

    before = ctx.prec
    with pytest.raises(Inconclusive, match="before the question was decided"):
        refined(never, "the question")
    assert ctx.prec == before
