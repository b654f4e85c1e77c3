"""det(zI - E) on every mesh at once, as a power of a small matrix of polynomials in z."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, ctx

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.analysis.spectra.mesh.laplace import (
    Column,
    LaplaceExpansion,
    Minors,
    RowSet,
    monic_determinant,
    trailing_minors,
)
from lbmverify.errors import Inconclusive
from lbmverify.scheme.dispersion import DispersionRelation
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import smallest_mesh, step_matrix

_LARGEST_ORDER = 70
"""That of a scheme with four waves each way: 8 choose 4."""
_STEPS_PER_SQUARING = 4
"""Squaring the step costs about as much as this many steps, for each of its rows."""


class BallTransfer(NamedTuple):
    """A transfer's polynomials with ball coefficients."""

    head: list[acb_poly]
    step: list[acb_poly]
    """Row after row."""
    tail: list[acb_poly]

    def at(self, z: acb) -> tuple[acb_mat, acb_mat, acb_mat]:
        """Return the head as a row, the step, and the tail as a column, at one point."""
        order = len(self.head)
        head = acb_mat(1, order, [entry(z) for entry in self.head])
        step = acb_mat(order, order, [entry(z) for entry in self.step])
        tail = acb_mat(order, 1, [entry(z) for entry in self.tail])
        return head, step, tail


@dataclass(frozen=True)
class Transfer:
    """The polynomials head · stepⁿ · tail, for the meshes of `first` + n nodes."""

    ring: QuotientRing
    head: Sequence[Polynomial]
    step: Sequence[Sequence[Polynomial]]
    tail: Sequence[Polynomial]
    first: int
    _by_precision: dict[int, BallTransfer] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def order(self) -> int:
        """The number of rows of the step."""
        return len(self.head)

    def in_balls(self) -> BallTransfer:
        """Return it with ball coefficients, at the working precision."""
        if ctx.prec not in self._by_precision:
            step = [entry for row in self.step for entry in row]
            in_balls = self.ring.in_balls
            self._by_precision[ctx.prec] = BallTransfer(in_balls(self.head), in_balls(step), in_balls(self.tail))
        return self._by_precision[ctx.prec]

    def degree(self, points: int) -> int:
        """Return the degree on a mesh. The term that takes the whole diagonal has the highest."""
        return degree(self.head[0]) + degree(self.tail[0]) + (points - self.first) * degree(self.step[0][0])

    def advanced(self, vector: Sequence[Polynomial]) -> list[Polynomial]:
        """Return step · vector."""
        return [self.ring.dot(row, vector) for row in self.step]

    def polynomial(self, points: int) -> Polynomial:
        """Return the polynomial on a mesh, exactly."""
        power, vector, steps = self, self.tail, points - self.first
        while steps > _STEPS_PER_SQUARING * self.order:
            if steps % 2:
                vector = power.advanced(vector)
            power = power._squared()
            steps //= 2
        for _ in range(steps):
            vector = power.advanced(vector)
        return self.ring.dot(self.head, vector)

    def polynomials(self) -> Iterator[Polynomial]:
        """Yield the polynomial of each mesh from the first on, exactly."""
        vector = self.tail
        while True:
            yield self.ring.dot(self.head, vector)
            vector = self.advanced(vector)

    def _squared(self) -> "Transfer":
        columns = [self.advanced(column) for column in zip(*self.step, strict=True)]
        return replace(self, step=list(zip(*columns, strict=True)))

    def evaluator(self, points: int) -> Callable[[acb], acb]:
        """Return a function that encloses the polynomial's value on a mesh, in O(log J) operations."""
        order, balls = self.order, self.in_balls()

        def evaluate(z: acb) -> acb:
            head, power, vector = balls.at(z)
            steps = points - self.first
            while steps > order:
                if steps % 2:
                    vector = power * vector
                power = power * power
                steps //= 2
            for _ in range(steps):
                vector = power * vector
            return (head * vector)[0, 0]

        return evaluate

    def expansions(self) -> Iterator[acb_poly]:
        """Yield the polynomial of each mesh from the first on, with ball coefficients."""
        head, step, vector = self.in_balls()
        rows = [step[start : start + self.order] for start in range(0, len(step), self.order)]
        while True:
            polynomial = _dot(head, vector)
            vector = [_dot(row, vector) for row in rows]
            yield polynomial


def _dot(row: Sequence[acb_poly], column: Sequence[acb_poly]) -> acb_poly:
    return sum((a * b for a, b in zip(row, column, strict=True) if a.length()), acb_poly())


