"""Whether a condition is true at a point."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import RELATIONS, Condition, verdict
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import Inconclusive

Point: TypeAlias = dict[Symbol, Expr]


def is_true(condition: Condition, point: Mapping[Symbol, Expr]) -> bool:
    """Return exactly whether a condition is true at a point, or raise Inconclusive. An undefined comparison is not."""
    doubts = []

    def holds(relation: Condition) -> bool | None:
        try:
            left, right = substituted(relation.lhs, point), substituted(relation.rhs, point)
            if is_undefined(left) or is_undefined(right):
                return False
            found = compared(left, relation.rel_op, right)
        except TypeError:
            return False
        except Inconclusive as doubt:
            doubts.append(str(doubt))
            return None
        if found is sympy.true or found is sympy.false:
            return bool(found)
        doubts.append(f"{written(found)} has no truth value, since it is not a comparison of numbers")
        return None

    if (found := verdict(condition, holds)) is None:
        raise Inconclusive(doubts[0])
    return found


def truth(condition: Condition, side: Callable[[Condition], int | None]) -> bool:
    """Return whether a condition is true, given the sign of lhs - rhs of each comparison, or None if undefined."""

    def holds(relation: Condition) -> bool:
        sign = side(relation)
        return sign is not None and bool(RELATIONS[relation.rel_op](sign, 0))

    return bool(verdict(condition, holds))
