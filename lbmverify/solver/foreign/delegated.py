"""A run whose steps are taken by someone else's solver."""

import itertools
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from lbmverify.errors import NotApplicable
from lbmverify.scheme.forces import force_name
from lbmverify.scheme.program import Memory, Side, Step
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.compiled import CompiledSimulation, FloatingSimulation
from lbmverify.solver.foreign.external import Solver, SolverError, data_read
from lbmverify.solver.numeric import Array, real
from lbmverify.solver.simulation import Data

_LONG_CALL = 16  # steps
_HUGE = 1e30  # close enough to the largest single for a correct solver to overflow
_SAME = 1e-12  # two runs that differ by less than this part of their values differ by rounding
_UNIFORM = 1e-5  # leaves room for rounding in single precision, which may differ from row to row


class DelegatedSimulation(FloatingSimulation):
    """A solver may remember what we cannot see, so each call starts from the first state.

    That would make a long run with many stops very slow. So a solver that is seen to remember nothing goes on from
    a later state.
    """

    def __init__(self, solver: Solver, meant: Scheme, scheme: Scheme, state: Any, data: Data | None, time: int) -> None:
        """`meant` is the scheme that the solver was written for. It has the rules of `scheme`."""
        super().__init__(scheme, state, data, time)
        self._solver, self._meant = solver, meant
        if solver.conventions.after_collision:  # a run is judged by its moments, which only a force changes
            self.state = self.collided()
        self._origin = self.state.copy(), time
        self._resumption: tuple[Array, int] | None = None

    def conserved(self) -> Array:
        moments = super().conserved()
        if self._solver.conventions.after_collision:
            for row, name in zip(moments, self.program.conserved, strict=True):
                if name.name in self.scheme.definition.force:
                    row -= real(self.scheme.parameters[force_name(name)])
        return moments

    def restart(self, state: Any, memory: Mapping[tuple[Side, Memory], Any], time: int) -> None:
        if self.memory or self.program.first_steps:
            raise NotApplicable(f"this run sets the scheme's memory, which the solver {self._solver.name} keeps itself")
        super().restart(state, memory, time)
        self._origin, self._resumption = (self.state.copy(), time), None

    def run(self, step: Step, steps: int) -> int:
        if self._resumption and self._is_forgetful:
            self._origin = self._resumption
        state, start = self._origin
        count = self.time + steps - start
        data = {
            name: self._shared(name, list(sides), start + 1, count) for name, sides in data_read(self.program).items()
        }
        self.state = self._advanced(state, count, data, may_overflow=True)
        if not np.isfinite(self.state).all() and not self._overflows(data, count):
            self.state = self._advanced(state, count, data, may_overflow=False)
        if count >= _LONG_CALL and np.isfinite(self.state).all():
            self._resumption = self.state.copy(), start + count
        return steps

    def _advanced(self, state: Array, steps: int, data: Mapping[str, Array], may_overflow: bool) -> Array:
        """Return the solver's result. One that has periodic axes gets the same values at each place on them."""
        solver, along = self._solver, self._solver.along(self._meant)
        for name, row in data.items():
            if solver.conventions.constant_data and (row != base_data(self.scheme)[name]).any():
                raise NotApplicable(f"this run moves '{name}', and the solver {solver.name} has constant data")
        field = np.multiply.outer(state, np.ones(along))
        rows = solver.advance(self._meant, field, steps, data, may_overflow).reshape(*state.shape, -1)
        if np.isfinite(rows).all() and np.ptp(rows, axis=2).max() > _UNIFORM * np.abs(rows).max():
            raise SolverError(
                f"the solver {solver.name} makes a state that is uniform along the boundary vary along it by step "
                f"{steps}: its axes are not periodic, or a mode grows from rounding"
            )
        return rows[:, :, 0]

    @cached_property
    def _is_forgetful(self) -> bool:
        """Whether a run on random input gives the same result when it is made in pieces."""
        if self.memory or self.program.first_steps:
            return False
        generator, base = np.random.default_rng(0), base_state(self.scheme)[:, None]
        size = 1e-3 * (np.abs(base).max() or 1.0)
        state = base + size * generator.random((len(base), min(self.points, 8 * self.program.minimum_points)))
        steps = 2 * _LONG_CALL + 1
        data = {name: np.full(steps, base_data(self.scheme)[name]) for name in data_read(self.program)}
        if not self._solver.conventions.constant_data:
            data = {name: row + size * generator.random(steps) for name, row in data.items()}
        whole = self._advanced(state, steps, data, may_overflow=True)
        for start, end in itertools.pairwise([0, _LONG_CALL, steps - 2, steps]):
            rest = {name: row[start:] for name, row in data.items()}
            state = self._advanced(state, end - start, rest, may_overflow=True)
        return bool(np.abs(state - whole).max() <= _SAME * np.abs(whole).max())

    def _shared(self, name: str, sides: list[Side], first: int, count: int) -> Array:
        values, *others = (self.series(side, name, first, count) for side in sides)
        if any(not np.array_equal(values, other) for other in others):
            raise NotApplicable(
                f"the two sides need different values of '{name}', and a solver gets one sequence of it; "
                "give one side a datum of its own in 'data'"
            )
        return values

    def _overflows(self, data: Mapping[str, Array], steps: int) -> bool:
        """Return whether the scheme itself overflows, so that the solver is right to."""
        run = CompiledSimulation(self.scheme, self._origin[0], {name: [row[0], *row] for name, row in data.items()})
        run.advance(steps)
        return not np.abs(run.state).max() < _HUGE
