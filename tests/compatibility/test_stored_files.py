"""Files that users kept from a release go on opening, whole. The directories here are never edited."""

import json
import shutil
from pathlib import Path

import pytest

FORMATS = sorted(Path(__file__).parent.glob("format-*"))


@pytest.mark.parametrize("stored", FORMATS, ids=lambda path: path.name)
def test_stored_specs_pass_the_gate_of_their_stored_report(stored, cli):
    shutil.copytree(stored, "specs")
    result = cli("run", "-n", "1", "--baseline", "specs/verification.json", "--report", "new")
    assert result.status == 0, result.out


@pytest.mark.parametrize("stored", FORMATS, ids=lambda path: path.name)
def test_a_stored_report_loses_nothing_when_it_is_read(stored, cli):
    assert cli("report", stored / "verification.json", "--report", "again").status == 0
    assert json.loads(Path("again/verification.json").read_bytes()) == json.loads(
        (stored / "verification.json").read_bytes()
    )
