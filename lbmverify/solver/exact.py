"""Run a scheme on rationals or symbols, node by node, just as its program reads."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import InputError
from lbmverify.scheme.program import Memory, Step, Value
from lbmverify.solver.simulation import Evaluator, Simulation


class ExactSimulation(Simulation):
    """A run without rounding. Its numbers are SymPy expressions, and parameters may be symbols."""

    @staticmethod
    def array(values: Any) -> NDArray[Any]:
        return np.array(np.frompyfunc(_exact, 1, 1)(np.array(values, dtype=object)), dtype=object)

    @staticmethod
    def evaluator(formula: Expr) -> Evaluator:
        names = list(formula.free_symbols)

        def at(*values: Any) -> Expr:
            value = formula.xreplace(dict(zip(names, map(_exact, values), strict=True)))
            if value.is_Rational:
                return value
            if is_undefined(value):
                raise ZeroDivisionError(f"the scheme divides by zero in {formula}")
            return sympy.expand(value)

        def evaluate(values: Mapping[Symbol, Any]) -> Any:
            arguments = [values.get(name, name) for name in names]
            on_nodes = any(isinstance(argument, np.ndarray) for argument in arguments)
            return np.frompyfunc(at, len(names), 1)(*arguments) if on_nodes else at(*arguments)

        return evaluate

    def run(self, step: Step, steps: int) -> int:
        post, new = self.collided(), np.empty_like(self.state)
        for target, formula in step.bulk.writes.items():
            assert isinstance(target, Value)
            reads = {label: read for label, read in step.bulk.reads.items() if formula.has(label)}
            stencil = {label: read for label, read in reads.items() if isinstance(read, Value)}
            offsets = [0, *(read.node for read in stencil.values())] if step.boundaries else [0]
            nodes = np.arange(-min(offsets), self.points - max(offsets))
            values = {
                label: (post if read.post else self.state)[read.component, (nodes + read.node) % self.points]
                for label, read in stencil.items()
            }
            new[target.component, nodes] = self.evaluate(formula, values)
        written = {side: self.apply(rules, side, self.time + 1, post) for side, rules in step.boundaries.items()}
        for side, values in written.items():
            for target, value in values.items():
                if isinstance(target, Memory):
                    self.memory[side, target] = value
                else:
                    new[target.component, self.node(target.node, side)] = value
        self.state = new
        return 1


def _exact(value: Any) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, Real):
        return sympy.Rational(Fraction(value) if isinstance(value, Rational) else Fraction(repr(float(value))))
    raise InputError(f"{value!r} is not a number or a SymPy expression")
