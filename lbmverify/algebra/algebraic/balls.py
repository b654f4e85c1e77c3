"""Enclose the roots of a polynomial whose coefficients are balls."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from flint import acb, acb_poly, arb, ctx

from lbmverify.errors import Inconclusive

T = TypeVar("T")

_PRECISIONS = (64, 128, 256, 512, 1024)

_NUDGE = 1e-9
"""Guesses are moved by this share, each in its own direction, so that those at a multiple root differ."""


class TooCoarse(Exception):
    """The balls are too wide to decide, and narrower ones may."""


def refined(attempt: Callable[[int], T], what: str) -> T:
    """Return `attempt(bits)` for the first number of bits that is not too coarse.

    The working precision grows like the square of `bits`, so it keeps up with any power of 2^-bits.
    """
    for bits in _PRECISIONS:
        try:
            with ctx.workprec(3 * bits * bits // 16):
                return attempt(bits)
        except TooCoarse:
            continue
    raise Inconclusive(f"the precision ran out before {what} was decided")


def disc(centre: acb, radius: arb) -> acb:
    """Return a ball that holds every point within `radius` of `centre`."""
    spread = arb(0, radius.abs_upper())
    return centre + acb(spread, spread)


def is_nonzero(value: acb) -> bool:
    """Return whether a ball certainly excludes zero."""
    return value.is_finite() and not value.contains(0)


def enclosed_roots(coefficients: Sequence[acb]) -> list[acb]:
    """Return one ball for each root, counted with multiplicity. The constant coefficient comes first.

    The discs of radius n |W| about any distinct points, W being the Weierstrass corrections, hold as many roots in
    each connected group as the group has discs. So each point is within the sum of all diameters of its own root.
    """
    if not is_nonzero(coefficients[-1]):
        raise TooCoarse
    monic = [coefficient / coefficients[-1] for coefficient in coefficients]
    if len(monic) <= 2:
        return [-value for value in monic[:-1]]
    if len(monic) == 3:
        middle = -monic[1] / 2
        square = middle * middle - monic[0]
        # The square root is taken away from its cut, across which a ball would become wide.
        half_gap = square.sqrt() if square.real.mid() > 0 else (-square).sqrt() * acb(0, 1)
        return [middle - half_gap, middle + half_gap]
    polynomial, points = acb_poly(monic), _guesses(monic)
    enough = arb(2) ** -(3 * ctx.prec // 4)
    steps_left = ctx.prec // 2
    while True:
        corrections = [
            polynomial(point) / acb_poly.from_roots(points[:i] + points[i + 1 :])(point)
            for i, point in enumerate(points)
        ]
        radius = 2 * len(points) * sum((correction.abs_upper() for correction in corrections), arb(0))
        if not radius.is_finite():
            raise TooCoarse
        # At a multiple root a step gains a bit at most, and the steps run out. The discs are then wider, but valid.
        if radius < enough or not steps_left or not any(map(is_nonzero, corrections)):
            return [disc(point, radius) for point in points]
        points = [(point - correction).mid() for point, correction in zip(points, corrections, strict=True)]
        steps_left -= 1


def _guesses(monic: Sequence[acb]) -> list[acb]:
    rounded = np.array([complex(value.mid()) for value in reversed(monic)])
    guesses = np.roots(rounded) if np.isfinite(rounded).all() else np.ones(len(monic) - 1)
    directions = (0.4 + 0.9j) ** np.arange(1, len(guesses) + 1)
    return [acb(complex(guess)) for guess in guesses + _NUDGE * (1 + abs(guesses)) * directions]


def roots_within(coefficients: Sequence[acb], radius: arb) -> int | None:
    """Return how many roots have modulus below `radius`, if one term outweighs the rest there (Rouché's theorem).

    No polynomial with coefficients in these balls then has a root of that modulus.
    """
    terms = [abs(coefficient) * radius**power for power, coefficient in enumerate(coefficients)]
    largest = max(range(len(terms)), key=lambda power: terms[power].abs_upper())
    others = sum((term for power, term in enumerate(terms) if power != largest), arb(0))
    return largest if terms[largest] > others else None


def trap(coefficients: Sequence[acb], root: acb, bits: int) -> acb:
    """Return a small ball that `root` cannot leave while the coefficients move continuously within their balls."""
    centre = root.mid()
    shifted = acb_poly(list(coefficients))(acb_poly([centre, 1])).coeffs()
    share = bits * 7 // 8  # The radius is about 2^-share. It starts just above the length of a ray, and grows.
    while share:
        radius = (centre.abs_upper() + arb(2) ** -4).mid() * arb(2) ** -share
        if abs(root - centre) < radius and roots_within(shifted, radius):
            return disc(centre, radius)
        share = share * 3 // 4
    raise TooCoarse


def has_root_outside(polynomial: acb_poly) -> bool | None:
    """Return Schur and Cohn's verdict on a polynomial with ball coefficients, or None if the balls leave it open.

    False means that every root is strictly inside the unit circle.
    If |p(0)| exceeds the leading coefficient, a root is outside. If it is less, taking that multiple of the reflected
    polynomial from p adds a root at 0 and, by Rouché's theorem, leaves as many outside as there were.
    """
    reflected = acb_poly([coefficient.conjugate() for coefficient in reversed(polynomial.coeffs())])
    for degree in range(polynomial.degree(), 0, -1):
        ratio = polynomial[0] / reflected[0]
        if not abs(ratio) < 1:
            return True if abs(ratio) > 1 else None
        polynomial, reflected = polynomial - reflected * ratio, reflected - polynomial * ratio.conjugate()
        polynomial, reflected = polynomial.right_shift(1), reflected.truncate(degree)
    return False
