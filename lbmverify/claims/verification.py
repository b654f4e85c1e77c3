"""Take a claim from its entry in a spec file to its outcome."""

import shlex
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from lbmverify.claims.cases import cases_of
from lbmverify.claims.claim import Claim, claim_of, spec_of
from lbmverify.claims.decision import Decision, first_fault
from lbmverify.claims.outcome import Counterexample, Erratum, Outcome, Status
from lbmverify.claims.spec import Entry, PrintedVersion, Spec
from lbmverify.claims.statement import statement_of
from lbmverify.claims.tabulation import exhibits_of
from lbmverify.claims.verdict import Verdict, decisions_at, verdict_on
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence

Fields: TypeAlias = dict[str, Any]
"""Some fields of an Outcome."""


def verify(entry: Entry, strict: bool = False) -> Outcome:
    """Return the outcome of a claim. Whatever goes wrong with it is an outcome too.

    With `strict`, a claim of which some range was only sampled is inconclusive.
    """
    return _outcome(entry, lambda spec: _verified(entry, spec, strict))


def unfinished(entry: Entry, status: Status, reason: str) -> Outcome:
    """Return the outcome of a claim that was stopped before it had one."""
    return _outcome(entry, lambda spec: {"status": status, "reason": reason})


def _outcome(entry: Entry, result: Callable[[Spec], Fields]) -> Outcome:
    fields: Fields = {"id": entry.id, "status": Status.ERROR, "location": str(entry.location)}
    try:
        if entry.fault:
            raise entry.fault
        spec = spec_of(entry)
        fields |= {key: getattr(spec, key) for key in ("kind", "statement", "formula", "source", "beyond", "waivers")}
        return Outcome.model_validate(fields | result(spec))
    except InputError as fault:
        from lbmverify.solver.foreign.external import SolverError

        place = str(fault.location or entry.location)
        bad = not isinstance(fault, SolverError)
        return Outcome.model_validate(fields | {"location": place, "reason": fault.message, "bad_input": bad})
    except (Inconclusive, NotApplicable) as reason:
        return Outcome.model_validate(fields | {"status": Status.INCONCLUSIVE, "reason": str(reason)})
    except (Exception, SystemExit) as crash:
        return Outcome(**fields, reason=f"{type(crash).__name__}: {crash}")


def _verified(entry: Entry, spec: Spec, strict: bool) -> Fields:
    claim = claim_of(spec, entry.path.parent, entry.location)
    printed = claim_of(spec, entry.path.parent, entry.location, printed=True) if spec.printed else None
    cases, printed_cases = cases_of(claim), cases_of(printed) if printed else []
    verdict = verdict_on(claim, cases)
    erratum = None
    if verdict.status is Status.PASS and printed and spec.printed:
        as_printed = verdict_on(printed, printed_cases)
        second_look = []
        if as_printed.against and claim.holds:
            second_look = decisions_at(claim, cases, as_printed.against.case.values)
        verdict = _with_erratum(verdict, as_printed, first_fault(second_look))
        if verdict.status is Status.ERRATUM and as_printed.against:
            erratum = _erratum(spec.printed, _counterexample(entry, printed, as_printed.against))
    verdict = _if_strong_enough(verdict, spec.evidence, strict)
    exhibits = exhibits_of(verdict.decisions, claim.holds)
    if spec.note:
        exhibits["notes"].insert(0, spec.note)
    return exhibits | {
        "status": verdict.status,
        "evidence": verdict.evidence,
        "sampled": verdict.sampled is not None and verdict.status is not Status.FAIL,
        "reason": verdict.reason,
        "counterexample": _counterexample(entry, claim, verdict.against) if verdict.against else None,
        "erratum": erratum,
        "ranges": claim.description,
        "scheme": claim.scheme.name if claim.scheme else "",
        "says": statement_of(spec, claim, printed),
    }


def _with_erratum(correction: Verdict, printed: Verdict, fault: Decision | None) -> Verdict:
    """Return the verdict on a correction that has passed. It met `fault` at the printed form's counterexample."""
    if printed.status is Status.PASS and printed.sampled:
        reason = f"no sample refutes its printed form, and there is no proof: {printed.sampled.reason}"
        return Verdict(Status.INCONCLUSIVE, correction.decisions, reason=reason)
    if printed.status is Status.PASS:
        return replace(correction, status=Status.FAIL, reason="its printed form was not refuted, so this is no erratum")
    if printed.status is Status.INCONCLUSIVE:
        return Verdict(Status.INCONCLUSIVE, correction.decisions, reason=f"its printed form: {printed.reason}")
    if fault and fault.finding:
        return Verdict(Status.FAIL, correction.decisions, fault.finding.evidence, against=fault)
    if fault:
        return Verdict(Status.INCONCLUSIVE, correction.decisions, reason=f"at {fault.case.label}, {fault.reason}")
    # An exact counterexample is a proof that the printed form is false.
    evidence = Evidence.MEASURED if printed.evidence is Evidence.MEASURED else correction.evidence
    return replace(correction, status=Status.ERRATUM, evidence=evidence)


def _if_strong_enough(verdict: Verdict, needed: Evidence, strict: bool) -> Verdict:
    if not verdict.status.green or verdict.evidence is None:
        return verdict
    sampled = verdict.sampled
    why = f": at {sampled.case.label}, {sampled.reason}" if sampled else ""
    if verdict.evidence.strength < needed.strength:
        reason = f"it must be {needed}, and is only {verdict.evidence}{why}"
    elif strict and sampled:
        reason = f"the run is strict, and this was only sampled{why}"
    else:
        return verdict
    return replace(verdict, status=Status.INCONCLUSIVE, reason=reason)


def _erratum(words: PrintedVersion, counterexample: Counterexample) -> Erratum:
    return Erratum(
        printed=words.statement,
        correction=words.correction,
        nature=words.nature or "",
        consequence=words.consequence,
        example=words.counterexample,
        counterexample=counterexample,
    )


def _counterexample(entry: Entry, claim: Claim, decision: Decision) -> Counterexample:
    finding = decision.finding
    assert finding is not None
    return Counterexample(
        location=str(finding.location or claim.location),
        parameters=decision.case.label,
        expected=finding.expected if claim.holds else f"not: {finding.expected}",
        found=finding.found,
        evidence=finding.evidence,
        repeat=finding.repeat or shlex.join(["lbmverify", "run", f"{entry.location.file}::{entry.id}"]),
    )
