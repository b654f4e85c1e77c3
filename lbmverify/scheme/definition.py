"""A scheme file: its keys, and how `extends` merges it with others."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import PositiveInt

from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.collisions import with_plain_collision
from lbmverify.scheme.document import Entries, located, location_of, read_document
from lbmverify.scheme.portable import with_rule
from lbmverify.scheme.program import SIDES
from lbmverify.scheme.syntax import plain
from lbmverify.scheme.validation import Expression, Model, Name, Rule, Verbatim, validate

BUILTIN_DIRECTORY = Path(__file__).parent / "builtin"

SideRules = dict[Name, Expression | list[Expression]] | list[Rule]


class TwoRates(Model):
    """The rates of a collision with two relaxation times."""

    even: Expression
    """For the part that a population shares with its opposite."""
    odd: Expression


class Moment(Model):
    """A moment that the collision doesn't conserve."""

    moment: Expression
    """A linear combination of the populations."""
    equilibrium: Expression | None = None
    """A formula in the conserved moments. The default is this moment of the scheme's `equilibrium`."""
    rate: Expression | None = None


class Definition(Model):
    """A lattice scheme (with `velocities`) or a finite-difference scheme (with `bulk`)."""

    format: Literal["1"] = "1"
    """The version of this file format."""
    extends: Verbatim | list[Verbatim] = []
    """Built-in names or relative paths. Later ones, and then this file, replace entries by key."""
    description: str = ""
    reference: str = ""
    """Where the scheme was published."""
    parameters: dict[Name, Expression] = {}
    """Default values. One may depend on others."""
    let: dict[Verbatim, Expression] = {}
    """Named formulas, with or without arguments."""
    lattice_velocity: Expression | None = None
    """The space step over the time step. The default is 1."""
    velocities: dict[Name, Expression | list[Expression]] = {}
    """Nodes per step of each population: a whole number, or a pair (across, along) at a flat 2D boundary."""
    tangential: Name | None = None
    """The name of the wave number along a flat 2D boundary."""
    conserved: dict[Name, Expression] = {}
    components: list[Name] = []
    """Makes a system of a scalar lattice scheme, with one copy of it for each of these conserved quantities."""
    flux: Expression | dict[Name, Expression] | list[Expression] | None = None
    equilibrium: dict[Name, Expression] = {}
    collision: dict[Name, Expression] = {}
    relaxation: Expression | TwoRates | None = None
    """In place of `collision`: one rate (BGK), or an even and an odd one (TRT)."""
    moments: dict[Name, Moment] = {}
    """In place of `collision`: the moments that relax, each with its equilibrium and rate."""
    bulk: Rule | list[Rule] = []
    """The recurrence of a finite-difference scheme, one for each unknown."""
    periodic: bool = False
    left: SideRules | Verbatim = []
    """Rules, or the built-in name or relative path of a file that has a `boundary`."""
    right: SideRules | Verbatim = []
    boundary: list[Rule] = []
    """A rule for any lattice and either side. A side that this file doesn't give takes it."""
    max_speed: PositiveInt | None = None
    """The largest speed across the boundary for which `boundary` is right."""
    start: list[Rule] = []
    """First values of the boundaries' memory, or first steps of a finite-difference scheme."""
    sources: list[Rule] = []
    about: dict[Name, Expression] = {}
    """The state about which a nonlinear scheme is linearised."""
    data: dict[Name, Expression] = {}
    """Boundary data by name, with their values at that state."""

    @property
    def bulk_rules(self) -> list[Rule]:
        return self.bulk if isinstance(self.bulk, list) else [self.bulk]


@cache
def builtin_files() -> Mapping[str, Path]:
    """Return the built-in scheme files by name."""
    return {path.stem: path for path in sorted(BUILTIN_DIRECTORY.rglob("*.yaml"))}


def find_scheme(name: str, directory: Path) -> Path:
    """Return the file that a built-in name, or a path relative to `directory`, stands for."""
    builtins = builtin_files()
    if name in builtins:
        return builtins[name]
    path = directory / name.replace("\\", "/")
    try:
        if path.is_file():
            return path.resolve()
        nearby = [str(Path(name).with_name(other.name)) for other in path.parent.glob("*.y*ml")]
    except (OSError, ValueError):
        nearby = []
    advice = suggestion(stem, builtins) if (stem := name.rpartition(".")[0]) in builtins else ""
    raise InputError(
        f"'{name}' is neither a built-in scheme nor a file{advice or suggestion(name, [*builtins, *nearby])}",
        location_of(name),
    )


