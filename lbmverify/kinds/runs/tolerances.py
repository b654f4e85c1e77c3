"""The tolerance of a claim that rests on a run."""

from typing import Any

from lbmverify.claims.case import Case
from lbmverify.errors import InputError
from lbmverify.solver.numeric import real

_FINEST = 1e-12
"""A slope that is fitted to doubles has no more digits than this."""


def tolerance_of(case: Case[Any, Any]) -> float:
    formula = case.given.tolerance
    tolerance = real(case.scope.value(formula))
    if tolerance < _FINEST:
        raise InputError(f"no run can meet the tolerance {formula}; the least is {_FINEST:g}", formula.location)
    return tolerance
