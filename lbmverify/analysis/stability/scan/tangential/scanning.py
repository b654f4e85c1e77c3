"""Scan the wave vectors along a flat boundary for growing modes."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.bulk import PlaneWave, growing_plane_wave
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.modes import Modes, growing_modes
from lbmverify.analysis.stability.scan.tangential.search import WHOLE, Search, Span
from lbmverify.analysis.stability.scan.tangential.symmetry import Symmetry, WaveVector, symmetries
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.numeric import real

Verdict: TypeAlias = Literal["no growing mode", "growing", "unstable bulk"]
Spans: TypeAlias = tuple[Span, ...] | None
"""The values of each wave number that are scanned. None stands for all."""


@dataclass(frozen=True)
class Scan:
    """The growing modes of one side at each wave vector that was tried, or else a wave that grows in the bulk."""

    modes: dict[WaveVector, tuple[complex, ...]]
    """The z of each, the fastest first."""
    bulk: PlaneWave | None = None

    @property
    def verdict(self) -> Verdict:
        if self.bulk:
            return "unstable bulk"
        return "growing" if any(self.modes.values()) else "no growing mode"

    @property
    def wave_vector(self) -> WaveVector | None:
        """Where the boundary's fastest mode is."""
        growing = [vector for vector, modes in self.modes.items() if modes]
        return max(growing, key=lambda vector: abs(self.modes[vector][0]), default=None)

    @property
    def z(self) -> complex | None:
        """The factor by which that mode changes in a step."""
        return None if self.wave_vector is None else self.modes[self.wave_vector][0]

    @property
    def modulus(self) -> float | None:
        return None if self.z is None else abs(self.z)


@lru_cache(maxsize=128)
def scan(scheme: Scheme, side: Side = "left", spans: Spans = None) -> Scan:
    """Return the modes that grow at a flat boundary, over the wave vectors k along it, in floating point.

    A mode is a solution of the linearised scheme on the half-space j >= 0 of the form

        U[n, j, y] = z^n V_j exp(i k · y),   with |z| > 1 + MARGIN and V_j -> 0,

    which is the Godunov–Ryabenkii test, at each k (Gustafsson, Kreiss and Oliger, Time-Dependent Problems and
    Difference Methods). The bulk is tested first, since a boundary has no modes of its own while that is unstable. At
    each k of a grid, `growing_modes` misses none. The grid is then refined around the worst modes, and wherever a zero
    of the determinant comes near enough to the unit circle to cross it unseen.
    """
    if wave := growing_plane_wave(scheme):
        return Scan({}, wave)
    return Scan({vector: modes.growing for vector, modes in search_for_growth(scheme, side, spans).finished().items()})


def search_for_growth(scheme: Scheme, side: Side, spans: Spans = None) -> Search[Modes]:
    """Return the search behind `scan`, before it has begun. The bulk must be stable."""
    return _search(scheme, side, spans, lambda modes: modes.excess, floor=0.0)


def least_growth(scheme: Scheme, side: Side, spans: Spans) -> WaveVector:
    """Return the wave vector at which the fastest mode grows least, or none grows. The bulk must be stable."""
    found = _search(scheme, side, spans, lambda modes: -modes.excess, floor=-np.inf).finished()
    return min(found, key=lambda vector: found[vector].excess)


def spans_fixing(scheme: Scheme, names: Collection[str] = ()) -> tuple[Span, ...]:
    """Return the spans in which the wave numbers among `names` keep the scheme's values, and the others take all."""
    spans = []
    for name, value in scheme.wave_vector.items():
        spans.append(Span(real(value), real(value)) if name in names else WHOLE)
    return tuple(spans)


def _search(scheme: Scheme, side: Side, spans: Spans, height: Callable[[Modes], float], floor: float) -> Search[Modes]:
    def measure(wave_vectors: list[WaveVector]) -> list[Modes]:
        return growing_modes(family(scheme).lines(side, wave_vectors))

    return Search(spans or spans_fixing(scheme), side_symmetries(scheme, side), measure, height, floor)


@lru_cache(maxsize=128)
def side_symmetries(scheme: Scheme, side: Side) -> list[Symmetry]:
    """Return the maps of the wave vector that leave the |z| of one side's modes alone. The bulk must be stable."""
    members = family(scheme)

    def determinant(wave_vectors: list[WaveVector], frequencies: Complexes) -> Complexes:
        count = len(wave_vectors)
        line, z = np.repeat(np.arange(count), len(frequencies)), np.tile(frequencies, count)
        boundary, _ = Determinant(members.lines(side, wave_vectors))(line, z)
        return np.asarray(boundary.reshape(count, -1))

    return symmetries(len(members.names), determinant) if members.is_periodic else []
