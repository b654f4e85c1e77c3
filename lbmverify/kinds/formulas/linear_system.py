"""A system of linear equations with exact entries: its solution and its determinant.

It needs no scheme. It is `proved` if `for` holds only whole numbers.
"""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Matrix
from sympy.polys.matrices import DomainMatrix

from lbmverify.algebra.identities import is_zero
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Function
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression

_MOST_EQUATIONS = 200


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


_Case = Case[System, Solution]


def check(case: _Case) -> Judgement:
    finding = all_of(_comparisons(case))
    if all(value.is_Integer for value in case.values.values()):  # an identity between numbers, with no parameter
        return replace(finding, evidence=Evidence.PROVED)
    return finding


def _at(case: _Case, formula: Formula, **indices: int) -> Expr:
    return case.scope.including({name: sympy.Integer(index) for name, index in indices.items()}).value(formula)


def _augmented(case: _Case) -> Matrix:
    """Return the matrix, with the right side as its last column."""
    given = case.given
    size, rows = map(case.scope.integer, (given.unknowns, given.equations or given.unknowns))
    if not 1 <= size <= rows <= _MOST_EQUATIONS:
        problem = f"a system has from 1 to {_MOST_EQUATIONS} equations, and no more unknowns than equations"
        raise InputError(problem, given.unknowns.location)
    weights = Matrix([[_at(case, given.matrix, i=i, k=k) for k in range(size)] for i in range(rows)])
    return weights.row_join(Matrix([_at(case, given.right, i=i) for i in range(rows)]))


def _over_a_field(matrix: Matrix) -> DomainMatrix | None:
    """Return the matrix over a field in which SymPy tells zero exactly, if there is one.

    SymPy takes cos(1) and cos(2) for independent unknowns, and so would find pivots that are zero.
    """
    converted = DomainMatrix.from_list_sympy(*matrix.shape, matrix.tolist(), extension=True).to_field()
    domain = converted.domain
    in_symbols = domain.is_FractionField and domain.dom.is_Numerical and all(each.is_Symbol for each in domain.symbols)
    return converted if domain.is_Numerical or in_symbols else None


def _determinant(system: Matrix) -> Expr:
    size = system.cols - 1
    square = system[:size, :size]
    if (exact := _over_a_field(square)) is None:
        return square.det(method="berkowitz")  # it never divides
    return exact.domain.to_sympy(exact.det())


def _reduced(system: Matrix) -> tuple[Matrix, list[int]]:
    """Return the reduced row echelon form, and the columns of its pivots."""
    if (exact := _over_a_field(system)) is None:
        reduced, pivots = system.rref(iszerofunc=is_zero, simplify=False)
        return reduced, list(pivots)
    reduced, pivots = exact.rref()
    return reduced.to_Matrix(), list(pivots)


def _equal(case: _Case, name: str, stated: Expr, found: Expr, formula: Formula) -> Judgement:
    witness = nonzero(stated - found, case.region)
    return certified(witness, f"{name} = {written(stated)}", f"{name} = {written(found)}", formula.location)


def _comparisons(case: _Case) -> Iterator[Judgement]:
    expect, system = case.expect, _augmented(case)
    size = system.cols - 1
    if formula := expect.determinant:
        yield _equal(case, "determinant", case.scope.value(formula), _determinant(system), formula)
    if not expect.solution and not expect.equal:
        return
    reduced, pivots = _reduced(system)
    if witness := unequal(list(range(size)), pivots):
        yield certified(witness, "exactly one solution", "none" if size in pivots else "many")
        return
    solution = list(reduced[:size, size])
    if formula := expect.solution:
        stated = [_at(case, formula, k=k) for k in range(size)]
        differences = (nonzero(one - other, case.region) for one, other in zip(stated, solution, strict=True))
        expected, found = (f"x = ({', '.join(map(written, values))})" for values in (stated, solution))
        yield certified(next(filter(None, differences), None), expected, found, formula.location)

    def unknown(index: Expr) -> Expr:
        if not index.is_Integer or not 0 <= index < size:
            raise InputError(f"there is no unknown x({index})")
        return solution[index]

    scope = replace(case.scope, functions={"x": Function(1, unknown)})
    for left, right in expect.equal.items():
        yield _equal(case, left.text, scope.value(right), scope.value(left), right)


def _divisors(case: _Case) -> list[Expr]:
    """The solution is the only one wherever the determinant of the first equations has a reciprocal."""
    return [1 / _determinant(_augmented(case))] if case.expect.solution or case.expect.equal else []


def prove(case: _Case) -> Judgement | Unproved:
    if (case.expect.solution or case.expect.equal) and is_zero(_determinant(_augmented(case))):
        return Unproved("the first equations alone don't have one solution")
    return by_identity(check, _divisors)(case)


KIND = OwnKind(System, Solution, check, prove, needs_scheme=False)
