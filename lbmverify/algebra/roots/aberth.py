"""Approximate all the roots of a polynomial together. Nothing here needs to be right: `enclosures` checks it."""

from collections.abc import Callable

import numpy as np
from flint import acb_poly, ctx

from lbmverify.algebra.roots.functions import BallPolynomial, Points
from lbmverify.algebra.roots.pair_sums import Indices, neighbours, reciprocal_sums
from lbmverify.errors import Inconclusive

_SWEEPS = 10  # times the patience
_LONGEST_UNGUIDED = 1000
"""Above this degree, the iteration is too slow without guesses from a coarser mesh."""
_LONGEST_COMPANION = 400
"""Above this degree, the companion matrix is too slow, and too inaccurate, to be of help."""
_UNCROWDED = 0.003
"""Where the other points change Newton's step by less than this share, a point has no close neighbour."""
_TURN = np.exp(2j * np.pi * (5**0.5 - 1) / 2)
"""The golden turn. Its powers spread evenly over the circle, and part points that would else coincide."""


def aberth(ratios: Callable[[Points], Points], z: Points, active: Indices, tolerance: float, patience: int) -> Indices:
    """Improve the `active` points in place, and return those that have not settled.

    With Newton's step N_i = p(z_i)/p'(z_i), each sweep moves all the points at once (Aberth 1973):

        z_i  ->  z_i - N_i / (1 - N_i sum over j != i of 1/(z_i - z_j)).

    Rounding can hide a root. So a point is given up if it has no close neighbour and yet its steps don't shrink, and
    the last few points are given up once none has settled for `patience` sweeps.
    """
    idle, earlier, unsettled = 0, np.full(len(z), np.inf), np.zeros(len(z), dtype=bool)
    with np.errstate(all="ignore"):
        for _ in range(_SWEEPS * patience):
            if not len(active) or (idle >= patience and 4 * len(active) < len(z)):
                break
            newton = ratios(z[active])
            crowding = newton * reciprocal_sums(z, active)
            step = newton / (1 - crowding)
            step = np.where(np.isfinite(step), step, 2 * tolerance * _TURN**active)
            z[active] -= step
            size = np.abs(step)
            unsettled[active] = size > tolerance * np.maximum(1, np.abs(z[active]))
            stuck = (np.abs(crowding) < _UNCROWDED) & (size > earlier[active] / 2)
            moving = unsettled[active] & ~stuck
            earlier[active] = size
            idle = idle + 1 if moving.all() else 0
            active = active[moving]
    return np.flatnonzero(unsettled)


def first_guesses(function: BallPolynomial) -> Points:
    """Return the eigenvalues of the companion matrix in floating point, or failing that, points on a circle."""
    if function.degree > _LONGEST_UNGUIDED:
        raise Inconclusive(f"a factor of degree {function.degree} has no like on a coarser mesh to start from")
    with ctx.workprec(64 + 2 * function.degree):
        polynomial, count = function.coefficients(), function.degree
        mean = (-polynomial[count - 1] / polynomial[count] / count).mid()
        centred = polynomial(acb_poly([mean, 1]))
        coefficients = np.array([complex(centred[i]) for i in range(count, -1, -1)])
    around: Points = _TURN ** np.arange(1, count + 1)
    if count > _LONGEST_COMPANION or not np.isfinite(coefficients).all():
        return around
    roots: Points = np.roots(coefficients.real if function.real else coefficients) + complex(mean) + 1e-9 * around
    return roots


def multiplied(roots: Points, count: int) -> Points:
    """Return `count` guesses from the roots on a coarser mesh.

    Most roots lie along curves, and split in two along them. Those that are isolated or in clusters stay single.
    """
    while len(roots) < count:
        towards = neighbours(roots) - roots
        spacing = np.log(np.abs(towards) + 1e-300)
        split = np.argsort(np.abs(spacing - np.sort(spacing)[len(spacing) // 2]))[: count - len(roots)]
        shift = towards[split] * (0.25 + 0.02 * _TURN**split) + 1e-9 * _TURN**split
        roots = np.concatenate([np.delete(roots, split), roots[split] - shift, roots[split] + shift])
    return roots[:count]
