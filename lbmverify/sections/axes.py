"""The values that `--vary` gives a parameter."""

import sympy
from sympy import Expr

from lbmverify.claims.ranges import Between, Steps, read_range
from lbmverify.errors import InputError
from lbmverify.scheme.document import located, location_of
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse

MOST_VALUES = 2000


def axis_values(text: str, size: int) -> list[Expr]:
    """Return the exact values, in increasing order, of LOW:HIGH, an interval, or a range 1..8.

    The first two have `size` values, evenly spaced, unless they end in :COUNT. A closed end is among the values, and
    an open one is not.
    """
    place, scope = location_of(text), Scope()
    parts = text.split(":")
    is_interval = len(parts) == 2 and "," in parts[0] and parts[0].strip().startswith(("(", "[", "]"))
    if len(parts) == 3 or is_interval:
        size = scope.integer(parse(parts.pop(), place))
    if len(parts) == 2:
        for part in parts:
            parse(part, place)  # so that a slip is shown as it was typed
        parts = [f"[{parts[0]}, {parts[1]}]"]
    text = located(":".join(parts), place) if place else ":".join(parts)
    given = read_range(text)
    if isinstance(given, Between):
        low, high = _rational(given.low, text), _rational(given.high, text)
        if not 2 <= size <= MOST_VALUES:
            raise InputError(f"an axis has from 2 to {MOST_VALUES} values", place)
        open_ends = [given.low_closed, given.high_closed].count(False)
        step = (high - low) / (size - 1 + open_ends)
        start = low if given.low_closed else low + step
        values = [start + step * k for k in range(size)] if low < high else []
    elif isinstance(steps := given.items[0], Steps):
        if steps.last is None:
            raise InputError(f"{steps} has no end, and an axis needs one", place)
        if not _rational(steps.first, text).is_Integer or not _rational(steps.last, text).is_Integer:
            raise InputError(f"{steps} is for whole numbers; write {steps.first}:{steps.last}", place)
        first, last, step = map(scope.integer, (steps.first, steps.last, steps.step))
        if step < 1 or last - first >= step * MOST_VALUES:
            raise InputError(f"an axis has a positive step and at most {MOST_VALUES} values", place)
        values = list(map(sympy.Integer, range(first, last + 1, step)))
    else:
        raise InputError('write 0.5:2, 0.5:2:40, "(0, 2]" or 1..8; for one value use --set', place)
    if not values:
        raise InputError("the range is empty; write the lower end first", place)
    return values


def _rational(end: Formula | None, text: str) -> Expr:
    if end is None or not (value := Scope().value(end)).is_Rational:
        raise InputError("the ends must be rational numbers", location_of(text))
    return value
