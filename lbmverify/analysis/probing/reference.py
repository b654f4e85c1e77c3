"""The scheme's own run of a trial, under the conventions of the solver that it is compared with."""

import copy
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Symbol

from lbmverify.analysis.probing.trials import Trial
from lbmverify.scheme.program import Boundary, Datum, Memory, Program, Side, Step, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.field import FieldSimulation
from lbmverify.solver.foreign.conventions import Conventions
from lbmverify.solver.numeric import Array

Mask: TypeAlias = NDArray[np.bool_]
Observed: TypeAlias = Callable[[int], Array]
"""Gives the solver's populations after so many steps."""

_FIT_STEPS = 6  # each gains about five digits, as the slopes are that accurate
_FIT_MOVE = 1e-6  # of the values: the step of the differences that give those slopes
_FIT_ROUNDING = 1e-15  # of the values: a fit that is this good cannot be bettered
_FIT_RANK = 1e-7  # a direction whose slope is a smaller part of the largest has no effect, but for rounding


class Reference:
    """A run of a scheme that stores its populations as a solver does: before collision, or after it.

    A solver that stores them after collision is given `trial.state` as populations that have collided. Those before
    that collision are taken to be the same, which gives them the right conserved moments.
    """

    def __init__(self, scheme: Scheme, trial: Trial, conventions: Conventions, by_kernel: bool = True) -> None:
        kind = CompiledSimulation if by_kernel and trial.state.ndim == 2 else FieldSimulation
        self.run = kind(scheme, trial.state, {name: np.r_[row[0], row] for name, row in trial.data.items()})
        self.trial, self.conventions = trial, conventions
        self._post = trial.state if conventions.after_collision else None

    @property
    def post(self) -> Array:
        """The populations after collision. A finite-difference scheme has no collision."""
        if self._post is None:
            self._post = self.run.collided() if self.run.program.is_lattice else self.run.state
        return self._post

    @property
    def stored(self) -> Array:
        """What the solver should return now."""
        return self.post if self.conventions.after_collision else self.run.state

    @property
    def next_step(self) -> Step:
        return step_at(self.run.program, self.run.time + 1)

    def copy(self) -> "Reference":
        twin = copy.copy(self)
        twin.run = copy.copy(self.run)
        twin.run.restart(self.run.state, self.run.memory, self.run.time)
        return twin

    def adopt(self, stored: Array) -> None:
        """Go on from the solver's populations."""
        if self.conventions.after_collision:
            self.run.state = self.run.state + (stored - self.post)  # which has the moments of `stored`
            self._post = stored
        else:
            self.run.state, self._post = stored.copy(), None

    def reads(self, side: Side) -> dict[Symbol, Any]:
        """Return what one side's rules read in the next step."""
        labelled = self.next_step.boundaries[side].reads
        return {label: self.run.value(read, side, self.run.time + 1, self.post) for label, read in labelled.items()}

    def step(self, reads: Mapping[Side, Mapping[Symbol, Any]] | None = None) -> None:
        """Take one step. `reads` replaces what the rules of some sides read."""
        step, sides = self.next_step, {}
        for side, boundary in step.boundaries.items():
            sides[side] = self.run.written(boundary, reads[side] if reads and side in reads else self.reads(side))
        self.run.finish_step(step, self.post, sides)
        self.run.time += 1
        self._post = None

    def start(self, steps: int, observed: Observed) -> None:
        """Take those of the first `steps` steps that depend on the trial's first states, or on the solver's own."""
        for state in self.trial.first_states[:steps]:
            self.step()
            self.adopt(state)
        while self.run.time < min(steps, self.free_steps):
            self.step_like(observed(self.run.time + 1))

    @property
    def free_steps(self) -> int:
        """How many steps see a memory that the solver has started in its own way."""
        if not self.conventions.own_memory:
            return 0
        sides = self.run.program.step.boundaries.values()
        return max([1, *map(_memory_depth, sides)])

    def step_like(self, stored: Array) -> None:
        """Take one step, with the memory that brings it nearest to the solver's result."""
        self.step({side: self._fitted_reads(side, stored) for side in self.next_step.boundaries})

    def _fitted_reads(self, side: Side, stored: Array) -> dict[Symbol, Any]:
        boundary, reads = self.next_step.boundaries[side], self.reads(side)
        free = [label for label, read in boundary.reads.items() if self._is_remembered(read)]
        if not free:
            return reads
        along = stored.shape[2:]
        nodes = [self.run.node(distance, side) for distance in range(boundary.rows)]

        def outcome(values: Array) -> Array:
            twin = self.copy()
            twin.step({side: reads | dict(zip(free, values, strict=True))})
            return twin.stored[:, nodes].reshape(-1, *along)

        guess = np.array([np.broadcast_to(reads[label], along) for label in free])
        return reads | dict(zip(free, fitted(outcome, guess, stored[:, nodes].reshape(-1, *along)), strict=True))

    def _is_remembered(self, read: Value | Memory | Datum) -> bool:
        """Code that stores populations after collision can know those before it only from a memory of its own."""
        if isinstance(read, Value):
            return self.conventions.after_collision and not read.post and self.run.time == 0
        return isinstance(read, Memory)

    def advance_to(self, time: int) -> None:
        if self.run.time < time and self.conventions.after_collision:
            self.step()
        if self.run.time < time:
            self.run.advance(time - self.run.time)
            self._post = None


