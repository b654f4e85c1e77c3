"""A system of linear equations with exact entries: its solution and its determinant."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from lbmverify.algebra.identities import is_zero
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Function
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression

_LARGEST = 200


class System(Given):
    unknowns: Expression
    """How many unknowns there are: x(0), x(1), ..."""
    equations: Expression | None = None
    """How many equations there are, if there are more."""
    matrix: Expression
    """The weight of x(k) in equation i, both counted from 0."""
    right: Expression = parse("0")
    """The right side of equation i."""


class Solution(Expect):
    solution: Expression | None = None
    """x(k). It is also claimed that there is exactly one solution."""
    equal: dict[Expression, Expression] = {}
    """Pairs of equal formulas in that solution."""
    determinant: Expression | None = None
    """That of the first equations, as many as there are unknowns."""


def check(case: Case[System, Solution]) -> Finding:
    whole = all(value.is_Integer for value in case.values.values())  # then no parameter is merely sampled
    return replace(all_of(_comparisons(case)), evidence=Evidence.PROVED if whole else Evidence.CERTIFIED)


def _at(case: Case[System, Solution], formula: Formula, **indices: int) -> Expr:
    return case.scope.including({name: sympy.Integer(index) for name, index in indices.items()}).value(formula)


def _equal(name: str, stated: Expr, found: Expr, formula: Formula) -> Finding:
    expected, actual = (f"{name} = {written(value)}" for value in (stated, found))
    return Finding(is_zero(stated - found), Evidence.CERTIFIED, expected, actual, formula.location)


def _comparisons(case: Case[System, Solution]) -> Iterator[Finding]:
    given, expect = case.given, case.expect
    size, rows = map(case.scope.integer, (given.unknowns, given.equations or given.unknowns))
    if not 1 <= size <= rows <= _LARGEST:
        problem = f"a system has from 1 to {_LARGEST} equations, and no more unknowns than equations"
        raise InputError(problem, given.unknowns.location)
    entries = [
        [*(_at(case, given.matrix, i=i, k=k) for k in range(size)), _at(case, given.right, i=i)] for i in range(rows)
    ]
    system = DomainMatrix.from_list_sympy(rows, size + 1, entries, extension=True).to_field()
    if expect.determinant:
        determinant = system.domain.to_sympy(system[:size, :size].det())
        yield _equal("determinant", case.scope.value(expect.determinant), determinant, expect.determinant)
    if not expect.solution and not expect.equal:
        return
    reduced, pivots = system.rref()
    if list(pivots) != list(range(size)):
        yield Finding(False, Evidence.CERTIFIED, "exactly one solution", "none" if size in pivots else "many")
        return
    solution = list(reduced.to_Matrix()[:size, size])
    if expect.solution:
        stated = [_at(case, expect.solution, k=k) for k in range(size)]
        holds = all(is_zero(one - other) for one, other in zip(stated, solution, strict=True))
        expected, found = (f"x = ({', '.join(map(written, values))})" for values in (stated, solution))
        yield Finding(holds, Evidence.CERTIFIED, expected, found, expect.solution.location)

    def unknown(index: Expr) -> Expr:
        if not index.is_Integer or not 0 <= index < size:
            raise InputError(f"there is no unknown x({index})")
        return solution[index]

    scope = replace(case.scope, functions={"x": Function(1, unknown)})
    for left, right in expect.equal.items():
        yield _equal(left.text, scope.value(right), scope.value(left), right)


KIND = Kind(System, Solution, check, needs_scheme=False)
