"""The proofs of a claim about the modes of a boundary: over a region, and for every order of its rule."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.effort import attempt
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Gap, Steps, Witness
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.point.zeros import zeros_on_stable_root
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT
from lbmverify.analysis.stability.region.eigenvalue_problem import symbols
from lbmverify.analysis.stability.region.modes import Named, mode_steps
from lbmverify.analysis.stability.region.verdicts import VerdictSearch
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Induction, Judgement, Unproved
from lbmverify.claims.proofs import Check
from lbmverify.errors import Inconclusive
from lbmverify.kinds.stability.every_order import Tail, ratio_note
from lbmverify.kinds.stability.expected_modes import ExpectedMode
from lbmverify.kinds.stability.fields import listed
from lbmverify.kinds.stability.proofs import StepsOf, by_strata, on_stable_bulk, over_strata
from lbmverify.kinds.stability.worksheets import cell_figures, with_work, work_notes
from lbmverify.process.deadline import seconds_left
from lbmverify.scheme.linear import HalfLine
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import latex
from lbmverify.scheme.syntax import Formula

Routing = Callable[[Case[Any, Any]], Case[Any, Any]]

_ARGUMENT = (
    "Proved by cutting the region into cells on which no mode can appear, vanish or change its order,"
    " and deciding one point of each exactly."
)
_VERDICT_ARGUMENT = (
    "Proved by cutting the region into cells on which the verdict cannot change,"
    " and deciding one point of each exactly or in ball arithmetic."
)
_MOST_ORDERS = 8
"""How many orders are tried, until each zero of the base is a pole in every moment."""


def prove_over_region(case: Case[Any, Any], check: Check) -> Judgement | Unproved:
    form, sheet = linear_form(case.scheme), Worksheet()
    velocities = [velocity / form.lattice_velocity for velocity in _values(case, "group_velocity")]
    named, orders = Named(_values(case, "z"), _values(case, "kappa"), velocities), _values(case, "all_orders")
    gaps = []
    if any(mode.has_digits for mode in _described(case)):
        gaps.append("a mode is given by its digits, and a proof needs a formula")
    half_line = form.half_line(case.given.side)
    steps: StepsOf = partial(mode_steps, half_line, named, sheet=sheet)
    argument = _ARGUMENT
    if case.expect.model_fields_set == {"verdict"}:
        search = VerdictSearch(half_line, lambda point: gks(linear_form(case.at(point).scheme), half_line.side), sheet)
        steps, argument = search.steps, _VERDICT_ARGUMENT
    formulas = [*named.frequencies, *named.roots, *velocities, *orders]
    proof = by_strata(case, check, on_stable_bulk(case, steps, orders, gaps), formulas, argument)
    return with_work(proof, case, sheet, case.given.figure)


def _described(case: Case[Any, Any]) -> list[ExpectedMode]:
    return [*(case.expect.modes or ()), *(case.expect.raw_modes or ())]


def _values(case: Case[Any, Any], key: str) -> list[Expr]:
    """Return each formula that an expected mode has under a key."""
    given = (number for mode in _described(case) for number in listed(getattr(mode, key)))
    return [case.scope.value(number) for number in given if isinstance(number, Formula)]


def prove_for_every_order(case: Case[Any, Any], routed: Routing) -> Induction:
    """Reduce a claim about all orders of a rule to a few of them.

    Each further order divides the response by b(z, kappa). Where b vanishes to the order a >= 0, and the response of
    some order has a pole of order p, which is negative at a zero, that of m orders more has one of order

        max(0, p + m a).

    So once every zero of b is a pole in every moment, no mode comes or goes, and each pole order grows evenly. Both a
    and p are constant on the cells of the response divided by b, so one point of each tells from when on that is so.
    """
    tail, sheet = Tail(case), Worksheet()
    order, ratio = tail.order, tail.ratio(case.given.side)
    if ratio is not None and case.given.route == "fd" and case.scheme.definition.velocities:
        tail.follow_derived_rules(ratio, lambda member: symbols(_half_line(routed(member))))
    notes, figures = [ratio_note(ratio)], []
    if ratio is not None and ratio.base != 1:
        first = routed(case.member(tail.point()))
        start = first_regular_order(tail, ratio.base, sheet, routed)
        notes += work_notes(sheet, {"P": "The dispersion relation", "D": _determinant_at(tail)})
        if case.given.figure:
            figures = cell_figures(replace(case, region=first.region), sheet)
        tail.start_from(order, start)
        notes.append(
            f"From ${latex(order)} = {tail.starts[order]}$ on, each zero of $b$ on the stable root is a mode, on every"
            " cell. No mode comes or goes after that, and each pole order grows evenly."
        )
    tail.constant([value for key in ("z", "kappa", "group_velocity") for value in _values(case, key)], "a mode")
    if _values(case, "group_velocity"):
        tail.constant([linear_form(case.scheme.periodic()).lattice_velocity], "the lattice velocity")
    tail.affine(_values(case, "all_orders"))
    return tail.induction(_members_needed(case), notes, figures=figures)


def first_regular_order(tail: Tail, base: Expr, sheet: Worksheet, routed: Routing = lambda case: case) -> int:
    """Return the order from which on each zero of the base is a pole in every moment, throughout the region."""
    with attempt(thorough=math.isfinite(seconds_left(math.inf))):  # No samples can stand in for this step.
        points = _cell_points(routed(tail.case.member(tail.point())), base, sheet)
    delays = [_delay(tail, routed, base, point) for point in points]
    return int(tail.point(max(delays, default=0))[tail.order])


def _determinant_at(tail: Tail) -> str:
    """The determinant on the worksheet has been multiplied by the base, so it is that of the next order."""
    return f"The determinant at ${latex(tail.order)} = {tail.starts[tail.order] + 1}$, up to a factor"


def _half_line(case: Case[Any, Any]) -> HalfLine:
    return linear_form(case.scheme).half_line(case.given.side)


def _cell_points(case: Case[Any, Any], base: Expr, sheet: Worksheet) -> list[Point]:
    steps: Steps = iter([Witness({})])
    if case.region.intervals:
        steps = over_strata(case, partial(mode_steps, _half_line(case), Named(), sheet=sheet, divisor=base), [base])
    points = []
    for step in steps:
        if isinstance(step, Gap):
            raise Inconclusive(step.reason)
        if step.point not in points:
            points.append(step.point)
    return points


def _delay(tail: Tail, routed: Routing, base: Expr, point: Point) -> int:
    """Return after how many members each zero of the base is a pole in every moment, at one point of the region."""
    side = tail.case.given.side
    forms = (linear_form(routed(tail.case.member(tail.point(i))).at(point).scheme) for i in range(_MOST_ORDERS))
    zeros = None
    for index, form in enumerate(forms):
        if zeros is None:
            zeros = set(zeros_on_stable_root(form, side, substituted(base, point), FREQUENCY, ROOT))
        if not zeros or zeros <= {mode.z for mode in gks(form, side).modes if all(mode.orders.values())}:
            return index
    raise Inconclusive(f"a zero of the base is no pole in the first {_MOST_ORDERS} orders")


def _members_needed(case: Case[Any, Any]) -> int:
    """Return how many members show that the expected pole orders are the true ones.

    Two orders that change evenly are the same if they agree twice. But modes that are described without their z may
    pair off differently from member to member. Each wrong pair fits at most one member.
    """
    if not any(mode.all_orders for mode in _described(case)):
        return 1
    lists = [modes for modes in (case.expect.modes, case.expect.raw_modes) if modes]
    ambiguous = [modes for modes in lists if len(modes) > 1 and not all(isinstance(m.z, Formula) for m in modes)]
    return max([2, *(len(modes) ** 2 + 1 for modes in ambiguous)])
