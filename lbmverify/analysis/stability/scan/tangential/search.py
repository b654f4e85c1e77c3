"""Search the wave vectors along a flat boundary for the largest value of something, such as a growth rate."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from lbmverify.analysis.stability.scan.tangential.symmetry import Symmetry, WaveVector

Result = TypeVar("Result")

Point: TypeAlias = tuple[int, ...]
"""A wave vector in whole units from the centre of the spans, so that grids of any fineness meet exactly."""

_CELL = 2**14 * 3**5  # units in a cell of the first grid, which can be halved and divided by three many times
_PEAKS = 4  # that are refined at a time
_NEST = 4  # cells each way from k = 0, in each of the grids for long waves

FINEST = 5e-4
"""The spacing, in radians, below which a grid is not refined."""

PEAK_ERROR = 1e-7
"""By how much |z| at a smooth peak can exceed its value at that distance."""


@dataclass(frozen=True)
class Span:
    """The values of one wave number that are searched. The ends may be equal."""

    low: float
    high: float


WHOLE = Span(-math.pi, math.pi)


@dataclass(frozen=True)
class _Plan:
    spacing: float
    """The widest cell of the first grid."""
    split: int
    """Into how many parts a cell beside a peak is divided."""
    rounds: int


_PLANS = {0: _Plan(math.pi, 1, 0), 1: _Plan(math.pi / 32, 3, 5), 2: _Plan(math.pi / 16, 2, 16)}
"""By the number of wave numbers that vary."""


class Search(Generic[Result]):
    """A grid of wave vectors, refined around each peak that could rise above the highest value yet.

    A peak is a point that is no lower than its neighbours. If the function is concave there, it stays below

        height + (height - lowest neighbour),

    so a peak is left alone once that falls short of the highest value, or of `floor`. Of the wave vectors that
    `symmetries` relate, only one is measured.
    """

    def __init__(
        self,
        spans: Sequence[Span],
        symmetries: Iterable[Symmetry],
        measure: Callable[[list[WaveVector]], Sequence[Result]],
        height: Callable[[Result], float],
        floor: float = -math.inf,
    ) -> None:
        self._spans = tuple(spans)
        self._symmetries = [each for each in symmetries if self._keeps_spans(each)]
        self._measure, self._height, self._floor = measure, height, floor
        self._plan = _PLANS[sum(span.low < span.high for span in spans)]
        self._cells = [self._cells_each_way(span) for span in spans]
        self._results: dict[Point, Result] = {}
        self._steps: dict[Point, int] = {}
        """How far each point is from its neighbours."""

    @property
    def found(self) -> dict[WaveVector, Result]:
        """What has been measured so far, in the order of the wave vectors."""
        return {self._wave_vector(point): self._results[point] for point in sorted(self._results)}

    def rounds(self, longest_waves: float | None = None) -> Iterator[dict[WaveVector, Result]]:
        """Measure on ever finer grids, and yield `found` after each.

        With `longest_waves`, the first grid gets finer towards k = 0, down to that spacing.
        """
        self._add(self._first_grid())
        if longest_waves is not None:
            self._add(self._nested_grids(longest_waves))
        for _ in range(1 + self._plan.rounds):
            wanted = sorted(self._steps.keys() - self._results.keys())
            if not wanted:
                return
            results = self._measure([self._wave_vector(point) for point in wanted])
            self._results.update(zip(wanted, results, strict=True))
            yield self.found
            for peak in self._peaks():
                self._refine(peak)

    def finished(self, longest_waves: float | None = None) -> dict[WaveVector, Result]:
        """Return `found` after the last of the `rounds`."""
        *_, found = self.rounds(longest_waves)
        return found

    def _keeps_spans(self, symmetry: Symmetry) -> bool:
        lows, highs = symmetry([span.low for span in self._spans]), symmetry([span.high for span in self._spans])
        return tuple(Span(min(ends), max(ends)) for ends in zip(lows, highs, strict=True)) == self._spans

    def _cells_each_way(self, span: Span) -> int:
        """Return the number of cells from a span's centre to its end. A short span has as many as one of length π."""
        if span.low == span.high:
            return 0
        return math.ceil(max(span.high - span.low, math.pi) / 2 / self._plan.spacing)

    def _wave_vector(self, point: Point) -> WaveVector:
        values = []
        for units, span, cells in zip(point, self._spans, self._cells, strict=True):
            part = units / (cells * _CELL) if cells else 0.0
            value = (span.low + span.high) / 2 + part * (span.high - span.low) / 2
            values.append(min(max(value, span.low), span.high))
        return tuple(values)

    def _around(self, centre: Point, step: int, count: int) -> Iterator[Point]:
        """Yield one of each symmetric set of the points up to `count` steps from `centre` that lie in the spans."""
        axes = []
        for middle, cells in zip(centre, self._cells, strict=True):
            line = range(middle - count * step, middle + count * step + 1, step)
            axes.append([units for units in line if abs(units) <= cells * _CELL])
        return map(self._representative, itertools.product(*axes))

    def _representative(self, point: Point) -> Point:
        return max([point, *(symmetry(point) for symmetry in self._symmetries)])

    def _first_grid(self) -> Iterator[tuple[Point, int]]:
        centre = tuple(0 for _ in self._spans)
        for point in self._around(centre, _CELL, max(self._cells, default=0)):
            yield point, _CELL
        if sum(map(bool, self._cells)) == 2:  # a 3D scheme has those of 2D on its axes, so they get the 2D grid
            zero = self._zero()
            for axis, cells in enumerate(self._cells):
                if abs(zero[1 - axis]) <= self._cells[1 - axis] * _CELL:
                    for units in range(-cells * _CELL, cells * _CELL + 1, _CELL // 2):
                        yield self._representative((zero[0], units) if axis else (units, zero[1])), _CELL // 2

    def _nested_grids(self, finest: float) -> Iterator[tuple[Point, int]]:
        step = _CELL
        while self._radians(step) > finest:
            step //= 2
            for point in self._around(self._zero(), step, _NEST):
                yield point, step

    def _zero(self) -> Point:
        """Return the point at k = 0, which may lie outside the spans. A wave number that is fixed stays as it is."""
        point = []
        for span, cells in zip(self._spans, self._cells, strict=True):
            point.append(round(-(span.low + span.high) / (span.high - span.low) * cells * _CELL) if cells else 0)
        return tuple(point)

    def _radians(self, step: int) -> float:
        axes = zip(self._spans, self._cells, strict=True)
        widths = [(span.high - span.low) / 2 / cells for span, cells in axes if cells]
        return step / _CELL * max(widths, default=0.0)

    def _add(self, points: Iterable[tuple[Point, int]]) -> None:
        for point, step in points:
            self._steps.setdefault(point, step)

    def _peaks(self) -> list[Point]:
        """Return the peaks that could hide the highest value, the likeliest first."""
        heights = {point: self._height(result) for point, result in self._results.items()}
        to_beat = max(self._floor, *heights.values())
        hopes = {}
        for point, height in heights.items():
            if self._radians(self._steps[point]) < FINEST:
                continue
            nearby = [heights[other] for other in self._around(point, self._steps[point], 1) if other in heights]
            if height >= max(nearby) and 2 * height - min(nearby) >= to_beat:
                hopes[point] = 2 * height - min(nearby)
        return sorted(hopes, key=lambda point: -hopes[point])[:_PEAKS]

    def _refine(self, peak: Point) -> None:
        """Add the neighbours that a peak lacks, which lets it move along a ridge, or else divide its cells."""
        step, count = self._steps[peak], 1
        if all(point in self._results for point in self._around(peak, step, 1)):
            step, count = step // self._plan.split, self._plan.split - 1
            self._steps[peak] = step
        self._add((point, step) for point in self._around(peak, step, count))
