"""The symbols that names stand for, and what the form of a value shows: that it is undefined, real or not negative."""

from functools import lru_cache

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

_UNDEFINED = frozenset({sympy.nan, sympy.zoo, sympy.oo, -sympy.oo})
_ALWAYS_REAL = (sympy.Abs, sympy.re, sympy.im, sympy.sign, sympy.floor, sympy.ceiling, sympy.Min, sympy.Max, sympy.Mod)
_REAL_ON_REALS = (
    *(sympy.Add, sympy.Mul, sympy.conjugate, sympy.exp, sympy.atan, sympy.asinh),
    *(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth),
)


@lru_cache(maxsize=1 << 16)
def symbol(name: str) -> sympy.Symbol:
    """Return the real symbol that stands for `name` everywhere in lbmverify."""
    return sympy.Symbol(str(name), real=True)


@lru_cache(maxsize=256)
def complex_symbol(name: str) -> sympy.Symbol:
    """Return the symbol of a complex variable, such as z or kappa. It differs from a parameter of that name."""
    return sympy.Symbol(str(name), complex=True)


@lru_cache(maxsize=1 << 16)
def symbols_in(value: Expr) -> frozenset[sympy.Symbol]:
    """Return `value.free_symbols`. SymPy visits a part each time it occurs, and nested operators share many parts."""
    if value.is_Add or value.is_Mul or value.is_Pow:
        return frozenset().union(*map(symbols_in, value.args))
    return frozenset(value.free_symbols)


def is_undefined(value: Expr) -> bool:
    """Return whether a division by zero, or the like, has gone into `value`."""
    return _holds_undefined(value) if value.args else not value.is_Rational and value in _UNDEFINED


@lru_cache(maxsize=1 << 16)
def _holds_undefined(value: Expr) -> bool:
    return any(map(is_undefined, value.args))


@lru_cache(maxsize=1 << 14)
def is_plainly_real(value: Expr) -> bool:
    """Return whether the form of `value` shows that it is real wherever it is defined. False says nothing."""
    if isinstance(value, _ALWAYS_REAL):
        return True
    if isinstance(value, _REAL_ON_REALS):
        return all(map(is_plainly_real, value.args))
    if isinstance(value, sympy.Piecewise):
        return all(is_plainly_real(branch) for branch, _ in value.args)
    if isinstance(value, sympy.log):
        return is_plainly_nonnegative(value.args[0])
    if value.is_Pow and value.exp.is_Integer:
        return is_plainly_real(value.base)
    if value.is_Pow:
        return is_plainly_nonnegative(value.base) and is_plainly_real(value.exp)
    if value.is_Atom or isinstance(value, sympy.CRootOf | AppliedUndef):
        return bool(value.is_extended_real)
    return False


@lru_cache(maxsize=1 << 14)
def is_plainly_nonnegative(value: Expr) -> bool:
    """Return whether the form of `value` shows that it is at least 0 wherever it is defined. False says nothing."""
    if value.is_Add or value.is_Mul or isinstance(value, sympy.Min):
        return all(map(is_plainly_nonnegative, value.args))
    if isinstance(value, sympy.Max):
        return any(map(is_plainly_nonnegative, value.args))
    if isinstance(value, sympy.exp | sympy.cosh):
        return is_plainly_real(value.args[0])
    if value.is_Pow and value.exp.is_Integer and value.exp.p % 2 == 0:
        return is_plainly_real(value.base)
    if value.is_Pow:
        return is_plainly_nonnegative(value.base) and is_plainly_real(value.exp)
    return isinstance(value, sympy.Abs) or bool(value.is_Atom and value.is_nonnegative)