def ring_of(form: LinearForm) -> QuotientRing:
    """Return a ring that holds every coefficient of the form."""
    blocks = [*form.stencil.values(), *(rows.matrix for rows in form.boundaries.values())]
    return QuotientRing(entry for block in blocks for entry in block.values())


def transfer(form: LinearForm, ring: QuotientRing) -> Transfer:
    """Return the characteristic polynomials of a form with boundaries, on all but the smallest meshes:

        det(zI - E) on J nodes = head(z) · step(z)^(J - first) · tail(z).

    Expand the determinant column by column (Laplace). Between two nodes, all that the columns to come need to know is
    which rows have been used, among the few that have entries on both sides. Those sets of rows are the states that
    index `step`, whose entries are minors of one node's columns. Nothing is divided, so the formula holds at every z
    and for every value of the parameters.
    """
    left, right, width = form.boundaries["left"], form.boundaries["right"], form.size
    # The smallest mesh in which the columns of one node, after `before` others, meet neither boundary's rows.
    before = max(left.reach, left.nodes + max(0, *form.stencil))
    after = max(right.reach, right.nodes - min(0, *form.stencil), smallest_mesh(form) - before)
    columns = _columns(form, before + 1 + after, ring)
    cut = len(left.memory) + width * before

    expansion = LaplaceExpansion(columns, ring)
    diagonal = expansion.diagonal(cut)
    _steps_from([diagonal], expansion, cut, width)  # It refuses a wide stencil, whose head would take minutes.
    head = expansion.minors(0, range(cut))
    steps = _steps_from([diagonal, *(state for state in head if state != diagonal)], expansion, cut, width)
    ends = trailing_minors(columns, cut + width, ring)
    tail = {state: ends.get(state << width, ring.zero) for state in steps}
    states = _leading_to({state for state in steps if tail[state]}, steps)

    # The three signs that the expansion leaves open are settled by the polynomials being monic.
    head_sign = head[diagonal].leading_coefficient()
    step_sign = steps[diagonal][diagonal].leading_coefficient()
    tail_sign = tail[diagonal].leading_coefficient()
    return Transfer(
        ring,
        head=[head_sign * head.get(state, ring.zero) for state in states],
        step=[[step_sign * steps[state].get(following, ring.zero) for following in states] for state in states],
        tail=[tail_sign * tail[state] for state in states],
        first=before + after,
    )


def _steps_from(states: list[RowSet], expansion: LaplaceExpansion, cut: int, width: int) -> dict[RowSet, Minors]:
    """Return the minors of one node's columns, from these states and from all that they lead to."""
    steps = {}
    for state in states:  # The list grows as new states are met.
        minors = expansion.minors(state, range(cut, cut + width))
        steps[state] = {following >> width: minor for following, minor in minors.items()}
        states += [following for following in steps[state] if following not in states]
        if len(states) > _LARGEST_ORDER:
            raise Inconclusive(f"the stencil is too wide: its transfer matrix has an order above {_LARGEST_ORDER}")
    return steps


def _leading_to(ends: set[RowSet], steps: dict[RowSet, Minors]) -> list[RowSet]:
    """Return the states from which steps lead to one of `ends`. The others add nothing to any determinant."""
    useful = set(ends)
    while True:
        earlier = {state for state in steps if useful & steps[state].keys()}
        if earlier <= useful:
            return [state for state in steps if state in useful]
        useful |= earlier


def expanded(form: LinearForm, points: int, ring: QuotientRing) -> Polynomial:
    """Return det(zI - E) on one mesh, by expanding all of it."""
    return monic_determinant(_columns(form, points, ring), ring)


def dispersion(form: LinearForm, ring: QuotientRing) -> Polynomial:
    """Return det(zI - symbol(kappa)), times the power of kappa that makes it a polynomial."""
    determinant = ring.reduced(DispersionRelation.in_ring(form.stencil, ring.context, ring.element).determinant)
    determinant /= determinant.leading_coefficient()
    return determinant / determinant.gcd(ring.leading(determinant))


def _columns(form: LinearForm, points: int, ring: QuotientRing) -> list[Column]:
    """Return the columns of zI - E."""
    matrix = step_matrix(form, points)
    elements = {entry: ring.element(entry) for entry in set(matrix.entries.values())}
    columns: list[Column] = [{i: ring.z} for i in range(matrix.size)]
    for (row, column), entry in matrix.entries.items():
        columns[column][row] = columns[column].get(row, ring.zero) - elements[entry]
    return columns
