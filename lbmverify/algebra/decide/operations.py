"""Powers, functions and comparisons: where each is defined, and what it is there.

SymPy settles floor(x), abs(x) or x < y for numbers by floating point, and is sometimes wrong. Here those are decided
by `numbers`, and whatever else SymPy makes of numbers is checked with balls.
"""

from functools import lru_cache, reduce
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.enclosure import ENCLOSED
from lbmverify.algebra.decide.logic import RELATIONS, Condition
from lbmverify.algebra.decide.numbers import are_apart, floor_of, is_real_number, is_zero_number, sign_of
from lbmverify.algebra.symbols import is_plainly_nonnegative, is_plainly_real, is_undefined
from lbmverify.errors import Inconclusive

FUNCTIONS = frozenset({*ENCLOSED, sympy.Pow})
"""What `applied` takes."""

LONGEST_POWER = 10**7
"""Bits. A longer number would take seconds to compute, and more to use."""

_OF_REALS = (sympy.sign, sympy.floor, sympy.ceiling, sympy.Min, sympy.Max, sympy.Mod)
_MIRRORING = (sympy.re, sympy.im, sympy.conjugate, sympy.Abs)
_WITH_BRANCH_CUTS = (sympy.log, sympy.asin, sympy.acos, sympy.atan, sympy.asinh, sympy.acosh, sympy.atanh)
_DIVISORS = {sympy.tan: sympy.cos, sympy.cot: sympy.sin, sympy.tanh: sympy.cosh, sympy.coth: sympy.sinh}
_INFINITE_ENDS = {sympy.oo: 1, -sympy.oo: -1}
_ZERO = sympy.S.Zero


@lru_cache(maxsize=1 << 12)
def comparison(left: Expr, relation: str, right: Expr) -> Condition:
    """Return a comparison, decided if it is of numbers. Raises TypeError if it is undefined, as i < 1 is."""
    if any(side is sympy.nan or side is sympy.zoo for side in (left, right)):
        raise TypeError("an undefined value cannot be compared")
    ranks = [_INFINITE_ENDS.get(side, 0) for side in (left, right)]
    if any(ranks):
        return sympy.S(RELATIONS[relation](*ranks))
    if not (left.is_number and right.is_number):
        is_safe = not (has_delicate_number(left) or has_delicate_number(right))
        return sympy.Rel(left, right, relation, evaluate=is_safe)
    if relation in ("==", "!="):
        return sympy.S(is_zero_number(left - right) == (relation == "=="))
    if not (is_real_number(left) and is_real_number(right)) or (sign := sign_of(left - right)) is None:
        raise TypeError("only real numbers can be compared")
    return sympy.S(RELATIONS[relation](sign, 0))


def realness(value: Expr) -> Condition:
    """Return the condition that a value is real, given that it is defined."""
    if is_plainly_real(value):
        return sympy.true
    if value.is_number:
        return sympy.S(is_real_number(value))
    if value.is_Pow and value.exp.is_Rational and value.exp.q > 1 and is_plainly_real(value.base):
        return comparison(value.base, ">=", _ZERO)
    return sympy.Eq(sympy.im(value, evaluate=False), 0, evaluate=False)


def domain(function: Any, *args: Expr) -> list[Condition]:
    """Return the conditions under which a function is defined, given that its arguments are."""
    if function is sympy.Pow:
        return [_domain_of_power(*args)]
    if function is sympy.Mod:
        return [*map(realness, args), _nonzero(args[1])]
    if function in _OF_REALS:
        return list(map(realness, args))
    if function is sympy.log:
        return [_nonzero(args[0])]
    if function in (sympy.atan, sympy.tanh) and is_plainly_real(args[0]):
        return []
    if function in _DIVISORS:
        return [_nonzero(applied(_DIVISORS[function], args[0]))]
    if function in (sympy.atan, sympy.atanh):
        return [comparison(args[0] ** 2, "!=", sympy.S(-1 if function is sympy.atan else 1))]
    return []


def _nonzero(value: Expr) -> Condition:
    """Return the condition that a value is not zero, given that it is defined."""
    if value.is_Mul:
        return sympy.And(*map(_nonzero, value.args))
    if value.is_Pow and value.exp.is_Rational:
        return _nonzero(value.base) if value.exp.p > 0 else sympy.true
    return sympy.true if isinstance(value, sympy.exp) else comparison(value, "!=", _ZERO)


