"""The spectral radius of a channel between both boundaries, over the wave vectors along them."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, RoundedLine
from lbmverify.analysis.stability.scan.tangential.arnoldi import LARGEST_BASIS, spectral_radii
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.scanning import Spans, spans_fixing
from lbmverify.analysis.stability.scan.tangential.search import Search
from lbmverify.analysis.stability.scan.tangential.symmetry import Symmetry, WaveVector, symmetries
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme

CHANNEL_MARGIN = 1e-6
"""Growth by less than this in a step counts as none. Rounding moves a double eigenvalue at 1 by up to a tenth of it."""

MOST_UNKNOWNS = 3000
"""The work grows as the square of their number, and at this many a 3D scan takes minutes."""

_DENSE = 1000  # unknowns, up to which all eigenvalues of one matrix take a second or two
_LONGEST_WAVES = 0.2  # the finest spacing of the first grid, near k = 0, times the number of nodes
_BASIS_ENTRIES = 10**7  # at a time, which is 160 MB
_TIE = 1e-9  # radii this close are one, and the longest wave stands for them
_FAR_INSIDE = 0.99  # below this, rounding can move the eigenvalues of a matrix that carries everything out


@dataclass(frozen=True)
class Channel:
    """The largest spectral radius of a channel, where it is, and the radius at each wave vector that was tried."""

    points: int
    radius: float
    wave_vector: WaveVector
    radii: dict[WaveVector, float]
    """Those that are clearly below the largest are good to about a twentieth of their distance from it."""

    @property
    def verdict(self) -> Literal["no growing mode", "growing"]:
        return "growing" if self.radius > 1 + CHANNEL_MARGIN else "no growing mode"


@lru_cache(maxsize=64)
def channel(scheme: Scheme, points: int, spans: Spans = None) -> Channel:
    """Return the largest spectral radius of the scheme on `points` nodes across, in floating point:

        max over k of radius(M(k)),   with M(k) the matrix of one step on states U_j exp(i k · y).

    Two boundaries that are each stable can make this exceed 1, if a wave gains more from its two reflections than it
    loses on the way (Trefethen, Math. Comp. 45 (1985) 279). Long waves lose least, and their bands of k are narrow, so
    the first grid gets finer towards k = 0. Arnoldi's method finds the radius at each k, and all the eigenvalues at
    the worst k confirm it.
    """
    radii = _search(scheme, points, spans, sign=1)
    in_full: set[WaveVector] = set()
    while (worst := _worst(radii)) not in in_full:  # the search may have taken it for a smaller one, and been rough
        radii[worst] = _radii(ChannelMatrices.of(scheme, points, [worst]), None)[0]
        in_full.add(worst)
    largest, matrices = max(radii.values()), ChannelMatrices.of(scheme, points, [worst])
    if matrices.size <= _DENSE:
        by_arnoldi, largest = largest, _dense_radius(matrices)
        if abs(largest - by_arnoldi) > CHANNEL_MARGIN * largest and max(largest, by_arnoldi) > _FAR_INSIDE:
            raise Inconclusive(f"rounding hides the radius: two methods give {by_arnoldi:.7f} and {largest:.7f}")
    return Channel(points, largest, worst, radii)


def _worst(radii: dict[WaveVector, float]) -> WaveVector:
    """Return the shortest wave vector that has the largest radius."""
    largest = max(radii.values())
    return min((vector for vector, radius in radii.items() if radius >= largest - _TIE), key=lambda k: math.hypot(*k))


def smallest_radius(scheme: Scheme, points: int, spans: Spans) -> WaveVector:
    """Return the wave vector at which the channel's spectral radius is smallest."""
    radii = _search(scheme, points, spans, sign=-1)
    return min(radii, key=lambda vector: radii[vector])


