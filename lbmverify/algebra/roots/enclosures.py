"""Disks that are proved to hold the roots of a polynomial, and that shrink on demand.

For a monic p of degree n and any n distinct points z_i, let W_i = p(z_i) / prod(z_i - z_j). By Lagrange's formula a
root r that is no z_i has sum W_i / (r - z_i) = -1. So for any weights x_i > 0 that sum to 1, it lies in one of the
disks |z - z_i| <= |W_i| / x_i. As the W_i go to 0 together the roots go to the z_i, so a connected union of k disks
holds exactly k roots.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from flint import acb, acb_poly, arb, ctx

from lbmverify.algebra.roots.aberth import aberth
from lbmverify.algebra.roots.functions import BallPolynomial, Points
from lbmverify.algebra.roots.pair_sums import Indices, Lengths, log_distance_sums
from lbmverify.errors import Inconclusive

_SETTLED = 1e-11  # a relative step at which a point is left alone: well above the noise of doubles
_SAFETY = 1.01  # on sums of n logarithms and on distances in floating point, whose errors are below 1e-14 n
_ROUNDING = 1e-15  # above the relative error of rounding a centre to a double
_OFF_AXIS = 1e-7  # a point with a smaller imaginary part may stand for a real root, and has no partner


@dataclass(frozen=True)
class RootDisk:
    """`count` of the roots lie within `radius` of `centre`. Each root is counted in one disk."""

    centre: acb
    radius: arb
    count: int

    @property
    def bits(self) -> int:
        """About how many binary places it fixes."""
        mantissa, exponent = self.radius.man_exp()
        return max(0, -int(exponent + mantissa.bit_length()))


class EnclosedRoots:
    """All the roots of a function, from guesses at them."""

    def __init__(self, function: BallPolynomial, guesses: Points) -> None:
        self.function = function
        z = guesses.copy()
        unsettled = aberth(function.quick_ratios, z, np.arange(len(z)), _SETTLED, 5)
        for _ in range(4):
            aberth(function.accurate_ratios, z, unsettled, _SETTLED, 300)
            corrections = _corrections(function, z)
            is_small = corrections < 100 * _SETTLED * np.maximum(1, np.abs(z))
            unsettled = np.flatnonzero(~is_small)
            if not len(unsettled):
                break
            z[unsettled] += _SETTLED * np.exp(1j * unsettled)
        else:
            raise Inconclusive(f"{len(unsettled)} of the eigenvalues could not be approximated")
        corrections = np.maximum(corrections, 1e-30)
        weights = 1 / (2 * len(z)) + corrections / (2 * corrections.sum())
        radii = _SAFETY * corrections / weights
        disks = [RootDisk(acb(point), arb(radius), 1) for point, radius in zip(z.tolist(), radii.tolist(), strict=True)]
        pairs = _close_pairs(z, radii)
        with ctx.workprec(128):
            self.disks = _merged(disks, pairs)
        crowded = {index for pair in pairs for index in pair}
        self._alone = {id(disk): disk for index, disk in enumerate(disks) if index not in crowded}
        self._index()

    def _index(self) -> None:
        self._centres = np.array([complex(disk.centre) for disk in self.disks])
        self._radii = np.array([float(disk.radius) for disk in self.disks])
        self._counts = np.array([disk.count for disk in self.disks])

    def is_alone(self, index: int) -> bool:
        """Return whether no other disk's root comes within six radii of this one's centre."""
        disk = self.disks[index]
        if id(disk) in self._alone:
            return True
        gaps, _, near = self._gaps(index)
        reach = 6 * disk.radius
        with ctx.workprec(2 * disk.bits + 128):
            clear = all(abs(other.centre - disk.centre) > other.radius + reach for other in near)
        return clear and (not len(gaps) or float(gaps.min()) > reach)

    def refine(self, index: int) -> None:
        """Replace a disk by smaller ones for the same roots. Any but the first go to the end of the list.

        The polynomial with just those roots is p over the others' factors, which their disks bound from below.
        """
        disk = self.disks[index]
        gaps, counts, near = self._gaps(index)
        count, bits = disk.count, disk.bits + 64
        with ctx.workprec((2 * count + 2) * bits):
            nodes = _zoomed(self.function, disk, bits)
            values = self.function.values(nodes, 4, 2 * count * bits)
            distant = arb(float(counts @ np.log(gaps))).exp() / _SAFETY
            corrections = []
            for node, value in zip(nodes, values, strict=True):
                factors = [abs(node - other) for other in nodes if other is not node]
                factors += [(abs(node - o.centre) - o.radius).nonnegative_part() ** o.count for o in near]
                corrections.append(abs(value) / math.prod(factors, start=distant))
            disks = [RootDisk(node, (count * each).upper(), 1) for node, each in zip(nodes, corrections, strict=True)]
            if not all(
                abs(new.centre - disk.centre) < 2 * disk.radius and new.radius < disk.radius / 4 for new in disks
            ):
                raise Inconclusive(f"the {count} eigenvalues near {complex(disk.centre):.6g} could not be told apart")
            self.disks[index], *more = _merged(disks, ((i, j) for i in range(count) for j in range(i)))
        self.disks += more
        if count > 1:
            self._index()
        self._centres[index], self._radii[index] = complex(self.disks[index].centre), float(self.disks[index].radius)

    def _gaps(self, index: int) -> tuple[Lengths, Indices, list[RootDisk]]:
        """Return the gaps from twice this disk to the distant ones, their counts, and the disks too near for floats."""
        centre = self._centres[index]
        slack = _ROUNDING * (1 + abs(centre) + np.abs(self._centres))
        gaps = np.abs(self._centres - centre) - _SAFETY * (self._radii + 2 * self._radii[index]) - slack
        far = gaps > 100 * (slack + self._radii[index])
        return gaps[far], self._counts[far], [self.disks[i] for i in np.flatnonzero(~far) if i != index]


def _corrections(function: BallPolynomial, z: Points) -> Lengths:
    """Return upper bounds of |W_i|. The points of a real polynomial are first paired, which halves the work."""
    upper, lower = np.flatnonzero(z.imag > _OFF_AXIS), np.flatnonzero(z.imag < -_OFF_AXIS)
    source = np.arange(len(z))
    if function.real and len(upper) == len(lower):
        z[lower], source[lower] = z[upper].conj(), upper
    rows = np.flatnonzero(source == np.arange(len(z)))
    values = function.values([acb(point) for point in z[rows].tolist()], 1)
    logarithms = np.zeros(len(z))
    with np.errstate(all="ignore"), ctx.workprec(64):
        logarithms[rows] = [-np.inf if value.is_zero() else float(value.abs_upper().log()) for value in values]
        return np.exp(logarithms[source] - log_distance_sums(z))


def _close_pairs(z: Points, radii: Lengths) -> list[tuple[int, int]]:
    """Return every pair of disks less than six radii apart, and perhaps others, by a sweep along a slanted line."""
    along = (z * (0.8 + 0.6j)).real
    order, reach = np.argsort(along), 8 * radii.max() + 10 * _ROUNDING * np.abs(z).max()
    pairs: list[tuple[int, int]] = []
    for shift in range(1, len(z)):
        close = along[order[shift:]] - along[order[:-shift]] <= reach
        if not close.any():
            break
        pairs += zip(order[:-shift][close].tolist(), order[shift:][close].tolist(), strict=True)
    return pairs


def _merged(disks: Sequence[RootDisk], pairs: Iterable[tuple[int, int]]) -> list[RootDisk]:
    """Return one disk around each connected union of disks."""
    groups = [[i] for i in range(len(disks))]
    for i, j in pairs:
        if groups[i] is groups[j] or abs(disks[i].centre - disks[j].centre) > disks[i].radius + disks[j].radius:
            continue
        absorbed = groups[j]
        groups[i] += absorbed
        for member in absorbed:
            groups[member] = groups[i]
    return [_around([disks[j] for j in group]) for i, group in enumerate(groups) if group[0] == i]


def _around(disks: Sequence[RootDisk]) -> RootDisk:
    if len(disks) == 1:
        return disks[0]
    centre = (sum((disk.centre for disk in disks), acb(0)) / len(disks)).mid()
    return RootDisk(centre, max((abs(disk.centre - centre) + disk.radius).upper() for disk in disks), len(disks))


def _zoomed(function: BallPolynomial, disk: RootDisk, bits: int) -> list[acb]:
    """Return distinct points much closer to the disk's roots, from the Taylor polynomial about its centre.

    The mean of a cluster is near the root of a derivative, which is simple, so Newton's method finds it quickly.
    """
    count, samples = disk.count, 2 * disk.count + 2
    circle = [disk.centre + disk.radius * (acb(2 * i) / samples).exp_pi_i() for i in range(samples)]
    values = function.values(circle, count * bits, count * bits)
    taylor = derivative = acb_poly([each.mid() for each in acb.dft(values)])
    for _ in range(count - 1):
        derivative = derivative.derivative()
    mean, slope = acb(0), derivative.derivative()
    for _ in range(8):
        mean = (mean - derivative(mean) / slope(mean)).mid()
    shifted = taylor(acb_poly([mean, 1]))
    monic = [(shifted[i] / shifted[count]).mid() for i in range(count + 1)]
    least = arb(2) ** -(disk.bits + 16)
    size = max([least, *(abs(monic[i]).upper().root(count - i).mid() for i in range(count - 1) if monic[i] != 0)])
    spread = np.exp(1j * (1 + 2 * np.pi * np.arange(count) / count))
    scaled = np.array([complex(monic[i] / size ** (count - i)) for i in range(count, -1, -1)])
    if size > least and np.isfinite(scaled).all():
        spread = np.roots(scaled) + 1e-14 * spread
    return [(disk.centre + disk.radius * (mean + size * acb(offset))).mid() for offset in spread.tolist()]
