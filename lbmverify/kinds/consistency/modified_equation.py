"""The modified equations of a scheme's corresponding finite-difference scheme.

A place is a value such as `u[n+1, j]`, `u[n+1, J-1]` or `u[2, 0]`. Its formula may use `dx` for Δx, the derivatives
`u_t`, `u_x`, `u_xx`, …, the datum `g` with `g_t`, …, and `ddx(…)` for a derivative in x.
"""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr

from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.modified.equations import ModifiedEquation, modified_equation_in
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero
from lbmverify.errors import InputError
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme, scaling_of
from lbmverify.kinds.consistency.generic import derivation_for, for_every_order, for_every_point
from lbmverify.kinds.consistency.strata import common_zero
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression


class Depth(Linearisable):
    order: Expression = parse("0")
    """The highest power of dx that the equations keep."""


class ModifiedEquations(Expect):
    equations: dict[Expression, Expression] = {}
    """For each place, what is O(dx^(order + 1)). That is `u_t + …`, or for a boundary condition the new value minus the
    right side, as in `u - g`."""


def _places(case: Case[Depth, ModifiedEquations]) -> list[Place]:
    return list(map(Reader(case, chosen_scheme(case)).place, case.expect.equations))


def _places_used(case: Case[Depth, ModifiedEquations]) -> list[Place]:
    """The moments of a node are solved for together, and a condition needs the bulk's equation.

    In the bulk of a linear scheme for one moment, the equation is the series of the one root z(kappa) through 1. Every
    recurrence has that root, so it does not matter if a point has a smaller one.
    """
    moments = list(map(str, case.scheme.program.conserved))
    in_bulk = all(place.side is None and place.step is None for place in _places(case))
    if in_bulk and len(moments) == 1 and not case.onward and is_linear(chosen_scheme(case)):
        return []
    return [replace(place, moment=moment) for place in (Place(""), *_places(case)) for moment in moments]


def _pairs(
    case: Case[Depth, ModifiedEquations], derivation: Derivation
) -> Iterator[tuple[Formula, Expr, ModifiedEquation]]:
    reader, order = Reader(case, chosen_scheme(case)), case.scope.integer(case.given.order)
    for place, formula in zip(_places(case), case.expect.equations.values(), strict=True):
        try:
            found = modified_equation_in(derivation, place, order, scaling_of(case))
        except InputError as error:
            raise InputError(error.message, error.location or case.given.order.location) from None
        yield formula, reader.differential(formula), found


def _judged(case: Case[Depth, ModifiedEquations], derivation: Derivation) -> Judgement:
    parts = []
    for formula, stated, found in _pairs(case, derivation):
        expected = f"{found.place}: {' '.join(formula.text.split())} = {found.remainder}"
        parts.append(certified(nonzero(stated - found.expression, case.region), expected, str(found), formula.location))
    return all_of(parts)


def check(case: Case[Depth, ModifiedEquations]) -> Judgement:
    return replace(_judged(case, derivation_for(case)), repeat=case.analyze_command("--only", "modified"))


def _proved(case: Case[Depth, ModifiedEquations], derivation: Derivation) -> Judgement | Unproved:
    """An identity in the parameters holds wherever the equation keeps its form."""
    pairs = list(_pairs(case, derivation))
    formulas = [each for _, stated, found in pairs for each in (stated, *found.weights)]
    finding = by_identity(lambda _: _judged(case, derivation), lambda _: formulas)(case)
    if isinstance(finding, Unproved):
        return finding
    for *_, found in pairs:
        if (point := common_zero(case, found.obstacles)) is not None:
            return Unproved(f"the equation for {found.place} changes its form in the region", [point])
    return finding


def prove(case: Case[Depth, ModifiedEquations]) -> Judgement | Unproved:
    return for_every_point(case, check, _places_used, _proved)


def prove_onward(case: Case[Depth, ModifiedEquations]) -> Induction | Unproved:
    return for_every_order(case, lambda _: case.scope.integer(case.given.order) + 1, _places_used, _proved)


KIND = OwnKind(Depth, ModifiedEquations, check, prove, searches=5, prove_onward=prove_onward)
