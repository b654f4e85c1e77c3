"""Run a scheme itself, not its linear form, on a strip beside one boundary that is periodic along it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Symbol

from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Datum, Memory, Read, Side, Update
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.numeric import Array, numeric

_SETTLING = 10_000


class Strip:
    """A run near the base state. Node 0 is at `side`, and beyond the last node the base state is held.

    `perturbation[i, j, y]` is component i, j nodes from the side and y along it.
    """

    def __init__(self, scheme: Scheme, side: Side, perturbation: Array) -> None:
        program = scheme.program
        self._boundary = program.step.boundaries[side]
        self._bulk, self._inward = program.step.bulk, 1 if side == "left" else -1
        self._names = program.components
        self._collide = _Formulas(scheme, (formula.xreplace(program.conserved) for formula in program.collision))
        self._stream = _Formulas(scheme, self._bulk.writes.values())
        self._close = _Formulas(scheme, self._boundary.writes.values())
        self._start = _Formulas(scheme, self._boundary.start.writes.values())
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

    def rescale(self, factor: float) -> None:
        """Multiply the perturbation, which keeps a growing one small."""
        self._state = self._base + factor * (self._state - self._base)
        self._memory = {name: base + factor * (self._memory[name] - base) for name, base in self._base_memory.items()}

    def step(self) -> None:
        post = np.array(self._collide(dict(zip(self._names, self._state, strict=True))))
        streamed = {}
        for label, read in self._bulk.reads.items():
            shift = self._inward * getattr(read, "node", 0)
            streamed[label] = self._value(read, post, slice(self._nodes.start + shift, self._nodes.stop + shift))
        new = self._state.copy()
        for target, value in zip(self._bulk.writes, self._stream(streamed), strict=True):
            new[getattr(target, "component", 0), self._nodes] = value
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
        for _ in range(_SETTLING):
            last, self._memory = self._memory, {name: writes[name] + along for name in start.writes}
            if all(np.allclose(last.get(name, np.inf), now, rtol=1e-15, atol=0) for name, now in self._memory.items()):
                return
            closed = self._close(self._at_boundary(self._boundary, self._state))
            writes = dict(zip(self._boundary.writes, closed, strict=True))
        raise Inconclusive("the boundary's memory doesn't come to rest at the base state")

    def _at_boundary(self, update: Update, post: Array) -> dict[Symbol, Any]:
        return {
            label: self._value(read, post, self._margin + getattr(read, "node", 0))
            for label, read in update.reads.items()
        }

    def _value(self, read: Read, post: Array, nodes: int | slice) -> Any:
        if isinstance(read, Datum):
            return self._data[read.name]
        if isinstance(read, Memory):
            return self._memory[read]
        values = (post if read.post else self._state)[read.component, nodes]
        shift = read.along[0] % values.shape[-1]
        return np.concatenate([values[..., shift:], values[..., :shift]], axis=-1) if shift else values


class _Formulas:
    """Several formulas on arrays, each common part of which is evaluated once."""

    def __init__(self, scheme: Scheme, formulas: Iterable[Expr]) -> None:
        formulas = list(formulas)
        if (name := scheme.program.tangential) and any(formula.has(name) for formula in formulas):
            raise NotApplicable(f"a formula uses {name} itself, so the scheme cannot be run in space")
        parts, results = sympy.cse(
            list(map(scheme.substituted, formulas)), sympy.numbered_symbols(cls=sympy.Dummy), order="none"
        )
        self._parts = [(label, numeric(part)) for label, part in parts]
        self._results = list(map(numeric, results))

    def __call__(self, given: Mapping[Symbol, Any]) -> list[Any]:
        values = dict(given)
        for label, part in self._parts:
            values[label] = part(values)
        return [result(values) for result in self._results]
