"""The inputs on which a solver is tried."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lbmverify.analysis.runs.convergence import Problem, exact_solution, prepared
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.program import Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.foreign.external import Solver, along_text, data_read
from lbmverify.solver.numeric import Array

SPARE_STEPS = 3
"""A cause is tested on this many steps beyond the first that differs.

A random trial has data for twice as many, since another difference may show in those under another convention."""

_STEPS = 6
_LONG_RUNS = (16, 40, 100, 300)  # several, since what goes wrong on the way may have died out by the end
_LARGE_MESH = 5003  # nodes in all: more than a block or a tile of most codes, and a prime
_LINEAR_SIZES = (1e6, 1e-9)  # far enough from 1 to meet a limiter or a threshold
_NONLINEAR_SIZES = (5.0, 1e-3)  # 5 moves a population by half of itself
_USUAL_MOVE = 0.1  # the part of itself by which a population of a nonlinear scheme is moved


@dataclass(frozen=True)
class Trial:
    """Populations at time 0, as `state[i, x, ...]`, and `data[name][n]` for step n + 1."""

    name: str
    state: Array
    data: Mapping[str, Array]
    steps: int
    generic: bool = False
    """Whether its values are random, so that two rules that agree on it are the same."""
    first_states: tuple[Array, ...] = ()
    """The states after the first steps, for a scheme that is known to hold only later."""

    @property
    def points(self) -> int:
        return int(self.state.shape[1])


class Probe:
    """A solver, the scheme that it is meant to be, and the inputs that suit the two."""

    def __init__(self, scheme: Scheme, solver: Solver, held: Sequence[str] = ()) -> None:
        """`held` names the data that the solver cannot be told of."""
        self._held = list(held)
        self.scheme, self.solver, self.conventions = scheme, solver, solver.conventions
        self.along = solver.along(scheme)
        """The lengths of the periodic axes. There are none if only uniform states are tried."""
        self.conventions.check(scheme)
        self._check_width()
        self.small_mesh = max(24, 3 * scheme.program.minimum_points + 6)
        """A mesh with a bulk that is well away from both sides."""
        self.base_data = base_data(scheme)
        self._base = base_state(scheme)
        self.linear = is_linear(scheme)
        self.scales = np.ones(len(self._base)) if self.linear else _moves_near(self._base)
        """How far each population may be moved. Data are moved as far as the least of them."""
        self.data_scale = float(self.scales.min())
        self._results: dict[int, Array] = {}
        self._latest: Trial | None = None

    def _check_width(self) -> None:
        program, width = self.scheme.program, self.solver.width
        if width is None:
            return
        if not program.wave_numbers:
            raise InputError("a width is for a 2D or 3D scheme, and this one is one-dimensional")
        reads = [
            read for update in (program.step.bulk, *program.step.boundaries.values()) for read in update.reads.values()
        ]
        reach = max([1, *(abs(distance) for read in reads if isinstance(read, Value) for distance in read.along)])
        if width <= 2 * reach:
            raise InputError(
                f"a width of {width} cannot tell the scheme's offsets along the boundary apart; "
                f"it must be at least {2 * reach + 1}"
            )

    def observed(self, trial: Trial, steps: int) -> Array:
        """Return the solver's populations after some steps of a trial. Those of the latest trial are kept."""
        if trial is not self._latest:
            self._latest, self._results = trial, {}
        if steps not in self._results:
            self._results[steps] = self.solver.advance(self.scheme, trial.state, steps, trial.data)
        return self._results[steps]

    def spread(self, values: Array, points: int) -> Array:
        """Return the state that has the same populations at every node."""
        return np.multiply.outer(values, np.ones((points, *self.along)))

    def base_field(self, points: int) -> Array:
        return self.spread(self._base, points)

    @cached_property
    def fixed_data(self) -> list[str]:
        """The data that are held at their base values. Under constant data, they are all that the code ignores."""
        if not self.conventions.constant_data:
            return self._held
        names = list(data_read(self.scheme.program))
        state = self._random_state(np.random.default_rng(0), self.small_mesh, 1.0)
        usual = self.solver.advance(self.scheme, state, _STEPS, {})
        moved = {name: np.full(_STEPS, self.base_data[name] + self.data_scale) for name in names}
        results = {name: self.solver.advance(self.scheme, state, _STEPS, {name: moved[name]}) for name in names}
        return [name for name in names if np.array_equal(results[name], usual)]

    def random_trial(self, points: int, steps: int, size: float = 1.0, name: str = "random input") -> Trial:
        """Return seeded random populations and data, within `size` times their scales of the base state."""
        generator = np.random.default_rng([points, steps])
        state = self._random_state(generator, points, size)
        data = {}
        for datum in data_read(self.scheme.program):
            moves = size * self.data_scale * generator.uniform(-1, 1, steps + 2 * SPARE_STEPS)
            if datum in self.fixed_data:
                moves[:] = 0
            elif self.conventions.constant_data:
                moves[:] = moves[0]
            data[datum] = self.base_data[datum] + moves
        return Trial(name, state, self._unambiguous(data), steps, generic=True)

    def _random_state(self, generator: np.random.Generator, points: int, size: float) -> Array:
        scales = self.spread(self.scales, points)
        return self.base_field(points) + size * scales * generator.uniform(-1, 1, scales.shape)

    def random_trials(self) -> Iterator[Trial]:
        """Yield random inputs: for each of the first steps, on meshes of both parities, and of very different sizes."""
        program, points = self.scheme.program, self.small_mesh
        for steps in range(1, _STEPS + len(program.first_steps) + 1):
            yield self.random_trial(points, steps)
        yield self.random_trial(points + 1, _STEPS)
        yield self.random_trial(max(8, 2 * program.minimum_points), _STEPS)
        yield self.random_trial(max(_LARGE_MESH // math.prod(self.along), 2 * points + 1), _STEPS)
        for size in _LINEAR_SIZES if self.linear else _NONLINEAR_SIZES:
            yield self.random_trial(points, _STEPS, size, f"random input of size {size:g}")
        for steps in _LONG_RUNS:
            yield self.random_trial(points, steps)

    def unit_trials(self) -> Iterator[Trial]:
        """Yield the base state, and then the same with one population or one datum moved."""
        still = replace(self.random_trial(self.small_mesh, 3, 0, "the base state"), generic=False)
        yield still
        for i, name in enumerate(self.scheme.program.components):
            for node in range(self.small_mesh):
                position = [(node + (1 + axis) * i) % width for axis, width in enumerate(self.along)]  # each in turn
                state = still.state.copy()
                state[i, node, *position] += self.scales[i]
                yield Trial(f"a unit in {name} at node {node}{along_text(position)}", state, still.data, 1)
        for datum in still.data:
            if self.conventions.constant_data or datum in self.fixed_data:
                continue
            moved = still.data[datum].copy()
            moved[1] += self.data_scale
            yield Trial(f"a unit in {datum} at step 2", still.state, {**still.data, datum: moved}, still.steps)

    def convergence_trials(self, problem: Problem) -> Iterator[Trial]:
        """Yield the smooth problem on each of its meshes, with the data and sources that the scheme's own run has."""
        if self.conventions.constant_data or self.fixed_data:
            raise NotApplicable("its data change with time")
        solution = exact_solution(self.scheme, problem)
        for points in problem.meshes:
            run, last, _, _ = prepared(self.scheme, problem, solution, points)
            state, first = np.multiply.outer(run.state, np.ones(self.along)), run.time
            run.advance(last - first)
            data = {
                name: run.series(max(sides), name, first + 1, last - first)
                for name, sides in data_read(self.scheme.program).items()
            }
            yield Trial("the convergence test", state, self._unambiguous(data), last - first)

    def _unambiguous(self, data: dict[str, Array]) -> dict[str, Array]:
        """A solver isn't told the data at time 0. Where a rule reads them, make the two natural guesses agree."""
        if self.conventions.constant_data:
            return data
        older = [name for name, ages in data_read(self.scheme.program).items() if max(ages.values())]
        return data | {name: np.array([self.base_data[name], *data[name][1:]]) for name in older}


def _moves_near(base: Array) -> Array:
    """Return moves that keep a nonlinear scheme near its base state."""
    sizes = np.abs(base)
    return _USUAL_MOVE * np.where(sizes > 0, sizes, sizes.max() or 1.0)
