"""Take what a claim says from its validated spec."""

import re
from dataclasses import fields, is_dataclass
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from lbmverify.claims.claim import Claim
from lbmverify.claims.fields import Digits
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.ranges import Listed
from lbmverify.claims.says import Statement, used_macros
from lbmverify.claims.spec import Spec
from lbmverify.claims.spellings import MOVED_FROM_FOR
from lbmverify.errors import Location
from lbmverify.scheme.printing import written
from lbmverify.scheme.syntax import COMPARISONS, Assignment, Formula, unparsed

_NOT_THE_RULES = {"format", "extends", "description", "reference", "parameters"}
_ONLY_DRAWS = re.compile(r"figure(_\w+)?|snapshots")
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def statement_of(spec: Spec, claim: Claim, printed: Claim | None = None) -> Statement:
    """Return what a spec says. `claim` and `printed` are its two versions."""
    main = _version(spec.kind, claim)
    if not printed:
        return main
    other = _version(spec.kind, printed)
    return main.model_copy(update={"printed": {key: value for key, value in other if value != getattr(main, key)}})


def _version(kind: str, claim: Claim) -> Statement:

    ranges: dict[str, str | list[str]] = {
        name: list(map(str, values.items)) if isinstance(values, Listed) else str(values).removeprefix("in ")
        for name, values in claim.ranges.items()
    }
    given = {key: value for key, value in _data(claim.given).items() if not _ONLY_DRAWS.fullmatch(key)}
    moved = MOVED_FROM_FOR.get(kind, "")
    if given.get(moved) == moved and isinstance(values := ranges.get(moved), list) and len(values) == 1:
        given[moved] = values[0]
        del ranges[moved]
    rules, defaults = {}, {}
    if scheme := claim.scheme:
        rules = {key: value for key, value in _data(scheme.definition).items() if key not in _NOT_THE_RULES}
        # A wave number is not among these. Some kinds scan it unless it is set, so its 0 is no value like the others.
        defaults = {name: written(scheme.defaults[name]) for name in scheme.definition.parameters if name not in ranges}
    let = {
        f"{name}({', '.join(macro.arguments)})" if macro.arguments else name: _data(macro.body)
        for name, macro in claim.macros.items()
    }
    where, expect = _data(claim.where), _expectations(claim)
    return Statement(
        kind=kind,
        holds=claim.holds,
        scheme=rules,
        ranges=ranges,
        defaults=defaults,
        where=where,
        let=used_macros(let, ranges, where, given, expect),
        given=given,
        expect=expect,
    )


def _expectations(claim: Claim) -> dict[str, Any]:
    """Return the parts of `expect`, such that a further one can only say more.

    So a key that has a default counts as given. So do a model's `joint_keys`, which describe one thing together.
    Of another package's kind we cannot know that, so all its keys are taken to be joint.
    """
    expect = claim.expect
    joint = getattr(expect, "joint_keys", () if isinstance(claim.kind, OwnKind) else type(expect).model_fields)
    found: dict[str, Any] = {}
    for name, field in type(expect).model_fields.items():
        key, value = field.alias or name, getattr(expect, name)
        if name in joint:
            found[key] = "not set" if value is None else _data(value)
        elif value and isinstance(value, dict):
            found |= {f"{key}: {_data(part)}": _data(item) for part, item in value.items()}
        elif value and isinstance(value, list) and all(map(_is_condition, value)):
            found |= {f"{key}: {_data(condition)}": True for condition in value}
        elif name in expect.model_fields_set or value not in (None, [], {}, ()):
            found[key] = _data(value)
    return found


def _is_condition(value: Any) -> bool:
    return isinstance(value, Formula) and value.tree.op in (*COMPARISONS, "and", "or", "not")


def _data(value: Any) -> Any:
    """Return a validated value as JSON. A model gives only the keys that differ from their defaults."""

    match value:
        case None | bool() | int():
            return value
        case Formula():
            return unparsed(value.tree)
        case Assignment():
            return f"{_data(value.target)} = {_data(value.value)}"
        case Digits():
            unit = (Decimal(value.unit.numerator) / value.unit.denominator).normalize()
            return f"{Decimal(f'{value.value / value.unit}E{unit.adjusted()}')} ± {unit / 2}"
        case str():  # the digits of a number that a kind keeps as text may matter to it
            return f"'{value}'" if _DECIMAL.fullmatch(value) else str(value)
        case dict():
            return {str(_data(key)): _data(item) for key, item in value.items()}
        case list() | tuple():
            return list(map(_data, value))
        case set() | frozenset():
            return sorted(map(_data, value), key=str)
        case BaseModel():
            return _changed_keys(value)
    if is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in fields(value)}
        return {name: _data(part) for name, part in parts.items() if not isinstance(part, Location | None)}
    return re.sub(r" at 0x\w+", "", str(value))


def _changed_keys(model: BaseModel) -> dict[str, Any]:
    found = {}
    for name, field in type(model).model_fields.items():
        value = _data(getattr(model, name))
        if field.is_required() or value != _data(field.get_default(call_default_factory=True)):
            found[field.alias or name] = value
    return found
