"""det(zI - E) on every mesh at once, as head · stepⁿ · tail with a small matrix `step` of polynomials in z.

Expand the determinant column by column. Between two nodes, all that the columns to come need to know is which rows
have been used, among the few that have entries on both sides. Those sets of rows index `step`, whose entries are
minors of one node's columns. Nothing is divided, so the formula holds at every z and for every scheme.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from flint import acb_mat, acb_poly, ctx

from lbmverify.algebra.ring import Polynomial, Ring, degree
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import smallest_mesh, step_matrix

Column: TypeAlias = dict[int, Polynomial]
Minors: TypeAlias = dict[int, Polynomial]
"""By the set of rows that are used and still matter, written as the bits of an integer."""

_LARGEST_ORDER = 70
_MOST_MINORS = 100_000


@dataclass(frozen=True)
class Transfer:
    """The polynomials head · stepⁿ · tail, for the meshes of `first` + n nodes."""

    ring: Ring
    head: Sequence[Polynomial]
    step: Sequence[Sequence[Polynomial]]
    tail: Sequence[Polynomial]
    first: int
    _balls: dict[int, list[Any]] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def order(self) -> int:
        return len(self.head)

    def in_balls(self) -> list[Any]:
        """Return the head, the tail and then the rows of the step, with ball coefficients at the working precision."""
        if ctx.prec not in self._balls:
            entries = [*self.head, *self.tail, *(entry for row in self.step for entry in row)]
            self._balls[ctx.prec] = self.ring.in_balls(entries)
        return self._balls[ctx.prec]

    def degree(self, points: int) -> int:
        """Return the degree on a mesh. The term that takes the whole diagonal has the highest."""
        return degree(self.head[0]) + degree(self.tail[0]) + (points - self.first) * degree(self.step[0][0])

    def advanced(self, vector: Sequence[Polynomial]) -> list[Polynomial]:
        return [self.ring.dot(row, vector) for row in self.step]

    def polynomial(self, points: int) -> Polynomial:
        """Return the polynomial on a mesh, exactly. Squaring the step pays off once there are many nodes."""
        power, vector, steps = self, self.tail, points - self.first
        while steps > 4 * self.order:
            steps, odd = divmod(steps, 2)
            vector = power.advanced(vector) if odd else vector
            columns = [power.advanced(column) for column in zip(*power.step, strict=True)]
            power = replace(power, step=list(zip(*columns, strict=True)))
        for _ in range(steps):
            vector = power.advanced(vector)
        return self.ring.dot(self.head, vector)

    def evaluator(self, points: int) -> Callable[[Any], Any]:
        """Return a function that encloses the polynomial's value on a mesh, in O(log J) operations."""
        order, steps, entries = self.order, points - self.first, self.in_balls()
        head, tail, step = entries[:order], entries[order : 2 * order], entries[2 * order :]

        def evaluate(z: Any) -> Any:
            power, vector = acb_mat(order, order, [p(z) for p in step]), acb_mat(order, 1, [p(z) for p in tail])
            left = steps
            while left > order:
                left, odd = divmod(left, 2)
                vector, power = power * vector if odd else vector, power * power
            for _ in range(left):
                vector = power * vector
            return (acb_mat(1, order, [p(z) for p in head]) * vector)[0, 0]

        return evaluate

    def expansions(self) -> Iterator[Any]:
        """Yield the polynomial of each mesh from the first on, with ball coefficients."""
        order, entries = self.order, self.in_balls()
        head, vector = entries[:order], entries[order : 2 * order]
        rows = [entries[(2 + i) * order : (3 + i) * order] for i in range(order)]
        while True:
            polynomial, *vector = (
                sum((a * b for a, b in zip(row, vector, strict=True) if a.length()), acb_poly())
                for row in (head, *rows)
            )
            yield polynomial


def ring_of(form: LinearForm) -> Ring:
    """Return a ring that holds every coefficient of the form."""
    blocks = [*form.stencil.values(), *(rows.matrix for rows in form.boundaries.values())]
    return Ring(entry for block in blocks for entry in block.values())


