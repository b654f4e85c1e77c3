"""The one-step matrix of a linear form on a mesh, exact and sparse, and its Toeplitz and circulant versions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix

from lbmverify.algebra.identities import is_zero
from lbmverify.errors import InputError
from lbmverify.scheme.linear import BoundaryRows, LinearForm
from lbmverify.scheme.program import Side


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

    def exact(self, *, by_component: bool = False) -> Any:
        """Return it as a sparse SymPy matrix."""
        place = {old: new for new, old in enumerate(self.by_component if by_component else range(self.size))}
        entries = {(place[row], place[column]): entry for (row, column), entry in self.entries.items()}
        return sympy.ImmutableSparseMatrix(self.size, self.size, entries)

    def rounded(self) -> Any:
        """Return it as a SciPy CSR array, of floats if it is real."""
        import numpy as np
        from scipy.sparse import csr_array

        numbers = {entry: complex(entry) for entry in set(self.entries.values())}
        values = np.array([numbers[entry] for entry in self.entries.values()], dtype=complex)
        rows, columns = np.array(list(self.entries), dtype=int).reshape(-1, 2).T
        return csr_array((values if values.imag.any() else values.real, (rows, columns)), shape=(self.size, self.size))


def matrix_size(form: LinearForm, points: int) -> int:
    """Return the number of unknowns on a mesh of `points` nodes, or raise InputError if the scheme doesn't fit."""
    if points < (needed := smallest_mesh(form)):
        raise InputError(f"the stencil is wider than the mesh: the scheme needs J >= {needed}, not J = {points}")
    return form.size * points + sum(len(rows.memory) for rows in form.boundaries.values())


def smallest_mesh(form: LinearForm) -> int:
    """Return the fewest nodes on which the one-step matrix is defined."""
    return max(form.minimum_points, sum(rows.nodes for rows in form.boundaries.values()))


def step_matrix(form: LinearForm, points: int) -> StepMatrix:
    """Return the one-step matrix on `points` nodes. That of a finite-difference scheme is its companion matrix."""
    size, width = matrix_size(form, points), form.size
    left, right = form.boundaries.get("left"), form.boundaries.get("right")
    first = len(left.memory) if left else 0
    last = first + width * points
    entries: dict[tuple[int, int], Expr] = {}
    bulk = [(offset, *at, entry) for offset, block in form.stencil.items() for at, entry in block.todok().items()]
    for node in range(left.nodes if left else 0, points - (right.nodes if right else 0)):
        for offset, row, column, entry in bulk:
            at = first + width * node + row, first + width * ((node + offset) % points) + column
            entries[at] = entries[at] + entry if at in entries else entry
    for side, rows in form.boundaries.items():
        nodes = range(points) if side == "left" else range(points - 1, -1, -1)
        place = list(range(first) if side == "left" else range(last, size))
        place += [first + width * node + component for node in nodes[: rows.reach] for component in range(width)]
        entries |= {(place[row], place[column]): entry for (row, column), entry in rows.matrix.todok().items()}
    order = [index for component in range(width) for index in range(first + component, last, width)]
    entries = {at: entry for at, entry in entries.items() if entry is not sympy.S.Zero}
    return StepMatrix(size, entries, (*order, *range(first), *range(last, size)))


def is_reducible(matrix: StepMatrix) -> bool:
    """Return whether some unknown has no chain of entries to or from the first one."""
    zeros = set(filter(is_zero, set(matrix.entries.values())))
    links = [at for at, entry in matrix.entries.items() if entry not in zeros]
    for pairs in (links, [at[::-1] for at in links]):
        following = defaultdict(set)
        for start, end in pairs:
            following[start].add(end)
        reached, front = {0}, {0}
        while front := {end for start in front for end in following[start]} - reached:
            reached |= front
        if len(reached) < matrix.size:
            return True
    return False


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
    stencil = {direction * offset: block for offset, block in blocks}
    nodes, width = max(0, -min(stencil)), blocks[0][1].rows
    reach = nodes + max(0, max(stencil)) if nodes else 0
    entries = {
        (width * node + row, width * (node + offset) + column): entry
        for node in range(nodes)
        for offset, block in stencil.items()
        if node + offset >= 0
        for (row, column), entry in block.todok().items()
    }
    return BoundaryRows((), nodes, reach, ImmutableMatrix.from_dok(width * nodes, width * reach, entries), (), {})
