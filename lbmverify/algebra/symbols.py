"""The symbols that names stand for, and the values that are no numbers."""

from functools import lru_cache

import sympy
from sympy import Expr

_UNDEFINED = frozenset({sympy.nan, sympy.zoo, sympy.oo, -sympy.oo})


@lru_cache(maxsize=1 << 16)
def symbol(name: str) -> sympy.Symbol:
    """Return the real symbol that stands for `name` everywhere in lbmverify."""
    return sympy.Symbol(str(name), real=True)


def is_undefined(value: Expr) -> bool:
    """Return whether a division by zero, or the like, has gone into `value`."""
    return _holds_undefined(value) if value.args else not value.is_Rational and value in _UNDEFINED


@lru_cache(maxsize=1 << 16)
def _holds_undefined(value: Expr) -> bool:
    return any(map(is_undefined, value.args))
