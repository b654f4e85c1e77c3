"""A spec file, and the keys of a claim in it."""

import contextlib
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, WithJsonSchema

from lbmverify.claims.outcome import Nature
from lbmverify.claims.ranges import Range
from lbmverify.errors import InputError, Location
from lbmverify.evidence import Evidence
from lbmverify.scheme.document import display_name, location_of, read_document
from lbmverify.scheme.validation import Expression, Model, Name, Verbatim, from_text

_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._+-]{0,199}")


def _id(text: str) -> str:
    if not _ID.fullmatch(text):
        raise InputError(f"the id '{text}' may have only letters, digits and . _ + -", location_of(text))
    return str(text)


def _reason(text: str) -> str:
    if not text.strip():
        raise InputError("a waiver needs a reason", location_of(text))
    return str(text)


Waivers = dict[Verbatim, Annotated[str, from_text(_reason, "a reason"), WithJsonSchema({"type": "string"})]]
"""For each pattern over the names of mutants, with * and ? as wildcards, why they may survive an audit."""


def seconds(text: str) -> float:
    """Return a time limit."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise InputError(f"the time limit '{text}' should be a positive number of seconds", location_of(text))
    return value


class Version(Model):
    """The keys in which the printed version of a claim can differ from the one that holds."""

    scheme: Any = None
    """A built-in name, a path relative to the spec, or a scheme written in place."""
    let: dict[Verbatim, Expression] = {}
    """Named formulas, with or without arguments."""
    ranges: dict[Name, Range] = Field({}, alias="for")
    """For each name a value, a range such as 1..8, a list or an interval."""
    where: Expression | list[Expression] = []
    """Conditions on those names."""
    given: Any = None
    """The setting, whose keys depend on the kind."""
    expect: Any = None
    """What is claimed, whose keys depend on the kind."""


class PrintedVersion(Version):
    """A claim as it was printed. Each key replaces the main one, but `let` merges by name."""

    holds: bool | None = None
    """Whether the text asserts `expect` or denies it, if that is where it goes wrong."""
    statement: str = ""
    """What the text says."""
    correction: str = ""
    """What it should say."""
    nature: Nature | None = None
    """A false statement (result), a missing hypothesis, a statement that is false only at a degenerate value (corner),
    a mismatch of code and text (code), a slip of the pen, or a slip inside a proof whose statement stands (proof)."""
    counterexample: str = ""
    """The counterexample as a sentence in the source's notation."""
    consequence: str = ""
    """Whether any conclusion changes."""


class Spec(Version):
    """One claim."""

    format: Literal["1"] = "1"
    """The version of this file format."""
    id: Annotated[str, from_text(_id, "an id"), WithJsonSchema({"type": "string"})]
    kind: Verbatim
    statement: str = ""
    formula: str = ""
    """The statement's main formula in LaTeX, for the report."""
    source: str = ""
    """Where it is stated, such as "Prop. 6"."""
    beyond: bool = False
    """Whether the source leaves it open, or doesn't state it."""
    note: str = ""
    holds: bool = True
    """With false, the claim is that `expect` does not hold: each listed case needs a counterexample."""
    evidence: Evidence = Evidence.MEASURED
    """The weakest evidence that will do. With less, the claim is inconclusive."""
    printed: PrintedVersion | None = None
    time_limit: Annotated[float, from_text(seconds, "seconds"), WithJsonSchema({"type": "number"})] | None = None
    """The seconds after which it is stopped, and is inconclusive."""
    waivers: Waivers = {}
    """For each pattern over the names of its mutants, why they may survive an audit."""


@dataclass(frozen=True)
class Entry:
    """A claim as it was read, before validation, so that a bad one doesn't keep the others from running."""

    path: Path
    location: Location
    document: Any
    fault: InputError | None = None

    @property
    def id(self) -> str:
        """The claim's id, or else a name made of its place."""
        given = self.document.get("id") if isinstance(self.document, dict) else None
        return (
            str(given) if isinstance(given, str) and _ID.fullmatch(given) else f"{self.path.name}-{self.location.line}"
        )

    @property
    def time_limit(self) -> float | None:
        """The claim's own time limit. A faulty one is reported when the claim is validated."""
        with contextlib.suppress(InputError, KeyError, TypeError):
            return seconds(self.document["time_limit"])
        return None


def read_entries(path: Path) -> list[Entry]:
    """Return the claims in a spec file. A file that cannot be read, or holds none, gives one faulty entry."""
    top = Location(display_name(path), 1)
    try:
        document = read_document(path)
        if not document:
            raise InputError("the file holds no claim", top)
    except InputError as fault:
        return [Entry(path, fault.location or top, None, fault)]
    claims = document if isinstance(document, list) else [document]
    return [Entry(path, location_of(claim) or top, claim) for claim in claims]
