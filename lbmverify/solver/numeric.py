"""Evaluate a SymPy expression in floating point, on numbers or arrays, without generating code."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Expr, Symbol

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
        constant = np.float64(real(formula)) if isinstance(formula, Expr) else np.bool_(bool(formula))
        return lambda values: constant
    name = type(formula).__name__
    if name == "Piecewise":
        branches = [(numeric(condition), numeric(value)) for value, condition in formula.args]
        return lambda values: _select(branches, values)
    if name not in (*NUMPY_NAMES, "Add", "Mul"):
        raise InputError(f"{formula} cannot be evaluated in floating point")
    function: Any = {"Add": operator.add, "Mul": operator.mul}.get(name) or getattr(np, NUMPY_NAMES[name])
    parts = [numeric(arg) for arg in formula.args]
    if len(parts) == 1:
        return lambda values: function(parts[0](values))
    if len(parts) == 2:
        first, second = parts
        return lambda values: function(first(values), second(values))
    return lambda values: reduce(function, [part(values) for part in parts])


def _select(branches: list[tuple[Any, Any]], values: Mapping[Symbol, Any]) -> Any:
    with np.errstate(all="ignore"):  # a branch may be undefined where it isn't taken
        chosen: Any = np.nan
        for taken, value in reversed(branches):
            chosen = np.where(taken(values), value(values), chosen)
        return chosen
