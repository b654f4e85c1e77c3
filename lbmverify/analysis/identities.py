"""Recognise an expression that is zero, and say where one is undefined."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Expr


def is_zero(value: Expr) -> bool:
    """Return whether `value` reduces to zero. That decides it for rational functions, and for algebraic numbers."""
    if value.is_Rational:
        return bool(value == 0)
    numerator = sympy.expand(sympy.together(value).as_numer_denom()[0])
    if numerator == 0:
        return True
    if numerator.is_number and numerator.is_algebraic and abs(numerator.evalf(30, chop=True)) < 1e-20:
        return bool(sympy.minimal_polynomial(numerator, sympy.Dummy(), polys=True).TC() == 0)
    return False


def singular(values: Iterable[Expr]) -> Any:
    """Return the condition under which one of the denominators in `values` is zero."""
    powers = {power for value in values for power in value.atoms(sympy.Pow) if power.exp.is_negative}
    return sympy.Or(*(sympy.Eq(power.base, 0) for power in sorted(powers, key=str)))
