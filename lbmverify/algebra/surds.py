"""Bring a number made of rationals and one square root, such as a lattice's speed of sound, to the form p + q √d."""

from functools import lru_cache, reduce
from typing import NamedTuple

import sympy
from flint import fmpq
from sympy import Expr

from lbmverify.algebra.arithmetic import rational

_HIGHEST_POWER = 64


class _Surd(NamedTuple):
    """p + q √d. A rational number has d = 0."""

    p: fmpq
    q: fmpq = fmpq(0)
    d: int = 0


class _OtherNumber(Exception):
    """The number has two different roots, another function, or no value."""


def as_surd(number: Expr) -> Expr | None:
    """Return the number as p + q √d, or None if it is not written in one square root.

    SymPy's `radsimp` gives the same, but takes seconds where quotients are nested.
    """
    try:
        p, q, d = _surd(number)
    except (_OtherNumber, ZeroDivisionError):
        return None
    return rational(int(p.p), int(p.q)) + rational(int(q.p), int(q.q)) * sympy.sqrt(d)


@lru_cache(maxsize=1 << 14)
def _surd(number: Expr) -> _Surd:
    if number.is_Rational:
        return _Surd(fmpq(number.p, number.q))
    if number.is_Add:
        return reduce(_sum, map(_surd, number.args))
    if number.is_Mul:
        return reduce(_product, map(_surd, number.args))
    if number.is_Pow and number.exp is sympy.S.Half and number.base.is_Integer and number.base > 0:
        return _Surd(fmpq(0), fmpq(1), int(number.base))
    if number.is_Pow and number.exp.is_Integer and 0 < abs(number.exp.p) <= _HIGHEST_POWER:
        base = _surd(number.base)
        return reduce(_product, [base if number.exp.p > 0 else _inverse(base)] * abs(number.exp.p))
    raise _OtherNumber


def _sum(x: _Surd, y: _Surd) -> _Surd:
    return _Surd(x.p + y.p, x.q + y.q, _radicand(x, y))


def _product(x: _Surd, y: _Surd) -> _Surd:
    d = _radicand(x, y)
    return _Surd(x.p * y.p + d * x.q * y.q, x.p * y.q + x.q * y.p, d)


def _inverse(x: _Surd) -> _Surd:
    norm = x.p**2 - x.d * x.q**2
    return _Surd(x.p / norm, -x.q / norm, x.d)


def _radicand(x: _Surd, y: _Surd) -> int:
    if x.d and y.d and x.d != y.d:
        raise _OtherNumber
    return x.d or y.d
