"""A solver's response to unit inputs about the base state, and the rule that explains one of its values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np

from lbmverify.analysis.probing.comparison import ROUNDING
from lbmverify.analysis.probing.trials import random_trial, scales
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Datum
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.foreign.external import Solver, data_read
from lbmverify.solver.numeric import Array

HORIZON = 7
"""The last step whose response is probed."""

_DIFFERENCE = 2.0**-7  # of the scales; the differences are of fourth order, so their error is near 1e-12
_DIFFERENTIATED = 1e-9


@dataclass(frozen=True, order=True)
class Stored:
    """A population before collision, `age` steps before time n."""

    age: int
    node: int
    component: int


Rule: TypeAlias = dict[Stored | Datum, float]
"""A value at time n + 1, as a weighted sum."""


class Responses:
    """The solver as a linear map from perturbations of the first state and the data."""

    def __init__(self, scheme: Scheme, solver: Solver, points: int) -> None:
        self.scheme, self.solver, self.points = scheme, solver, points
        self.size = len(scheme.program.components)
        self.names = list(dict.fromkeys([*data_read(scheme.program), *map(str, scheme.definition.data)]))
        self.names += [name for name in ("g", "S") if name in scheme.program.data and name not in self.names]
        self._inputs = self.size * points + HORIZON * len(self.names)
        self._base, self._base_data = base_state(scheme)[:, None], base_data(scheme)
        self._known = {0: np.eye(self.size * points, self._inputs).reshape(self.size, points, -1)}

    def moved(self, state: Array, data: Mapping[str, Array], steps: int, factor: float) -> Array:
        """Return the solver's result for the base state plus `factor` times a perturbation."""
        series = {name: self._base_data[name] + factor * row for name, row in data.items()}
        return self.solver.advance(self.scheme, self._base + factor * state, steps, series)

    @cached_property
    def offset(self) -> Array:
        """How far one step moves the base state."""
        return self.moved(np.zeros((self.size, self.points)), {}, 1, 0) - self._base

    @cached_property
    def _superposition(self) -> float:
        """How far the solver is from linear on a random input, in parts of that input."""
        trial = random_trial(self.scheme, "", self.points, 3)
        state, data = trial.state - self._base, {name: row - self._base_data[name] for name, row in trial.data.items()}
        still, once, other = (self.moved(state, data, 3, factor) for factor in (0, 1, -1 / 3))
        return float(np.abs(once - still + 3 * (other - still)).max() / max(np.abs(once - still).max(), 1e-300))

    @property
    def linear(self) -> bool:
        """Whether the solver is linear, to single precision at least."""
        return self._superposition < ROUNDING["single"]

    @property
    def accuracy(self) -> float:
        """How well a weight of order 1 is known."""
        if not self.linear:
            return _DIFFERENTIATED
        double = ROUNDING["double"] * (1 if is_linear(self.scheme) else 100)
        return double if self._superposition < double else ROUNDING["single"]

    def derivative(self, state: Array, data: Mapping[str, Array], steps: int) -> Array:
        """Return the change of the solver's result for a small perturbation of order 1."""
        scale = float(scales(self.scheme)[0].min())
        if self.linear:
            still = self.offset + self._base if steps == 1 else self.moved(state, data, steps, 0)
            return (self.moved(state, data, steps, scale) - still) / scale
        h = _DIFFERENCE * (scale / 10 if is_linear(self.scheme) else scale)
        near, far = (self.moved(state, data, steps, k * h) - self.moved(state, data, steps, -k * h) for k in (1, 2))
        return (8 * near - far) / (12 * h)

    def at(self, step: int) -> Array:
        """Return `response[population, node, input]` after `step` steps."""
        if step not in self._known:
            response = np.zeros_like(self._known[0])
            for k, unit in enumerate(np.eye(self._inputs)[: self.size * self.points + step * len(self.names)]):
                state, series = np.split(unit, [self.size * self.points])
                data = dict(zip(self.names, series.reshape(HORIZON, -1).T, strict=True))
                response[:, :, k] = self.derivative(state.reshape(self.size, -1), data, step)
            self._known[step] = response
        return self._known[step]

    def rule(self, component: int, node: int, steps: range, memory: int, settled: int = 0) -> Rule | None:
        """Return the one rule that gives this value at each of `steps`, from at most `memory` steps before time n.

        Unit inputs span all others, so a rule that fits them is the code's. Where several fit, because old values
        can be told from newer ones, it is the one in the newest and nearest values.
        Before the step `settled`, it need hold only for runs that start at equilibrium, with quiet data.
        """

        def stacked(row: Callable[[int], Array]) -> Array:
            return np.concatenate([self._at_equilibrium(row(step)) if step < settled else row(step) for step in steps])

        nodes = sorted(range(self.points), key=lambda other: abs(other - node))
        ages = range(memory + 1)
        candidates: list[Stored | Datum] = [Datum(name, age) for age in ages for name in self.names]
        candidates += [Stored(age, other, i) for age in ages for other in nodes for i in range(self.size)]
        target = stacked(lambda step: self.at(step)[component, node])
        noise = 16 * self.accuracy * max(1.0, float(np.abs(target).max()))
        chosen, columns, basis, rest = [], [], np.zeros((0, len(target))), target
        for candidate in candidates:
            if np.abs(rest).max() <= noise:
                break
            column = stacked(partial(self._history, candidate))
            new = column - basis.T @ (basis @ column)
            new -= basis.T @ (basis @ new)
            if np.linalg.norm(new) > self.accuracy**0.5 * max(float(np.linalg.norm(column)), 1.0):
                chosen.append(candidate)
                columns.append(column)
                basis = np.vstack([basis, new / np.linalg.norm(new)])
                rest = rest - basis[-1] * (basis[-1] @ rest)
        if np.abs(rest).max() > noise:
            return None
        if not chosen:
            return {}
        weights = np.linalg.lstsq(np.transpose(columns), target)[0]
        kept = np.flatnonzero(np.abs(weights) > noise)
        weights = np.linalg.lstsq(np.transpose(columns)[:, kept], target)[0]
        return {chosen[k]: float(weight) for k, weight in zip(kept, weights, strict=True)}

    def _at_equilibrium(self, row: Array) -> Array:
        """Return a response to unit moments at equilibrium, and to data after their first value."""
        state, data = np.split(row, [self.size * self.points])
        return np.concatenate([(self._equilibria.T @ state.reshape(self.size, -1)).ravel(), data[len(self.names) :]])

    @cached_property
    def _equilibria(self) -> Array:
        return np.array(linear_form(self.scheme).equilibrium.tolist(), dtype=np.float64)

    def _history(self, read: Stored | Datum, step: int) -> Array:
        """Return the response of what is read during `step`. Before time 0 the state repeats, and data are zero."""
        if isinstance(read, Stored):
            return np.asarray(self.at(max(step - 1 - read.age, 0))[read.component, read.node])
        index = self.size * self.points + (step - 1 - read.age) * len(self.names) + self.names.index(read.name)
        return np.asarray((np.arange(self._inputs) == index) * float(step > read.age))
