"""The half-line problem after the z-transform, as finitely many linear equations near the boundary."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from sympy import ImmutableMatrix

from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import GENERATORS, ONE, ZERO, Z
from lbmverify.algebra.polynomials import Polynomial, common_factor
from lbmverify.analysis.stability.point.dispersion import BulkResolvent, Stencil, bulk_resolvent, stencil_of
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine

Row: TypeAlias = dict[int, Polynomial]
"""A linear form, by column. The unknowns are numbered as in `BoundaryRows`, and the data have negative numbers."""


@dataclass(frozen=True)
class HalfLineProblem:
    """What the normal modes of a half-line depend on. Unlike the half-line, it can be hashed."""

    stencil: Stencil
    rows: ImmutableMatrix
    memory: int
    ruled: tuple[int, ...]
    moments: ImmutableMatrix
    moment_names: tuple[str, ...]

    @staticmethod
    def of(half_line: HalfLine) -> "HalfLineProblem":
        boundary, stencil = half_line.boundary, stencil_of(half_line.stencil)
        memory, names = len(boundary.memory), half_line.moment_names
        return HalfLineProblem(stencil, boundary.matrix, memory, boundary.ruled, half_line.moments, names)

    @cached_property
    def field(self) -> NumberField:
        matrices = (self.rows, self.moments, *(block for _, block in self.stencil))
        return NumberField.holding(entry for matrix in matrices for entry in matrix.values())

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
        """Return the number of an unknown."""
        return self.memory + node * self.size + component

    def moment(self, index: int, node: int) -> Row:
        """Return a conserved moment at a node, as a linear form in the unknowns."""
        weights = enumerate(self.moments.row(index))
        return {self.column(node, i): self.field.element(weight) for i, weight in weights if weight}

    def equations(self, nodes: int, with_data: bool) -> "Echelon":
        """Return all that the scheme says of the first `nodes` nodes, whatever happens far away.

        That leaves one unknown free for each solution that grows with j. Bulk equations are added until it is so.
        """
        system = Echelon(self.field, lambda entry: bool(self.field.reduced(entry)))
        wanted, ahead = self.column(nodes), max(1, self.stencil[-1][0])
        reach = (self.rows.cols - self.memory) // self.size
        last_needed = max(nodes, reach, self.nodes + 1) - 1
        for node in range(self.nodes, last_needed + ahead * (self.size + 1)):
            for row in self._bulk_rows(node):
                system.add(row)
            if node < last_needed:
                continue
            if node == last_needed:
                for row in self._boundary_rows(with_data):
                    system.add(row)
            free = [column for column in range(wanted) if column not in system.rows]
            if len(free) <= self.bulk.outgoing:
                system.rows = {pivot: row for pivot, row in system.rows.items() if pivot < wanted}
                return system
        raise Inconclusive("the equations near the boundary leave too many values free")

    def _boundary_rows(self, with_data: bool) -> list[Row]:
        rows: list[Row] = [{i: GENERATORS[Z]} for i in range(self.rows.rows)]
        for (i, j), entry in self.rows.todok().items():
            rows[i][j] = rows[i].get(j, ZERO) - self.field.element(entry)
        if with_data:
            for datum, i in enumerate(self.ruled, 1):
                rows[i][-datum] = -ONE
        return rows

    def _bulk_rows(self, node: int) -> list[Row]:
        rows = [{self.column(node, i): GENERATORS[Z]} for i in range(self.size)]
        for offset, i, j, entry in self._stencil_entries:
            column = self.column(node + offset, j)
            rows[i][column] = rows[i].get(column, ZERO) - entry
        return rows

    @cached_property
    def _stencil_entries(self) -> list[tuple[int, int, int, Polynomial]]:
        """The offset, row, column and value of each entry that is not zero."""
        return [
            (offset, i, j, self.field.element(entry))
            for offset, block in self.stencil
            for (i, j), entry in block.todok().items()
        ]


class Echelon:
    """Equations `row = 0` in reduced echelon form, without fractions. Each is solved for its furthest unknown.

    The variables, alpha too, are taken as independent, which keeps the entries small. So an entry may be zero without
    looking it, and `is_nonzero` has to vouch for whatever a row is divided by.
    """

    def __init__(self, field: NumberField, is_nonzero: Callable[[Polynomial], bool]) -> None:
        self.field, self._is_nonzero = field, is_nonzero
        self.rows: dict[int, Row] = {}

    def add(self, row: Mapping[int, Polynomial]) -> None:
        """Take in an equation, unless it has no new unknown whose coefficient is certainly not zero."""
        new = {column: entry for column, entry in row.items() if entry}
        for pivot in [column for column in new if column in self.rows]:
            if pivot in new:
                new = self._cleared(new, self.rows[pivot], pivot)
        unknowns = sorted((column for column in new if column >= 0), reverse=True)
        chosen = next((column for column in unknowns if self._is_nonzero(new[column])), None)
        if chosen is None:
            return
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
        numerators = {}
        for column, row in rows.items():
            if row:
                factor = -denominator / row[column]
                terms = {other: factor * entry for other, entry in row.items() if other != column}
            else:  # the unknown is free, and stands for itself
                terms = {column: denominator}
            numerators[column] = _without_zeros(terms, self.field)
        return lowest_terms(self.field.reduced(denominator), numerators, self.field)

    def _cleared(self, row: Row, other: Row, column: int) -> Row:
        """Return the combination of two rows that is free of `column`, without a common factor."""
        shared = row[column].gcd(other[column])
        scale, multiple = other[column] / shared, row[column] / shared
        sums = {key: scale * entry for key, entry in row.items() if key != column}
        sums |= {key: sums.get(key, ZERO) - multiple * entry for key, entry in other.items() if key != column}
        found = {key: entry for key, entry in sums.items() if entry}
        content = common_factor(found.values(), ZERO)
        if not found or not (content.is_one() or self._is_nonzero(content)):
            return found
        content *= found[max(found)].leading_coefficient()
        return {key: entry / content for key, entry in found.items()}


def lowest_terms(
    denominator: Polynomial, rows: Mapping[int, Row], field: NumberField
) -> tuple[Polynomial, dict[int, Row]]:
    """Return a denominator, which is not zero, and numerators, without the factor that they all share."""
    entries = [denominator, *(entry for row in rows.values() for entry in row.values())]
    shared = common_factor(entries)
    lowest = iter(field.primitive([entry / shared for entry in entries]))
    return next(lowest), {column: {key: next(lowest) for key in row} for column, row in rows.items()}


def combined(weights: Mapping[int, Polynomial], numerators: Mapping[int, Row], field: NumberField) -> Row:
    """Return a weighted sum of unknowns, given each one's numerator."""
    total: Row = {}
    for column, weight in weights.items():
        for key, entry in numerators[column].items():
            total[key] = total.get(key, ZERO) + weight * entry
    return _without_zeros(total, field)


def _without_zeros(row: Row, field: NumberField) -> Row:
    reduced = {key: field.reduced(entry) for key, entry in row.items()}
    return {key: entry for key, entry in reduced.items() if entry}
