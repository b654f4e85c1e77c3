"""What `for` may give a name: a value, a range, a list or an interval."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import WithJsonSchema

from lbmverify.errors import InputError
from lbmverify.scheme.document import location_of
from lbmverify.scheme.syntax import Formula, parse, plain
from lbmverify.scheme.validation import read_by

_STEPS = re.compile(r"(.+?)\s*\.{2,3}\s*(.*?)(?:\s*\bby\s+(.+))?")
_UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?"
_DASHED = re.compile(rf"[(\[]?({_UNSIGNED})[-‐‑‒–—]({_UNSIGNED})[)\]]?")
_SIGNED = rf"[-+]?{_UNSIGNED}"
_FROM_TO = re.compile(rf"({_SIGNED})(?:\s*:\s*|\s+to\s+)({_SIGNED})")
_SEVERAL = re.compile(rf"{_SIGNED}(?:(?:,\s|;)\s*{_SIGNED})+")


@dataclass(frozen=True)
class Steps:
    """Whole numbers: `1..8`, `10..100 by 10`, or with no end, `5..`."""

    first: Formula
    last: Formula | None
    step: Formula

    def __str__(self) -> str:
        return f"{self.first}..{self.last or ''}" + (f" by {self.step}" if self.step.text != "1" else "")


@dataclass(frozen=True)
class Listed:
    """Values and ranges, each of which makes cases of its own."""

    items: tuple[Formula | Steps, ...]

    def __str__(self) -> str:
        return "= " + ", ".join(map(str, self.items))

    def formulas(self) -> list[Formula]:
        formulas: list[Formula] = []
        for item in self.items:
            formulas += [item] if isinstance(item, Formula) else filter(None, [item.first, item.last, item.step])
        return formulas


@dataclass(frozen=True)
class Between:
    """An interval. An end that is None is infinite."""

    low: Formula | None
    high: Formula | None
    low_closed: bool
    high_closed: bool

    def __str__(self) -> str:
        ends = f"{self.low or '-inf'}, {self.high or 'inf'}"
        return f"in {'[' if self.low_closed else '('}{ends}{']' if self.high_closed else ')'}"

    def formulas(self) -> list[Formula]:
        return [end for end in (self.low, self.high) if end]


def _listed(node: Any) -> Listed:
    location = location_of(node)
    if isinstance(node, dict):
        if list(node) != ["values"] or not isinstance(node["values"], list):
            raise InputError("write a list as {values: [...]}", location)
        node = node["values"]
    elif getattr(node, "bracketed", False) and len(node) == 2:
        pair = ", ".join(map(str, node))
        raise InputError(f'[{pair}] is ambiguous: write "[{pair}]" for the interval, or {{values: [{pair}]}}', location)
    items = node if isinstance(node, list) else [node]
    if not all(isinstance(item, str) for item in items):
        raise InputError("give a value, a range such as 1..8, a list or an interval", location)
    return Listed(tuple(map(_item, items)))


def _item(text: str) -> Formula | Steps:
    location = location_of(text)
    _check_notation(text)
    if not (steps := _STEPS.fullmatch(plain(text).strip())):
        return parse(text)
    first, last, step = steps.groups()
    end = None if last in ("", "inf") else parse(last, location)
    return Steps(parse(first, location), end, parse(step or "1", location))


def _check_notation(text: str) -> None:
    """Refuse a range or a list that is written in some other way, and say how to write it."""
    typed = plain(text).strip()
    dashed = _DASHED.fullmatch(text.strip())
    if ends := dashed or _FROM_TO.fullmatch(typed):
        first, last = ends.groups()
        ways = [f'"[{first}, {last}]" for an interval']
        if re.fullmatch(r"[-+\d]+", first + last):
            ways.append(f"{first}..{last} for whole numbers")
        if dashed:
            ways.append(f"{first} - {last} to subtract")
        raise InputError(f"'{text}' looks like a range: write {', or '.join(ways)}", location_of(text))
    if _SEVERAL.fullmatch(typed):
        items = ", ".join(re.findall(_SIGNED, typed))
        raise InputError(f"'{text}' looks like a list: write {{values: [{items}]}}", location_of(text))


def _interval(text: str) -> Between | None:
    location, text = location_of(text), plain(text).strip()
    if text[:1] not in ("(", "[", "]") or text[-1] not in ")][":
        return None
    depth = 0
    for position, character in enumerate(text[1:-1], 1):
        if character in "([":
            depth += 1
        elif character in ")]":
            depth -= 1
        if depth < 0:
            return None
        if character in ",;" and depth == 0:
            low, high = text[1:position].strip(), text[position + 1 : -1].strip()
            ends = [
                None if end in infinite else parse(end, location)
                for end, infinite in ((low, ["-inf"]), (high, ["inf", "+inf"]))
            ]
            return Between(ends[0], ends[1], text[0] == "[" and bool(ends[0]), text[-1] == "]" and bool(ends[1]))
    return None


def read_range(node: Any) -> Listed | Between:
    """Return what one entry of `for` says."""
    return (_interval(node) if isinstance(node, str) else None) or _listed(node)


_SCALAR = {"type": ["string", "number"]}
_LIST = {"type": "array", "items": _SCALAR}
_VALUES = {"type": "object", "properties": {"values": _LIST}, "required": ["values"], "additionalProperties": False}

Range = Annotated[Listed | Between, read_by(read_range), WithJsonSchema({"anyOf": [_SCALAR, _LIST, _VALUES]})]
