"""Branch and bound, for conditions that are not algebraic."""

import contextlib
import time
from collections import deque
from collections.abc import Iterator
from functools import reduce

import sympy
import z3
from flint import arb, ctx, fmpq
from sympy import Expr, Symbol

from lbmverify.algebra.conversion import from_fmpq, to_fmpq
from lbmverify.algebra.decide.enclosure import ends
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.inequalities.boxes import Box, BoxValues, ClosedRange, clusters
from lbmverify.algebra.inequalities.lemmas import lemmas
from lbmverify.algebra.inequalities.optimiser import likeliest_solution
from lbmverify.algebra.inequalities.question import Query, Question
from lbmverify.algebra.points import Point, Unsettled
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.errors import Inconclusive

_ROUNDS = ((40, 2), (80, 4), (400, 6), (3000, 8))
"""How many boxes each round looks at, and the order of the Taylor polynomials for those that are left."""
_MOST_CLUSTERS = 24
"""How many groups of boxes go to z3 in one round."""
_WORK_FOR_A_CLUSTER = 1_000_000
"""About a second of z3's steps. Unlike a time limit, this gives the same answer on a busy machine."""
_SECONDS_FOR_A_CLUSTER = 8.0
"""For the few steps that z3 does not count, such as those on very long numbers."""
_BITS = 256
_DEEPEST = 150
"""Cuts for each variable. A box is then 2^-150 wide, or far beyond any number of interest."""
_FARTHEST_BITS = 500
_SMALL_SHARE = 1 / 50
"""If less than this share of the first box is left, the search has closed in on a place, and not just stalled."""
_HALF = 1 / 2
_LAST_ORDER_FOR_IDENTITY = 4
"""Balls can never prove an identity, so the search stops early if half of the first box is left by then."""
_DIVES, _BOXES_FOR_A_DIVE, _DEPTH_OF_A_DIVE = 16, 400, 40
"""A stalled search looks depth first into a few of its boxes, for a place that no cutting clears."""


