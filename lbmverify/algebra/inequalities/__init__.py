"""Find a point at which a condition is true, or prove that there is none."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from sympy import Symbol

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.inequalities.branching import branch_and_bound
from lbmverify.algebra.inequalities.question import Query, Question
from lbmverify.algebra.points import Point
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left

TIME_LIMIT = 20.0
"""Seconds for one question, if the job has no deadline. Two variables take milliseconds, and six time out."""
_SHARE_FOR_ABSTRACTION = 1 / 4
"""Of the time, what z3 may spend on a condition that is not algebraic, before branch and bound takes over."""


def solution(
    condition: Condition,
    variables: Sequence[Symbol] = (),
    seconds: float = TIME_LIMIT,
    unless: Condition = sympy.false,
) -> Point | None:
    """Return exact values at which `condition` is true and `unless` is not, or None if there are provably none.

    A comparison is not true where it is undefined. Algebraic conditions go to z3's complete procedure (Jovanović and
    de Moura 2012, "Solving non-linear arithmetic"), and others on to branch and bound. Either way the values are
    confirmed at the point. `seconds` is the time limit if the job has no deadline. Raises Inconclusive.
    """
    found = _solution(Question(condition, unless, tuple(variables)), seconds)
    return None if found is None else dict(found)


@lru_cache(maxsize=1024)
def _solution(question: Question, seconds: float) -> Point | None:
    if question.wanted is sympy.false or question.unwanted is sympy.true:
        return None
    query = Query(question)
    if query.abstraction.is_exact:
        return query.solution(seconds_left(seconds))
    try:
        return query.solution(min(seconds_left(seconds), seconds) * _SHARE_FOR_ABSTRACTION)
    except Inconclusive:
        return branch_and_bound(question, seconds_left(seconds))
