"""Run a scheme in double precision, by a kernel that is generated from its program."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.errors import InputError
from lbmverify.scheme.program import Datum, Memory, Program, Side, Step, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.kernel_cache import kernel, vectorised
from lbmverify.solver.kernel_rows import Place, Rows, boundary_rows
from lbmverify.solver.kernel_source import kernel_source, speed
from lbmverify.solver.numeric import Array, numeric, real
from lbmverify.solver.simulation import Evaluator, Simulation

_UPDATES_PER_CALL = 5 * 10**8  # a kernel cannot be interrupted, so each call is kept short
_STEPS_PER_CALL = 1024
_VALUES_PER_TILE = 3072  # fits the first cache of any processor
_SHORTEST_TILE = 256  # nodes; on fewer, the work at a tile's ends outweighs what the cache saves


@dataclass(frozen=True)
class _Plan:
    """A step's kernel, and those of its arguments that depend on the scheme alone."""

    source: str
    rows: Rows
    constants: Array
    weights: Array
    groups: NDArray[np.int64]
    """Where each side begins and ends in the list of places: those read before, those read after, those written."""
    ends: NDArray[np.int64]
    """Where the terms of each place begin and end."""
    terms: NDArray[np.int64]
    memory: tuple[tuple[Side, Memory], ...]
    data: tuple[Place, ...]
    tracks: NDArray[np.int64]
    """The `_track` of each place in those lists, and last that of each component's node 0."""


class FloatingSimulation(Simulation):
    """A run whose numbers are doubles."""

    @staticmethod
    def array(values: Any) -> Array:
        try:
            if np.iscomplexobj(values):  # NumPy would drop the imaginary part
                if np.imag(values).any():
                    raise TypeError("these are complex")
                values = np.real(values)
            return np.array(values, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"a run in floating point needs real numbers: {error}") from None

    @staticmethod
    def evaluator(formula: Expr) -> Evaluator:
        return numeric(formula)


