"""What every way of running a scheme shares: time, boundary data, sources and memory."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbols_in
from lbmverify.errors import InputError, NotApplicable, suggestion
from lbmverify.scheme.program import (
    TIME,
    Datum,
    Earlier,
    Memory,
    Read,
    Sample,
    Side,
    Source,
    Step,
    Update,
    Value,
)
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.series import ComputedSeries

Data: TypeAlias = Mapping[Any, Any]
"""Boundary data by name, or by (side, name). Each is a constant, or a sequence whose item n is its value at time n."""

Evaluator: TypeAlias = Callable[[Mapping[Symbol, Any]], Any]

_SOURCE_MEMORY = 4096
"""For how many steps beyond its longest lag a source is kept. A kernel's call reads fewer."""


class Simulation(ABC):
    """A run of a scheme. `state[i, j]` is component i at node j, at step `time`, before collision.

    A datum that is not given has its value at the base state, or comes from the scheme's `sources`.
    Before time 0, data and older values repeat those of time 0.
    """

    TAKES_FIELDS: ClassVar[bool] = False
    """Whether the state may have the periodic axes along a flat boundary too, as in `state[i, x, y]`."""

    def __init__(self, scheme: Scheme, state: Any, data: Data | None = None, time: int = 0) -> None:
        self.scheme = scheme
        self.program = program = scheme.program
        self.state: NDArray[Any] = self.array(state)
        if self.state.ndim - 1 not in self._dimensions(scheme) or len(self.state) != len(program.components):
            names = ", ".join(map(str, program.components))
            raise InputError(f"the state needs one row for each of {names}; its shape is {self.state.shape}")
        if self.state.ndim == 2 and (waves := [name for name, k in scheme.wave_vector.items() if k != 0]):
            raise NotApplicable(f"a run is uniform along the boundary, so it needs {waves[0]} = 0")
        self.points = self.state.shape[1]
        scheme.check_points(self.points)
        self.time = time
        self._data = dict(data or {})
        for key in self._data:
            if (name := key if isinstance(key, str) else key[1]) not in program.data:
                raise InputError(f"the scheme has no datum '{name}'{suggestion(name, program.data)}")
        self._evaluators: dict[Expr, Evaluator] = {}
        self._sources: dict[str, dict[int, Any]] = {name: {0: 0} for name in program.sources if name not in self._data}
        self._lags = {name: _lags(program.sources[name]) for name in self._sources}
        shifts = (abs(shift) for lags in self._lags.values() for _, _, shift, _ in lags)
        self._source_memory = _SOURCE_MEMORY + max(shifts, default=0)
        reads = (read for name in self._sources for read in program.sources[name].reads.values())
        self._sampled_until = max((read.time for read in reads if isinstance(read, Sample)), default=-1)
        self._early_states = dict.fromkeys(range(time + 1), self.state.copy()) if self._sampled_until >= 0 else {}
        self.memory: dict[tuple[Side, Memory], Any] = {}
        for side, boundary in program.step.boundaries.items():
            self.memory |= {(side, name): value for name, value in self.apply(boundary.start, side, time).items()}

    @staticmethod
    @abstractmethod
    def array(values: Any) -> NDArray[Any]:
        """Return a new array of this run's kind of number."""

    @staticmethod
    @abstractmethod
    def evaluator(formula: Expr) -> Evaluator:
        """Return the function that evaluates a formula in this run's kind of number."""

    @abstractmethod
    def run(self, step: Step, steps: int) -> int:
        """Apply `step` to `state` and `memory` at least once and at most `steps` times, and return how many."""

    @classmethod
    def equilibrium(cls, scheme: Scheme, conserved: Any) -> NDArray[Any]:
        """Return the state at equilibrium, given one row for each conserved moment, or just the one."""
        program, rows = scheme.program, np.atleast_2d(cls.array(conserved))
        if rows.ndim - 1 not in cls._dimensions(scheme) or len(rows) != len(program.conserved):
            raise InputError(f"the initial values need one row for each of {', '.join(map(str, program.conserved))}")
        values = dict(zip(program.conserved, rows, strict=True))
        state = (cls.evaluator(scheme.substituted(formula))(values) for formula in program.equilibrium)
        return cls.array([np.broadcast_to(row, rows.shape[1:]) for row in state])

    @classmethod
    def _dimensions(cls, scheme: Scheme) -> set[int]:
        """Return the numbers of axes in space that a state may have."""
        return {1, 1 + len(scheme.program.wave_numbers)} if cls.TAKES_FIELDS else {1}

    def advance(self, steps: int = 1) -> None:
        """Take `steps` time steps."""
        end, first_steps = self.time + steps, self.program.first_steps
        while self.time < end:
            step = first_steps[self.time] if self.time < len(first_steps) else self.program.step
            singly = self.time < len(first_steps) or self.time < self._sampled_until
            self.time += self.run(step, 1 if singly else end - self.time)
            if self.time <= self._sampled_until:
                self._early_states[self.time] = self.state.copy()

    def restart(self, state: Any, memory: Mapping[tuple[Side, Memory], Any], time: int) -> None:
        """Go on from another state and memory, at `time`."""
        self.state, self.memory, self.time = self.array(state), dict(memory), time

    def conserved(self) -> NDArray[Any]:
        """Return the conserved moments, one row for each."""
        values = dict(zip(self.program.components, self.state, strict=True))
        return np.array(self.evaluate_all(self.program.conserved.values(), values))

    def collided(self) -> NDArray[Any]:
        """Return the populations after collision."""
        return self.collision(self.state)

    def collision(self, state: NDArray[Any]) -> NDArray[Any]:
        """Return any populations, `state[i, ...]`, after collision."""
        program = self.program
        values = dict(zip(program.components, state, strict=True))
        values |= zip(program.conserved, self.evaluate_all(program.conserved.values(), values), strict=True)
        return np.array([np.broadcast_to(row, state.shape[1:]) for row in self.evaluate_all(program.collision, values)])

    def evaluate_all(self, formulas: Iterable[Expr], values: Mapping[Symbol, Any]) -> list[Any]:
        """Return the values of several of the program's formulas."""
        return [self.evaluate(formula, values) for formula in formulas]

    def evaluate(self, formula: Expr, values: Mapping[Symbol, Any]) -> Any:
        """Return the value of one of the program's formulas."""
        if (evaluator := self._evaluators.get(formula)) is None:
            evaluator = self._evaluators[formula] = self.evaluator(self.scheme.substituted(formula))
        return evaluator(values)

    def node(self, distance: int, side: Side) -> int:
        return distance if side == "left" else self.points - 1 - distance

    def value(self, read: Read, side: Side, new_time: int, post: Any = None) -> Any:
        """Return what a boundary reads, from the present state and the state after collision."""
        if isinstance(read, Datum):
            return self.series(side, read.name, new_time - read.age, 1)[0]
        if isinstance(read, Memory):
            return self.memory[side, read]
        values = (post if read.post else self.state)[read.component, self.node(read.node, side)]
        return values if self.state.ndim == 2 else seen_from(values, read.along, 0)

    def apply(self, update: Update, side: Side, new_time: int, post: Any = None) -> dict[Any, Any]:
        """Return what a boundary's update writes."""
        values = {label: self.value(read, side, new_time, post) for label, read in update.reads.items()}
        return self.written(update, values)

    def written(self, update: Update, values: Mapping[Symbol, Any]) -> dict[Any, Any]:
        """Return what an update writes, given the values that it reads."""
        return dict(zip(update.writes, self.evaluate_all(update.writes.values(), values), strict=True))

    def interpret(self, step: Step) -> None:
        """Apply `step` to `state` and `memory` just as the program reads, without a kernel."""
        post = self.collided()
        sides = {side: self.apply(rules, side, self.time + 1, post) for side, rules in step.boundaries.items()}
        self.finish_step(step, post, sides)

    def finish_step(self, step: Step, post: NDArray[Any], sides: Mapping[Side, Mapping[Any, Any]]) -> None:
        """Update the bulk from `state` and `post`, and then put in what each side writes."""
        new = np.empty_like(self.state)
        for target, formula in step.bulk.writes.items():
            assert isinstance(target, Value)
            stencil = _stencil(step.bulk, formula)
            offsets = [0, *(read.node for read in stencil.values())] if step.boundaries else [0]
            nodes = np.arange(-min(offsets), self.points - max(offsets))
            values = {}
            for label, read in stencil.items():
                rows = (post if read.post else self.state)[read.component, (nodes + read.node) % self.points]
                values[label] = seen_from(rows, read.along, 1)
            new[target.component, nodes] = self.evaluate(formula, values)
        for side, writes in sides.items():
            for target, value in writes.items():
                if isinstance(target, Memory):
                    self.memory[side, target] = value
                else:
                    new[target.component, self.node(target.node, side)] = value
        self.state = new

    def series(self, side: Side | None, name: str, first: int, count: int) -> NDArray[Any]:
        """Return a datum's values at `count` times from `first` on."""
        given = self._data.get((side, name), self._data.get(name))
        if given is None and name in self._sources:
            return self.array([self._source(name, max(time, 0)) for time in range(first, first + count)])
        if given is None:
            given = self.evaluate(self.program.data[name], {})
        if not isinstance(given, Sequence | np.ndarray | ComputedSeries):
            return self.array([given]).repeat(count)
        if first + count > len(given):
            raise InputError(f"the datum '{name}' has {len(given)} values, and time {first + count - 1} needs one")
        early = min(max(-first, 0), count)
        values = self.array(given[max(first, 0) : max(first + count, 0)])
        return np.concatenate([self.array(given[:1]).repeat(early), values]) if early else values

    def _source(self, name: str, time: int) -> Any:
        """Return a value of a datum that the scheme makes itself. Only the earliest and the latest are kept."""
        if time not in (known := self._sources[name]) and time < next(reversed(known)):
            known = self._sources[name] = {0: 0}  # It has been forgotten, so the recurrence starts again.
        for new in range(next(reversed(known)) + 1, time + 1):
            known[new] = self._next_of_source(name, new)
            if new >= 2 * self._source_memory:
                del known[new - self._source_memory]
        return known[time]

    def _next_of_source(self, name: str, time: int) -> Any:
        source = self.program.sources[name]
        if time in source.first:
            used = source.first[time].free_symbols
            values = {label: self._read(read) for label, read in source.reads.items() if label in used}
            return self.evaluate(source.first[time], values)
        if source.later is None:
            return 0
        values = {TIME: time}
        for label, earlier, shift, relative in self._lags[name]:
            when = max(time + shift if relative else shift, 0)
            if when >= time:
                raise InputError(f"{name}[{time}] would need {earlier}[{when}]", self.scheme.location)
            values[label] = self._sources[name][when] if earlier == name else self.series(None, earlier, when, 1)[0]
        return self.evaluate(source.later, values)

    def _read(self, read: Sample | Earlier) -> Any:
        if isinstance(read, Earlier):
            return self.series(None, read.name, int(read.time), 1)[0]
        return self._early_states[read.time][read.value.component, self.node(read.value.node, read.side)]


def seen_from(values: NDArray[Any], offset: Sequence[int], first_axis: int) -> NDArray[Any]:
    """Return, at each place, the value that is `offset` further along the periodic axes, from `first_axis` on."""
    for axis, distance in zip(range(first_axis, values.ndim), offset, strict=False):
        if distance:
            values = values.take(np.arange(distance, distance + values.shape[axis]), axis, mode="wrap")
    return values


def _stencil(bulk: Update, formula: Expr) -> dict[Symbol, Value]:
    """Return the values that one of the bulk's formulas reads."""
    used = symbols_in(formula)
    return {label: read for label, read in bulk.reads.items() if label in used and isinstance(read, Value)}


def _lags(source: Source) -> list[tuple[Symbol, str, int, bool]]:
    """Return what a source's recurrence reads: each symbol, its datum, its time, and whether that counts from n."""
    lags = []
    for label, read in source.reads.items():
        if source.later and source.later.has(label):
            assert isinstance(read, Earlier)
            lags.append((label, read.name, int(read.time.xreplace({TIME: 0})), not read.time.is_Integer))
    return lags
