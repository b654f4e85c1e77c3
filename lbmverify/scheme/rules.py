"""Run a side's list of assignments on symbols, which leaves each new value as one formula in the old ones."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbol, symbols_in
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.program import TIME, Boundary, Datum, Memory, Read, Side, Update, Value
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Assignment
from lbmverify.scheme.vocabulary import NODE, POINTS, Vocabulary, shifted


class SideBuilder(ABC):
    """What the sides of both forms of scheme share: local values, memory and data."""

    def __init__(self, vocabulary: Vocabulary, side: Side, rules: Sequence[Assignment]) -> None:
        self.vocabulary = vocabulary
        self.side = side
        self.rules = rules
        self.location: Location | None = rules[0].location if rules else vocabulary.location
        self.reads: dict[Symbol, Read] = {}
        self.writes: dict[Value | Memory, Expr] = {}
        self.starts: dict[Value | Memory, Expr] = {}
        self.places: dict[Value | Memory, Location | None] = {}
        self.locals: dict[str, Expr] = {}
        self.depth = 0
        self.memory = list(dict.fromkeys(str(rule.name) for rule in rules if len(rule.target.tree.args) == 1))

    @abstractmethod
    def at_node(self, name: str, indices: Sequence[Expr], shift: int) -> Expr:
        """Return `name[indices]` for a quantity that lives on the nodes, `shift` steps later than it is written."""

    @abstractmethod
    def at_start(self, name: str, node: int) -> Expr:
        """Return a quantity at time 0, in reads before collision."""

    @abstractmethod
    def set_node(self, rule: Assignment) -> None:
        """Run a rule whose target has a time and a node."""

    def read(self, label: str, read: Read) -> Symbol:
        self.reads[symbol(label)] = read
        return symbol(label)

    def scope(self, shift: int = 0) -> Scope:
        """Return the scope of a rule that is applied `shift` steps later than it is written."""
        vocabulary = self.vocabulary
        names = {"n": TIME, "J": POINTS} | vocabulary.steps | (self.locals if shift == 0 else {})
        names |= {name: self.datum(name, 1 + shift) for name in vocabulary.data if shift <= 0}
        on_nodes = [*vocabulary.definition.velocities, *map(str, vocabulary.conserved)]
        advice = {name: f"'{name}' needs an index here, to say at which node" for name in on_nodes}
        advice |= {name: f"'{name}' is memory; write {name}[n]" for name in self.memory}
        scope = vocabulary.constants.including(names)
        return replace(scope, indexed=lambda name, indices: self.indexed(name, indices, shift), advice=advice)

    def indexed(self, name: str, indices: Sequence[Expr], shift: int) -> Expr:
        if name not in self.vocabulary.data and name not in self.memory:
            return self.at_node(name, indices, shift)
        if len(indices) != 1:
            raise InputError(f"'{name}' is indexed by time alone, as in {name}[n]")
        time = self.vocabulary.relative_time(indices[0]) + shift
        if time > 1:
            raise InputError(f"{name}[{shifted('n', time)}] is in the future")
        if name in self.vocabulary.data:
            return self.datum(name, time)
        if time < 1:
            return self.aged(name, self.read(f"{name}[n]", Memory(name)), -time)
        if Memory(name) not in self.writes:
            raise InputError(f"{name}[n+1] is read before it is set")
        return self.writes[Memory(name)]

    def datum(self, name: str, time: int) -> Symbol:
        return self.read(f"{name}[{shifted('n', time)}]", Datum(name, 1 - time))

    def aged(self, label: str, now: Expr, age: int, start: Expr | None = None) -> Expr:
        """Return what `now` was `age` steps ago. It passes through memory, which starts at its value at time 0."""
        for steps in range(1, age + 1):
            memory = Memory(f"{label}[{shifted('n', -steps)}]")
            if memory.name not in self.memory:
                self.memory.append(memory.name)
            self.writes[memory] = now
            self.starts[memory] = symbol(f"{label}[n]") if start is None else start
            now = self.read(memory.name, memory)
        return now

    def value(self, rule: Assignment, scope: Scope | None = None) -> Expr:
        vocabulary = self.vocabulary
        for name in rule.value.names() & {"g", "S"}:
            if vocabulary.declared.get(name) == "a parameter":
                raise InputError(f"in a boundary rule '{name}' is the datum; rename the parameter", rule.location)
        value = (scope or self.scope()).value(rule.value)
        if _size(value) > limits.FORMULA_STEPS:
            raise InputError(f"written out, the rule has more than {limits.FORMULA_STEPS} operations", rule.location)
        if value.has(TIME, POINTS, NODE):
            raise InputError("n, j and J may stand in indices only", rule.location)
        return value

    def run(self, rule: Assignment) -> None:
        """Run one assignment."""
        indices, before = rule.target.tree.args, dict(self.writes)
        try:
            if len(indices) > 1:
                self.set_node(rule)
            elif rule.name in self.vocabulary.declared or rule.name in self.vocabulary.data:
                role = self.vocabulary.declared.get(rule.name, "a boundary datum")
                raise InputError(f"'{rule.name}' is {role}; a rule sets name[n+1, node], memory or a new name")
            elif not indices:
                self.locals[rule.name] = self.value(rule)
            elif self.vocabulary.relative_time(self.scope().indices(rule.target)[0]) == 1:
                self.writes[Memory(rule.name)] = self.value(rule)
            else:
                raise InputError(f"a rule sets memory at the new time: write {rule.name}[n+1]")
        except InputError as error:
            raise InputError(error.message, error.location or rule.location) from None
        self.places |= {target: rule.location for target, new in self.writes.items() if before.get(target) != new}

    def boundary(self) -> Boundary:
        """Return what the rules that were run amount to."""
        named = {symbol(f"{name}[n]"): self._start(name) for name in self.memory if "[" not in name}
        starts = {Memory(name): self.starts.get(Memory(name), symbol(f"{name}[n]")) for name in self.memory}
        start = update(self.reads, {memory: value.xreplace(named) for memory, value in starts.items()})
        step = update(self.reads, self.writes)
        rows = [target.node + 1 for target in self.writes if isinstance(target, Value)]
        depth = max([self.depth, *rows])
        return Boundary(step.reads, step.writes, tuple(self.memory), start, depth, self.location, self.places)

    def _start(self, name: str) -> Expr:
        vocabulary = self.vocabulary

        def indexed(quantity: str, indices: Sequence[Expr]) -> Expr:
            if len(indices) != 2 or vocabulary.absolute_time(indices[0]) != 0:
                raise InputError(f"memory starts from values at time 0, such as {quantity}[0, node]")
            if (node := vocabulary.distance(indices[1], self.side)) < 0:
                raise InputError(f"the node {indices[1]} is outside the mesh")
            return self.at_start(quantity, node)

        data = {datum: self.datum(datum, 1) for datum in vocabulary.data}
        scope = replace(vocabulary.constants.including({"J": POINTS, **data}), indexed=indexed)
        rules = [rule for rule in vocabulary.definition.start if rule.name == name]
        if len(rules) > 1:  # each side has a memory of this name
            rules = [rule for rule in rules if ("J" in rule.value.names()) == (self.side == "right")] or rules
        if not rules:
            location = next(rule.location for rule in self.rules if rule.name == name)
            raise InputError(f"the memory '{name}' needs a first value: add '{name}[0] = ...' to 'start'", location)
        if scope.indices(rules[-1].target) != [0]:
            raise InputError(f"'start' gives memory at time 0: write {name}[0]", rules[-1].location)
        return self.value(rules[-1], scope)


def update(reads: Mapping[Symbol, Read], writes: Mapping[Any, Expr]) -> Update:
    """Return the update that does `writes`, with only the reads that they use."""
    used = set().union(*(symbols_in(value) for value in writes.values()))
    return Update({name: read for name, read in reads.items() if name in used}, dict(writes))


def unknown_quantity(name: str, known: Sequence[str]) -> InputError:
    return InputError(f"unknown name '{name}'{suggestion(name, known)}")


def _size(value: Expr) -> int:
    @cache
    def size(part: sympy.Basic) -> int:
        return 1 + sum(map(size, part.args))

    return size(value)
