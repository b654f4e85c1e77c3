"""Boxes of real values, and what balls show of a condition on one."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import sympy
from flint import acb, arb, fmpq
from sympy import Expr, Symbol

from lbmverify.algebra.conversion import from_fmpq
from lbmverify.algebra.decide.enclosure import UNKNOWN, Balls, ends, sign_verdict
from lbmverify.algebra.decide.logic import Condition, verdict
from lbmverify.algebra.points import Point
from lbmverify.algebra.reals import simplest

_SMOOTH = (
    *(sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, sympy.asin, sympy.acos, sympy.atan),
    *(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth),
)
_MOST_ANCHORS = 8
_SIMPLE_ANGLE = 6
"""Multiples of pi/6 and simpler ones come before any rational."""


class ClosedRange(NamedTuple):
    """A closed interval. An end that is None is infinite."""

    low: fmpq | None = None
    high: fmpq | None = None

    def ball(self) -> acb:
        if self.low is None or self.high is None:
            return UNKNOWN
        return acb(arb(self.low).union(arb(self.high)))

    def middle(self) -> fmpq:
        """Return a simple number near the middle, or one that is much further out than the only finite end."""
        if self.low is not None and self.high is not None:
            margin = (self.high - self.low) * fmpq(3, 8)
            return simplest(self.low + margin, self.high - margin) if margin > 0 else self.low
        if self.low is not None:
            return fmpq((self.low + 1 + abs(self.low) * max(fmpq(1), abs(self.low) / 8)).ceil())
        return fmpq(0) if self.high is None else -ClosedRange(-self.high, None).middle()

    def simplest(self) -> fmpq:
        """Return the number with the least denominator, and then the least size."""
        options = [end for end in self if end is not None]
        if self.low is None or self.low != self.high:
            options.append(simplest(self.low, self.high))
        return min(options, key=lambda number: (number.q, abs(number.p)))

    def touches(self, other: "ClosedRange") -> bool:
        pairs = ((self.low, other.high), (other.low, self.high))
        return all(low is None or high is None or low <= high for low, high in pairs)

    def hull(self, other: "ClosedRange") -> "ClosedRange":
        return ClosedRange(
            None if self.low is None or other.low is None else min(self.low, other.low),
            None if self.high is None or other.high is None else max(self.high, other.high),
        )


@dataclass(frozen=True)
class Box:
    """A span for each variable, and how many cuts have made it."""

    spans: Mapping[Symbol, ClosedRange]
    depth: int = 0

    def balls(self) -> Balls:
        return Balls({name: span.ball() for name, span in self.spans.items()})

    def halves(self, name: Symbol) -> list["Box"]:
        span = self.spans[name]
        cut = span.middle()
        return [
            Box({**self.spans, name: half}, self.depth + 1)
            for half in (ClosedRange(span.low, cut), ClosedRange(cut, span.high))
        ]

    def anchors(self, landmarks: Sequence[Expr], has_angles: bool) -> Iterator[Point]:
        """Yield the points of the box at which two formulas are likeliest to touch, the most likely first.

        A coordinate is one of the `landmarks`, a simple multiple of pi, or a simple rational.
        """
        axes = [_notable(span, landmarks, has_angles) for span in self.spans.values()]
        for values in itertools.islice(itertools.product(*axes), _MOST_ANCHORS):
            yield dict(zip(self.spans, values, strict=True))


def _notable(span: ClosedRange, landmarks: Sequence[Expr], has_angles: bool) -> list[Expr]:
    """Return numbers that are sure to lie in a span. The last is rational."""
    rational = span.simplest()
    options = list(landmarks)
    if has_angles and (turns := ends(span.ball().real / arb.pi())) is not None:
        share = ClosedRange(*turns).simplest()
        if share.q <= max(int(rational.q), _SIMPLE_ANGLE):
            options.append(from_fmpq(share) * sympy.pi)
    inside = [number for number in options if _lies_in(number, span)]
    return list(dict.fromkeys([*inside, from_fmpq(rational)]))


def _lies_in(number: Expr, span: ClosedRange) -> bool:
    bounds = (fmpq(number.p, number.q),) * 2 if number.is_Rational else ends(Balls({}).of(number).real)
    if bounds is None:
        return False
    return (span.low is None or span.low <= bounds[0]) and (span.high is None or bounds[1] <= span.high)


def clusters(boxes: Sequence[Box]) -> list[tuple[Box, list[Box]]]:
    """Return groups of boxes that touch, each with the least box that holds it. Unbounded ones are grouped apart."""
    groups: list[tuple[Box, list[Box]]] = []
    for box in boxes:
        hull, members, others = box, [box], []
        for other, its_members in groups:
            pairs = [(span, other.spans[name]) for name, span in hull.spans.items()]
            if all(one.touches(two) and (None in one) == (None in two) for one, two in pairs):
                spans = dict(zip(hull.spans, (one.hull(two) for one, two in pairs), strict=True))
                hull, members = Box(spans, max(hull.depth, other.depth)), its_members + members
            else:
                others.append((other, its_members))
        groups = [*others, (hull, members)]
    return groups


class BoxValues:
    """The values of formulas on a box, and at a simple point near its middle."""

    def __init__(self, box: Box) -> None:
        self.middle = {name: span.middle() for name, span in box.spans.items()}
        self.at_middle = Balls({name: acb(value) for name, value in self.middle.items()})
        self.throughout = box.balls()

    def holds(self, condition: Condition) -> bool | None:
        """Return True if a condition is true throughout the box, False if it is true nowhere, and otherwise None."""
        return verdict(condition, self._compares)

    def _compares(self, relation: Condition) -> bool | None:
        found = self.throughout.compares(relation)
        return self._by_mean_value(relation) if found is None else found

    def _by_mean_value(self, relation: Condition) -> bool | None:
        """f(x) lies in f(m) + f'(box) (x - m), which is too wide only by the square of the box's width."""
        smooth = _smooth_parts(relation)
        if smooth is None:
            return None
        parts, slopes = smooth
        if not all(ball.is_finite() and ball.imag.is_zero() for ball in map(self.throughout.of, parts)):
            return None
        difference = self.at_middle.of(relation.lhs) - self.at_middle.of(relation.rhs)
        for name, slope in slopes.items():
            difference += self.throughout.of(slope) * (self.throughout.of(name) - self.at_middle.of(name))
        return sign_verdict(difference, relation.rel_op)


@lru_cache(maxsize=256)
def _smooth_parts(relation: Condition) -> tuple[list[Expr], dict[Symbol, Expr]] | None:
    """Return every part of a comparison, and the gradient of lhs - rhs, unless it has a kink or a jump."""
    parts, pending = set(), list(relation.args)
    while pending:
        part = pending.pop()
        parts.add(part)
        if part.free_symbols and not part.is_Symbol:
            if not isinstance(part, _SMOOTH):
                return None
            pending += part.args
    return list(parts), {name: sympy.diff(relation.lhs - relation.rhs, name) for name in relation.free_symbols}
