"""Boundary data for a long run, of which only a stretch is in memory at a time."""

from collections.abc import Callable

from lbmverify.solver.numeric import Array

_STRETCH = 2**16
"""How many values are computed together. Most runs are shorter."""


class ComputedSeries:
    """A datum's values at `steps`. Like an array of them, it has a length and can be sliced."""

    def __init__(self, values: Callable[[range], Array], steps: range) -> None:
        self._values, self._steps = values, steps
        self._keep(0, 0)

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, part: slice) -> Array:
        start, stop, _ = part.indices(len(self))
        if start < self._start or stop > self._start + len(self._kept):
            self._keep(start, stop)
        return self._kept[start - self._start : stop - self._start]

    def _keep(self, start: int, stop: int) -> None:
        self._start = start
        self._kept = self._values(self._steps[start : max(stop, start + _STRETCH)])
