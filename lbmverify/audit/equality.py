"""Recognise a mutant that says the same as its original in every case of a claim."""

import contextlib

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.audit.expectations import Mutation
from lbmverify.claims.cases import cases_of
from lbmverify.claims.claim import Claim
from lbmverify.claims.definedness import scheme_formulas
from lbmverify.claims.reading import open_scope
from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula

_TYPICAL_MEMBER = 3
"""The member of an endless range that stands for it. The first ones are often special."""


def same_expectation(claim: Claim, change: Mutation) -> bool:
    """Return whether a changed formula keeps its value, as with the sign of a term that is zero."""
    if not isinstance(change.old, Formula):
        return False
    try:
        scopes = (open_scope(Scope(case.values, case.macros), change.old) for case in cases_of(claim))
        return all(_is_known_to_vanish(scope.value(change.old) - scope.value(change.new)) for scope in scopes)
    except InputError:
        return False


def _is_known_to_vanish(difference: Expr) -> bool:
    with contextlib.suppress(Inconclusive):
        return is_zero(difference)
    return False


def same_scheme(claim: Claim, mutant: Claim) -> bool:
    """Return whether two claims' schemes have the same formulas in every case."""
    for ours, theirs in zip(cases_of(claim), cases_of(mutant), strict=True):
        while ours.onward:  # the rules have no formulas until each whole number has a value
            later = {ours.onward[0].variable: ours.onward[0].member(_TYPICAL_MEMBER)}
            ours, theirs = ours.member(later), theirs.member(later)
        formulas = [[*scheme_formulas(case), *_source_formulas(case.scheme)] for case in (ours, theirs)]
        if len(formulas[0]) != len(formulas[1]) or not all(
            _is_known_to_vanish(a - b) for a, b in zip(*formulas, strict=True)
        ):
            return False
    return True


def _source_formulas(scheme: Scheme) -> list[Expr]:
    sources = scheme.program.sources.values()
    return [
        scheme.substituted(each)
        for source in sources
        for each in (*source.first.values(), source.later or sympy.S.Zero)
    ]
