"""A solver's response to small inputs about the base state, and the linear rule that explains one of its values."""

import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lbmverify.analysis.probing.comparison import DOUBLE, SINGLE
from lbmverify.analysis.probing.reference import used
from lbmverify.analysis.probing.trials import Probe
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import NO_OFFSET, Datum, Offset, as_offset
from lbmverify.solver.foreign.external import data_read
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import seen_from

HORIZON = 7
"""The last step whose response is probed."""

# A nonlinear code is differentiated to fourth order. These are the step, in parts of the scales, and the accuracy.
_DOUBLE_STEP, _DOUBLE_DERIVATIVE = 2.0**-7, 1e-9
_SINGLE_STEP, _SINGLE_DERIVATIVE = 2.0, 1e-5
_SUSPECT = 10  # code that should be linear and isn't may have a kink nearby, so its step is this much smaller
_BASE_ROUNDING = 100  # a linear code that is probed about a base state rounds that too, which is far larger
_NOISE = 16  # times the accuracy: a smaller response is none
_FEW_SAMPLES = 4  # enough to show whether a response is zero
_SPARE_EQUATIONS = 16  # beyond the unknowns, so that a fit is no accident and is well conditioned
_MOST_TERMS = 1500  # to choose a rule's from; the cost is their number cubed


@dataclass(frozen=True, order=True)
class Stored:
    """A population as the solver stores it, `age` steps before time n."""

    age: int
    node: int
    component: int
    along: Offset = NO_OFFSET


Term: TypeAlias = Stored | Datum
Rule: TypeAlias = dict[Term, float]
"""A value at time n + 1, as a weighted sum."""
Outputs: TypeAlias = Callable[[int, Callable[[int], Array]], Array]
"""Gives the values that rules are wanted for at a step, from the responses by step."""


