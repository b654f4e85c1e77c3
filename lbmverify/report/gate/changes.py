"""The differences between what two versions of a claim say."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from lbmverify.claims.says import Statement, used_macros
from lbmverify.report.blocks import shortened
from lbmverify.report.gate.normal_form import normal_form

_QUOTED = 60
"""The most characters of a value that a message quotes."""


@dataclass(frozen=True)
class Change:
    text: str
    widens: bool = False
    """Whether the claim says all that it did before, and more."""


def changes_between(old: Statement, new: Statement) -> list[Change]:
    """Return how a claim has changed. What cannot be shown to widen it is taken not to."""
    if old == new:
        return []
    if old.kind != new.kind:
        return [Change(f"its kind was {old.kind}, and is now {new.kind}")]
    changes = []
    if old.holds != new.holds:
        changes.append(Change("it has lost 'holds: false'" if new.holds else "it has gained 'holds: false'"))
    if keys := [key for key, _, _ in _differences(old.scheme, new.scheme)]:
        changes.append(Change(f"its scheme differs in {', '.join(keys)}"))
    changes += _changes_of_region(old, new)
    changes += [_replaced(f"given {key}", *values) for key, *values in _differences(old.given, new.given)]
    changes += _changes_of_expectations(old, new)
    # A formula that only a new expectation uses changes nothing that was said before.
    old_let, new_let = (used_macros(each.let, old.given, old.expect) for each in (old, new))
    changes += [_replaced(f"let {key}", *values) for key, *values in _differences(old_let, new_let)]
    if normal_form(old.printed) != normal_form(new.printed):
        changes.append(_change_of_erratum(old, new))
    return changes


def _differences(
    old: Mapping[str, Any], new: Mapping[str, Any], form: Callable[[Any], Any] = normal_form
) -> Iterator[tuple[str, Any, Any]]:
    """Yield each key whose values differ in their `form`, with the two values. One that is absent is None."""
    unmatched: dict[str, list[str]] = {}
    for key in new:
        unmatched.setdefault(normal_form(key), []).append(key)
    for key, was in old.items():
        alike = unmatched.get(normal_form(key), [])  # more than one only if a formula is a key twice
        same = [each for each in alike if form(new[each]) == form(was)]
        if same:
            alike.remove(same[0])
        else:
            yield key, was, new[alike.pop()] if alike else None
    for keys in unmatched.values():
        yield from ((key, None, new[key]) for key in keys)


def _replaced(subject: str, was: Any, now: Any, widens: bool = False) -> Change:
    return Change(f"{subject} was {_quoted(was)}, and is now {_quoted(now)}", widens)


def _quoted(value: Any) -> str:
    if value is None:
        return "not set"
    text = ", ".join(map(str, value)) or "empty" if isinstance(value, list) else str(value)
    return shortened(text.replace("'", ""), _QUOTED)


def _changes_of_expectations(old: Statement, new: Statement) -> Iterator[Change]:
    """A further expectation says more, unless the claim denies them: then any one of them may be the false one.

    The order of a list is ignored. Where it matters, a claim that holds no longer does so when it is reordered.
    """

    def unordered(value: Any) -> Any:
        return sorted(map(normal_form, value)) if isinstance(value, list) else normal_form(value)

    for key, was, now in _differences(old.expect, new.expect, unordered if new.holds else normal_form):
        name = shortened(key, _QUOTED)
        if was is None:
            yield Change(f"it also expects {name}", widens=new.holds and "tolerance" not in key.partition(":")[0])
        elif now is None:
            yield Change(f"it no longer expects {name}")
        else:
            yield _replaced(f"the expected {name}", was, now)


def _change_of_erratum(old: Statement, new: Statement) -> Change:
    if not old.printed:
        return Change("it has gained a printed version", widens=True)
    return Change("its printed version differs" if new.printed else "it has lost its printed version")


def _changes_of_region(old: Statement, new: Statement) -> list[Change]:
    before, after = _values(old), _values(new)
    details = [*_differences(before, after)]
    if normal_form(old.where) != normal_form(new.where):
        details.append(("where", old.where or None, new.where or None))
    old_let, new_let = (used_macros(each.let, each.ranges, each.where) for each in (old, new))
    details += [(f"let {key}", was, now) for key, was, now in _differences(old_let, new_let)]
    if not details:
        return []
    from lbmverify.report.gate.regions import implies

    widens = old.holds == new.holds and before.keys() == after.keys() and implies(new, old)
    if widens and implies(old, new):
        return []
    return [_replaced(key, was, now, widens) for key, was, now in details]


def _values(statement: Statement) -> dict[str, str | list[str]]:
    return {**{name: [value] for name, value in statement.defaults.items()}, **statement.ranges}
