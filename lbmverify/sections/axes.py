"""The values that `--vary` gives a parameter."""

import re

import sympy
from sympy import Expr

from lbmverify.claims.ranges import Between, Steps, read_range
from lbmverify.errors import InputError
from lbmverify.scheme.document import located, location_of
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse

MOST_VALUES = 2000
_NOTATIONS = 'write 0.5:2, 0.5:2:40, "(0, 2]", "(0, 2]:40" or 1..8; for one value use --set'


def axis_values(text: str, size: int) -> list[Expr]:
    """Return the exact values, in increasing order, of LOW:HIGH, an interval, or a range 1..8.

    The first two have `size` values, evenly spaced, unless they end in :COUNT. A closed end is among the values, and
    an open one is not.
    """
    place, scope = location_of(text), Scope()
    parts = text.split(":")
    if _is_a_list(parts[0]):
        raise InputError(_NOTATIONS, place)
    is_interval = len(parts) == 2 and "," in parts[0] and parts[0].strip().startswith(("(", "[", "]"))
    if len(parts) == 3 or is_interval:
        count = scope.value(parse(parts.pop(), place))
        if not count.is_Integer:
            raise InputError("after the range comes the number of values, not a step: 0.5:2:40 has 40", place)
        size = int(count)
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
        raise InputError(_NOTATIONS, place)
    if not values:
        raise InputError("the range is empty; write the lower end first", place)
    return values


def _is_a_list(text: str) -> bool:
    """Return whether it lists values, in braces, in brackets or bare. The ends of an interval may call functions."""
    if re.search(r"\w\(", text):
        return False
    return "{" in text or text.count(",") > 1 or bool(re.match(r"[^(\[\]]*, ", text))


def _rational(end: Formula | None, text: str) -> Expr:
    if end is None or not (value := Scope().value(end)).is_Rational:
        raise InputError("the ends must be rational numbers", location_of(text))
    return value
