"""The modified equations of a scheme's corresponding finite-difference scheme."""

from collections.abc import Iterator

from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.modified.equations import ModifiedEquation, modified_equation
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.consistency.fields import Linearisable, Reader, chosen_scheme
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression


class Depth(Linearisable):
    order: Expression = parse("0")
    """The highest power of dx that the equations keep."""


class Equations(Expect):
    equations: dict[Expression, Expression] = {}
    """For a value such as u[n+1, 0] or u[1, j], what is O(dx^(order + 1)): u_t + ..., or u - g + ... with data."""


def _pairs(case: Case[Depth, Equations]) -> Iterator[tuple[Formula, Expr, ModifiedEquation]]:
    scheme = chosen_scheme(case)
    reader, order = Reader(case, scheme), case.scope.integer(case.given.order)
    for target, formula in case.expect.equations.items():
        try:
            found = modified_equation(scheme, reader.place(target), order, linearised=case.given.linearised)
        except InputError as error:
            raise InputError(error.message, error.location or case.given.order.location) from None
        yield formula, reader.differential(formula), found


def check(case: Case[Depth, Equations]) -> Finding:
    return all_of(
        (
            Finding(
                is_zero(stated - found.expression),
                Evidence.CERTIFIED,
                f"{found.place}: {' '.join(formula.text.split())} = {found.remainder}",
                str(found),
                formula.location,
            )
            for formula, stated, found in _pairs(case)
        ),
        repeat=case.analyze_command("--only", "modified"),
    )


def _formulas(case: Case[Depth, Equations]) -> list[Expr]:
    return [each for _, stated, found in _pairs(case) for each in (stated, *found.weights)]


KIND = Kind(Depth, Equations, check, by_identity(check, _formulas), searches=5)
