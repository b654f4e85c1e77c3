"""What is known of the functions that an abstraction has replaced: inequalities of polynomials, for z3."""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import sympy
import z3
from flint import arb
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.enclosure import Balls, ends
from lbmverify.algebra.inequalities.abstraction import Abstraction, Atom, within
from lbmverify.algebra.inequalities.translation import Z3
from lbmverify.algebra.points import Point
from lbmverify.algebra.symbols import is_undefined

_INCREASING = (sympy.exp, sympy.log, sympy.atan)
_MOST_STEPS = 32
"""The values of a floor are listed if there are no more than this."""
_WIDEST = 4
"""A Taylor polynomial says next to nothing of an argument that varies by more than this."""
_NARROW = 0.5
"""Within this radius a Taylor polynomial shows the sign of a sine, and more facts would only slow z3 down."""
_T = sympy.Dummy("t", real=True)


def lemmas(abstraction: Abstraction, balls: Balls, anchor: Point, order: int) -> list[Z3]:
    """Return facts that hold while the variables stay in their balls, and that are sharp at the `anchor`.

    They are Taylor's theorem with Lagrange's remainder, of an even order n,

        f(t) = f(a) + ... + f^(n-1)(a) (t - a)^(n-1) / (n-1)! + r (t - a)^n,   r among the values of f^(n) / n!,

    and bounds that hold everywhere. The centre a and the coefficients are exact, so an inequality such as sin x < x
    is decided right up to the point where its sides touch.
    """
    atoms = list(abstraction.atoms.values())
    facts: list[Z3] = []
    for atom in atoms:
        facts += _everywhere(abstraction, atom, order + 1)
        argument = balls.of(atom.argument)
        if argument.is_finite() and argument.imag.is_zero():
            facts += _nearby(abstraction, atom, argument.real, anchor, order)
        if atom.function in (sympy.sin, sympy.cos) and not argument.real.rad() < _NARROW:
            facts += _signs(abstraction, atom)
    for first, second in itertools.combinations(atoms, 2):
        if first.function is second.function:
            facts += _of_pair(abstraction, first, second)
    return facts


def inverses(abstraction: Abstraction) -> Iterator[Z3]:
    """Yield that asin and atan undo sin, cos and tan, on their principal ranges."""
    atoms = list(abstraction.atoms.values())
    inverse_atoms = [atom for atom in atoms if atom.function in (sympy.asin, sympy.atan)]
    for inverse, sine in itertools.product(inverse_atoms, (atom for atom in atoms if atom.function is sympy.sin)):
        pi, angle = abstraction.term(sympy.pi).real, sine.input
        cosine = abstraction.atoms[sympy.cos, sine.argument]
        if inverse.function is sympy.atan:
            is_principal = z3.And(-pi < 2 * angle, 2 * angle < pi)
            yield z3.Implies(is_principal, cosine.output > 0)
            is_tangent = inverse.input * cosine.output == sine.output
            yield z3.Implies(z3.And(is_principal, is_tangent), inverse.output == angle)
        else:
            for value, arcsine in ((sine.output, angle), (cosine.output, pi / 2 - angle)):
                is_principal = z3.And(-pi <= 2 * arcsine, 2 * arcsine <= pi)
                yield z3.Implies(z3.And(is_principal, inverse.input == value), inverse.output == arcsine)


def _of_pair(abstraction: Abstraction, first: Atom, second: Atom) -> Iterator[Z3]:
    """Yield that two values of a function are in the order of their arguments, where it is monotonic."""
    yield z3.Implies(first.input == second.input, first.output == second.output)
    if first.function in _INCREASING:
        yield _in_order(first.input, second.input, first.output, second.output)
    elif first.function is sympy.sin:
        pi = abstraction.term(sympy.pi).real
        rises = z3.And(*(z3.And(-pi <= 2 * t, 2 * t <= pi) for t in (first.input, second.input)))
        yield z3.Implies(rises, _in_order(first.input, second.input, first.output, second.output))
    elif first.function is sympy.cos:
        pi = abstraction.term(sympy.pi).real
        falls = z3.And(*(z3.And(t >= 0, t <= pi) for t in (first.input, second.input)))
        yield z3.Implies(falls, _in_order(first.input, second.input, second.output, first.output))


