"""A claim at one choice of its listed values."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NoReturn, Self, TypeVar

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition, mapped
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.fields import Expect, Given
from lbmverify.errors import InputError
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Macro, Scope

GivenT = TypeVar("GivenT", bound=Given)
ExpectT = TypeVar("ExpectT", bound=Expect)


@dataclass(frozen=True)
class Onward:
    """The whole numbers first, first + step, ... with no end. `first` may depend on the variables before this one."""

    variable: Symbol
    first: Expr
    step: int

    def __str__(self) -> str:
        return f"{written(self.first)}.." if self.step == 1 else f"{written(self.first)}.. by {self.step}"

    def member(self, index: int) -> Expr:
        return self.first + index * self.step

    def has(self, value: Expr) -> bool:
        index = (value - self.first) / self.step
        return bool(index.is_Integer and index >= 0)


@dataclass(frozen=True)
class Case(Generic[GivenT, ExpectT]):
    """A claim at one choice of its listed values. The variables of `region` and of `onward` are still symbols."""

    given: GivenT
    expect: ExpectT
    values: Mapping[str, Expr]
    """Every parameter of the scheme and every name in `for`."""
    chosen: tuple[str, ...]
    """The names in `for`."""
    region: Region
    macros: Mapping[str, Macro]
    base: Scheme | None
    onward: tuple[Onward, ...] = ()
    """The ranges such as `J: 5..`."""
    requirements: tuple[Condition, ...] = ()
    """The conditions under which the values in `for` are defined, as they are written."""
    notes: tuple[str, ...] = ()
    """What a reader should know about the region."""
    demands: list[Condition] = field(default_factory=list, compare=False, repr=False)
    """The conditions under which the formulas that `scope` has evaluated so far are defined. A proof must meet them."""
    scheme: Scheme = field(init=False, repr=False)
    """The scheme at `values`. A claim that names no scheme has none."""

    def __post_init__(self) -> None:
        if self.base is not None:
            settings = {name: self.values[name] for name in self.chosen if name in self.base.defaults}
            object.__setattr__(self, "scheme", self.base.at(settings))

    @property
    def scope(self) -> Scope:
        """The meaning of names in the spec's formulas. Add a kind's own with `including`."""
        return Scope(self.values, self.macros, demand=self.demands.append, hidden=refuse_hidden)

    @property
    def label(self) -> str:
        """The chosen values and intervals, such as "sigma = 2, omega in (0, 2)"."""
        texts = {name: f"{name} = {written(self.values[name])}" for name in self.chosen}
        for interval in self.region.intervals:
            texts[interval.variable.name] = f"{interval.variable} in {interval}"
        for numbers in self.onward:
            texts[numbers.variable.name] = f"{numbers.variable} = {numbers}"
        return ", ".join(texts[name] for name in self.chosen)

    @property
    def hull(self) -> Region:
        """The region, with each endless range as an interval of real numbers."""
        rays = tuple(Interval(each.variable, each.first, sympy.oo, True, False) for each in self.onward)
        return Region((*rays, *self.region.intervals), self.region.where)

    def at(self, point: Point) -> Self:
        """Return the case at one point of its region."""
        return self._with(point, region=Region(), requirements=())

    def member(self, numbers: Point) -> Self:
        """Return the case, over its whole region, with values for some of the variables of `onward`."""
        intervals = tuple(
            replace(interval, low=substituted(interval.low, numbers), high=substituted(interval.high, numbers))
            for interval in self.region.intervals
        )
        onward = tuple(
            replace(each, first=substituted(each.first, numbers))
            for each in self.onward
            if each.variable not in numbers
        )
        region = Region(intervals, _condition_at(self.region.where, numbers))
        requirements = tuple(_condition_at(each, numbers) for each in self.requirements)
        return self._with(numbers, region=region, onward=onward, requirements=requirements)

    def _with(self, point: Point, **changes: Any) -> Self:
        values = {name: substituted(value, point) for name, value in self.values.items()}
        return replace(self, values=values, demands=[], **changes)

    def analyze_command(self, *options: str) -> str:
        """Return the `lbmverify analyze` command for this scheme and these values, or "" if the scheme has no name."""
        if self.base is None or not self.base.name:
            return ""
        words = ["lbmverify", "analyze", self.base.name]
        for name, value in self.scheme.settings.items():
            words += ["--set", f"{name}={written(value)}"]
        return shlex.join([*words, *options])


def _condition_at(condition: Condition, point: Point) -> Condition:
    def comparison_at(relation: Condition) -> Condition:
        left, right = substituted(relation.lhs, point), substituted(relation.rhs, point)
        if is_undefined(left) or is_undefined(right):
            return sympy.false
        try:
            return compared(left, relation.rel_op, right)
        except TypeError:  # a side is not real
            return sympy.false

    return mapped(condition, comparison_at)


def refuse_hidden(name: str) -> NoReturn:
    raise InputError(f"'{name}' already has a meaning in this claim's formulas; give yours another name")
