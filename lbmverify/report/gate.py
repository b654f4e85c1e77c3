"""The gate: no claim of an earlier run may vanish, stop being green, or lose strength of evidence."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from pydantic import StrictBool

from lbmverify.claims.exhibits import Plain
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.errors import InputError, Location
from lbmverify.evidence import Evidence
from lbmverify.report.record import read_json


class Standing(Plain):
    id: str
    status: Status
    evidence: Evidence | None


class Baseline(Plain):
    """The keys of a `verification.json` that the gate reads. They are the same in every release."""

    format: Literal[1]
    complete: StrictBool
    claims: list[Standing]


def read_baseline(path: Path) -> Baseline:
    """Return the baseline in a file. One that is partial or empty would let anything through, and is refused."""
    baseline = read_json(Baseline, path)
    if not baseline.complete or not baseline.claims:
        problem = "lists no claim" if baseline.complete else "is the record of a filtered or interrupted run"
        raise InputError(f"cannot be a baseline: it {problem}", Location(str(path)))
    return baseline


def regressions(baseline: Baseline, claims: Iterable[Outcome], complete: bool) -> dict[str, str]:
    """Return, for each claim of the baseline that has got worse, how."""
    now = {claim.id: claim for claim in sorted(claims, key=lambda claim: not claim.status.green)}
    found = {}
    for earlier in baseline.claims:
        claim = now.get(earlier.id)
        if claim is None:
            found[earlier.id] = "has vanished" if complete else "has vanished, or did not run"
        elif earlier.status.green and not claim.status.green:
            found[earlier.id] = f"was {earlier.status}, and is now {claim.status}"
        elif earlier.status.green and _strength(claim.evidence) < _strength(earlier.evidence):
            found[earlier.id] = f"was {earlier.evidence}, and is now only {claim.evidence}"
    return found


def _strength(evidence: Evidence | None) -> int:
    return evidence.strength if evidence else -1
