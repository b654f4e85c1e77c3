"""Mutants of a claim's `expect`: each differs from it in one value."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from decimal import Decimal
from enum import Enum
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from lbmverify.claims.fields import Digits
from lbmverify.errors import Location
from lbmverify.scheme.document import location_of
from lbmverify.scheme.syntax import COMPARISONS, Assignment, Formula, Node, unparsed


@dataclass(frozen=True)
class Mutation:
    """One value, and what a mutant has in its place."""

    description: str
    old: Any
    new: Any


@dataclass(frozen=True)
class ExpectationMutant:
    name: str
    location: Location | None
    change: Mutation
    expect: Any


def expectation_mutants(expect: BaseModel) -> list[ExpectationMutant]:
    """Return a verdict flipped, a count off by one, a number past its last digit, or a term's sign changed."""
    return list(_mutants(expect, None, "expect", lambda whole: whole))


def _mutants(value: Any, annotation: Any, path: str, rebuilt: Callable[[Any], Any]) -> Iterator[ExpectationMutant]:
    for change in _changes(value, annotation):
        yield ExpectationMutant(f"{path}: {change.description}", location_of(value), change, rebuilt(change.new))
    for key, part, part_annotation in _parts(value, annotation):
        label = path if isinstance(value, Assignment) else f"{path}.{key + 1 if isinstance(key, int) else key}"

        def inner(new: Any, key: Any = key) -> Any:
            return rebuilt(_with_part(value, key, new))

        yield from _mutants(part, part_annotation, label, inner)


def _parts(value: Any, annotation: Any) -> list[tuple[Any, Any, Any]]:
    if isinstance(value, BaseModel):
        known = type(value).model_fields
        return [
            (name, getattr(value, name), known[name].annotation) for name in known if name in value.model_fields_set
        ]
    if isinstance(value, Assignment):
        return [("value", value.value, None)]
    if isinstance(value, dict | list | tuple):
        return [
            (key, part, annotation) for key, part in (value.items() if isinstance(value, dict) else enumerate(value))
        ]
    if is_dataclass(value) and not isinstance(value, Formula | Digits | Location):
        return [(field.name, getattr(value, field.name), field.type) for field in fields(value)]
    return []


def _with_part(whole: Any, key: Any, new: Any) -> Any:
    if isinstance(whole, BaseModel):
        return whole.model_copy(update={key: new})
    if isinstance(whole, dict):
        return {**whole, key: new}
    if isinstance(whole, list | tuple):
        return type(whole)([*whole[:key], new, *whole[key + 1 :]])
    return replace(whole, **{key: new})


def _changes(value: Any, annotation: Any) -> Iterator[Mutation]:
    others: list[Any] = []
    if isinstance(value, bool):
        others = [not value]
    elif isinstance(value, int | float):
        others = [value + 1, value - 1]
    elif isinstance(value, Enum):
        others = [member for member in type(value) if member is not value]
    elif isinstance(value, str):
        others = [choice for choice in _choices(annotation, value) if choice != value]
    elif isinstance(value, Digits):
        step = Decimal(value.unit.numerator) / value.unit.denominator
        for sign in (1, -1):
            text = str(Decimal(value.text) + sign * step)
            others.append(replace(value, text=text, value=value.value + sign * value.unit))
    elif isinstance(value, Formula):
        for description, tree in _formula_changes(value.tree):
            yield Mutation(description, value, replace(value, text=unparsed(tree), tree=tree))
    for other in others:
        yield Mutation(f"{value} -> {other}".replace("True", "true").replace("False", "false"), value, other)


def _choices(annotation: Any, value: str) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation)) if value in get_args(annotation) else []
    return next((choices for part in get_args(annotation) if (choices := _choices(part, value))), [])


def _formula_changes(tree: Node) -> Iterator[tuple[str, Node]]:
    if tree.op in (*COMPARISONS, "and", "or", "not"):
        yield "negated", Node("not", args=(tree,))
        return
    one = Node("number", "1")
    yield "plus 1", Node("+", args=(tree, one))
    if tree.op == "number":
        yield "minus 1", Node("+", args=(tree, Node("neg", args=(one,))))
    terms = tree.args if tree.op == "+" else (tree,)
    for i, term in enumerate(terms):
        opposite = term.args[0] if term.op == "neg" else Node("neg", args=(term,))
        yield (
            f"sign of term {i + 1}" if len(terms) > 1 else "sign",
            Node("+", args=(*terms[:i], opposite, *terms[i + 1 :])),
        )
