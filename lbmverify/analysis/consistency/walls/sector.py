"""The part of a node's state that a shear can reach. It leaves out what is even along the wall, and so most of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy
from sympy import Expr, ImmutableMatrix, ImmutableSparseMatrix, Matrix

from lbmverify.scheme.linear import HalfLine
from lbmverify.scheme.program import Datum


class Sector:
    """A space of values of the memory and of a node, which no step leaves, whatever the parameters are.

    It holds the given `states` of a node, and what one `datum` puts into the boundary rows. Its basis is rational.
    """

    def __init__(self, line: HalfLine, states: Sequence[Matrix], datum: Datum) -> None:
        rows, size, memory = line.boundary, line.size, len(line.boundary.memory)
        entering = rows.data.get(datum, sympy.zeros(rows.matrix.rows, 1))

        def place(index: int) -> tuple[int, int]:
            """Return the node of a row or a column, which is -1 for the memory, and its place in the space."""
            node, component = divmod(index - memory, size)
            return (-1, index) if index < memory else (node, memory + component)

        def by_node(matrix: Matrix, columns: int) -> list[Matrix]:
            """Return the blocks of the boundary rows, or of their column for the datum, as maps into the space."""
            blocks: dict[tuple[int, int], Matrix] = defaultdict(lambda: sympy.zeros(memory + size, columns))
            for (row, column), entry in matrix.todok().items():
                (target, i), (origin, k) = place(row), place(column)
                blocks[target, origin][i, k] = entry
            return list(blocks.values())

        maps = [sympy.diag(sympy.zeros(memory), block) for block in line.stencil.values()]
        maps += by_node(rows.matrix, memory + size)
        seeds = [sympy.zeros(memory, 1).col_join(state) for state in states] + by_node(entering, 1)
        basis = _closure(seeds, maps)
        kept = basis[:memory, :].rank()  # an echelon form has the memory's columns first
        of_memory, self.basis = basis[:memory, :kept], basis[memory:, kept:]
        self.coordinates = _left_inverse(self.basis)

        to_rows = sympy.diag(_left_inverse(of_memory), *(self.coordinates for _ in range(rows.nodes)))
        to_columns = sympy.diag(of_memory, *(self.basis for _ in range(rows.reach)))
        boundary = replace(
            rows,
            memory=rows.memory[:kept],
            matrix=ImmutableMatrix(to_rows * rows.matrix * to_columns),
            ruled=(),
            data={datum: ImmutableMatrix(to_rows * entering)},
        )
        stencil = {k: ImmutableMatrix(self.coordinates * block * self.basis) for k, block in line.stencil.items()}
        self.line = replace(line, stencil=stencil, boundary=boundary, moments=line.moments * self.basis)
        """The same problem, in the coordinates of the space."""

    def holds(self, state: Matrix) -> bool:
        """Return whether a node's state is in the space."""
        return all(self.basis * self.coordinates * part == part for part in _rational_parts(state))


def _left_inverse(basis: Matrix) -> Matrix:
    return (basis.T * basis).inv() * basis.T


def _closure(seeds: Sequence[Matrix], maps: Sequence[Matrix]) -> Matrix:
    """Return columns in echelon form that span the seeds, and all that the maps make of them."""
    parts = [part.T.to_DM(sympy.QQ) for part in {part for each in maps for part in _rational_parts(each)}]
    rows, rank = Matrix.hstack(*(part for seed in seeds for part in _rational_parts(seed))).T.to_DM(sympy.QQ), 0
    while True:
        echelon, pivots = rows.rref()
        basis = echelon[: len(pivots), :]
        if len(pivots) == rank:
            return basis.to_Matrix().T
        rows, rank = basis.vstack(*(basis * part for part in parts)), len(pivots)


def _rational_parts(matrix: Matrix) -> Iterator[ImmutableSparseMatrix]:
    """Yield rational matrices of which `matrix` is a combination."""
    parts: dict[Expr, dict[tuple[int, int], Expr]] = defaultdict(dict)
    for place, entry in matrix.todok().items():
        numerator, denominator = entry.as_numer_denom()
        for term in sympy.Add.make_args(numerator):
            weight, rest = (term / denominator).as_coeff_Mul()
            parts[rest][place] = parts[rest].get(place, 0) + weight
    return (ImmutableSparseMatrix(*matrix.shape, entries) for entries in parts.values())
