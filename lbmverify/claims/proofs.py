"""Prove a case by running its check with the parameters as symbols."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from lbmverify.analysis.identities import singular
from lbmverify.claims.kind import Case, Finding, Unproved
from lbmverify.evidence import Evidence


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
        variables = set(case.region.variables)
        terms = [*case.values.values(), *scheme_formulas(case), *formulas(case)]
        poles = [pole for pole in sympy.Or.make_args(singular(terms)) if pole.free_symbols <= variables]
        if any(pole is not sympy.false for pole in poles) and (point := case.region.find(sympy.Or(*poles))):
            return Unproved("a denominator vanishes in the region", [point])
        return replace(finding, evidence=Evidence.PROVED)

    return prove


def scheme_formulas(case: Case[Any, Any]) -> list[Expr]:
    """Return every formula of the case's scheme, with its values put in."""
    if case.base is None:
        return []
    program = case.scheme.program
    steps = (program.step, *program.first_steps)
    updates = [update for step in steps for update in (step.bulk, *step.boundaries.values())]
    formulas = [
        *program.collision,
        *program.equilibrium,
        *(each for update in updates for each in update.writes.values()),
    ]
    return [case.scheme.substituted(formula) for formula in formulas]
