"""The truncation errors of a scheme's corresponding finite-difference scheme, and the order that they predict."""

import math
from collections.abc import Iterator

import sympy

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.modified.derivatives import DX
from lbmverify.analysis.consistency.modified.equations import HIGHEST_ORDER
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.consistency.modified.truncation import DEPTH, Truncation, truncation
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme
from lbmverify.scheme.printing import sum_text
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class Errors(Expect):
    orders: dict[Expression, Expression] = {}
    """For a value such as u[n+1, 0] or u[1, j], the lowest power of dx in its truncation error."""
    leading: dict[Expression, Expression] = {}
    """For such a value, the terms of that power. The error is the exact value minus the scheme's."""
    predicted: Expression | None = None
    """The order in L² that the truncation errors give, if the scheme is stable."""


def _error(case: Case[Linearisable, Errors], target: Formula, power: int = 0) -> Truncation:
    scheme = chosen_scheme(case)
    up_to = min(max(power, DEPTH), HIGHEST_ORDER)
    found = truncation(scheme, Reader(case, scheme).place(target), up_to, linearised=case.given.linearised)
    if math.isinf(found.order) and power > up_to:
        raise Inconclusive(f"truncation errors are expanded only as far as dx^{HIGHEST_ORDER}")
    return found


def _described(error: Truncation) -> str:
    return f"order {error.order}: {sum_text(error.terms)}" if error.terms else "a higher order, or no error at all"


def _comparisons(case: Case[Linearisable, Errors]) -> Iterator[Finding]:
    for target, formula in case.expect.orders.items():
        error = _error(case, target, order := case.scope.integer(formula))
        holds = error.order == order
        found = f"order {order}" if holds else _described(error)
        yield Finding(holds, Evidence.CERTIFIED, f"{error.place}: order {order}", found, formula.location)
    for target, formula in case.expect.leading.items():
        stated = Reader(case, chosen_scheme(case)).differential(formula)
        powers = (power.exp for power in stated.atoms(sympy.Pow) if power.base == DX and power.exp.is_Integer)
        error = _error(case, target, int(max(powers, default=1)))
        holds = bool(error.terms) and is_zero(stated - error.leading)
        yield Finding(holds, Evidence.CERTIFIED, f"{error.place}: {formula}", _described(error), formula.location)
    if wanted := case.expect.predicted:
        prediction, value = predicted_order(chosen_scheme(case)), case.scope.value(wanted)
        holds = math.isfinite(prediction.order) and sympy.Rational(prediction.order) == value
        found = f"{prediction.order:g}, limited by {prediction.limiting[0].cause}"
        yield Finding(holds, Evidence.CERTIFIED, f"predicted order {value}", found, wanted.location)


def check(case: Case[Linearisable, Errors]) -> Finding:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "modified"))


def prove(case: Case[Linearisable, Errors]) -> Finding | Unproved:
    """An order is exact throughout the region if its leading terms never vanish together."""
    if case.expect.predicted:
        return Unproved("the prediction depends on where the waves enter, which is found point by point")
    reader = Reader(case, chosen_scheme(case))
    exact = [_error(case, target, case.scope.integer(order)) for target, order in case.expect.orders.items()]
    formulas = [*map(reader.differential, case.expect.leading.values())]
    formulas += [
        weight for error in (*exact, *(_error(case, at) for at in case.expect.leading)) for weight in error.weights
    ]
    finding = by_identity(check, lambda _: formulas)(case)
    for error in exact if isinstance(finding, Finding) else ():
        if not error.independent:
            return Unproved("the terms of the leading error might cancel at particular parameter values")
        vanishing = sympy.And(*(sympy.Eq(weight, 0) for weight, _ in error.terms))
        if vanishing is not sympy.false and (point := case.region.find(vanishing)) is not None:
            return Unproved(f"the leading error of {error.place} vanishes in the region", [point])
    return finding


KIND = Kind(Linearisable, Errors, check, prove, searches=5)
