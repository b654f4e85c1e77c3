"""JSON Schemas of the files that users write, for editors. They are made from the models that validate those files."""

from typing import Any, TypeAlias

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from lbmverify.claims.kind import find_kind, kind_names
from lbmverify.claims.spec import Spec
from lbmverify.claims.spellings import MOVED_FROM_FOR, renamed_keys
from lbmverify.claims.suite import Suite
from lbmverify.scheme.definition import Definition

Schema: TypeAlias = dict[str, Any]


def json_schema(file: str) -> Schema:
    """Return the schema of a "scheme", "claim" or "suite" file."""
    if file == "claim":
        schema, definitions = _claim_schema()
    else:
        model = Definition if file == "scheme" else Suite
        references, definitions = _described([model])
        schema = references[model]
    return {"$schema": _Generator.schema_dialect, "title": f"lbmverify {file} file", **schema, "$defs": definitions}


def _described(models: list[type[BaseModel]]) -> tuple[dict[type[BaseModel], Schema], dict[str, Schema]]:
    """Return a reference to each model, and the definitions that the references name."""
    references, shared = models_json_schema(
        [(model, "validation") for model in dict.fromkeys(models)], schema_generator=_Generator
    )
    return {model: references[model, "validation"] for model in models}, shared["$defs"]


def _claim_schema() -> tuple[Schema, dict[str, Schema]]:
    kinds = {name: find_kind(name) for name in kind_names()}
    models = [model for kind in kinds.values() for model in (kind.given, kind.expect)]
    references, definitions = _described([Spec, Definition, *models])
    parts = [references[Spec], {"properties": {"kind": {"enum": list(kinds)}}}]
    for name, kind in kinds.items():
        keys = {
            "scheme": {"anyOf": [{"type": "string"}, references[Definition]]},
            "given": references[kind.given],
            "expect": references[kind.expect],
        }
        _allow_released_spellings(name, keys, definitions)
        is_this_kind = {"properties": {"kind": {"const": name}}, "required": ["kind"]}
        parts.append({"if": is_this_kind, "then": {"properties": {**keys, "printed": {"properties": keys}}}})
    definitions["Claim"] = {"allOf": parts}
    claim = {"$ref": "#/$defs/Claim"}
    return {"anyOf": [claim, {"type": "array", "items": claim}]}, definitions


def _allow_released_spellings(kind: str, keys: dict[str, Schema], definitions: dict[str, Schema]) -> None:
    """An editor accepts the older keys, and marks them as deprecated."""

    def mapping(schema: Schema) -> Schema:
        return definitions[schema.get("items", schema)["$ref"].rpartition("/")[2]]

    for path, renamed in renamed_keys(kind):
        properties = keys
        for key in path:
            properties = mapping(properties[key])["properties"]
        older = properties[renamed.new] | {"deprecated": True, "description": f"An older name of `{renamed.new}`."}
        properties[renamed.old] = {"anyOf": [properties[renamed.old], older]} if renamed.as_list else older
    if kind in MOVED_FROM_FOR:
        mapping(keys["given"])["required"].remove(MOVED_FROM_FOR[kind])


class _Generator(GenerateJsonSchema):
    """Leaves out defaults and titles, and allows for an editor's reading `1` as a number where we read text."""

    def default_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def nullable_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def literal_schema(self, schema: Any) -> Any:
        choices = list(schema["expected"])
        return {"enum": [*choices, *(int(choice) for choice in choices if str(choice).isdigit())]}
