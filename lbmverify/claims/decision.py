"""Decide one case: at its point, by a proof over its region, or else by looking hard for a counterexample."""

import contextlib
import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import sympy

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.identities import is_true
from lbmverify.algebra.points import Unsettled
from lbmverify.algebra.region import Point
from lbmverify.algebra.search import Numbers, simplest
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import needs_real_argument, unmet_demand
from lbmverify.claims.findings import Finding, Judgement, Unproved
from lbmverify.claims.kind import Kind
from lbmverify.claims.reduction import preimage, reduced, seen_names
from lbmverify.claims.suspects import briefly, suspects, undefined_points
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence, weakest
from lbmverify.process.deadline import seconds_left, time_limit
from lbmverify.scheme.scheme import checked
from lbmverify.scheme.scope import TooLarge, Undefined

_SHARE_OF_PROOF = 0.9
"""The part of the time that is left which a proof may take. The rest is for checks at points."""
_SPOT_CHECKS = 3
"""How many inner points are tried, until the pointwise method decides one."""
_MOST_PREIMAGES = 24
"""How many suspect points of a box are traced back to the case's own region."""
_SEARCH_BITS = 7
"""The search tries fractions of an interval whose numerator and denominator have about this many bits."""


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

    @property
    def established(self) -> bool:
        """Whether it holds at every point of the case."""
        return self.finding is not None and self.finding.holds and not self.sampled


def first_fault(decisions: Iterable[Decision]) -> Decision | None:
    """Return the first decision that refutes, and take no more. If none does, return the first that is undecided."""
    undecided = None
    for decision in decisions:
        if decision.refuted:
            return decision
        if decision.finding is None and undecided is None:
            undecided = decision
    return undecided


def is_empty(case: Case[Any, Any]) -> bool:
    """Return whether the case's region provably has no point."""
    with contextlib.suppress(Inconclusive):
        if case.onward:
            return case.hull.find() is None
        return not case.region.samples() and case.region.find() is None
    return False


def over_region(kind: Kind[Any, Any], case: Case[Any, Any]) -> Decision:
    """Return whether a case with no endless range holds everywhere in its region."""
    if not case.region.intervals:
        return at_point(kind, case, {})
    if all(interval.low == interval.high for interval in case.region.intervals):
        return at_point(kind, case, case.region.samples()[0])
    proof = proof_of(kind, case)
    if isinstance(proof, Unproved):
        return _by_samples(kind, case, proof)
    if not proof.holds:
        return _confirmed_refutation(kind, case, proof)
    return spot_check(kind, case, case.region.closed_ends()) or Decision(case, proof)


def at_point(kind: Kind[Any, Any], case: Case[Any, Any], point: Point) -> Decision:
    """Return the decision at a point of the region. A formula with no value is bad input only at a listed point."""
    there = case.at(point)
    try:
        if not all(is_true(condition, point) for condition in case.requirements):
            return Decision(there, None, "a formula in 'for' has no value")
        if case.base is not None:
            checked(there.scheme)
        finding = kind.check(there)
        if finding.holds and any(map(needs_real_argument, there.demands)):
            return Decision(there, None, "a formula orders complex numbers such as z, and so has no value")
        return Decision(there, finding)
    except (Inconclusive, NotApplicable) as reason:
        return Decision(there, None, str(reason))
    except Undefined as fault:
        if not case.region.intervals:
            raise
        return Decision(there, None, f"a formula has no value: {fault.message}")


def _if_within_limits(kind: Kind[Any, Any], case: Case[Any, Any], point: Point) -> Decision | None:
    """Return the decision at a point of our own choice, or None if its numbers are too large, as 2^x is far out."""
    with contextlib.suppress(TooLarge, Inconclusive):  # A check that cannot decide gives a Decision, and doesn't raise.
        return at_point(kind, case, point)
    return None


def proof_of(kind: Kind[Any, Any], case: Case[Any, Any]) -> Finding | Unproved:
    """Return a proof in as few parameters as will do, or else in those of the region."""
    if kind.prove is None:
        return Unproved("this kind of claim has no proofs")
    names = seen_names(kind, case)
    is_own_box = case.region.where is sympy.true and all(case.values[name].is_Symbol for name in names)
    attempts = [_direct_proof]
    if 0 < len(names) < len(case.region.intervals):
        attempts = [_reduced_proof, _direct_proof]
    elif not is_own_box and len(names) == len(case.region.intervals):
        attempts = [_direct_proof, _reduced_proof]
    failures = []
    for attempt in attempts:
        try:
            proof = attempt(kind, case)
            if isinstance(proof, Finding) and proof.holds and (point := unmet_demand(case)) is not None:
                return Unproved("a formula has no value at a point of the region", [point], doubtful=True)
        except (Inconclusive, NotApplicable) as reason:
            proof = Unproved(str(reason), doubtful=isinstance(reason, Unsettled))
        except InputError as fault:  # such as a count that varies. What is really bad input is so at a point too.
            proof = Unproved(fault.message)
        if isinstance(proof, Finding):
            return proof
        failures.append(proof)
        checks = (_if_within_limits(kind, case, point) for point in proof.points if _is_inside(case, point))
        if any(decision.refuted for decision in filter(None, checks)):
            break
    points = [point for failure in failures for point in failure.points]
    return Unproved(failures[0].reason, points, any(failure.doubtful for failure in failures))


