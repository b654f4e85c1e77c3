"""Solutions z^n U_j on a half-line, in floating point."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

Complexes: TypeAlias = NDArray[np.complex128]

_LARGEST_ROOT = 1e9  # a root of the pencil that is larger stands for one at infinity


def rounded(matrix: Any) -> Complexes:
    """Return an exact matrix in double precision."""
    values = np.zeros(matrix.shape, dtype=complex)
    try:
        for place, entry in matrix.todok().items():
            values[place] = entry.p / entry.q if entry.is_Rational else complex(entry)
    except TypeError:
        raise NotApplicable("floating point needs a number for every parameter") from None
    return values


@dataclass(frozen=True)
class RoundedLine:
    """A `HalfLine` in double precision. The arrays may have a first axis more, which runs over several half-lines."""

    stencil: Mapping[int, Complexes]
    rows: Complexes
    """The boundary rows: first those of the memory, and then those of whole nodes."""
    memory: int

    @classmethod
    def of(cls, line: HalfLine) -> "RoundedLine":
        stencil = {offset: rounded(block) for offset, block in line.stencil.items()}
        return cls(stencil, rounded(line.boundary.matrix), len(line.boundary.memory))

    def __getitem__(self, index: Any) -> "RoundedLine":
        stencil = {offset: block[index] for offset, block in self.stencil.items()}
        return RoundedLine(stencil, self.rows[index], self.memory)

    @property
    def size(self) -> int:
        """The number of components at a node."""
        return int(next(iter(self.stencil.values())).shape[-1])

    @property
    def nodes(self) -> int:
        """How many nodes the boundary rows set."""
        return int(self.rows.shape[-2] - self.memory) // self.size

    @property
    def reach(self) -> int:
        """How many nodes the boundary rows read."""
        return int(self.rows.shape[-1] - self.memory) // self.size


class NormalModes:
    """The solutions of the bulk scheme at one z outside its spectrum, and what the boundary rows make of them.

    A solution z^n U_j of the bulk scheme obeys  z U_j = sum over k of stencil_k U_(j+k).  For a window W_j of
    consecutive nodes, that is the matrix pencil

        then W_(j+1) = now W_j.

    Its generalised Schur form, with the roots |κ| < 1 ordered first, gives the solutions that decay, even where roots
    coincide or vanish (Golub and Van Loan, Matrix Computations, Section 7.7).
    """

    def __init__(self, line: RoundedLine, z: complex) -> None:
        from scipy.linalg import ordqz

        self.line, self.z = line, z
        self.behind = max(-min(line.stencil), 0)
        size, ahead = line.size, max(*line.stencil, 1)
        blocks = [line.stencil.get(k, np.zeros((size, size))) for k in range(-self.behind, ahead + 1)]
        blocks[self.behind] = blocks[self.behind] - z * np.eye(size)
        width = size * (self.behind + ahead)
        now, then = np.eye(width, k=size, dtype=complex), np.eye(width, dtype=complex)
        now[-size:], then[-size:, -size:] = -np.hstack(blocks[:-1]), blocks[-1]
        try:
            upper, lower, alpha, beta, _, basis = ordqz(now, then, sort="iuc", output="complex")
        except ValueError:
            raise Inconclusive(f"the roots at z = {z:.6g} cannot be ordered in floating point") from None
        count = size * self.behind
        if np.count_nonzero(abs(alpha) < abs(beta)) != count:
            raise Inconclusive(f"the roots at z = {z:.6g} don't split as those of a stable bulk do")
        finite = abs(alpha) < _LARGEST_ROOT * abs(beta)
        self.roots: Complexes = alpha[finite] / beta[finite]
        """The finite roots κ, those that decay first."""
        self.shift: Complexes = np.linalg.solve(lower[:count, :count], upper[:count, :count])
        """Moves the coordinates of a decaying solution one node inward."""
        self.values: Complexes = basis[:size, :count]
        """Gives a decaying solution at a node from its coordinates there."""

    @property
    def first(self) -> int:
        """The node from which on a solution is one of the bulk scheme's."""
        return self.line.nodes - self.behind

    def shapes(self, kappa: complex, count: int = 1) -> Complexes:
        """Return, as rows, orthonormal vectors v for which z^n κ^j v solves the bulk scheme."""
        symbol = sum(block * kappa**offset for offset, block in self.line.stencil.items())
        return np.asarray(np.linalg.svd(symbol - self.z * np.eye(self.line.size))[2][-count:].conj())

    def residual(self) -> Complexes:
        """Return the matrix from the memory and the nodes that the boundary reads to the defects of its rows."""
        rows = self.line.rows
        return np.asarray(self.z * np.eye(*rows.shape) - rows)

    def basis(self) -> Complexes:
        """Return the decaying solutions as columns, on the memory and the nodes that the boundary reads.

        The first columns are the single values before `first`, and the others are the coordinates.
        """
        line = self.line
        free, values = line.memory + self.first * line.size, self.values
        basis = np.zeros((line.rows.shape[1], free + len(self.shift)), dtype=complex)
        basis[:free, :free] = np.eye(free)
        for row in range(free, len(basis), line.size):
            basis[row : row + line.size, free:] = values
            values = values @ self.shift
        return basis

    def boundary_matrix(self) -> Complexes:
        """Return the defects of the boundary rows, for each column of `basis`."""
        return np.asarray(self.residual() @ self.basis())

    def mode(self, nodes: int) -> tuple[Complexes, Complexes]:
        """Return the decaying solution that best meets the boundary rows: its memory, and its values by node."""
        line = self.line
        solution = np.linalg.svd(self.boundary_matrix())[2][-1].conj()
        memory, first, coordinates = np.split(solution, [line.memory, line.memory + self.first * line.size])
        values = list(first.reshape(-1, line.size))
        while len(values) < nodes:
            values.append(self.values @ coordinates)
            coordinates = self.shift @ coordinates
        return memory, np.array(values)

    def regularity(self) -> float:
        """Return the boundary matrix's inverse condition number, which is 0 just where z has a decaying mode."""
        singular = np.linalg.svd(self.boundary_matrix(), compute_uv=False)
        return float(singular[-1] / max(singular[0], 1)) if len(singular) else 1.0
