"""How a result is known."""

from collections.abc import Iterable
from enum import StrEnum


class Evidence(StrEnum):
    """The kinds of evidence, weakest first."""

    MEASURED = "measured"
    """Floating point, with a tolerance."""
    CERTIFIED = "certified"
    """Exact or ball arithmetic, at the listed points."""
    PROVED = "proved"
    """An identity or inequality, decided for the whole parameter region."""

    @property
    def strength(self) -> int:
        return list(Evidence).index(self)


def weakest(parts: Iterable[Evidence]) -> Evidence:
    """Return the evidence of a result that rests on all of `parts`."""
    return min(parts, key=lambda evidence: evidence.strength)
