"""Identities and inequalities in the names of `for`, which need no scheme."""

from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.kinds.formulas.conditions import equal_at, equal_throughout, holds_at, holds_throughout, together
from lbmverify.scheme.validation import Expression


class Formulas(Expect):
    """Each must be defined, and hold, at every point of the region."""

    equal: dict[Expression, Expression] = {}
    """Each key has the value of its formula. Either may be complex or trigonometric."""
    conditions: list[Expression] = []
    """Conditions, such as `abs(x) < 1 or x == 2`."""


def check(case: Case[Given, Formulas]) -> Finding:
    scope, expect = case.scope, case.expect
    equal = [equal_at(scope, left, right) for left, right in expect.equal.items()]
    return all_of([*equal, *(holds_at(scope, condition) for condition in expect.conditions)])


def prove(case: Case[Given, Formulas]) -> Finding | Unproved:
    scope, expect = case.scope, case.expect
    equal = [equal_throughout(case, scope, left, right) for left, right in expect.equal.items()]
    return together([*equal, *(holds_throughout(case, scope, condition) for condition in expect.conditions)])


KIND = Kind(Given, Formulas, check, prove, needs_scheme=False)
