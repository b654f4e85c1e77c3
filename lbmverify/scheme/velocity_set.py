"""What the short forms of a scheme file need to know about its lattice, before any parameter has a value."""

from functools import cached_property

import sympy
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError, Location
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.document import location_of
from lbmverify.scheme.keys import meaning_of
from lbmverify.scheme.program import Velocity, as_offset
from lbmverify.scheme.scope import Scope, macros_of
from lbmverify.scheme.syntax import Formula, Node, parse, unparsed

_FORMS = (
    "a whole number, or a pair if the scheme has 'tangential'",
    "a pair [across, along], since 'tangential' names one wave number; in 3D, write 'tangential: [ky, kz]'",
    "three whole numbers, since 'tangential' names two wave numbers",
)
"""How a velocity is written, by the number of axes along the boundary."""


class VelocitySet:
    """The populations of a definition, with their velocities and moments."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.names = [str(name) for name in definition.velocities]
        self.constants = Scope({str(name): symbol(name) for name in definition.parameters}, macros_of(definition.let))

    @cached_property
    def velocities(self) -> dict[str, Velocity]:
        return {str(name): velocity(name, self.definition, self.constants) for name in self.definition.velocities}

    def opposite(self, name: str) -> str:
        """Return the population that moves the other way."""
        wanted = self.velocities[name].opposite
        found = [other for other, each in self.velocities.items() if each == wanted]
        if len(found) != 1:
            raise InputError(f"'{name}' needs exactly one population with the opposite velocity, and has {len(found)}")
        return found[0]

    def weights(self, moment: Formula) -> list[Expr]:
        """Return the weight of each population in a moment, which may use the conserved ones."""
        scope = self.constants.including({name: symbol(name) for name in self.names})
        if moment not in self.definition.conserved.values():
            scope = scope.including({str(name): scope.value(each) for name, each in self.definition.conserved.items()})
        return linear_weights(scope.value(moment), list(map(symbol, self.names)), moment.location)

    @cached_property
    def density(self) -> str | None:
        """The conserved moment that is the sum of the populations, if there is one."""
        return self._conserved_with([1 for _ in self.names])

    @cached_property
    def momenta(self) -> dict[int, str | None]:
        """For each axis on which a population moves (x is 0), the conserved moment that is the momentum, if any."""
        by_axis = zip(*(each.components for each in self.velocities.values()), strict=True)
        return {axis: self._conserved_with(list(speeds)) for axis, speeds in enumerate(by_axis) if any(speeds)}

    @property
    def is_flow(self) -> bool:
        """Whether the lattice conserves just density and momentum, in lattice units."""
        found = [self.density, *self.momenta.values()]
        return all(found) and len(found) == len(self.definition.conserved)

    @property
    def is_scalar(self) -> bool:
        """Whether the lattice conserves just the sum of its populations."""
        return self.density is not None and len(self.definition.conserved) == 1

    @cached_property
    def _conserved_weights(self) -> dict[str, list[Expr]]:
        return {str(name): self.weights(moment) for name, moment in self.definition.conserved.items()}

    def _conserved_with(self, wanted: list[int]) -> str | None:
        return next((name for name, weights in self._conserved_weights.items() if weights == wanted), None)


def declared_names(definition: Definition) -> set[str]:
    """Return the names to which a definition gives a meaning."""
    groups = (definition.parameters, definition.let, definition.data, definition.velocities, definition.conserved)
    return {str(meaning_of(name, "let")) for group in groups for name in group}


def velocity(name: str, definition: Definition, scope: Scope) -> Velocity:
    """Return the entry of `velocities` for one population."""
    entry = definition.velocities[name]
    parts = entry if isinstance(entry, list) else [entry]
    axes = len(definition.wave_numbers)
    if len(parts) != 1 + axes:
        raise InputError(f"a velocity is {_FORMS[axes]}", parts[0].location if parts else location_of(name))
    across, *along = map(scope.integer, parts)
    return Velocity(across, as_offset(along))


def linear_weights(moment: Expr, populations: list[Expr], location: Location | None) -> list[Expr]:
    """Return the weight of each population in `moment`, which must be a linear combination of them."""
    terms = moment.as_coefficients_dict()
    if terms.keys() <= set(populations):  # the usual case, which needs no derivatives
        return [terms.get(name, sympy.S.Zero) for name in populations]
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
