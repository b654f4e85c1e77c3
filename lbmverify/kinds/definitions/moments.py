"""Moments of the equilibrium, and of the populations after collision."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Function
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class Flux(Given):
    flux: Literal["own", "any"] = "own"
    """With `any`, the flux is an unknown function."""


class Moments(Expect):
    """Each key is a formula in the populations, and its value a formula in what the node held before."""

    equilibrium: dict[Expression, Expression] = {}
    collision: dict[Expression, Expression] = {}


def _sides(case: Case[Flux, Moments]) -> Iterator[tuple[str, Formula, Formula, Expr, Expr]]:
    scheme = case.scheme.with_unknown_flux() if case.given.flux == "any" else case.scheme
    program = scheme.program
    if not program.is_lattice:
        raise NotApplicable("a finite-difference scheme has no collision")
    moments = list(program.conserved)

    def function(flux: Expr) -> Function:
        return Function(
            len(moments), lambda *args: scheme.substituted(flux).xreplace(dict(zip(moments, args, strict=True)))
        )

    labels = ["flux"] if len(moments) == 1 else [f"flux_{name}" for name in moments]
    scope = replace(case.scope, functions=dict(zip(labels, map(function, program.flux), strict=False)))
    before = scope.including({name.name: name for name in (*program.components, *moments)})
    in_populations = {name: scheme.substituted(moment) for name, moment in program.conserved.items()}
    for stage, populations in (("equilibrium", program.equilibrium), ("collision", program.collision)):
        after = scope.including(
            {name.name: scheme.substituted(value) for name, value in zip(program.components, populations, strict=True)}
        )
        for moment, expected in getattr(case.expect, stage).items():
            found = after.value(moment)
            yield stage, moment, expected, found, (found - before.value(expected)).xreplace(in_populations)


def check(case: Case[Flux, Moments]) -> Finding:
    return all_of(
        Finding(
            holds := is_zero(difference),
            Evidence.CERTIFIED,
            f"{moment} = {expected} {'at equilibrium' if stage == 'equilibrium' else 'after collision'}",
            "identical" if holds else written(sympy.expand(found)),
            expected.location,
        )
        for stage, moment, expected, found, difference in _sides(case)
    )


KIND = Kind(Flux, Moments, check, by_identity(check, lambda case: [parts[-1] for parts in _sides(case)]))
