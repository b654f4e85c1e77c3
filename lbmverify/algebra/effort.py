"""Limits on the size of steps that cannot be interrupted. They are low at first, and rise with the time in hand."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left

_SECONDS_PER_LIMIT = 10
"""A step at its usual limit takes a few seconds. So one step that is scaled by this leaves time for others."""


@dataclass
class Effort:
    """One attempt at a proof."""

    thorough: bool
    """Whether its limits grow with the time that is left."""
    shortfalls: set[str] = field(default_factory=set)
    """Why steps were given up that more time might have allowed."""


_EFFORT: ContextVar[Effort | None] = ContextVar("effort", default=None)


@contextmanager
def attempt(thorough: bool) -> Iterator[Effort]:
    """Make the code inside one attempt."""
    effort = Effort(thorough)
    token = _EFFORT.set(effort)
    try:
        yield effort
    finally:
        _EFFORT.reset(token)


def require_affordable(work: int, limit: int, problem: str) -> None:
    """Raise Inconclusive if a step is too large. `work` is in proportion to its time, and `limit` is the usual one."""
    effort = _EFFORT.get()
    if effort is not None and effort.thorough:
        seconds = seconds_left(0)
        if seconds and work <= limit * max(1, seconds / _SECONDS_PER_LIMIT):
            return
        raise Inconclusive(f"{problem} for the time limit")
    if work > limit:
        note_shortfall(problem)
        raise Inconclusive(problem)


def note_shortfall(problem: str) -> None:
    if (effort := _EFFORT.get()) is not None:
        effort.shortfalls.add(problem)


def seconds_allowed(usual: float) -> float:
    """Return how long a step may take that can be interrupted."""
    effort = _EFFORT.get()
    return seconds_left(usual) if effort is not None and effort.thorough else min(usual, seconds_left(usual))