def transfer(form: LinearForm, ring: Ring) -> Transfer:
    """Return the characteristic polynomials of a form with boundaries, on all but the smallest meshes."""
    left, right, width = form.boundaries["left"], form.boundaries["right"], form.size
    before = max(left.reach, left.nodes + max(0, *form.stencil))
    after = max(right.reach, right.nodes - min(0, *form.stencil))
    after = max(after, smallest_mesh(form) - before)
    columns = _columns(form, before + 1 + after, ring)
    cut = len(left.memory) + width * before
    expansion = _Expansion(columns, ring)
    head = expansion.minors(0, range(cut))
    diagonal = max(head, key=lambda used: degree(head[used]))
    states, steps = [diagonal, *(used for used in head if used != diagonal)], {}
    for used in states:
        minors = expansion.minors(used, range(cut, cut + width))
        steps[used] = {following >> width: minor for following, minor in minors.items()}
        states += [following for following in steps[used] if following not in states]
        if len(states) > _LARGEST_ORDER:
            raise Inconclusive(f"the stencil is too wide: its transfer matrix has an order above {_LARGEST_ORDER}")
    ends = _from_the_end(columns, cut + width, ring)
    tail = {used: ends.get(used << width, ring.zero) for used in states}
    useful = {used for used in states if tail[used]}
    while more := {used for used in states if useful & steps[used].keys()} - useful:
        useful |= more
    states = [used for used in states if used in useful]
    # The three signs that the expansion leaves open are settled by the polynomials being monic.
    signs = [each.leading_coefficient() for each in (head[diagonal], steps[diagonal][diagonal], tail[diagonal])]
    return Transfer(
        ring,
        [signs[0] * head.get(used, ring.zero) for used in states],
        [[signs[1] * steps[used].get(following, ring.zero) for following in states] for used in states],
        [signs[2] * tail[used] for used in states],
        before + after,
    )


def _from_the_end(columns: Sequence[Column], cut: int, ring: Ring) -> Minors:
    """Return the minors of the columns from `cut` on, by the rows that they leave to the earlier columns."""
    before, after = ({row for column in part for row in column} for part in (columns[:cut], columns[cut:]))
    shared, ends = sum(1 << row for row in before & after), {}
    for used, minor in _Expansion(columns[::-1], ring).minors(0, range(len(columns) - cut)).items():
        swaps = sum(((shared ^ used) >> row).bit_count() for row in before & after if used >> row & 1)
        ends[shared ^ used] = -minor if swaps % 2 else minor
    return ends


def expanded(form: LinearForm, points: int, ring: Ring) -> Polynomial:
    """Return det(zI - E) on one mesh, by expanding all of it."""
    return monic_determinant(_columns(form, points, ring), ring)


def dispersion(form: LinearForm, ring: Ring) -> Polynomial:
    """Return det(zI - symbol(kappa)), times the power of kappa that makes it a polynomial."""
    lowest = min(0, *form.stencil)
    columns: list[Column] = [{i: ring.z * ring.kappa**-lowest} for i in range(form.size)]
    for offset, block in form.stencil.items():
        for (row, column), entry in block.todok().items():
            term = ring.element(entry) * ring.kappa ** (offset - lowest)
            columns[column][row] = columns[column].get(row, ring.zero) - term
    determinant = monic_determinant(columns, ring)
    return determinant / determinant.gcd(ring.leading(determinant))


def monic_determinant(columns: Sequence[Column], ring: Ring) -> Polynomial:
    """Return a determinant, scaled so that its leading coefficient is 1."""
    determinant = _Expansion(columns, ring).minors(0, range(len(columns)))[0]
    return determinant / determinant.leading_coefficient()


def _columns(form: LinearForm, points: int, ring: Ring) -> list[Column]:
    matrix = step_matrix(form, points)
    elements = {entry: ring.element(entry) for entry in set(matrix.entries.values())}
    columns: list[Column] = [{i: ring.z} for i in range(matrix.size)]
    for (row, column), entry in matrix.entries.items():
        columns[column][row] = columns[column].get(row, ring.zero) - elements[entry]
    return columns


class _Expansion:
    """Laplace's expansion of a sparse determinant. A row is dropped after its last entry, where it must be in use."""

    def __init__(self, columns: Sequence[Column], ring: Ring) -> None:
        self.columns, self.ring = columns, ring
        self.ending: list[list[int]] = [[] for _ in columns]
        for row, last in sorted({row: i for i, column in enumerate(columns) for row in column}.items()):
            self.ending[last].append(row)

    def minors(self, used: int, indices: Iterable[int]) -> Minors:
        minors = {used: self.ring.one}
        for index in indices:
            sums: Minors = {}
            ending = sum(1 << row for row in self.ending[index])
            for rows, minor in minors.items():
                for row, entry in self.columns[index].items():
                    if (more := rows | 1 << row) == rows or more & ending != ending:
                        continue
                    swaps = (rows >> row).bit_count()
                    swaps += sum((more & ~ending & ((1 << last) - 1)).bit_count() for last in self.ending[index])
                    term = -minor * entry if swaps % 2 else minor * entry
                    sums[more ^ ending] = sums[more ^ ending] + term if more ^ ending in sums else term
            minors = {rows: minor for rows, total in sums.items() if (minor := self.ring.reduced(total))}
            if len(minors) > _MOST_MINORS:
                raise Inconclusive("the scheme couples too many unknowns to expand its determinant")
        return minors
