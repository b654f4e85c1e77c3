"""Run every released spec against its released report. It takes minutes, so only `tox -e release` names this file."""

import json
import shutil
from pathlib import Path

RELEASE = Path(__file__).with_name("format-1-release-0.1.0")


def statuses(directory):
    claims = json.loads(Path(directory, "verification.json").read_bytes())["claims"]
    return {claim["id"]: claim["status"] for claim in claims}


def test_every_released_claim_keeps_its_status_and_its_evidence(cli):
    shutil.copytree(RELEASE / "specs", "specs")
    result = cli("run", "--baseline", RELEASE / "reports/verification.json")
    assert result.status == 0, result.out
    assert statuses("reports") == statuses(RELEASE / "reports")
