"""JSON Schemas of the files that users write, for editors. They are made from the models that validate those files."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from lbmverify.claims.kind import find_kind, kind_names
from lbmverify.claims.spec import Spec
from lbmverify.claims.suite import Suite
from lbmverify.scheme.definition import Definition


def json_schema(file: str) -> dict[str, Any]:
    """Return the schema of a "scheme", "claim" or "suite" file."""
    kinds = {name: find_kind(name) for name in kind_names()} if file == "claim" else {}
    roots: dict[str, list[Any]] = {"scheme": [Definition], "suite": [Suite], "claim": [Spec, Definition]}
    models = roots[file] + [model for kind in kinds.values() for model in (kind.given, kind.expect)]
    references, shared = models_json_schema(
        [(model, "validation") for model in dict.fromkeys(models)], schema_generator=_Generator
    )
    schema = root = references[models[0], "validation"]
    if kinds:
        scheme = {"anyOf": [{"type": "string"}, references[Definition, "validation"]]}
        cases = [
            {
                "if": {"properties": {"kind": {"const": name}}, "required": ["kind"]},
                "then": {"properties": {**keys, "printed": {"properties": keys}}},
            }
            for name, kind in kinds.items()
            for keys in [
                {"scheme": scheme, **{key: references[getattr(kind, key), "validation"] for key in ("given", "expect")}}
            ]
        ]
        shared["$defs"]["Claim"] = {"allOf": [root, {"properties": {"kind": {"enum": list(kinds)}}}, *cases]}
        claim = {"$ref": "#/$defs/Claim"}
        schema = {"anyOf": [claim, {"type": "array", "items": claim}]}
    return {"$schema": _Generator.schema_dialect, "title": f"lbmverify {file} file", **schema, **shared}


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
