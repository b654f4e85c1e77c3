"""The least and the greatest value of a formula over a region, by bisection on exact answers."""

import contextlib
import math
from dataclasses import dataclass
from fractions import Fraction

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.region import Point, Region
from lbmverify.errors import Inconclusive

_FAR = 10**30
"""A formula that exceeds this is taken to have no bound."""
_HALVINGS = 24
"""How often the gap between the best value and the bound is halved."""


@dataclass(frozen=True)
class Supremum:
    """A point at which a formula is nearly greatest, and a number that it provably never exceeds."""

    point: Point
    bound: Expr
    reached: bool
    """Whether the formula may equal the bound."""


def supremum(value: Expr, region: Region) -> Supremum:
    """Return the supremum of a real formula, exactly if it is a simple fraction. Raises Inconclusive.

    Each step asks whether the formula exceeds a level anywhere in the region. So a peak is found however narrow it is.
    """

    def above(level: Fraction) -> Point | None:
        return region.find(sympy.Gt(value, sympy.Rational(level), evaluate=False))

    if not (start := region.inner_points(1)):
        raise Inconclusive("no point of the region was found")
    best = start[0]
    low = Fraction(math.floor(min(_FAR, max(-_FAR, float(enclosure(substituted(value, best), 64).real.mid())))) - 1)
    step = Fraction(2)
    high = None
    with contextlib.suppress(Inconclusive):  # A level that is not decided ends the search, with what it has so far.
        while (higher := above(low + step)) is not None:
            best, low, step = higher, low + step, step**2
            if low > _FAR:
                return Supremum(best, sympy.oo, False)
        high = low + step
        for _ in range(_HALVINGS + step.numerator.bit_length()):
            middle = (low + high) / 2
            if (higher := above(middle)) is None:
                high = middle
            else:
                best, low = higher, middle
        simple = simplest_between(low, high)
        if above(simple) is None:
            high = simple
        top = region.find(sympy.Ge(value, sympy.Rational(high), evaluate=False))
        return Supremum(top or best, sympy.Rational(high), top is not None)
    return Supremum(best, sympy.oo, False) if high is None else Supremum(best, sympy.Rational(high), True)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """Return a fraction of least denominator in [low, high], from the continued fractions of the two ends."""
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))
