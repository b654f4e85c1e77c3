"""Carry a result that was derived with the parameters as symbols over to every point of a region, and every order."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

import sympy

from lbmverify.algebra.region import Interval, Region
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.derivation import Derivation, derivation_of
from lbmverify.analysis.consistency.corresponding.uniqueness import Uniqueness
from lbmverify.analysis.consistency.every_order.derivation import OpenDerivation
from lbmverify.analysis.consistency.every_order.rules import OpenScheme
from lbmverify.analysis.consistency.every_order.uniqueness import OpenUniqueness
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Induction, Judgement, Unproved
from lbmverify.claims.proofs import Check
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.consistency.fields import chosen_scheme, scaling_of
from lbmverify.kinds.consistency.strata import common_zero, factors, over_strata

Prove: TypeAlias = Callable[[Case[Any, Any], Derivation], Judgement | Unproved]
Targets: TypeAlias = Callable[[Case[Any, Any]], list[Place]]
"""Gives the places whose recurrences a case rests on."""

_MOST_MEMBERS = 24
"""How many of the first orders may be left to be decided one by one."""


def derivation_for(case: Case[Any, Any]) -> Derivation:
    return derivation_of(chosen_scheme(case), case.given.linearised)


def for_every_point(case: Case[Any, Any], check: Check, targets: Targets, prove: Prove) -> Judgement | Unproved:
    """Prove a claim on Taylor series over its region, on the recurrences that have the parameters as symbols."""

    def attempt(part: Case[Any, Any]) -> tuple[Judgement | Unproved, Uniqueness, list[Place]]:
        derivation = derivation_for(part)
        return prove(part, derivation), Uniqueness(derivation), targets(part)

    return over_strata(case, check, attempt)


@contextlib.contextmanager
def opened_scheme(case: Case[Any, Any]) -> Iterator[OpenScheme]:
    """Give the scheme with the endless range as a symbol. A formula that needs a number there leaves the case open."""
    if len(case.onward) > 1 or getattr(case.given, "linearised", False):
        raise Inconclusive("a proof for every order needs one endless range, and a scheme that is not linearised")
    try:
        scheme = case.scheme.with_unknown_flux() if case.given.flux == "any" else case.scheme
        yield OpenScheme(scheme, case.onward[0].variable)
    except InputError as error:
        raise Inconclusive(f"a formula has no closed form for every order ({error.message})") from None


def from_order(case: Case[Any, Any], opened: OpenScheme, least: int) -> Case[Any, Any]:
    """Return the case in which the order is any real number from `least` on."""
    orders = Interval(opened.order, sympy.Max(least, case.onward[0].first), sympy.oo, True, False)
    return replace(
        case, base=opened.scheme, region=Region((orders, *case.region.intervals), case.region.where), onward=()
    )


def induction(case: Case[Any, Any], proof: Judgement | Unproved, least: int, argument: str) -> Induction | Unproved:
    """Return a proof from the order `least` on, with the orders that remain. The first in its range is among them."""
    (orders,) = case.onward
    if isinstance(proof, Unproved):
        near = (sympy.floor(point[orders.variable]) for point in proof.points if orders.variable in point)
        return Unproved(proof.reason, [{orders.variable: each + more} for each in near for more in (0, 1)])
    if least - orders.first > _MOST_MEMBERS:
        return Unproved(f"the closed form holds only from {orders.variable} = {least} on")
    members = [{orders.variable: sympy.Integer(each)} for each in range(orders.first, least + orders.step)]
    note = f"{argument} That holds from {orders.variable} = {least} on, and the orders before are proved one by one."
    return Induction(replace(proof, notes=[*proof.notes, note]), members or [{orders.variable: orders.first}])


def for_every_order(
    case: Case[Any, Any],
    power: Callable[[Case[Any, Any]], int],
    targets: Targets,
    prove: Prove,
) -> Induction | Unproved:
    """Prove a claim on Taylor series up to Δx^power, on the recurrences that have the order as a symbol."""
    if scaling_of(case) == "diffusive":
        return Unproved("under Δt ∝ Δx² there is no proof for every order")
    with opened_scheme(case) as opened:
        highest = power(from_order(case, opened, 0))
        derivation = OpenDerivation(opened, highest)
        least = max(derivation.least, OpenUniqueness(derivation).least)
        for locus in OpenUniqueness(derivation).loci(targets(from_order(case, opened, least))):
            own = [each for each in factors(locus[0]) if each.free_symbols == {opened.order}]
            while own and (point := common_zero(from_order(case, opened, least), [sympy.Mul(*own), *locus])):
                least = max(int(sympy.floor(point[opened.order])) + 1, least + 1)
                if least > _MOST_MEMBERS:
                    return induction(case, Unproved("some orders may have a smaller recurrence", [point]), least, "")

        def attempt(part: Case[Any, Any]) -> tuple[Judgement | Unproved, Uniqueness, list[Place]]:
            values = {name: part.values[name] for name in case.chosen}
            if values == {name: case.values[name] for name in case.chosen}:
                return prove(part, derivation), OpenUniqueness(derivation), targets(part)
            with opened_scheme(replace(case, values=part.values)) as there:
                own = OpenDerivation(there, highest)
            if own.least > least:
                raise Inconclusive("at particular parameter values the closed form begins at a later order")
            return prove(replace(part, base=there.scheme), own), OpenUniqueness(own), targets(part)

        proof = over_strata(from_order(case, opened, least), None, attempt, kept=opened.order)
    argument = (
        "The rule's sum has a generating function in closed form, so the recurrence is derived with the order as a "
        "symbol. Its Taylor series needs only that function's first derivatives at 1."
    )
    return induction(case, proof, least, argument)
