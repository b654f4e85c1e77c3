"""The inputs on which a solver is tried."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.runs.convergence import Problem, exact_solution, prepared
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.external import data_read
from lbmverify.solver.numeric import Array

_STEPS = 6
_LONG_RUNS = (16, 40, 100, 300)  # several, since what goes wrong on the way may have died out by the end
_LARGE_MESH = 5003


@dataclass(frozen=True)
class Trial:
    """Populations at time 0, and `data[name][n]` for step n + 1."""

    name: str
    state: Array
    data: Mapping[str, Array]
    steps: int
    generic: bool = False
    """Whether its values are random, so that two rules that agree on it are the same."""
    first_states: tuple[Array, ...] = ()
    """The states after the first steps, for a scheme that is known to hold only later."""

    def reference(self, scheme: Scheme, steps: int) -> CompiledSimulation:
        """Return the scheme's own run, after `steps` steps."""
        run = CompiledSimulation(scheme, self.state, {name: np.r_[row[0], row] for name, row in self.data.items()})
        for state in self.first_states[:steps]:
            run.advance()
            run.state = state.copy()
        run.advance(steps - run.time)
        return run


def small_mesh(scheme: Scheme) -> int:
    """Return a mesh with a bulk that is well away from both sides."""
    return max(24, 3 * scheme.program.minimum_points + 6)


def scales(scheme: Scheme) -> tuple[Array, dict[str, float]]:
    """Return how far each population and datum may be moved. A nonlinear scheme is kept near its base state."""
    state, data = np.abs(base_state(scheme)), base_data(scheme)
    if is_linear(scheme):
        return np.ones(len(state)), dict.fromkeys(data, 1.0)
    usual = np.where(state > 0, state, state.max() or 1.0) / 10
    return usual, dict.fromkeys(data, float(usual.min()))


def random_trial(scheme: Scheme, name: str, points: int, steps: int, size: float = 1.0) -> Trial:
    """Return seeded random populations and data, within `size` times their scales of the base state."""
    generator = np.random.default_rng([points, steps])
    state_scale, data_scale = scales(scheme)
    moves = size * state_scale[:, None] * generator.uniform(-1, 1, (len(state_scale), points))
    data = {
        datum: base_data(scheme)[datum] + size * data_scale[datum] * generator.uniform(-1, 1, steps)
        for datum in data_read(scheme.program)
    }
    return Trial(name, base_state(scheme)[:, None] + moves, _unambiguous(scheme, data), steps, generic=True)


def random_trials(scheme: Scheme) -> Iterator[Trial]:
    """Yield random inputs: for each of the first steps, on meshes of both parities, and of very different sizes."""
    points, linear = small_mesh(scheme), is_linear(scheme)
    for steps in range(1, _STEPS + len(scheme.program.first_steps) + 1):
        yield random_trial(scheme, "random input", points, steps)
    yield random_trial(scheme, "random input", points + 1, _STEPS)
    yield random_trial(scheme, "random input", max(8, 2 * scheme.program.minimum_points), _STEPS)
    yield random_trial(scheme, "random input", _LARGE_MESH, _STEPS)
    for size in (1e6, 1e-9) if linear else (5.0, 1e-3):
        yield random_trial(scheme, f"random input of size {size:g}", points, _STEPS, size)
    for steps in _LONG_RUNS:
        yield random_trial(scheme, "random input", points, steps)


def unit_trials(scheme: Scheme) -> Iterator[Trial]:
    """Yield the base state, and then the same with one population or one datum moved."""
    still = random_trial(scheme, "the base state", small_mesh(scheme), 3, size=0)
    state_scale, data_scale = scales(scheme)
    yield Trial(still.name, still.state, still.data, still.steps)
    for i, node in np.ndindex(*still.state.shape):
        state = still.state.copy()
        state[i, node] += state_scale[i]
        yield Trial(f"a unit in {scheme.program.components[i]} at node {node}", state, still.data, 1)
    for name, row in still.data.items():
        data = {**still.data, name: row + data_scale[name] * (np.arange(still.steps) == 1)}
        yield Trial(f"a unit in {name} at step 2", still.state, data, still.steps)


def convergence_trials(scheme: Scheme, problem: Problem) -> Iterator[Trial]:
    """Yield the smooth problem on each of its meshes, with the data and sources that the scheme's own run has."""
    solution = exact_solution(scheme, problem)
    for points in problem.meshes:
        run, last, _, _ = prepared(scheme, problem, solution, points)
        state, first = run.state.copy(), run.time
        run.advance(last - first)
        data = {
            name: run.series(max(sides), name, first + 1, last - first)
            for name, sides in data_read(scheme.program).items()
        }
        yield Trial("the convergence test", state, _unambiguous(scheme, data), last - first)


def _unambiguous(scheme: Scheme, data: Mapping[str, Array]) -> dict[str, Array]:
    """A solver isn't told the data at time 0. Where a rule reads them, make the two natural guesses agree."""
    older = {name for name, ages in data_read(scheme.program).items() if max(ages.values())}
    base = base_data(scheme)
    return {name: np.array([base[name], *row[1:]]) if name in older else row for name, row in data.items()}
