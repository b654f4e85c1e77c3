"""The modified equations of a scheme's corresponding finite-difference scheme."""

from collections.abc import Iterator

from sympy import Expr

from lbmverify.analysis.consistency.corresponding.derivation import derivation_of
from lbmverify.analysis.consistency.modified.equations import ModifiedEquation, modified_equation
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero
from lbmverify.errors import InputError
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme
from lbmverify.kinds.consistency.generic import common_zero, fault_of_smaller_recurrence
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression


class Depth(Linearisable):
    order: Expression = parse("0")
    """The highest power of dx that the equations keep."""


class ModifiedEquations(Expect):
    equations: dict[Expression, Expression] = {}
    """For a value such as u[n+1, 0] or u[1, j], what is O(dx^(order + 1)): u_t + ..., or u - g + ... with data."""


def _pairs(case: Case[Depth, ModifiedEquations]) -> Iterator[tuple[Formula, Expr, ModifiedEquation]]:
    scheme = chosen_scheme(case)
    reader, order = Reader(case, scheme), case.scope.integer(case.given.order)
    for target, formula in case.expect.equations.items():
        try:
            found = modified_equation(scheme, reader.place(target), order, linearised=case.given.linearised)
        except InputError as error:
            raise InputError(error.message, error.location or case.given.order.location) from None
        yield formula, reader.differential(formula), found


def _comparisons(case: Case[Depth, ModifiedEquations]) -> Iterator[Judgement]:
    for formula, stated, found in _pairs(case):
        expected = f"{found.place}: {' '.join(formula.text.split())} = {found.remainder}"
        yield certified(nonzero(stated - found.expression, case.region), expected, str(found), formula.location)


def check(case: Case[Depth, ModifiedEquations]) -> Judgement:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "modified"))


def prove(case: Case[Depth, ModifiedEquations]) -> Judgement | Unproved:
    """An identity in the parameters holds wherever the equation keeps its form."""
    pairs = list(_pairs(case))
    formulas = [each for _, stated, found in pairs for each in (stated, *found.weights)]
    finding = by_identity(check, lambda _: formulas)(case)
    if isinstance(finding, Unproved):
        return finding
    derivation = derivation_of(chosen_scheme(case), case.given.linearised)
    for *_, found in pairs:
        if (point := common_zero(case, found.obstacles)) is not None:
            return Unproved(f"the equation for {found.place} changes its form in the region", [point])
    divisors = [divisor for *_, found in pairs for divisor in derivation.divisors(found.place)]
    return fault_of_smaller_recurrence(case, check, divisors) or finding


KIND = OwnKind(Depth, ModifiedEquations, check, prove, searches=5)
