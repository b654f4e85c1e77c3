"""The resolvent of the one-step matrix on a small mesh, by dense exact linear algebra."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix

_LARGEST = 200
"""The most rows of a matrix that is inverted exactly. The cost grows faster than their cube."""


@dataclass(frozen=True, eq=False)
class DenseResolvent:
    """zI - E with the unknowns component by component. Entries are indexed from 0."""

    shifted: DomainMatrix
    z: Expr

    @cached_property
    def determinant(self) -> Expr:
        return self.shifted.domain.to_sympy(self.shifted.det())

    def entry(self, row: int, column: int) -> Expr:
        """Return an entry of the inverse."""
        return self._inverse.getitem_sympy(row, column)

    def cofactor(self, row: int, column: int) -> Expr:
        """Return an entry of the adjugate, from its minor."""
        indices = range(self.shifted.shape[0])
        minor = self.shifted.extract([i for i in indices if i != column], [i for i in indices if i != row])
        return (-1) ** (row + column) * self.shifted.domain.to_sympy(minor.det())

    @cached_property
    def _inverse(self) -> DomainMatrix:
        if self.determinant == 0:
            raise NotApplicable(f"z = {self.z} is an eigenvalue, so there is no resolvent")
        return self.shifted.inv()


def dense_resolvent(form: LinearForm, points: int, z: Expr) -> DenseResolvent:
    """Return zI - E on `points` nodes, in the field that its entries generate."""
    return _resolvent(family_of(form), points, z)


@lru_cache(maxsize=128)
def _resolvent(family: MatrixFamily, points: int, z: Expr) -> DenseResolvent:
    matrix = step_matrix(family.form, points)
    if matrix.size > _LARGEST:
        raise Inconclusive(f"the matrix has {matrix.size} rows, and the limit for a dense resolvent is {_LARGEST}")
    rows = {i: {i: z} for i in range(matrix.size)}
    for (row, column), entry in matrix.exact(by_component=True).todok().items():
        rows[row][column] = z - entry if row == column else -entry
    shifted = DomainMatrix.from_dict_sympy(matrix.size, matrix.size, rows, field=True, extension=True)
    if shifted.domain.is_EX:
        raise Inconclusive("an exact resolvent needs entries that are algebraic numbers")
    return DenseResolvent(shifted.to_dense(), z)
