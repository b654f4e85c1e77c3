"""The one ball evaluator: a ball that is sure to hold the value of a formula."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq, fmpq_poly
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition, negation, verdict
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_plainly_nonnegative, is_plainly_real
from lbmverify.errors import Inconclusive

UNKNOWN = acb(arb.nan(), arb.nan())
"""The ball of a value that may be undefined."""
_LARGEST_EXPONENT = 2000
_ROUNDING_BITS = 6
"""Rounding the ends of a ball widens it by about 2^-6 of its radius on each side."""


def enclosure(value: Expr, bits: int | None = None) -> acb:
    """Return a ball that holds a number, computed with `bits` of precision, or else at the working precision.

    A finite ball also proves that the number is defined. One that is not finite says nothing: the number is undefined,
    or more bits are needed. The arithmetic is Arb's (Johansson 2017, IEEE Transactions on Computers 66).

    >>> enclosure(sympy.cos(sympy.Rational(1, 10**100)), 1000).real < 1
    True
    """
    with ctx.workprec(bits or ctx.prec):
        return Balls({}).of(value)


class Balls:
    """Encloses formulas at the working precision, for all values of their symbols in some balls."""

    def __init__(self, symbols: Mapping[Expr, acb | arb]) -> None:
        self._known = {name: acb(ball) for name, ball in symbols.items()}

    def of(self, value: Expr) -> acb:
        """Return a ball that holds every value. If it is finite, the formula is defined throughout."""
        if value.is_Rational:
            return acb(fmpq(value.p, value.q))
        if value not in self._known:
            ball = self._computed(value)
            if not ball.is_finite():
                ball = UNKNOWN
            elif not ball.imag.is_zero() and is_plainly_real(value):
                ball = acb(ball.real)
            self._known[value] = ball
        return self._known[value]

    def holds(self, condition: Condition) -> bool | None:
        """Return True if a condition is true throughout, False if it is true nowhere, and otherwise None."""
        return verdict(condition, self.compares)

    def compares(self, relation: Condition) -> bool | None:
        """Return True if a comparison is true throughout, False if it is true nowhere, and otherwise None."""
        left, right = self.of(relation.lhs), self.of(relation.rhs)
        if not (left.is_finite() and right.is_finite()):
            return None
        if relation.rel_op in ("==", "!="):
            return sign_verdict(left - right, relation.rel_op)
        if not (left.imag.contains(0) and right.imag.contains(0)):
            return False
        found = sign_verdict(acb(left.real - right.real), relation.rel_op)
        if found and not (left.imag.is_zero() and right.imag.is_zero()):
            return None
        return found

    def _computed(self, value: Expr) -> acb:
        if value in _CONSTANTS:
            return _CONSTANTS[value]()
        if value.is_Float:
            return self.of(sympy.Rational(value))
        if isinstance(value, sympy.CRootOf):
            return _root(value, ctx.prec)
        if isinstance(value, sympy.Piecewise):
            return self._choice(value)
        if not (value.is_Add or value.is_Mul or value.is_Pow or value.func in _COMPLEX or value.func in _REAL):
            raise Inconclusive(f"{written(value)} has no value as a number")
        args = [self.of(arg) for arg in value.args]
        if not all(arg.is_finite() for arg in args):
            return UNKNOWN
        if value.is_Add:
            return sum(args, acb(0))
        if value.is_Mul:
            return math.prod(args, start=acb(1))
        if value.is_Pow:
            return _power(value, *args)
        if value.func in _COMPLEX:
            return acb(_COMPLEX[value.func](*args))
        if not all(arg.imag.is_zero() for arg in args):
            return UNKNOWN
        return acb(_REAL[value.func](*(arg.real for arg in args)))

    def _choice(self, value: Expr) -> acb:
        possible: list[acb] = []
        for branch, condition in value.args:
            if self.holds(condition):
                return reduce(_hull, possible, self.of(branch))
            if not self.holds(negation(condition)):
                if not all(map(self._is_defined, _comparisons(condition))):
                    return UNKNOWN
                possible.append(self.of(branch))
        return UNKNOWN

    def _is_defined(self, relation: Condition) -> bool:
        sides = [self.of(side) for side in relation.args]
        if relation.rel_op in ("==", "!="):
            return all(side.is_finite() for side in sides)
        return all(side.is_finite() and side.imag.is_zero() for side in sides)


def ends(ball: arb) -> tuple[fmpq, fmpq] | None:
    """Return short rationals between which a ball lies, or None if it is infinite or astronomically large."""
    if not (ball.is_finite() and ball.abs_upper() < arb(2) ** _LARGEST_EXPONENT):
        return None
    if ball.is_zero():
        return fmpq(0), fmpq(0)
    mantissa, exponent = (ball.abs_upper() if ball.is_exact() else ball.rad()).man_exp()
    size = int(exponent) + mantissa.bit_length()
    scale = min((ctx.prec if ball.is_exact() else _ROUNDING_BITS) - size, _LARGEST_EXPONENT)
    scaled, unit = ball * arb(2) ** scale, fmpq(2) ** -scale
    return scaled.lower().floor().fmpz() * unit, scaled.upper().ceil().fmpz() * unit


def sign_verdict(difference: acb, relation: str) -> bool | None:
    """Return whether every number of a ball stands in `relation` to zero, or none does, or else None."""
    if not difference.is_finite():
        return None
    if relation in ("==", "!="):
        if difference.is_zero():
            return relation == "=="
        return None if difference.contains(0) else relation == "!="
    excess = difference.real if relation in (">", ">=") else -difference.real
    if relation in ("<", ">"):
        return True if excess > 0 else False if excess <= 0 else None
    return True if excess >= 0 else False if excess < 0 else None


def _comparisons(condition: Condition) -> list[Condition]:
    if isinstance(condition, sympy.Rel):
        return [condition]
    return [each for part in condition.args for each in _comparisons(part)]


def _hull(first: acb, second: acb) -> acb:
    if not (first.is_finite() and second.is_finite()):
        return UNKNOWN
    return acb(first.real.union(second.real), first.imag.union(second.imag))


def _power(value: Expr, base: acb, exponent: acb) -> acb:
    if value.exp.is_Integer:
        return base ** int(value.exp)
    if not base.contains(0):
        return base.sqrt() if value.exp is sympy.S.Half else base**exponent
    if exponent.is_zero():
        return acb(1)
    if not (exponent.imag.is_zero() and exponent.real > 0):
        return UNKNOWN
    if base.is_zero():
        return base
    largest = (base.abs_upper() ** exponent.real).abs_upper()
    if is_plainly_nonnegative(value.base):
        return acb(largest.union(arb(0)).nonnegative_part())
    return acb(arb(0, largest), arb(0, largest))


def _sign(value: arb) -> arb:
    if value.is_zero():
        return arb(0)
    return arb(1) if value > 0 else arb(-1) if value < 0 else arb(0, 1)


@lru_cache(maxsize=1024)
def _root(root: Expr, bits: int) -> acb:
    """FLINT and SymPy both list the real roots first, in order. Any other is told by SymPy's exact bisection."""
    polynomial = fmpq_poly([fmpq(each.p, each.q) for each in reversed(root.poly.all_coeffs())])
    with ctx.workprec(bits):
        roots: Any = polynomial.numer().complex_roots()  # FLINT's stubs leave out the multiplicities
        balls: list[acb] = [ball for ball, _ in roots]
        if balls[index := int(root.index)].imag.is_zero():
            return balls[index]
        step = sympy.Rational(1, 16)
        while len(balls) > 1:
            real, imaginary = root.eval_rational(step, step).as_real_imag()
            spread = arb(0, fmpq(step.p, step.q))
            box = acb(fmpq(real.p, real.q) + spread, fmpq(imaginary.p, imaginary.q) + spread)
            balls = [ball for ball in balls if ball.overlaps(box)]
            step /= 256
            if len(balls) > 1 and step.q.bit_length() > 2 * bits:
                return UNKNOWN
        return balls[0]


