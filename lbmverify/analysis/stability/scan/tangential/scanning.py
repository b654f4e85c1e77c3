"""Scan the wave number along a flat boundary for growing modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from lbmverify.analysis.stability.scan.tangential.bulk import PlaneWave, growing_plane_wave
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.modes import Modes, growing_modes
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

Verdict: TypeAlias = Literal["no growing mode", "growing", "unstable bulk"]

_INTERVALS = 32
_PEAKS = 4
_ROUNDS = 5


@dataclass(frozen=True)
class Scan:
    """The growing modes of one side at each wave number that was tried, or else a wave that grows in the bulk."""

    modes: dict[float, tuple[complex, ...]]
    """The z of each, the fastest first."""
    bulk: PlaneWave | None = None

    @property
    def verdict(self) -> Verdict:
        return "unstable bulk" if self.bulk else "growing" if any(self.modes.values()) else "no growing mode"

    @property
    def wave_number(self) -> float | None:
        """Where the boundary's fastest mode is."""
        return max((k for k, modes in self.modes.items() if modes), key=lambda k: abs(self.modes[k][0]), default=None)

    @property
    def z(self) -> complex | None:
        """The factor by which that mode changes in a step."""
        return None if self.wave_number is None else self.modes[self.wave_number][0]

    @property
    def modulus(self) -> float | None:
        return None if self.z is None else abs(self.z)


@lru_cache(maxsize=128)
def scan(scheme: Scheme, side: Side = "left", wave_number: float | None = None) -> Scan:
    """Return the modes that grow at a flat boundary, over the wave numbers along it, in floating point.

    The bulk is tested first, since a boundary has no modes of its own while that is unstable. At each wave number of
    a grid, `growing_modes` misses nothing that grows by more than `MARGIN`. The grid is then refined around the
    worst modes, and wherever a zero of the determinant comes near enough to the unit circle to cross it unseen.
    With `wave_number`, only that one is tried.
    """
    if wave := growing_plane_wave(scheme):
        return Scan({}, wave)
    if wave_number is not None:
        return Scan({wave_number: growing_modes(family(scheme).lines(side, [wave_number]))[0].growing})
    *_, found = refinements(scheme, side)
    return Scan({k: modes.growing for k, modes in sorted(found.items())})


def refinements(scheme: Scheme, side: Side) -> Iterator[dict[float, Modes]]:
    """Yield the modes by wave number, on ever finer grids. The bulk must be stable."""
    members = family(scheme)
    found: dict[float, Modes] = {}
    wanted = [float(k) for k in members.wave_numbers(_INTERVALS)]
    for _ in range(1 + _ROUNDS):
        found |= zip(wanted, growing_modes(members.lines(side, wanted)), strict=True)
        yield found
        if not (wanted := _around_peaks(found)):
            return


def _around_peaks(found: dict[float, Modes]) -> list[float]:
    """Return more wave numbers beside each peak of |z| that could hide a faster mode than any yet found."""
    grid = sorted(found)
    excess = np.array([found[k].excess for k in grid])
    before, after = np.pad(excess, 1, "reflect")[:-2], np.pad(excess, 1, "reflect")[2:]
    hoped = 2 * excess - np.minimum(before, after)
    peaks = np.flatnonzero((excess >= before) & (excess >= after) & (hoped >= max(excess.max(), 0)))
    neighbours = [
        (i, j) for i in peaks[(-hoped[peaks]).argsort()][:_PEAKS] for j in (i - 1, i + 1) if 0 <= j < len(grid)
    ]
    return sorted({grid[i] + part * (grid[j] - grid[i]) for i, j in neighbours for part in (1 / 3, 2 / 3)})
