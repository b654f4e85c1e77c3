"""Approximate all the roots of a polynomial together. Nothing here needs to be right: `enclosures` checks it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from flint import acb_poly, ctx
from numpy.typing import NDArray

from lbmverify.analysis.eigenvalues.functions import Function, Points
from lbmverify.errors import Inconclusive

Indices = NDArray[np.intp]

_PAIRS = 2**14  # at a time, which keeps the work in the cache and the memory linear
_GROUP = 48
_SWEEPS = 10  # times the patience
_LONGEST_UNGUIDED = 1000
_TURN = np.exp(2j * np.pi * (5**0.5 - 1) / 2)


def aberth(ratios: Callable[[Points], Points], z: Points, active: Indices, tolerance: float, patience: int) -> Indices:
    """Improve the `active` points in place, and return those that have not settled.

    Rounding can hide a root. So a point is given up if it has no close neighbour and yet its steps don't shrink, and
    the last few points are given up once none has settled for `patience` sweeps.
    """
    idle, earlier, unsettled = 0, np.full(len(z), np.inf), np.zeros(len(z), dtype=bool)
    with np.errstate(all="ignore"):
        for _ in range(_SWEEPS * patience):
            if not len(active) or (idle >= patience and 4 * len(active) < len(z)):
                break
            newton = ratios(z[active])
            crowding = newton * _repulsion(z, active)
            step = newton / (1 - crowding)
            step = np.where(np.isfinite(step), step, 2 * tolerance * _TURN**active)
            z[active] -= step
            size = np.abs(step)
            unsettled[active] = size > tolerance * np.maximum(1, np.abs(z[active]))
            moving = unsettled[active] & ~((np.abs(crowding) < 0.003) & (size > earlier[active] / 2))
            earlier[active] = size
            active, idle = active[moving], idle + 1 if moving.all() else 0
    return np.flatnonzero(unsettled)


def first_guesses(function: Function) -> Points:
    """Return the eigenvalues of the companion matrix in floating point, or failing that, points on a circle."""
    if function.degree > _LONGEST_UNGUIDED:
        raise Inconclusive(f"a factor of degree {function.degree} has no like on a coarser mesh to start from")
    with ctx.workprec(64 + 2 * function.degree):
        polynomial, count = function.coefficients(), function.degree
        mean = (-polynomial[count - 1] / polynomial[count] / count).mid()
        centred = polynomial(acb_poly([mean, 1]))
        coefficients = np.array([complex(centred[i]) for i in range(count, -1, -1)])
    around: Points = _TURN ** np.arange(1, count + 1)
    if count > 400 or not np.isfinite(coefficients).all():
        return around
    roots: Points = np.roots(coefficients.real if function.real else coefficients) + complex(mean) + 1e-9 * around
    return roots


def multiplied(roots: Points, count: int) -> Points:
    """Return `count` guesses from the roots on a coarser mesh.

    Most roots lie along curves, and split in two along them. Those that are isolated or in clusters stay single.
    """
    while len(roots) < count:
        towards = np.concatenate([roots[part] for part in _nearest(roots)]) - roots
        spacing = np.log(np.abs(towards) + 1e-300)
        split = np.argsort(np.abs(spacing - np.sort(spacing)[len(spacing) // 2]))[: count - len(roots)]
        shift = towards[split] * (0.25 + 0.02 * _TURN**split) + 1e-9 * _TURN**split
        roots = np.concatenate([np.delete(roots, split), roots[split] - shift, roots[split] + shift])
    return roots[:count]


def squared_distances(z: Points, rows: Indices, itself: float) -> Iterator[NDArray[np.float64]]:
    """Yield |z[i] - z[j]|² for a few of the `rows` i at a time, with `itself` where j = i."""
    x, y, size = z.real.copy(), z.imag.copy(), max(1, _PAIRS // len(z))
    for start in range(0, len(rows), size):
        part = rows[start : start + size]
        across, up = x[part, None] - x, y[part, None] - y
        across *= across
        up *= up
        across += up
        across[np.arange(len(part)), part] = itself
        yield across


def _nearest(z: Points) -> Iterator[Indices]:
    return (block.argmin(axis=1) for block in squared_distances(z, np.arange(len(z)), np.inf))


def _repulsion(z: Points, active: Indices) -> Points:
    """Return the sum over j of 1/(z[i] - z[j]) for each active i. A distant group acts through its moments."""
    if len(active) <= _GROUP or len(active) * len(z) <= 8 * _PAIRS:
        return _direct(z[active], z)
    groups = _grouped(z, np.arange(len(z)), max(_GROUP, len(z) ** 0.5))
    centres = np.array([z[group].mean() for group in groups])
    offsets = [z[group] - centre for group, centre in zip(groups, centres, strict=True)]
    radii = np.array([np.abs(offset).max() for offset in offsets])
    counts, spreads = np.array([(len(offset), offset @ offset) for offset in offsets]).T
    is_active = np.zeros(len(z), dtype=bool)
    is_active[active] = True
    sums = np.zeros_like(z)
    for group, centre, radius in zip(groups, centres, radii, strict=True):
        if len(targets := group[is_active[group]]):
            far = np.abs(centres - centre) > radius + 2 * radii
            inverse = 1 / (z[targets, None] - centres[far])
            near = np.concatenate([groups[i] for i in np.flatnonzero(~far)])
            sums[targets] = (
                _direct(z[targets], z[near]) + inverse @ counts[far] + inverse * inverse * inverse @ spreads[far]
            )
    return sums[active]


def _direct(targets: Points, sources: Points) -> Points:
    sums, size = [], max(1, _PAIRS // len(sources))
    x, y = sources.real.copy(), sources.imag.copy()
    for start in range(0, len(targets), size):
        part = targets[start : start + size, None]
        across, up = part.real - x, part.imag - y
        weights = 1 / (across * across + up * up + 1e-200)
        sums.append(np.einsum("ij,ij->i", across, weights) - 1j * np.einsum("ij,ij->i", up, weights))
    return np.concatenate(sums)


def _grouped(z: Points, indices: Indices, size: float) -> list[Any]:
    if len(indices) <= size:
        return [indices]
    coordinate = max(z.real[indices], z.imag[indices], key=np.ptp)
    order, half = indices[np.argsort(coordinate)], len(indices) // 2
    return _grouped(z, order[:half], size) + _grouped(z, order[half:], size)
