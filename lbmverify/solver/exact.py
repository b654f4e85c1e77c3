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
from lbmverify.scheme.program import Step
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
        self.interpret(step)
        return 1


def _exact(value: Any) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, Real):
        return sympy.Rational(Fraction(value) if isinstance(value, Rational) else Fraction(repr(float(value))))
    raise InputError(f"{value!r} is not a number or a SymPy expression")
