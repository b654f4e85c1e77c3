"""Carry a result that was derived with the parameters as symbols over to every point of a region."""

from collections.abc import Iterable, Sequence
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.region import Point
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Unproved
from lbmverify.claims.proofs import Check


def common_zero(case: Case[Any, Any], weights: Sequence[Expr]) -> Point | None:
    """Return a point of the region where all of some weights are zero. There is none if there are no weights."""
    vanishing = sympy.And(*(sympy.Eq(weight, 0) for weight in weights))
    return None if not weights or vanishing is sympy.false else case.region.find(vanishing)


def fault_of_smaller_recurrence(case: Case[Any, Any], check: Check, divisors: Iterable[Expr]) -> Unproved | None:
    """Check the case at a zero of each factor of the elimination's divisors, and return a point where it is false.

    The recurrence in symbols holds there too. But the point may have a smaller one, with other errors.
    """
    factors = {factor.as_base_exp()[0] for divisor in divisors for factor in sympy.Mul.make_args(divisor)}
    for factor in sorted(factors, key=str):
        point = None if factor.is_number else common_zero(case, [factor])
        if point is not None and not check(case.at(point)).holds:
            return Unproved(
                "at a point of the region a smaller recurrence gives another result", [point], doubtful=True
            )
    return None
