"""The truncation errors of a scheme's corresponding finite-difference scheme, and the order that they predict."""

import math
from collections.abc import Iterator

import sympy
from sympy import Expr

from lbmverify.analysis.consistency.corresponding.derivation import derivation_of
from lbmverify.analysis.consistency.modified.derivatives import DX
from lbmverify.analysis.consistency.modified.equations import HIGHEST_ORDER
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.consistency.modified.truncation import DEPTH, Truncation, truncation
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import Inconclusive
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme
from lbmverify.kinds.consistency.generic import common_zero, fault_of_smaller_recurrence
from lbmverify.scheme.printing import sum_text, written
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class TruncationErrors(Expect):
    orders: dict[Expression, Expression] = {}
    """For a value such as u[n+1, 0] or u[1, j], the lowest power of dx in its truncation error."""
    leading: dict[Expression, Expression] = {}
    """For such a value, the terms of that power. The error is the exact value minus the scheme's."""
    predicted: Expression | None = None
    """The order in L² that the truncation errors give, if the scheme is stable."""


def _error(case: Case[Linearisable, TruncationErrors], target: Formula, power: int = 0) -> Truncation:
    scheme = chosen_scheme(case)
    up_to = min(max(power, DEPTH), HIGHEST_ORDER)
    found = truncation(scheme, Reader(case, scheme).place(target), up_to, linearised=case.given.linearised)
    if math.isinf(found.order) and power > up_to:
        raise Inconclusive(f"truncation errors are expanded only as far as dx^{HIGHEST_ORDER}")
    return found


def _described(error: Truncation) -> str:
    return f"order {error.order}: {sum_text(error.terms)}" if error.terms else "a higher order, or no error at all"


def _lowest_power(stated: Expr) -> int:
    """Return the lowest whole power of dx in a formula, which says how far the error must be expanded."""
    powers = (term.as_coeff_exponent(DX)[1] for term in sympy.Add.make_args(sympy.expand(stated)))
    return min((int(power) for power in powers if power.is_Integer), default=0)


def _expectations(case: Case[Linearisable, TruncationErrors]) -> Iterator[tuple[Formula, int | Expr, Truncation]]:
    """Yield each stated order or leading term, with the error that it is about."""
    for target, formula in case.expect.orders.items():
        order = case.scope.integer(formula)
        yield formula, order, _error(case, target, order)
    for target, formula in case.expect.leading.items():
        stated = Reader(case, chosen_scheme(case)).differential(formula)
        yield formula, stated, _error(case, target, _lowest_power(stated))


def _comparisons(case: Case[Linearisable, TruncationErrors]) -> Iterator[Judgement]:
    for formula, stated, error in _expectations(case):
        if isinstance(stated, int):
            other = unequal(stated, int(error.order) if error.terms else None)
            found = _described(error) if other else f"order {stated}"
            yield certified(other, f"{error.place}: order {stated}", found, formula.location)
        else:
            witness = nonzero(stated - error.leading, case.region)
            if witness is None and not error.terms:
                raise Inconclusive(f"{error.place} has no error as far as it was expanded, but may have one beyond")
            yield certified(witness, f"{error.place}: {formula}", _described(error), formula.location)
    if wanted := case.expect.predicted:
        prediction, value = predicted_order(chosen_scheme(case)), case.scope.value(wanted)
        if math.isinf(prediction.order):
            raise Inconclusive("no truncation error was found, so no order is predicted")
        found = f"{prediction.order:g}, limited by {prediction.limiting[0].cause}"
        witness = nonzero(value - sympy.nsimplify(prediction.order, rational=True))
        yield certified(witness, f"predicted order {written(value)}", found, wanted.location)


def check(case: Case[Linearisable, TruncationErrors]) -> Judgement:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "modified"))


def prove(case: Case[Linearisable, TruncationErrors]) -> Judgement | Unproved:
    """An order or a leading term is right throughout the region if the leading terms never vanish together."""
    if case.expect.predicted:
        return Unproved("the prediction depends on where the waves enter, which is found point by point")
    expectations = list(_expectations(case))
    errors = [error for *_, error in expectations]
    formulas = [sympy.S(stated) for _, stated, _ in expectations] + [each for error in errors for each in error.weights]
    finding = by_identity(check, lambda _: formulas)(case)
    if isinstance(finding, Unproved):
        return finding
    for error in errors:
        if (point := common_zero(case, [weight for weight, _ in error.terms])) is not None:
            return Unproved(f"the leading error of {error.place} vanishes in the region", [point], doubtful=True)
    if not all(error.independent for error in errors):
        return Unproved("the terms of the leading error might cancel at particular parameter values")
    derivation = derivation_of(chosen_scheme(case), case.given.linearised)
    divisors = [divisor for error in errors for divisor in derivation.divisors(error.place)]
    return fault_of_smaller_recurrence(case, check, divisors) or finding


KIND = OwnKind(Linearisable, TruncationErrors, check, prove, searches=5)
