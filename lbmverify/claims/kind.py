"""What a kind of claim is given, what it gives back, and where kinds are found."""

import importlib
import pkgutil
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import entry_points
from typing import Any, Generic, TypeVar

from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.region import Point, Region
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.claims.fields import Expect, Given
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.evidence import Evidence, weakest
from lbmverify.scheme.document import location_of
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Macro, Scope

GivenT = TypeVar("GivenT", bound=Given)
ExpectT = TypeVar("ExpectT", bound=Expect)

ENTRY_POINTS = "lbmverify.kinds"
_OWN_KINDS = "lbmverify.kinds"


@dataclass(frozen=True)
class Case(Generic[GivenT, ExpectT]):
    """A claim at one choice of its listed values. The variables of `region` are still symbols."""

    given: GivenT
    expect: ExpectT
    values: Mapping[str, Expr]
    """Every parameter of the scheme and every name in `for`."""
    chosen: tuple[str, ...]
    """The names in `for`."""
    region: Region
    macros: Mapping[str, Macro]
    base: Scheme | None
    scheme: Scheme = field(init=False, repr=False)
    """The scheme at `values`. A claim that names no scheme has none."""

    def __post_init__(self) -> None:
        if self.base is not None:
            settings = {name: self.values[name] for name in self.chosen if name in self.base.defaults}
            object.__setattr__(self, "scheme", self.base.at(settings))

    @property
    def scope(self) -> Scope:
        """The meaning of names in the spec's formulas. Add a kind's own with `including`."""
        return Scope(self.values, self.macros)

    @property
    def label(self) -> str:
        """The chosen values and intervals, such as "sigma = 2, omega in (0, 2)"."""
        intervals = {interval.variable.name: interval for interval in self.region.intervals}
        return ", ".join(
            f"{name} in {intervals[name]}" if name in intervals else f"{name} = {written(self.values[name])}"
            for name in self.chosen
        )

    def at(self, point: Point) -> "Case[GivenT, ExpectT]":
        """Return the case at one point of its region."""
        return replace(
            self, values={name: substituted(value, point) for name, value in self.values.items()}, region=Region()
        )

    def analyze_command(self, *options: str) -> str:
        """Return the `lbmverify analyze` command for this scheme and these values, or "" if the scheme has no name."""
        if self.base is None or not self.base.name:
            return ""
        settings = [("--set", f"{name}={written(value)}") for name, value in self.scheme.settings.items()]
        return shlex.join(
            ["lbmverify", "analyze", self.base.name, *(word for pair in settings for word in pair), *options]
        )


@dataclass(frozen=True)
class Finding:
    """Whether a case holds. `holds=False` means refuted: what is merely undecided raises Inconclusive."""

    holds: bool
    evidence: Evidence
    expected: str
    found: str
    location: Location | None = None
    """The line of the expectation."""
    repeat: str = ""
    """A command that shows the result again. The default reruns the claim."""
    point: Point | None = None
    """Where in the region it is false, when `prove` refutes it."""
    notes: Sequence[str] = ()
    """Sentences for the report, such as the argument of a proof."""
    tables: Sequence[Table] = ()
    figures: Sequence[Figure] = ()


def all_of(parts: Iterable[Finding], **more: Any) -> Finding:
    """Return the finding of a case that has several expectations: the first that is false, or else all together."""
    parts = list(parts)
    if not parts:
        raise InputError("'expect' says nothing that can be checked")
    exhibits: dict[str, Any] = {
        key: [*(item for part in parts for item in getattr(part, key)), *more.pop(key, ())]
        for key in ("notes", "tables", "figures")
    }
    if refuted := next((part for part in parts if not part.holds), None):
        return replace(refuted, **exhibits, **more)
    expected, found = ("; ".join(getattr(part, key) for part in parts) for key in ("expected", "found"))
    return Finding(True, weakest(part.evidence for part in parts), expected, found, **exhibits, **more)


@dataclass(frozen=True)
class Unproved:
    """No proof was reached. `points` are where the claim is most likely to be false, and are checked first."""

    reason: str
    points: Sequence[Point] = ()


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
