"""A run whose steps are taken by someone else's solver."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import Memory, Side, Step
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import CompiledSimulation, FloatingSimulation
from lbmverify.solver.external import Solver, data_read
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import Data

_HUGE = 1e30  # close enough to the largest single for a correct solver to overflow


class DelegatedSimulation(FloatingSimulation):
    """Each call to the solver starts from the first state, since the solver may remember what we cannot see."""

    def __init__(self, solver: Solver, meant: Scheme, scheme: Scheme, state: Any, data: Data | None, time: int) -> None:
        """`meant` is the scheme that the solver was written for. It has the rules of `scheme`."""
        super().__init__(scheme, state, data, time)
        self._solver, self._meant = solver, meant
        self._origin = self.state.copy(), time

    def restart(self, state: Any, memory: Mapping[tuple[Side, Memory], Any], time: int) -> None:
        if self.memory or self.program.first_steps:
            raise NotApplicable(f"this run sets the scheme's memory, which the solver {self._solver.name} keeps itself")
        super().restart(state, memory, time)
        self._origin = self.state.copy(), time

    def run(self, step: Step, steps: int) -> int:
        state, start = self._origin
        count = self.time + steps - start
        data = {
            name: self._shared(name, list(sides), start + 1, count) for name, sides in data_read(self.program).items()
        }
        self.state = self._solver.advance(self._meant, state, count, data, may_overflow=True)
        if not np.isfinite(self.state).all() and not self._overflows(data, count):
            self.state = self._solver.advance(self._meant, state, count, data)
        return steps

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
