"""The spellings of release 0.1.0 that have a newer form. They keep their meaning, and only this module knows them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Expr

from lbmverify.errors import InputError
from lbmverify.scheme.document import Entries, located, location_of
from lbmverify.scheme.program import Side
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse


@dataclass(frozen=True)
class Renamed:
    """A key of some kinds, in the mappings that stand at one of `places`."""

    kinds: str
    places: str
    old: str
    new: str
    as_list: bool = False
    """Whether only a list has moved, while the old key still takes true or false."""


_ON_A_MATRIX = "spectrum mesh-threshold matrix characteristic-polynomial limit-spectrum counting resolvent newton"
_MODES = "expect.modes expect.raw_modes"

KEYS = (
    Renamed(f"{_ON_A_MATRIX} pseudospectrum", "given", "matrix", "route"),
    Renamed("gks", _MODES, "order", "pole_order"),
    Renamed("gks", _MODES, "orders", "pole_orders"),
    Renamed("gks", _MODES, "raw_order", "raw_pole_order"),
    Renamed("counting", "expect", "pole", "pole_order"),
    Renamed("counting", "expect", "zero", "zero_order"),
    Renamed("characteristic-polynomial linear-system", "expect", "identities", "equal"),
    Renamed("spectrum", "given", "figure", "figure_matrices", as_list=True),
    Renamed("pseudospectrum", "given", "figure", "figure_epsilons", as_list=True),
)

MOVED_FROM_FOR = {"resolvent": "z"}
"""A key of `given` whose value used to be that of the same name in `for`."""

COUNTED_FROM_ONE = {"E": "matrix", "R": "resolvent", "adj": "adjugate", "eigenvalue": "eigenvalues"}
"""Indexed names in formulas. The newer ones count from 0, and both take an ending such as `_toeplitz`."""

ROOTS_FROM_LEFT_TO_RIGHT = {
    "left": {"kappa_minus": "kappa_reflected", "kappa_plus": "kappa_incident"},
    "right": {"kappa_minus": "1/kappa_incident", "kappa_plus": "1/kappa_reflected"},
}
"""Names in the formula of a reflection coefficient. The newer ones count nodes into the domain, on either side."""


def renamed_keys(kind: str) -> Iterator[tuple[list[str], Renamed]]:
    """Yield each renamed key of a kind, with the path to the mappings that hold it."""
    for renamed in KEYS:
        if kind in renamed.kinds.split():
            for place in renamed.places.split():
                yield place.split("."), renamed


def respelled(kind: str, heading: str, document: Any, names_in_for: Sequence[str] = ()) -> Any:
    """Return what stands under a claim's `given` or `expect`, with today's keys."""
    for path, renamed in renamed_keys(kind):
        if path[0] == heading:
            document = _with_new_key(document, path[1:], renamed)
    moved = MOVED_FROM_FOR.get(kind)
    if heading == "given" and moved not in document:
        for name in names_in_for:
            if name == moved:
                document = _like(document, {**document, name: name})
    return document


def _with_new_key(node: Any, path: list[str], renamed: Renamed) -> Any:
    if isinstance(node, list):
        return _like(node, [_with_new_key(item, path, renamed) for item in node])
    if not isinstance(node, dict):
        return node
    entries = Entries()
    for key, value in node.items():
        if path and key == path[0]:
            entries[key] = _with_new_key(value, path[1:], renamed)
        elif not path and key == renamed.old and (isinstance(value, list) or not renamed.as_list):
            if renamed.new in node:
                raise InputError(f"'{key}' is an older name of '{renamed.new}', which is given too", location_of(key))
            entries[_like(key, renamed.new)] = value
        else:
            entries[key] = value
    return _like(node, entries)


def _like(original: Any, value: Any) -> Any:
    """Return `value` as if it were written where `original` is."""
    location = location_of(original)
    return located(value, location) if location else value


def released_path(kind: str, path: str) -> str:
    """Return a path such as `expect.modes.1.pole_order` with the older keys, by which stored waivers name it."""
    old_keys = {renamed.new: renamed.old for _, renamed in renamed_keys(kind)}
    return ".".join(old_keys.get(key, key) for key in path.split("."))


def counted_from_zero(name: str, indices: Sequence[Expr]) -> tuple[str, list[Expr]]:
    """Return today's name and indices of an entry such as `R_toeplitz[1, 2]`."""
    stem, underscore, ending = name.partition("_")
    if stem not in COUNTED_FROM_ONE:
        return name, list(indices)
    return COUNTED_FROM_ONE[stem] + underscore + ending, [index - 1 for index in indices]


def with_released_roots(scope: Scope, side: Side) -> Scope:
    """Return a scope that has `kappa_reflected` and `kappa_incident`, with the older names of the roots too."""
    roots = Scope(scope.names)
    return scope.including({old: roots.value(parse(new)) for old, new in ROOTS_FROM_LEFT_TO_RIGHT[side].items()})
