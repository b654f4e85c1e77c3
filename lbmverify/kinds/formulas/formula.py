"""Identities and inequalities in the names of `for`, which need no scheme."""

from collections.abc import Callable
from functools import partial

from lbmverify.algebra.points import Unsettled
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, Unproved, all_of
from lbmverify.claims.kind import OwnKind
from lbmverify.errors import Inconclusive
from lbmverify.kinds.formulas.conditions import equal_at, equal_throughout, holds_at, holds_throughout, together
from lbmverify.scheme.validation import Expression


class Formulas(Expect):
    """Each formula must be defined, and each statement must hold, at every point of the region."""

    equal: dict[Expression, Expression] = {}
    """Each key has the value of its formula. Either may be complex or trigonometric."""
    conditions: list[Expression] = []
    """Conditions, such as `abs(x) < 1 or x == 2`."""


def check(case: Case[Given, Formulas]) -> Judgement:
    scope, expect = case.scope, case.expect
    equal = [equal_at(scope, left, right) for left, right in expect.equal.items()]
    return all_of([*equal, *(holds_at(scope, condition) for condition in expect.conditions)])


def prove(case: Case[Given, Formulas]) -> Judgement | Unproved:
    scope, expect = case.scope, case.expect
    attempts = [partial(equal_throughout, case, scope, left, right) for left, right in expect.equal.items()]
    attempts += [partial(holds_throughout, case, scope, condition) for condition in expect.conditions]
    return together(map(_attempted, attempts))


def _attempted(attempt: Callable[[], Judgement | Unproved]) -> Judgement | Unproved:
    """One expectation that is not decided must not hide the counterexample to another."""
    try:
        return attempt()
    except Inconclusive as reason:
        return Unproved(str(reason), doubtful=isinstance(reason, Unsettled))


KIND = OwnKind(Given, Formulas, check, prove, needs_scheme=False)
