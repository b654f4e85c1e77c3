"""Prove a case over its region: by its check with the parameters as symbols, or at points that stand for the rest."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.identities import singular
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Gap, Witness, witnesses
from lbmverify.algebra.stratum import strata
from lbmverify.algebra.switches import SWITCHES
from lbmverify.claims.kind import Case, Finding, Unproved
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.program import Program


def by_identity(
    check: Callable[[Case[Any, Any]], Finding], formulas: Callable[[Case[Any, Any]], Iterable[Expr]] = lambda case: ()
) -> Callable[[Case[Any, Any]], Finding | Unproved]:
    """Return the `prove` of a kind whose check tests identities between rational functions.

    An identity in symbols holds wherever its terms are defined. So the proof also shows that no denominator of the
    scheme, of the parameters' values or of `formulas` vanishes in the region.
    """

    def prove(case: Case[Any, Any]) -> Finding | Unproved:
        finding = check(case)
        if not finding.holds:
            return Unproved("it is not an identity in the parameters")
        if point := undefined_point(case, formulas(case)):
            return Unproved("a denominator vanishes in the region", [point])
        return replace(finding, evidence=Evidence.PROVED)

    return prove


def by_witnesses(
    case: Case[Any, Any], check: Callable[[Case[Any, Any]], Finding], steps: Iterable[Witness | Gap], argument: str
) -> Finding | Unproved:
    """Return the proof that `steps` and the checks at their witnesses make, or the first counterexample.

    A witness that the check cannot decide leaves a gap. If it is a suspect, the case stays undecided.
    """
    findings: list[Finding] = []
    points: list[Point] = []
    gaps: list[str] = []
    for step in steps:
        if isinstance(step, Gap):
            gaps.append(step.reason)
        elif not case.region.contains(step.point):
            gaps.append("a condition of the region is undefined somewhere")
        elif step.point not in points:
            try:
                findings.append(check(case.at(step.point)))
            except NotApplicable as reason:
                return Unproved(str(reason), [step.point])
            except Inconclusive as reason:
                gaps.append(f"at {case.at(step.point).label}, {reason}")
                points += [step.point] * (step.suspect or all(value.is_Rational for value in step.point.values()))
                continue
            if not findings[-1].holds:
                return replace(findings[-1], point=step.point)
            points.append(step.point)
    if any(finding.evidence is Evidence.MEASURED for finding in findings):
        gaps.append("the check at a point is only measured")
    if gaps or not findings:
        return Unproved(gaps[0] if gaps else "no point of the region was found", points)
    return replace(
        findings[0],
        evidence=Evidence.PROVED,
        expected=f"{findings[0].expected} (at {case.at(points[0]).label})",
        found="as expected throughout",
        repeat="",
        notes=[*findings[0].notes, argument],
    )


def undefined_point(case: Case[Any, Any], formulas: Iterable[Expr]) -> Point | None:
    """Return a point of the region where the scheme, a parameter's value or one of `formulas` divides by zero."""
    variables = set(case.region.variables)
    terms = [*case.values.values(), *scheme_formulas(case), *formulas]
    poles = [pole for pole in sympy.Or.make_args(singular(terms)) if pole.free_symbols <= variables]
    return case.region.find(sympy.Or(*poles)) if any(pole is not sympy.false for pole in poles) else None


def branch_points(case: Case[Any, Any]) -> list[Point]:
    """Return a point of each piece of the region on which the abs, min, max, sign and if of the parameters agree."""
    everything, variables = sympy.Tuple(*case.values.values(), *scheme_formulas(case)), set(case.region.variables)
    conditions = (each for each in everything.atoms(sympy.Rel) if each.free_symbols <= variables)
    switches = [
        *(each for each in everything.atoms(*SWITCHES) if each.free_symbols <= variables),
        *(sympy.sign(each.lhs - each.rhs) for each in conditions),
    ]
    points: list[Point] = []
    with contextlib.suppress(Inconclusive):
        for stratum in strata(case.region, switches) if switches else ():
            points += (step.point for step in witnesses(stratum, stratum.cells([])[:4]) if isinstance(step, Witness))
    return [point for point in points if all(value.is_Rational for value in point.values())]


def scheme_formulas(case: Case[Any, Any]) -> list[Expr]:
    """Return every formula of the case's scheme, with its values put in."""
    return [] if case.base is None else list(map(case.scheme.substituted, program_formulas(case.scheme.program)))


def program_formulas(program: Program) -> list[Expr]:
    """Return every formula of a program, in which the parameters are symbols."""
    steps = (program.step, *program.first_steps)
    updates = [update for step in steps for update in (step.bulk, *step.boundaries.values())]
    return [*program.collision, *program.equilibrium, *(each for update in updates for each in update.writes.values())]
