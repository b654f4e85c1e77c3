"""The constant K in error ≈ K Δx^(r + 1/2), where errors O(Δx^r) at the boundaries decide the order."""

from functools import lru_cache

import sympy
from flint import arb, ctx
from sympy import Expr

from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.analysis.consistency.corresponding import (
    Corresponding,
    Place,
    Recurrence,
    corresponding,
    corresponding_scheme,
)
from lbmverify.analysis.consistency.corresponding.combination import Nodal
from lbmverify.analysis.consistency.corresponding.derivation import affected_nodes
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.modified.derivatives import DX, derivative_symbol
from lbmverify.analysis.consistency.modified.expansion import forcing
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.consistency.modified.radiation import Forcing, HalfLineError, Stencil
from lbmverify.analysis.consistency.modified.truncation import truncation
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.analysis.runs.convergence import DT, Problem, T, X, initial_formulas
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

_GUARD_BITS = 44
"""How many more bits the arithmetic has than the result needs."""


@lru_cache(maxsize=32)
def error_constant(scheme: Scheme, problem: Problem, bits: int = 20, *, enclose: bool = True) -> arb:
    """Return a ball around the predicted limit of the L² error over Δx^(r + 1/2), for a linear scalar scheme.

    The error obeys the corresponding finite-difference scheme, forced by the truncation errors. Their leading terms
    are Δx^r times a derivative of the solution at the boundary. Those of the first steps send out waves, and those of
    the later steps keep up a layer of a few nodes. Waves of different speeds and layers do not overlap in the limit, so

        K² = sum over the sides of (the waves' sum of squares + the layer's sum of squares at the final time).

    Both sums are enclosed, on a half-line. That K is the limit on a finite mesh is not proved: it takes the smaller
    truncation errors to stay smaller, which needs stability with both boundaries, uniformly in the mesh.
    Without `enclose`, the waves' sum is only estimated, to about five digits.
    """
    _check_scope(scheme, problem)
    order = predicted_order(scheme).order
    if order % 1 != 1 / 2 or order < 0:
        raise NotApplicable("it is derived where errors at a boundary give an order such as 3/2")
    found = corresponding(scheme)
    with ctx.workprec(bits + _GUARD_BITS):
        square = sum((_squares(found, problem, side, int(order), bits, enclose) for side in found.sides), arb(0))
        if not square.is_finite():
            raise Inconclusive("the error's constant was not enclosed")
        return square.nonnegative_part().sqrt()


def _check_scope(scheme: Scheme, problem: Problem) -> None:
    if len(scheme.program.conserved) > 1 or not is_linear(scheme):
        raise NotApplicable("it is derived for linear schemes with one conserved moment")
    if problem.scaling != "acoustic" or any(each.has(DX, DT) for each in (*problem.initial, *problem.solution)):
        raise NotApplicable("it is derived for Δt ∝ Δx, and a solution that is the same on every mesh")
    if problem.norm != "L2" or problem.data or problem.speed is not None or scheme.definition.data:
        raise NotApplicable("it is derived for the L2 norm, with the exact solution's trace as the datum")
    if problem.parameters or scheme.program.wall_offsets:
        raise NotApplicable("it is derived for walls at the last nodes, and parameters that are the same on every mesh")


