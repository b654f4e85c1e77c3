"""Whether a number is zero or real, its sign and its floor. Each is decided by balls or exactly, or is Inconclusive."""

import math
from collections.abc import Callable
from functools import lru_cache

import sympy
from flint import acb, arb, ctx
from sympy import Expr

from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.decide.separation import separation_bits
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_plainly_real, is_undefined
from lbmverify.errors import Inconclusive

_QUICK_BITS = (64, 512, 4096)
"""Tried before a number is suspected of being zero."""
_MOST_BITS = 1 << 18
"""More than twice the length of the longest number that a formula may have. It takes a fraction of a second."""
_SPARE_BITS = 64
_HIGHEST_MULTIPLE = 1000
_TINY = 1 / _HIGHEST_MULTIPLE


def is_zero_number(number: Expr) -> bool:
    """Return whether a number is zero. One that is undefined is not."""
    if number.is_Rational:
        return not number.p
    return not is_undefined(number) and _ball_without_zero(number) is None


def is_real_number(number: Expr) -> bool:
    """Return whether a number is real. One that is undefined is not."""
    if is_undefined(number):
        return False
    if is_plainly_real(number) or enclosure(number, _QUICK_BITS[0]).imag.is_zero():
        return True
    return is_zero_number(sympy.im(number, evaluate=False))


def sign_of(number: Expr) -> int | None:
    """Return the exact sign of a number, or None if it is undefined or not real."""
    if number.is_Rational:
        return int(number.p > 0) - int(number.p < 0)
    if is_undefined(number) or _divides_by_zero(number):
        return None
    ball = _ball_without_zero(number)
    if ball is None:
        return 0
    if not is_real_number(number):
        return None
    return 1 if ball.real > 0 else -1


def floor_of(number: Expr) -> int:
    """Return the greatest whole number that is not above a real one."""
    if number.is_Rational:
        return int(number.p // number.q)
    for bits in (*_QUICK_BITS, _MOST_BITS):
        ball = enclosure(number, bits).real
        if ball.is_finite() and ball.rad() < 0.25:
            mantissa, exponent = map(int, ball.mid().man_exp())
            nearest = mantissa << exponent if exponent >= 0 else (mantissa + (1 << (-exponent - 1))) >> -exponent
            return nearest - 1 if sign_of(number - nearest) == -1 else nearest
    raise Inconclusive(f"the precision ran out before the floor of {written(number)} was found")


def are_apart(first: Expr, second: Expr) -> bool:
    """Return whether balls show that two numbers differ. False says nothing."""
    for bits in (*_QUICK_BITS, _MOST_BITS // 8):
        one, other = enclosure(first, bits), enclosure(second, bits)
        if not one.overlaps(other):
            return True
        if min(one.rel_accuracy_bits(), other.rel_accuracy_bits()) > _SPARE_BITS // 2:
            break
    return False


def _divides_by_zero(number: Expr) -> bool:
    if enclosure(number, _QUICK_BITS[0]).is_finite():
        return False
    divisors = [each.base for each in number.atoms(sympy.Pow) if each.exp.is_Rational and each.exp.p < 0]
    return any(map(is_zero_number, sorted(divisors, key=sympy.count_ops)))


@lru_cache(maxsize=1 << 12)
def _ball_without_zero(number: Expr) -> acb | None:
    """Return a ball that holds the number and not zero, or None if the number is proved to be zero."""
    gap = separation_bits(number) if not _excludes_zero(ball := enclosure(number, _QUICK_BITS[0])) else None
    precisions = list(_QUICK_BITS[1:])
    if gap is not None and gap < _MOST_BITS:
        # A root of a hidden zero has only a share of the working bits.
        precisions = sorted([*precisions, gap + _SPARE_BITS, 4 * (gap + _SPARE_BITS)])
    for bits in precisions:
        if _excludes_zero(ball) or _is_below(ball, gap):
            break
        ball = enclosure(number, bits)
    if _excludes_zero(ball):
        return ball
    if _is_below(ball, gap):
        return None
    if _excludes_zero(ball := enclosure(number, _MOST_BITS // 8)):
        return ball
    if abs(ball) < _TINY and _has_exponential_one(number):
        return None
    if ball.is_finite() and any(rewriting(number) == 0 for rewriting in _REWRITINGS):
        return None
    if _excludes_zero(ball := enclosure(number, _MOST_BITS)):
        return ball
    raise Inconclusive(f"{written(number)} could not be told from zero, nor shown to be zero")


def _excludes_zero(ball: acb) -> bool:
    return bool(ball.is_finite() and not ball.contains(0))


def _is_below(ball: acb, gap: int | None) -> bool:
    """Return whether a ball is so small that the algebraic number in it is zero."""
    if gap is None or not ball.is_finite():
        return bool(ball.is_zero())
    with ctx.workprec(_SPARE_BITS):
        return bool(ball.abs_upper() < arb(2) ** -gap)


def _has_exponential_one(number: Expr) -> bool:
    """Return whether exp(2 i n x) = 1 for a sum x of multiples of angles, n being their common denominator.

    Then x is a multiple of pi/n, and so is zero if it is tiny. Machin's formula for pi is such a sum.
    """
    terms = [term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(number)]
    common = math.lcm(*(weight.q for weight, _ in terms))
    if any(abs(weight) * common > _HIGHEST_MULTIPLE for weight, _ in terms) or common > _HIGHEST_MULTIPLE:
        return False
    turn = sympy.S.One
    for weight, angle in terms:
        if angle is not sympy.pi and angle.func not in _DOUBLE_TURNS:
            return False
        if angle is not sympy.pi:
            turn *= _DOUBLE_TURNS[angle.func](angle.args[0]) ** (weight * common)
    return is_zero_number(turn - 1)


_DOUBLE_TURNS: dict[object, Callable[[Expr], Expr]] = {
    sympy.atan: lambda x: (1 + sympy.I * x) / (1 - sympy.I * x),
    sympy.asin: lambda x: (sympy.sqrt(1 - x**2) + sympy.I * x) ** 2,
    sympy.acos: lambda x: (x + sympy.I * sympy.sqrt(1 - x**2)) ** 2,
}
"""exp(2 i f(x)) for each inverse function f."""


def _by_minimal_polynomial(number: Expr) -> Expr:
    """Return a number that is zero only if this one is."""
    if separation_bits(number) is None:
        return number
    try:
        return sympy.minimal_polynomial(number, sympy.Dummy(), polys=True).TC()
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        return number


_REWRITINGS: tuple[Callable[[Expr], Expr], ...] = (
    lambda number: sympy.expand(sympy.together(number).as_numer_denom()[0]),
    lambda number: sympy.expand(sympy.together(number.rewrite(sympy.exp)).as_numer_denom()[0]),
    lambda number: sympy.expand_log(number, factor=True),
    _by_minimal_polynomial,
    sympy.simplify,
)
