"""The half-line problem after the z-transform, as finitely many linear equations near the boundary."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from sympy import ImmutableMatrix

from lbmverify.algebra.algebraic.field import Field
from lbmverify.algebra.algebraic.ring import GENERATORS, ONE, ZERO, Polynomial, Z, common_factor
from lbmverify.analysis.stability.point.dispersion import BulkResolvent, Stencil, bulk_resolvent, stencil_of
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine

Row: TypeAlias = dict[int, Polynomial]
"""A linear form, by column. The unknowns are numbered as in `BoundaryRows`, and the data have negative numbers."""


@dataclass(frozen=True)
class Problem:
    """What the normal modes of a half-line depend on. Unlike the half-line, it can be hashed."""

    stencil: Stencil
    rows: ImmutableMatrix
    memory: int
    ruled: tuple[int, ...]
    moments: ImmutableMatrix
    moment_names: tuple[str, ...]

    @staticmethod
    def of(half_line: HalfLine) -> "Problem":
        boundary, stencil = half_line.boundary, stencil_of(half_line.stencil)
        memory, names = len(boundary.memory), half_line.moment_names
        return Problem(stencil, boundary.matrix, memory, boundary.ruled, half_line.moments, names)

    @cached_property
    def field(self) -> Field:
        matrices = (self.rows, self.moments, *(block for _, block in self.stencil))
        return Field.holding(entry for matrix in matrices for entry in matrix.values())

    @cached_property
    def bulk(self) -> BulkResolvent:
        return bulk_resolvent(self.stencil, self.field)

    @property
    def size(self) -> int:
        return int(self.moments.cols)

    @property
    def nodes(self) -> int:
        """How many nodes the boundary's rows cover."""
        return (int(self.rows.rows) - self.memory) // self.size

    @property
    def settled(self) -> int:
        """The node from which on each component obeys the scalar recurrence of the dispersion relation."""
        return max(0, self.nodes - self.bulk.lag)

    def column(self, node: int, component: int = 0) -> int:
        return self.memory + node * self.size + component

    def moment(self, index: int, node: int) -> Row:
        weights = enumerate(self.moments.row(index))
        return {self.column(node, i): self.field.element(weight) for i, weight in weights if weight}

    def equations(self, nodes: int, with_data: bool) -> "Echelon":
        """Return all that the scheme says of the first `nodes` nodes, whatever happens far away.

        That leaves one unknown free for each solution that grows with j.
        """
        z, element = GENERATORS[Z], self.field.element
        system = Echelon(self.field, lambda entry: bool(self.field.reduced(entry)))
        blocks = [(offset, place, element(entry)) for offset, block in self.stencil for place, entry in _entries(block)]
        rows: list[Row] = [{i: z} for i in range(self.rows.rows)]
        for (i, j), entry in _entries(self.rows):
            rows[i][j] = rows[i].get(j, ZERO) - element(entry)
        for datum, i in enumerate(self.ruled if with_data else (), 1):
            rows[i][-datum] = -ONE
        wanted, ahead = self.column(nodes), max(1, self.stencil[-1][0])
        first = max(nodes, (self.rows.cols - self.memory) // self.size, self.nodes + 1) - 1
        for node in range(self.nodes, first + ahead * (self.size + 1)):
            at_node = [{self.column(node, i): z} for i in range(self.size)]
            for offset, (i, j), entry in blocks:
                column = self.column(node + offset, j)
                at_node[i][column] = at_node[i].get(column, ZERO) - entry
            for row in [*at_node, *(rows if node == first else ())]:
                system.add(row)
            if node >= first and sum(column not in system.rows for column in range(wanted)) <= self.bulk.outgoing:
                system.rows = {pivot: row for pivot, row in system.rows.items() if pivot < wanted}
                return system
        raise Inconclusive("the equations near the boundary leave too many values free")


def _entries(matrix: ImmutableMatrix) -> Iterable[tuple[tuple[int, int], object]]:
    return matrix.todok().items()  # type: ignore[no-any-return]


class Echelon:
    """Equations `row = 0` in reduced echelon form, without fractions. Each is solved for its furthest unknown.

    The variables, alpha too, are taken as independent, which keeps the entries small. So an entry may be zero without
    looking it, and `is_nonzero` has to vouch for whatever a row is divided by.
    """

    def __init__(self, field: Field, is_nonzero: Callable[[Polynomial], bool]) -> None:
        self.field, self._is_nonzero = field, is_nonzero
        self.rows: dict[int, Row] = {}

    def add(self, row: Mapping[int, Polynomial]) -> None:
        """Take in an equation, unless it has no new unknown whose coefficient is certainly not zero."""
        new = {column: entry for column, entry in row.items() if entry}
        for pivot in [column for column in new if column in self.rows]:
            if pivot in new:
                new = self._cleared(new, self.rows[pivot], pivot)
        unknowns = sorted((column for column in new if column >= 0), reverse=True)
        if (chosen := next((column for column in unknowns if self._is_nonzero(new[column])), None)) is not None:
            for pivot, old in self.rows.items():
                if chosen in old:
                    self.rows[pivot] = self._cleared(old, new, chosen)
            self.rows[chosen] = new

    def solved(self, columns: Iterable[int]) -> tuple[Polynomial, dict[int, Row]]:
        """Return a common denominator, and the numerator of each unknown in the free unknowns and the data."""
        rows = {column: self.rows.get(column) for column in columns}
        denominator = ONE
        for column, row in rows.items():
            if row:
                denominator *= row[column] / row[column].gcd(denominator)
        reduced, numerators = self.field.reduced, {}
        for column, row in rows.items():
            factor = -denominator / row[column] if row else denominator
            terms = {other: entry for other, entry in row.items() if other != column} if row else {column: ONE}
            numerators[column] = {other: term for other, entry in terms.items() if (term := reduced(factor * entry))}
        return lowest_terms(reduced(denominator), numerators, self.field)

    def _cleared(self, row: Row, other: Row, column: int) -> Row:
        shared = row[column].gcd(other[column])
        scale, multiple = other[column] / shared, row[column] / shared
        sums = {key: scale * entry for key, entry in row.items() if key != column}
        sums |= {key: sums.get(key, ZERO) - multiple * entry for key, entry in other.items() if key != column}
        found = {key: entry for key, entry in sums.items() if entry}
        content = common_factor(found.values())
        if not found or not (content.is_one() or self._is_nonzero(content)):
            return found
        content *= found[max(found)].leading_coefficient()
        return {key: entry / content for key, entry in found.items()}


def lowest_terms(denominator: Polynomial, rows: Mapping[int, Row], field: Field) -> tuple[Polynomial, dict[int, Row]]:
    """Return a denominator, which is not zero, and numerators, without the factor that they all share."""
    entries = [denominator, *(entry for row in rows.values() for entry in row.values())]
    shared = common_factor(entries)
    lowest = iter(field.primitive([entry / shared for entry in entries]))
    return next(lowest), {column: {key: next(lowest) for key in row} for column, row in rows.items()}


def combined(weights: Mapping[int, Polynomial], numerators: Mapping[int, Row], field: Field) -> Row:
    """Return a weighted sum of unknowns, given each one's numerator."""
    total: Row = {}
    for column, weight in weights.items():
        for key, entry in numerators[column].items():
            total[key] = total.get(key, ZERO) + weight * entry
    return {key: reduced for key, entry in total.items() if (reduced := field.reduced(entry))}
