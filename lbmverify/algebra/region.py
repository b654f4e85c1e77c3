"""A region of parameter space: its points, and exact answers to whether something happens in it."""

import contextlib
import itertools
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy
from sympy import Expr, Rational, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition, mapped
from lbmverify.algebra.decide.numbers import floor_of, is_real_number, sign_of
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.points import Point as Point
from lbmverify.algebra.points import is_true
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left, time_limit

NEAR = Rational(1, 10**6)
"""How close to an open end the nearest sample lies, as a fraction of the interval."""
_FAR = [Rational(1, 10**power + 1) for power in (3, 9, 30)]
"""Fractions that lie 10^3, 10^9 and 10^30 out along an unbounded interval."""
_PRIMES = (7, 11, 13, 17, 19, 23)
"""Denominators that no special value of a parameter is likely to have."""
_DRAWS = 24
"""How many points are drawn before a region counts as thin."""
_MOST_AXES = 6
"""A whole grid on this many axes has 729 points, and each further axis triples that."""
_SECONDS_FOR_A_SEED = 5.0
_SHRINKING = [Rational(1, 7**power) for power in (1, 2, 3, 5, 8, 13, 21, 34, 55)]


@dataclass(frozen=True)
class Interval:
    """The values of one variable. An end may be infinite, or depend on the variables before it."""

    variable: Symbol
    low: Expr
    high: Expr
    low_closed: bool
    high_closed: bool

    def __str__(self) -> str:
        ends = f"{written(self.low)}, {written(self.high)}"
        return f"{'[' if self.low_closed else '('}{ends}{']' if self.high_closed else ')'}"

    @property
    def condition(self) -> Condition:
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
    where: Condition = sympy.true

    @staticmethod
    def everywhere(variables: Iterable[Symbol]) -> "Region":
        return Region(tuple(Interval(name, -sympy.oo, sympy.oo, False, False) for name in variables))

    @property
    def variables(self) -> tuple[Symbol, ...]:
        return tuple(interval.variable for interval in self.intervals)

    @cached_property
    def condition(self) -> Condition:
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
        """Return a grid with every closed end, a point very near each open end and points inside, then far points."""
        return list(map(dict, [*_grid(self, 3 if len(self.intervals) <= 2 else 1, NEAR), *_far_points(self)]))

    def inner_points(self, count: int) -> list[Point]:
        """Return up to `count` seeded points of the region, whose coordinates are simple but unremarkable rationals.

        A region without an interior gives at most one, and none if it has no rational point that is easily found.
        """
        return list(map(dict, _inner_points(self, count)))

    def find(self, condition: Condition = sympy.true) -> Point | None:
        """Return a point of the region where `condition` holds, or None if there is provably none.

        Other symbols in the condition are unknowns too, and the point includes them. Raises Inconclusive.
        """
        from lbmverify.algebra.inequalities import solution

        return solution(sympy.And(self.condition, condition), self.variables)

    def counterexample(self, condition: Condition) -> Point | None:
        """Return a point of the region where `condition` is false or undefined, or None if there is provably none."""
        from lbmverify.algebra.inequalities import solution

        return solution(self.condition, self.variables, unless=condition)


@lru_cache(maxsize=256)
def _condition(region: Region) -> Condition:
    return sympy.And(region.where, *(interval.condition for interval in region.intervals))


@lru_cache(maxsize=256)
def _grid(region: Region, inside: int, near: Rational) -> list[Point]:
    """Return the region's points on a grid with `inside` inner values on each axis, and its ends.

    Of a grid with very many axes, only the lines through one inner point are kept, and two opposite corners.
    """
    axes = [[*_inner(i)[:inside], *_ends(interval, near)] for i, interval in enumerate(region.intervals)]
    if len(axes) <= _MOST_AXES:
        places = list(itertools.product(*axes))
    else:
        centre = [axis[0] for axis in axes]
        places = [(*centre[:i], value, *centre[i + 1 :]) for i, axis in enumerate(axes) for value in axis]
        places += [tuple(map(min, axes)), tuple(map(max, axes))]
    return [point for fractions in dict.fromkeys(places) if (point := region.at(fractions)) is not None]


