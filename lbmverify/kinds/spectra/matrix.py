"""The entries of the one-step matrix, and whether it is reducible.

`for` gives the number of nodes, J. The claim is proved over a region, for each listed J or for every one.
"""

import itertools
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Literal

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.function_field import factored
from lbmverify.analysis.spectra.endless.progressions import Doubt
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified, proved
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.entry_patterns import COLUMN, POINTS, ROW, EntryPlace, binomial, typical_places
from lbmverify.kinds.spectra.every_mesh import onward, onward_irregularity
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, irregularity, mesh_of, unread_keys
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import is_reducible, smallest_mesh, step_matrix
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Function
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, formulas_in

_AS_STATED = "every entry as stated"


class MatrixSetting(MatrixChoice):
    minus: Literal["toeplitz", "circulant"] | None = None
    """A version of the matrix to subtract before `blocks` are compared."""


class MatrixEntries(Expect):
    blocks: list[list[Expression]] | None = None
    """For each pair of components, the entry in row i and column j of their block. Both count nodes from 0."""
    reducible: bool | None = None
    """Whether some order of the unknowns makes the matrix block triangular."""


_Case = Case[MatrixSetting, MatrixEntries]


class _Blocks:
    """The entries that `blocks` is about, on any mesh."""

    def __init__(self, case: _Case, blocks: list[list[Formula]]) -> None:
        self.blocks, self.form = blocks, chosen_form(case)
        self.subtracted = chosen_form(case, ends=case.given.minus) if case.given.minus else None
        self.entries = cache(self._entries)
        if any(rows.memory for rows in self.form.boundaries.values()):
            raise InputError("'blocks' cannot describe a matrix whose boundaries have memory")
        if [len(row) for row in blocks] != [self.form.size] * self.form.size:
            size, names = self.form.size, ", ".join(self.form.components)
            raise InputError(f"'blocks' should be {size} by {size}, for {names}")

    @property
    def forms(self) -> list[LinearForm]:
        return [self.form] if self.subtracted is None else [self.form, self.subtracted]

    def _entries(self, points: int) -> dict[tuple[int, int], Expr]:
        entries = dict(step_matrix(self.form, points).entries)
        if self.subtracted is not None:
            for at, entry in step_matrix(self.subtracted, points).entries.items():
                entries[at] = entries.get(at, sympy.S.Zero) - entry
        return entries

    def between(self, i: int, j: int, points: int) -> tuple[Expr, ...]:
        """Return the entries for node i from node j, row after row."""
        size, entries = self.form.size, self.entries(points)
        pairs = itertools.product(range(size), repeat=2)
        return tuple(entries.get((size * i + row, size * j + column), sympy.S.Zero) for row, column in pairs)

    def compared(self, case: _Case, nodes: Iterable[tuple[int, int]]) -> Judgement:
        components = self.form.components
        for i, j in nodes:
            scope = case.scope.including({"i": rational(i), "j": rational(j)})
            pairs = itertools.product(range(len(components)), repeat=2)
            for (row, column), found in zip(pairs, self.between(i, j, mesh_of(case)), strict=True):
                formula = self.blocks[row][column]
                expected = scope.value(formula)
                witness = None if found == expected else nonzero(found - expected, case.region)
                if witness is not None:
                    name = f"the entry for {components[row]} at node {i} from {components[column]} at node {j}"
                    return certified(witness, f"{name} is {written(expected)}", written(found), formula.location)
        return certified(None, _AS_STATED, "identical")


def _comparisons(case: _Case) -> Iterator[Judgement]:
    expect, points = case.expect, mesh_of(case)
    if expect.blocks is not None:
        yield _Blocks(case, expect.blocks).compared(case, itertools.product(range(points), range(points)))
    if expect.reducible is not None:
        expected = "reducible" if expect.reducible else "irreducible"
        found = "reducible" if is_reducible(step_matrix(chosen_form(case), points)) else "irreducible"
        yield certified(unequal(expected, found), expected, found)


def check(case: _Case) -> Judgement:
    return all_of(_comparisons(case), notes=unread_keys(case, {"minus": "blocks"}))


def prove(case: _Case) -> Judgement | Unproved:
    """An irreducible matrix stays so wherever none of its entries vanishes, that is, where each has a reciprocal."""
    finding = check(case)
    if not finding.holds:
        return Unproved("it is not an identity in the parameters", [finding.point] if finding.point else [], True)
    reciprocals = []
    if case.expect.reducible is False:
        entries = set(step_matrix(chosen_form(case), mesh_of(case)).entries.values())
        reciprocals = [1 / entry for entry in map(factored, entries) if entry != 0]
    return irregularity(case, [case.given.route], reciprocals) or replace(finding, evidence=Evidence.PROVED)


@onward
def prove_onward(case: _Case) -> Induction | Unproved:
    """Compare one entry of each pattern that the matrix and the formulas can tell apart, on all meshes together."""
    (meshes, *others), blocks = case.onward, case.expect.blocks
    varying = [name for name, value in case.values.items() if value.has(meshes.variable)]
    if others or varying != ["J"] or case.values["J"] != meshes.variable:
        return Unproved("entries are compared for every mesh only if J is the one endless range, and sets nothing else")
    if blocks is None or case.expect.reducible is not None:
        return Unproved("'reducible' is decided on one mesh at a time")
    matrix = _Blocks(case, blocks)
    # The first members are evaluated as they stand, and so report a hidden name or an undefined value.
    names = {**case.values, "i": ROW, "j": COLUMN, "J": POINTS}
    demands: list[Expr] = []
    functions = {"binomial": Function(2, binomial)}
    scope = replace(case.scope, names=names, functions=functions, demand=demands.append, hidden=lambda _: None)
    formulas = [scope.value(formula) for formula in formulas_in(blocks)]
    reach = max(smallest_mesh(form) + max(map(abs, form.stencil)) for form in matrix.forms) + 1
    typical: dict[Hashable, EntryPlace] = {}
    for place, pattern in typical_places([*formulas, *demands], reach, int(meshes.first), meshes.step, meshes.variable):
        key = pattern, matrix.between(*place)
        typical[key] = min(place, typical.get(key, place), key=lambda each: each.points)
    for row, column, points in sorted(typical.values(), key=lambda each: each.points):
        number = {meshes.variable: rational(points)}
        member = case.member(number)
        if not matrix.compared(member, [(row, column)]).holds:
            raise Doubt("an entry differs on one of the meshes", [number])
        case.demands.extend(member.demands)
    note = (
        "The matrix and the formulas depend only on how far a row and a column are from each other and from the ends, "
        "up to a fixed distance. One entry of each such pattern was compared, as an identity in the parameters."
    )
    finding = proved(_AS_STATED, f"identical in each of {len(typical)} patterns", notes=[note])
    return onward_irregularity(case, [case.given.route], None) or Induction(finding)


KIND = OwnKind(MatrixSetting, MatrixEntries, check, prove, variables=("J",), prove_onward=prove_onward)
