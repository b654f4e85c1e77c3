"""What is to be designed: a scheme with free weights on one side, and what is asked of them."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

Setting: TypeAlias = dict[str, Expr]
"""A value for each parameter that has a range."""

_INSIDE = sympy.Rational(1, 1000)
"""The share of a range by which a listed value stays away from an open end."""


@dataclass(frozen=True)
class DesignProblem:
    scheme: Scheme
    side: Side
    free: tuple[Interval, ...]
    """The weights, each with its bounds."""
    band: tuple[Expr, Expr]
    """In radians per step."""
    angles: tuple[Expr, Expr]
    """In degrees from the boundary's normal."""
    order: Fraction | None
    ranges: tuple[Interval, ...]
    """The parameters for all of whose values one set of weights has to do."""
    is_nudged: bool = False
    """Whether the listed values of the ranges are all moved a little, since a wave is missing at one of them."""

    @property
    def band_and_angles(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """In floating point."""
        return (float(self.band[0]), float(self.band[1])), (float(self.angles[0]), float(self.angles[1]))

    @property
    def is_oblique(self) -> bool:
        return any(self.angles)

    def listed(self, count: int) -> dict[str, list[Expr]]:
        """Return `count` evenly spaced values of each range, from one end to the other."""
        found = {}
        for each in self.ranges:
            shares = [sympy.Rational(k, count - 1) for k in range(count)]
            if self.is_nudged:
                shares[1:-1] = [share + _INSIDE for share in shares[1:-1]]
            if self.is_nudged or not each.low_closed:
                shares[0] += _INSIDE
            if self.is_nudged or not each.high_closed:
                shares[-1] -= _INSIDE
            found[each.variable.name] = [each.at(share, {}) for share in shares]
        return found

    def settings(self, count: int) -> list[Setting]:
        """Return each combination of those values. Without ranges there is one, which is empty."""
        listed = self.listed(count)
        return [dict(zip(listed, values, strict=True)) for values in itertools.product(*listed.values())]

    def with_weights(self, weights: Mapping[Symbol, Expr]) -> Scheme:
        return self.scheme.at({name.name: value for name, value in weights.items()})


@dataclass(frozen=True)
class Solutions:
    """The weights that solve some exact conditions. Some are still free, and the others are formulas in those."""

    bounds: tuple[Interval, ...]
    """Those of all the weights."""
    solved: Mapping[Symbol, Expr]

    @property
    def free(self) -> tuple[Interval, ...]:
        return tuple(each for each in self.bounds if each.variable not in self.solved)

    def weights(self, point: Point | None = None) -> Point:
        """Return all the weights, at these values of the free ones, or else as formulas."""
        names = (each.variable for each in self.bounds)
        return {name: substituted(self.solved.get(name, name), point or {}) for name in names}

    @cached_property
    def region(self) -> Region:
        """The values of the free weights at which all are within their bounds."""
        others = (each for each in self.bounds if each.variable in self.solved)
        return Region(self.free, sympy.And(*(substituted(each.condition, self.solved) for each in others)))

    @cached_property
    def typical(self) -> Point | None:
        """An unremarkable point of that region, or None if it is empty."""
        return next(iter(self.region.inner_points(1)), None)