def predicted(scheme: Scheme, trial: Trial, conventions: Conventions, steps: int, observed: Observed) -> Array:
    """Return what a solver with these conventions should give after `steps` steps, if it is `scheme`."""
    reference = Reference(scheme, trial, conventions)
    with np.errstate(all="ignore"):
        reference.start(steps, observed)
        reference.advance_to(steps)
        return reference.stored


def step_at(program: Program, time: int) -> Step:
    """Return the step that leads to `time`."""
    return program.first_steps[time - 1] if time <= len(program.first_steps) else program.step


def fitted(function: Callable[[Array], Array], guess: Array, wanted: Array) -> Array:
    """Return the values near `guess` that bring `function` nearest to `wanted`, by the Gauss-Newton method:

        x <- x + J^+ (wanted - function(x)),   with J^+ the pseudo-inverse of the Jacobian.

    The first axis counts the unknowns, or the equations. Each place on the other axes is a problem of its own.
    """
    move = _FIT_MOVE * (float(np.abs(wanted).max()) or 1.0)
    values, units = guess, np.eye(len(guess)).reshape(len(guess), len(guess), *[1] * (guess.ndim - 1))
    error = np.inf
    for _ in range(_FIT_STEPS):
        now = function(values)
        last_error, error = error, np.abs(wanted - now).max()
        if error <= _FIT_ROUNDING * np.abs(wanted).max() or error > last_error / 2:
            break
        slopes = np.array([(function(values + move * unit) - now) / move for unit in units])
        if not np.isfinite(slopes).all():
            break
        inverses = np.linalg.pinv(np.moveaxis(slopes, (1, 0), (-2, -1)), _FIT_RANK)
        values = values + np.einsum("...ue,e...->u...", inverses, wanted - now)
    return values


def _memory_depth(boundary: Boundary) -> int:
    """Return after how many steps each memory of a side has reached a population, directly or through others."""
    reached: set[Value | Memory] = {target for target in boundary.writes if isinstance(target, Value)}
    for depth in range(len(boundary.memory) + 1):
        labels = set().union(*(boundary.writes[target].free_symbols for target in reached))
        more = {read for label, read in boundary.reads.items() if label in labels and isinstance(read, Memory)}
        if more <= reached:
            return depth
        reached |= more
    return len(boundary.memory)


@lru_cache(maxsize=64)
def unused_values(scheme: Scheme) -> tuple[tuple[Side, Value], ...]:
    """Return the populations that a rule sets to a constant and that nothing ever reads, as in a solid node.

    They have no bearing on the rest, so a code may hold anything there.
    """
    program, unused = scheme.program, []
    for side, boundary in program.step.boundaries.items() if program.is_lattice else ():
        reads = [read for read in (*boundary.reads.values(), *boundary.start.reads.values()) if isinstance(read, Value)]
        for target, formula in boundary.writes.items():
            if not isinstance(target, Value) or formula.free_symbols & boundary.reads.keys():
                continue
            is_read = any(
                read.node == target.node and (read.post or read.component == target.component) for read in reads
            )
            arrivals = [Value(i, target.node + each.inward(side)) for i, each in enumerate(program.velocities)]
            streams_on = any(arrival.node >= 0 and arrival not in boundary.writes for arrival in arrivals)
            if not is_read and not streams_on:
                unused.append((side, target))
    return tuple(unused)


def used(scheme: Scheme, shape: tuple[int, ...]) -> Mask:
    """Return where a state of this shape is compared: everywhere but at the `unused_values`."""
    mask = np.ones(shape, dtype=bool)
    for side, value in unused_values(scheme):
        mask[value.component, value.node if side == "left" else -1 - value.node] = False
    return mask
