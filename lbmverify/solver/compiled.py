"""Run a scheme in double precision, by a kernel that is generated from its program."""

import itertools
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.errors import InputError
from lbmverify.scheme.program import Datum, Memory, Step, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.kernel_cache import kernel, vectorised
from lbmverify.solver.kernel_rows import Place, Rows, boundary_rows
from lbmverify.solver.kernel_source import kernel_source, speed
from lbmverify.solver.numeric import Array, numeric, real
from lbmverify.solver.simulation import Evaluator, Simulation

_UPDATES_PER_CALL = 5 * 10**8  # a kernel cannot be interrupted, so each call is kept short
_STEPS_PER_CALL = 1024
_VALUES_PER_TILE = 3072  # fits the first cache of any processor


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


class FloatingSimulation(Simulation):
    """A run whose numbers are doubles."""

    @staticmethod
    def array(values: Any) -> Array:
        try:
            return np.array(values, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"a run in floating point needs real numbers: {error}") from None

    @staticmethod
    def evaluator(formula: Expr) -> Evaluator:
        return numeric(formula)


class CompiledSimulation(FloatingSimulation):
    """A run by a generated kernel. It keeps no history, so its memory is proportional to the number of nodes."""

    def run(self, step: Step, steps: int) -> int:
        program, points, size = self.program, self.points, len(self.state)
        plan = _plan(self.scheme, [each is step for each in (*program.first_steps, program.step)].index(True))
        wanted, steps = steps, min(steps, _STEPS_PER_CALL, max(_UPDATES_PER_CALL // self.state.size, 1))
        margin = speed(step) * (steps if program.is_lattice else 1)
        width, count = points + 2 * margin, size if program.is_lattice else 2 * size
        data = {place: self._series(place, steps) for place in plan.rows.before if isinstance(place[1], Datum)}
        # After the rows come the memory, and then each datum's values.
        extras: dict[Place, int] = {place: count * width + k for k, place in enumerate(self.memory)}
        extras |= {place: count * width + len(self.memory) + k * steps for k, place in enumerate(data)}
        work = np.zeros(count * width + len(self.memory) + len(data) * steps)
        work[count * width :] = np.concatenate([list(self.memory.values()), *data.values()])
        rows = work[: count * width].reshape(count, width)
        rows[:size, margin : margin + points] = self.state
        if not step.boundaries and not program.is_lattice:
            rows[:size] = self.state[:, np.arange(-margin, points + margin) % points]
        reads = [self._track(place, extras, width, margin, False) for place in (*plan.rows.before, *plan.rows.after)]
        writes = [self._track(place, extras, width, margin, True) for place in plan.rows.writes]
        tracks = np.array(reads + writes, dtype=np.int64).reshape(-1, 3).T.copy()
        advance = kernel(plan.source, points, steps, wanted)
        edges = [0, *(() if advance is vectorised(plan.source) else self._cuts(step, steps)), points]
        slots = np.ones(plan.rows.one + 1 + len(plan.rows.formulas))
        tables = (*tracks, plan.groups, plan.ends, plan.terms, np.array(edges, dtype=np.int64))
        advance(work, plan.constants, slots, plan.weights, *tables, width, margin, steps)
        for i in range(size):
            start, drift, flip = self._track(("left", Value(i, 0)), extras, width, margin, False)
            self.state[i] = work[start + steps * drift + steps % 2 * flip :][:points]
        self.memory = {place: work[extras[place]] for place in self.memory}
        return steps

    def _series(self, place: Place, steps: int) -> Array:
        side, datum = place
        assert isinstance(datum, Datum)
        return self.series(side, datum.name, self.time + 1 - datum.age, steps)

    def _track(self, place: Place, extras: Any, width: int, margin: int, new: bool) -> tuple[int, int, int]:
        """Return where a place is in the first step, how far it moves in each, and how far more in the odd ones."""
        side, what = place
        if isinstance(what, Memory | Datum):
            return extras[place], int(isinstance(what, Datum)), 0
        start = what.component * width + margin + self.node(what.node, side)
        if self.program.is_lattice:
            across = self.program.velocities[what.component][0]
            return start - across * new, -across, 0
        other = len(self.state) * width
        return (start + other, 0, -other) if new or what.post else (start, 0, other)

    def _cuts(self, step: Step, steps: int) -> range:
        """Return where tiles meet in the first step. Each side's nodes stay within the tile at its end."""
        if not step.boundaries:
            return range(0)
        tile = max(_VALUES_PER_TILE // len(self.state) // (1 if self.program.is_lattice else 2), 256)
        clearance = max(side.reach for side in step.boundaries.values()) + 2 * speed(step)
        return range(max(clearance + speed(step) * steps, tile), self.points - clearance, tile)


@lru_cache(maxsize=64)
def _plan(scheme: Scheme, index: int) -> _Plan:
    step = (*scheme.program.first_steps, scheme.program.step)[index]
    rows = boundary_rows(scheme.program, step)
    source = kernel_source(scheme.program, step, rows)
    lists = (rows.before, rows.after, rows.writes)
    sizes = [sum(place[0] == side for place in places) for places in lists for side in ("left", "right")]
    return _Plan(
        source=source.text,
        rows=rows,
        constants=np.array([real(scheme.substituted(value)) for value in source.constants]),
        weights=np.array([real(scheme.substituted(weight)) for terms in rows.sums for weight in terms.values()]),
        groups=np.array([0, *itertools.accumulate(sizes)], dtype=np.int64),
        ends=np.array([0] * (rows.one + 1) + list(itertools.accumulate(map(len, rows.sums))), dtype=np.int64),
        terms=np.array([slot for terms in rows.sums for slot in terms], dtype=np.int64),
    )
