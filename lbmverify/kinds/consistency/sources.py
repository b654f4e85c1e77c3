"""The boundary sources that mend a scheme's first steps."""

from collections.abc import Iterator

from pydantic import Field
from sympy import Expr

from lbmverify.analysis.consistency.corresponding.formulas import formulas_of
from lbmverify.analysis.consistency.modified.source_comparison import first_difference
from lbmverify.analysis.consistency.modified.sources import boundary_sources, restoring_sources
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.consistency.fields import WhichFlux, chosen_scheme
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Rule


class Where(WhichFlux):
    side: Side = "left"


class Sources(Expect):
    sources: list[Rule] | None = Field(None, min_length=1)
    """The sources that make the first steps one-sided and leave the later ones alone, as a scheme file has them."""
    restore: bool | None = None
    """Whether such sources raise the predicted order to 2."""


def _schemes(case: Case[Where, Sources]) -> tuple[Scheme, Scheme]:
    """Return the scheme with the derived sources, and with the stated ones."""
    derived = boundary_sources(chosen_scheme(case), case.given.side).scheme
    reads = derived.program.step.boundaries[case.given.side].reads.values()
    for rule in case.expect.sources or ():
        if not any(isinstance(read, Datum) and read.name == rule.name for read in reads):
            raise InputError(f"the {case.given.side} boundary takes no source '{rule.name}'", rule.location)
    macros = {
        f"{name}({', '.join(macro.arguments)})" if macro.arguments else name: macro.body
        for name, macro in case.macros.items()
    }
    return derived, derived.changed(sources=case.expect.sources, let=derived.definition.let | macros)


def _comparisons(case: Case[Where, Sources]) -> Iterator[Finding]:
    if case.expect.sources:
        derived, stated = _schemes(case)
        difference = first_difference(stated, derived, case.given.side)
        expected, found = difference or ("the stated sources", "; ".join(map(str, derived.definition.sources)))
        yield Finding(not difference, Evidence.CERTIFIED, expected, found, case.expect.sources[0].location)
    if case.expect.restore is not None:
        remedy = restoring_sources(chosen_scheme(case))
        expected = f"{'sources' if case.expect.restore else 'no sources'} that restore order 2"
        found = "; ".join(remedy.rules) or f"none: {remedy.reason}"
        yield Finding(bool(remedy.rules) == case.expect.restore, Evidence.CERTIFIED, expected, found)


def check(case: Case[Where, Sources]) -> Finding:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "convergence"))


def _formulas(case: Case[Where, Sources]) -> list[Expr]:
    divisors = boundary_sources(chosen_scheme(case), case.given.side).weights
    return [*divisors, *(weight for scheme in _schemes(case) for weight in formulas_of(scheme, False).weights)]


def prove(case: Case[Where, Sources]) -> Finding | Unproved:
    if case.expect.restore is not None:
        return Unproved("the prediction depends on where the waves enter, which is found point by point")
    return by_identity(check, _formulas)(case)


KIND = Kind(Where, Sources, check, prove, searches=5)
