"""What a kind of claim gives back about a case."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lbmverify.algebra.region import Point
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.claims.witnesses import ExactWitness, MeasuredWitness, Nonzero
from lbmverify.errors import InputError, Location
from lbmverify.evidence import Evidence, weakest
from lbmverify.scheme.printing import written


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


@dataclass(frozen=True)
class Judgement(Finding):
    """The finding of a built-in kind, which is false only with a witness. Make one with `certified` or `measured`."""

    witness: ExactWitness | MeasuredWitness | None = field(kw_only=True)

    def __post_init__(self) -> None:
        allowed = MeasuredWitness if self.evidence is Evidence.MEASURED else ExactWitness
        if self.witness is not None if self.holds else not isinstance(self.witness, allowed):
            raise TypeError(f"{self.witness!r} is not the witness for holds={self.holds} on {self.evidence} evidence")


def certified(
    witness: ExactWitness | None, expected: str, found: str, location: Location | None = None, **more: Any
) -> Judgement:
    """Return the result of a comparison in exact or ball arithmetic. It holds if there is no witness against it."""
    if isinstance(witness, Nonzero) and witness.point:
        place = ", ".join(f"{written(name)} = {written(value)}" for name, value in witness.point.items())
        found = f"{found}; they differ at {place}"
        more["point"] = witness.point
    return Judgement(witness is None, Evidence.CERTIFIED, expected, found, location, witness=witness, **more)


def measured(
    witness: MeasuredWitness | None, expected: str, found: str, location: Location | None = None, **more: Any
) -> Judgement:
    """Return the result of a comparison in floating point. It holds if there is no witness against it."""
    return Judgement(witness is None, Evidence.MEASURED, expected, found, location, witness=witness, **more)


def proved(expected: str, found: str, location: Location | None = None, **more: Any) -> Judgement:
    """Return that an expectation holds throughout a region."""
    return Judgement(True, Evidence.PROVED, expected, found, location, witness=None, **more)


def all_of(parts: Iterable[Judgement], **more: Any) -> Judgement:
    """Return the finding of a case that has several expectations: the first that is false, or else all together."""
    parts = list(parts)
    if not parts:
        raise InputError("'expect' says nothing that can be checked")
    for key in ("notes", "tables", "figures"):
        own = [exhibit for part in parts for exhibit in getattr(part, key)]
        more[key] = [*own, *more.get(key, ())]
    for part in parts:
        if not part.holds:
            return replace(part, **more)
    expected = "; ".join(part.expected for part in parts)
    found = "; ".join(part.found for part in parts)
    return Judgement(True, weakest(part.evidence for part in parts), expected, found, witness=None, **more)


@dataclass(frozen=True)
class Unproved:
    """No proof was reached. `points` are where the claim is most likely to be false, and are checked first."""

    reason: str
    points: Sequence[Point] = ()
    doubtful: bool = False
    """Whether there is a sign that it is false. Then samples cannot make it pass."""


@dataclass(frozen=True)
class Induction:
    """A proof for every member of a case's endless ranges, given that the claim holds for a few of them.

    The engine decides those one by one. They may be the first steps of an induction, or exceptions to the argument.
    """

    finding: Judgement
    members: Sequence[Point] = ()
    any_region: bool = False
    """Whether the argument still holds when the region differs from member to member."""
