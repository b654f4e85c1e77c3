"""Put one claim on trial: run it as it is, then with each mutant of its expectation or of its scheme."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import Any

from lbmverify.audit.equality import same_expectation, same_scheme
from lbmverify.audit.expectations import expectation_mutants
from lbmverify.audit.schemes import SchemeMutant, scheme_mutants
from lbmverify.claims.case import Case
from lbmverify.claims.cases import cases_of
from lbmverify.claims.claim import Claim, claim_of
from lbmverify.claims.decision import Decision, at_point, is_empty
from lbmverify.claims.onward import decide
from lbmverify.claims.outcome import Outcome
from lbmverify.claims.spec import Entry, Spec, read_entries
from lbmverify.claims.suite import is_strict
from lbmverify.claims.verdict import contradicts, settles
from lbmverify.claims.verification import verify
from lbmverify.errors import InputError, Location
from lbmverify.scheme.scheme import checked
from lbmverify.scheme.validation import validate


@dataclass(frozen=True)
class Address:
    """A spec file, and which of its claims."""

    path: Path
    index: int

    def __str__(self) -> str:
        return self.entry().id

    def entry(self) -> Entry:
        return read_entries(self.path)[self.index]


@dataclass(frozen=True)
class Hearing:
    """A scheme's mutant, and the claims that could kill it."""

    mutant: SchemeMutant
    addresses: list[Address]

    def __str__(self) -> str:
        return self.mutant.name


class Reaction(Enum):
    """What a claim makes of a mutant."""

    FAILS = auto()
    BALKS = auto()
    """It is no longer green, though nothing refutes it."""
    PASSES = auto()
    SAME = auto()
    """The mutant says the same as the original, or is no scheme at all."""


@dataclass(frozen=True)
class ClaimTrial:
    """A claim as it is, and against the mutants of its own expectation."""

    address: Address
    outcome: Outcome
    seconds: float = 0.0
    reactions: tuple[tuple[str, Location | None, Reaction], ...] = ()
    scheme_mutants: tuple[SchemeMutant, ...] = ()
    lint: tuple[str, ...] = ()


def expectation_trial(address: Address) -> ClaimTrial:
    """Return the trial of a claim. One that is not green to begin with is not mutated."""
    entry = address.entry()
    start = time.process_time()
    outcome = verify(entry, is_strict(address.path)).model_copy(update={"tables": [], "figures": []})
    seconds = time.process_time() - start
    if outcome.bad_input:
        return ClaimTrial(address, outcome)
    claim = _loaded(address)
    lint = tuple(_empty_sets(claim))
    if not outcome.status.green:
        return ClaimTrial(address, outcome, lint=lint)
    reactions = []
    if claim.holds:
        for mutant in expectation_mutants(claim.expect):
            changed = replace(claim, expect=mutant.expect)
            reaction = Reaction.SAME if same_expectation(claim, mutant.change) else _reaction(changed, holds=True)
            reactions.append((mutant.name, mutant.location or claim.location, reaction))
    else:  # whatever else it denied would be false too, so its one mutant is the affirmation
        reactions.append(("holds: false -> true", entry.location, _reaction(claim, holds=True)))
    mutants = tuple(scheme_mutants(claim.scheme)) if claim.scheme else ()
    return ClaimTrial(address, outcome, seconds, tuple(reactions), mutants, lint)


def scheme_trial(hearing: Hearing) -> tuple[Reaction, Address | None]:
    """Return the first reaction of the claims that is not green, and whose it is."""
    candidates = []
    for address in hearing.addresses:
        claim = _loaded(address)
        assert claim.scheme is not None
        try:
            changed = replace(
                claim, scheme=checked(claim.scheme.changed(**scheme_mutants(claim.scheme)[hearing.mutant]))
            )
            if same_scheme(claim, changed):
                continue
        except InputError:
            continue
        candidates.append((address, changed, claim.holds))
        if claim.holds and (reaction := _reaction(changed, holds=True, glance=True)) is not Reaction.PASSES:
            return reaction, address
    for address, changed, holds in candidates:
        if (reaction := _reaction(changed, holds)) is not Reaction.PASSES:
            return reaction, address
    return Reaction.PASSES if candidates else Reaction.SAME, None


@cache  # within one audit's child process
def _loaded(address: Address) -> Claim:
    entry = address.entry()
    spec = validate(Spec, entry.document, entry.location)
    return claim_of(spec, entry.path.parent, entry.location)


def _reaction(claim: Claim, holds: bool, glance: bool = False) -> Reaction:
    balked = False
    try:
        for decision in _decisions(claim, holds, glance):
            if contradicts(decision, holds):
                return Reaction.FAILS
            balked = balked or not settles(decision, holds)
    except Exception:  # a run reports this as an error, which is not green
        return Reaction.BALKS
    return Reaction.BALKS if balked else Reaction.PASSES


def _decisions(claim: Claim, holds: bool, glance: bool) -> Iterator[Decision]:
    """Yield what is found at a point of the first and last cases, which refutes most mutants, and then in full."""
    cases = [case for case in cases_of(claim) if not is_empty(case)]
    first_and_last = cases if len(cases) <= 2 else [cases[0], cases[-1]]
    if holds:
        for case in first_and_last:
            if glance or case.region.intervals or case.onward:
                yield from _refutation_at_a_point(claim, case)
    if not glance:
        for case in cases:
            yield decide(claim.kind, case)


def _refutation_at_a_point(claim: Claim, case: Case[Any, Any]) -> Iterator[Decision]:
    while case.onward:
        case = case.member({case.onward[0].variable: case.onward[0].first})
    for point in case.region.samples()[:1]:
        if (decision := at_point(claim.kind, case, point)).refuted:
            yield decision


def _empty_sets(claim: Claim) -> Iterator[str]:
    try:
        cases: list[Any] = [case for case in cases_of(claim) if not is_empty(case)]
    except InputError:
        return
    if not cases:
        yield "'for' and 'where' leave no case to check"
