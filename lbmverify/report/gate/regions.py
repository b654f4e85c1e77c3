"""Decide exactly whether a claim over one region of parameters implies the same claim over another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.ranges import Between, Listed, Steps, read_range
from lbmverify.claims.says import Statement, used_macros
from lbmverify.errors import Inconclusive, InputError
from lbmverify.process.deadline import seconds_left, time_limit
from lbmverify.scheme.scope import Scope, macros_of
from lbmverify.scheme.syntax import Formula, parse

_SECONDS = 20.0
"""For one comparison. The gate runs outside the claims' time limits."""


@dataclass(frozen=True)
class _Piece:
    """The points of a claim at one choice of its listed values."""

    values: Mapping[str, Expr]
    """The value of each name. One that varies is its own symbol, and has an interval in `region`."""
    region: Region
    steps: Mapping[str, tuple[int, int]]
    """The first value and the step of each name that takes whole numbers without end."""


def implies(first: Statement, second: Statement) -> bool:
    """Return whether the first claim is shown to imply the second, where they differ in their regions alone.

    A claim says that its expectation is true at every point. So each point of the second must be one of the first.
    With `holds: false` it says that each piece has a point where the expectation is false. So each piece of the
    second must contain a piece of the first: more listed values say more, and a wider interval says less.
    """
    try:
        with time_limit(_SECONDS):
            known, wanted = _pieces(first), _pieces(second)
            same = set(map(_key, known))
            wanted = [piece for piece in wanted if _key(piece) not in same]
            if first.holds:
                return all(_lies_within(piece, known) for piece in wanted)
            refuted = [piece for piece in known if not piece.steps and not _is_empty(piece)]
            return all(
                not piece.steps and (_is_empty(piece) or any(_lies_within(each, [piece]) for each in refuted))
                for piece in wanted
            )
    except (Inconclusive, InputError, CycleError, TypeError):  # a TypeError is a comparison that is undefined
        return False


def _key(piece: _Piece) -> tuple[Any, ...]:
    return frozenset(piece.values.items()), piece.region.condition, frozenset(piece.steps.items())


def _keep_time() -> None:
    if not seconds_left(_SECONDS):
        raise Inconclusive("the regions were not compared in time")


def _is_empty(piece: _Piece) -> bool:
    return piece.region.find() is None


def _lies_within(piece: _Piece, others: list[_Piece]) -> bool:
    """Return whether each point of a piece is in one of the others. Endless whole numbers count as a whole ray."""
    _keep_time()
    covered = sympy.Or(*(_membership(piece, other) for other in others))
    return covered is sympy.true or piece.region.counterexample(covered) is None


def _membership(piece: _Piece, other: _Piece) -> Any:
    """Return a condition on the variables of a piece under which its point is in another."""
    for name, (first, step) in other.steps.items():
        own_first, own_step = piece.steps.get(name, (piece.values[name], 0))
        offset = sympy.Integer(-first) + own_first
        if not offset.is_Integer or offset % step or own_step % step:
            return sympy.false
    point = {symbol(name): value for name, value in piece.values.items()}
    conditions = []
    for name, value in other.values.items():
        conditions.append(compared(piece.values[name], "==", substituted(value, point)))
        if conditions[-1] is sympy.false:
            return sympy.false
    return sympy.And(*conditions, substituted(other.region.condition, point))


def _pieces(statement: Statement) -> list[_Piece]:
    texts = {**{name: [value] for name, value in statement.defaults.items()}, **statement.ranges}
    needs = {name: _names(text, statement.let) & texts.keys() for name, text in texts.items()}
    ranges = [(name, read_range(texts[name])) for name in TopologicalSorter(needs).static_order()]
    macros = macros_of({head: parse(body) for head, body in statement.let.items()})
    pieces = []
    for piece in _choices(ranges, Scope({}, macros), _Piece({}, Region(), {})):
        demands: list[Any] = []
        scope = Scope(piece.values, macros, demand=demands.append)
        conditions = [scope.condition(parse(condition)) for condition in statement.where]
        where = sympy.And(*conditions, *demands)  # a point at which it has no value is not in the region
        if where is not sympy.false:
            pieces.append(_Piece(piece.values, Region(piece.region.intervals, where), piece.steps))
    return pieces


def _names(text: str | list[str], let: dict[str, str]) -> set[str]:
    """Return the names that a range depends on."""
    names = {name for formula in read_range(text).formulas() for name in formula.names()}
    for head, body in used_macros(let, text).items():
        names |= parse(body).names() - parse(head).names()
    return names


def _choices(ranges: list[tuple[str, Listed | Between]], scope: Scope, chosen: _Piece) -> Iterator[_Piece]:
    """Yield each way to go on from the values that are chosen."""
    _keep_time()
    if not ranges:
        yield chosen
        return
    name, values = ranges[0]
    items = values.items if isinstance(values, Listed) else [values]
    for item in items:
        for piece in _extended(chosen, name, item, scope.including(chosen.values)):
            yield from _choices(ranges[1:], scope, piece)


def _extended(piece: _Piece, name: str, item: Formula | Steps | Between, scope: Scope) -> Iterator[_Piece]:
    def at(value: Expr) -> _Piece:
        return _Piece({**piece.values, name: value}, piece.region, piece.steps)

    def along(interval: Interval, steps: Mapping[str, tuple[int, int]]) -> _Piece:
        return _Piece({**piece.values, name: symbol(name)}, Region((*piece.region.intervals, interval)), steps)

    if isinstance(item, Formula):
        yield at(scope.value(item))
    elif isinstance(item, Between):
        low = scope.value(item.low) if item.low else -sympy.oo
        high = scope.value(item.high) if item.high else sympy.oo
        yield along(Interval(symbol(name), low, high, item.low_closed, item.high_closed), piece.steps)
    else:
        first, step = scope.integer(item.first), scope.integer(item.step)
        if item.last:
            yield from (at(sympy.Integer(value)) for value in range(first, scope.integer(item.last) + 1, step))
        else:
            ray = Interval(symbol(name), sympy.Integer(first), sympy.oo, low_closed=True, high_closed=False)
            yield along(ray, {**piece.steps, name: (first, step)})
