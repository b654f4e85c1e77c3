"""Prove a case over its region: by its check with the parameters as symbols, or at points that stand for the rest."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

from sympy import Expr

from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Gap, Witness
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import undefined_point
from lbmverify.claims.findings import Judgement, Unproved
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.scope import Undefined

Check: TypeAlias = Callable[[Case[Any, Any]], Judgement]


def by_identity(
    check: Check, formulas: Callable[[Case[Any, Any]], Iterable[Expr]] = lambda case: ()
) -> Callable[[Case[Any, Any]], Judgement | Unproved]:
    """Return the `prove` of a kind whose check compares formulas, by `nonzero(difference, case.region)`.

    An identity in symbols holds wherever its terms are defined. So the proof also shows that no denominator of the
    scheme, of the parameters' values or of `formulas` vanishes in the region.
    """

    def prove(case: Case[Any, Any]) -> Judgement | Unproved:
        finding = check(case)
        if not finding.holds:
            suspects = [finding.point] if finding.point else []
            return Unproved("it is not an identity in the parameters", suspects, doubtful=True)
        if point := undefined_point(case, formulas(case)):
            return Unproved("a denominator vanishes in the region", [point])
        return replace(finding, evidence=Evidence.PROVED)

    return prove


def by_witnesses(
    case: Case[Any, Any], check: Check, steps: Iterable[Witness | Gap], argument: str
) -> Judgement | Unproved:
    """Return the proof that `steps` and the checks at their witnesses make, or the first counterexample.

    A witness that the check cannot decide leaves the case undecided, unless another refutes it.
    """
    findings: list[Judgement] = []
    points: list[Point] = []
    gaps: list[str] = []
    doubtful = False
    for step in steps:
        if isinstance(step, Gap):
            gaps.append(step.reason)
            doubtful = doubtful or step.doubtful
        elif not case.region.contains(step.point):
            gaps.append("a condition of the region is undefined somewhere")
        elif step.point not in points:
            try:
                findings.append(check(case.at(step.point)))
            except (NotApplicable, Undefined) as reason:
                return Unproved(str(reason), [step.point])
            except Inconclusive as reason:
                gaps.append(f"at {case.at(step.point).label}, {reason}")
                points.append(step.point)
                continue
            if not findings[-1].holds:
                return replace(findings[-1], point=step.point)
            points.append(step.point)
    if any(finding.evidence is Evidence.MEASURED for finding in findings):
        gaps.append("the check at a point is only measured")
    if gaps or not findings:
        return Unproved(gaps[0] if gaps else "no point of the region was found", points, doubtful)
    return replace(
        findings[0],
        evidence=Evidence.PROVED,
        expected=f"{findings[0].expected} (at {case.at(points[0]).label})",
        found="as expected throughout",
        repeat="",
        notes=[*findings[0].notes, argument],
    )
