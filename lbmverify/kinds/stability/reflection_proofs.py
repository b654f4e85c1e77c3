"""The proofs of a claim about a reflection coefficient: over a region, and for every order and every mesh."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.analysis.stability.point.reflection import reflection
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, rational_in_waves
from lbmverify.analysis.stability.region.critical_curves import coefficients_of
from lbmverify.analysis.stability.region.formulas import BoundaryFormulas
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED, Claimed, reflection_steps
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Induction, Judgement, Unproved
from lbmverify.claims.proofs import Check
from lbmverify.claims.spellings import with_released_roots
from lbmverify.errors import Inconclusive
from lbmverify.kinds.stability.corrections import only_stratum
from lbmverify.kinds.stability.every_order import Tail, ratio_note
from lbmverify.kinds.stability.fields import Approximate, exact, listed
from lbmverify.kinds.stability.proofs import by_strata, on_stable_bulk
from lbmverify.kinds.stability.worksheets import with_work
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.syntax import Formula, parse

_ARGUMENT = (
    "Proved by cutting the region into cells on which the coefficient keeps its order and its leading term,"
    " and deciding one point of each exactly."
)
_BY_DIGITS = "a value is given by its digits, and a proof needs a formula"


def prove_over_region(case: Case[Any, Any], check: Check, distance: int) -> Judgement | Unproved:
    """Prove a case whose amplitudes are taken `distance` nodes from the boundary."""
    given, expect, sheet = case.given, case.expect, Worksheet()
    if (
        expect.leading is not None
        and expect.pole_order is None
        and (order := _order_inside(case, distance)) is not None
    ):
        stronger = replace(case, expect=expect.model_copy(update={"pole_order": order}))
        proof = prove_over_region(stronger, check, distance)
        if isinstance(proof, Judgement) and proof.holds:
            return proof
    z, kappa = (case.scope.value(each) if each else None for each in (given.z, given.kappa))
    orders, leading, finite = (_values(case, each) for each in (expect.pole_order, expect.leading, expect.value))
    formula = _formula(case)
    terms = [*((sympy.S.Zero, each) for each in finite), *zip(orders, leading, strict=False)] if z is not None else []
    gaps = [_BY_DIGITS] if _has_digits(case) else []
    if leading and not orders:
        gaps.append("the pole order is not the same throughout, so a proof of 'leading' needs 'pole_order' too")
    claimed = Claimed(z, kappa, distance, terms, formula if formula is None else rational_in_waves(formula))
    steps = partial(reflection_steps, linear_form(case.scheme).half_line(given.side), claimed, sheet=sheet)
    named = [each for each in (z, kappa, formula, *leading, *finite, *orders) if each is not None]
    proof = by_strata(case, check, on_stable_bulk(case, steps, orders, gaps), named, _ARGUMENT)
    return with_work(proof, case, sheet, given.figure)


def derived_formula(case: Case[Any, Any], distance: int) -> Expr:
    """Return the coefficient, with the amplitudes taken `distance` nodes from the boundary."""
    half_line = linear_form(case.scheme).half_line(case.given.side)
    formulas = BoundaryFormulas(half_line, only_stratum(case, coefficients_of(half_line)))
    return formulas.reflection * (REFLECTED / INCIDENT) ** distance


def _order_inside(case: Case[Any, Any], distance: int) -> Formula | None:
    """Return the pole order of a single coefficient at one point of the region. A proof of `leading` needs it."""
    points = case.region.samples()
    if not points or case.given.z is None or isinstance(case.expect.leading, list):
        return None
    there = case.at(points[0])
    z, kappa = exact(there.given.z, there.scope), there.given.kappa and exact(there.given.kappa, there.scope)
    (term, *_), *_ = reflection(linear_form(there.scheme), case.given.side).at(z, kappa, distance)
    return None if term.pole_order is None else parse(str(term.pole_order))


def _numbers(entries: Any) -> list[Formula | Approximate]:
    """Return one entry, or all those of a matrix."""
    return [each for row in listed(entries) for each in listed(row)]


def _values(case: Case[Any, Any], entries: Any) -> list[Expr]:
    return [case.scope.value(each) for each in _numbers(entries) if isinstance(each, Formula)]


def _has_digits(case: Case[Any, Any]) -> bool:
    return any(isinstance(each, Approximate) for each in _numbers(case.expect.leading) + _numbers(case.expect.value))


def _formula(case: Case[Any, Any]) -> Expr | None:
    if case.expect.formula is None:
        return None
    names = case.scope.including({"z": FREQUENCY, "kappa_reflected": REFLECTED, "kappa_incident": INCIDENT})
    return with_released_roots(names, case.given.side).value(case.expect.formula)


def prove_for_every_member(case: Case[Any, Any]) -> Induction:
    """Reduce a claim about all orders of a rule, or all meshes, to two of each.

    One more order multiplies what the rule leaves of a wave by b(z, kappa). So it multiplies the coefficient by

        b(z, kappa_incident) / b(z, kappa_reflected),

    and one more node between the boundary and the origin multiplies it by kappa_reflected/kappa_incident. The pole
    order therefore changes by the same amount each time, and the leading coefficient by the same factor.
    """
    given, expect, tail = case.given, case.expect, Tail(case)
    ratio = tail.ratio(given.side)
    if ratio is not None and not ratio.for_every_root:
        raise Inconclusive("a proof for every order needs an irreducible dispersion relation")
    if _has_digits(case):
        raise Inconclusive(_BY_DIGITS)
    tail.constant(_values(case, [given.z, given.kappa]), "the point")
    notes = [ratio_note(ratio)]
    if given.origin == "left" and "J" in case.values:
        tail.affine([case.values["J"]])
        notes.append("One more node multiplies the coefficient by the ratio of the two roots.")
    orders = tail.affine(_values(case, expect.pole_order))
    formula = _formula(case)
    tail.geometric([*_values(case, expect.leading), *([] if formula is None else [formula])])
    values = tail.geometric(_values(case, expect.value))
    is_falling = [all(order.diff(name).is_nonpositive for name in tail.starts) for order in orders]
    if not (is_falling and all(is_falling)):
        _require_nonzero(tail, values)
    notes.append("The pole order changes by the same amount each time, and the leading coefficient by the same factor.")
    return tail.induction(2, notes)


def _require_nonzero(tail: Tail, values: list[Expr]) -> None:
    """A value other than zero fixes the pole order at 0. A zero may lose an order from member to member, and end."""
    corners = product(*([(name, tail.point(index)[name]) for index in (0, 1)] for name in tail.starts))
    region = tail.case.member(tail.point()).region
    for corner, value in product(map(dict, corners), values):
        if region.find(sympy.Eq(substituted(value, corner), 0, evaluate=False)) is not None:
            raise Inconclusive("a value that is zero for every member needs a 'pole_order' that does not rise")
