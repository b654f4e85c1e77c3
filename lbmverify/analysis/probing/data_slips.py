"""The ways in which a solver can misread its boundary data."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from lbmverify.analysis.probing.observations import DataChange, Observations, Prediction
from lbmverify.analysis.probing.reference import fitted
from lbmverify.scheme.program import Side
from lbmverify.solver.numeric import Array

_DECIMALS = 10  # of a fitted datum that are not rounding


@dataclass(frozen=True)
class DataSlip:
    cause: str
    change: DataChange
    constant: bool = False
    """Whether the code is right if its data are meant to be constant."""


class DataUse:
    """Which data a solver looks at, as moving each in turn shows."""

    def __init__(self, observations: Observations) -> None:
        self._observations, self._base = observations, observations.probe.base_data

    @cached_property
    def ignored(self) -> list[str]:
        return [name for name in self._observations.trial.data if not self._is_read(name, 0)]

    @cached_property
    def stale(self) -> list[str]:
        """The data of which the code reads the first value alone."""
        read = (name for name in self._observations.trial.data if name not in self.ignored)
        return [name for name in read if not self._is_read(name, 1)]

    def _is_read(self, name: str, first_item: int) -> bool:
        """Return whether the result changes when a datum is moved from one item on."""
        probe, trial, steps = self._observations.probe, self._observations.trial, max(self._observations.comparisons)
        moved = trial.data[name].copy()
        moved[first_item:] += probe.data_scale
        result = probe.solver.advance(probe.scheme, trial.state, steps, {**trial.data, name: moved}, may_overflow=True)
        return not np.array_equal(result, probe.observed(trial, steps))

    def as_used(self, data: Mapping[str, Array]) -> dict[str, Array]:
        """Return the data with the ignored ones at their base values, and the stale ones at their first."""
        held = {name: self._base[name] for name in self.ignored} | {
            name: data[name][0] for name in self.stale if name in data
        }
        return {name: np.full_like(row, held[name]) if name in held else row for name, row in data.items()}

    def slips(self, names: list[str]) -> Iterator[DataSlip]:
        """Yield the slips in these data that the code may have made."""
        if self._observations.probe.conventions.constant_data:
            return
        if cause := self._held_cause(names):
            yield DataSlip(cause, self.as_used, constant=True)
        groups = [[name] for name in names]
        for group in [*groups, names] if len(names) > 1 else groups:
            subject = f"{_data(group)} {'comes' if len(group) == 1 else 'come'}"
            for when, shift in _SHIFTS:
                cause = f"{subject} one step {when}: item n of the array is for step n + 1"
                yield DataSlip(cause, partial(self._shifted, group, shift))

    def built_in_values(self, names: list[str], side: Side) -> str:
        """Return the cause, if one side has constants other than the base values for the data that it ignores."""
        observations, ignored = self._observations, [name for name in names if name in self.ignored]
        if not ignored:
            return ""
        first, nodes = observations.first, observations.nodes(side, observations.first.step)

        def run(values: Array) -> Prediction:
            def change(data: Mapping[str, Array]) -> dict[str, Array]:
                held = {name: np.full_like(data[name], value) for name, value in zip(ignored, values, strict=True)}
                return self.as_used(data) | held

            return observations.run_of(observations.scheme, change=change)

        base = np.array([self._base[name] for name in ignored])
        values = fitted(lambda values: run(values)(first.step)[:, nodes].ravel(), base, first.found[:, nodes].ravel())
        if not observations.explained(run(values), side):
            return ""
        others = [
            f"{name} = {value:.7g} built in, where the scheme has {meant:.7g}"
            for name, value, meant in zip(ignored, values.round(_DECIMALS), base, strict=True)
            if abs(value - meant) > observations.tolerance(first.step) + 10.0**-_DECIMALS
        ]
        return f"the code has {', and '.join(others)}" if others else ""

    def _held_cause(self, names: list[str]) -> str:
        parts = []
        if ignored := [name for name in names if name in self.ignored]:
            parts.append(f"the code ignores {_data(ignored)}")
        if stale := [name for name in names if name in self.stale]:
            verb = "is" if len(stale) == 1 else "are"
            parts.append(f"{_data(stale)} {verb} never updated: the code keeps the first value")
        return ", and ".join(parts)

    def _shifted(
        self, names: list[str], shift: Callable[[Array, float], Array], data: Mapping[str, Array]
    ) -> dict[str, Array]:
        return {name: shift(row, self._base[name]) if name in names else row for name, row in data.items()}


_SHIFTS: list[tuple[str, Callable[[Array, float], Array]]] = [
    ("late", lambda row, base: np.r_[base, row[:-1]]),
    ("late", lambda row, base: np.r_[0.0, row[:-1]]),
    ("late", lambda row, base: np.r_[row[0], row[:-1]]),
    ("late", lambda row, base: np.roll(row, 1)),  # item -1 is the last one in Python
    ("early", lambda row, base: np.r_[row[1:], row[-1]]),
    ("early", lambda row, base: np.roll(row, -1)),
]
"""Each way in which an array can be read one item off, with what stands in for the item that is not there."""


def _data(names: list[str]) -> str:
    return f"the boundary datum {names[0]}" if len(names) == 1 else f"the boundary data {', '.join(names)}"
