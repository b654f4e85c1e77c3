"""One time step on the nodes near a boundary, as a matrix."""

from collections.abc import Callable

import sympy
from sympy import Matrix

from lbmverify.scheme.linear import HalfLine


class BoundaryStrip:
    """The equations of the memory and of the first nodes. A state is a column: the memory, and then node after node.

    A solution of the bulk scheme may be changed at will in its first `finite` entries. That touches these equations
    only, since they go on for a stencil's width beyond.
    """

    def __init__(self, line: HalfLine) -> None:
        rows, size, width = line.boundary, line.size, max(map(abs, line.stencil))
        self.memory, free = len(rows.memory), max(rows.reach, rows.nodes) + width
        self.nodes = free + 2 * width
        self.finite = self.memory + size * free
        self.step = sympy.zeros(self.memory + size * (free + width), self.memory + size * self.nodes)
        """Gives the new values from a state."""
        self.step[: rows.matrix.rows, : rows.matrix.cols] = rows.matrix
        for node in range(rows.nodes, free + width):
            for offset, block in line.stencil.items():
                if node + offset >= 0:
                    self.step[self.memory + size * node, self.memory + size * (node + offset)] = block
        self.kept = sympy.eye(*self.step.shape)
        """Gives the old values that they replace."""

    def state(self, at_node: Callable[[int], Matrix]) -> Matrix:
        """Return the state that has these values at the nodes, and zero in the memory."""
        return Matrix.vstack(sympy.zeros(self.memory, 1), *map(at_node, range(self.nodes)))
