"""Tell bounded, polynomial and exponential growth apart, from the logarithm of a size at many steps."""

import itertools
import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from lbmverify.errors import Inconclusive
from lbmverify.solver.numeric import Array

GrowthKind: TypeAlias = Literal["bounded", "polynomial", "exponential"]

FLAT = 0.05
"""An exponent below this is no growth."""

_BLOCKS = 8
_QUICKENING = FLAT / 50  # an exponent that rises beyond this may be the start of slow exponential growth
_LEAST_POWER = 0.2  # a smaller exponent cannot be told from a logarithm
_STEADY = 0.25  # how far the acceleration may be from 0 for a power, or from 1 for an exponential


@dataclass(frozen=True)
class Slope:
    """A least-squares slope over a whole window, and over each half of it."""

    whole: float
    early: float
    late: float

    @property
    def bend(self) -> float:
        return abs(self.late - self.early)


@dataclass(frozen=True)
class Trend:
    """The envelope of a size: its largest value in each of a few blocks of a window, which oscillation doesn't move."""

    steps: tuple[float, ...]
    logarithms: tuple[float, ...]
    last_rise: float
    """How much higher the second half of the last block reaches than its first, as a logarithm."""

    @property
    def vanishes(self) -> bool:
        """Whether the size ends as zero, or as mere rounding."""
        return self.logarithms[-1] == -math.inf

    @property
    def exponent(self) -> Slope:
        """The p of a size that goes like n^p."""
        return self._slope(np.log(self.steps))

    @property
    def log_rate(self) -> Slope:
        """The logarithm of the r of a size that goes like r^n."""
        return self._slope(np.array(self.steps))

    @property
    def rate(self) -> float:
        """The factor by which the size changes in a step."""
        return math.exp(self.log_rate.whole)

    @property
    def kind(self) -> GrowthKind:
        """The kind of growth. Raises Inconclusive if the window shows none of them clearly.

        Against log n, the slope of a power is constant and that of an exponential is proportional to n. So the
        acceleration, d log(slope) / d log n, is 0 for one and 1 for the other, whatever the exponent or the rate.
        """
        if self.vanishes:
            return "bounded"
        exponent, sizes, half = self.exponent, self.logarithms, len(self.steps) // 2
        span = float(np.mean(np.log(self.steps[half:])) - np.mean(np.log(self.steps[:half])))
        if min(exponent.early, exponent.late) > _LEAST_POWER:
            acceleration = math.log(exponent.late / exponent.early) / span
            if abs(acceleration) < _STEADY:
                return "polynomial"
            if abs(acceleration - 1) < _STEADY and sizes[-1] - sizes[0] > 1:
                return "exponential"
        rising = all(later > earlier for earlier, later in itertools.pairwise(sizes[half:]))
        quickening = rising and exponent.late > max(exponent.early, _QUICKENING)
        ceiling = min(max(sizes[half:-1]) + FLAT * span, min(sizes[half:]) + 1)  # no new peak, and no rebound
        if exponent.whole < FLAT and sizes[-1] < ceiling and self.last_rise < 1 and not quickening:
            return "bounded"
        raise Inconclusive(
            f"the growth has not settled: its exponent is {exponent.early:.2f} in the first half of the window and "
            f"{exponent.late:.2f} in the second; take more steps"
        )

    def _slope(self, abscissae: Array) -> Slope:
        sizes, half = np.array(self.logarithms), len(self.steps) // 2
        if not np.isfinite(sizes).all():
            raise Inconclusive("in part of the window the size is zero or mere rounding, so it has no slope")
        parts = (slice(None), slice(half), slice(half, None))
        return Slope(*(float(np.polyfit(abscissae[part], sizes[part], 1)[0]) for part in parts))


def trend(steps: Array, logarithms: Array) -> Trend:
    """Return the envelope of a size, given its logarithm at increasing steps."""
    blocks = np.array_split(np.arange(len(steps)), _BLOCKS)
    slope = np.polyfit(steps, logarithms, 1)[0] if np.isfinite(logarithms).all() else 0.0
    # A steep trend would put each block's peak at its end, whatever the phase there, so it is taken out first.
    peaks = [block[np.argmax(logarithms[block] - slope * steps[block])] for block in blocks]
    before, after = (float(logarithms[half].max()) for half in np.array_split(blocks[-1], 2))
    return Trend(tuple(map(float, steps[peaks])), tuple(map(float, logarithms[peaks])), after - before)
