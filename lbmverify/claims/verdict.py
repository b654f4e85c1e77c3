"""From the decisions on a claim's cases to one verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.claims.case import Case
from lbmverify.claims.claim import Claim
from lbmverify.claims.decision import Decision, at_point, is_empty
from lbmverify.claims.onward import decide, decide_denial
from lbmverify.claims.outcome import Status
from lbmverify.evidence import Evidence, weakest


@dataclass(frozen=True)
class Verdict:
    """What became of one version of a claim."""

    status: Status
    decisions: Sequence[Decision]
    evidence: Evidence | None = None
    against: Decision | None = None
    """The decision that makes it fail."""
    reason: str = ""
    """Why it is inconclusive."""

    @property
    def sampled(self) -> Decision | None:
        """The first case that holds at samples only."""
        return next((decision for decision in self.decisions if decision.sampled), None)


def decision_on(claim: Claim, case: Case[Any, Any]) -> Decision:
    return decide(claim.kind, case) if claim.holds else decide_denial(claim.kind, case)


def contradicts(decision: Decision, holds: bool) -> bool:
    """Return whether a decision shows a claim to be false. A denial is false only where `expect` is established."""
    return decision.refuted if holds else decision.established


def settles(decision: Decision, holds: bool) -> bool:
    """Return whether a decision lets a claim pass. A denial needs a counterexample."""
    return decision.finding is not None and decision.finding.holds == holds


def verdict_on(claim: Claim, cases: Sequence[Case[Any, Any]]) -> Verdict:
    """Return the verdict on a claim. It stops at the first case that is false."""
    decisions: list[Decision] = []
    for case in cases:
        if is_empty(case):
            continue
        decisions.append(decision := decision_on(claim, case))
        if decision.finding and contradicts(decision, claim.holds):
            return Verdict(Status.FAIL, decisions, decision.finding.evidence, against=decision)
    if not decisions:
        return Verdict(Status.INCONCLUSIVE, decisions, reason="'for' and 'where' leave no case to check")
    for decision in decisions:
        if not settles(decision, claim.holds):
            reason = decision.reason
            if decision.sampled:
                reason = f"no counterexample was found, and no proof: {reason}"
            if decision.case.label:
                reason = f"at {decision.case.label}, {reason}"
            return Verdict(Status.INCONCLUSIVE, decisions, reason=reason)
    return Verdict(Status.PASS, decisions, weakest(each.finding.evidence for each in decisions if each.finding))


def decisions_at(claim: Claim, cases: Sequence[Case[Any, Any]], values: Mapping[str, Expr]) -> list[Decision]:
    """Return the claim's decisions at the point that has these values, in each case whose ranges hold that point."""
    decisions = []
    for case in cases:
        variables = [*(numbers.variable for numbers in case.onward), *case.region.variables]
        known = {name: values[name.name] for name in variables if name.name in values and values[name.name].is_number}
        if not variables or len(known) < len(variables):
            continue
        while case.onward and case.onward[0].has(number := known[case.onward[0].variable]):
            case = case.member({case.onward[0].variable: number})
        point = {name: known[name] for name in case.region.variables}
        if case.onward or not case.region.contains(point):
            continue
        there = case.at(point).values
        if all(is_zero(there[name] - values[name]) for name in case.chosen if name in values):
            decisions.append(at_point(claim.kind, case, point))
    return decisions
