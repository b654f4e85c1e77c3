"""The proof of a claim about a reflection coefficient over a region."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy
from sympy import Expr

from lbmverify.analysis.stability.region.characteristic import FREQUENCY
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED, Claimed, reflection_steps
from lbmverify.claims.kind import Case, Finding, Unproved
from lbmverify.claims.spellings import with_released_roots
from lbmverify.kinds.stability.fields import listed
from lbmverify.kinds.stability.proofs import on_stable_bulk
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.syntax import Formula

_ARGUMENT = (
    "Proved by cutting the region into cells on which the coefficient keeps its order and its leading term,"
    " and deciding one point of each exactly."
)


def prove_reflection(
    case: Case[Any, Any], check: Callable[[Case[Any, Any]], Finding], distance: int
) -> Finding | Unproved:
    """Prove a case of the kind `reflection`, whose amplitudes are taken `distance` nodes from the boundary."""
    given, expect, scope = case.given, case.expect, case.scope

    def values(entries: Any) -> list[Expr]:
        """Return the exact values of one entry, or of a matrix of them."""
        return [scope.value(each) for row in listed(entries) for each in listed(row) if isinstance(each, Formula)]

    z, kappa = (scope.value(each) if each else None for each in (given.z, given.kappa))
    orders, leading, finite = map(values, (expect.pole_order, expect.leading, expect.value))
    names = scope.including({"z": FREQUENCY, "kappa_reflected": REFLECTED, "kappa_incident": INCIDENT})
    formula = with_released_roots(names, given.side).value(expect.formula) if expect.formula else None
    terms = [*((sympy.S.Zero, each) for each in finite), *zip(orders, leading, strict=False)] if z is not None else []
    steps = partial(
        reflection_steps, linear_form(case.scheme).half_line(given.side), Claimed(z, kappa, distance, terms, formula)
    )
    named = [each for each in (z, kappa, formula, *leading, *finite) if each is not None]
    gaps = ["a value is given by its digits"] * any(
        entry and not values(entry) for entry in (expect.leading, expect.value)
    )
    gaps += ["a proof of 'leading' needs 'pole_order' too"] * (bool(leading) and not orders)
    return on_stable_bulk(case, check, steps, named, orders, _ARGUMENT, gaps)
