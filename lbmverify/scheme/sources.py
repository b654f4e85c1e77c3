"""Read `sources`: boundary data that a scheme makes from its own first steps."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias

from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.program import TIME, Earlier, Sample, Source, Value
from lbmverify.scheme.syntax import Assignment
from lbmverify.scheme.vocabulary import POINTS, Vocabulary, node_label, side_of

Quantity: TypeAlias = Callable[[str, Callable[[int], Expr]], Expr]
"""Gives a named quantity at a node, from a function that gives each component there."""


def read_sources(vocabulary: Vocabulary, components: Sequence[Symbol], quantity: Quantity) -> dict[str, Source]:
    """Return each datum that `sources` defines."""
    sources: dict[str, Source] = {}
    for rule in vocabulary.definition.sources:
        try:
            source = sources.get(rule.name, Source({}, None, {}))
            sources[str(rule.name)] = _with_rule(source, rule, vocabulary, components, quantity)
        except InputError as error:
            raise InputError(error.message, error.location or rule.location) from None
    return sources


def _with_rule(
    source: Source, rule: Assignment, vocabulary: Vocabulary, components: Sequence[Symbol], quantity: Quantity
) -> Source:
    if rule.name not in vocabulary.data:
        raise InputError(f"'{rule.name}' is not a boundary datum{suggestion(rule.name, vocabulary.data)}")
    scope = vocabulary.constants.including({"n": TIME, "J": POINTS})
    if len(target := scope.indices(rule.target)) != 1:
        raise InputError(f"write {rule.name}[1] = ... or {rule.name}[n+1] = ...")
    general = bool(target[0].has(TIME))
    time = vocabulary.relative_time(target[0]) if general else vocabulary.absolute_time(target[0])
    is_given = source.later is not None if general else time in source.first
    if is_given:
        raise InputError(f"{rule.target} is given twice")
    if not general and time < 1:
        raise InputError("sources begin at time 1")
    reads = dict(source.reads)

    def datum(name: str, when: Expr) -> Symbol:
        if when.has(TIME):
            early = general and vocabulary.relative_time(when) < 0
        else:
            early = vocabulary.absolute_time(when) < time or (general and int(when) in source.first)
        if not early:
            raise InputError(f"{rule.target} can use only earlier values of {name}")
        reads[symbol(f"{name}[{when}]")] = Earlier(name, when)
        return symbol(f"{name}[{when}]")

    def indexed(name: str, indices: Sequence[Expr]) -> Expr:
        if name in vocabulary.data and len(indices) == 1:
            return datum(name, vocabulary.pin(indices[0]))
        if general:
            raise InputError(
                "a source that reads the solution at every step is part of the boundary rule: put it there"
            )
        if len(indices) != 2:
            raise InputError(f"write {name}[time, node]")
        when, side = vocabulary.absolute_time(indices[0]), side_of(indices[1])
        if not 0 <= when < time or (node := vocabulary.distance(indices[1], side)) < 0:
            raise InputError(f"{rule.target} can use only nodes of the mesh, at earlier times")

        def component(index: int) -> Symbol:
            label = symbol(f"{components[index]}[{when}, {node_label(node, side)}]")
            reads[label] = Sample(when, side, Value(index, node))
            return label

        return quantity(name, component)

    names = {"J": POINTS} | ({"n": TIME - time} if general else {})
    value = replace(vocabulary.constants.including(names), indexed=indexed).value(rule.value)
    if value.has(POINTS):
        raise InputError("J may stand in indices only")
    if general:
        return Source(source.first, value, reads)
    return Source({**source.first, time: value}, source.later, reads)
