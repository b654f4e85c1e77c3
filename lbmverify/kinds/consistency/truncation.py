"""The truncation errors of a scheme's corresponding finite-difference scheme, and the order that they predict.

Places and formulas are written as for `modified-equation`.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import sympy
from sympy import Expr

from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.modified.derivatives import DX
from lbmverify.analysis.consistency.modified.equations import HIGHEST_ORDER
from lbmverify.analysis.consistency.modified.prediction import limiting_order
from lbmverify.analysis.consistency.modified.truncation import DEPTH, Truncation, truncation_in
from lbmverify.analysis.runs.equation import Scaling
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import Inconclusive
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme, scaling_of
from lbmverify.kinds.consistency.generic import derivation_for, for_every_order, for_every_point
from lbmverify.kinds.consistency.strata import common_zero
from lbmverify.scheme.printing import sum_text, written
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class TruncationErrors(Expect):
    orders: dict[Expression, Expression] = {}
    """For each place, the lowest power of dx in its truncation error. Over a region, the terms of that power may vanish
    nowhere."""
    leading: dict[Expression, Expression] = {}
    """For each place, the terms of that power, which may vanish nowhere. The error is the exact value minus the
    scheme's."""
    predicted: Expression | None = None
    """The order in L² that the truncation errors give, if the scheme is stable. It is decided point by point."""


def _error(derivation: Derivation, place: Place, power: int, scaling: Scaling) -> Truncation:
    up_to = min(max(power, DEPTH), HIGHEST_ORDER)
    found = truncation_in(derivation, place, up_to, scaling)
    if math.isinf(found.order) and power > up_to:
        raise Inconclusive(f"truncation errors are expanded only as far as dx^{HIGHEST_ORDER}")
    return found


def _described(error: Truncation) -> str:
    return f"order {error.order}: {sum_text(error.terms)}" if error.terms else "a higher order, or no error at all"


def _lowest_power(stated: Expr) -> int:
    """Return the lowest whole power of dx in a formula, which says how far the error must be expanded."""
    powers = (term.as_coeff_exponent(DX)[1] for term in sympy.Add.make_args(sympy.expand(stated)))
    return min((int(power) for power in powers if power.is_Integer), default=0)


class _Expectation(NamedTuple):
    formula: Formula
    place: Place
    stated: int | Expr
    """An order, or the leading terms."""

    @property
    def power(self) -> int:
        return self.stated if isinstance(self.stated, int) else _lowest_power(self.stated)


def _expectations(case: Case[Linearisable, TruncationErrors]) -> Iterator[_Expectation]:
    reader = Reader(case, chosen_scheme(case))
    for target, formula in case.expect.orders.items():
        yield _Expectation(formula, reader.place(target), case.scope.integer(formula))
    for target, formula in case.expect.leading.items():
        yield _Expectation(formula, reader.place(target), reader.differential(formula))


def _places(case: Case[Linearisable, TruncationErrors]) -> list[Place]:
    return [each.place for each in _expectations(case)]


def _comparisons(case: Case[Linearisable, TruncationErrors], derivation: Derivation) -> Iterator[Judgement]:
    for each in _expectations(case):
        formula, stated, error = each.formula, each.stated, _error(derivation, each.place, each.power, scaling_of(case))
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
        prediction, value = limiting_order(chosen_scheme(case), scaling_of(case)), case.scope.value(wanted)
        if math.isinf(prediction.order):
            raise Inconclusive("no truncation error was found, so no order is predicted")
        found = f"{prediction.order:g}, limited by {prediction.cause}"
        witness = nonzero(value - sympy.nsimplify(prediction.order, rational=True))
        yield certified(witness, f"predicted order {written(value)}", found, wanted.location)


def check(case: Case[Linearisable, TruncationErrors]) -> Judgement:
    return all_of(_comparisons(case, derivation_for(case)), repeat=case.analyze_command("--only", "modified"))


def _proved(case: Case[Linearisable, TruncationErrors], derivation: Derivation) -> Judgement | Unproved:
    """An order or a leading term is right throughout the region if the leading terms never vanish together."""
    if case.expect.predicted:
        return Unproved("the prediction depends on where the waves enter, which is found point by point")
    expectations = list(_expectations(case))
    errors = [_error(derivation, each.place, each.power, scaling_of(case)) for each in expectations]
    formulas = [sympy.S(each.stated) for each in expectations] + [each for error in errors for each in error.weights]
    finding = by_identity(lambda _: all_of(_comparisons(case, derivation)), lambda _: formulas)(case)
    if isinstance(finding, Unproved):
        return finding
    for error in errors:
        if (point := common_zero(case, [weight for weight, _ in error.terms])) is not None:
            return Unproved(f"the leading error of {error.place} vanishes in the region", [point], doubtful=True)
    if not all(error.independent for error in errors):
        return Unproved("the terms of the leading error might cancel at particular parameter values")
    return finding


def prove(case: Case[Linearisable, TruncationErrors]) -> Judgement | Unproved:
    return for_every_point(case, check, _places, _proved)


def prove_onward(case: Case[Linearisable, TruncationErrors]) -> Induction | Unproved:
    def highest_power(generic: Case[Linearisable, TruncationErrors]) -> int:
        return max((each.power for each in _expectations(generic)), default=0)

    return for_every_order(case, highest_power, _places, _proved)


KIND = OwnKind(Linearisable, TruncationErrors, check, prove, searches=5, prove_onward=prove_onward)
