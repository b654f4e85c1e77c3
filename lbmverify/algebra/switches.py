"""The functions that choose among formulas: abs, min, max, sign and if."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared
from lbmverify.algebra.decide.logic import Condition, negation, plain
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.errors import Inconclusive

SWITCHES = (sympy.Abs, sympy.Min, sympy.Max, sympy.sign, sympy.Piecewise)
MOST_CHOICES = 64


def choices(switches: Sequence[Expr], where: Condition) -> list[tuple[Condition, dict[Expr, Expr]]]:
    """Return the ways to take one branch of each switch, each with the part of `where` in which they are taken.

    A switch on a value that may be complex is left as it is: abs(sqrt(x)) is neither sqrt(x) nor -sqrt(x) if x < 0.
    """
    found: list[tuple[Condition, dict[Expr, Expr]]] = [(where, {})]
    for switch in filter(_is_on_reals, switches):
        branches = branches_of(switch)
        found = [
            (sympy.And(part, condition), taken | {switch: value})
            for part, taken in found
            for value, condition in branches
        ]
        found = [(part, taken) for part, taken in found if part is not sympy.false]
        if len(found) > MOST_CHOICES:
            raise Inconclusive("the formulas have too many branches")
    return found


def _is_on_reals(switch: Expr) -> bool:
    if not isinstance(switch, sympy.Piecewise):
        return all(map(is_plainly_real, switch.args))
    comparisons = sympy.Tuple(*(condition for _, condition in switch.args)).atoms(sympy.Rel)
    return all(is_plainly_real(side) for comparison in comparisons for side in comparison.args)


def branches_of(switch: Expr) -> list[tuple[Expr, Condition]]:
    """Return the values that a switch on reals takes, each with a condition. They cover its whole domain."""
    if isinstance(switch, sympy.Piecewise):
        conditions = [plain(condition) for _, condition in switch.args]
        return [
            (value, sympy.And(conditions[index], *map(negation, conditions[:index])))
            for index, (value, _) in enumerate(switch.args)
        ]
    first, zero = switch.args[0], sympy.S.Zero
    if isinstance(switch, sympy.Abs):
        return [(first, compared(first, ">=", zero)), (-first, compared(first, "<", zero))]
    if isinstance(switch, sympy.sign):
        signs = {">": sympy.S.One, "==": zero, "<": sympy.S.NegativeOne}
        return [(sign, compared(first, relation, zero)) for relation, sign in signs.items()]
    relation = "<=" if isinstance(switch, sympy.Min) else ">="
    return [(value, sympy.And(*(compared(value, relation, other) for other in switch.args))) for value in switch.args]
