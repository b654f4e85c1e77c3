"""The one-step matrix of a linear form on a mesh, exact and sparse, and its Toeplitz and circulant versions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import sympy
from sympy import Expr, ImmutableMatrix, ImmutableSparseMatrix

from lbmverify.algebra.identities import is_zero
from lbmverify.errors import InputError
from lbmverify.scheme.linear import BoundaryRows, LinearForm
from lbmverify.scheme.program import Side

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class StepMatrix:
    """The matrix that advances the state by one step, with no boundary data.

    The unknowns are the left memory, the components of node 0, those of node 1 and so on, then the right memory.
    In that order the matrix is banded, unless the mesh is periodic.
    """

    size: int
    entries: Mapping[tuple[int, int], Expr]
    """The entries that are not zero, by row and column."""
    by_component: tuple[int, ...]
    """The unknowns in another order: the first component at every node, then the second, ..., then the memory."""

    def exact(self, *, by_component: bool = False) -> ImmutableSparseMatrix:
        """Return it as a sparse SymPy matrix."""
        order = self.by_component if by_component else range(self.size)
        place = {old: new for new, old in enumerate(order)}
        entries = {(place[row], place[column]): entry for (row, column), entry in self.entries.items()}
        return ImmutableSparseMatrix(self.size, self.size, entries)

    def rounded(self) -> "csr_array":
        """Return it as a SciPy CSR array, of floats if it is real."""
        import numpy as np
        from scipy.sparse import csr_array

        numbers = {entry: complex(entry) for entry in set(self.entries.values())}
        values = np.array([numbers[entry] for entry in self.entries.values()], dtype=complex)
        rows, columns = np.array(list(self.entries), dtype=int).reshape(-1, 2).T
        is_complex = values.imag.any()
        return csr_array((values if is_complex else values.real, (rows, columns)), shape=(self.size, self.size))


def matrix_size(form: LinearForm, points: int) -> int:
    """Return the number of unknowns on a mesh of `points` nodes, or raise InputError if the scheme doesn't fit."""
    needed = smallest_mesh(form)
    if points < needed:
        raise InputError(f"the stencil is wider than the mesh: the scheme needs J >= {needed}, not J = {points}")
    return form.size * points + sum(len(rows.memory) for rows in form.boundaries.values())


def smallest_mesh(form: LinearForm) -> int:
    """Return the fewest nodes on which the one-step matrix is defined."""
    return max(form.minimum_points, sum(rows.nodes for rows in form.boundaries.values()))


def step_matrix(form: LinearForm, points: int) -> StepMatrix:
    """Return the one-step matrix on `points` nodes. That of a finite-difference scheme is its companion matrix."""
    size, width = matrix_size(form, points), form.size
    left, right = form.boundaries.get("left"), form.boundaries.get("right")
    start = len(left.memory) if left else 0
    end = start + width * points
    entries: dict[tuple[int, int], Expr] = {}

    bulk = [(offset, block.todok()) for offset, block in form.stencil.items()]
    for node in range(left.nodes if left else 0, points - (right.nodes if right else 0)):
        for offset, block in bulk:
            source = (node + offset) % points
            for (row, column), entry in block.items():
                at = start + width * node + row, start + width * source + column
                # On a small periodic mesh, two offsets can reach the same node.
                entries[at] = entries[at] + entry if at in entries else entry

    for side, rows in form.boundaries.items():
        if side == "left":
            memory, nodes = range(start), range(points)
        else:
            memory, nodes = range(end, size), range(points - 1, -1, -1)
        unknowns = list(memory)
        for node in nodes[: rows.reach]:
            unknowns += range(start + width * node, start + width * (node + 1))
        for (row, column), entry in rows.matrix.todok().items():
            entries[unknowns[row], unknowns[column]] = entry

    by_component = [index for component in range(width) for index in range(start + component, end, width)]
    entries = {at: entry for at, entry in entries.items() if entry is not sympy.S.Zero}
    return StepMatrix(size, entries, (*by_component, *range(start), *range(end, size)))


def is_reducible(matrix: StepMatrix) -> bool:
    """Return whether some unknown has no chain of entries to or from the first one."""
    zeros = {entry for entry in set(matrix.entries.values()) if is_zero(entry)}
    links = [at for at, entry in matrix.entries.items() if entry not in zeros]
    backwards = [(column, row) for row, column in links]
    return len(_reached(links)) < matrix.size or len(_reached(backwards)) < matrix.size


def _reached(links: Iterable[tuple[int, int]]) -> set[int]:
    """Return the unknowns that links lead to from the first one."""
    following = defaultdict(set)
    for start, end in links:
        following[start].add(end)
    reached, front = {0}, {0}
    while front:
        front = {end for start in front for end in following[start]} - reached
        reached |= front
    return reached


def circulant(form: LinearForm) -> LinearForm:
    """Return the form with periodicity in place of its boundaries."""
    return replace(form, boundaries={}, minimum_points=1)


def toeplitz(form: LinearForm) -> LinearForm:
    """Return the form whose every row is the bulk's, with zero for the values outside the mesh."""
    blocks = tuple(form.stencil.items())
    sides: dict[Side, BoundaryRows] = {"left": _truncated(blocks, 1), "right": _truncated(blocks, -1)}
    return replace(form, boundaries=sides, minimum_points=max(1, *(rows.reach for rows in sides.values())))


def shifted(form: LinearForm, centre: Expr, scale: Expr) -> LinearForm:
    """Return the form whose matrix is (E - centre) / scale."""

    def moved(block: ImmutableMatrix, by: Expr) -> ImmutableMatrix:
        return ((block - by * sympy.eye(*block.shape)) / scale).expand()

    blocks = {0: ImmutableMatrix.zeros(form.size), **form.stencil}
    stencil = {offset: moved(block, 0 if offset else centre) for offset, block in blocks.items()}
    sides = {side: replace(rows, matrix=moved(rows.matrix, centre)) for side, rows in form.boundaries.items()}
    return replace(form, stencil=stencil, boundaries=sides)


@lru_cache(maxsize=256)
def _truncated(blocks: tuple[tuple[int, ImmutableMatrix], ...], direction: int) -> BoundaryRows:
    """Return the bulk's rows at the nodes where they would reach beyond a boundary, without the terms that do."""
    stencil = {direction * offset: block for offset, block in blocks}
    width = blocks[0][1].rows
    nodes = max(0, -min(stencil))
    reach = nodes + max(0, *stencil) if nodes else 0
    entries = {}
    for node in range(nodes):
        for offset, block in stencil.items():
            if node + offset >= 0:
                for (row, column), entry in block.todok().items():
                    entries[width * node + row, width * (node + offset) + column] = entry
    matrix = ImmutableMatrix.from_dok(width * nodes, width * reach, entries)
    return BoundaryRows(memory=(), nodes=nodes, reach=reach, matrix=matrix, ruled=(), data={})
