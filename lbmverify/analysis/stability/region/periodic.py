"""Prove that the periodic scheme is stable throughout a region, or that it is stable nowhere in it."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial

import sympy
from sympy import ImmutableMatrix, Symbol
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.effort import note_shortfall, seconds_allowed
from lbmverify.algebra.inequalities import solution
from lbmverify.algebra.polynomials import Polynomial, degree, discriminant, factors
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Gap, Steps, Witness, or_along_lines, witnesses
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.damping import damping_by_cell
from lbmverify.analysis.stability.region.schur_cohn import COSINE, SchurCohn, margins
from lbmverify.analysis.stability.region.symbol_conditions import (
    bounded,
    bounded_at_ends,
    cyclic,
    same_damping,
    semisimple_at_ends,
)
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left, time_limit

Stencil = Mapping[int, ImmutableMatrix]

Question = Callable[[Bulk, SchurCohn], Boolean]

SECONDS = 4.0
"""How long the solver may take over one question, in the first attempt at a proof."""
_LAST_MOMENT = 0.5
"""A solver that gives up with fewer seconds left has run out of time, and not out of methods."""
EXCEPTIONS = 4
"""How many points may escape the general argument, to be checked one by one."""

ON_CIRCLE = (COSINE >= -1) & (COSINE <= 1)


def find(stratum: Stratum, condition: Boolean) -> Point | None:
    """Return values of the free parameters and of the other symbols at which `condition` holds in the stratum."""
    return _solution(sympy.And(*_within(stratum), condition), tuple(stratum.free.values()))


def _solution(condition: Boolean, variables: Sequence[Symbol]) -> Point | None:
    with time_limit(seconds_allowed(SECONDS)):
        try:
            return solution(condition, variables)
        except Inconclusive as reason:
            if seconds_left(0) < _LAST_MOMENT:
                note_shortfall(str(reason))
            raise


@lru_cache(maxsize=256)
def _within(stratum: Stratum) -> list[Boolean]:
    defined = [sympy.Ne(stratum.expression(denominator, {}), 0) for _, denominator in stratum.values.values()]
    try:
        return [stratum.region.condition.xreplace(stratum.parameters), *defined]
    except TypeError:
        raise Inconclusive("the region's conditions are not defined on one of its curves") from None


@lru_cache(maxsize=256)
def _asked(question: Question, stencil: tuple[tuple[int, ImmutableMatrix], ...], stratum: Stratum) -> Boolean:
    """Return a condition on the bulk, which every claim about a boundary of the same scheme needs again."""
    return question(Bulk.of(dict(stencil), stratum), SchurCohn(stratum))


def stable_steps(stencil: Stencil, stratum: Stratum) -> Steps:
    """Yield the points that escape the proof of stability.

    The Schur-Cohn recursion gives a polynomial condition S under which the symbol's powers are bounded, and

        for all parameters in the stratum, and all -1 <= cos(theta) <= 1:   S(parameters, cos(theta))

    is decided over the reals. S is only sufficient, so a few points where it fails are left to the exact check. If
    S is long, the waves with 0 < theta < pi are decided by cells (`region.damping`).
    """
    directly = partial(_throughout, bounded, stencil)
    if (cells := _decided_cells(stencil, stratum)) is None:
        yield from directly(stratum)
    else:
        yield from _exceptions(cells, True, stratum, directly)
        yield from _throughout(bounded_at_ends, stencil, stratum)


def _decided_cells(stencil: Stencil, stratum: Stratum) -> list[tuple[Cell, bool | None]] | None:
    """Return whether each cell damps, if that is known for all the open ones."""
    with contextlib.suppress(Inconclusive):
        cells = damping_by_cell(Bulk.of(stencil, stratum), stratum)
        if cells is not None and all(damps is not None or cell.codimension for cell, damps in cells):
            return cells
    return None


def _exceptions(
    cells: list[tuple[Cell, bool | None]], wanted: bool, stratum: Stratum, directly: Callable[[Stratum], Steps]
) -> Steps:
    """Yield the steps for the cells that don't have the `wanted` answer."""
    others = [cell for cell, damps in cells if damps != wanted]
    if open_cells := [cell for cell in others if cell.codimension == 0]:
        yield from (Witness(stratum.point(cell), suspect=True) for cell in open_cells)
        yield Gap("whether the bulk damps its waves changes within the region", doubtful=True)
        return
    yield from witnesses(stratum, [cell for cell in others if cell.curve is None])
    for curve in factors(cell.curve for cell in others if cell.curve is not None):
        if part := stratum.on(curve):
            yield from or_along_lines(directly, part)
        else:
            yield Gap("eigenvalues of the symbol touch the unit circle along a curve", doubtful=True)


def no_growth_steps(stencil: Stencil, stratum: Stratum) -> Steps:
    """Yield the points that escape the proof that no eigenvalue is outside the circle."""
    return _throughout(lambda bulk, conditions: conditions.roots(bulk.determinant, "closed"), stencil, stratum)


