"""Run a scheme itself, not its linear form, on a strip beside one boundary that is periodic along it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Datum, Memory, Offset, Read, Side, Update, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.numeric import Array, NumericFormulas

_SETTLING = 10_000  # steps that a boundary's memory may take to come to rest
_AT_REST = 1e-15


class Strip:
    """A run near the base state. Node 0 is at `side`, and beyond the last node the base state is held.

    `perturbation[i, j, s]` is component i, j nodes from the side, at the place s on a ring of N along it. The node
    (y, z) is at s = p y + q z modulo N, where (p, q) are the `strides`. A state of that form keeps it, so this is an
    exact run in 3D at the cost of one in 2D. It holds the wave vectors that are multiples of 2π (p, q)/N.
    """

    def __init__(self, scheme: Scheme, side: Side, perturbation: Array, strides: Offset = (1, 0)) -> None:
        program = scheme.program
        self._strides = strides
        self._boundary = program.step.boundaries[side]
        self._bulk = program.step.bulk
        self._inward = 1 if side == "left" else -1
        self._names, self._conserved = program.components, list(program.conserved)
        self._moments = _numeric(scheme, program.conserved.values())
        self._collide = _numeric(scheme, program.collision)
        self._stream = _numeric(scheme, self._bulk.writes.values())
        self._close = _numeric(scheme, self._boundary.writes.values())
        self._start = _numeric(scheme, self._boundary.start.writes.values())
        self._data = base_data(scheme)
        self._base = base_state(scheme)[:, None, None]
        self._margin = max(map(abs, self._bulk.nodes_read), default=0)
        self._nodes = slice(self._margin, self._margin + perturbation.shape[1])
        self._state = self._base + np.pad(0 * perturbation, [(0, 0), (self._margin, self._margin), (0, 0)])
        self._memory: dict[Any, Any] = {}
        self._settle_memory()
        self._base_memory = dict(self._memory)
        self._state[:, self._nodes] += perturbation

    @property
    def perturbation(self) -> Array:
        return np.asarray(self._state[:, self._nodes] - self._base)

    def perturb_memory(self, changes: Array) -> None:
        """Add to the memory, which is at rest. Row i goes to the boundary's memory i, and runs along the ring."""
        for name, change in zip(self._boundary.memory, changes, strict=True):
            self._memory[Memory(name)] = self._memory[Memory(name)] + change

    def rescale(self, factor: float) -> None:
        """Multiply the perturbation, which keeps a growing one small."""
        self._state = self._base + factor * (self._state - self._base)
        self._memory = {name: base + factor * (self._memory[name] - base) for name, base in self._base_memory.items()}

    def absorb(self, kept: Array) -> None:
        """Multiply the perturbation on the last nodes, by one factor for each."""
        last = slice(self._nodes.stop - len(kept), self._nodes.stop)
        self._state[:, last] = self._base + kept[:, None] * (self._state[:, last] - self._base)

    def step(self) -> None:
        before = dict(zip(self._names, self._state, strict=True))
        moments = dict(zip(self._conserved, self._moments(before), strict=True))
        post = [np.broadcast_to(each, self._state.shape[1:]) for each in self._collide(before | moments)]
        streamed = {}
        for label, read in self._bulk.reads.items():
            shift = self._inward * _node(read)
            streamed[label] = self._value(read, post, slice(self._nodes.start + shift, self._nodes.stop + shift))
        new = self._state.copy()
        for target, value in zip(self._bulk.writes, self._stream(streamed), strict=True):
            assert isinstance(target, Value)
            new[target.component, self._nodes] = value
        closed = self._close(self._at_boundary(self._boundary, post))
        for target, value in zip(self._boundary.writes, closed, strict=True):
            if isinstance(target, Memory):
                self._memory[target] = value + np.zeros(new.shape[2])
            else:
                new[target.component, self._margin + target.node] = value
        self._state = new

    def _settle_memory(self) -> None:
        """Start the memory, and let it come to rest at the base state."""
        start, along = self._boundary.start, np.zeros(self._state.shape[2])
        writes = dict(zip(start.writes, self._start(self._at_boundary(start, self._state)), strict=True))
        scale = abs(self._base).max() or np.finfo(float).tiny  # a memory at 0 still gathers the state's rounding
        for _ in range(_SETTLING):
            last, self._memory = self._memory, {name: writes[name] + along for name in start.writes}
            changes = (abs(now - last.get(name, np.inf)) / (abs(now) + scale) for name, now in self._memory.items())
            if all((change <= _AT_REST).all() for change in changes):
                return
            closed = self._close(self._at_boundary(self._boundary, self._state))
            writes = dict(zip(self._boundary.writes, closed, strict=True))
        raise Inconclusive("the boundary's memory doesn't come to rest at the base state")

    def _at_boundary(self, update: Update, post: Any) -> dict[Symbol, Any]:
        return {label: self._value(read, post, self._margin + _node(read)) for label, read in update.reads.items()}

    def _value(self, read: Read, post: Any, nodes: int | slice) -> Any:
        if isinstance(read, Datum):
            return self._data[read.name]
        if isinstance(read, Memory):
            return self._memory[read]
        values = (post if read.post else self._state)[read.component][nodes]
        (y, z), (p, q) = read.along, self._strides
        shift = (p * y + q * z) % values.shape[-1]
        return np.concatenate([values[..., shift:], values[..., :shift]], axis=-1) if shift else values


def _numeric(scheme: Scheme, formulas: Iterable[Expr]) -> NumericFormulas:
    formulas = list(formulas)
    for name in scheme.program.wave_numbers:
        if any(formula.has(name) for formula in formulas):
            raise NotApplicable(f"a formula uses {name} itself, so the scheme cannot be run in space")
    return NumericFormulas(map(scheme.substituted, formulas))


def _node(read: Read) -> int:
    return read.node if isinstance(read, Value) else 0
