"""Take a claim from its entry in a spec file to its outcome."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from lbmverify.claims.claim import Claim, claim_of, spec_of
from lbmverify.claims.decision import Decision, decide, is_empty
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.claims.outcome import Counterexample, Erratum, Outcome, Status
from lbmverify.claims.spec import Entry, Spec
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence, weakest

_ROWS, _PANELS = 40, 24
"""The most cases that a claim's table lists, and the most panels of a figure."""


def verify(entry: Entry, strict: bool = False) -> Outcome:
    """Return the outcome of a claim. Whatever goes wrong with it is an outcome too."""
    return _outcome(entry, lambda spec: _verdict(entry, spec, strict))


def unfinished(entry: Entry, status: Status, reason: str) -> Outcome:
    """Return the outcome of a claim that was stopped before it had one."""
    return _outcome(entry, lambda spec: {"status": status, "reason": reason})


def _outcome(entry: Entry, verdict: Callable[[Spec], dict[str, Any]]) -> Outcome:
    fields: dict[str, Any] = {"id": entry.id, "status": Status.ERROR, "location": str(entry.location)}
    try:
        if entry.fault:
            raise entry.fault
        spec = spec_of(entry)
        fields |= {key: getattr(spec, key) for key in ("kind", "statement", "formula", "source", "beyond", "waivers")}
        return Outcome.model_validate(fields | verdict(spec))
    except InputError as fault:
        from lbmverify.solver.foreign.external import SolverError

        place = str(fault.location or entry.location)
        bad = not isinstance(fault, SolverError)
        return Outcome.model_validate(fields | {"location": place, "reason": fault.message, "bad_input": bad})
    except (Inconclusive, NotApplicable) as reason:
        return Outcome.model_validate(fields | {"status": Status.INCONCLUSIVE, "reason": str(reason)})
    except (Exception, SystemExit) as crash:
        return Outcome(**fields, reason=f"{type(crash).__name__}: {crash}")


def _verdict(entry: Entry, spec: Spec, strict: bool) -> dict[str, Any]:
    claim = claim_of(spec, entry.path.parent, entry.location)
    printed = spec.printed and claim_of(spec, entry.path.parent, entry.location, printed=True)
    verdict = _judged(entry, claim, spec.holds)
    verdict["notes"] = [spec.note] * bool(spec.note) + verdict["notes"]
    if verdict["status"] is Status.PASS and printed and spec.printed:
        holds = spec.holds if spec.printed.holds is None else spec.printed.holds
        verdict |= _erratum(spec, _judged(entry, printed, holds), verdict["evidence"])
    if verdict["status"].green and verdict["evidence"].strength < spec.evidence.strength:
        reason = f"it must be {spec.evidence}, and is only {verdict['evidence']}{verdict['unproved']}"
        verdict |= {"status": Status.INCONCLUSIVE, "reason": reason}
    if verdict["status"].green and strict and verdict["sampled"]:
        reason = f"the run is strict, and this was only sampled{verdict['unproved']}"
        verdict |= {"status": Status.INCONCLUSIVE, "reason": reason}
    return verdict


