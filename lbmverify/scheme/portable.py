"""Write out a rule that is given once, for any lattice and either side, as one side's plain assignments.

Such a rule counts nodes from the boundary and velocities along the inward normal. It runs for each node `j` that
lacks a population after streaming, the innermost first.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from lbmverify.errors import InputError, Location
from lbmverify.scheme.folding import folded, number_of
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import Assignment, Formula, Node, parse
from lbmverify.scheme.velocity_set import VelocitySet, filled, formula_of

if TYPE_CHECKING:
    from lbmverify.scheme.definition import Definition

_OF_A_POPULATION = {"cn", "ct"} | {stem + suffix for stem in ("f", "opposite") for suffix in ("", "_post", "_eq")}
_FIELDS = ("density", "un", "ut")


def with_rule(definition: "Definition", side: Side, rule: "Definition", named_at: Location | None) -> "Definition":
    """Return `definition` with the `boundary` of `rule` on one side, and the parameters and data that it needs.

    A fault that comes of joining the two is reported at `named_at`, or else at the rule's own line.
    """
    taken = _declared(definition)
    defaults = {
        key: {name: value for name, value in getattr(rule, key).items() if name not in taken} | getattr(definition, key)
        for key in ("parameters", "let", "data")
    }
    writer = _Writer(definition.model_copy(update=defaults), side, rule, named_at)
    rules, start = writer.written()
    data = writer.data | defaults["data"]
    return definition.model_copy(update={**defaults, side: rules, "start": [*start, *definition.start], "data": data})


def _declared(definition: "Definition") -> set[str]:
    groups = (definition.parameters, definition.let, definition.data, definition.velocities, definition.conserved)
    return {name.partition("(")[0].strip() for group in groups for name in group}


class _Writer:
    def __init__(self, definition: "Definition", side: Side, rule: "Definition", named_at: Location | None) -> None:
        self.definition, self.side, self.rule, self.named_at = definition, side, rule, named_at
        self.lattice = VelocitySet(definition)
        self.taken = _declared(definition)
        self.inward = 1 if side == "left" else -1
        self.memory = {each.name for each in rule.boundary if len(each.target.tree.args) == 1}
        self.own = {each.name for each in rule.boundary if len(each.target.tree.args) < 2}
        self.copied: set[str] = set()
        """The local values and memory that have one copy for each population."""
        while more := {each.name for each in rule.boundary if self.varies(each.value.tree)} & self.own - self.copied:
            self.copied |= more
        self.data: dict[str, Formula] = {}
        self.node = 0

    def varies(self, tree: Node) -> bool:
        if tree.op == "call" and tree.text == "total":
            return False
        return tree.text in _OF_A_POPULATION | self.copied or any(map(self.varies, tree.args))

    def speed(self, population: str) -> int:
        return self.inward * self.lattice.velocities[population][0]

    def written(self) -> tuple[list[Assignment], list[Assignment]]:
        if not self.lattice.names:
            raise InputError("a rule for any lattice needs a lattice scheme, which has 'velocities'", self.named_at)
        width = max(map(self.speed, self.lattice.names))
        if self.rule.max_speed and width > self.rule.max_speed:
            problem = f"this rule is for speeds up to {self.rule.max_speed} across the boundary, and one is {width}"
            raise InputError(problem, self.named_at or self.rule.boundary[0].location)
        rules, start = [], []
        for self.node in reversed(range(width)):
            rules += [plain for each in self.rule.boundary for plain in self.assignments(each)]
            start += [plain for each in self.rule.start if each.name in self.memory for plain in self.assignments(each)]
        return rules, start

    def assignments(self, rule: Assignment) -> list[Assignment]:
        try:
            return [
                Assignment(formula_of(target, self.named_at or rule.location), formula_of(value, rule.location))
                for target, value in _at_once(self.copies(rule), self.lattice.names, self.unused)
            ]
        except InputError as error:
            raise InputError(error.message, error.location or self.named_at or rule.location) from None

    def copies(self, rule: Assignment) -> list[tuple[Node, Node]]:
        target, populations = rule.target.tree, self.lattice.names
        if rule.name == "missing":
            node = number_of(self.tree(target.args[1], "")) if len(target.args) == 2 else None
            if node is None:
                raise InputError("write missing[n+1, j]")
            target, populations = replace(target, text="f"), [each for each in populations if self.speed(each) > node]
        elif not self.varies(target):
            populations = [""]
        return [(self.tree(target, each), self.tree(rule.value.tree, each)) for each in populations]

    def unused(self, name: str) -> str:
        return self.unused(name + "_") if name in self.taken else name

    def tree(self, tree: Node, population: str) -> Node:
        """Return a formula in the scheme's own names, for one population or for none."""
        if tree.op == "call" and tree.text == "total":
            if len(tree.args) != 1:
                raise InputError("'total' takes 1 argument")
            return folded(Node("+", args=tuple(self.tree(tree.args[0], each) for each in self.lattice.names)))
        if not population and tree.text in _OF_A_POPULATION | self.copied:
            raise InputError(f"'{tree.text}' belongs to a population: use it in total(...), or to set f or missing")
        args = tuple(self.tree(arg, population) for arg in tree.args)
        if tree.op == "index" and len(args) > 1:
            node = args[1] if self.side == "left" else folded(filled("J - (d + 1)", d=args[1]), throughout=True)
            args = (args[0], node, *(along for along in args[2:] if number_of(along) != 0))
        return folded(self.word(replace(tree, args=args), population))

    def word(self, tree: Node, population: str) -> Node:
        name = tree.text
        if name in self.own:
            parts = [name] + [population] * (name in self.copied) + [f"{self.side}{self.node}"] * (name in self.memory)
            return replace(tree, text=self.unused("_".join(parts)))
        if tree.op == "name" and name in ("j", "cn", "ct"):
            across, along = self.lattice.velocities.get(population, (0, 0))
            return parse(str({"j": self.node, "cn": self.inward * across, "ct": along}[name])).tree
        if name in _OF_A_POPULATION:
            stem, mark, suffix = name.partition("_")
            name = (population if stem == "f" else self.lattice.opposite(population)) + mark + suffix
            return Node(tree.op, name, self.conserved(tree.args) if tree.op == "call" else tree.args)
        if tree.op == "index" and name in _FIELDS:
            return self.field(name, tree.args)
        if tree.op == "name" and name.endswith("_wall") and name.removesuffix("_wall") in _FIELDS:
            return self.datum(name.removesuffix("_wall"))
        if name in self.rule.parameters and f"{name}_{self.side}" in self.definition.parameters:
            return replace(tree, text=f"{name}_{self.side}")
        return tree

    @cached_property
    def flow(self) -> dict[str, str]:
        """The conserved moment that goes with each of density, un and ut."""
        across, along = zip(*self.lattice.velocities.values(), strict=True)
        wanted = {(1,) * len(across): "density", across: "un"} | ({along: "ut"} if any(along) else {})
        found = [wanted.get(tuple(self.lattice.weights(each)), "") for each in self.definition.conserved.values()]
        if sorted(found) != sorted(wanted.values()):
            raise InputError("this rule needs a lattice that conserves just density and momentum, in lattice units")
        return dict(zip(found, map(str, self.definition.conserved), strict=True))

    def signed(self, field: str, value: Node) -> Node:
        return folded(Node("neg", args=(value,))) if field == "un" and self.side == "right" else value

    def conserved(self, fields: tuple[Node, ...]) -> tuple[Node, ...]:
        if len(fields) != len(_FIELDS):
            raise InputError("an equilibrium takes the density and the velocities across and along: f_eq(1, 0, 0)")
        density, *speeds = (self.signed(*pair) for pair in zip(_FIELDS, fields, strict=True))
        moments = [density, *(folded(Node("*", args=(density, speed))) for speed in speeds)]
        return tuple(moments[_FIELDS.index(field)] for field in self.flow)

    def field(self, field: str, indices: tuple[Node, ...]) -> Node:
        if field not in self.flow:
            return Node("number", "0")
        moment, density = (Node("index", self.flow[each], indices) for each in (field, "density"))
        return moment if field == "density" else self.signed(field, filled("q/rho", q=moment, rho=density))

    def datum(self, field: str) -> Node:
        if field not in self.flow:
            return Node("number", "0")
        if not self.definition.about:
            raise InputError("this rule takes its boundary data from the base state, so the scheme needs 'about'")
        density = self.flow["density"]
        name = {"density": density, "un": "u", "ut": "v"}[field] + f"_{self.side}"
        self.data[name] = parse(density if field == "density" else f"{self.flow[field]}/{density}", self.named_at)
        return self.signed(field, Node("name", name))


def _at_once(
    copies: list[tuple[Node, Node]], populations: list[str], unused: Callable[[str], str]
) -> list[tuple[Node, Node]]:
    """Return assignments to several populations of a node, such that none of them sees another's new value."""
    targets = {target.text for target, _ in copies}
    overtaken = any(
        read.op == "index" and read.args == target.args and read.text not in {target.text, *set(populations) - targets}
        for target, value in copies
        for read in value.walk()
        if len(target.args) > 1
    )
    if len(copies) == 1 or not overtaken:
        return copies
    held = [Node("name", unused(f"new_{target.text}")) for target, _ in copies]
    return [
        *((name, value) for name, (_, value) in zip(held, copies, strict=True)),
        *((target, name) for name, (target, _) in zip(held, copies, strict=True)),
    ]
