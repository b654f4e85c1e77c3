"""The resolvent of the one-step matrix on a small mesh, by dense exact linear algebra."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from lbmverify.analysis.spectra.mesh.characteristic import Family, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix

_LARGEST = 200


@dataclass(frozen=True, eq=False)
class DenseResolvent:
    """zI - E with the unknowns component by component. Entries are indexed from 0."""

    shifted: Any
    z: Expr

    @cached_property
    def determinant(self) -> Expr:
        return self.shifted.domain.to_sympy(self.shifted.det())

    def entry(self, row: int, column: int) -> Expr:
        """Return an entry of the inverse."""
        return self._inverse.getitem_sympy(row, column)

    def cofactor(self, row: int, column: int) -> Expr:
        """Return an entry of the adjugate, from its minor."""
        rows, columns = ([i for i in range(self.shifted.shape[0]) if i != gone] for gone in (column, row))
        return (-1) ** (row + column) * self.shifted.domain.to_sympy(self.shifted.extract(rows, columns).det())

    @cached_property
    def _inverse(self) -> Any:
        if self.determinant == 0:
            raise NotApplicable(f"z = {self.z} is an eigenvalue, so there is no resolvent")
        return self.shifted.inv()


def dense_resolvent(form: LinearForm, points: int, z: Expr) -> DenseResolvent:
    """Return zI - E on `points` nodes, in the field that its entries generate."""
    return _resolvent(family_of(form), points, z)


@lru_cache(maxsize=128)
def _resolvent(family: Family, points: int, z: Expr) -> DenseResolvent:
    matrix = step_matrix(family.form, points)
    if matrix.size > _LARGEST:
        raise Inconclusive(f"the matrix has {matrix.size} rows, and the limit for a dense resolvent is {_LARGEST}")
    entries = {at: -entry for at, entry in matrix.exact(by_component=True).todok().items()}
    rows: dict[int, dict[int, Expr]] = {i: {} for i in range(matrix.size)}
    for (row, column), entry in (entries | {(i, i): z + entries.get((i, i), sympy.S.Zero) for i in rows}).items():
        rows[row][column] = entry
    shifted = DomainMatrix.from_dict_sympy(matrix.size, matrix.size, rows, field=True, extension=True)
    if shifted.domain.is_EX:
        raise Inconclusive("an exact resolvent needs entries that are algebraic numbers")
    return DenseResolvent(shifted.to_dense(), z)
