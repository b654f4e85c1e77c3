"""The largest value of a parameter, such as ω, up to which nothing grows at a flat boundary."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from lbmverify.analysis.stability.scan.tangential.bulk import growing_plane_wave
from lbmverify.analysis.stability.scan.tangential.scanning import Spans, search_for_growth
from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

Limit: TypeAlias = Literal["left", "right", "bulk", "inconclusive", "none"]

_STRIDES = 4


@dataclass(frozen=True)
class Threshold:
    value: float | None
    """The last value at which nothing grew. None if something grows at the lowest."""
    limit: Limit
    """What grows at the next one. "none" if the range ends first."""


def largest_stable(
    scheme: Scheme,
    name: str = "omega",
    low: float = 1.0,
    high: float = 2.0,
    sides: Sequence[Side] = SIDES,
    resolution: float = 0.005,
    spans: Spans = None,
) -> Threshold:
    """Return how far a parameter can rise from `low`, in steps of `resolution`, before a mode or the bulk grows.

    It rises in a few strides, and the first stride that ends in growth is bisected. So the result was scanned and
    has no growing mode, and the next value has one or is undecided.
    An unstable window inside an earlier stride is not seen.
    """
    first, last, step = (Fraction(str(value)) for value in (low, high, resolution))
    if step <= 0 or last <= first:
        raise InputError(f"the range needs low < high and a positive resolution, not {low}, {high} and {resolution}")
    order, count = list(sides), math.ceil((last - first) / step)

    def value(index: int) -> Fraction:
        return min(first + index * step, last)

    def growth(index: int) -> Limit:
        at = scheme.at({name: value(index)})
        if growing_plane_wave(at):
            return "bulk"
        limit: Limit = "none"
        for side in order:
            try:
                rounds = search_for_growth(at, side, spans).rounds()
                if any(modes.growing for found in rounds for modes in found.values()):
                    order.sort(key=lambda other: other != side)  # it will likely be the first to grow next time too
                    return side
            except Inconclusive:
                limit = "inconclusive"
        return limit

    stable = None
    for unstable in sorted({count * stride // _STRIDES for stride in range(_STRIDES + 1)}):
        if (limit := growth(unstable)) != "none":
            break
        stable = unstable
    while stable is not None and unstable - stable > 1:
        middle = (stable + unstable) // 2
        if (found := growth(middle)) == "none":
            stable = middle
        else:
            unstable, limit = middle, found
    return Threshold(None if stable is None else float(value(stable)), limit)
