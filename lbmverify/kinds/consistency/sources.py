"""The boundary sources that mend a scheme's first steps."""

import itertools
from collections.abc import Iterator

from pydantic import Field
from sympy import Expr

from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.formulas import formulas_of
from lbmverify.analysis.consistency.corresponding.uniqueness import Uniqueness
from lbmverify.analysis.consistency.modified.source_comparison import differences
from lbmverify.analysis.consistency.modified.sources import boundary_sources, restoring_sources
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.stated_schemes import stated_scheme
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import InputError, Location
from lbmverify.kinds.consistency.fields import WhichFlux, chosen_scheme
from lbmverify.kinds.consistency.strata import over_strata
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Rule


class Where(WhichFlux):
    side: Side = "left"
    """The boundary."""


class Sources(Expect):
    sources: list[Rule] | None = Field(None, min_length=1)
    """The sources that make the first steps one-sided and leave the later ones alone, as a scheme file has them. They
    may be written in any way that gives the same values, and may mend more first steps than need it."""
    restore: bool | None = None
    """Whether such sources raise the predicted order to 2."""


def _schemes(case: Case[Where, Sources], steps: int = 1) -> tuple[Scheme, Scheme]:
    """Return the scheme with the derived sources, and with the stated ones."""
    derived = boundary_sources(chosen_scheme(case), case.given.side, steps).scheme
    reads = derived.program.step.boundaries[case.given.side].reads.values()
    for rule in case.expect.sources or ():
        if not any(isinstance(read, Datum) and read.name == rule.name for read in reads):
            raise InputError(f"the {case.given.side} boundary takes no source '{rule.name}'", rule.location)
    return derived, stated_scheme(case, derived, "sources", case.expect.sources)


def _compared(case: Case[Where, Sources], steps: int, location: Location | None) -> Judgement:
    """Compare the stated sources with those that make at least so many first steps one-sided."""
    derived, stated = _schemes(case, steps)
    for difference in differences(stated, derived, case.given.side):
        if witness := nonzero(difference.value, case.region):
            return certified(witness, difference.first, difference.second, location)
    return certified(None, "the stated sources", "; ".join(map(str, derived.definition.sources)), location)


def _stated_steps(case: Case[Where, Sources]) -> int:
    """Return for how many steps in a row the claim writes out the sources."""
    times = {time for source in _schemes(case)[1].program.sources.values() for time in source.first}
    return next(steps for steps in itertools.count() if steps + 1 not in times)


def _comparisons(case: Case[Where, Sources]) -> Iterator[Judgement]:
    if case.expect.sources:
        location = case.expect.sources[0].location
        fewest = _compared(case, 1, location)
        # At a value such as ω = 1 fewer steps need mending. Sources that mend more of them are right there too.
        if not fewest.holds and (longer := _compared(case, _stated_steps(case), location)).holds:
            yield longer
        else:
            yield fewest
    if case.expect.restore is not None:
        remedy = restoring_sources(chosen_scheme(case))
        wanted, there = ("sources" if exist else "no sources" for exist in (case.expect.restore, bool(remedy.rules)))
        found = "; ".join(remedy.rules) or f"none: {remedy.reason}"
        yield certified(unequal(wanted, there), f"{wanted} that restore order 2", found)


def check(case: Case[Where, Sources]) -> Judgement:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "convergence"))


def _formulas(case: Case[Where, Sources]) -> list[Expr]:
    divisors = boundary_sources(chosen_scheme(case), case.given.side).weights
    return [*divisors, *(weight for scheme in _schemes(case) for weight in formulas_of(scheme, False).weights)]


def prove(case: Case[Where, Sources]) -> Judgement | Unproved:
    if case.expect.restore is not None:
        return Unproved("the prediction depends on where the waves enter, which is found point by point")

    def attempt(part: Case[Where, Sources]) -> tuple[Judgement | Unproved, Uniqueness, list[Place]]:
        derivation = boundary_sources(chosen_scheme(part), part.given.side).derivation
        assert derivation is not None
        return by_identity(check, _formulas)(part), Uniqueness(derivation), derivation.near(part.given.side)

    return over_strata(case, check, attempt)


KIND = OwnKind(Where, Sources, check, prove, searches=5)
