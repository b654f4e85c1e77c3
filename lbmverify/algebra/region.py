"""A region of parameter space: its points, and exact answers to whether something happens in it."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy
from sympy import Expr, Rational, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.points import Point as Point
from lbmverify.algebra.decide.points import is_true
from lbmverify.algebra.symbols import is_undefined

NEAR = Rational(1, 10**6)
"""How close to an open end the nearest sample lies, as a fraction of the interval."""


@dataclass(frozen=True)
class Interval:
    """The values of one variable. An end may be infinite, or depend on the variables before it."""

    variable: Symbol
    low: Expr
    high: Expr
    low_closed: bool
    high_closed: bool

    def __str__(self) -> str:
        ends = f"{self.low}, {self.high}".replace("oo", "inf").replace("**", "^")
        return f"{'[' if self.low_closed else '('}{ends}{']' if self.high_closed else ')'}"

    @property
    def condition(self) -> Any:
        above = compared(self.variable, ">=" if self.low_closed else ">", self.low)
        return above & compared(self.variable, "<=" if self.high_closed else "<", self.high)

    def at(self, fraction: Rational, earlier: Point) -> Expr:
        """Return the value that lies `fraction` of the way along, given the earlier variables."""
        low, high = substituted(self.low, earlier), substituted(self.high, earlier)
        if low.is_infinite and high.is_infinite:
            return 1 / (1 - fraction) - 1 / fraction
        if low.is_infinite or high.is_infinite:
            return high - (1 - fraction) / fraction if low.is_infinite else low + fraction / (1 - fraction)
        return low + fraction * (high - low)


@dataclass(frozen=True)
class Region:
    """A product of intervals, cut down by a condition. With no intervals it is a single point."""

    intervals: tuple[Interval, ...] = ()
    where: Any = sympy.true

    @property
    def variables(self) -> tuple[Symbol, ...]:
        return tuple(interval.variable for interval in self.intervals)

    @cached_property
    def condition(self) -> Any:
        """The SymPy condition that holds exactly in the region."""
        return _condition(self)

    def contains(self, point: Mapping[Symbol, Expr]) -> bool:
        return not any(map(is_undefined, point.values())) and is_true(self.condition, point)

    def at(self, fractions: Sequence[Rational]) -> Point | None:
        """Return the point that lies these fractions along the intervals, or None if it is not in the region."""
        point: Point = {}
        for interval, fraction in zip(self.intervals, fractions, strict=True):
            point[interval.variable] = interval.at(fraction, point)
        return point if self.contains(point) else None

    def closed_ends(self) -> list[Point]:
        """Return a point on each closed end, and each corner where closed ends meet."""
        return list(map(dict, _grid(self, 1, sympy.S.Zero)))

    def samples(self) -> list[Point]:
        """Return a grid with every closed end, a point very near each open end, and points inside."""
        return list(map(dict, _grid(self, 3 if len(self.intervals) <= 2 else 1, NEAR)))

    def find(self, condition: Any = sympy.true) -> Point | None:
        """Return a point of the region where `condition` holds, or None if there is provably none.

        Other symbols in the condition are real unknowns, and the point includes them. Raises Inconclusive.
        """
        from lbmverify.algebra.inequalities import solution

        return solution(sympy.And(self.condition, condition), self.variables)

    def counterexample(self, condition: Any) -> Point | None:
        """Return a point of the region where `condition` is false or undefined, or None if there is provably none."""
        from lbmverify.algebra.inequalities import solution

        return solution(self.condition, self.variables, unless=condition)


@lru_cache(maxsize=256)
def _condition(region: Region) -> Any:
    return sympy.And(region.where, *(interval.condition for interval in region.intervals))


@lru_cache(maxsize=256)
def _grid(region: Region, inside: int, near: Rational) -> list[Point]:
    """Return the region's points on a grid with `inside` inner values on each axis, and its ends."""
    axes = [[*_inner(i)[:inside], *_ends(interval, near)] for i, interval in enumerate(region.intervals)]
    return [point for fractions in itertools.product(*axes) if (point := region.at(fractions)) is not None]


def _inner(axis: int) -> list[Rational]:
    """Return fractions that differ from axis to axis, so that the grid avoids the diagonal."""
    return [Rational(3 + axis, 7 + 2 * axis), Rational(1, 2), Rational(4 + axis, 5 + axis)]


def _ends(interval: Interval, near: Rational) -> list[Rational]:
    ends = [(interval.low_closed, sympy.S.Zero, 1), (interval.high_closed, sympy.S.One, -1)]
    return [end if closed else end + inward * near for closed, end, inward in ends if closed or near]