def _squares(found: Corresponding, problem: Problem, side: Side, power: int, bits: int, enclose: bool) -> arb:
    """Return the limit of the sum of squares of the error that one side makes, over Δx^(2 power)."""
    scheme, (bulk,) = found.scheme, found.bulk
    if gks(linear_form(corresponding_scheme(scheme)), side).modes:
        raise NotApplicable(f"the {side} boundary has a mode, so its response is not square integrable")
    steps = max(each.first for each in found.later) if scheme.program.is_lattice else len(scheme.program.first_steps)
    first_errors = _first_errors(found, side, steps, power)
    own = {each.place.node: each for each in found.sides[side]}
    if any(forcing(found.derivation, each) for each in own.values()):
        raise NotApplicable(f"the sources keep forcing the {side} boundary")
    forced_nodes = [node + bulk.width for _, node in first_errors]
    nodes = range(1 + max([0, *own, *forced_nodes]))
    rows = [_stencil(own[node]) if node in own else _stencil(bulk, node, inward(side)) for node in nodes]
    later = [_leading_weight(scheme, own[node].place, power) if node in own else sympy.S.Zero for node in nodes]
    if not first_errors and not any(later):
        return arb(0)

    def residual(row: Stencil, n: int) -> Expr:
        return sympy.Add(*(weight * first_errors.get((n + time, node), 0) for (time, node), weight in row.items()))

    residuals = [Forcing([residual(row, n) for n in range(steps)], each) for row, each in zip(rows, later, strict=True)]
    while len(rows) - 1 > max(own, default=0) and not any(residuals[-1].first):  # it is a plain row of the bulk
        del rows[-1], residuals[-1]
    error = HalfLineError(_stencil(bulk, 0, inward(side)), rows, residuals)
    crossing_speed = problem.length / (problem.time * found.derivation.formulas.lattice_velocity)
    if not error.is_slower_than(crossing_speed):
        raise NotApplicable(f"by the final time the waves from the {side} boundary may have reached the other")
    at_start, at_end = (_derivative(scheme, problem, side, power, time) for time in (sympy.S.Zero, problem.time))
    waves = error.radiated(bits) if enclose else error.estimated(bits)
    return at_start * at_start * waves + at_end * at_end * error.layer()


def _first_errors(found: Corresponding, side: Side, steps: int, power: int) -> dict[tuple[int, int], Expr]:
    """Return the leading weight of the whole error after each of the first steps, by time and node."""
    errors = {}
    for step in range(1, steps + 1):
        (bulk,) = found.derivation.bulk(step)
        for node in range(affected_nodes(found.derivation.formulas, bulk, side, 0)):
            if weight := _leading_weight(found.scheme, Place(bulk.place.moment, side, node, step), power):
                errors[step, node] = weight
    return errors


def _leading_weight(scheme: Scheme, place: Place, power: int) -> Expr:
    """Return the w for which the truncation error is w Δx^power times that derivative in x, plus higher powers."""
    error = truncation(scheme, place, power)
    weight = sympy.cancel(error.leading / (DX**power * derivative_symbol(place.moment, "x", power)))
    if not weight.is_number or not weight.is_real:
        raise NotApplicable(f"the error of {place} is no real multiple of one derivative of the solution")
    return weight


def _stencil(recurrence: Recurrence, origin: int = 0, direction: int = 1) -> Stencil:
    """Return the residual's weights. Exact data cancel in the equation for the error."""
    weights = {recurrence.place.target: sympy.S.One}
    weights |= {atom: -weight for atom, weight in recurrence.value.items() if isinstance(atom, Nodal)}
    if not all(weight.is_real for weight in weights.values()):
        raise NotApplicable("it is derived for real weights")
    return {(atom.time, origin + direction * atom.node): weight for atom, weight in weights.items()}


def _derivative(scheme: Scheme, problem: Problem, side: Side, order: int, time: Expr) -> arb:
    """Return a derivative in x of the exact solution, at a boundary."""
    speed = flux(scheme)[0].diff(*scheme.program.conserved)
    solution = initial_formulas(scheme, problem, linear=True)[0].xreplace({X: X - speed * T})
    if problem.solution and sympy.simplify(problem.solution[0] - solution) != 0:
        raise NotApplicable("the given solution was not shown to solve the scheme's conservation law")
    if solution.has(sympy.Piecewise, sympy.Abs, sympy.sign, sympy.Max, sympy.Min, sympy.floor, sympy.ceiling):
        raise NotApplicable("it is derived for a smooth solution")
    place = {T: time, X: sympy.S.Zero if side == "left" else problem.length}
    return abs(enclosure(solution.diff(X, order).xreplace(place)))
