"""Moments of the equilibrium, and of the populations after collision."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero
from lbmverify.errors import NotApplicable
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Function
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class Flux(Given):
    flux: Literal["own", "any"] = "own"
    """With `any`, the flux is an unknown function."""


class Moments(Expect):
    """Each key is a formula in the populations, and its value a formula in what the node held before."""

    equilibrium: dict[Expression, Expression] = {}
    """With the populations at equilibrium, as in `{fp + fm: u}`."""
    collision: dict[Expression, Expression] = {}
    """With the populations after collision."""


@dataclass(frozen=True)
class _Identity:
    claimed: str
    formula: Formula
    found: Expr
    difference: Expr
    """What was found minus what is claimed, in the populations before collision."""


def _fluxes(scheme: Scheme) -> dict[str, Function]:
    """Return `flux`, or for a system `flux_p`, `flux_v`, ..., as functions of the conserved moments."""
    moments = list(scheme.program.conserved)

    def function(flux: Expr) -> Function:
        formula = scheme.substituted(flux)
        return Function(len(moments), lambda *args: substituted(formula, dict(zip(moments, args, strict=True))))

    names = ["flux"] if len(moments) == 1 else [f"flux_{moment}" for moment in moments]
    return dict(zip(names, map(function, scheme.program.flux), strict=False))


def _identities(case: Case[Flux, Moments]) -> Iterator[_Identity]:
    scheme = case.scheme.with_unknown_flux() if case.given.flux == "any" else case.scheme
    program = scheme.program
    if not program.is_lattice:
        raise NotApplicable("a finite-difference scheme has no collision")
    scope = replace(case.scope, functions=_fluxes(scheme))
    before = scope.including({name.name: name for name in (*program.components, *program.conserved)})
    in_populations = {name: scheme.substituted(moment) for name, moment in program.conserved.items()}
    stages = (
        ("at equilibrium", program.equilibrium, case.expect.equilibrium),
        ("after collision", program.collision, case.expect.collision),
    )
    for when, populations, claimed in stages:
        values = map(scheme.substituted, populations)
        after = scope.including(dict(zip(map(str, program.components), values, strict=True)))
        for moment, formula in claimed.items():
            found = after.value(moment)
            difference = found - before.value(formula)
            if difference.has(*program.components):
                difference = substituted(difference, in_populations)
            yield _Identity(f"{moment} = {formula} {when}", formula, found, difference)


def _comparisons(case: Case[Flux, Moments]) -> Iterator[Judgement]:
    for identity in _identities(case):
        witness = nonzero(identity.difference, case.region)
        found = written(sympy.expand(identity.found)) if witness else "identical"
        yield certified(witness, identity.claimed, found, identity.formula.location)


def check(case: Case[Flux, Moments]) -> Judgement:
    return all_of(_comparisons(case))


KIND = OwnKind(Flux, Moments, check, by_identity(check, lambda case: [each.difference for each in _identities(case)]))
