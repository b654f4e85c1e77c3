"""Conditions: comparisons, joined by `and` and `or`.

A comparison is neither true nor false where it is undefined. So `not` is always pushed down to the comparisons, and
then a condition is true exactly if it is so with every undefined comparison taken to be false (Kleene's logic).
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import sympy

Condition: TypeAlias = Any
"""A SymPy boolean."""

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def negation(condition: Condition) -> Condition:
    """Return the condition that is true where `condition` is false. Where one is undefined, so is the other."""
    condition = plain(condition)
    if isinstance(condition, sympy.And):
        return sympy.Or(*map(negation, condition.args))
    if isinstance(condition, sympy.Or):
        return sympy.And(*map(negation, condition.args))
    return condition.negated if isinstance(condition, sympy.Rel) else sympy.Not(condition)


def plain(condition: Condition) -> Condition:
    """Return the same condition as true, false, a comparison, an And or an Or."""
    if isinstance(condition, bool):
        return sympy.true if condition else sympy.false
    if isinstance(condition, sympy.Not):
        return negation(condition.args[0])
    if isinstance(condition, sympy.ITE):
        test, then, otherwise = condition.args
        return sympy.Or(sympy.And(test, then), sympy.And(negation(test), otherwise))
    if isinstance(condition, sympy.Implies | sympy.Xor | sympy.Equivalent):
        return condition.to_nnf(simplify=False)
    return condition


def mapped(condition: Condition, replacement: Callable[[Condition], Condition]) -> Condition:
    """Return a condition with each comparison replaced."""
    condition = plain(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        return condition.func(*(mapped(part, replacement) for part in condition.args))
    return replacement(condition) if isinstance(condition, sympy.Rel) else condition


def verdict(condition: Condition, of_comparison: Callable[[Condition], bool | None]) -> bool | None:
    """Return whether a condition is true, or None if that depends on a comparison whose verdict is None."""
    condition = plain(condition)
    if isinstance(condition, sympy.Rel):
        return of_comparison(condition)
    if not isinstance(condition, sympy.And | sympy.Or):
        return bool(condition)
    decisive = isinstance(condition, sympy.Or)
    is_open = False
    for part in condition.args:
        found = verdict(part, of_comparison)
        if found is decisive:
            return decisive
        is_open = is_open or found is None
    return None if is_open else not decisive
