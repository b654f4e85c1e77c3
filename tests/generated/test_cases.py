"""Claims that are written to mislead a verifier. The first word of each id says how it must come out."""

from pathlib import Path

import pytest

from lbmverify.claims.outcome import Status
from lbmverify.claims.spec import read_entries
from lbmverify.claims.verification import verify

CASES = Path(__file__).parent / "cases"
ENTRIES = [entry for path in sorted(CASES.glob("*.claim.yaml")) for entry in read_entries(path)]
ALLOWED = {
    "true": {"pass"},
    "false": {"fail", "inconclusive"},
    "refuted": {"fail"},
    "bad": {"refused"},
    "wrong": {"fail", "inconclusive", "refused"},
    "unsure": {"pass", "erratum", "inconclusive"},
}


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.id)
def test_a_claim_comes_out_as_its_id_says(entry):
    outcome = verify(entry)
    result = "refused" if outcome.status is Status.ERROR and outcome.bad_input else outcome.status.value
    assert result in ALLOWED[entry.id.partition(".")[0]], outcome.explanation()
