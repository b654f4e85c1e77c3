"""What a kind of claim is, and where kinds are found."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from typing import Any, Generic

from lbmverify.claims.case import Case, ExpectT, GivenT
from lbmverify.claims.findings import Finding, Induction, Judgement, Unproved
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.document import location_of

ENTRY_POINTS = "lbmverify.kinds"
_OWN_KINDS = "lbmverify.kinds"


@dataclass(frozen=True)
class Kind(Generic[GivenT, ExpectT]):
    """A kind of claim."""

    given: type[GivenT]
    expect: type[ExpectT]
    check: Callable[[Case[GivenT, ExpectT]], Finding]
    """Decides a case whose parameters are all numbers."""
    prove: Callable[[Case[GivenT, ExpectT]], Finding | Unproved] | None = None
    """Decides a case over its whole region. Without a proof, the region is sampled and the report says so."""
    needs_scheme: bool = True
    variables: tuple[str, ...] = ()
    """Names that the kind itself reads from `for`, such as J."""
    searches: int = 25
    """How many points Hypothesis tries in a region that is not proved."""
    prove_onward: Callable[[Case[GivenT, ExpectT]], Induction | Unproved] | None = None
    """Decides a case that has a range such as `J: 5..`. Without a proof, such a case is never green."""


@dataclass(frozen=True)
class OwnKind(Kind[GivenT, ExpectT]):
    """A built-in kind, which refutes a claim only with a witness."""

    check: Callable[[Case[GivenT, ExpectT]], Judgement]
    prove: Callable[[Case[GivenT, ExpectT]], Judgement | Unproved] | None = None


@cache
def _own_kinds() -> dict[str, str]:
    """Return the module of each built-in kind. Like those of other packages, they are found by name."""
    subjects = pkgutil.iter_modules(importlib.import_module(_OWN_KINDS).__path__, f"{_OWN_KINDS}.")
    return {
        name: f"{subject.name}.{name.replace('-', '_')}"
        for subject in subjects
        if subject.ispkg
        for name in importlib.import_module(subject.name).KINDS
    }


def kind_names() -> list[str]:
    """Return the name of every kind, built in or added by another package."""
    return sorted({*_own_kinds(), *entry_points(group=ENTRY_POINTS).names})


def find_kind(name: str) -> Kind[Any, Any]:
    """Return the kind with this name. Only that one is imported."""
    if name in _own_kinds():
        kind = importlib.import_module(_own_kinds()[name]).KIND
    elif name in (added := entry_points(group=ENTRY_POINTS)).names:
        kind = added[name].load()
    else:
        raise InputError(f"unknown kind '{name}'{suggestion(name, kind_names())}", location_of(name))
    if not isinstance(kind, Kind):
        raise InputError(f"the entry point of the kind '{name}' is not a Kind", location_of(name))
    return kind
