"""Solve exactly the conditions that the weights must meet as equations: a steady base state, and an order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.symbols import is_undefined
from lbmverify.analysis.consistency.corresponding import corresponding
from lbmverify.analysis.consistency.modified.prediction import OrderLimit, predicted_order
from lbmverify.analysis.consistency.modified.truncation import DEPTH, truncation
from lbmverify.analysis.design.problem import DesignProblem, Solutions
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.steadiness import Unsteady

ORDER_SETTINGS = 3
"""The ends of a range and its middle. The order that an error costs may be another at an end, such as ω = 2."""


def solutions(problem: DesignProblem) -> list[Solutions]:
    """Return the families of weights, within their bounds, that keep the base state and allow the order.

    A truncation error is a series in Δx, whose coefficients are formulas in the weights w:

        error = Δx^r (c_1(w) term_1 + c_2(w) term_2 + ...) + O(Δx^(r+1)).

    While some error at the boundary allows less than the order, its leading c_k(w) = 0 are solved, for all values of
    the parameters that have a range. Each round fixes at least one more weight, so the rounds come to an end.
    """
    found: list[Solutions] = []
    waiting = [Solutions(problem.free, {})]
    while waiting:
        family = waiting.pop(0)
        if family.typical is None or family in found:
            continue
        if (unmet := _unmet(problem, family)) is None:
            found.append(family)
        elif unmet:
            waiting += _solved(family, [part for each in unmet for part in _for_all_settings(problem, each)])
    return found


def limits_at(scheme: Scheme, side: Side) -> list[OrderLimit]:
    """Return the order that each error at one side allows."""
    try:
        return [limit for limit in predicted_order(scheme).limits if limit.place.side == side]
    except NotApplicable as reason:
        raise NotApplicable(f"an order cannot be imposed, since none can be derived: {reason}") from None


def _unmet(problem: DesignProblem, family: Solutions) -> list[Expr] | None:
    """Return the next formulas that must vanish, or None if no more need to. With none listed, no weights would do."""
    general = problem.with_weights(family.weights()).symbolic(*(each.variable.name for each in problem.ranges))
    try:
        linear_form(general)
    except Unsteady as fault:
        if not family.solved and not fault.defect.has(*family.weights()):
            raise
        return [fault.defect]
    if problem.order is None:
        return None
    typical = problem.with_weights(family.weights(family.typical))
    limits = (limit for each in problem.settings(ORDER_SETTINGS) for limit in limits_at(typical.at(each), problem.side))
    too_low = [limit for limit in limits if limit.order < problem.order]
    if not too_low:
        return None
    # An error of an earlier step comes first: those of later steps contain it, times further weights.
    first = min(too_low, key=lambda limit: (limit.truncation.order, limit.place.step or sympy.oo))
    found = corresponding(general)
    return [weight for weight, _ in truncation(found.scheme, first.place, 2 * DEPTH, linearised=found.linearised).terms]


def _for_all_settings(problem: DesignProblem, formula: Expr) -> list[Expr]:
    """Return formulas in the weights alone which make `formula` vanish, whatever the other parameters are."""
    weights = [each.variable for each in problem.free]
    numerator = sympy.expand(sympy.numer(sympy.together(formula)))
    coefficients: dict[Expr, Expr] = defaultdict(int)
    for term in sympy.Add.make_args(numerator):
        coefficient, others = term.as_independent(*(numerator.free_symbols - set(weights)), as_Add=False)
        if others.has(*weights):
            raise Inconclusive(f"a condition has a weight and a ranging parameter inside one function: {others}")
        coefficients[others] += coefficient
    return list(coefficients.values())


def _solved(family: Solutions, equations: Sequence[Expr]) -> Iterator[Solutions]:
    """Yield families that between them hold each solution. One factor of one equation is solved at a time."""
    reduced = (sympy.numer(sympy.cancel(substituted(each, family.solved))) for each in equations)
    left = sorted((each for each in reduced if each != 0), key=sympy.count_ops)
    if not left:
        yield family
        return
    for factor in sympy.Mul.make_args(sympy.factor(left[0])):
        base = factor.base if factor.is_Pow and factor.exp.is_positive else factor
        if not base.free_symbols:
            continue
        name, degenerate = _easiest(base, family)
        for root in _roots(base, name):
            solved = {other: sympy.cancel(value.subs(name, root)) for other, value in family.solved.items()}
            if not any(map(is_undefined, solved.values())):
                yield from _solved(Solutions(family.bounds, solved | {name: root}), left[1:])
        if degenerate:
            yield from _solved(family, [*degenerate, base, *left[1:]])


def _easiest(formula: Expr, family: Solutions) -> tuple[Symbol, list[Expr]]:
    """Return the weight to solve for, and the equation, if any, under which the formula loses its degree in it."""

    def difficulty(name: Symbol) -> tuple[float, bool]:
        polynomial = formula.as_poly(name)
        return (float("inf"), True) if polynomial is None else (polynomial.degree(), not polynomial.LC().is_number)

    name = min((each.variable for each in family.free if formula.has(each.variable)), key=difficulty)
    polynomial = formula.as_poly(name)
    return name, [] if polynomial is None or polynomial.LC().is_number else [polynomial.LC()]


def _roots(formula: Expr, name: Symbol) -> list[Expr]:
    """Return the roots that may be real."""
    polynomial = formula.as_poly(name)
    if polynomial is None or polynomial.degree() > 2:
        try:
            roots = sympy.solve(formula, name, cubics=False, quartics=False)
        except NotImplementedError:
            roots = []
        if not roots or any(root.has(sympy.RootOf, sympy.LambertW) for root in roots):
            raise Inconclusive(f"the condition {formula} = 0 has no solution for {name} that a scheme file can state")
    else:
        roots = list(sympy.roots(polynomial))
    return [root for root in roots if root.is_real is not False]
