"""Decide one case: at its point, by a proof over its region, or else by looking hard for a counterexample."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.region import Point
from lbmverify.algebra.search import Numbers, simplest
from lbmverify.claims.kind import Case, Finding, Kind, Unproved
from lbmverify.claims.proofs import branch_points
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence, weakest
from lbmverify.scheme.scheme import checked


@dataclass(frozen=True)
class Decision:
    """A case and what was found. If it is refuted, `case` is the counterexample."""

    case: Case[Any, Any]
    finding: Finding | None
    """None if it is undecided, for `reason`."""
    reason: str = ""
    sampled: bool = False
    """Whether it holds at some points only, of a region."""

    @property
    def refuted(self) -> bool:
        return self.finding is not None and not self.finding.holds


def is_empty(case: Case[Any, Any]) -> bool:
    """Return whether the case's region provably has no point."""
    with contextlib.suppress(Inconclusive):
        return not case.region.samples() and case.region.find() is None
    return False


def decide(kind: Kind[Any, Any], case: Case[Any, Any]) -> Decision:
    """Return whether the case holds everywhere in its region."""
    if not case.region.intervals:
        return _at_point(kind, case)
    try:
        if case.base is not None:
            checked(case.scheme)
        proof = kind.prove(case) if kind.prove else Unproved("this kind of claim has no proofs")
    except (Inconclusive, NotApplicable) as reason:
        proof = Unproved(str(reason))
    if isinstance(proof, Unproved):
        return _by_samples(kind, case, proof)
    if not proof.holds:
        return Decision(case.at(proof.point) if proof.point else case, proof)
    # The ends are where a proof's generic argument could slip, so the pointwise method confirms them.
    ends = _at_points(kind, case, case.region.closed_ends())
    return next((end for end in ends if end.refuted or end.finding is None), Decision(case, proof))


def _at_point(kind: Kind[Any, Any], case: Case[Any, Any]) -> Decision:
    try:
        if case.base is not None:
            checked(case.scheme)
        return Decision(case, kind.check(case))
    except (Inconclusive, NotApplicable) as reason:
        return Decision(case, None, str(reason))


def _at_points(kind: Kind[Any, Any], case: Case[Any, Any], points: Iterable[Point]) -> list[Decision]:
    """Return the decisions at `points`, or only the first that refutes the case."""
    decisions = []
    for point in points:
        decisions.append(_at_point(kind, case.at(point)))
        if decisions[-1].refuted:
            return decisions[-1:]
    return decisions


def _by_samples(kind: Kind[Any, Any], case: Case[Any, Any], unproved: Unproved) -> Decision:
    region = case.region
    suspects = [{name: point[name] for name in region.variables} for point in (*unproved.points, *branch_points(case))]
    points = [point for point in suspects if region.contains(point)] + region.samples()
    if not points:
        with contextlib.suppress(Inconclusive):
            points = [point for point in [region.find()] if point]
    decisions = _at_points(kind, case, {tuple(point.values()): point for point in points}.values())
    if not any(decision.refuted for decision in decisions):
        decisions += _search(kind, case)
    if not decisions:
        return Decision(case, None, "no point of the region was found")
    for fault in (lambda each: each.refuted, lambda each: each.finding is None):
        if found := next(filter(fault, decisions), None):
            return found
    findings = [decision.finding for decision in decisions if decision.finding]
    count = len({decision.case.label for decision in decisions})
    summary = replace(
        findings[0],
        evidence=weakest([Evidence.CERTIFIED, *(finding.evidence for finding in findings)]),
        expected=f"{findings[0].expected} (at {decisions[0].case.label})",
        found=f"as expected at each of {count} points",
        notes=[*findings[0].notes, f"Checked at points, not over the whole region: {unproved.reason}."],
    )
    return Decision(case, summary, unproved.reason, sampled=True)


def _search(kind: Kind[Any, Any], case: Case[Any, Any]) -> list[Decision]:
    """Return the decisions at the points that a seeded Hypothesis search tries, or its shrunk counterexample."""
    if not kind.searches:
        return []
    tried: dict[tuple[Any, ...], Decision | None] = {}

    def decision_at(numbers: Numbers) -> Decision | None:
        fractions = tuple(rational(a + 1, a + b + 2) for a, b in zip(numbers[::2], numbers[1::2], strict=True))
        if fractions not in tried:
            point = case.region.at(fractions)
            tried[fractions] = None if point is None else _at_point(kind, case.at(point))
        return tried[fractions]

    def refutes(numbers: Numbers) -> bool:
        return (decision := decision_at(numbers)) is not None and decision.refuted

    found = simplest(refutes, 2 * len(case.region.intervals), 7, kind.searches)
    return list(filter(None, tried.values() if found is None else [decision_at(found)]))
