"""Sums over all pairs of n points in the plane, in O(n log n) time and O(n) memory.

The points are halved again and again along their longer side. A group that is far from a point acts on it through the
moments of the group about its centre, and only neighbouring groups meet point by point.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbmverify.algebra.roots.functions import Points

Indices = NDArray[np.intp]
Lengths = NDArray[np.float64]

_BATCH = 2**13  # terms at a time, which keeps the work in the cache
_FEW_PAIRS = 2**17  # up to which a tree costs more than it saves
_FEW_POINTS = 64  # and likewise, if only so many sums are wanted
_LEAF = 24  # points in the smallest group
_APART = 3  # radii between a group's centre and any point that sees it as distant
_MOMENTS = 12  # which leave under 3^-13/8 for each point of a distant group


def reciprocal_sums(z: Points, active: Indices) -> Points:
    """Return about the sum over j != i of 1/(z[i] - z[j]), for each active i."""
    if len(active) <= _FEW_POINTS or len(active) * len(z) <= _FEW_PAIRS:
        return np.concatenate([_reciprocals(z[active[part]], z, 1) for part in _batches(len(active), len(z))])
    tree = _Tree(z, _LEAF)
    sums = np.zeros(tree.points.shape, complex)
    far, near = tree.pairs(np.asarray(np.isin(tree.indices, active).any(axis=1)))
    for leaves, offsets, radii, moments in tree.seen_from_afar(far, 2):
        inverse = 1 / offsets
        ratio = radii * inverse
        _add(sums, leaves, inverse * (moments[0] + ratio * (moments[1] + ratio * moments[2])))
    for leaves, others in tree.side_by_side(near):
        _add(sums, leaves, _reciprocals(tree.points[leaves], tree.points[others], tree.present[others, None]))
    return tree.in_order(sums)[active]


def log_distance_sums(z: Points) -> Lengths:
    """Return for each i a lower bound, up to rounding, of the sum over j != i of log|z[i] - z[j]|.

    For m points at offsets d from a centre and a point at w, the sum is m log|w| - Re sum of (d/w)^k/k over k and d.
    With |d/w| <= q, the terms after the first p add up to at most m q^(p+1)/((p+1)(1 - q)), which is taken off.
    """
    if len(z) ** 2 <= _FEW_PAIRS:
        indices = np.arange(len(z))
        return np.concatenate(
            [_logarithms(z[part], z, indices[part, None] != indices) for part in _batches(len(z), len(z))]
        )
    tree = _Tree(z, _LEAF)
    sums = np.zeros(tree.points.shape)
    far, near = tree.pairs(np.ones(len(sums), bool))
    for leaves, offsets, radii, moments in tree.seen_from_afar(far, _MOMENTS):
        ratio, series = radii / offsets, np.zeros_like(offsets)
        for k in range(_MOMENTS, 0, -1):
            series += moments[k] / k
            series *= ratio
        size = np.abs(ratio)
        remainder = size ** (_MOMENTS + 1) / ((_MOMENTS + 1) * (1 - size))
        _add(sums, leaves, moments[0].real * (np.log(np.abs(offsets)) - remainder) - series.real)
    for leaves, others in tree.side_by_side(near):
        counted = tree.present[others, None] & (tree.indices[leaves, :, None] != tree.indices[others, None])
        _add(sums, leaves, _logarithms(tree.points[leaves], tree.points[others], counted))
    return tree.in_order(sums)


def neighbours(z: Points) -> Points:
    """Return for each point another, which is the nearest unless a cut between large groups parts the two."""
    tree = _Tree(z, 8 * _LEAF)
    found = np.zeros_like(tree.points)
    for leaf, (points, indices) in enumerate(zip(tree.points, tree.indices, strict=True)):
        distances = np.where(indices[:, None] == indices, np.inf, np.abs(points[:, None] - points))
        found[leaf] = points[distances.argmin(axis=1)]
    return tree.in_order(found)


class _Tree:
    """Leaves of equal length, filled up with copies that are not `present`. Each level above joins two groups."""

    def __init__(self, z: Points, leaf: int) -> None:
        self.size, self.depth = len(z), ((len(z) - 1) // leaf).bit_length()
        length = -(-len(z) >> self.depth)
        spare = (length << self.depth) - len(z)
        indices = np.append(np.arange(len(z)), np.linspace(0, len(z) - 1, spare).astype(np.intp))
        order: Indices = np.arange(len(indices))
        points = z[indices]
        for level in range(self.depth):
            order = order.reshape(1 << level, -1)
            groups = points[order]
            is_wide = np.ptp(groups.real, axis=1) >= np.ptp(groups.imag, axis=1)
            along = np.where(is_wide[:, None], groups.real, groups.imag)
            order = np.take_along_axis(order, np.argpartition(along, along.shape[1] // 2, axis=1), axis=1)
        order = order.reshape(-1, length)
        self.points, self.indices, self.present = points[order], indices[order], order < len(z)
        self.circles = [_circles(self.points.reshape(1 << level, -1)) for level in range(self.depth + 1)]

    def in_order(self, values: NDArray[Any]) -> NDArray[Any]:
        """Return values at the leaves' places in the order of the points."""
        found = np.empty(self.size, values.dtype)
        found[self.indices[self.present]] = values[self.present]
        return found

    def pairs(self, wanted: NDArray[np.bool_]) -> tuple[list[tuple[Indices, Indices]], tuple[Indices, Indices]]:
        """Return the wanted leaves with their distant groups on each level, and with the leaves that are left over."""
        leaves = np.flatnonzero(wanted)
        groups, far = np.zeros_like(leaves), []
        own_centres, own_radii = self.circles[-1]
        for level, (centres, radii) in enumerate(self.circles):
            if level:
                leaves, groups = leaves.repeat(2), (2 * groups[:, None] + (0, 1)).ravel()
            apart = np.abs(own_centres[leaves] - centres[groups]) > 1.01 * own_radii[leaves] + _APART * radii[groups]
            far.append((leaves[apart], groups[apart]))
            leaves, groups = leaves[~apart], groups[~apart]
        return far, (leaves, groups)

    def seen_from_afar(
        self, far: list[tuple[Indices, Indices]], highest: int
    ) -> Iterator[tuple[Indices, Points, Lengths, Points]]:
        """Yield leaves, their points' offsets from a group, its radius, and its moments in units of that."""
        for (leaves, groups), (centres, radii) in zip(far, self.circles, strict=True):
            if not len(leaves):
                continue
            scaled = (self.points.reshape(len(centres), -1) - centres[:, None]) / radii[:, None]
            powers = self.present.reshape(scaled.shape).astype(complex)
            moments = np.empty((highest + 1, len(centres), 1), complex)
            for moment in moments:
                moment[:, 0] = powers.sum(axis=1)
                powers *= scaled
            for part in _batches(len(leaves), self.points.shape[1]):
                own, seen = leaves[part], groups[part]
                yield own, self.points[own] - centres[seen, None], radii[seen, None], moments[:, seen]

    def side_by_side(self, near: tuple[Indices, Indices]) -> Iterator[tuple[Indices, Indices]]:
        return ((near[0][part], near[1][part]) for part in _batches(len(near[0]), self.points.shape[1] ** 2))


