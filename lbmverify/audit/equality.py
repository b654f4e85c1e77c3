"""Recognise a mutant that says the same as its original in every case of a claim."""

import contextlib
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.audit.expectations import Change
from lbmverify.claims.claim import Claim
from lbmverify.claims.proofs import scheme_formulas
from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.scheme import is_not_zero
from lbmverify.scheme.scope import BUILT_IN, Function, Scope
from lbmverify.scheme.syntax import Formula


def same_expectation(claim: Claim, change: Change) -> bool:
    """Return whether a changed formula keeps its value, as with the sign of a term that is zero."""
    if not isinstance(change.old, Formula):
        return False
    try:
        scopes = (_open_scope(claim, change.old, case.values) for case in claim.cases())
        return all(_vanishes(scope.value(change.old) - scope.value(change.new)) for scope in scopes)
    except InputError:
        return False


def _vanishes(difference: Expr) -> bool:
    """Return whether a difference is known to be zero. Values at random points spare most of them an expansion."""
    unknowns = {call: sympy.Dummy(real=True) for call in difference.atoms(AppliedUndef)}
    with contextlib.suppress(Inconclusive, TypeError):
        return not is_not_zero(difference.xreplace(unknowns)) and is_zero(difference)
    return False


def same_scheme(claim: Claim, mutant: Claim) -> bool:
    """Return whether two claims' schemes have the same formulas in every case."""
    for ours, theirs in zip(claim.cases(), mutant.cases(), strict=True):
        formulas = [[*scheme_formulas(case), *_source_formulas(case.scheme)] for case in (ours, theirs)]
        if len(formulas[0]) != len(formulas[1]) or not all(_vanishes(a - b) for a, b in zip(*formulas, strict=True)):
            return False
    return True


def _source_formulas(scheme: Any) -> list[Any]:
    sources = scheme.program.sources.values()
    return [
        scheme.substituted(each)
        for source in sources
        for each in (*source.first.values(), source.later or sympy.S.Zero)
    ]


def _open_scope(claim: Claim, formula: Formula, values: Any) -> Scope:
    """Return a scope in which whatever the kind would supply is an unknown."""
    nodes = [node for each in (formula, *(macro.body for macro in claim.macros.values())) for node in each.tree.walk()]
    unknown = [node for node in nodes if node.text not in claim.macros and node.text not in BUILT_IN]
    names = {node.text: symbol(node.text) for node in unknown if node.op == "name"}
    functions = {
        node.text: Function(len(node.args), sympy.Function(node.text)) for node in unknown if node.op == "call"
    }
    return Scope({**names, **values}, claim.macros, functions, lambda name, indices: sympy.Function(name)(*indices))