def _inner(axis: int) -> list[Rational]:
    """Return fractions that differ from axis to axis, so that the grid avoids the diagonal."""
    return [Rational(3 + axis, 7 + 2 * axis), Rational(1, 2), Rational(4 + axis, 5 + axis)]


def _ends(interval: Interval, near: Rational) -> list[Rational]:
    ends = [(interval.low_closed, sympy.S.Zero, 1), (interval.high_closed, sympy.S.One, -1)]
    return [end if closed else end + inward * near for closed, end, inward in ends if closed or near]


@lru_cache(maxsize=256)
def _far_points(region: Region) -> list[Point]:
    """Return points far out along each unbounded axis, and along all of them at once."""
    middle = [_inner(axis)[0] for axis in range(len(region.intervals))]
    places = []
    for far in _FAR:
        upwards = {axis: 1 - far for axis, interval in enumerate(region.intervals) if interval.high is sympy.oo}
        downwards = {axis: far for axis, interval in enumerate(region.intervals) if interval.low is -sympy.oo}
        moves = [{axis: fraction} for axis, fraction in (*upwards.items(), *downwards.items())]
        for move in (*moves, upwards | downwards, downwards | upwards):
            if move:
                places.append(tuple(move.get(axis, fraction) for axis, fraction in enumerate(middle)))
    return [point for fractions in dict.fromkeys(places) if (point := region.at(fractions)) is not None]


@lru_cache(maxsize=256)
def _inner_points(region: Region, count: int) -> list[Point]:
    found: list[Point] = []
    candidates = _candidates(region)
    while len(found) < count and (point := next(candidates, None)) is not None:
        if point not in found:
            found.append(point)
    return found


def _candidates(region: Region) -> Iterator[Point]:
    """Yield the drawn points that lie in the region, and then the others, pulled towards a point that does."""
    if not region.intervals:
        yield from filter(region.contains, [{}])
        return
    generator, outside = random.Random(0), []
    for draw in range(_DRAWS):
        if (point := _drawn(region, generator, draw)) is None:
            continue
        if region.contains(point):
            yield point
        else:
            outside.append(point)
    if (seed := _seed(region)) is None:
        return
    for point in outside[: _DRAWS // 4]:
        pulled = ({name: seed[name] + share * (point[name] - seed[name]) for name in seed} for share in _SHRINKING)
        yield from itertools.islice(filter(region.contains, pulled), 1)
    yield seed


def _drawn(region: Region, generator: random.Random, draw: int) -> Point | None:
    """Return a rational point within the intervals, or None if an end is undefined or they close up."""
    point: Point = {}
    for axis, interval in enumerate(region.intervals):
        prime = _PRIMES[(axis + draw) % len(_PRIMES)]
        step = generator.randrange(1, prime - 1)
        value, following = (interval.at(Rational(each, prime), point) for each in (step, step + 1))
        if not value.is_Rational:
            if not (is_real_number(value) and is_real_number(following)) or sign_of(following - value) != 1:
                return None
            denominator = prime * (floor_of(1 / (following - value)) + 1)
            value = Rational(floor_of(value * denominator) + 1, denominator)
        point[interval.variable] = value
    return point


def _seed(region: Region) -> Point | None:
    """Return a rational point of the region, off its edges if there is one."""

    def strict(relation: Condition) -> Condition:
        return compared(relation.lhs, {"<=": "<", ">=": ">"}.get(relation.rel_op, relation.rel_op), relation.rhs)

    for condition in (mapped(region.condition, strict), sympy.true):
        with contextlib.suppress(Inconclusive), time_limit(min(seconds_left(_SECONDS_FOR_A_SEED), _SECONDS_FOR_A_SEED)):
            point = region.find(condition)
            if point is not None and all(value.is_Rational for value in point.values()):
                return {name: point[name] for name in region.variables}
    return None
