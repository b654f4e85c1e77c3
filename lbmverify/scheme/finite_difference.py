"""Turn the definition of a finite-difference scheme into its program."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbol, symbols_in
from lbmverify.errors import InputError
from lbmverify.scheme import limits
from lbmverify.scheme.program import SIDES, TIME, Boundary, Program, Read, Side, Step, Update, Value
from lbmverify.scheme.rules import SideBuilder, unknown_quantity, update
from lbmverify.scheme.sources import read_sources
from lbmverify.scheme.syntax import Assignment, Formula, Node
from lbmverify.scheme.vocabulary import NODE, POINTS, Vocabulary, node_label, shifted


def finite_difference_program(vocabulary: Vocabulary) -> Program:
    """Return the program whose state is the unknowns at as many time levels as any rule reads."""
    definition = vocabulary.definition
    fields = [name.name for name in vocabulary.conserved]
    bulk = definition.bulk_rules
    sides: dict[Side, list[Assignment]] = {}
    for side in () if definition.periodic else SIDES:
        rules = getattr(definition, side)
        if isinstance(rules, dict) and rules:
            example = f"- {fields[0]}[n+1, {node_label(0, side)}] = ..."
            location = getattr(next(iter(rules.values())), "location", vocabulary.location)
            raise InputError(f"a side of a finite-difference scheme is a list of rules: '{example}'", location)
        sides[side] = list(rules)
    steps = [_step(vocabulary, bulk, sides), *_first_steps(vocabulary, bulk, sides)]
    levels = max(_levels(step, len(fields)) for step in steps)
    components = tuple(symbol(f"{name}[{shifted('n', -age)}]") for age in range(levels) for name in fields)
    steps = [replace(step, bulk=_with_ageing(step.bulk, fields, levels)) for step in steps]

    def quantity(name: str, component: Callable[[int], Expr]) -> Expr:
        return component(_field(vocabulary, name))

    return vocabulary.program(
        components=components,
        conserved=dict(zip(vocabulary.conserved, components, strict=False)),
        equilibrium=tuple(vocabulary.conserved) * levels,
        velocities=(),
        collision=(),
        step=steps[0],
        first_steps=tuple(steps[1:]),
        sources=read_sources(vocabulary, vocabulary.conserved, quantity),
    )


def _field(vocabulary: Vocabulary, name: str) -> int:
    fields = [field.name for field in vocabulary.conserved]
    if name not in fields:
        raise unknown_quantity(name, [*fields, *vocabulary.data])
    return fields.index(name)


def _levels(step: Step, fields: int) -> int:
    reads = (read for part in (step.bulk, *step.boundaries.values()) for read in part.reads.values())
    return 1 + max((read.component // fields for read in reads if isinstance(read, Value)), default=0)


def _with_ageing(bulk: Update, fields: Sequence[str], levels: int) -> Update:
    reads, writes = dict(bulk.reads), dict(bulk.writes)
    for component in range(len(fields) * (levels - 1)):
        age, field = divmod(component, len(fields))
        label = symbol(f"{fields[field]}[{shifted('n', -age)}, j]")
        reads[label] = Value(component, 0)
        writes[Value(component + len(fields), 0)] = label
    return Update(reads, writes)


def _step(vocabulary: Vocabulary, bulk_rules: list[Assignment], sides: dict[Side, list[Assignment]]) -> Step:
    bulk = _bulk(vocabulary, bulk_rules)
    return Step(bulk, {side: _DifferenceSide(vocabulary, side, rules, bulk).build() for side, rules in sides.items()})


def _bulk(vocabulary: Vocabulary, rules: list[Assignment]) -> Update:
    reads: dict[Symbol, Read] = {}

    def indexed(name: str, indices: Sequence[Expr]) -> Expr:
        field = _field(vocabulary, name)
        if len(indices) != 2:
            raise InputError(f"write {name}[time, node], such as {name}[n, j+1]")
        time = vocabulary.relative_time(indices[0])
        node = vocabulary.offset(indices[1], NODE, "a node such as j-1, j or j+1")
        if time > 0:
            raise InputError("the bulk must be explicit: its right side is at time n or earlier")
        label = symbol(f"{name}[{shifted('n', time)}, {shifted('j', node)}]")
        reads[label] = Value(field - time * len(vocabulary.conserved), node)
        return label

    scope = replace(vocabulary.constants.including({"n": TIME, "j": NODE, "J": POINTS}), indexed=indexed)
    writes = {}
    for rule in rules:
        if scope.indices(rule.target) != [TIME + 1, NODE]:
            raise InputError(f"write the bulk as {rule.name}[n+1, j] = ...", rule.location)
        writes[Value(_field(vocabulary, rule.name), 0)] = value = scope.value(rule.value)
        if value.has(TIME, NODE, POINTS):
            problem = "the bulk is the same at every node and time: n and j may stand in indices only, and J nowhere"
            raise InputError(problem, rule.location)
    return update(reads, writes)


def _first_steps(vocabulary: Vocabulary, bulk: list[Assignment], sides: dict[Side, list[Assignment]]) -> list[Step]:
    """Return the steps that `start` changes. Whatever it leaves out of one is done by the usual rules."""
    scope = vocabulary.constants.including({"n": TIME, "j": NODE, "J": POINTS})
    by_time: dict[int, list[Assignment]] = {}
    for rule in vocabulary.definition.start:
        if len(indices := scope.indices(rule.target)) == 1:
            continue
        if len(indices) != 2 or not indices[0].is_Integer or not 1 <= indices[0] <= limits.TIME_LEVELS:
            raise InputError(f"'start' gives first steps, such as {rule.name}[1, j] = ...", rule.location)
        time = int(indices[0])
        by_time.setdefault(time, []).append(Assignment(_relative(rule.target, time), _relative(rule.value, time)))
    steps = []
    for time in range(1, max(by_time, default=0) + 1):
        given = by_time.get(time, [])
        targets = [(rule.name, scope.indices(rule.target)) for rule in given]
        general = [rule for rule in given if "j" in rule.target.names()]
        at_nodes = [rule for rule in given if rule not in general]
        rules: dict[Side, list[Assignment]] = {}
        for side, usual in sides.items():
            kept = [rule for rule in usual if (rule.name, scope.indices(rule.target)) not in targets]
            rules[side] = kept + [rule for rule in at_nodes if ("J" in rule.target.names()) == (side == "right")]
        step = _step(vocabulary, list({rule.name: rule for rule in bulk + general}.values()), rules)
        if _levels(step, len(vocabulary.conserved)) > time:
            location = given[0].location if given else vocabulary.definition.start[0].location
            raise InputError(f"step {time} reads values before time 0; 'start' must give it at those nodes", location)
        steps.append(step)
    return steps


def _relative(formula: Formula, time: int) -> Formula:
    """Return a formula of step `time` with its times counted from n = time - 1."""
    origin = (Node("name", "n"), Node("number", str(1 - time)))

    def rule(node: Node) -> Node | None:
        if node.op != "index":
            return None
        absolute, *place = node.args
        return replace(node, args=(Node("+", args=(absolute, *origin)), *place))

    return replace(formula, tree=formula.tree.rewritten(rule))


class _MissingGhost(InputError):
    """The bulk stencil reaches a ghost that no rule gives."""


class _DifferenceSide(SideBuilder):
    def __init__(self, vocabulary: Vocabulary, side: Side, rules: list[Assignment], bulk: Update) -> None:
        super().__init__(vocabulary, side, rules)
        self.bulk = bulk
        self.direction = 1 if side == "left" else -1
        self.fields = [name.name for name in vocabulary.conserved]
        self.ghosts: dict[Value, tuple[int, Assignment]] = {}
        self.node_rules: dict[Value, Assignment] = {}
        self.open: list[Value] = []

    def build(self) -> Boundary:
        for rule in self.rules:
            if len(rule.target.tree.args) > 1:
                time, target = self.target(rule)
                if target.node >= 0:
                    self.node_rules.setdefault(target, rule)
                elif self.ghosts.setdefault(target, (time, rule))[1] is not rule:
                    raise InputError(f"the ghost {rule.target} has two rules", rule.location)
        for rule in self.rules:
            self.run(rule)
        for field in range(len(self.fields)):
            for node in range(-min((offset for _, offset in self.stencil(field).values()), default=0)):
                if Value(field, node) not in self.writes:
                    try:
                        self.writes[Value(field, node)] = self.by_bulk(field, node)
                    except InputError as error:
                        raise InputError(error.message, error.location or self.location) from None
        return self.boundary()

    def target(self, rule: Assignment) -> tuple[int, Value]:
        try:
            time, target = self.place(rule.name, self.scope().indices(rule.target))
        except InputError as error:
            raise InputError(error.message, rule.location) from None
        if target.node >= 0 and time != 1:
            raise InputError(f"a rule sets a node at the new time: write {rule.name}[n+1, ...]", rule.location)
        return time, target

    def place(self, name: str, indices: Sequence[Expr]) -> tuple[int, Value]:
        field = _field(self.vocabulary, name)
        if len(indices) != 2:
            raise InputError(f"write {name}[time, node], such as {name}[n, {node_label(0, self.side)}]")
        return self.vocabulary.relative_time(indices[0]), Value(field, self.vocabulary.distance(indices[1], self.side))

    def set_node(self, rule: Assignment) -> None:
        time, target = self.target(rule)
        if target.node >= 0:
            self.writes[target] = self.guarded(target, rule, 0)
        else:
            self.at(min(time, 0), target)  # so that a faulty rule is found even if nothing reads its ghost

    def guarded(self, target: Value, rule: Assignment, shift: int) -> Expr:
        if target in self.open:
            raise InputError(f"{rule.target} depends on itself; solve for it, or keep it in memory", rule.location)
        self.open.append(target)
        try:
            return self.value(rule, self.scope(shift))
        finally:
            self.open.pop()

    def at_node(self, name: str, indices: Sequence[Expr], shift: int) -> Expr:
        time, place = self.place(name, indices)
        return self.at(time + shift, place)

    def at_start(self, name: str, node: int) -> Expr:
        return self.at(0, Value(_field(self.vocabulary, name), node))

    def at(self, time: int, place: Value) -> Expr:
        label = f"{self.fields[place.component]}[{shifted('n', time)}, {node_label(place.node, self.side)}]"
        if time > 1:
            raise InputError(f"{label} is in the future")
        if place.node < 0:
            if place not in self.ghosts:
                raise _MissingGhost(
                    f"a boundary rule is missing: {label} is outside the mesh, and '{self.side}' gives neither it "
                    "nor the node that reads it (or set 'periodic: true')"
                )
            written, rule = self.ghosts[place]
            return self.guarded(place, rule, time - written)
        if time < 1:
            return self.read(label, Value(place.component - time * len(self.fields), place.node))
        self.depth = max(self.depth, place.node + 1)
        if place in self.writes:
            return self.writes[place]
        try:
            return self.by_bulk(place.component, place.node)
        except _MissingGhost:
            if place not in self.node_rules:
                raise
            return self.guarded(place, self.node_rules[place], 0)

    def stencil(self, field: int) -> dict[Symbol, tuple[int, int]]:
        """Return the component and inward offset of each value that the bulk reads for `field`."""
        used = symbols_in(self.bulk.writes[Value(field, 0)])
        reads = ((label, read) for label, read in self.bulk.reads.items() if label in used)
        return {label: (read.component, self.direction * read.node) for label, read in reads if isinstance(read, Value)}

    def by_bulk(self, field: int, node: int) -> Expr:
        values = {}
        for label, (component, offset) in self.stencil(field).items():
            age, other = divmod(component, len(self.fields))
            values[label] = self.at(-age, Value(other, node + offset))
        return self.bulk.writes[Value(field, 0)].xreplace(values)
