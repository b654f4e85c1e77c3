"""What a proof over a region hands back, piece by piece, so that its reader can stop at a counterexample."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.reals import LARGEST_FIELD
from lbmverify.algebra.region import Point
from lbmverify.algebra.stratum import Stratum
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left

_CHEAP_DEGREE = 2
"""Points of this degree are always checked, even when a gap has left nothing to prove."""


@dataclass(frozen=True)
class Witness:
    """A point at which the claim is to be checked. If it holds at all of them and there is no gap, it is proved."""

    point: Point
    suspect: bool = False
    """Whether there is a reason to think that the claim is false there."""


@dataclass(frozen=True)
class Gap:
    """Why the witnesses don't stand for the whole region."""

    reason: str
    doubtful: bool = False
    """Whether it leaves out a place where the answer is known to be able to change. Samples cannot make up for that."""


Steps: TypeAlias = Iterator[Witness | Gap]


def witnesses(stratum: Stratum, cells: list[Cell], roots: int = 1) -> Steps:
    """Yield the points of some cells, those of lowest algebraic degree first. More stable `roots` cost more."""
    cells = sorted(cells, key=degree_of)
    within_reach = [cell for cell in cells if is_within_reach(cell, roots)]
    if len(within_reach) < len(cells):
        yield Gap(f"of {len(cells)} cells, only {len(within_reach)} are within reach of an exact check", doubtful=True)
        within_reach = [cell for cell in within_reach if degree_of(cell) <= _CHEAP_DEGREE]
    for cell in within_reach:
        if not seconds_left(math.inf):
            yield Gap(f"the time limit ran out before all {len(cells)} cells were checked", doubtful=True)
            return
        yield Witness(stratum.point(cell))


def require_time_for_a_cell() -> None:
    if not seconds_left(math.inf):
        raise Inconclusive("the time limit ran out before all cells were checked")


def is_within_reach(cell: Cell, roots: int) -> bool:
    """Return whether an exact check at a cell's point is quick enough, for so many stable roots."""
    return degree_of(cell) <= max(_CHEAP_DEGREE, LARGEST_FIELD // max(roots, 1))


def degree_of(cell: Cell) -> int:
    """Return a bound on the degree of the number field that holds the cell's point."""
    degrees = [value.minimal.degree() for value in cell.point.values()]
    return max(degrees) if cell.relation else math.prod(degrees)


def or_along_lines(steps: Callable[[Stratum], Steps], stratum: Stratum) -> Steps:
    """Yield the steps for a stratum. If they are out of reach, yield a gap and the steps for lines across it."""
    try:
        yield from steps(stratum)
    except Inconclusive as reason:
        yield Gap(str(reason))
        if len(stratum.free) > 1:
            for line in stratum.lines():
                yield from or_along_lines(steps, line)