def _circles(groups: Points) -> tuple[Points, Lengths]:
    centres = groups.mean(axis=1)
    return centres, np.abs(groups - centres[:, None]).max(axis=1) + 1e-300


def _batches(count: int, terms_each: int) -> Iterator[slice]:
    size = max(1, _BATCH // terms_each)
    return (slice(start, start + size) for start in range(0, count, size))


def _add(sums: NDArray[Any], leaves: Indices, terms: NDArray[Any]) -> None:
    """Add each row of `terms` to the row of its leaf. The leaves come in order."""
    starts = np.flatnonzero(np.append(True, leaves[1:] != leaves[:-1]))
    sums[leaves[starts]] += np.add.reduceat(terms, starts)


def _reciprocals(targets: Points, sources: Points, weights: NDArray[np.bool_] | int) -> Points:
    across, up = (part(targets)[..., None] - part(sources)[..., None, :] for part in (np.real, np.imag))
    scales = weights / (across * across + up * up + 1e-200)
    sums: Points = np.einsum("...j,...j", across, scales) - 1j * np.einsum("...j,...j", up, scales)
    return sums


def _logarithms(targets: Points, sources: Points, counted: NDArray[np.bool_]) -> Lengths:
    distances = np.abs(targets[..., None] - sources[..., None, :])
    sums: Lengths = np.log(np.where(counted, distances, 1)).sum(axis=-1)
    return sums
