"""The linear form that all schemes share: a one-step block stencil, and rows at each boundary.

Entries are exact SymPy expressions. They may be rational, algebraic, complex (through a tangential wave number), or
formulas in the parameters that were left as symbols.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache

from sympy import Expr, ImmutableMatrix

from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import Datum, Side


@dataclass(frozen=True)
class BoundaryRows:
    """The new values near one boundary, from the old ones.

    Rows and columns are ordered alike: first the memory, then the components of the node at distance 0 from the
    boundary, then of the one at distance 1, and so on. The rows cover `nodes` nodes and the columns `reach`.
    Every node further in follows the bulk stencil, which fits there.
    """

    memory: tuple[str, ...]
    nodes: int
    reach: int
    matrix: ImmutableMatrix
    ruled: tuple[int, ...]
    """The rows that a boundary rule gives, and so where boundary data can enter. The rest repeat the bulk."""
    data: Mapping[Datum, ImmutableMatrix]
    """The column by which each datum that the rules read enters the rows."""


@dataclass(frozen=True)
class HalfLine:
    """The scheme on j = 0, 1, 2, ... with one boundary. A right boundary is mirrored, so that it is on the left."""

    side: Side
    stencil: Mapping[int, ImmutableMatrix]
    boundary: BoundaryRows
    moments: ImmutableMatrix
    moment_names: tuple[str, ...]

    @property
    def size(self) -> int:
        """The number of components at a node."""
        return int(self.moments.cols)


@dataclass(frozen=True)
class LinearForm:
    """A scheme, linearised: U[n+1, j] = sum over k of stencil[k] U[n, j+k], away from the boundaries."""

    components: tuple[str, ...]
    stencil: Mapping[int, ImmutableMatrix]
    """Square blocks by offset. A block may be zero at particular parameter values."""
    boundaries: Mapping[Side, BoundaryRows]
    """Empty if the scheme is periodic."""
    moments: ImmutableMatrix
    """Gives the conserved moments from U."""
    moment_names: tuple[str, ...]
    equilibrium: ImmutableMatrix
    """Gives the steady uniform U from the conserved moments."""
    lattice_velocity: Expr
    minimum_points: int
    """The smallest mesh on which both boundaries' rows fit."""

    @property
    def size(self) -> int:
        """The number of components at a node."""
        return len(self.components)

    def one_side_with(self, side: Side, value_of: Callable[[Expr], Expr]) -> "LinearForm":
        """Return the bulk and one boundary with each coefficient replaced. It is far quicker than linearising anew."""
        value, rows = cache(value_of), self.boundaries[side]
        return replace(
            self,
            stencil={offset: block.applyfunc(value) for offset, block in self.stencil.items()},
            boundaries={side: replace(rows, matrix=rows.matrix.applyfunc(value))},
            moments=self.moments.applyfunc(value),
        )

    def half_line(self, side: Side) -> HalfLine:
        """Return the problem that has only the boundary on `side`."""
        if not self.boundaries:
            raise NotApplicable("the scheme is periodic, so it has no boundary")
        stencil = {offset if side == "left" else -offset: block for offset, block in self.stencil.items()}
        return HalfLine(side, dict(sorted(stencil.items())), self.boundaries[side], self.moments, self.moment_names)
