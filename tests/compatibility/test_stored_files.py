"""Files that users kept from a release go on opening, whole. The directories here are never edited."""

import json
import shutil
from pathlib import Path

import pytest

from lbmverify.claims.claim import claim_of, spec_of
from lbmverify.claims.spec import read_entries
from lbmverify.claims.suite import read_suite, spec_files
from lbmverify.report.gate.baseline import read_baseline
from lbmverify.report.record import Record, read_json

EVERY_KEY = Path(__file__).with_name("format-1")
RELEASE = Path(__file__).with_name("format-1-release-0.1.0")
"""All the specs of that release, and their records. `whole_release.py` runs them all."""
RECORDS = [EVERY_KEY / "verification.json", *sorted(RELEASE.rglob("verification.json"))]


def test_stored_specs_pass_the_gate_of_their_stored_report(cli):
    shutil.copytree(EVERY_KEY, "specs")
    result = cli("run", "-n", "1", "--baseline", "specs/verification.json", "--report", "new")
    assert result.status == 0, result.out


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.parent.name)
def test_a_stored_report_loses_nothing_when_it_is_read(path):
    stored = json.loads(path.read_bytes())
    assert json.loads(read_json(Record, path).json_text()) == stored
    assert len(read_baseline(path).claims) == len(stored["claims"])


def test_a_stored_report_is_drawn_again(cli):
    assert cli("report", EVERY_KEY / "verification.json", "--report", "again").status == 0


def test_every_released_spec_is_valid():
    ids = []
    for path in spec_files([RELEASE / "specs"]):
        for entry in read_entries(path):
            spec = spec_of(entry)
            claim_of(spec, path.parent, entry.location)
            if spec.printed:
                claim_of(spec, path.parent, entry.location, printed=True)
            ids.append(spec.id)
    assert ids == [claim.id for claim in read_baseline(RELEASE / "reports/verification.json").claims]
    assert all(read_suite(path.parent).reference for path in RELEASE.rglob("suite.yaml"))


def test_a_released_suite_passes_its_gate_and_replaces_its_released_report(cli):
    shutil.copytree(RELEASE / "specs/acoustics", "specs")
    shutil.copytree(RELEASE / "reports/acoustics", "reports")
    result = cli("run", "-n", "1", "--baseline", "reports/verification.json")
    assert result.status == 0, result.out
    assert "report: reports/verification.md" in result.out
    assert all(claim.says for claim in read_baseline(Path("reports/verification.json")).claims)
