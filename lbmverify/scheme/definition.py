"""A scheme file: its keys, and how `extends` merges it with others."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.document import Entries, location_of, read_document
from lbmverify.scheme.syntax import plain
from lbmverify.scheme.validation import Expression, Model, Name, Rule, Verbatim, validate

BUILTIN_DIRECTORY = Path(__file__).parent / "builtin"

SideRules = dict[Name, Expression | list[Expression]] | list[Rule]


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
    bulk: Rule | list[Rule] = []
    """The recurrence of a finite-difference scheme, one for each unknown."""
    periodic: bool = False
    left: SideRules = []
    right: SideRules = []
    start: list[Rule] = []
    """First values of the boundaries' memory, or first steps of a finite-difference scheme."""
    sources: list[Rule] = []
    about: dict[Name, Expression] = {}
    """The state about which a nonlinear scheme is linearised."""
    data: dict[Name, Expression] = {}
    """Boundary data by name, with their values at that state."""


def builtin_files() -> dict[str, Path]:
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
    raise InputError(
        f"'{name}' is neither a built-in scheme nor a file{suggestion(name, [*builtins, *nearby])}", location_of(name)
    )


def read_definition(document: Any, location: Location, directory: Path) -> Definition:
    """Return the definition in a document, merged with all that it extends."""
    return validate(Definition, _merged(document, location, directory, (), []), location)


def _merged(document: Any, location: Location, directory: Path, chain: tuple[Path, ...], seen: list[Path]) -> Entries:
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
        inherited = _merged(read_document(path), Location(str(path), 1), path.parent, (*chain, path), seen)
        merged = _overlaid(merged, inherited)
    merged = _overlaid(merged, {key: value for key, value in document.items() if key != "extends"})
    merged.location = location_of(document) or location
    return merged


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
