"""Recognise an expression that is zero, find the exact sign of a number, and say where a formula is undefined."""

from collections.abc import Callable, Iterable
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import RELATIONS, compared, product, substituted, total
from lbmverify.algebra.function_field import as_ratio
from lbmverify.algebra.switches import branches_of
from lbmverify.errors import Inconclusive

_CIRCULAR = [sympy.sin, sympy.cos, sympy.tan, sympy.sinh, sympy.cosh, sympy.tanh]
_DIGITS = 300
"""How many digits may cancel before a number is suspected of being zero."""


def is_zero(value: Expr) -> bool:
    """Return whether `value` reduces to zero. That decides it for rational functions with algebraic coefficients.

    A number that can be told neither from zero nor to be zero raises Inconclusive.
    """
    if value.is_Rational:
        return not value.p
    if (ratio := as_ratio(value)) is not None:
        return not ratio
    numerator = sympy.expand(sympy.together(value).as_numer_denom()[0])
    if numerator.is_number:
        return _is_zero_number(numerator)
    parts: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(numerator):
        number, rest = term.as_independent(*numerator.free_symbols, as_Add=False)
        parts[rest] = parts.get(rest, 0) + number
    return all(number.is_number and _is_zero_number(number) for number in parts.values())


def is_identity(value: Expr) -> bool:
    """Return whether `value` reduces to zero, with its circular and hyperbolic functions as exponentials."""
    return is_zero(value) or (value.has(sympy.Function) and is_zero(value.rewrite(_CIRCULAR, sympy.exp)))


def _is_zero_number(number: Expr) -> bool:
    if number.is_Rational or _approximation(number) is not None:
        return bool(number == 0)
    if number.is_algebraic:
        return bool(sympy.minimal_polynomial(number, sympy.Dummy(), polys=True).TC() == 0)
    if sympy.expand(number.rewrite(sympy.exp)) == 0 or sympy.simplify(number) == 0:
        return True
    raise Inconclusive(f"{number} is zero to {_DIGITS} digits, but was not shown to be zero")


def _approximation(number: Expr, digits: int = _DIGITS) -> Expr | None:
    """Return a value that is right to a few digits, or None if all digits cancel.

    SymPy's own error estimate misses a cancellation inside a function, so two precisions have to agree.
    """
    try:
        rough, fine = (number.evalf(each, maxn=digits + each, strict=True) for each in (15, 40))
    except sympy.PrecisionExhausted:
        return None
    return fine if fine != 0 and (not fine.is_finite or abs(rough - fine) < abs(fine) / 1000) else None


def sign_of(number: Expr) -> int | None:
    """Return the exact sign of a number, or None if it is undefined or not real."""
    if number.is_Rational:
        return int(number.p > 0) - int(number.p < 0)
    denominators = (power.base for power in number.atoms(sympy.Pow) if power.exp.is_negative)
    if number.has(sympy.nan, sympy.zoo) or any(map(is_zero, denominators)):
        return None
    if is_zero(number):
        return 0
    value = _approximation(number) or _approximation(number, 100 * _DIGITS)
    if value is None:
        raise Inconclusive(f"the sign of {number} was not found")
    return int(sympy.sign(sympy.re(value))) if value.is_extended_real or is_zero(sympy.im(number)) else None


def truth(condition: Any, side: Callable[[Any], int | None]) -> bool:
    """Return whether a condition holds, given the sign of lhs - rhs of each comparison. None makes that false."""
    if isinstance(condition, sympy.And | sympy.Or):
        return (all if isinstance(condition, sympy.And) else any)(truth(part, side) for part in condition.args)
    if isinstance(condition, sympy.Rel):
        return (sign := side(condition)) is not None and bool(RELATIONS[condition.rel_op](sign, 0))
    if condition in (sympy.true, sympy.false):
        return bool(condition)
    return truth(sympy.to_nnf(condition, simplify=False), side)


def is_true(condition: Any, point: Any) -> bool:
    """Return exactly whether a condition holds at a point. A comparison of undefined values doesn't."""

    def side(relation: Any) -> int | None:
        try:
            left, right = substituted(relation.lhs, point), substituted(relation.rhs, point)
            difference = total((left, product((sympy.S.NegativeOne, right))))
        except (TypeError, ValueError):  # an inner comparison, min or max has an undefined value
            return None
        sign = sign_of(difference)
        if sign is None and relation.rel_op == "!=" and difference.is_finite and not difference.is_real:
            return 1
        return sign

    return truth(condition, side)


def singular(values: Iterable[Expr]) -> Any:
    """Return the condition under which one of the denominators in `values` is zero, in a branch that is taken."""
    zeros, pending, seen = [], list(values), set()
    while pending:
        if (value := pending.pop()) in seen:
            continue
        seen.add(value)
        if isinstance(value, sympy.Piecewise):
            zeros += [
                taken & part for each, taken in branches_of(value) for part in sympy.Or.make_args(singular([each]))
            ]
            pending += [condition for _, condition in value.args]
        else:
            zeros += [compared(value.base, "==", sympy.S.Zero)] if value.is_Pow and value.exp.is_negative else []
            pending += value.args
    return sympy.Or(*zeros)