def _judged(entry: Entry, claim: Claim, holds: bool) -> dict[str, Any]:
    """Return the fields of the outcome of one version of a claim. It stops at the first case that is false."""
    decisions: list[Decision] = []
    false = None
    for case in claim.cases():
        if not is_empty(case):
            decisions.append(last := decide(claim.kind, case))
            if last.refuted if holds else last.finding and not last.refuted and not last.sampled:
                false = last
                break
    verdict = _exhibits(decisions, holds) | {
        "ranges": claim.description,
        "scheme": claim.scheme.name if claim.scheme else "",
    }
    if false:
        example = _counterexample(entry, claim, false, holds)
        return verdict | {"status": Status.FAIL, "evidence": example.evidence, "counterexample": example}
    unsettled = next((each for each in decisions if not each.finding or (each.sampled and not holds)), None)
    if unsettled:
        reason = (
            f"no counterexample was found, and no proof: {unsettled.reason}" if unsettled.sampled else unsettled.reason
        )
        place = f"at {unsettled.case.label}, " if unsettled.case.label else ""
        return verdict | {"status": Status.INCONCLUSIVE, "reason": place + reason}
    if not decisions:
        return verdict | {"status": Status.INCONCLUSIVE, "reason": "'for' and 'where' leave no case to check"}
    return verdict | {
        "status": Status.PASS,
        "sampled": any(each.sampled for each in decisions),
        "unproved": next((f": at {each.case.label}, {each.reason}" for each in decisions if each.sampled), ""),
        "evidence": weakest(each.finding.evidence for each in decisions if each.finding),
    }


def _erratum(spec: Spec, printed: dict[str, Any], evidence: Evidence) -> dict[str, Any]:
    assert spec.printed is not None
    if printed["status"] is Status.PASS:
        return {"status": Status.FAIL, "reason": "its printed form was not refuted, so this is no erratum"}
    if printed["status"] is Status.INCONCLUSIVE:
        return {"status": Status.INCONCLUSIVE, "evidence": None, "reason": f"its printed form: {printed['reason']}"}
    words = spec.printed
    erratum = Erratum(
        printed=words.statement,
        correction=words.correction,
        nature=words.nature or "",
        consequence=words.consequence,
        example=words.counterexample,
        counterexample=printed["counterexample"],
    )
    # An exact counterexample is a proof that the printed form is false.
    evidence = Evidence.MEASURED if printed["evidence"] is Evidence.MEASURED else evidence
    return {"status": Status.ERRATUM, "evidence": evidence, "erratum": erratum}


def _counterexample(entry: Entry, claim: Claim, decision: Decision, holds: bool) -> Counterexample:
    finding = decision.finding
    assert finding is not None
    return Counterexample(
        location=str(finding.location or claim.location),
        parameters=decision.case.label,
        expected=finding.expected if holds else f"not: {finding.expected}",
        found=finding.found,
        evidence=finding.evidence,
        repeat=finding.repeat or shlex.join(["lbmverify", "run", f"{entry.location.file}::{entry.id}"]),
    )


def _exhibits(decisions: Sequence[Decision], holds: bool) -> dict[str, Any]:
    found = [(each.case.label, each.finding) for each in decisions if each.finding]
    rows = [[label or "defaults", finding.expected, finding.found] for label, finding in found]
    if len(rows) > _ROWS:
        rows = [*rows[: _ROWS - 2], [f"{len(rows) - _ROWS + 1} more cases", "", ""], rows[-1]]
    tables = [Table(headers=["case", "expected" if holds else "denied", "found"], rows=rows)] * bool(rows)
    return {
        "notes": list(dict.fromkeys(note for _, finding in found for note in finding.notes)),
        "tables": _joined_tables([*tables, *(table for _, finding in found for table in finding.tables)]),
        "figures": _joined_figures(figure for _, finding in found for figure in finding.figures),
    }


def _joined_tables(tables: Iterable[Table]) -> list[Table]:
    rows: dict[tuple[str, tuple[str, ...]], list[list[str]]] = {}
    for table in tables:
        rows.setdefault((table.title, tuple(table.headers)), []).extend(table.rows)
    return [Table(title=title, headers=list(headers), rows=joined) for (title, headers), joined in rows.items()]


def _joined_figures(figures: Iterable[Figure]) -> list[Figure]:
    panels: dict[str, list[Any]] = {}
    for figure in figures:
        panels.setdefault(figure.title, []).extend(figure.panels)
    return [
        Figure(
            title=title + f" (the first {_PANELS} of {len(each)} panels)" * (len(each) > _PANELS), panels=each[:_PANELS]
        )
        for title, each in panels.items()
    ]