class _Found(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


class _OutOfTime(Exception):
    pass


def branch_and_bound(question: Question, seconds: float) -> Point | None:
    """Return a confirmed solution, or None if there is provably none. Raises Inconclusive.

    The range of the variables is cut into boxes, and a box is dropped once balls show that it holds no solution (Moore
    1966, "Interval Analysis"). That never ends near a point where the sides of a comparison touch, nor on an unbounded
    box. So after each round the boxes that are left go to z3, with bounds on each function by polynomials.
    """
    if unreal := [name for name in question.variables if not name.is_real]:
        raise Inconclusive(f"inequalities that are not algebraic were not decided for a complex {written(unreal[0])}")
    search = _Search(question, time.monotonic() + seconds)
    with ctx.workprec(_BITS):
        try:
            boxes = search.undecided()
            suspect = search.suspect(boxes) if boxes else None
            if boxes and suspect is None:
                search.climb(boxes)
        except _Found as found:
            return found.point
    if suspect is not None:
        place = ", ".join(
            f"{written(name)} = {arb(span.middle()).str(6, radius=False)}" for name, span in suspect.spans.items()
        )
        raise Unsettled(f"branch and bound did not decide the inequalities near {place}")
    if boxes:
        raise Inconclusive("branch and bound did not decide the inequalities")
    return None


class _Search:
    def __init__(self, question: Question, deadline: float) -> None:
        self.question = question
        self.deadline = deadline
        self.limits = list(_limits(question.wanted))
        comparisons = sympy.Tuple(question.wanted, question.unwanted).atoms(sympy.Rel)
        self.landmarks = sorted({number for each in comparisons for number in _landmarks(each)}, key=written)
        self.has_angles = any(each.has(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.I) for each in comparisons)
        involved = {name for each in comparisons if not _is_constant_limit(each) for name in each.free_symbols}
        self.axes = [name for name in question.variables if name in involved] or question.variables
        """The variables along which boxes are cut."""
        self.has_equation = question.unwanted.has(sympy.Eq) or isinstance(question.wanted, sympy.Ne)
        self.tried: list[Point] = []

    def seconds_left(self) -> float:
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise _OutOfTime
        return seconds

    def undecided(self) -> list[Box]:
        """Return the boxes that may still hold a solution when the rounds or the time are over."""
        boxes = [self.first_box()]
        with contextlib.suppress(_OutOfTime):
            for budget, order in _ROUNDS:
                boxes = self.left_by_balls(boxes, budget)
                boxes = self.left_by_z3(boxes, order)
                if not boxes or (self.has_equation and order >= _LAST_ORDER_FOR_IDENTITY and _share(boxes) > _HALF):
                    break
        return boxes

    def climb(self, boxes: list[Box]) -> None:
        """Try the point that an optimiser finds. Cutting in several variables is slow to reach a small solution set."""
        spans = {name: reduce(ClosedRange.hull, (box.spans[name] for box in boxes)) for name in boxes[0].spans}
        if not self.has_equation and (point := likeliest_solution(self.question, spans)) is not None:
            self.attempt(point)

    def suspect(self, boxes: list[Box]) -> Box | None:
        """Return a very small box that may hold a solution, if one is found among those that are left."""
        if _share(boxes) < _SMALL_SHARE:
            return boxes[0]
        if self.has_equation:  # both sides of an identity touch everywhere
            return None
        for start in boxes[:: 1 + len(boxes) // _DIVES]:
            pending = [start]
            for _ in range(_BOXES_FOR_A_DIVE):
                if not pending:
                    break
                if self.may_hold_a_solution(box := pending.pop()):
                    if box.depth >= start.depth + _DEPTH_OF_A_DIVE * len(self.axes):
                        return box
                    pending += self.halves(box)
        return None

    def halves(self, box: Box) -> list[Box]:
        return box.halves(self.axes[box.depth % len(self.axes)])

    def first_box(self) -> Box:
        """Return a box that holds every point that is wanted. One variable's limit may depend on the others."""
        spans = {name: ClosedRange() for name in self.question.variables}
        for _ in spans:
            for name, is_upper, limit in self.limits:
                if (bounds := _bounds(limit, Box(spans))) is None:
                    continue
                low, high = spans[name]
                if is_upper:
                    high = bounds[1] if high is None else min(high, bounds[1])
                else:
                    low = bounds[0] if low is None else max(low, bounds[0])
                if low is None or high is None or low <= high:
                    spans[name] = ClosedRange(low, high)
        return Box(spans)

    def left_by_balls(self, boxes: list[Box], budget: int) -> list[Box]:
        """Return boxes that hold all the solutions in `boxes`, after looking at `budget` of them, largest first."""
        pending, finest = deque(boxes), []
        while pending and budget:
            budget -= 1
            self.seconds_left()
            if not self.may_hold_a_solution(box := pending.popleft()):
                continue
            if box.depth >= _DEEPEST * len(self.axes) or _is_too_far(box):
                finest.append(box)
            else:
                pending += self.halves(box)
        return finest + [box for box in pending if self.may_hold_a_solution(box)]

    def may_hold_a_solution(self, box: Box) -> bool:
        """Return False if balls rule a box out. Otherwise try its middle."""
        values, question = BoxValues(box), self.question
        if values.holds(question.wanted) is False or values.holds(question.unwanted) is True:
            return False
        if values.at_middle.holds(question.wanted) and values.at_middle.holds(question.unwanted) is False:
            self.attempt({name: from_fmpq(value) for name, value in values.middle.items()})
        return True

    def left_by_z3(self, boxes: list[Box], order: int) -> list[Box]:
        groups = clusters(boxes)
        left = [box for _, members in groups[_MOST_CLUSTERS:] for box in members]
        anchors = [list(hull.anchors(self.landmarks, self.has_angles)) for hull, _ in groups[:_MOST_CLUSTERS]]
        for points in anchors:
            for point in points:
                self.attempt(point)
        for (hull, members), points in zip(groups, anchors, strict=False):
            if not self.is_empty(hull, points[0], order):
                left += members
        return left

    def is_empty(self, box: Box, anchor: Point, order: int) -> bool:
        """Return whether z3 proves that a box holds no solution."""
        query = Query(self.question)
        facts = lemmas(query.abstraction, box.balls(), anchor, order)
        for name, (low, high) in box.spans.items():
            variable = query.abstraction.term(name).real
            if low is not None:
                facts.append(variable >= z3.RealVal(str(low)))
            if high is not None:
                facts.append(variable <= z3.RealVal(str(high)))
        seconds = min(self.seconds_left(), _SECONDS_FOR_A_CLUSTER)
        try:
            point = query.solution(seconds, facts, _WORK_FOR_A_CLUSTER)
        except Inconclusive:
            return False
        if point is not None:
            raise _Found(point)
        return True

    def attempt(self, point: Point) -> None:
        if point not in self.tried:
            self.tried.append(point)
            if self.question.is_answered_by(point):
                raise _Found(point)


def _limits(condition: Condition) -> Iterator[tuple[Symbol, bool, Expr]]:
    """Yield each variable that a condition bounds outright, whether from above, and by what."""
    for part in sympy.And.make_args(condition):
        if not isinstance(part, sympy.Rel):
            continue
        for relation in (part, part.reversed):
            if relation.lhs.is_Symbol and relation.rel_op in ("<", "<=", "=="):
                yield relation.lhs, True, relation.rhs
            if relation.lhs.is_Symbol and relation.rel_op in (">", ">=", "=="):
                yield relation.lhs, False, relation.rhs


def _landmarks(relation: Condition) -> Iterator[Expr]:
    """Yield the real numbers in a comparison at which its sides may well touch."""
    numbers = [limit for _, _, limit in _limits(relation)]
    numbers += relation.atoms(sympy.Function, sympy.Pow, type(sympy.E))
    return (number for number in numbers if number.is_number and is_plainly_real(number))


def _is_constant_limit(relation: Condition) -> bool:
    return any(limit.is_number for _, _, limit in _limits(relation))


def _bounds(limit: Expr, box: Box) -> tuple[fmpq, fmpq] | None:
    if limit.is_Rational:
        return to_fmpq(limit), to_fmpq(limit)
    return ends(box.balls().of(limit).real)


def _is_too_far(box: Box) -> bool:
    return any(end is not None and abs(end) > 2**_FARTHEST_BITS for span in box.spans.values() for end in span)


def _share(boxes: list[Box]) -> float:
    """Return roughly how much of the first box is left."""
    return sum(2.0**-box.depth for box in boxes)
