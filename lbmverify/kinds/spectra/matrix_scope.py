"""Let a spec's formulas read the one-step matrix, its versions and their resolvents."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import sympy
from flint import acb, arb
from sympy import Expr

from lbmverify.analysis.spectra.limit.vanishing import smallest_root
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.dense_resolvent import DenseResolvent, dense_resolvent
from lbmverify.analysis.spectra.mesh.newton import newton_steps
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.claims.case import Case
from lbmverify.claims.spellings import counted_from_zero
from lbmverify.errors import InputError, suggestion
from lbmverify.kinds.spectra.matrix_choice import chosen_form, mesh_of
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size, smallest_mesh, step_matrix, toeplitz
from lbmverify.scheme.scope import Function, Scope

_VERSIONS = ("", "_toeplitz", "_left", "_right")
_MATRICES = [name + version for name in ("matrix", "resolvent", "adjugate") for version in _VERSIONS]


def entry_scope(case: Case[Any, Any]) -> Scope:
    """Return the case's scope with `matrix[i, j]` and its versions, which don't depend on z."""
    matrices = _Matrices(chosen_form(case), mesh_of(case), sympy.nan)

    def read(name: str, indices: Sequence[Expr]) -> Expr:
        if counted_from_zero(name, indices)[0].partition("_")[0] != "matrix":
            raise InputError(f"'{name}' cannot be indexed here; the matrix is matrix[i, j]")
        return matrices.read(name, indices)

    return replace(case.scope, indexed=read)


def matrix_scope(case: Case[Any, Any], z: Expr) -> Scope:
    """Return the case's scope with `matrix[i, j]`, and with `resolvent[i, j]` and `adjugate[i, j]` at z.

    Indices count from 0, component by component. The ending `_toeplitz` drops both boundaries, and `_left` or `_right`
    keeps only that one. `det`, `slope`, `epsilon` and `kappa` are functions of z. `eigenvalues[k]` is a symbol, for
    which `eigenvalue_balls` has a value.
    """
    matrices = _Matrices(chosen_form(case), mesh_of(case), z)
    form, points = matrices.form, matrices.points

    def epsilon(at: Expr) -> Expr:
        estimate = newton_steps(form, at, [points])[0].estimate
        return sympy.nan if estimate is None else estimate

    functions = {
        "det": lambda at: dense_resolvent(form, points, at).determinant,
        "slope": lambda at: newton_steps(form, at, [points])[0].slope,
        "epsilon": epsilon,
        "kappa": lambda at: smallest_root(form, at),
    }
    scope = case.scope.including({"z": z})
    return replace(scope, functions={name: Function(1, f) for name, f in functions.items()}, indexed=matrices.read)


def eigenvalue_balls(case: Case[Any, Any]) -> dict[Expr, acb]:
    """Return a ball for the symbol of each eigenvalue."""
    balls: list[acb] = []
    for each in spectrum(chosen_form(case), mesh_of(case)).eigenvalues:
        error = arb(0, each.radius)
        balls += itertools.repeat(acb(each.centre + acb(error, error)), each.multiplicity)
    return {_eigenvalue(index): ball for index, ball in enumerate(balls)}


@cache
def _eigenvalue(index: int) -> Expr:
    return sympy.Dummy(f"eigenvalue_{index}", complex=True)


class _Matrices:
    def __init__(self, form: LinearForm, points: int, z: Expr) -> None:
        self.form, self.points, self.z = form, points, z
        self.size = matrix_size(form, points)
        self.entries, self.resolvent = cache(self._entries), cache(self._resolvent)

    def read(self, spelling: str, written_indices: Sequence[Expr]) -> Expr:
        name, indices = counted_from_zero(spelling, written_indices)
        if name not in (known := [*_MATRICES, "eigenvalues"]):
            raise InputError(f"unknown matrix '{spelling}'{suggestion(name, known)}")
        count = 1 if name == "eigenvalues" else 2
        if len(indices) != count or not all(index.is_Integer and 0 <= index.p < self.size for index in indices):
            first = written_indices[0] - indices[0]
            wanted = "an index" if count == 1 else "two indices"
            raise InputError(f"'{spelling}' takes {wanted} from {first} to {first + self.size - 1}")
        at = [index.p for index in indices]
        kind, _, version = name.partition("_")
        if kind == "eigenvalues":
            return _eigenvalue(at[0])
        if kind == "matrix":
            return self.entries(version).get((at[0], at[1]), sympy.S.Zero)
        return (self.resolvent(version).entry if kind == "resolvent" else self.resolvent(version).cofactor)(*at)

    def _version(self, version: str) -> LinearForm:
        if not version:
            return self.form
        if not self.form.boundaries or any(rows.memory for rows in self.form.boundaries.values()):
            raise InputError(f"the version '_{version}' needs a matrix with boundaries, and without memory")
        bare = toeplitz(self.form)
        kept = {side: rows for side, rows in self.form.boundaries.items() if side == version}
        needed = max(smallest_mesh(self.form), bare.minimum_points)
        return replace(bare, boundaries={**bare.boundaries, **kept}, minimum_points=needed)

    def _entries(self, version: str) -> dict[tuple[int, int], Expr]:
        return _entries_of(family_of(self._version(version)), self.points)

    def _resolvent(self, version: str) -> DenseResolvent:
        return dense_resolvent(self._version(version), self.points, self.z)


@lru_cache(maxsize=16)
def _entries_of(family: MatrixFamily, points: int) -> dict[tuple[int, int], Expr]:
    matrix = step_matrix(family.form, points)
    place = {old: new for new, old in enumerate(matrix.by_component)}
    return {(place[row], place[column]): entry for (row, column), entry in matrix.entries.items()}
