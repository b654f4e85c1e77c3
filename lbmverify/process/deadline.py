"""The time that is left for the job in hand, so that a step of a proof needs no hidden limit of its own."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from lbmverify.errors import Inconclusive

_DEADLINE: ContextVar[float | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Tell the code inside how long it has. Nothing is interrupted here, and None changes nothing."""
    token = _DEADLINE.set(_DEADLINE.get() if seconds is None else time.monotonic() + seconds)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def seconds_left(default: float) -> float:
    """Return the time until the innermost limit ends, which is 0 once it has, or `default` if there is no limit."""
    deadline = _DEADLINE.get()
    return default if deadline is None else max(0.0, deadline - time.monotonic())


def require_time(seconds: float, task: str) -> None:
    """Raise Inconclusive before a task starts, if a low estimate of its time is more than is left."""
    if seconds > seconds_left(math.inf):
        raise Inconclusive(f"{task} would take {duration(seconds)} or more; --time-limit gives it the time")


def duration(seconds: float) -> str:
    """Return a time in the largest unit of which it has at least two."""
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{math.ceil(seconds)} s"
