"""The symbols of a modified equation: dx for Δx, u_x and u_xx for derivatives, flux' for that of an unknown flux."""

import re
from collections.abc import Collection, Sequence

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.runs.convergence import DX as DX


def derivative_symbol(name: str, variable: str, order: int) -> Symbol:
    return symbol(f"{name}_{variable * order}" if order else name)


def primed(function: Expr, orders: Sequence[int]) -> Expr:
    """Return a derivative of an unknown function: flux'' with one argument, flux_h'12 in the first and the second."""
    if len(orders) == 1 or not any(orders):
        name = function.name + "'" * orders[0]
    else:
        stem, _, digits = function.name.partition("'")
        digits += "".join(str(index) * order for index, order in enumerate(orders, 1))
        name = f"{stem}'{''.join(sorted(digits))}"
    return sympy.Function(name, real=True)(*function.args)


def raised(orders: Sequence[int], index: int) -> tuple[int, ...]:
    """Return the orders of a partial derivative, after one more derivative in the argument `index`."""
    return (*orders[:index], orders[index] + 1, *orders[index + 1 :])


def space_derivative(formula: Expr, moments: Collection[str]) -> Expr:
    """Return the derivative in x of a formula in the moments and their derivatives in x, by the chain rule."""
    unknowns = {function: sympy.Dummy(real=True) for function in formula.atoms(AppliedUndef)}
    flat = formula.xreplace(unknowns)
    slopes = {}
    for function, stand_in in unknowns.items():
        count = len(function.args)
        slopes[stand_in] = sum(
            primed(function, raised([0] * count, index)) * space_derivative(argument, moments)
            for index, argument in enumerate(function.args)
        )
    for name in flat.free_symbols:
        for moment in moments:
            if match := re.fullmatch(rf"{moment}(?:_(t*x*))?", name.name):
                slopes[name] = symbol(f"{moment}_{match[1] or ''}x")
    derivative = sympy.Add(*(flat.diff(name) * slope for name, slope in slopes.items()))
    return derivative.xreplace({stand_in: function for function, stand_in in unknowns.items()})
