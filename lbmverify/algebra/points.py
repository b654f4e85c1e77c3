"""Whether a condition is true at a point."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TypeAlias

import sympy
from flint import ctx
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.enclosure import Balls
from lbmverify.algebra.decide.logic import RELATIONS, Condition, verdict
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import Inconclusive

Point: TypeAlias = dict[Symbol, Expr]

_BITS = 256


class Unsettled(Inconclusive):
    """A search has closed in on a place where a condition may fail, but no point that it can write down shows that.

    So it is with x != cos(x). Samples would miss such a place, and must not be taken as evidence.
    """


def is_true(condition: Condition, point: Mapping[Symbol, Expr]) -> bool:
    """Return exactly whether a condition is true at a point, or raise Inconclusive. An undefined comparison is not."""
    doubts = []

    def holds(relation: Condition) -> bool | None:
        if not _is_rational(relation) and (found := _by_balls(relation, point)) is not None:
            return found
        try:
            return _exactly(relation, point)
        except Inconclusive as doubt:
            doubts.append(doubt)
            return None

    if (found := verdict(condition, holds)) is None:
        raise doubts[0]
    return found


@lru_cache(maxsize=1 << 12)
def _is_rational(relation: Condition) -> bool:
    return not relation.has(sympy.Function) and all(power.exp.is_Integer for power in relation.atoms(sympy.Pow))


def _by_balls(relation: Condition, point: Mapping[Symbol, Expr]) -> bool | None:
    """Most comparisons are decided so, without building a number such as 2^x at x = 10^30."""
    with ctx.workprec(_BITS):
        try:
            numbers = Balls({})
            return Balls({name: numbers.of(value) for name, value in point.items()}).compares(relation)
        except Inconclusive:
            return None


def _exactly(relation: Condition, point: Mapping[Symbol, Expr]) -> bool:
    left, right = substituted(relation.lhs, point), substituted(relation.rhs, point)
    if is_undefined(left) or is_undefined(right):
        return False
    try:
        found = compared(left, relation.rel_op, right)
    except TypeError:
        return False
    if found is not sympy.true and found is not sympy.false:
        raise Inconclusive(f"{written(found)} has no truth value, since it is not a comparison of numbers")
    return bool(found)


def truth(condition: Condition, side: Callable[[Condition], int | None]) -> bool:
    """Return whether a condition is true, given the sign of lhs - rhs of each comparison, or None if undefined."""

    def holds(relation: Condition) -> bool:
        sign = side(relation)
        return sign is not None and bool(RELATIONS[relation.rel_op](sign, 0))

    return bool(verdict(condition, holds))
