"""Mutants of a scheme: a boundary weight, an index, or the collision."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from lbmverify.errors import Location
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import Assignment, Formula, Node, parse, unparsed


@dataclass(frozen=True)
class SchemeMutant:
    """A change to one line of a scheme file. It is the same mutant in every scheme that inherits that line."""

    name: str
    location: Location | None


@lru_cache(maxsize=64)
def scheme_mutants(scheme: Scheme) -> dict[SchemeMutant, dict[str, Any]]:
    """Return each mutant of the scheme, with the keys of the definition that it replaces."""
    definition = scheme.definition
    mutants: dict[SchemeMutant, dict[str, Any]] = {}
    for key in () if definition.periodic else ("left", "right", "sources"):
        rules = getattr(definition, key)
        for place, rule in rules.items() if isinstance(rules, dict) else enumerate(rules):
            for description, changed in _rule_changes(rule, definition, key):
                formula = _formulas(rule)[0]
                target = place if isinstance(rules, dict) else rule.target
                mutant = _named(formula, f"{key} {target}: {description}")
                copy = rules.copy()
                copy[place] = changed
                mutants[mutant] = {key: copy}
    return mutants | _bulk_mutant(definition)


def _named(formula: Formula, description: str) -> SchemeMutant:
    file = Path(formula.location.file).name if formula.location else "scheme"
    return SchemeMutant(f"{file} {description}", formula.location)


def _formulas(rule: Formula | list[Formula] | Assignment) -> list[Formula]:
    return [rule.value] if isinstance(rule, Assignment) else rule if isinstance(rule, list) else [rule]


def _rule_changes(rule: Any, definition: Definition, key: str) -> Iterator[tuple[str, Any]]:
    for i, formula in enumerate(_formulas(rule)):
        prefix = f"node {i}, " if isinstance(rule, list) else ""
        for description, tree in _tree_changes(formula.tree, definition, key):
            new = replace(formula, text=unparsed(tree), tree=tree)
            if isinstance(rule, list):
                yield prefix + description, [*rule[:i], new, *rule[i + 1 :]]
            else:
                yield description, replace(rule, value=new) if isinstance(rule, Assignment) else new


def _tree_changes(tree: Node, definition: Definition, key: str) -> Iterator[tuple[str, Node]]:
    terms = tree.args if tree.op == "+" else (tree,)
    for i, term in enumerate(terms):
        if not (term.op == "name" and term.text.partition("_")[0] == "S"):  # a source is zero unless it is asked for
            heavier = Node("*", args=(Node("number", "3/2"), term))
            yield f"weight of term {i + 1}", Node("+", args=(*terms[:i], heavier, *terms[i + 1 :]))
    shorthand = isinstance(getattr(definition, key), dict)
    data = {"g", "S", *definition.data}
    reads = [
        node
        for node in tree.walk()
        if node.op == "index" and node.text not in data and (shorthand or len(node.args) > 1)
    ]
    for read in dict.fromkeys(reads):
        position = min(len(read.args) - 1, 1)
        index = read.args[position]
        inward = parse("-1" if any(node.text == "J" for node in index.walk()) or key == "right" else "1").tree
        moved = replace(read, args=(*read.args[:position], Node("+", args=(index, inward)), *read.args[position + 1 :]))
        yield f"index of {unparsed(read)}", _with(tree, read, moved)


def _with(tree: Node, old: Node, new: Node) -> Node:
    return tree.rewritten(lambda node: new if node == old else None)


def _bulk_mutant(definition: Definition) -> dict[SchemeMutant, dict[str, Any]]:
    """Return the mutant that takes only nine tenths of each collision or bulk update, and so still conserves."""

    def slowed(formula: Formula, unchanged: str) -> Formula:
        tree = _with(parse(f"9/10*_ + {unchanged}/10").tree, Node("name", "_"), formula.tree)
        return replace(formula, text=unparsed(tree), tree=tree)

    if definition.collision:
        collision = {name: slowed(formula, name) for name, formula in definition.collision.items()}
        return {_named(next(iter(collision.values())), "collision: rate"): {"collision": collision}}
    rules = definition.bulk_rules
    bulk = [replace(rule, value=slowed(rule.value, f"{rule.name}[n, j]")) for rule in rules]
    return {_named(bulk[0].value, "bulk: rate"): {"bulk": bulk}} if bulk else {}
