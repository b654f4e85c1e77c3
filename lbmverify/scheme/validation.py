"""Validate a document against a pydantic model, and report the fault at its line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from typing import Annotated, Any, TypeVar, cast

from pydantic import (
    BaseModel,
    ConfigDict,
    GetPydanticSchema,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import core_schema

from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme.document import located, location_of
from lbmverify.scheme.keys import check_distinct
from lbmverify.scheme.syntax import Assignment, Formula, parse, parse_assignment, plain

SCALAR_SCHEMA = WithJsonSchema({"type": ["string", "number"]})


class Model(BaseModel):
    """A mapping in a user's file. It refuses unknown keys, keys with no value, and a key that is given twice."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, entries: Any) -> Any:
        if isinstance(entries, dict):
            known = keys_of(cls)
            for key, value in entries.items():
                if key not in known:
                    raise InputError(f"unknown key '{key}'{suggestion(key, known)}", location_of(key))
                if value is None:
                    raise InputError(f"'{key}' has no value", location_of(key))
                if isinstance(value, dict):
                    check_distinct(value, under=key)
        return entries


def keys_of(model: type[BaseModel]) -> list[str]:
    """Return a model's keys, as a file writes them."""
    return [field.alias or name for name, field in model.model_fields.items()]


def read_by(read: Callable[[Any], Any]) -> GetPydanticSchema:
    """Return the validator of a field that `read` makes. pydantic's own also describes the value's type, slowly."""
    return GetPydanticSchema(lambda *_: core_schema.no_info_plain_validator_function(read))


def from_text(read: Callable[[str], Any], what: str) -> GetPydanticSchema:
    """Return the validator of a field that is written as one scalar, and that `read` makes a value of."""

    def validator(node: Any) -> Any:
        if not isinstance(node, str):
            raise ValueError(f"should be {what}" + (", not a list" if isinstance(node, list) else ""))
        return read(node)

    return read_by(validator)


def _name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name := plain(text)):
        raise InputError(f"'{text}' is not a name: use letters, digits and _", location_of(text))
    if location := location_of(text):
        return cast(str, located(name, location))
    return name


Name = Annotated[str, from_text(_name, "a name"), WithJsonSchema({"type": "string"})]
Verbatim = Annotated[str, from_text(lambda text: text, "text"), SCALAR_SCHEMA]
"""Text that keeps its location."""
Expression = Annotated[Formula, from_text(parse, "a formula"), SCALAR_SCHEMA]
Rule = Annotated[
    Assignment, from_text(parse_assignment, "an assignment, 'name = value'"), WithJsonSchema({"type": "string"})
]

ModelT = TypeVar("ModelT", bound=BaseModel)


def validate(model: type[ModelT], document: Any, location: Location | None) -> ModelT:
    """Return `document` as a `model`, or raise InputError. `location` is where the document should have been."""
    try:
        return model.model_validate(document)
    except ValidationError as failure:
        faults = [_fault(error, document, location) for error in failure.errors()]
        raise max(faults, key=lambda fault: fault[0])[1] from None


def _fault(error: Any, node: Any, location: Location | None) -> tuple[tuple[bool, int], InputError]:
    """Return an error with its rank. Of a union's complaints, the one that got furthest is the one to show."""
    path: list[str] = []
    location = location_of(node) or location
    for step in error["loc"]:
        if isinstance(node, dict) and step in node:
            location = location_of(next(key for key in node if key == step)) or location
            node = node[step]
            path.append(step)
        elif isinstance(node, list) and isinstance(step, int):
            node = node[step]
            location = location_of(node) or location
            path.append("")
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return (True, len(path)), InputError(cause.message, cause.location or location)
    subject = f"'{'.'.join(filter(None, path))}'" if any(path) else "this"
    if error["type"] == "missing":
        message = f"the key '{error['loc'][-1]}' is missing"
    elif node is None and path:
        message = f"{subject} has no value"
    elif error["type"] in ("model_type", "dict_type"):
        message = f"{subject} should be a mapping of 'key: value' lines"
    elif error["type"] == "literal_error" and isinstance(node, str):
        choices = re.findall("'(.+?)'", error["msg"])
        message = f"{subject} cannot be '{node}'{suggestion(node, choices)}"
    else:
        message = f"{subject} {cause or error['msg'].removeprefix('Input ')}".replace("valid tuple", "list")
    return (False, len(path)), InputError(message, location)


def formulas_in(value: Any) -> Iterator[Formula]:
    """Yield every formula in a validated model."""
    if isinstance(value, Formula):
        yield value
    elif isinstance(value, BaseModel):
        yield from formulas_in([part for _, part in value])
    elif is_dataclass(value):
        yield from formulas_in([getattr(value, part.name) for part in fields(value)])
    elif isinstance(value, dict | list | tuple):
        for part in value.items() if isinstance(value, dict) else value:
            yield from formulas_in(part)
