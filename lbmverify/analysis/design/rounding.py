"""Replace the weights of a minimum by short fractions that reflect only a little more."""

import bisect
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial

import numpy as np

from lbmverify.analysis.design.descent import descended
from lbmverify.analysis.design.landscape import Landscape, Progress
from lbmverify.solver.numeric import Array

_ALLOWANCE = 1.095
"""The reflection may rise by 10%. The rest of that is left for what the samples and the descent have missed."""


def rounded(landscape: Landscape, minimum: Array, progress: Progress) -> list[Fraction]:
    """Return fractions that meet the constraints, and reflect at most 10% more than the minimum.

    Rounding each weight by itself would leave the narrow valley of good rules, unless the fractions were long. So the
    weights are fixed in turn, and after each the others descend again. That is done in two orders, and the smaller
    product of denominators wins. In the end, no single fraction can give way to a shorter one nearby.
    """
    least, count = float(landscape.reflection(minimum[None])[0]), len(minimum)
    orders = dict.fromkeys([tuple(range(count)), tuple(reversed(range(count)))])
    found = []
    for done, order in enumerate(orders):
        progress("rounding", done, len(orders))
        found.append(_shortened(landscape, _in_turn(landscape, minimum, order, least), _ALLOWANCE * least))
    return min(found, key=lambda fractions: math.prod(each.denominator for each in fractions))


def shortest_near(value: Fraction, is_allowed: Callable[[Fraction], bool]) -> Fraction:
    """Return the allowed fraction of least denominator, if those that are allowed make an interval around `value`.

    It lies on the way to `value` in the Stern-Brocot tree. That way is made of runs (p + m r)/(q + m s), m = 1, 2, ...,
    which approach `value` from one side and end at the convergents of its continued fraction. So a run needs only a
    bisection, and only if its end is allowed (Graham, Knuth and Patashnik, Concrete Mathematics, Section 4.5).
    """
    if is_allowed(Fraction(0)):
        return Fraction(0)
    if value < 0:
        return -shortest_near(-value, lambda fraction: is_allowed(-fraction))
    (p, q), (r, s), rest = (0, 1), (1, 0), value
    while True:
        length = math.floor(rest)
        member = partial(_mediant, (p, q), (r, s))
        if rest == length or (length and is_allowed(member(length))):
            break
        (p, q), (r, s), rest = (r, s), (p + length * r, q + length * s), 1 / (rest - length)
    refused = bisect.bisect_left(range(1, length), True, key=lambda m: is_allowed(member(m)))
    return member(refused + 1) if length else value


def _mediant(first: tuple[int, int], second: tuple[int, int], times: int) -> Fraction:
    return Fraction(first[0] + times * second[0], first[1] + times * second[1])


def _in_turn(landscape: Landscape, point: Array, order: Sequence[int], least: float) -> list[Fraction]:
    """Fix the weights one by one. Each may use its share of the allowance, and what those before it have left."""
    fractions = {}
    for done, index in enumerate(order, 1):
        bound = least * _ALLOWANCE ** (done / len(order))
        fractions[index], point = _fixed(landscape, point, index, order[done:], bound)
    return [fractions[index] for index in sorted(fractions)]


def _shortened(landscape: Landscape, fractions: list[Fraction], bound: float) -> list[Fraction]:
    while True:
        before = list(fractions)
        for index, fraction in enumerate(before):
            shorter, _ = _fixed(landscape, np.array(fractions, dtype=float), index, (), bound)
            if (shorter.denominator, abs(shorter)) < (fraction.denominator, abs(fraction)):
                fractions[index] = shorter
        if fractions == before:
            return fractions


def _fixed(
    landscape: Landscape, point: Array, index: int, moving: Sequence[int], bound: float
) -> tuple[Fraction, Array]:
    """Return the shortest value of one weight that the `moving` ones can make up for, and the point that does."""

    @cache
    def completed(fraction: Fraction) -> Array | None:
        start = point.copy()
        start[index] = fraction
        if not landscape.low[index] <= start[index] <= landscape.high[index]:
            return None
        for stably in (False, True):  # stability is dear to follow, and often comes by itself
            found = descended(landscape, start, moving, stably)
            if landscape.reflection(found[None])[0] > bound:
                break
            if not landscape.violation(found[None])[0]:
                return found
        return None

    fraction = shortest_near(Fraction(point[index]), lambda each: completed(each) is not None)
    found = completed(fraction)
    return fraction, point if found is None else found
