"""How small an algebraic number can be without being zero."""

import math
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr

from lbmverify.algebra.symbols import is_plainly_real

_MIRRORING = (sympy.conjugate, sympy.re, sympy.im, sympy.Abs)


class _Size(NamedTuple):
    """The number is a quotient of algebraic integers. These bound log2 of the modulus of all their conjugates."""

    numerator: int
    denominator: int


class _NotAlgebraic(Exception):
    pass


def separation_bits(number: Expr) -> int | None:
    """Return b such that a defined number is zero or has modulus at least 2^-b, or None if it is not plainly algebraic.

    Write it as U/L, with algebraic integers whose conjugates are at most u and l in modulus, in a field of degree D.
    The product of the conjugates of U is a whole number, so unless U = 0,

        |U/L| >= 1 / (l u^(D - 1))

    (Burnikel, Funke, Mehlhorn, Schirra and Schmitt 2009, "A separation bound for real algebraic expressions").
    """
    try:
        size = _size(number)
    except _NotAlgebraic:
        return None
    return size.denominator + size.numerator * (_degree(number) - 1)


def _degree(number: Expr) -> int:
    """Bound the degree of a field that holds every part of the number, and their mirror images if they are needed."""
    is_mirrored = number.has(*_MIRRORING)
    degree = 2 if is_mirrored or number.has(sympy.I) else 1
    radicals = {(each.base, each.exp.q) for each in number.atoms(sympy.Pow) if not each.exp.is_Integer}
    generators = [(order, sympy.Pow(base, sympy.Rational(1, order), evaluate=False)) for base, order in radicals]
    generators += [(each.poly.degree(), each) for each in number.atoms(sympy.CRootOf)]
    generators += [(2, each) for each in number.atoms(sympy.Abs)]
    for order, generator in generators:
        degree *= order**2 if is_mirrored and not is_plainly_real(generator) else order
    if turns := [_half_turns(each).q for each in number.atoms(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.exp)]:
        degree *= 2 * math.lcm(*turns)  # all lie in the field of the 4n-th roots of unity
    return int(degree)


def _half_turns(value: Expr) -> Expr:
    """Return the rational r of sin(r pi), of exp(i r pi) or of their like."""
    share = value.args[0] / (sympy.I * sympy.pi if isinstance(value, sympy.exp) else sympy.pi)
    if not share.is_Rational:
        raise _NotAlgebraic
    return share


@lru_cache(maxsize=1 << 12)
def _size(number: Expr) -> _Size:
    if number.is_Rational:
        return _Size(abs(number.p).bit_length(), (number.q - 1).bit_length())
    if number is sympy.I:
        return _Size(0, 0)
    if isinstance(number, sympy.CRootOf):
        # With a the leading coefficient, a*x is an algebraic integer, and Cauchy's bound on x applies.
        whole = [abs(int(each)) for each in number.poly.clear_denoms()[1].all_coeffs()]
        return _Size(max(whole).bit_length() + 1, whole[0].bit_length())
    if isinstance(number, sympy.sin | sympy.cos | sympy.tan | sympy.cot | sympy.exp):
        _half_turns(number)
        return _Size(1, 1)
    if number.is_Pow and number.exp.is_Rational:
        return _of_power(_size(number.base), number.exp.p, number.exp.q)
    if isinstance(number, _MIRRORING):
        # re(x) and im(x) are (x +- conj x)/2, up to a factor i, and abs(x) is a root of x conj x.
        size = _size(number.args[0])
        both = size.numerator + size.denominator + 1
        return _Size(both, 2 * size.denominator + 1)
    if not (number.is_Add or number.is_Mul):
        raise _NotAlgebraic
    sizes = [_size(part) for part in number.args]
    denominator = sum(size.denominator for size in sizes)
    if number.is_Mul:
        return _Size(sum(size.numerator for size in sizes), denominator)
    largest_term = max(size.numerator + denominator - size.denominator for size in sizes)
    return _Size(largest_term + len(sizes).bit_length(), denominator)


def _of_power(base: _Size, exponent: int, order: int) -> _Size:
    """A root of U/L is a root of U L^(order - 1), over L."""
    numerator = -(-(base.numerator + (order - 1) * base.denominator) // order)
    if exponent < 0:
        return _Size(-exponent * base.denominator, -exponent * numerator)
    return _Size(exponent * numerator, exponent * base.denominator)
