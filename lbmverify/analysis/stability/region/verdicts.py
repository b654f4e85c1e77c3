"""The GKS verdict alone, over a region. Few cells need the exact method, which is slow at an irrational point.

The cells are those of `region.modes`. The verdict on one is put together from each factor F of the determinant's norm.

- Ball arithmetic shows, at any point, that no root of F is a mode, or that one is a pole of a conserved moment.
- It fails where two roots kappa meet, as those of sound do at z = 1. A factor that is linear in z has larger cells of
  its own, since the other factors' roots may move freely on them. Those are decided exactly.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors, reciprocal, resultant
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Steps, Witness, degree_of, witnesses
from lbmverify.algebra.stratum import Stratum, Z
from lbmverify.analysis.stability.point.gks import Verdict
from lbmverify.analysis.stability.region.exclusion import Exclusion
from lbmverify.analysis.stability.region.modes import Named, Screening, screened
from lbmverify.analysis.stability.region.partition import meeting_curves
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import HalfLine

_QUICK_DEGREE = 4
"""A cell that would only spare the exact check of others is not checked in a larger number field than this."""


@dataclass
class VerdictSearch:
    """One pass over a region whose bulk is stable."""

    half_line: HalfLine
    exact: Callable[[Point], Verdict]
    cuts: Sequence[Expr] = ()
    """Polynomials in the parameters, each of which is to keep its sign on a cell."""
    sheet: Worksheet | None = None
    settled: list[tuple[Stratum, Cell, bool]] = field(default_factory=list)
    """Each cell whose verdict is known without a witness, and whether it is stable."""
    crossings: list[Expr] = field(default_factory=list)
    """What vanishes where a mode may cross the circle, or the symbols degenerate."""
    meetings: list[Expr] = field(default_factory=list)
    """What vanishes on the other curves that cut the region."""

    def steps(self, stratum: Stratum) -> Steps:
        """Yield points that have, between them, every verdict of the stratum."""
        if not stratum.free or not stratum.cells([]):
            yield from witnesses(stratum, stratum.cells([]))
            return
        screening = screened(self.half_line, stratum)
        yield from (Witness(stratum.point(cell), suspect=True) for cell in screening.suspects)
        cells = sorted(screening.cells(Named(cuts=self.cuts)), key=degree_of)
        screening.write_on(self.sheet)
        self.note_curves(screening)
        candidates = [_Candidate(screening, each, self.exact) for each in screening.live]
        to_check, seen = [], set()
        for cell in cells:
            stable = None if screening.partition.is_singled_out(cell) else _is_stable(cell, candidates)
            if stable is None or stable not in seen:
                to_check.append(cell)
            if stable is not None:
                seen.add(stable)
                self.settled.append((stratum, cell, stable))
        yield from witnesses(stratum, to_check, screening.response.bulk.stable_roots)
        yield from screening.partition.remainder(self.steps)

    def note_curves(self, screening: Screening) -> None:
        stratum, partition = screening.response.stratum, screening.partition
        crossings = [resultant(each, reciprocal(each, Z), Z) for each in screening.live]
        crossings += [each.subs({Z: end}) for each in screening.live for end in (1, -1)]
        for found, curves in ((self.crossings, crossings + partition.degenerate), (self.meetings, partition.cuts)):
            found += [stratum.expression(curve, {}) for curve in factors(curves)]


def _is_stable(cell: Cell, candidates: list["_Candidate"]) -> bool | None:
    """Return the verdict on a cell, or None if it takes the exact method."""
    doubtful = [each for each in candidates if not each.in_balls.excludes(cell.point)]
    if any(each.in_balls.confirms(cell.point) for each in doubtful):
        return False
    poles = [each.is_pole_around(cell) for each in doubtful]
    if any(poles):
        return False
    return None if None in poles else True


class _Candidate:
    """A factor of the determinant's norm whose roots are modes somewhere."""

    def __init__(self, screening: Screening, factor: Polynomial, exact: Callable[[Point], Verdict]) -> None:
        self.screening, self.factor, self.exact = screening, factor, exact
        self.stratum, self.in_balls = screening.response.stratum, Exclusion(screening.response, factor)

    def is_pole_around(self, cell: Cell) -> bool | None:
        """Return whether its one root is a pole of a conserved moment. The cell lies in one with the same signs."""
        if degree(self.factor, Z) != 1:
            return None
        alike = self._own_cells.get(self._signs(cell), [])
        if any(degree_of(each) > _QUICK_DEGREE for each in alike):
            return None
        answers = set(map(self._is_pole_at, alike))
        return answers.pop() if len(answers) == 1 else None

    def _is_pole_at(self, cell: Cell) -> bool | None:
        constant, slope = coefficients(self.factor, Z)
        if not sign(slope, cell.point):
            return False if sign(constant, cell.point) else None
        point = self.stratum.point(cell)
        z = substituted(-self.stratum.expression(constant, {}) / self.stratum.expression(slope, {}), point)
        try:
            return Algebraic.of(z) in [mode.z for mode in self.exact(point).modes if mode.order]
        except NotApplicable:
            return None

    def _signs(self, cell: Cell) -> tuple[int, ...]:
        return tuple(sign(curve, cell.point) for curve in self._curves)

    @cached_property
    def _others(self) -> list[Polynomial]:
        return self.screening.watched(Named()) + self.screening.live

    @cached_property
    def _curves(self) -> list[Polynomial]:
        return factors([*self.stratum.edges, *meeting_curves([self.factor], self._others)])

    @cached_property
    def _own_cells(self) -> dict[tuple[int, ...], list[Cell]]:
        found: dict[tuple[int, ...], list[Cell]] = {}
        for cell in self.screening.partition.cells([self.factor], self._others):
            found.setdefault(self._signs(cell), []).append(cell)
        return found
