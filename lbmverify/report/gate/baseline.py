"""Read the record of an earlier run, and compare a run's claims with it."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pydantic import StrictBool

from lbmverify.claims.exhibits import Plain
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.claims.says import Statement
from lbmverify.errors import InputError, Location
from lbmverify.evidence import Evidence
from lbmverify.report.gate.changes import Change, changes_between
from lbmverify.report.record import read_json


class Standing(Plain):
    """A claim of an earlier run. Only the first three keys are in every release."""

    id: str
    status: Status
    evidence: Evidence | None
    sampled: bool = False
    says: Statement | None = None
    solver: str = ""
    kind: str = ""
    scheme: str = ""
    ranges: str = ""


class Baseline(Plain):
    """The keys of a `verification.json` that the gate reads."""

    format: Literal[1]
    complete: StrictBool
    claims: list[Standing]


@dataclass
class GateResult:
    regressions: dict[str, str] = field(default_factory=dict)
    """For each claim that fails the gate, why."""
    changes: dict[str, str] = field(default_factory=dict)
    """For each other claim that no longer says the same, how."""


def read_baseline(path: Path) -> Baseline:
    """Return the baseline in a file. One that is partial or empty would let anything through, and is refused."""
    baseline = read_json(Baseline, path)
    if not baseline.complete or not baseline.claims:
        problem = "lists no claim" if baseline.complete else "is the record of a filtered or interrupted run"
        raise InputError(f"cannot be a baseline: it {problem}", Location(str(path)))
    return baseline


def apply_gate(baseline: Baseline, claims: Iterable[Outcome], complete: bool, strict: Set[str]) -> GateResult:
    """Return what has become of the baseline's claims. Those whose ids are in `strict` may change only by widening."""
    green_first = sorted(claims, key=lambda claim: not claim.status.green)
    now = {claim.id: claim for claim in green_first}  # of two claims with one id, the worse one counts
    result = GateResult()
    for earlier in baseline.claims:
        claim = now.get(earlier.id)
        if claim is None:
            result.regressions[earlier.id] = "has vanished" if complete else "has vanished, or did not run"
            continue
        loss = _loss(earlier, claim)
        change, says_less = _change(earlier, claim)
        if loss or (says_less and claim.id in strict):
            result.regressions[claim.id] = "; it ".join(filter(None, [loss, change]))
        elif change:
            result.changes[claim.id] = change
    return result


def _loss(earlier: Standing, claim: Outcome) -> str:
    """Return how a claim's verdict has got worse, if it has."""
    if not earlier.status.green:
        return ""
    if not claim.status.green:
        return f"was {earlier.status}, and is now {claim.status}"
    if earlier.evidence and claim.evidence and claim.evidence.strength < earlier.evidence.strength:
        return f"was {earlier.evidence}, and is now only {claim.evidence}"
    return ""


def _change(earlier: Standing, claim: Outcome) -> tuple[str, bool]:
    """Return how a claim has changed, if it has, and whether it may now say something else or less."""
    if not claim.says:
        return "", False
    if not earlier.says:
        return _change_of_labels(earlier, claim), False
    changes = changes_between(earlier.says, claim.says)
    if claim.sampled and earlier.status.green and not earlier.sampled:
        changes.append(Change("it is now only sampled"))
    if earlier.solver and not claim.solver:
        changes.append(Change(f"it no longer runs the solver {earlier.solver}"))
    if not changes:
        return "", False
    details = "; ".join(change.text for change in changes)
    if all(change.widens for change in changes):
        return f"has only widened: {details}", False
    return f"has changed: {details}", True


def _change_of_labels(earlier: Standing, claim: Outcome) -> str:
    """Release 0.1.0 kept only a claim's labels. They can show that it may have changed, and can prove nothing."""

    def words(label: str) -> list[str]:
        return sorted("".join(label.split()).split(";"))

    labels = {key: (getattr(earlier, key), getattr(claim, key)) for key in ("kind", "scheme", "ranges")}
    details = [
        f"its {key} read '{old}', and now '{new}'"
        for key, (old, new) in labels.items()
        if old and words(old) != words(new)
    ]
    return f"may have changed (the baseline is too old to tell): {'; '.join(details)}" if details else ""
