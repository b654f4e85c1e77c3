"""Build exact values and substitute in them, on Python's integers wherever the operands are rational.

SymPy deduces the sign, the parity and more of every number that passes through it, which costs a hundred times the
arithmetic itself. The results are SymPy's, except that whatever is undefined is `nan`, and that no question about an
irrational number is left to SymPy's floating point.
"""

import math
import operator
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import RELATIONS as RELATIONS
from lbmverify.algebra.decide.logic import Condition, mapped, negation
from lbmverify.algebra.decide.operations import FUNCTIONS, LONGEST_POWER, applied, comparison, has_delicate_number
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.errors import Inconclusive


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
    scaled = _scaled(top, bottom, others[0]) if len(others) == 1 and top else None
    return sympy.Mul(*factors) if scaled is None else scaled


def _scaled(top: int, bottom: int, value: Expr) -> Expr | None:
    """Return a nonzero multiple of a monomial or of a sum of them, or None for any other value."""
    if top == bottom:
        return value
    if value.is_Add:
        terms = [_scaled(top, bottom, term) for term in value.args]
        return None if any(term is None for term in terms) else sympy.Add(*terms)
    parts = value.args if value.is_Mul else (value,)
    if parts[0].is_Rational:
        top, bottom, parts = top * parts[0].p, bottom * parts[0].q, parts[1:]
    if not all(each.is_Symbol or (each.is_Pow and each.base.is_Symbol and each.exp.is_Integer) for each in parts):
        return None
    # The factors are in SymPy's order already, which has the number first.
    return sympy.Mul(*([rational(top, bottom)] if top != bottom else []), *parts, evaluate=False)


def power(base: Expr, exponent: Expr) -> Expr:
    """Return the principal value of `base**exponent`."""
    if not (base.is_Rational and exponent.is_Integer and base.p):
        return applied(sympy.Pow, base, exponent)
    if abs(exponent.p) * (max(abs(base.p), base.q).bit_length() - 1) > LONGEST_POWER:
        raise Inconclusive("a power is too long to write out")
    top, bottom = (base.p, base.q) if exponent.p >= 0 else (base.q, base.p)
    return rational(top ** abs(exponent.p), bottom ** abs(exponent.p))


def compared(left: Expr, relation: str, right: Expr) -> Condition:
    """Return a comparison, decided if it is of numbers. Raises TypeError if it is undefined, as i < 1 is."""
    if left.is_Rational and right.is_Rational:
        return sympy.true if RELATIONS[relation](left.p * right.q, right.p * left.q) else sympy.false
    return comparison(left, relation, right)


def substituted(formula: Any, values: Mapping[Any, Expr]) -> Any:
    """Return a value or a condition with values put in for symbols.

    The value is `nan` if a part of it is undefined there, and a comparison of such a value is false.
    """
    return _substituted(formula, values, {})


def _substituted(formula: Any, values: Mapping[Any, Expr], sums: dict[Expr, Expr]) -> Any:
    """`sums` holds the results so far, since a formula of nested operators has each sum many times."""
    if not (args := formula.args):
        return values.get(formula, formula) if formula.is_Symbol else formula
    if not (formula.is_Add or formula.is_Mul or formula.func in FUNCTIONS):
        return _substituted_in_other(formula, values)
    if formula.is_Add and formula in sums:
        return sums[formula]
    parts = [_substituted(arg, values, sums) for arg in args]
    if all(map(operator.is_, parts, args)):
        return formula
    if formula.is_Add:
        sums[formula] = total(parts)
        return sums[formula]
    if formula.is_Mul:
        return product(parts)
    return power(*parts) if formula.is_Pow else applied(formula.func, *parts)


def _substituted_in_other(formula: Any, values: Mapping[Any, Expr]) -> Any:
    def compared_there(relation: Condition) -> Condition:
        try:
            return compared(substituted(relation.lhs, values), relation.rel_op, substituted(relation.rhs, values))
        except TypeError:
            return sympy.false

    if isinstance(formula, sympy.logic.boolalg.Boolean):
        return mapped(formula, compared_there)
    if not isinstance(formula, sympy.Piecewise):
        return formula.xreplace(values)
    if formula in values:
        return values[formula]
    branches = []
    for branch, condition in formula.args:
        taken = substituted(condition, values)
        if taken is not sympy.false:
            branches.append((substituted(branch, values), taken))
        elif substituted(negation(condition), values) is sympy.false:
            branches.append((sympy.nan, sympy.true))
            break
        if taken is sympy.true:
            break
    return chosen(branches) if branches else sympy.nan


def chosen(branches: Sequence[tuple[Expr, Condition]]) -> Expr:
    """Return the value of the first branch whose condition is true."""
    pairs = [(value, _without_choices(condition)) for value, condition in branches]
    pairs = [(value, condition) for value, condition in pairs if condition is not sympy.false]
    if not pairs or pairs[0][1] is sympy.true:
        return pairs[0][0] if pairs else sympy.nan
    sides = [side for _, condition in pairs for each in condition.atoms(sympy.Rel) for side in each.args]
    is_safe = all(is_plainly_real(side) and not has_delicate_number(side) for side in sides)
    return sympy.Piecewise(*pairs, evaluate=is_safe)


def _without_choices(condition: Condition) -> Condition:
    """Turn each `if` inside a condition into `and` and `or`. SymPy would do so too, but fails on complex branches."""

    def unfolded(relation: Condition) -> Condition:
        choices = (part for part in sympy.preorder_traversal(relation) if isinstance(part, sympy.Piecewise))
        if (choice := next(choices, None)) is None:
            return relation
        ways = []
        passed: list[Condition] = []
        for value, taken in choice.args:
            ways.append(sympy.And(*passed, taken, _without_choices(substituted(relation, {choice: value}))))
            passed.append(negation(taken))
        return sympy.Or(*ways)

    return mapped(condition, unfolded) if condition.has(sympy.Piecewise) else condition
