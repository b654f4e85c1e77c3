"""What the short forms of a scheme file need to know about its lattice, before any parameter has a value."""

from functools import cached_property
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError, Location
from lbmverify.scheme.document import location_of
from lbmverify.scheme.scope import Scope, macros_of
from lbmverify.scheme.syntax import Formula, Node, parse, unparsed

if TYPE_CHECKING:
    from lbmverify.scheme.definition import Definition


class VelocitySet:
    """The populations of a definition, with their velocities and moments."""

    def __init__(self, definition: "Definition") -> None:
        self.definition = definition
        self.names = [str(name) for name in definition.velocities]
        self.constants = Scope({str(name): symbol(name) for name in definition.parameters}, macros_of(definition.let))

    @cached_property
    def velocities(self) -> dict[str, tuple[int, int]]:
        """(across, along) for each population."""
        entries = self.definition.velocities.items()
        return {str(name): velocity(entry, self.constants, self.definition, name) for name, entry in entries}

    def opposite(self, name: str) -> str:
        """Return the population that moves the other way."""
        across, along = self.velocities[name]
        found = [other for other, speed in self.velocities.items() if speed == (-across, -along)]
        if len(found) != 1:
            raise InputError(f"'{name}' needs exactly one population with the opposite velocity, and has {len(found)}")
        return found[0]

    def weights(self, moment: Formula) -> list[Expr]:
        """Return the weight of each population in a moment, which may use the conserved ones."""
        scope = self.constants.including({name: symbol(name) for name in self.names})
        if moment not in self.definition.conserved.values():
            scope = scope.including({str(name): scope.value(each) for name, each in self.definition.conserved.items()})
        return linear_weights(scope.value(moment), list(map(symbol, self.names)), moment.location)


def velocity(entry: Formula | list[Formula], scope: Scope, definition: "Definition", name: str) -> tuple[int, int]:
    """Return an entry of `velocities` as (across, along)."""
    parts = entry if isinstance(entry, list) else [entry]
    if len(parts) != (2 if definition.tangential else 1):
        location = parts[0].location if parts else location_of(name)
        raise InputError("a velocity is a whole number, or a pair if the scheme has 'tangential'", location)
    across, along, *_ = *map(scope.integer, parts), 0
    return across, along


def linear_weights(moment: Expr, populations: list[Expr], location: Location | None) -> list[Expr]:
    """Return the weight of each population in `moment`, which must be a linear combination of them."""
    zeros = dict.fromkeys(populations, sympy.S.Zero)
    weights = [moment.diff(name) for name in populations]
    if moment.xreplace(zeros) != 0 or moment == 0 or any(weight.has(*populations) for weight in weights):
        raise InputError("a moment is a linear combination of the populations", location)
    return weights


def filled(template: str, **parts: Node) -> Node:
    """Return the tree of `template`, with `parts` in place of its names."""
    return parse(template).tree.rewritten(lambda node: parts.get(node.text) if node.op == "name" else None)


def formula_of(tree: Node, location: Location | None) -> Formula:
    return Formula(unparsed(tree), tree, location)