class CompiledSimulation(FloatingSimulation):
    """A run by a generated kernel. It keeps no history, so its memory is proportional to the number of nodes."""

    def run(self, step: Step, steps: int) -> int:
        plan = _plan(self.scheme, _position(self.program, step))
        wanted = steps
        steps = min(steps, _STEPS_PER_CALL, max(_UPDATES_PER_CALL // self.state.size, 1))
        margin = speed(step) * (steps if self.program.is_lattice else 1)
        width = self.points + 2 * margin
        work = self._work(step, plan, margin, steps)
        start, drift, flip = plan.tracks @ np.array([1, width, margin, self.points, steps], dtype=np.int64)
        advance = kernel(plan.source, self.points, steps, wanted)
        cuts = () if advance is vectorised(plan.source) else self._cuts(step, steps)
        edges = np.array([0, *cuts, self.points], dtype=np.int64)
        slots = np.ones(plan.rows.one + 1 + len(plan.rows.formulas))
        tables = (start, drift, flip, plan.groups, plan.ends, plan.terms, edges)
        advance(work, plan.constants, slots, plan.weights, *tables, width, margin, steps)
        final_places = start + steps * drift + steps % 2 * flip
        for i, first in enumerate(final_places[-len(self.state) :].tolist()):
            self.state[i] = work[first : first + self.points]
        self.memory = dict(zip(plan.memory, work[_row_count(self.program) * width :], strict=False))
        return steps

    def _work(self, step: Step, plan: _Plan, margin: int, steps: int) -> Array:
        """Return the kernel's one array: the rows of the state, then the memory, and then each datum's values."""
        points, size = self.points, len(self.state)
        count, width = _row_count(self.program), points + 2 * margin
        memory = [self.memory[place] for place in plan.memory]
        extras = np.concatenate([memory, *(self._series(place, steps) for place in plan.data)])
        work = np.zeros(count * width + len(extras))
        work[count * width :] = extras
        rows = work[: count * width].reshape(count, width)
        rows[:size, margin : margin + points] = self.state
        if not step.boundaries and not self.program.is_lattice:
            rows[:size] = self.state[:, np.arange(-margin, points + margin) % points]
        return work

    def _series(self, place: Place, steps: int) -> Array:
        side, datum = place
        assert isinstance(datum, Datum)
        return self.series(side, datum.name, self.time + 1 - datum.age, steps)

    def _cuts(self, step: Step, steps: int) -> range:
        """Return where tiles meet in the first step. Each side's nodes stay within the tile at its end."""
        if not step.boundaries:
            return range(0)
        tile = max(_VALUES_PER_TILE // _row_count(self.program), _SHORTEST_TILE)
        clearance = max(side.reach for side in step.boundaries.values()) + 2 * speed(step)
        return range(max(clearance + speed(step) * steps, tile), self.points - clearance, tile)


def _position(program: Program, step: Step) -> int:
    """Return which of the program's steps this is. The usual one comes after the first ones."""
    return next(index for index, each in enumerate((*program.first_steps, program.step)) if each is step)


def _row_count(program: Program) -> int:
    """Return how many rows a kernel works on. A finite-difference kernel has an old and a new row for a component."""
    return len(program.components) * (1 if program.is_lattice else 2)


@lru_cache(maxsize=64)
def _plan(scheme: Scheme, index: int) -> _Plan:
    step = (*scheme.program.first_steps, scheme.program.step)[index]
    rows = boundary_rows(scheme.program, step)
    source = kernel_source(scheme.program, step, rows)
    lists = (rows.before, rows.after, rows.writes)
    sizes = [sum(place[0] == side for place in places) for places in lists for side in ("left", "right")]
    program = scheme.program
    starts = ((side, name) for side, each in program.step.boundaries.items() for name in each.start.writes)
    memory = tuple((side, name) for side, name in starts if isinstance(name, Memory))
    data = tuple(place for place in rows.before if isinstance(place[1], Datum))
    origins: list[Place] = [("left", Value(i, 0)) for i in range(len(program.components))]
    tracks = [
        _track(program, place, memory, data, new)
        for places, new in zip((*lists, origins), (False, False, True, False), strict=True)
        for place in places
    ]
    return _Plan(
        source=source.text,
        rows=rows,
        constants=np.array([real(scheme.substituted(value)) for value in source.constants]),
        weights=np.array([real(scheme.substituted(weight)) for terms in rows.sums for weight in terms.values()]),
        groups=np.array([0, *itertools.accumulate(sizes)], dtype=np.int64),
        ends=np.array([0] * (rows.one + 1) + list(itertools.accumulate(map(len, rows.sums))), dtype=np.int64),
        terms=np.array([slot for terms in rows.sums for slot in terms], dtype=np.int64),
        memory=memory,
        data=data,
        tracks=np.array(tracks, dtype=np.int64).transpose(1, 0, 2).copy(),
    )


def _track(program: Program, place: Place, memory: Sequence[Place], data: Sequence[Place], new: bool) -> list[Any]:
    """Return where a place is in the first step, how far it moves in each, and how far more in the odd ones.

    Each is given by its weights for 1, the rows' width, their margin, the number of nodes and the number of steps.
    """
    one, width, margin, points, steps = np.eye(5, dtype=np.int64)
    still = np.zeros(5, dtype=np.int64)
    side, what = place
    extras = _row_count(program) * width
    if isinstance(what, Memory):
        return [extras + memory.index(place) * one, still, still]
    if isinstance(what, Datum):
        return [extras + len(memory) * one + data.index(place) * steps, one, still]
    node = what.node * one if side == "left" else points - (1 + what.node) * one
    start = what.component * width + margin + node
    if program.is_lattice:
        across = program.velocities[what.component][0] * one
        return [start - across if new else start, -across, still]
    other_rows = len(program.components) * width
    if new or what.post:
        return [start + other_rows, still, -other_rows]
    return [start, still, other_rows]
