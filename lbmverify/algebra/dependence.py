"""Write one column as a combination of others, exactly."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from sympy import Matrix

from lbmverify.algebra.coefficients import CoefficientField


def solved(matrix: Matrix, right_side: Matrix) -> Matrix | None:
    """Return a solution that uses the earliest columns it can, or None if there is none. Entries may hold symbols."""
    entries = matrix.row_join(right_side).todok()
    field = CoefficientField(entries.values())
    columns: list[dict[int, Any]] = [{} for _ in range(matrix.cols + 1)]
    for (row, column), entry in entries.items():
        if number := field.number(entry):
            columns[column][row] = number
    weights = dependence(columns)
    if weights is None:
        return None
    solution, defect = sympy.zeros(matrix.cols, 1), columns[-1]
    for column, weight in weights.items():
        solution[column] = field.expression(weight)
        for row, entry in columns[column].items():
            defect[row] = defect[row] - weight * entry if row in defect else -weight * entry
    return None if any(defect.values()) else solution


def null_vectors(matrix: Matrix) -> list[Matrix]:
    """Return a basis of the null space: a vector for each column that is a combination of the earlier ones."""
    vectors = []
    for column in range(matrix.cols):
        if (weights := solved(matrix[:, :column], matrix[:, column])) is not None:
            vectors.append(Matrix([*weights, -1, *sympy.zeros(matrix.cols - column - 1, 1)]))
    return vectors


def dependence(columns: Sequence[Mapping[Any, Any]]) -> dict[int, Any] | None:
    """Return the nonzero weights by which the other columns add up to the last, by sparse Gaussian elimination.

    A column has its nonzero entries by row, in any field. The earliest independent columns are used. Rows beyond
    those that fix the weights are not looked at, so the caller checks the result.
    """
    last = len(columns) - 1
    by_row: dict[Any, dict[int, Any]] = {}
    for index, column in enumerate(columns):
        for name, weight in column.items():
            by_row.setdefault(name, {})[index] = weight
    pivots: dict[int, dict[int, Any]] = {}
    for row in sorted(by_row.values(), key=len):
        if len(pivots) == last:
            break
        for index, pivot in pivots.items():
            if index in row:
                factor = -row.pop(index)
                for other, weight in pivot.items():
                    row[other] = row[other] + factor * weight if other in row else factor * weight
        row = {index: weight for index, weight in row.items() if weight}
        if row:
            if (index := min(row)) == last:
                return None
            inverse = row.pop(index) ** -1
            pivots[index] = {other: inverse * weight for other, weight in row.items()}
    return _back_substituted(pivots, last)


def _back_substituted(pivots: dict[int, dict[int, Any]], right_side: int) -> dict[int, Any]:
    """Return the nonzero unknowns of a triangular system with a unit diagonal. `right_side` is a column's index."""
    solution: dict[int, Any] = {}
    for index, pivot in reversed(pivots.items()):
        terms = [-weight * solution[other] for other, weight in pivot.items() if other in solution]
        if right_side in pivot:
            terms.append(pivot[right_side])
        if terms and (weight := sum(terms[1:], terms[0])):
            solution[index] = weight
    return solution
