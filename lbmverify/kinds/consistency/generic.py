"""Carry a result that was derived with the parameters as symbols over to every point of a region, and every order."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.derivation import Derivation, derivation_of
from lbmverify.analysis.consistency.every_order.derivation import OpenDerivation
from lbmverify.analysis.consistency.every_order.rules import OpenScheme
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Induction, Judgement, Unproved
from lbmverify.claims.proofs import Check
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.consistency.fields import chosen_scheme, scaling_of

Prove: TypeAlias = Callable[[Case[Any, Any], Derivation], Judgement | Unproved]

_MOST_MEMBERS = 24
"""How many of the first orders may be left to be decided one by one."""


def common_zero(case: Case[Any, Any], weights: Sequence[Expr]) -> Point | None:
    """Return a point of the region where all of some weights are zero. There is none if there are no weights."""
    vanishing = sympy.And(*(sympy.Eq(weight, 0) for weight in weights))
    return None if not weights or vanishing is sympy.false else case.region.find(vanishing)


def _factors(divisors: Iterable[Expr]) -> list[Expr]:
    factors = (factor for divisor in divisors for factor in sympy.Mul.make_args(divisor))
    bases = {factor.base if factor.is_Pow and factor.exp.is_Integer else factor for factor in factors}
    return sorted((base for base in bases if not base.is_number), key=str)


def fault_of_smaller_recurrence(case: Case[Any, Any], check: Check, divisors: Iterable[Expr]) -> Unproved | None:
    """Check the case at a zero of each factor of the elimination's divisors, and return a point where it is false.

    The recurrence in symbols holds there too. But the point may have a smaller one, with other errors.
    """
    for factor in _factors(divisors):
        point = common_zero(case, [factor])
        if point is not None and not check(case.at(point)).holds:
            return Unproved("at a point of the region a smaller recurrence has another result", [point], doubtful=True)
    return None


def derivation_for(case: Case[Any, Any]) -> Derivation:
    return derivation_of(chosen_scheme(case), case.given.linearised)


def for_every_point(case: Case[Any, Any], check: Check, places: Iterable[Place], prove: Prove) -> Judgement | Unproved:
    """Prove a claim on Taylor series over its region, on the recurrences that have the parameters as symbols."""
    derivation = derivation_for(case)
    proof = prove(case, derivation)
    if isinstance(proof, Unproved):
        return proof
    divisors = [divisor for place in places for divisor in derivation.divisors(place)]
    return fault_of_smaller_recurrence(case, check, divisors) or proof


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
    targets: Callable[[Case[Any, Any]], Iterable[Place]],
    prove: Prove,
) -> Induction | Unproved:
    """Prove a claim on Taylor series up to Δx^power, on the recurrences that have the order as a symbol."""
    if scaling_of(case) == "diffusive":
        return Unproved("under Δt ∝ Δx² there is no proof for every order")
    with opened_scheme(case) as opened:
        derivation = OpenDerivation(opened, power(from_order(case, opened, 0)))
        least = derivation.least
        divisors = [each for place in targets(from_order(case, opened, least)) for each in derivation.divisors(place)]
        for factor in _factors(divisors):
            while factor.has(opened.order) and (point := common_zero(from_order(case, opened, least), [factor])):
                least = max(int(sympy.floor(point[opened.order])) + 1, least + 1)
                if least > _MOST_MEMBERS:
                    return induction(case, Unproved("some orders may have a smaller recurrence", [point]), least, "")
        proof = prove(from_order(case, opened, least), derivation)
    argument = (
        "The rule's sum has a generating function in closed form, so the recurrence is derived with the order as a "
        "symbol. Its Taylor series needs only that function's first derivatives at 1."
    )
    return induction(case, proof, least, argument)
