"""SymPy's operations, with the same results, done on Python's integers wherever the operands are rational.

SymPy deduces the sign, the parity and more of every number that passes through it, which costs a hundred times the
arithmetic itself.
"""

import math
import operator
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


@lru_cache(maxsize=1 << 14)
def rational(numerator: int, denominator: int = 1) -> Expr:
    return sympy.Rational(numerator, denominator)


def total(terms: Sequence[Expr]) -> Expr:
    """Return `sympy.Add(*terms)`."""
    top, bottom = 0, 1
    for term in terms:
        if not term.is_Rational:
            return sympy.Add(*terms)
        if term.q == bottom:
            top += term.p
        else:
            common = math.lcm(bottom, term.q)
            top, bottom = top * (common // bottom) + term.p * (common // term.q), common
    return rational(top, bottom)


def product(factors: Sequence[Expr]) -> Expr:
    """Return `sympy.Mul(*factors)`."""
    top, bottom, others = 1, 1, []
    for factor in factors:
        if factor.is_Rational:
            top, bottom = top * factor.p, bottom * factor.q
        else:
            others.append(factor)
    if not others:
        return rational(top, bottom)
    if len(others) == 1 and top == bottom:
        return others[0]
    if len(others) == 1 and all(map(_is_plain_power, parts := sympy.Mul.make_args(others[0]))):
        return sympy.Mul(rational(top, bottom), *parts, evaluate=False) if top else sympy.S.Zero
    return sympy.Mul(*factors)


def _is_plain_power(factor: Expr) -> bool:
    return bool(factor.is_Symbol or (factor.is_Pow and factor.base.is_Symbol and factor.exp.is_Integer))


def power(base: Expr, exponent: Expr) -> Expr:
    """Return `base**exponent`."""
    if not (base.is_Rational and exponent.is_Integer and base.p):
        return base**exponent
    top, bottom = (base.p, base.q) if exponent.p >= 0 else (base.q, base.p)
    return rational(top ** abs(exponent.p), bottom ** abs(exponent.p))


def compared(left: Expr, relation: str, right: Expr) -> Any:
    """Return `sympy.Rel(left, right, relation)`, which raises TypeError on ordering numbers that are not real."""
    if left.is_Rational and right.is_Rational:
        return sympy.true if RELATIONS[relation](left.p * right.q, right.p * left.q) else sympy.false
    return _relation(left, relation, right)


@lru_cache(maxsize=1 << 12)
def _relation(left: Expr, relation: str, right: Expr) -> Any:
    return sympy.Rel(left, right, relation)


def substituted(formula: Any, values: Mapping[Any, Expr]) -> Any:
    """Return `formula.xreplace(values)`, for values of symbols."""
    if not (args := formula.args):
        return values.get(formula, formula) if formula.is_Symbol else formula
    if not (formula.is_Add or formula.is_Mul or formula.is_Pow):
        return formula.xreplace(values)
    parts = [substituted(arg, values) for arg in args]
    if all(map(operator.is_, parts, args)):
        return formula
    return total(parts) if formula.is_Add else product(parts) if formula.is_Mul else power(*parts)
