"""Laplace's expansion of a sparse determinant of polynomials, column by column."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.errors import Inconclusive

Column: TypeAlias = dict[int, Polynomial]
"""The entries that are not zero, by row."""
RowSet: TypeAlias = int
"""A set of rows, as the bits of an integer."""
Minors: TypeAlias = dict[RowSet, Polynomial]
"""By the set of rows that are used, and that later columns still have entries in."""

_MOST_MINORS = 100_000
"""The number of minors grows exponentially with the bandwidth. This many take a few seconds a column."""


class LaplaceExpansion:
    """The minors of a matrix's leading columns. A row is dropped after its last entry, where it must be in use."""

    def __init__(self, columns: Sequence[Column], ring: QuotientRing) -> None:
        self.columns = columns
        self.ring = ring
        last_column = {row: index for index, column in enumerate(columns) for row in column}
        self.rows_ending_in: list[list[int]] = [[] for _ in columns]
        for row, index in sorted(last_column.items()):
            self.rows_ending_in[index].append(row)

    def diagonal(self, cut: int) -> RowSet:
        """Return the rows that the diagonal of the first `cut` columns uses, and that later columns have entries in."""
        return row_set(row for rows in self.rows_ending_in[cut:] for row in rows if row < cut)

    def minors(self, used: RowSet, indices: Iterable[int]) -> Minors:
        """Return the minors of these columns, when earlier columns have taken the rows `used`."""
        minors = {used: self.ring.one}
        for index in indices:
            minors = self._with_column(minors, index)
            if len(minors) > _MOST_MINORS:
                raise Inconclusive("the scheme couples too many unknowns to expand its determinant")
        return minors

    def _with_column(self, minors: Minors, index: int) -> Minors:
        ending_rows = self.rows_ending_in[index]
        ending = row_set(ending_rows)
        sums: Minors = {}
        for used, minor in minors.items():
            for row, entry in self.columns[index].items():
                taken = used | 1 << row
                if taken == used or taken & ending != ending:
                    continue
                remaining = taken ^ ending
                # The sign counts the swaps that sort the new row in, and those that take the ending rows out.
                swaps = (used >> row).bit_count()
                for last in ending_rows:
                    swaps += (remaining & ((1 << last) - 1)).bit_count()
                term = -minor * entry if swaps % 2 else minor * entry
                sums[remaining] = sums[remaining] + term if remaining in sums else term
        reduced = ((used, self.ring.reduced(total)) for used, total in sums.items())
        return {used: minor for used, minor in reduced if minor}


def row_set(rows: Iterable[int]) -> RowSet:
    return sum(1 << row for row in rows)


def trailing_minors(columns: Sequence[Column], cut: int, ring: QuotientRing) -> Minors:
    """Return the minors of the columns from `cut` on, by the rows that they leave to the earlier columns."""
    rows_before = {row for column in columns[:cut] for row in column}
    rows_after = {row for column in columns[cut:] for row in column}
    shared = rows_before & rows_after
    backwards = LaplaceExpansion(columns[::-1], ring).minors(0, range(len(columns) - cut))
    minors = {}
    for used, minor in backwards.items():
        left_over = row_set(shared) ^ used
        swaps = sum((left_over >> row).bit_count() for row in shared if used >> row & 1)
        minors[left_over] = -minor if swaps % 2 else minor
    return minors


def monic_determinant(columns: Sequence[Column], ring: QuotientRing) -> Polynomial:
    """Return a determinant, scaled so that its leading coefficient is 1."""
    determinant = LaplaceExpansion(columns, ring).minors(0, range(len(columns)))[0]
    return determinant / determinant.leading_coefficient()
