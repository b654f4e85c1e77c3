"""A search in floating point for a solution of some inequalities. It is not trusted: its point is checked exactly."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import sympy
from flint import arb, ctx
from sympy import Symbol

from lbmverify.algebra.decide.enclosure import Balls
from lbmverify.algebra.decide.logic import Condition, negation, plain
from lbmverify.algebra.inequalities.boxes import ClosedRange
from lbmverify.algebra.inequalities.question import Question
from lbmverify.algebra.points import Point

_EVALUATIONS = 2000
_BITS = 64
_LARGEST_DENOMINATOR = 10**9
_WIDEST = 10**9
"""A box that reaches further than this is not searched."""
_HOPELESS = -1e30
"""The margin of a condition that is false everywhere, or undefined."""


def likeliest_solution(question: Question, spans: Mapping[Symbol, ClosedRange]) -> Point | None:
    """Return the point of a bounded box at which the conditions hold by the widest margin that DIRECT finds.

    That is the global optimiser of Jones, Perttunen and Stuckman (1993), which needs no derivatives and no seed.
    """
    from scipy.optimize import direct

    ends = [(low, high) for low, high in spans.values() if low is not None and high is not None and low < high]
    if len(ends) < len(spans) or any(abs(end) > _WIDEST for pair in ends for end in pair):
        return None
    bounds = [(float(low), float(high)) for low, high in ends]
    if any(low == high for low, high in bounds):
        return None
    goal = sympy.And(question.wanted, negation(question.unwanted))

    def shortfall(values: Sequence[float]) -> float:
        return -_margin(goal, Balls({name: arb(float(value)) for name, value in zip(spans, values, strict=True)}))

    with ctx.workprec(_BITS):
        best = direct(shortfall, bounds, maxfun=_EVALUATIONS).x
    fractions = (Fraction(float(value)).limit_denominator(_LARGEST_DENOMINATOR) for value in best)
    return dict(zip(spans, map(sympy.Rational, fractions), strict=True))


def _margin(condition: Condition, balls: Balls) -> float:
    """Return by how much a condition holds, which is negative where it fails."""
    condition = plain(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        combine = min if isinstance(condition, sympy.And) else max
        return combine(_margin(part, balls) for part in condition.args)
    if not isinstance(condition, sympy.Rel):
        return -_HOPELESS if condition else _HOPELESS
    if condition.rel_op in ("==", "!="):  # It has no slope to follow.
        return -_HOPELESS if balls.compares(condition) else _HOPELESS
    excess = float((balls.of(condition.lhs) - balls.of(condition.rhs)).real.mid())
    if not math.isfinite(excess):
        return _HOPELESS
    return excess if condition.rel_op in (">", ">=") else -excess
