"""What a section of `lbmverify analyze` is asked, and what it answers."""

from dataclasses import dataclass
from typing import Any

from lbmverify.claims.exhibits import Figure, Plain, Table
from lbmverify.evidence import Evidence
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class Request:
    """Each module in this package that has `section(request) -> Section` is the section of that name.

    It may also have `estimate(request)`, which answers in floating point when `section` is inconclusive.
    """

    scheme: Scheme
    points: int
    """The user's mesh, J."""
    order: int = 1
    """How many orders of Δx the modified equations keep."""
    figures: bool = False
    """Whether a report will be drawn. Work that only a figure needs is skipped otherwise."""


class Equation(Plain):
    label: str = ""
    text: str
    latex: str


class Section(Plain):
    """One section's findings. A section that doesn't apply raises NotApplicable or Inconclusive instead."""

    title: str
    evidence: Evidence
    answers: dict[str, str]
    """Short answers that open the whole analysis, by question: {"order": "1.5, limited by the left boundary"}."""
    data: dict[str, Any]
    """Its value in the JSON output."""
    text: list[str] = []
    """Sentences that explain the result."""
    warnings: list[str] = []
    equations: list[Equation] = []
    tables: list[Table] = []
    figures: list[Figure] = []
    claims: list[dict[str, Any]] = []
    """The findings as claims that pass: `id` (a suffix), `statement`, `kind`, `expect`, maybe `given` and `for`."""
