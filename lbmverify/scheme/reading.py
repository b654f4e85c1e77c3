"""From a document to a plain definition: merged with what it extends, and with every short form written out."""

from pathlib import Path
from typing import Any

from lbmverify.errors import InputError, Location
from lbmverify.scheme.collision_models import with_collision_model
from lbmverify.scheme.collisions import with_plain_collision
from lbmverify.scheme.definition import Definition, builtin_files
from lbmverify.scheme.document import location_of
from lbmverify.scheme.forces import with_force_parameters
from lbmverify.scheme.inheritance import merged_definition, rule_definition
from lbmverify.scheme.portable import with_rule
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.vectorial import with_components

_LATTICE_KEYS = ("conserved", "equilibrium", "collision", "forcing", "tangential", "incompressible")


def read_definition(document: Any, location: Location, directory: Path) -> Definition:
    """Return the plain definition that a document stands for. Paths in it are relative to `directory`."""
    given = merged_definition(document, location, directory)
    if given.collision_model:
        definition = with_collision_model(given, given.collision_model)
    else:
        definition = with_plain_collision(given, location)
    definition = _with_plain_sides(definition, given)
    definition = with_components(definition, location)
    _check_form(definition, location)
    return with_force_parameters(definition)


def with_other_rule(definition: Definition, side: Side, name: str) -> Definition:
    """Return a plain definition with one side replaced by the rule that has a built-in name or a path."""
    old, other = (_memory(definition, each) for each in (side, "left" if side == "right" else "right"))
    start = [rule for rule in definition.start if rule.name not in old - other]
    return with_rule(definition.model_copy(update={"start": start}), side, rule_definition(name), None)


def _memory(definition: Definition, side: Side) -> set[str]:
    rules = getattr(definition, side)
    return {rule.name for rule in rules if len(rule.target.tree.args) == 1} if isinstance(rules, list) else set()


def _with_plain_sides(definition: Definition, given: Definition) -> Definition:
    """Return `definition` with the rule that a side names, or else the file's own `boundary`, written out on it."""
    for side in () if given.periodic else SIDES:
        rules = getattr(given, side)
        if isinstance(rules, str):
            named_at = location_of(rules) if rules in builtin_files() else None
            definition = with_rule(definition, side, rule_definition(rules), named_at)
        elif given.boundary and side not in given.model_fields_set:
            definition = with_rule(definition, side, given, None)
    unread: dict[str, Any] = {side: [] for side in SIDES if isinstance(getattr(definition, side), str)}
    written_out = {rule.name for rule in given.boundary}
    start = [rule for rule in definition.start if rule.name not in written_out]
    return definition.model_copy(update={**unread, "boundary": [], "start": start})


def _check_form(definition: Definition, location: Location) -> None:
    if bool(definition.velocities) == bool(definition.bulk):
        raise InputError("a scheme has either 'velocities' (a lattice) or 'bulk' (finite differences)", location)
    if definition.velocities and not definition.conserved:
        raise InputError("the key 'conserved' is missing", location)
    for key in _LATTICE_KEYS:
        if definition.bulk and getattr(definition, key):
            raise InputError(f"'{key}' belongs to a lattice scheme, and this one has 'bulk'", location)
