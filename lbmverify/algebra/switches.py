"""The functions that choose among formulas: abs, min, max, sign and if."""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Expr

from lbmverify.errors import Inconclusive

SWITCHES = (sympy.Abs, sympy.Min, sympy.Max, sympy.sign, sympy.Piecewise)


MOST_CHOICES = 64


def choices(switches: Sequence[Expr], where: Any) -> list[tuple[Any, dict[Expr, Expr]]]:
    """Return the ways to take one branch of each switch, each with the part of `where` in which they are taken."""
    found: list[tuple[Any, dict[Expr, Expr]]] = [(where, {})]
    for switch in switches:
        found = [
            (both, taken | {switch: value})
            for part, taken in found
            for value, condition in branches_of(switch)
            if (both := sympy.And(part, condition)) is not sympy.false
        ]
        if len(found) > MOST_CHOICES:
            raise Inconclusive("the formulas have too many branches")
    return found


def branches_of(switch: Expr) -> list[tuple[Expr, Any]]:
    """Return the values that a switch takes, each with a condition. The conditions leave no point out."""
    if isinstance(switch, sympy.Piecewise):
        conditions = [condition for _, condition in switch.args]
        return [
            (value, sympy.to_nnf(sympy.And(condition, *map(sympy.Not, conditions[:k])), simplify=False))
            for k, (value, condition) in enumerate(switch.args)
        ]
    first = switch.args[0]
    if first.has(sympy.I):
        raise Inconclusive(f"{switch} is not a rational function of the parameters")
    if isinstance(switch, sympy.Abs):
        return [(first, first >= 0), (-first, first < 0)]
    if isinstance(switch, sympy.sign):
        return [(sympy.S.One, first > 0), (sympy.S.Zero, sympy.Eq(first, 0)), (sympy.S.NegativeOne, first < 0)]
    best = sympy.Le if isinstance(switch, sympy.Min) else sympy.Ge
    return [(value, sympy.And(*(best(value, other) for other in switch.args))) for value in switch.args]
