"""Decide a case that may have endless ranges, such as `J: 5..`. No number of members can stand for all of them."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

import sympy

from lbmverify.algebra.decide.numbers import floor_of
from lbmverify.algebra.region import Point
from lbmverify.claims.case import Case
from lbmverify.claims.decision import Decision, first_fault, is_empty, over_region, proof_of, spot_check
from lbmverify.claims.definedness import unmet_demand
from lbmverify.claims.findings import Induction, Judgement, Unproved
from lbmverify.claims.kind import Kind
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence, weakest

Answer = TypeVar("Answer")

_SEARCHED = 6
"""With no proof, so many first members are searched for a counterexample."""
_MOST_GAPS = 20
_SPOT_CHECKED = (0, 1, 4)
"""The members, counted from 0, at which a proof is held against the pointwise method."""
_MOST_TRIED = 200
"""If `where` excludes those members, so many are searched for one that it lets through."""


def decide(kind: Kind[Any, Any], case: Case[Any, Any]) -> Decision:
    """Return whether the case holds for every member of its ranges, everywhere in its region."""
    if not case.onward:
        return over_region(kind, case)
    proof = _induction(kind, case)
    if isinstance(proof, Unproved):
        proof = _for_real_numbers(kind, case, proof)
    if isinstance(proof, Unproved):
        members = _members(case, [*proof.points, *_first_points(case)])
        fault = first_fault(_on_member(decide, kind, case, member) for member in members)
        if fault is not None and fault.refuted:
            return fault
        return Decision(case, None, f"no counterexample was found, and no proof for every member: {proof.reason}")
    decisions = []
    for member in _members(case, proof.members):
        decisions.append(_on_member(decide, kind, case, member))
        if decisions[-1].refuted:
            break
    checked = list(_members(case, _diagonal(case)))
    if not checked and not decisions:
        checked = list(itertools.islice(_members(case, _diagonal(case, range(_MOST_TRIED))), 1))
        if not checked:
            return Decision(case, None, "no member was found that 'where' lets through")
    spot_checks = (_on_member(spot_check, kind, case, member) for member in checked)
    if fault := first_fault(decisions) or first_fault(filter(None, spot_checks)):
        return fault
    return _concluded(case, proof, decisions)


def decide_denial(kind: Kind[Any, Any], case: Case[Any, Any]) -> Decision:
    """Return the decision for `holds: false`. Each member needs a counterexample, and no list of them ends."""
    if not case.onward:
        return over_region(kind, case)
    for member in _members(case, _first_points(case)):
        if (decision := decide_denial(kind, member)).established:
            return decision
    return Decision(case, None, "each of its endless members needs a counterexample; claim the opposite instead")


def _on_member(
    method: Callable[[Kind[Any, Any], Case[Any, Any]], Answer],
    kind: Kind[Any, Any],
    case: Case[Any, Any],
    member: Case[Any, Any],
) -> Answer | Decision:
    """Bad input shows in the first member. A later one that is refused has run into a limit, and is left undecided."""
    try:
        return method(kind, member)
    except InputError as fault:
        leading = case.onward[0]
        if member.values[leading.variable.name] == leading.first:
            raise
        return Decision(member, None, fault.message)


def _induction(kind: Kind[Any, Any], case: Case[Any, Any]) -> Induction | Unproved:
    if kind.prove_onward is None:
        return Unproved("this kind of claim proves only what holds between the whole numbers too")
    try:
        proof = kind.prove_onward(case)
        if isinstance(proof, Unproved):
            return proof
        if not proof.any_region and case.region.condition.has(*(numbers.variable for numbers in case.onward)):
            return Unproved("'where' or an interval depends on an endless range")
        if (member := _undefined_member(case)) is not None:
            return Unproved("a formula has no value for one of the members", [member])
    except (Inconclusive, NotApplicable) as reason:
        return Unproved(str(reason))
    except InputError as fault:  # If the claim itself is at fault, its first member says so.
        return Unproved(f"a formula cannot be read for every member at once ({fault.message})")
    return proof


def _for_real_numbers(kind: Kind[Any, Any], case: Case[Any, Any], failure: Unproved) -> Induction | Unproved:
    """What holds for every real number from the first member on holds for the members. The converse is not so."""
    try:
        proof = proof_of(kind, replace(case, region=case.hull, onward=()))
    except InputError:  # such as a sum whose length lies between two members
        return failure
    if isinstance(proof, Judgement) and proof.holds:
        return Induction(proof, any_region=True)
    faults = proof.points if isinstance(proof, Unproved) else [proof.point or {}]
    nearest = [_member_beside(case, fault, above) for fault in faults for above in (0, 1)]
    return replace(failure, points=[*failure.points, *nearest])


def _member_beside(case: Case[Any, Any], point: Point, above: int) -> Point:
    """Return the last member that is not beyond a point with real values, or the one that comes `above` steps later."""
    member: Point = {}
    for each in case.onward:
        first = each.first.xreplace(member)
        if each.variable in point and first.is_number:
            member[each.variable] = first + each.step * (floor_of((point[each.variable] - first) / each.step) + above)
    return member


def _undefined_member(case: Case[Any, Any]) -> Point | None:
    """Return whole numbers for which a formula has no value somewhere in the region.

    The ranges are searched as real intervals. A point between two members rules out the gap that it lies in.
    """
    where = case.region.where
    for _ in range(_MOST_GAPS):
        point = unmet_demand(replace(case, region=replace(case.hull, where=where)))
        if point is None:
            return None
        strays = [
            each
            for each in case.onward
            if not replace(each, first=each.first.xreplace(point)).has(point[each.variable])
        ]
        if not strays:
            return {each.variable: point[each.variable] for each in case.onward}
        index = (strays[0].variable - strays[0].first) / strays[0].step
        below = floor_of(index.xreplace(point))
        where = sympy.And(where, sympy.Or(index <= below, index >= below + 1))
    raise Inconclusive("the formulas were not shown to have a value for every member")


def _members(case: Case[Any, Any], points: Iterable[Point]) -> Iterator[Case[Any, Any]]:
    """Yield the case at each choice of whole numbers that lies in its ranges, once."""
    seen = []
    for point in points:
        member, numbers = case, {}
        for name in (each.variable for each in case.onward if each.variable in point):
            current = next(each for each in member.onward if each.variable == name)
            if current.first.is_number and not current.has(sympy.S(point[name])):
                break
            numbers[name] = sympy.S(point[name])
            member = member.member({name: numbers[name]})
        else:
            if numbers and numbers not in seen and not is_empty(member):
                seen.append(numbers)
                yield member


def _first_points(case: Case[Any, Any]) -> list[Point]:
    leading = case.onward[0]
    return [{leading.variable: leading.member(index)} for index in range(_SEARCHED)]


def _diagonal(case: Case[Any, Any], indices: Iterable[int] = _SPOT_CHECKED) -> Iterator[Point]:
    for index in indices:
        point: Point = {}
        for numbers in case.onward:
            point[numbers.variable] = numbers.member(index).xreplace(point)
        yield point


def _concluded(case: Case[Any, Any], proof: Induction, decisions: list[Decision]) -> Decision:
    """An exact check of one member is as good as a proof of it. A measured or a sampled one is not."""
    findings = [decision.finding for decision in decisions if decision.finding]
    if any(finding.evidence is Evidence.MEASURED for finding in findings):
        return Decision(case, replace(proof.finding, evidence=Evidence.MEASURED))
    for decision in decisions:
        if decision.sampled:
            finding = replace(proof.finding, evidence=weakest([proof.finding.evidence, Evidence.CERTIFIED]))
            return Decision(case, finding, f"at {decision.case.label}, {decision.reason}", sampled=True)
    return Decision(case, proof.finding)
