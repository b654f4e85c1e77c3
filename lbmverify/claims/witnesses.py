"""What it takes to refute a claim.

Each function here compares what a claim expects with what was found, and has three answers: None if they agree, a
witness if they differ, and Inconclusive if it cannot tell. A witness checks itself when it is made, by an evaluation
that knows nothing of the simplification or the search that proposed it. So "did not simplify" cannot pass for "false".
"""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import sympy
from flint import arb
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.identities import is_true, is_zero, nonzero_at, sign_of
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.fields import Digits
from lbmverify.errors import Inconclusive
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope, Undefined
from lbmverify.scheme.syntax import Formula


@dataclass(frozen=True)
class Nonzero:
    """A difference that should vanish, and values of its symbols at which a ball around it excludes zero."""

    difference: Expr
    point: Point

    def __post_init__(self) -> None:
        value = substituted(self.difference, self.point)
        if is_undefined(value) or nonzero_at(value) is None:
            raise Inconclusive(f"{written(self.difference)} was shown neither to be zero nor to differ from it")


@dataclass(frozen=True)
class Unequal:
    """Two exact values that differ, of a type whose == decides: counts, verdicts, sets, algebraic numbers."""

    expected: object
    found: object

    def __post_init__(self) -> None:
        if _exact(self.expected) == _exact(self.found):
            raise ValueError(f"{self.expected} and {self.found} are equal")


@dataclass(frozen=True)
class OtherDigits:
    """An interval that holds a number, and no number that rounds to the digits."""

    digits: Digits
    low: Fraction
    high: Fraction

    def __post_init__(self) -> None:
        if self.low <= self.digits.high and self.digits.low <= self.high:
            raise ValueError(f"some of the interval rounds to {self.digits}")


@dataclass(frozen=True)
class FalseCondition:
    """A condition on numbers that is false, by exact signs."""

    condition: Any

    def __post_init__(self) -> None:
        if is_true(self.condition, {}):
            raise ValueError(f"{self.condition} is true")


@dataclass(frozen=True)
class NoValue:
    """A formula that should have a value, and what went wrong when it was evaluated."""

    fault: Undefined


@dataclass(frozen=True)
class Measurement:
    """A floating-point result outside its tolerance. A run that overflows measures NaN, which is inside none."""

    value: float
    low: float
    high: float

    def __post_init__(self) -> None:
        if not self.low <= self.high or self.low <= self.value <= self.high:
            raise ValueError(f"{self.value} is not outside a tolerance from {self.low} to {self.high}")


@dataclass(frozen=True)
class Observation:
    """A verdict or a count that was read off floating-point results, and is not the expected one."""

    difference: Unequal


ExactWitness: TypeAlias = Nonzero | Unequal | OtherDigits | FalseCondition | NoValue
MeasuredWitness: TypeAlias = Measurement | Observation

_ANY_POINT = Region()
_LAST_BITS = 16
"""How many units in a double's last place the rounding of a few operations can reach."""


def nonzero(difference: Expr, region: Region = _ANY_POINT) -> Nonzero | None:
    """Compare a formula with zero: for all values of its symbols, of which those of `region` stay inside it."""
    if not difference.free_symbols & set(region.variables):
        point = nonzero_at(difference)
        return None if point is None else Nonzero(difference, point)
    with contextlib.suppress(Inconclusive):
        if is_zero(difference):
            return None
    for inner in region.inner_points(2):
        with contextlib.suppress(Inconclusive):
            if (others := nonzero_at(substituted(difference, inner))) is not None:
                return Nonzero(difference, inner | others)
    point = region.counterexample(sympy.Eq(difference, 0, evaluate=False))
    return None if point is None else Nonzero(difference, point)


def unequal(expected: object, found: object) -> Unequal | None:
    """Compare exact values, such as two counts, two verdicts, or the two results of an exact run."""
    return None if _exact(expected) == _exact(found) else Unequal(expected, found)


def _exact(value: object) -> object:
    """Return a value whose == decides equality. A truth value is refused, as it may stand for "did not simplify"."""
    if isinstance(value, list | tuple):
        return tuple(map(_exact, value))
    if isinstance(value, sympy.Rational):
        return Fraction(value.p, value.q)
    if isinstance(value, bool | float | complex | arb | sympy.Basic):
        raise TypeError(f"{value!r} cannot be compared exactly with ==")
    return value


def other_digits(digits: Digits, value: Expr | Callable[[int], arb]) -> OtherDigits | FalseCondition | None:
    """Compare printed digits with an exact number, or with the balls around it that a function gives for some bits."""
    if isinstance(value, Expr):
        low, high = sympy.Rational(digits.low), sympy.Rational(digits.high)
        signs = sign_of(value - low), sign_of(high - value)
        if None in signs:
            return FalseCondition(sympy.Eq(value, sympy.Rational(digits.value), evaluate=False))
        if signs[0] == -1:
            return FalseCondition(sympy.Ge(value, low, evaluate=False))
        return FalseCondition(sympy.Le(value, high, evaluate=False)) if signs[1] == -1 else None
    needed = max(0, digits.unit.denominator.bit_length() - digits.unit.numerator.bit_length())
    for bits in (needed + 16, 2 * needed + 128):
        if not (ball := value(bits)).is_finite():
            continue
        middle, radius = _fraction(ball.mid()), _fraction(ball.rad())
        if digits.low <= middle - radius and middle + radius <= digits.high:
            return None
        if middle + radius < digits.low or digits.high < middle - radius:
            return OtherDigits(digits, middle - radius, middle + radius)
    raise Inconclusive(f"the value is half a unit of the last digit from {digits}: write one digit more")


def _fraction(exact: arb) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    return mantissa * Fraction(2) ** exponent


def false_condition(condition: Any) -> FalseCondition | None:
    """Decide a SymPy condition in which every name has a number."""
    return None if is_true(condition, {}) else FalseCondition(condition)


def no_value(scope: Scope, formula: Formula) -> NoValue | None:
    """Decide whether a formula is defined."""
    try:
        scope.value(formula)
    except Undefined as fault:
        return NoValue(fault)
    return None


def outside(value: float, low: float = -math.inf, high: float = math.inf) -> Measurement | None:
    """Compare a measurement with the closed interval that it should lie in."""
    return None if low <= value <= high else Measurement(value, low, high)


def far_from(value: float, expected: float, tolerance: float) -> Measurement | None:
    """Compare a measurement with the expected value."""
    return outside(value, expected - tolerance, expected + tolerance)


def other_measured_digits(digits: Digits, value: float) -> Measurement | None:
    """Compare a measurement with printed digits. More digits than a double has cannot be decided."""
    rounding = _LAST_BITS * math.ulp(value)
    if digits.unit < rounding and abs(value - float(digits.value)) <= rounding < math.inf:
        raise Inconclusive(f"{digits} has more digits than floating point can confirm")
    return outside(value, float(digits.low), float(digits.high))


def observed_otherwise(expected: object, found: object) -> Observation | None:
    """Compare a verdict or a count that rests on floating point."""
    difference = unequal(expected, found)
    return Observation(difference) if difference else None
