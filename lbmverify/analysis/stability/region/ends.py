"""Where in a region z = 1, or z = -1, is a pole of a conserved moment.

It is one where the determinant vanishes to a higher order than a numerator. The determinant keeps its order between
the curves G(z) = 0, where G runs over the factors of its norm and of the discriminant of the roots kappa. There, a
numerator's order can only rise above its usual one. So a cell with no pole at a usual point has none at all, and the
numerators' curves are needed only if there is a pole.
"""

from collections.abc import Callable

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import Polynomial, factors
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import is_within_reach, require_time_for_a_cell
from lbmverify.algebra.stratum import Z
from lbmverify.analysis.stability.point.gks import BoundaryVerdict
from lbmverify.analysis.stability.region.exclusion import Exclusion
from lbmverify.analysis.stability.region.modes import Screening
from lbmverify.errors import NotApplicable

_Row = tuple[list[int], bool | None]
"""The signs of the curves on a cell, and the answer there."""


class PolesAtEnd:
    """A table of the answers, by the signs of as few curves as tell them apart."""

    def __init__(
        self,
        screening: Screening,
        end: int,
        zeros: list[Polynomial],
        cancelling: list[Polynomial],
        exact: Callable[[Point], BoundaryVerdict],
    ) -> None:
        """`zeros` are the polynomials in z that bear on the determinant's order, and `cancelling` on a numerator's."""
        self._screening, self._end, self._exact = screening, end, exact
        self._factor = screening.response.stratum.context.gen(Z) - end
        self._in_balls = Exclusion(screening.response, self._factor)
        self._watched = list(zeros)
        self._spare = [each for each in cancelling if each not in zeros and each != self._factor]
        answers = None
        while answers is None:
            answers = self._answers()
        curves = factors([*(each.subs({Z: end}) for each in self._watched), *screening.response.stratum.edges])
        rows = [([sign(curve, cell.point) for curve in curves], answer) for cell, answer in answers]
        kept = list(range(len(curves)))
        for column in kept[::-1]:
            if _looked_up(rows, fewer := [each for each in kept if each != column]) == _looked_up(rows, kept):
                kept = fewer
        self.curves = [curves[column] for column in kept]
        """The answer depends only on their signs."""
        self._table = _table(rows, kept)

    def at(self, cell: Cell) -> bool | None:
        """Return the answer for the curves' signs at a cell's point, or None if there is not just one."""
        return self._table.get(tuple(sign(curve, cell.point) for curve in self.curves))

    def _answers(self) -> list[tuple[Cell, bool | None]] | None:
        """Return the answer on each cell, or None if more polynomials had to be watched."""
        answers: list[tuple[Cell, bool | None]] = []
        for cell in self._screening.partition.cells([self._factor], self._watched):
            if (in_balls := self._in_balls.has_pole(cell.point)) is False:
                answers.append((cell, False))
                continue
            spare = self._spare if cell.codimension < len(cell.point) else []
            needed = [each for each in spare if not sign(each.subs({Z: self._end}), cell.point)]
            if not needed:
                answers.append((cell, is_pole := in_balls or self._is_pole_at(cell)))
                needed = [] if is_pole is False else spare
            if needed:
                self._watched += needed
                self._spare = [each for each in self._spare if each not in needed]
                return None
        return answers

    def _is_pole_at(self, cell: Cell) -> bool | None:
        response = self._screening.response
        require_time_for_a_cell()
        if not is_within_reach(cell, response.bulk.stable_roots):
            return None
        try:
            modes = self._exact(response.stratum.point(cell)).modes
        except NotApplicable:
            return None
        return any(mode.z.rational == self._end for mode in modes if mode.order)


def _table(rows: list[_Row], columns: list[int]) -> dict[tuple[int, ...], bool | None]:
    table: dict[tuple[int, ...], bool | None] = {}
    for signs, answer in rows:
        if table.setdefault(key := tuple(signs[column] for column in columns), answer) != answer:
            table[key] = None
    return table


def _looked_up(rows: list[_Row], columns: list[int]) -> list[bool | None]:
    """Return what the table of some columns says of each row."""
    table = _table(rows, columns)
    return [table[tuple(signs[column] for column in columns)] for signs, _ in rows]
