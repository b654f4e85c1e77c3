"""Follow a small perturbation of a scheme's base state, however much it grows."""

import math
from collections.abc import Mapping

import numpy as np

from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Memory, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.binding import simulation
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.numeric import Array

_SMALL = 2.0**-24  # about a base state, rounding is then 1e-9 of the perturbation and its square 1e-7
_LINEAR_LEEWAY, _NONLINEAR_LEEWAY = 40, 4  # powers of two by which a perturbation may change before it is rescaled
_OVERSHOOT = 2.5  # a stride that changes it by more than this many leeways is taken again, in halves
_LINEAR_RESOLUTION, _NONLINEAR_RESOLUTION = 1e-13, 1e-6  # some hundred times the rounding of a step
_STEADY = 1e-13  # a base state that moves by less than this part of itself moves by rounding only


class Perturbation:
    """The scheme itself is run, and its distance from the base state is rescaled by powers of two on the way.

    That changes no digit of a linear scheme's perturbation, and keeps a nonlinear scheme's in the linear regime.
    The true perturbation is `state` times exp(`log_scale`).
    """

    def __init__(self, scheme: Scheme, points: int, side: Side, seen: int) -> None:
        scheme.check_points(points)
        form = linear_form(scheme)
        self.moments: Array = CompiledSimulation.array(form.moments.tolist())
        self.equilibria: Array = CompiledSimulation.array(form.equilibrium.tolist())
        self.log_scale = 0.0
        self._scheme, self._side, self._data = scheme, side, base_data(scheme)
        self._nodes = _nearest(side, seen, points)
        self._base = base_state(scheme)[:, None]
        self._run = simulation(scheme, np.repeat(self._base, points, axis=1), self._data)
        self._base_memory = dict(self._run.memory)
        self._check_steady()
        exact = is_linear(scheme) and not self._base.any()
        self._amplitude = 1.0 if exact else _SMALL * (float(np.abs(self._base).max()) or 1.0)
        self._leeway = _LINEAR_LEEWAY if exact else _NONLINEAR_LEEWAY
        self.resolution = _LINEAR_RESOLUTION if exact else _NONLINEAR_RESOLUTION
        """The part of the perturbation's norm below which a value is mere rounding."""
        self._stride = 2**30

    @property
    def state(self) -> Array:
        """The perturbation of each component at the nodes that are seen, counted from the side."""
        return np.asarray((self._run.state[:, self._nodes] - self._base) / self._amplitude)

    def start(self, state: Array, memory: Mapping[Memory, float] | None) -> None:
        """Set the perturbation at time 0. Without `memory`, the scheme starts its memory as usual."""
        size = float(np.abs(state).max()) or 1.0
        self.log_scale, factor = math.log(size), self._amplitude / size
        first = self._run.state.copy()
        first[:, self._nodes] += factor * state
        self._run = simulation(self._scheme, first, self._data)
        if memory is not None and self._base_memory:
            added = {(self._side, name): factor * value for name, value in memory.items()}
            self._run.restart(first, {key: value + added.get(key, 0) for key, value in self._base_memory.items()}, 0)

    def advance_to(self, time: int) -> None:
        """Run until `time`, in strides over which the perturbation stays in range."""
        run = self._run
        while run.time < time:
            before = run.state.copy(), dict(run.memory), run.time
            stride = min(self._stride, time - run.time)
            run.advance(stride)
            size = self._size()
            power = math.log2(size) if size else -math.inf
            in_range = abs(power) <= _OVERSHOOT * self._leeway
            if stride > 1 and not in_range and (size or self._was_alive(before[0])):
                self._stride = stride // 2
                run.restart(*before)
            elif not math.isfinite(size):
                raise Inconclusive(f"step {run.time} is not finite, though it starts close to the base state")
            elif size and abs(power) > self._leeway:
                self._rescale(round(power))
            elif stride == self._stride:
                self._stride *= 2

    def _was_alive(self, state: Array) -> bool:
        return bool((state[:, self._nodes] != self._base).any())

    def _size(self) -> float:
        memory = [value - self._base_memory[key] for key, value in self._run.memory.items() if key[0] == self._side]
        largest = np.abs(self._run.state[:, self._nodes] - self._base).max()
        return float(np.abs([largest, *memory]).max() if memory else largest) / self._amplitude

    def _rescale(self, power: int) -> None:
        run, factor = self._run, 2.0**-power
        memory = {key: base + factor * (run.memory[key] - base) for key, base in self._base_memory.items()}
        run.restart(self._base + factor * (run.state - self._base), memory, run.time)
        self.log_scale += power * math.log(2)

    def _check_steady(self) -> None:
        """Refuse a base state that moves, since its motion would be taken for growth."""
        program = self._scheme.program
        run = CompiledSimulation(self._scheme, np.repeat(self._base, 8 * program.minimum_points, axis=1), self._data)
        run.advance(len(program.first_steps) + 2)
        if not np.abs(run.state - self._base).max() <= _STEADY * np.abs(self._base).max():
            raise NotApplicable("the base state is not steady: the boundary rules move it; check 'about' and 'data'")


def _nearest(side: Side, count: int, points: int) -> slice:
    """Return the `count` nodes that are nearest to a side, counted from it."""
    if side == "left":
        return slice(count)
    return slice(None, None if count == points else -count - 1, -1)
