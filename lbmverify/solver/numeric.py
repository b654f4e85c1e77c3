"""Evaluate a SymPy expression in floating point, on numbers or arrays, without generating code."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Expr, Piecewise, Symbol

from lbmverify.errors import InputError

Array: TypeAlias = NDArray[np.float64]

NUMPY_NAMES = {
    **{name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sign", "floor")},
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "Abs": "abs",
    "ceiling": "ceil",
    "Mod": "mod",
    "Min": "minimum",
    "Max": "maximum",
    "And": "logical_and",
    "Or": "logical_or",
    "Not": "logical_not",
    "StrictLessThan": "less",
    "LessThan": "less_equal",
    "Equality": "equal",
    "Pow": "power",
    "StrictGreaterThan": "greater",
    "GreaterThan": "greater_equal",
    "Unequality": "not_equal",
}
"""The NumPy function for each SymPy class that a formula can hold, apart from sums, products and Piecewise."""


def real(value: Any) -> float:
    """Return the double nearest to an exact real number."""
    try:
        return float(value)
    except TypeError:
        raise InputError(f"a run in floating point needs real numbers, and {value} is not one") from None


def numeric(formula: Expr) -> Callable[[Mapping[Symbol, Any]], Any]:
    """Return the function that evaluates `formula`, given a float or an array for each of its symbols."""
    if formula.is_Symbol:
        return operator.itemgetter(formula)
    if not formula.free_symbols:
        constant = _constant(formula)
        return lambda values: constant
    function, arguments = _operation(formula)
    parts = [numeric(argument) for argument in arguments]
    if isinstance(formula, Piecewise):

        def quietly(values: Mapping[Symbol, Any]) -> Any:
            with np.errstate(all="ignore"):  # a branch may be undefined where it isn't taken
                return function(*(part(values) for part in parts))

        return quietly
    if len(parts) == 2:  # the commonest case, without a list
        first, second = parts
        return lambda values: function(first(values), second(values))
    return lambda values: function(*[part(values) for part in parts])


class NumericFormulas:
    """Evaluates several formulas at once, and each part that they share only once. It warns of no overflow."""

    def __init__(self, formulas: Iterable[Expr]) -> None:
        self._slots: dict[Any, int] = {}
        self._constants: list[Any] = []
        """For each slot, its value if that is constant."""
        self._symbols: list[tuple[int, Symbol]] = []
        self._operations: list[tuple[int, Callable[..., Any], list[int]]] = []
        self._results = [self._slot(formula) for formula in formulas]

    def __call__(self, values: Mapping[Symbol, Any]) -> list[Any]:
        slots = list(self._constants)
        for slot, name in self._symbols:
            slots[slot] = values[name]
        with np.errstate(all="ignore"):
            for slot, function, arguments in self._operations:
                slots[slot] = function(*[slots[argument] for argument in arguments])
        return [slots[slot] for slot in self._results]

    def _slot(self, part: Any) -> int:
        if part not in self._slots:
            slot = self._slots[part] = len(self._constants)
            self._constants.append(None)
            if part.is_Symbol:
                self._symbols.append((slot, part))
            elif not part.args or part.is_number:
                self._constants[slot] = _constant(part)
            else:
                function, arguments = _operation(part)
                argument_slots = [self._slot(argument) for argument in arguments]
                self._operations.append((slot, function, argument_slots))
        return self._slots[part]


def _constant(formula: Any) -> Any:
    return np.float64(real(formula)) if isinstance(formula, Expr) else np.bool_(bool(formula))


def _operation(formula: Expr) -> tuple[Callable[..., Any], Sequence[Any]]:
    """Return the function of a formula's outermost operation, and the formulas that are its arguments."""
    if isinstance(formula, Piecewise):
        return _first_taken, [part for branch in formula.args for part in branch]
    name = type(formula).__name__
    if name not in (*NUMPY_NAMES, "Add", "Mul"):
        raise InputError(f"{formula} cannot be evaluated in floating point")
    function: Any = {"Add": operator.add, "Mul": operator.mul}.get(name) or getattr(np, NUMPY_NAMES[name])
    if len(formula.args) <= 2:
        return function, formula.args
    return lambda *arguments: reduce(function, arguments), formula.args


def _first_taken(*branches: Any) -> Any:
    """Return the first value whose condition holds, given value, condition, value, condition and so on."""
    chosen: Any = np.nan
    for value, taken in reversed(list(zip(branches[::2], branches[1::2], strict=True))):
        chosen = np.where(taken, value, chosen)
    return chosen