def read_definition(document: Any, location: Location, directory: Path) -> Definition:
    """Return the definition in a document, merged with all that it extends, with its short forms written out."""
    given = validate(Definition, _merged(document, location, directory, (), []), location)
    definition = with_plain_collision(given, location)
    for side in () if given.periodic else SIDES:
        if isinstance(name := getattr(given, side), str):
            definition = with_rule(
                definition, side, _rule(name), location_of(name) if name in builtin_files() else None
            )
        elif given.boundary and side not in given.model_fields_set:
            definition = with_rule(definition, side, given, None)
    unread: dict[str, Any] = {side: [] for side in SIDES if isinstance(getattr(definition, side), str)}
    start = [rule for rule in definition.start if rule.name not in {each.name for each in given.boundary}]
    return definition.model_copy(update={**unread, "boundary": [], "start": start})


def _rule(name: str) -> Definition:
    """Return the definition of a rule, without the lattice on which its file shows it."""
    path = find_scheme(name, Path())
    location = Location(str(path), 1)
    rule = validate(Definition, _merged(read_document(path), location, path.parent, (path,), [], "boundary"), location)
    if not rule.boundary:
        raise InputError(f"'{path.stem}' has no 'boundary', so it is no rule for a side", location_of(name))
    return rule


def _merged(
    document: Any, location: Location, directory: Path, chain: tuple[Path, ...], seen: list[Path], having: str = ""
) -> Entries:
    """Return a document laid over those that it extends, or over just those that have the key `having`."""
    if not isinstance(document, dict):
        raise InputError("a scheme is a mapping of 'key: value' lines", location_of(document) or location)
    header = {key: value for key, value in document.items() if key == "extends"}
    parents = validate(Definition, header, location).extends
    merged = Entries()
    for parent in parents if isinstance(parents, list) else [parents]:
        path = find_scheme(parent, directory)
        if path in chain:
            circle = " -> ".join(step.name for step in (*chain[chain.index(path) :], path))
            raise InputError(f"extends is circular: {circle}", location_of(parent))
        seen.append(path)
        if len(seen) > limits.EXTENDS_FILES:
            raise InputError(f"a scheme may extend {limits.EXTENDS_FILES} files in all", location_of(parent))
        inherited = _merged(read_document(path), Location(str(path), 1), path.parent, (*chain, path), seen, having)
        if "boundary" in inherited and "velocities" in inherited.keys() & merged.keys():
            raise InputError(f"'{parent}' is a rule; name it for a side, as in 'left: {parent}'", location_of(parent))
        if not having or having in inherited:
            merged = _overlaid(_yielding(merged, inherited), inherited)
    own = {key: _anchored(key, value, directory) for key, value in document.items() if key != "extends"}
    if "relaxation" in own and any("rate" in entry for entry in _moments(own).values()):
        raise InputError("give the rates in 'relaxation' or in 'moments', not in both", location_of(own["relaxation"]))
    merged = _overlaid(_yielding(merged, own), own)
    merged.location = location_of(document) or location
    return merged


def _anchored(key: str, value: Any, directory: Path) -> Any:
    """Return a side that names a file with that file's whole path, which holds wherever it is inherited."""
    if key not in SIDES or not isinstance(value, str) or value in builtin_files():
        return value
    if slip := re.match(r"(\w+)\s*[:=]\s*(.+)", value):
        raise InputError(f"write '{slip[1]}: {slip[2]}', with a colon and a space", location_of(value))
    if "[" in value or "=" in value:
        raise InputError(f"'{key}' takes a list: start each rule on a line of its own, with '- '", location_of(value))
    return located(str(find_scheme(value, directory)), location_of(value) or Location(str(directory)))


def _moments(document: Mapping[str, Any]) -> dict[str, Any]:
    moments = document.get("moments")
    return (
        {name: entry for name, entry in moments.items() if isinstance(entry, dict)} if isinstance(moments, dict) else {}
    )


def _yielding(base: Mapping[str, Any], top: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` without what `top` gives in another way."""
    replaced = {"relaxation": ["collision"], "moments": ["collision", "relaxation"], "boundary": [*SIDES, "max_speed"]}
    dropped = {name for key in top for name in replaced.get(key, ())}
    kept = {key: value for key, value in base.items() if key not in dropped}
    if "equilibrium" in top and (moments := _moments(base)):
        kept["moments"] = {
            name: {key: value for key, value in entry.items() if key != "equilibrium"}
            for name, entry in moments.items()
        }
    return kept


def _overlaid(base: Mapping[str, Any], top: Mapping[str, Any]) -> Entries:
    """Return `base` with the entries of `top`. Mappings merge by key, and anything else replaces."""
    entries = {plain(key): (key, value) for key, value in base.items()}
    own: set[str] = set()
    for key, value in top.items():
        if (name := plain(key)) in own:
            raise InputError(f"the key '{name}' is given twice", location_of(key))
        own.add(name)
        if isinstance(value, dict):
            below = entries.get(name, (key, None))[1]
            value = _overlaid(below if isinstance(below, dict) else {}, value)
        entries[name] = key, value
    merged = Entries(entries.values())
    if location := location_of(top):
        merged.location = location
    return merged