def _is_inside(case: Case[Any, Any], point: Point) -> bool:
    with contextlib.suppress(Inconclusive):
        return set(point) == set(case.region.variables) and case.region.contains(point)
    return False


def _direct_proof(kind: Kind[Any, Any], case: Case[Any, Any]) -> Finding | Unproved:
    assert kind.prove is not None
    if case.base is not None:
        checked(case.scheme)
    with time_limit(_SHARE_OF_PROOF * left if math.isfinite(left := seconds_left(math.inf)) else None):
        return kind.prove(case)


def _reduced_proof(kind: Kind[Any, Any], case: Case[Any, Any]) -> Finding | Unproved:
    """Prove the case on a box around its seen values. A counterexample in the box need not be one of the case."""
    box = reduced(case, seen_names(kind, case))
    proof = _direct_proof(kind, box)
    if isinstance(proof, Finding) and proof.holds:
        faults = [point for point in [unmet_demand(box)] if point is not None]
        if not faults:
            return replace(proof, notes=[*proof.notes, f"Proved for {box.label}, which holds all that it sees."])
    elif isinstance(proof, Finding):
        faults = [proof.point] if proof.point else []
    else:
        faults = list(proof.points)
    points = [point for point in (preimage(case, fault) for fault in faults[:_MOST_PREIMAGES]) if point]
    return Unproved(f"no proof was found for {box.label}", points)


def _confirmed_refutation(kind: Kind[Any, Any], case: Case[Any, Any], refutation: Finding) -> Decision:
    """Return a prover's counterexample once the pointwise method has confirmed it."""
    if refutation.point is None and not isinstance(refutation, Judgement):
        return Decision(case, refutation)  # the kind of another package need not say where
    points = [refutation.point] if refutation.point else []
    doubt = Unproved("a proof found it false, and no point confirmed that", points, doubtful=True)
    return _by_samples(kind, case, doubt)


def spot_check(kind: Kind[Any, Any], case: Case[Any, Any], points: Iterable[Point] = ()) -> Decision | None:
    """Hold a proof against the pointwise method, inside the region and at `points`. Return what speaks against it."""
    inside = None
    for point in _inner_points(case):
        inside = _if_within_limits(kind, case, point)
        if inside and inside.finding is not None:
            break
    others = (_if_within_limits(kind, case, each) for each in points)
    return first_fault(filter(None, itertools.chain([inside], others)))


def _inner_points(case: Case[Any, Any]) -> list[Point]:
    """A region with no inside, such as a curve, gives any of its points."""
    if not case.region.intervals:
        return [{}]
    with contextlib.suppress(Inconclusive):
        return case.region.inner_points(_SPOT_CHECKS) or [point for point in [case.region.find()] if point]
    return []


def _by_samples(kind: Kind[Any, Any], case: Case[Any, Any], unproved: Unproved) -> Decision:
    tried: dict[tuple[Any, ...], Decision] = {}

    def decision_at(point: Point | None) -> Decision | None:
        if point is None:
            return None
        key = tuple(point[name] for name in case.region.variables)
        if key not in tried and (decision := _if_within_limits(kind, case, point)):
            tried[key] = decision
        return tried.get(key)

    def refutes(numbers: Numbers) -> bool:
        decision = decision_at(_point_of(case, numbers))
        return decision is not None and decision.refuted

    points = itertools.chain(suspects(case, unproved.points), case.region.samples() or _inner_points(case))
    fault = first_fault(filter(None, map(decision_at, points)))
    if fault is not None and fault.refuted:
        return fault
    if kind.searches:
        shrunk = simplest(refutes, 2 * len(case.region.intervals), _SEARCH_BITS, kind.searches)
        if shrunk is not None and (counterexample := decision_at(_point_of(case, shrunk))):
            return counterexample
    if fault := first_fault(tried.values()):
        return fault
    if not tried:
        return Decision(case, None, "no point of the region was found")
    if _has_nameless_pole(case):
        return Decision(case, None, "a formula seems to have no value at a point that cannot be written down")
    if not seconds_left(math.inf):  # so the searches for suspects were cut short
        return Decision(case, None, "the time ran out during the search for a counterexample")
    if unproved.doubtful:
        return Decision(case, None, f"no counterexample was confirmed, but {unproved.reason}")
    return Decision(case, _summary(list(tried.values()), unproved), unproved.reason, sampled=True)


def _has_nameless_pole(case: Case[Any, Any]) -> bool:
    """Return whether a search closes in on a place such as the root of x = cos(x), where no sample can be taken."""
    try:
        with briefly():
            undefined_points(case)
    except Inconclusive as reason:
        return isinstance(reason, Unsettled)
    return False


def _point_of(case: Case[Any, Any], numbers: Numbers) -> Point | None:
    """Two whole numbers a and b give a fraction (a + 1)/(a + b + 2) of an interval, so that small ones are simple."""
    pairs = zip(numbers[::2], numbers[1::2], strict=True)
    return case.region.at([rational(a + 1, a + b + 2) for a, b in pairs])


def _summary(samples: list[Decision], unproved: Unproved) -> Finding:
    findings = [sample.finding for sample in samples if sample.finding]
    return replace(
        findings[0],
        evidence=weakest([Evidence.CERTIFIED, *(finding.evidence for finding in findings)]),
        expected=f"{findings[0].expected} (at {samples[0].case.label})",
        found=f"as expected at each of {len(samples)} points",
        notes=[*findings[0].notes, f"Checked at points, not over the whole region: {unproved.reason}."],
    )
