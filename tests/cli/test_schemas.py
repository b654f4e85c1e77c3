import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from lbmverify.scheme.definition import builtin_files

ROOT = Path(__file__).parents[2]
SAMPLES = {
    "scheme": [*builtin_files().values(), *ROOT.glob("specs/schemes/*.yaml")],
    "claim": list(ROOT.glob("specs/**/*.claim.yaml")),
    "suite": list(ROOT.glob("specs/**/suite.yaml")),
}


def as_json(path):
    """An editor validates a file as JSON, whose keys are text."""
    return json.loads(json.dumps(YAML(typ="safe").load(path)))


def validator(file):
    return Draft202012Validator(json.loads((ROOT / "schemas" / f"{file}.schema.json").read_text(encoding="utf-8")))


@pytest.mark.parametrize("file", SAMPLES)
def test_the_shipped_schema_is_current(cli, file):
    assert json.loads(cli("schema", file).out) == validator(file).schema, f"rerun: lbmverify schema {file}"


@pytest.mark.parametrize("file", SAMPLES)
def test_an_editor_accepts_our_own_files(file):
    check = validator(file)
    assert SAMPLES[file]
    assert [path.name for path in SAMPLES[file] if not check.is_valid(as_json(path))] == []


def test_an_editor_flags_a_misspelt_key_of_a_kind():
    claim = {"id": "a", "kind": "convergence", "scheme": "d1q2"}
    assert validator("claim").is_valid(claim | {"expect": {"order": 2}})
    assert not validator("claim").is_valid(claim | {"expect": {"ordre": 2}})
    assert not validator("scheme").is_valid({"extend": "d1q2"})