def _in_order(first: Z3, second: Z3, third: Z3, fourth: Z3) -> Z3:
    return z3.And((first < second) == (third < fourth), (first > second) == (third > fourth))


def _everywhere(abstraction: Abstraction, atom: Atom, degree: int) -> Iterator[Z3]:
    t, value = atom.input, atom.output
    if atom.function is sympy.exp:
        # Taylor polynomials lie below exp where t > 0, and exp(t) exp(-t) = 1.
        yield z3.If(t == 0, value == 1, z3.And(value > 1 + t, value * (1 - t) < 1))
        yield z3.Implies(t > 0, value > _exponential_series(t, degree))
        yield z3.Implies(t < 0, value * _exponential_series(-t, degree) < 1)
    elif atom.function is sympy.log:
        yield z3.If(t == 1, value == 0, z3.Implies(t > 0, z3.And(value < t - 1, t * value > t - 1)))
        yield z3.Implies(t > 1, t > _exponential_series(value, degree))
        yield z3.Implies(z3.And(t > 0, t < 1), t * _exponential_series(-value, degree) < 1)
    elif atom.function is sympy.sin:
        yield z3.If(t == 0, value == 0, value * value < t * t)
    elif atom.function is sympy.cos:
        yield z3.If(t == 0, value == 1, 2 * value > 2 - t * t)
    elif atom.function is sympy.atan:
        pi = abstraction.term(sympy.pi).real
        yield z3.And(-pi < 2 * value, 2 * value < pi)
        yield z3.If(t == 0, value == 0, z3.And(value * t > 0, value * value < t * t))
    elif atom.function is sympy.asin:
        pi = abstraction.term(sympy.pi).real
        yield z3.If(t * t < 1, z3.And(-pi < 2 * value, 2 * value < pi), 2 * value == z3.If(t > 0, pi, -pi))
        yield z3.If(t == 0, value == 0, z3.Implies(t * t <= 1, value * t > t * t))


def _signs(abstraction: Abstraction, atom: Atom) -> Iterator[Z3]:
    """Yield the sign of a sine or a cosine between its zeros, for two turns about 0."""
    pi = abstraction.term(sympy.pi).real
    angle = atom.input if atom.function is sympy.sin else pi / 2 - atom.input
    for turns in range(-2, 2):
        is_between = z3.And(turns * pi < angle, angle < (turns + 1) * pi)
        yield z3.Implies(is_between, atom.output < 0 if turns % 2 else atom.output > 0)


def _exponential_series(t: Z3, degree: int) -> Z3:
    series = z3.RealVal(1)
    for k in range(degree, 0, -1):
        series = 1 + series * t / k
    return series


def _nearby(abstraction: Abstraction, atom: Atom, argument: arb, anchor: Point, order: int) -> Iterator[Z3]:
    values = _over(atom.function(_T), argument)
    if (bounds := ends(values)) is None:
        return
    if atom.function is sympy.floor:
        first, last = int(bounds[0].ceil()), int(bounds[1].floor())
        if last - first < _MOST_STEPS:
            yield z3.Or(*(atom.output == whole for whole in range(first, last + 1)))
        return
    yield within(atom.output, values)
    centre = substituted(atom.argument, anchor)
    if argument.rad() > _WIDEST / 2 or is_undefined(centre):
        return
    remainders = _over(_coefficient(atom.function, order), argument)
    if not remainders.is_finite():
        return
    offset = atom.input - abstraction.whole(abstraction.term(centre)).real
    polynomial, power = z3.RealVal(0), z3.RealVal(1)
    for degree in range(order):
        weight = abstraction.term(substituted(_coefficient(atom.function, degree), {_T: centre}))
        polynomial, power = polynomial + abstraction.whole(weight).real * power, power * offset
    yield within(atom.output - polynomial, remainders, power)


def _over(formula: Expr, argument: arb) -> arb:
    """Return the values of a formula in t over a ball, or a ball that isn't finite unless all are real."""
    values = Balls({_T: argument}).of(formula)
    return values.real if values.imag.is_zero() else arb.nan()


@lru_cache(maxsize=128)
def _coefficient(function: Any, degree: int) -> Expr:
    return sympy.diff(function(_T), _T, degree) / math.factorial(degree)
