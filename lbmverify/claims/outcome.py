"""What became of a claim. It is plain data, so it crosses processes and a report can be rebuilt from it."""

from enum import StrEnum
from typing import Literal, TypeAlias

from lbmverify.claims.exhibits import Figure, Plain, Table
from lbmverify.claims.says import Statement
from lbmverify.evidence import Evidence

Nature: TypeAlias = Literal["result", "hypothesis", "corner", "code", "slip", "proof"]


class Status(StrEnum):
    PASS = "pass"
    ERRATUM = "erratum"
    """The printed form is refuted, and the correction holds."""
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"
    ERROR = "error"

    @property
    def green(self) -> bool:
        return self in (Status.PASS, Status.ERRATUM)


class Counterexample(Plain):
    """Where a statement is false, and how to see that again."""

    location: str
    parameters: str
    expected: str
    found: str
    evidence: Evidence
    repeat: str


class Erratum(Plain):
    """How the printed form of a claim differs from the one that holds."""

    printed: str = ""
    correction: str = ""
    nature: Nature | Literal[""] = ""
    consequence: str = ""
    example: str = ""
    """The counterexample as a sentence in the source's notation."""
    counterexample: Counterexample


class Outcome(Plain):
    id: str
    status: Status
    evidence: Evidence | None = None
    """None if nothing was established."""
    sampled: bool = False
    """Whether some range was only checked at points that stand for no others. Listed values are not samples."""
    location: str = ""
    suite: str = ""
    """The directory of the nested suite that it belongs to, if any."""
    kind: str = ""
    statement: str = ""
    formula: str = ""
    source: str = ""
    beyond: bool = False
    scheme: str = ""
    solver: str = ""
    """Someone else's solver, if one ran the scheme."""
    ranges: str = ""
    """The parameter values that were covered."""
    says: Statement | None = None
    """What it says, for the gate."""
    reason: str = ""
    """Why it is not green, when there is no counterexample."""
    bad_input: bool = False
    counterexample: Counterexample | None = None
    erratum: Erratum | None = None
    notes: list[str] = []
    waivers: dict[str, str] = {}
    """For each pattern over its mutants, why they may survive an audit."""
    tables: list[Table] = []
    figures: list[Figure] = []

    def explanation(self) -> str:
        """Return what a terminal shows for an outcome that is not green."""
        if not (example := self.counterexample):
            verb = {Status.FAIL: "fails", Status.ERROR: "cannot be run"}.get(self.status, f"is {self.status}")
            return f"{self.location}: {self.id} {verb}: {self.reason}"
        place = f" at {example.parameters}" if example.parameters else ""
        return (
            f"{example.location}: {self.id} fails{place}\n"
            f"  expected  {example.expected}\n"
            f"  found     {example.found} ({example.evidence})\n"
            f"  repeat    {example.repeat}"
        )