def damping_steps(stencil: Stencil, stratum: Stratum) -> Steps:
    """Yield points that stand for the rest in which waves are undamped, if the scheme is stable."""
    return _throughout(same_damping, stencil, stratum)


def _throughout(question: Question, stencil: Stencil, stratum: Stratum) -> Steps:
    """Yield the points where a condition fails for some theta, and one where it doesn't. Edges are asked anew."""
    try:
        condition, regular = _asked(question, tuple(stencil.items()), stratum), sympy.true
        edges = stratum.edges if len(stratum.free) > 1 else []
        for _ in range(EXCEPTIONS + len(edges)):
            found = find(stratum, regular & ON_CIRCLE & ~condition)
            if found is None:
                if question is same_damping and (found := find(stratum, regular)) is not None:
                    yield _witness(stratum, found)
                return
            yield _witness(stratum, found)
            edge = next((each for each in edges if stratum.expression(each, {}).xreplace(found) == 0), None)
            if edge is not None and (part := stratum.on(edge)):
                yield from or_along_lines(partial(_throughout, question, stencil), part)
                regular &= sympy.Ne(stratum.expression(edge, {}), 0)
            else:
                regular &= _elsewhere(stratum, found)
        raise Inconclusive("eigenvalues of the symbol meet or touch the unit circle at many parameter values")
    except Inconclusive as reason:
        yield Gap(str(reason))
    yield from or_along_lines(partial(_transitions, stencil), stratum)


def unstable_steps(stencil: Stencil, stratum: Stratum, jordan: bool = True) -> Steps:
    """Yield the points that escape the proof of instability. Without `jordan`, that is of exponential growth.

    A few wave numbers, and those just beside 0 and pi, show it everywhere. A parameter that escapes them adds its own.
    """
    directly = partial(_unstable_throughout, stencil, jordan=jordan)
    cells = _decided_cells(stencil, stratum)
    return directly(stratum) if cells is None else _exceptions(cells, False, stratum, directly)


def _unstable_throughout(stencil: Stencil, stratum: Stratum, jordan: bool) -> Steps:
    bulk, conditions = Bulk.of(stencil, stratum), SchurCohn(stratum)
    try:
        parts = [each for each in factors([bulk.determinant]) if degree(each, Z)]
        quiet = sympy.And(*(conditions.roots(each, "closed") for each in parts))
        if jordan:
            quiet &= conditions.roots(bulk.determinant, "simple") | conditions.all_zero(cyclic(bulk))
        remaining = sympy.And(*(quiet.xreplace({COSINE: sympy.Integer(k)}) for k in (1, 0, -1)))
        remaining &= _beside(quiet, 1) & _beside(quiet, -1)
        if jordan:
            remaining &= semisimple_at_ends(bulk, conditions)
        for _ in range(2 * EXCEPTIONS):
            if (found := find(stratum, remaining)) is None:
                return
            yield _witness(stratum, found)
            remaining &= _elsewhere(stratum, found)
            if wave := _solution(ON_CIRCLE & ~quiet.xreplace(found), [COSINE]):
                remaining &= quiet.xreplace(wave)
        raise Inconclusive("the unstable wave number keeps changing with the parameters")
    except Inconclusive as reason:
        yield Gap(str(reason))
    yield from or_along_lines(partial(_transitions, stencil), stratum)


def _witness(stratum: Stratum, found: Point) -> Witness:
    return Witness({name: value.xreplace(found) for name, value in stratum.parameters.items()}, suspect=True)


def _elsewhere(stratum: Stratum, found: Point) -> Boolean:
    return sympy.Or(*(sympy.Ne(name, found[name]) for name in stratum.free.values()))


def _beside(condition: Boolean, end: int) -> Boolean:
    """Return the condition at cosines just inside `end`, where a polynomial has the sign of its first Taylor term."""

    def limit(relation: Boolean) -> Boolean:
        terms = sympy.Poly((relation.lhs - relation.rhs).xreplace({COSINE: end - end * COSINE}), COSINE).all_coeffs()
        value = relation.func(0, 0)
        for term in filter(None, terms):
            value = (sympy.Ne(term, 0) & relation.func(term, 0)) | (sympy.Eq(term, 0) & value)
        return value

    return condition.xreplace({each: limit(each) for each in condition.atoms(sympy.Rel) if each.has(COSINE)})


def _transitions(stencil: Stencil, stratum: Stratum) -> Steps:
    """Yield points on and beside each curve where a sign that decides stability starts to change with theta."""
    cells = stratum.cells(transition_curves(stencil, stratum))
    in_square_roots = [cell for cell in cells if all(value.minimal.degree() <= 2 for value in cell.point.values())]
    yield from witnesses(stratum, in_square_roots)


def transition_curves(stencil: Stencil, stratum: Stratum) -> list[Polynomial]:
    parts = factors([Bulk.of(stencil, stratum).determinant])
    signs = factors(stratum.norm(margin) for each in parts for margin in margins(each))
    curves = [each.subs({KAPPA: end}) for each in signs for end in (1, -1)]
    for each in signs:
        with contextlib.suppress(Inconclusive):
            curves.append(discriminant(each, KAPPA))
    return curves