def _domain_of_power(base: Expr, exponent: Expr) -> Condition:
    """0^0 is 1, and 0^p is 0 if p has a positive real part. No other power of zero is defined."""
    if exponent.is_Rational and exponent.p >= 0:
        return sympy.true
    is_nonzero = _nonzero(base)
    if exponent.is_Rational or is_nonzero is sympy.true:
        return is_nonzero
    return sympy.Or(is_nonzero, comparison(exponent, "==", _ZERO), comparison(applied(sympy.re, exponent), ">", _ZERO))


@lru_cache(maxsize=1 << 14)
def applied(function: Any, *args: Expr) -> Expr:
    """Return the value of one of `FUNCTIONS`, or `nan` if it is plainly undefined. Of numbers, that is decided."""
    if any(arg is sympy.nan or arg is sympy.zoo for arg in args):
        return sympy.nan
    if not all(arg.is_number for arg in args):
        return _of_symbols(function, args)
    if any(map(is_undefined, args)) or any(condition is sympy.false for condition in domain(function, *args)):
        return sympy.nan
    if function in _OF_REALS or (function is sympy.Abs and is_real_number(args[0])):
        return _decided(function, args)
    as_written = function(*args, evaluate=False)
    if function in _MIRRORING and _has_branch_cut(args[0]):
        return as_written
    if function is sympy.Pow and _is_too_long(*args):
        raise Inconclusive("a power is too long to write out")
    value = function(*args)
    if value == as_written or (all(arg.is_Rational for arg in args) and not is_undefined(value)):
        return value
    return as_written if is_undefined(value) or are_apart(value, as_written) else value


def _is_too_long(base: Expr, exponent: Expr) -> bool:
    """SymPy multiplies out the whole part of a rational power of a rational, or of a root."""
    if not exponent.is_Rational:
        return False
    factors = (factor.as_base_exp()[0] for factor in sympy.Mul.make_args(base))
    bits = sum(max(abs(each.p), each.q).bit_length() - 1 for each in factors if each.is_Rational)
    return bool(abs(exponent.p) // exponent.q * bits > LONGEST_POWER)


def _decided(function: Any, args: tuple[Expr, ...]) -> Expr:
    first = args[0]
    if function is sympy.floor:
        return sympy.Integer(floor_of(first))
    if function is sympy.ceiling:
        return sympy.Integer(-floor_of(-first))
    if function is sympy.Mod:
        return first - args[1] * floor_of(first / args[1])
    if function in (sympy.Min, sympy.Max):
        better = -1 if function is sympy.Min else 1
        return reduce(lambda best, other: other if sign_of(other - best) == better else best, args)
    sign = sympy.Integer(sign_of(first))
    return sign if function is sympy.sign else sign * first


def _of_symbols(function: Any, args: tuple[Expr, ...]) -> Expr:
    if function is sympy.Pow:
        base, exponent = args
        if base is _ZERO:
            return sympy.Piecewise((1, comparison(exponent, "==", _ZERO)), (0, True))
        return sympy.Pow(base, exponent, evaluate=bool(exponent.is_Integer) or not has_delicate_number(base))
    if function in _OF_REALS and any(arg.is_number and not is_real_number(arg) for arg in args):
        return sympy.nan
    if function is sympy.Mod:  # SymPy's rules for it suppose whole numbers in places
        return sympy.nan if args[1] is _ZERO else sympy.Mod(*args, evaluate=False)
    is_safe = not any(map(has_delicate_number, args))
    if function in _MIRRORING or function in _OF_REALS:
        is_safe = is_safe and not any(map(_has_branch_cut, args))
    if function in _OF_REALS:
        is_safe = is_safe and all(map(is_plainly_real, args))
    try:
        return function(*args, evaluate=is_safe)
    except ValueError:  # SymPy's Min and Max refuse what they take to be complex
        raise Inconclusive(f"{function.__name__.lower()} is taken of values that may not be real") from None


@lru_cache(maxsize=1 << 14)
def has_delicate_number(value: Expr) -> bool:
    """Return whether a value holds a number in which digits may cancel without SymPy's noticing."""
    if not value.args or isinstance(value, sympy.CRootOf):
        return False
    if isinstance(value, sympy.Function) and value.is_number:
        return True
    if value.is_Pow and value.is_number and not value.base.is_Atom:
        return True
    return any(map(has_delicate_number, value.args))


def _has_branch_cut(value: Expr) -> bool:
    """Return whether a value has a part that SymPy would split into real and imaginary parts by way of angles."""
    if is_plainly_real(value):
        return False
    roots = (each for each in value.atoms(sympy.Pow) if not each.exp.is_Integer)
    return value.has(*_WITH_BRANCH_CUTS) or not all(is_plainly_nonnegative(root.base) for root in roots)