class Responses:
    """The solver as a linear map from perturbations of the first state and the data, known by random samples.

    A response has the axes `[population, node, *along, sample]`.
    """

    def __init__(self, probe: Probe, points: int, populations: Array | None = None) -> None:
        """`populations` are those of the base state, if they are not the scheme's."""
        self._populations = populations
        self.probe, self.scheme, self.points = probe, probe.scheme, points
        program = self.scheme.program
        self.size = len(program.components)
        self.names = list(dict.fromkeys([*data_read(program), *map(str, self.scheme.definition.data)]))
        self.names += [name for name in ("g", "S") if name in program.data and name not in self.names]
        self.base = probe.base_field(points) if populations is None else probe.spread(populations, points)
        self._used = used(self.scheme, self.base.shape)
        self._samples: dict[tuple[int, bool], list[Array]] = {}
        self._inputs: dict[tuple[int, bool], tuple[Array, dict[str, Array]]] = {}
        self._still: dict[int, Array] = {}
        self._reaches: dict[int, tuple[Array, Array]] = {}

    def on_mesh(self, points: int) -> "Responses":
        """Return the responses on another mesh, where the code is taken to be as linear as on this one."""
        other = Responses(self.probe, points, self._populations)
        other._superposition = self._superposition
        return other

    def moved(self, state: Array, data: Mapping[str, Array], steps: int, factor: float) -> Array:
        """Return the solver's result for the base state plus `factor` times a perturbation."""
        series = {name: self.probe.base_data[name] + factor * row for name, row in data.items()}
        result = self.probe.solver.advance(self.scheme, self.base + factor * state, steps, series)
        return np.where(self._used, result, self.base)

    def _unmoved(self, steps: int) -> Array:
        if steps not in self._still:
            self._still[steps] = self.moved(self.base, {}, steps, 0)
        return self._still[steps]

    @property
    def drift(self) -> Array:
        """How far one step moves the base state."""
        return np.asarray(self._unmoved(1) - self.base)

    @cached_property
    def _superposition(self) -> float:
        """How far the solver is from linear on a random input, in parts of that input."""
        steps, trial = 3, self.probe.random_trial(self.points, 3)
        data = {name: row - self.probe.base_data[name] for name, row in trial.data.items()}
        once, back = (self.moved(trial.state - self.base, data, steps, k) - self._unmoved(steps) for k in (1, -1 / 3))
        return float(np.abs(once + 3 * back).max() / (np.abs(once).max() or 1.0))

    @property
    def linear(self) -> bool:
        """Whether the solver is linear, to single precision at least."""
        return self._superposition < SINGLE

    @property
    def accuracy(self) -> float:
        """How well a weight of order 1 is known."""
        if not self.linear:
            return _SINGLE_DERIVATIVE if self.probe.conventions.single_precision else _DOUBLE_DERIVATIVE
        double = DOUBLE if self.probe.linear else _BASE_ROUNDING * DOUBLE
        return double if self._superposition < double else SINGLE

    def noise(self, values: Array | float = 1.0) -> float:
        """Return the size below which a difference between responses as large as `values` is none."""
        return _NOISE * self.accuracy * max(1.0, float(np.abs(values).max()))

    @property
    def _step(self) -> float:
        """That of the differences, for a nonlinear code."""
        step = self.probe.data_scale * (_SINGLE_STEP if self.probe.conventions.single_precision else _DOUBLE_STEP)
        return step / _SUSPECT if self.probe.linear else step

    def derivative(self, state: Array, data: Mapping[str, Array], steps: int) -> Array:
        """Return the change of the solver's result F for a perturbation of order 1. If F is nonlinear, that is

        (8 (F(h) - F(-h)) - (F(2h) - F(-2h)))/(12 h),   which is off by a term in h^4.
        """
        scale = self.probe.data_scale
        if self.linear:
            return (self.moved(state, data, steps, scale) - self._unmoved(steps)) / scale
        h = self._step
        near, far = (self.moved(state, data, steps, k * h) - self.moved(state, data, steps, -k * h) for k in (1, 2))
        return (8 * near - far) / (12 * h)

    def at(self, step: int, count: int = _FEW_SAMPLES, at_equilibrium: bool = False) -> Array:
        """Return the responses to the first `count` random inputs, after `step` steps."""
        known = self._samples.setdefault((step, at_equilibrium), [])
        for sample in range(len(known), count):
            state, data = self._input(sample, at_equilibrium)
            known.append(self.derivative(state, data, step) if step else state)
        return np.stack(known[:count], axis=-1)

    def _input(self, sample: int, at_equilibrium: bool) -> tuple[Array, dict[str, Array]]:
        """Return a random perturbation of the state and the data. One at equilibrium has quiet data at first."""
        if (sample, at_equilibrium) not in self._inputs:
            generator = np.random.default_rng([sample, at_equilibrium])
            state = generator.uniform(-1, 1, self.base.shape)
            data = generator.uniform(-1, 1, (len(self.names), HORIZON))
            if at_equilibrium:
                equilibria = np.array(linear_form(self.scheme.periodic()).equilibrium.tolist(), dtype=np.float64)
                state = np.tensordot(equilibria, state[: equilibria.shape[1]], axes=1)
                data[:, 0] = 0
            if self.probe.conventions.constant_data:
                data[:] = data[:, :1]
            self._inputs[sample, at_equilibrium] = state, dict(zip(self.names, data, strict=True))
        return self._inputs[sample, at_equilibrium]

    def samples_for(self, unknowns: int, steps: int = 1) -> int:
        """Return how many samples give enough equations. Each gives one for each step and place along the side."""
        equations = unknowns + unknowns // 4 + _SPARE_EQUATIONS
        return math.ceil(equations / (steps * math.prod(self.probe.along)))

    def sites(self, step: int, pick: Callable[[Array], Array]) -> set[tuple[int, Offset]]:
        """Return the nodes, and the offsets along the side, whose first state some values depend on after `step` steps.

        `pick` takes those values from a response. Each plane of nodes is moved on its own, and then one row across.
        """
        if step not in self._reaches:
            self._reaches[step] = self._by_plane(step), self._by_row(step)
        by_plane, by_row = (np.abs(pick(each)) > self.noise() for each in self._reaches[step])
        nodes = np.flatnonzero(by_plane.reshape(-1, self.points).any(axis=0)).tolist()
        offsets = [NO_OFFSET]
        if self.probe.along:  # the value at y reads row 0 at the offset -y
            moved = by_row.reshape(-1, *self.probe.along).any(axis=0)
            offsets = [self.offset(-position) for position in np.argwhere(moved)]
        return set(itertools.product(nodes, offsets))

    def offset(self, distances: NDArray[np.intp]) -> Offset:
        """Return the shortest offset that leads to the same place on the periodic axes."""
        widths = np.array(self.probe.along)
        back = (widths - 1) // 2
        return as_offset(((distances + back) % widths - back).tolist())

    def _change(self, state: Array, step: int) -> Array:
        """Return a one-sided difference. It takes one call, and is zero where the result doesn't depend on `state`."""
        size = self.probe.data_scale if self.linear else self._step
        return (self.moved(state, {}, step, size) - self._unmoved(step)) / size

    def _by_plane(self, step: int) -> Array:
        state, responses = self._input(0, at_equilibrium=False)[0], []
        for node in range(self.points):
            plane = np.zeros_like(state)
            plane[:, node] = state[:, node]
            responses.append(self._change(plane, step))
        return np.stack(responses, axis=-1)

    def _by_row(self, step: int) -> Array:
        state = self._input(0, at_equilibrium=False)[0]
        first_row = np.zeros(self.probe.along)
        first_row.flat[0] = 1
        return self._change(state * first_row, step)[..., None]

    def rule(
        self, component: int, node: int, steps: range, memory: int, settled: int = 0, outputs: Outputs | None = None
    ) -> Rule | None:
        """Return the one rule that gives this value at each of `steps`, from at most `memory` steps before time n.

        The weights w of the terms x_k that the value y can depend on solve

            sum over k of w_k x_k = y,   for each sample, each step and each place along the side.

        The samples are random, and there are more equations than weights. So a rule that fits is the code's.
        Where several fit, because old values can be told from newer ones, it is the one in the newest and nearest.
        Before the step `settled`, it need hold only for runs that start at equilibrium, with quiet data.
        The value is a stored one, unless `outputs` gives others.
        """
        terms = self._terms(component, node, steps[0], memory, whole_node=outputs is not None)
        if len(terms) > _MOST_TERMS:
            return None
        data = len(self.names) * (memory + 1)  # they are the same all along the side, so they need samples of their own
        count = max(self.samples_for(len(terms), len(steps)), data + _FEW_SAMPLES)
        columns, values = [], []
        for step in steps:
            at_equilibrium = step < settled
            response = partial(self.at, count=count, at_equilibrium=at_equilibrium)
            values.append((outputs(step, response) if outputs else response(step))[component, node].ravel())
            states = [response(max(step - 1 - age, 0)) for age in range(memory + 1)]
            columns.append([self._history(term, step, states, at_equilibrium).ravel() for term in terms])
        matrix = np.concatenate(columns, axis=1).T if terms else np.zeros((sum(map(len, values)), 0))
        weights = self._sparse_solution(matrix, np.concatenate(values))
        return None if weights is None else {terms[k]: weight for k, weight in weights.items()}

    def _terms(self, component: int, node: int, first: int, memory: int, whole_node: bool) -> list[Term]:
        """Return what a value may be a sum of, the newest and nearest first."""
        terms: list[Term] = [Datum(name, age) for age in range(memory + 1) for name in self.names]
        sites: set[tuple[int, Offset]] = set()
        for age in range(memory + 1):
            for step in range(1, max(first, age + 1) + 1):
                sites |= self.sites(step, lambda response: response[slice(None) if whole_node else component, node])
            for other, offset in sorted(sites, key=lambda site: (abs(site[0] - node), np.abs(site[1]).sum(), site)):
                terms += [Stored(age, other, i, offset) for i in range(self.size)]
        return terms

    def _history(self, term: Term, step: int, states: list[Array], at_equilibrium: bool) -> Array:
        """Return the samples of what is read during `step`. Before time 0 the state repeats, and data are zero."""
        if isinstance(term, Stored):
            return seen_from(states[term.age][term.component, term.node], term.along[: len(self.probe.along)], 0)
        values: Array = np.zeros(states[0].shape[2:])
        if step > term.age:
            inputs = (self._input(sample, at_equilibrium) for sample in range(states[0].shape[-1]))
            values += [data[term.name][step - 1 - term.age] for _, data in inputs]
        return values

    def _sparse_solution(self, matrix: Array, values: Array) -> dict[int, float] | None:
        """Return the weights, by column, that give `values` from the earliest columns that can, or None."""
        noise = self.noise(values)
        triangle = np.asarray(np.linalg.qr(np.column_stack([matrix, values]), mode="r"))
        lengths = np.maximum(np.linalg.norm(matrix, axis=0), 1.0)
        is_new = np.abs(np.diag(triangle)[:-1]) > math.sqrt(self.accuracy) * lengths
        # What is left of the values after the first k columns is the end of the triangle's last column.
        left = np.sqrt(np.cumsum(triangle[::-1, -1] ** 2))[::-1]
        enough = int(np.count_nonzero(left[:-1] > noise))
        chosen = np.flatnonzero(is_new[:enough])
        weights = np.linalg.lstsq(matrix[:, chosen], values, rcond=None)[0]
        chosen = chosen[np.abs(weights) > noise]
        weights = np.linalg.lstsq(matrix[:, chosen], values, rcond=None)[0]
        if np.abs(matrix[:, chosen] @ weights - values).max() > noise * max(1.0, math.sqrt(len(chosen))):
            return None
        return dict(zip(chosen.tolist(), weights.tolist(), strict=True))
