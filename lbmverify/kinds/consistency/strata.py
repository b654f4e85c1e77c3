"""Prove a claim again on each curve or surface of its region whose points may have another recurrence."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.uniqueness import Locus, Uniqueness
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Judgement, Unproved
from lbmverify.claims.proofs import Check
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.printing import written

Attempt: TypeAlias = Callable[[Case[Any, Any]], tuple[Judgement | Unproved, Uniqueness, list[Place]]]
"""Gives a case's proof on the recurrences in symbols, where a point may have others, and the places that it used."""


def over_strata(
    case: Case[Any, Any], check: Check | None, attempt: Attempt, kept: Symbol | None = None
) -> Judgement | Unproved:
    """Return a proof for every point of a region.

    The attempt proves the case off some loci. An equation of each is solved for one parameter, other than `kept`,
    and the case is proved there in the same way. When no parameter is left, `check` decides it.
    """
    if check is not None and not case.region.intervals:
        finding = check(case)
        return finding if finding.holds else Unproved("it is false at a point", doubtful=True)
    proof, uniqueness, places = attempt(case)
    if isinstance(proof, Unproved):
        return proof
    strata: dict[tuple[Symbol, Expr], None] = {}
    for locus in uniqueness.loci(places):
        if (zero := common_zero(case, locus)) is not None:
            if (cover := _cover(case, locus, kept)) is None:
                reason = f"where {written(locus[0])} = 0 the recurrence may be another, and that was not solved"
                return Unproved(reason, [zero], doubtful=True)
            strata |= dict.fromkeys(cover)
    proved = []
    for variable, value in strata:
        part, where = _restricted(case, variable, value), f"{variable} = {written(value)}"
        if (inside := part.region.find()) is None:
            continue
        try:
            found = over_strata(part, check, attempt, kept)
        except (Inconclusive, InputError, NotApplicable) as reason:
            found = Unproved(str(reason), doubtful=True)
        if isinstance(found, Unproved):
            points = (*found.points, *part.region.inner_points(2), inside)
            lifted = [_lifted(point, variable, value) for point in points]
            return Unproved(f"where {where}, {found.reason}", lifted, found.doubtful)
        proved.append(where)
    if not proved:
        return proof
    note = f"Where {' or '.join(proved)} the recurrence may be another, so it is derived and proved again there."
    return replace(proof, notes=[*proof.notes, note])


def common_zero(case: Case[Any, Any], weights: Sequence[Expr]) -> Point | None:
    """Return a point of the region where all of some weights are zero. There is none if there are no weights."""
    vanishing = sympy.And(*(sympy.Eq(weight, 0) for weight in weights))
    return None if not weights or vanishing is sympy.false else case.region.find(vanishing)


def _cover(case: Case[Any, Any], locus: Locus, kept: Symbol | None) -> list[tuple[Symbol, Expr]] | None:
    """Return values of single parameters that between them hold all of a locus, from any one of its equations."""
    for formula in locus:
        needed = [factor for factor in factors(formula) if common_zero(case, [factor, *locus]) is not None]
        solutions = [_solutions(case, factor, kept) for factor in needed]
        if solutions and None not in solutions:
            return [each for own in solutions for each in own or ()]
    return None


def factors(formula: Expr) -> list[Expr]:
    """Return the factors of a formula's numerator that can be zero for some parameters."""
    parts = (part.as_base_exp() for part in sympy.Mul.make_args(sympy.factor(formula)))
    return [base for base, power in parts if base.free_symbols and not power.is_negative]


def _solutions(case: Case[Any, Any], factor: Expr, kept: Symbol | None) -> list[tuple[Symbol, Expr]] | None:
    if kept in factor.free_symbols:
        return None
    for variable in reversed(case.region.variables):
        if not factor.has(variable) or (polynomial := factor.as_poly(variable)) is None:
            continue
        if polynomial.degree() == 1 and common_zero(case, polynomial.all_coeffs()) is None:
            return [(variable, sympy.factor(-polynomial.TC() / polynomial.LC()))]
        if polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
            return [(variable, root) for root in polynomial.real_roots()]
    return None


def _restricted(case: Case[Any, Any], variable: Symbol, value: Expr) -> Case[Any, Any]:
    """Return the part of a case where one parameter is a formula in the others."""
    defined = case.region.condition & sympy.Ne(sympy.denom(value), 0)
    intervals = tuple(
        Interval(each.variable, -sympy.oo, sympy.oo, False, False) if each.condition.has(variable) else each
        for each in case.region.intervals
        if each.variable != variable
    )
    return replace(case, region=Region(intervals, defined)).member({variable: value})


def _lifted(point: Point, variable: Symbol, value: Expr) -> Point:
    return {**point, variable: substituted(value, point)} if value.free_symbols <= set(point) else point