_CONSTANTS: dict[Expr, Callable[[], acb]] = {
    sympy.I: lambda: acb(0, 1),
    sympy.pi: acb.pi,
    sympy.E: lambda: acb(1).exp(),
    **dict.fromkeys((sympy.nan, sympy.zoo, sympy.oo, -sympy.oo), lambda: UNKNOWN),
}
# SymPy writes some values of the grammar's functions with others, such as tan(x + pi/2) as -cot(x).
_NAMED_ALIKE = "exp log sin cos tan cot sinh cosh tanh coth asin acos atan asinh acosh atanh conjugate arg"
_COMPLEX: dict[object, Callable[..., acb | arb]] = {
    **{getattr(sympy, name): getattr(acb, name) for name in _NAMED_ALIKE.split()},
    sympy.acot: lambda ball: (1 / ball).atan(),
    sympy.Abs: lambda ball: abs(ball).nonnegative_part(),
    sympy.re: lambda ball: ball.real,
    sympy.im: lambda ball: ball.imag,
}
_REAL: dict[object, Callable[..., arb]] = {
    sympy.sign: _sign,
    sympy.floor: arb.floor,
    sympy.ceiling: arb.ceil,
    sympy.Mod: lambda value, modulus: value - modulus * (value / modulus).floor(),
    sympy.Min: lambda *balls: reduce(arb.min, balls),
    sympy.Max: lambda *balls: reduce(arb.max, balls),
    sympy.atan2: arb.atan2,
}
ENCLOSED = frozenset({*_COMPLEX, *_REAL})
"""The SymPy functions that have enclosures."""
