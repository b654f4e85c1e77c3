"""What a boundary rule is: the same as one that is written out, or exact on polynomials."""

from collections.abc import Iterator
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.identities import is_zero
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.definition import SideRules
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Datum, Side, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Expression


class Which(Given):
    side: Side = "left"


class Rule(Expect):
    equals: SideRules | None = None
    """The same rule, in the syntax of a scheme file's side."""
    degree: Expression | None = None
    """The highest degree of polynomial that it continues exactly, with no data. It is -1 if there is none."""


def check(case: Case[Which, Rule]) -> Finding:
    return all_of(_comparisons(case))


def _writes(scheme: Scheme, side: Side) -> dict[Any, Expr]:
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    return {target: scheme.substituted(value) for target, value in scheme.program.step.boundaries[side].writes.items()}


def _stated(case: Case[Which, Rule]) -> dict[Any, Expr]:
    side = case.given.side
    return _writes(case.scheme.changed(**{side: case.expect.equals}), side) if case.expect.equals else {}


def _comparisons(case: Case[Which, Rule]) -> Iterator[Finding]:
    own = _writes(case.scheme, case.given.side)
    if stated := _stated(case):
        holds = own.keys() == stated.keys() and all(is_zero(own[target] - stated[target]) for target in own)
        expected, found = ("; ".join(map(written, rule.values())) for rule in (stated, own))
        yield Finding(holds, Evidence.CERTIFIED, expected, found)
    if formula := case.expect.degree:
        degree, wanted = _degree(case, own), case.scope.integer(formula)
        yield Finding(degree == wanted, Evidence.CERTIFIED, f"degree {wanted}", f"degree {degree}", formula.location)


def _degree(case: Case[Which, Rule], writes: dict[Any, Expr]) -> int:
    """Return the highest degree for which each ghost is the value there of a polynomial through the nodes."""
    program, side = case.scheme.program, case.given.side
    boundary = program.step.boundaries[side]
    if not program.is_lattice or any(
        not isinstance(read, Datum) and not getattr(read, "post", False) for read in boundary.reads.values()
    ):
        raise NotApplicable("'degree' is for rules that use only populations after collision")
    inward = [across if side == "left" else -across for across, _ in program.velocities]
    amplitudes = [sympy.Dummy(real=True) for _ in inward]
    for degree in range(boundary.reach + 1):
        values = {
            label: amplitudes[read.component] * read.node**degree if isinstance(read, Value) else sympy.S.Zero
            for label, read in boundary.reads.items()
        }
        for target, rule in writes.items():
            ghost = amplitudes[target.component] * (target.node - inward[target.component]) ** degree
            if not is_zero(substituted(rule, values) - ghost):
                return degree - 1
    return boundary.reach


def prove(case: Case[Which, Rule]) -> Finding | Unproved:
    if case.expect.degree and any(
        rule.has(*case.region.variables) for rule in _writes(case.scheme, case.given.side).values()
    ):
        return Unproved("the degree may rise at particular parameter values")
    return by_identity(check, lambda case: _stated(case).values())(case)


KIND = Kind(Which, Rule, check, prove)
