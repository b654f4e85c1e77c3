"""Run a scheme in double precision, by a kernel that is generated from its program."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from sympy import Expr

from lbmverify.errors import InputError
from lbmverify.scheme.program import Step
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.kernel_cache import compiled
from lbmverify.solver.kernel_source import KernelSource, kernel_source
from lbmverify.solver.numeric import Array, numeric, real
from lbmverify.solver.simulation import Evaluator, Simulation

_UPDATES_PER_CALL = 2 * 10**8  # a kernel cannot be interrupted, so each call is kept short
_STEPS_PER_CALL = 1024


@dataclass(frozen=True)
class _Kernel:
    source: KernelSource
    constants: Array


_KERNELS: WeakKeyDictionary[Scheme, dict[int, _Kernel]] = WeakKeyDictionary()


class CompiledSimulation(Simulation):
    """A run in floating point. It keeps no history, so its memory is proportional to the number of nodes."""

    @staticmethod
    def array(values: Any) -> Array:
        try:
            return np.array(values, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"a run in floating point needs real numbers: {error}") from None

    @staticmethod
    def evaluator(formula: Expr) -> Evaluator:
        return numeric(formula)

    def run(self, step: Step, steps: int) -> int:
        kernel, size = _kernel(self.scheme, step), len(self.state)
        steps = min(steps, _STEPS_PER_CALL, max(_UPDATES_PER_CALL // self.points, 1))
        lattice = self.program.is_lattice
        margin = max(map(abs, step.bulk.nodes_read), default=0) * (steps if lattice else 1)
        work = np.zeros((size if lattice else 2 * size, self.points + 2 * margin))
        work[:size, margin : margin + self.points] = self.state
        memory = self.array([self.memory[key] for key in kernel.source.memory])
        series = [self.series(side, read.name, self.time + 1 - read.age, steps) for side, read in kernel.source.data]
        data = self.array(series).reshape(len(series), steps)
        compiled(kernel.source.text)(work, memory, data, kernel.constants, self.points, margin, steps)
        for i in range(size):
            row, start = (
                (i, margin - steps * self.program.velocities[i][0]) if lattice else (i + steps % 2 * size, margin)
            )
            self.state[i] = work[row, start : start + self.points]
        self.memory |= zip(kernel.source.memory, memory, strict=True)
        return steps


def _kernel(scheme: Scheme, step: Step) -> _Kernel:
    kernels = _KERNELS.setdefault(scheme, {})
    if id(step) not in kernels:  # the scheme keeps its steps alive
        source = kernel_source(scheme.program, step)
        kernels[id(step)] = _Kernel(source, np.array([real(scheme.substituted(value)) for value in source.constants]))
    return kernels[id(step)]