def _search(scheme: Scheme, points: int, spans: Spans, sign: Literal[1, -1]) -> dict[WaveVector, float]:
    """Return the radii on a grid that is refined around their peaks, or with `sign` -1 around their troughs."""
    scheme.check_points(points)
    size = len(scheme.program.components)
    if points * size > MOST_UNKNOWNS:
        raise Inconclusive(f"a channel of this scheme is scanned on up to {MOST_UNKNOWNS // size} nodes, not {points}")
    known: list[float] = []

    def measure(wave_vectors: list[WaveVector]) -> list[float]:
        at_a_time = max(_BASIS_ENTRIES // (LARGEST_BASIS * points * size), 1)
        before = len(known)
        for first in range(0, len(wave_vectors), at_a_time):
            matrices = ChannelMatrices.of(scheme, points, wave_vectors[first : first + at_a_time])
            known.extend(_radii(matrices, max(known, default=0.0) if sign == 1 else None))
        return known[before:]

    mirrors = channel_symmetries(scheme, points)
    search = Search(spans or spans_fixing(scheme), mirrors, measure, lambda radius: sign * radius)
    return search.finished(longest_waves=_LONGEST_WAVES / points)


@lru_cache(maxsize=64)
def channel_symmetries(scheme: Scheme, points: int) -> list[Symmetry]:
    """Return the maps of the wave vector that leave the channel's radius alone."""

    def determinant(wave_vectors: list[WaveVector], frequencies: Complexes) -> Complexes:
        return ChannelMatrices.of(scheme, points, wave_vectors).determinants(frequencies)

    return symmetries(len(scheme.wave_vector), determinant) if family(scheme).is_periodic else []


def _radii(matrices: "ChannelMatrices", largest: float | None) -> list[float]:
    radii = spectral_radii(matrices, matrices.points | 1, largest)  # an odd power keeps z = -1 apart from z = 1
    for unreached in np.flatnonzero(np.isnan(radii)):
        if matrices.size > _DENSE:
            raise Inconclusive("too many of the channel's waves are nearly undamped to tell which lasts longest")
        radii[unreached] = _dense_radius(matrices[[unreached]])
    return list(map(float, radii))


def _dense_radius(matrices: "ChannelMatrices") -> float:
    return float(abs(np.linalg.eigvals(matrices.dense())).max())


class ChannelMatrices:
    """The matrices of one step in a channel, for several wave vectors, as a function on a vector for each.

    A vector holds each component at all nodes in turn, then the memory on the left, then that on the right.
    """

    def __init__(self, left: RoundedLine, right: RoundedLine, points: int) -> None:
        self.left, self.right, self.points = left, right, points
        self._on_nodes = left.size * points
        self.size = self._on_nodes + left.memory + right.memory
        on_nodes = np.arange(self._on_nodes).reshape(left.size, points).T
        memory = self._on_nodes + np.arange(left.memory + right.memory)
        self._sides = [
            (left.rows, np.concatenate([memory[: left.memory], on_nodes[: left.reach].ravel()])),
            (right.rows, np.concatenate([memory[left.memory :], on_nodes[::-1][: right.reach].ravel()])),
        ]
        """Each side's rows, with the place in a vector of each of their columns."""

    @classmethod
    def of(cls, scheme: Scheme, points: int, wave_vectors: list[WaveVector]) -> "ChannelMatrices":
        members = family(scheme)
        return cls(members.lines("left", wave_vectors), members.lines("right", wave_vectors), points)

    def __len__(self) -> int:
        return len(self.left.rows)

    def __getitem__(self, chosen: Any) -> "ChannelMatrices":
        return ChannelMatrices(self.left[chosen], self.right[chosen], self.points)

    @cached_property
    def _bulk(self) -> tuple[Complexes, Any]:
        """The stencil's rows that are not zero, and where in their products with the state each new value's terms are.

        On a lattice a new value has one term, since a population comes from one node. A term that it lacks is taken
        from a last row of zeros.
        """
        blocks, nodes = self.left.stencil, np.arange(self.points)
        rows = [(i, offset) for offset, block in blocks.items() for i in np.flatnonzero(block.any(axis=(0, 2)))]
        terms = max((sum(i == other for other, _ in rows) for i, _ in rows), default=1)
        nothing = len(rows) * self.points
        places, filled = np.full((terms, self.size), nothing), np.zeros(self.left.size, dtype=int)
        stacked = np.zeros((len(self), len(rows) + 1, self.left.size), dtype=complex)
        for row, (i, offset) in enumerate(rows):
            stacked[:, row] = blocks[offset][:, i]
            fitting = nodes[(nodes + offset >= 0) & (nodes + offset < self.points)]
            places[filled[i], i * self.points + fitting] = row * self.points + fitting + offset
            filled[i] += 1
        return stacked, places

    def __call__(self, vectors: Complexes) -> Complexes:
        stacked, (first, *others) = self._bulk
        state = vectors[:, : self._on_nodes].reshape(len(vectors), -1, self.points)
        products = (stacked @ state).reshape(len(vectors), -1)
        new = products.take(first, axis=1)
        for places in others:
            new += products.take(places, axis=1)
        for rows, places in self._sides:
            new[:, places[: rows.shape[1]]] = (rows @ vectors.take(places, axis=1)[:, :, None])[:, :, 0]
        return np.asarray(new)

    def dense(self) -> Complexes:
        """Return the matrix, of which there must be just one."""
        return self(np.eye(self.size, dtype=complex)).T

    def determinants(self, frequencies: Complexes) -> Complexes:
        """Return det(1 - M/z), with a row for each matrix and a column for each z.

        It is taken on a few nodes, which hold both sides' rows and the bulk between them.
        """
        short = min(self.points, 2 * (self.left.reach + self.right.reach) + 1)
        values = []
        for i in range(len(self)):
            matrix = ChannelMatrices(self.left[[i]], self.right[[i]], short).dense()
            values.append(np.linalg.det(np.eye(len(matrix)) - matrix / frequencies[:, None, None]))
        return np.array(values)
