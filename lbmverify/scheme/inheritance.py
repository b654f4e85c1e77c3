"""Lay a scheme file over those that it `extends`."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lbmverify.errors import InputError, Location
from lbmverify.scheme import limits
from lbmverify.scheme.definition import Definition, builtin_files, find_scheme
from lbmverify.scheme.document import Entries, located, location_of, read_document
from lbmverify.scheme.keys import check_distinct, meaning_of
from lbmverify.scheme.program import SIDES
from lbmverify.scheme.validation import validate

_REPLACES = {
    "relaxation": ["collision", "collision_model"],
    "moments": ["collision", "collision_model", "relaxation"],
    "collision_model": ["collision", "relaxation", "moments"],
    "boundary": [*SIDES, "max_speed"],
}
"""For each key, the inherited keys that give the same thing in another way."""


def merged_definition(document: Any, location: Location, directory: Path) -> Definition:
    """Return the definition in a document, merged with all that it extends."""
    return validate(Definition, _Ancestry(only_rules=False).merged(document, location, directory, ()), location)


def rule_definition(name: str) -> Definition:
    """Return the definition of a rule, without the lattice on which its file shows it."""
    path = find_scheme(name, Path())
    location = Location(str(path), 1)
    document = _Ancestry(only_rules=True).merged(read_document(path), location, path.parent, (path,))
    rule = validate(Definition, document, location)
    if not rule.boundary:
        raise InputError(f"'{path.stem}' has no 'boundary', so it is no rule for a side", location_of(name))
    return rule


class _Ancestry:
    """One walk over the files that a document extends. With `only_rules`, those without a `boundary` are left out."""

    def __init__(self, only_rules: bool) -> None:
        self.only_rules = only_rules
        self.files = 0

    def merged(self, document: Any, location: Location, directory: Path, chain: tuple[Path, ...]) -> Entries:
        """Return a document laid over its parents. `chain` holds the files through which it was reached."""
        if not isinstance(document, dict):
            raise InputError("a scheme is a mapping of 'key: value' lines", location_of(document) or location)
        header = {key: value for key, value in document.items() if key == "extends"}
        parents = validate(Definition, header, location).extends
        merged = Entries()
        for parent in parents if isinstance(parents, list) else [parents]:
            inherited = self.parent(parent, directory, chain)
            if "boundary" in inherited and "velocities" in inherited and "velocities" in merged:
                problem = f"'{parent}' is a rule; name it for a side, as in 'left: {parent}'"
                raise InputError(problem, location_of(parent))
            if "boundary" in inherited or not self.only_rules:
                merged = _overlaid(_yielding(merged, inherited), inherited)
        own = {key: _anchored(key, value, directory) for key, value in document.items() if key != "extends"}
        if "relaxation" in own and any("rate" in entry for entry in _moments(own).values()):
            problem = "give the rates in 'relaxation' or in 'moments', not in both"
            raise InputError(problem, location_of(own["relaxation"]))
        for key in ("relaxation", "moments"):
            if key in own and "collision_model" in own:
                raise InputError(f"give '{key}' or 'collision_model', not both", location_of(own[key]))
        merged = _overlaid(_yielding(merged, own), own)
        merged.location = location_of(document) or location
        return merged

    def parent(self, name: str, directory: Path, chain: tuple[Path, ...]) -> Entries:
        path = find_scheme(name, directory)
        if path in chain:
            circle = " -> ".join(step.name for step in (*chain[chain.index(path) :], path))
            raise InputError(f"extends is circular: {circle}", location_of(name))
        self.files += 1
        if self.files > limits.EXTENDS_FILES:
            raise InputError(f"a scheme may extend {limits.EXTENDS_FILES} files in all", location_of(name))
        return self.merged(read_document(path), Location(str(path), 1), path.parent, (*chain, path))


def _anchored(key: str, value: Any, directory: Path) -> Any:
    """Return a side that names a file with that file's whole path, which holds wherever it is inherited."""
    if key not in SIDES or not isinstance(value, str) or value in builtin_files():
        return value
    is_windows_path = re.match(r"[A-Za-z]:[\\/\0-\x1f]", value)  # in double quotes, C:\rules has a carriage return
    if not is_windows_path and (slip := re.match(r"(\w+)\s*[:=]\s*(.+)", value)):
        raise InputError(f"write '{slip[1]}: {slip[2]}', with a colon and a space", location_of(value))
    if ("[" in value or "=" in value) and not value.endswith((".yaml", ".yml")):
        raise InputError(f"'{key}' takes a list: start each rule on a line of its own, with '- '", location_of(value))
    return located(str(find_scheme(value, directory)), location_of(value) or Location(str(directory)))


def _moments(document: Mapping[str, Any]) -> dict[str, Any]:
    moments = document.get("moments")
    if not isinstance(moments, dict):
        return {}
    return {name: entry for name, entry in moments.items() if isinstance(entry, dict)}


def _yielding(base: Mapping[str, Any], top: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` without what `top` gives in another way."""
    dropped = {name for key in top for name in _REPLACES.get(key, ())}
    model = top.get("collision_model")
    if isinstance(model, dict) and model.get("name") not in (None, "regularized"):  # the others have their own
        dropped.add("equilibrium")
    kept = {key: value for key, value in base.items() if key not in dropped}
    if "equilibrium" in top and (moments := _moments(base)):
        kept["moments"] = {
            name: {key: value for key, value in entry.items() if key != "equilibrium"}
            for name, entry in moments.items()
        }
    return kept


def _overlaid(base: Mapping[str, Any], top: Mapping[str, Any], under: str = "") -> Entries:
    """Return `base` with the entries of `top`. Mappings merge by key, and anything else replaces."""
    check_distinct(top, under)
    entries = {meaning_of(key, under): (key, value) for key, value in base.items()}
    for key, value in top.items():
        meaning = meaning_of(key, under)
        if isinstance(value, dict):
            _, below = entries.get(meaning, (key, None))
            value = _overlaid(below if isinstance(below, dict) else {}, value, key)
        entries[meaning] = key, value
    merged = Entries(entries.values())
    if location := location_of(top):
        merged.location = location
    return merged
