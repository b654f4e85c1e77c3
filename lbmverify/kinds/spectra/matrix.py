"""The entries of the one-step matrix, and whether it is reducible."""

import itertools
from collections.abc import Iterator
from typing import Any, Literal

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_zero
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of
from lbmverify.scheme.matrices import is_reducible, step_matrix
from lbmverify.scheme.printing import written
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class Setting(MatrixChoice):
    minus: Literal["toeplitz", "circulant"] | None = None
    """A version of the matrix to subtract before `blocks` are compared."""


class Entries(Expect):
    blocks: list[list[Expression]] | None = None
    """For each pair of components, the entry in row i and column j of their block. Both count nodes from 0."""
    reducible: bool | None = None
    """Whether some order of the unknowns makes the matrix block triangular."""


def _entries(case: Case[Setting, Entries]) -> Iterator[tuple[str, Formula, Expr, Expr]]:
    """Yield each entry's name, its formula, its expected value and its value."""
    blocks, form, points = case.expect.blocks, chosen_form(case), mesh_of(case)
    if blocks is None:
        return
    matrix = step_matrix(form, points)
    if matrix.size != form.size * points:
        raise InputError("'blocks' cannot describe a matrix whose boundaries have memory")
    if [len(row) for row in blocks] != [form.size] * form.size:
        raise InputError(f"'blocks' should be {form.size} by {form.size}, for {', '.join(form.components)}")
    subtracted = step_matrix(chosen_form(case, ends=case.given.minus), points).entries if case.given.minus else {}
    for i, j in itertools.product(range(points), repeat=2):
        scope = case.scope.including({"i": rational(i), "j": rational(j)})
        for row, column in itertools.product(range(form.size), repeat=2):
            at, formula = (form.size * i + row, form.size * j + column), blocks[row][column]
            name = f"the entry for {form.components[row]} at node {i} from {form.components[column]} at node {j}"
            entry = matrix.entries.get(at, sympy.S.Zero)
            yield name, formula, scope.value(formula), entry - subtracted[at] if at in subtracted else entry


def _comparisons(case: Case[Setting, Entries]) -> Iterator[Finding]:
    for name, formula, expected, found in _entries(case):
        if found != expected and not is_zero(found - expected):
            yield Finding(False, Evidence.CERTIFIED, f"{name} is {written(expected)}", written(found), formula.location)
            return
    if case.expect.blocks is not None:
        yield Finding(True, Evidence.CERTIFIED, "every entry as stated", "identical")
    if case.expect.reducible is not None:
        found = is_reducible(step_matrix(chosen_form(case), mesh_of(case)))
        words = ["irreducible", "reducible"]
        yield Finding(found == case.expect.reducible, Evidence.CERTIFIED, words[case.expect.reducible], words[found])


def check(case: Case[Setting, Entries]) -> Finding:
    return all_of(_comparisons(case))


def _formulas(case: Case[Setting, Entries]) -> list[Any]:
    """An irreducible matrix stays so wherever none of its entries vanishes, that is, where each has a reciprocal."""
    entries = set(step_matrix(chosen_form(case), mesh_of(case)).entries.values())
    reciprocals = [1 / factored(entry) for entry in entries] if case.expect.reducible is False else []
    return [*entries, *reciprocals, *(expected for _, _, expected, _ in _entries(case))]


KIND = Kind(Setting, Entries, check, by_identity(check, _formulas), variables=("J",))
