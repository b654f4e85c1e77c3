"""The GKS verdict alone, over a region. It needs far fewer cells than the modes do, and few exact checks.

The verdict is put together from each factor F of the determinant's norm (`region.modes`).

- Outside the circle a pole moves continuously. It can leave only through the circle, or be cancelled by a zero of the
  numerator. So the region is cut by Res_z(F(z), F(1/z)) = 0, and if F has poles, by Res_z(F, N) = 0 for the norm N of
  one numerator. Only on these curves are the roots of F kept apart from all others.
- Ball arithmetic shows, at any point, that no root of F is a mode, or that one is a pole of a conserved moment.
- That fails where two roots kappa meet, as those of sound do at z = 1. So z = 1 and z = -1 are decided on cells of
  their own (`region.ends`). Any other factor on which the balls fail gets all the cells of `region.modes`.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

from sympy import Expr

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import Polynomial, factors, resultant
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Steps, Witness, require_time_for_a_cell, witnesses
from lbmverify.algebra.stratum import Stratum, Z
from lbmverify.analysis.stability.point.gks import BoundaryVerdict
from lbmverify.analysis.stability.region.ends import PolesAtEnd
from lbmverify.analysis.stability.region.exclusion import Exclusion
from lbmverify.analysis.stability.region.modes import Screening, screened
from lbmverify.analysis.stability.region.partition import Followed, crossing_curves
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.scheme.linear import HalfLine


class _TooCoarse(Exception):
    """A cell's point does not stand for it. One candidate has been given more curves, so the cells are made anew."""


@dataclass
class VerdictSearch:
    """The verdicts in a region whose bulk is stable."""

    half_line: HalfLine
    exact: Callable[[Point], BoundaryVerdict]
    sheet: Worksheet | None = None
    settled: list[tuple[Stratum, Cell, bool]] = field(default_factory=list)
    """Each cell whose verdict is known without a witness, and whether it is stable."""
    _strata: dict[Stratum, "_StratumVerdicts"] = field(default_factory=dict)

    @property
    def screenings(self) -> list[Screening]:
        """Those of each stratum that has been visited."""
        return [each.screening for each in self._strata.values()]

    def steps(self, stratum: Stratum, cuts: Sequence[Expr] = ()) -> Steps:
        """Yield points that have, between them, every verdict of the stratum.

        Together with the `settled` cells, they have it for every pattern of signs of `cuts` with which it occurs.
        """
        if not stratum.free or not stratum.cells([]):
            yield from witnesses(stratum, stratum.cells([]))
            return
        if stratum not in self._strata:
            self._strata[stratum] = _StratumVerdicts(screened(self.half_line, stratum), self.exact)
        screening = self._strata[stratum].screening
        yield from (Witness(stratum.point(cell), suspect=True) for cell in screening.suspects)
        own_cuts = stratum.cuts(cuts)
        to_check, seen = [], set()
        for cell, stable in self._strata[stratum].by_cell(own_cuts):
            if stable is None or stable not in seen:
                to_check.append(cell)
            if stable is not None:
                seen.add(stable)
                self.settled.append((stratum, cell, stable))
        screening.write_on(self.sheet)
        yield from witnesses(stratum, to_check, screening.response.bulk.stable_roots)
        yield from screening.partition.remainder(lambda part: self.steps(part, cuts))


class _StratumVerdicts:
    def __init__(self, screening: Screening, exact: Callable[[Point], BoundaryVerdict]) -> None:
        self.screening, self.partition = screening, screening.partition
        response, zeros, cancelling = screening.response, list(screening.meetings), []
        if screening.live:
            zeros += self.partition.in_z(response.candidates)
            parts = factors(response.moment_numerators)
            cancelling = self.partition.in_z(each for part in parts for each in response.norms(part))
        self.others = factors([*zeros, *cancelling])
        ends = {end: response.stratum.context.gen(Z) - end for end in screening.live_ends}
        self.candidates: list[_Candidate] = [
            _End(screening, factor, PolesAtEnd(screening, end, zeros, cancelling, exact))
            for end, factor in ends.items()
        ]
        self.candidates += [_Candidate(screening, each) for each in screening.live if each not in ends.values()]

    def by_cell(self, cuts: list[Polynomial]) -> list[tuple[Cell, bool | None]]:
        """Return each cell with its verdict, or with None if that takes the exact method. The simplest come first."""
        cuts = [*cuts, *(curve for each in self.candidates for curve in each.cuts)]
        while True:
            moving = [each.factor for each in self.candidates if each.curves is None]
            followed = [Followed(each.factor, each.curves) for each in self.candidates if each.curves]
            cells = sorted(self.partition.cells(moving, self.others, cuts, followed), key=_size_of)
            try:
                return [(cell, self._is_stable(cell)) for cell in cells]
            except _TooCoarse:
                continue

    def _is_stable(self, cell: Cell) -> bool | None:
        require_time_for_a_cell()
        if self.partition.is_singled_out(cell):
            return None
        doubtful = []
        for candidate in self.candidates:
            has_pole = candidate.has_pole(cell)
            if has_pole and (candidate.is_followed_on(cell) or candidate.keeps_its_poles):
                return False
            if has_pole is not False:
                doubtful.append((candidate, has_pole))
        for candidate, has_pole in doubtful:
            if not candidate.is_followed_on(cell):
                candidate.refine(has_pole)
                raise _TooCoarse
        return None if doubtful else True


def _size_of(cell: Cell) -> int:
    return sum(value.minimal.degree() for value in cell.point.values())


class _Candidate:
    """A factor of the determinant's norm whose roots are modes somewhere."""

    def __init__(self, screening: Screening, factor: Polynomial) -> None:
        self.screening, self.factor, self.in_balls = screening, factor, Exclusion(screening.response, factor)
        self.curves = crossing_curves(factor)
        """Where its roots are kept apart from all others. None means everywhere."""
        self.cuts: list[Polynomial] = []
        """Further curves that its answers depend on."""
        self.keeps_its_poles = False
        """Whether the curves have every place where one of its poles can be cancelled."""
        self.ends = screening.live_ends
        """The roots that are left to other candidates."""
        self._answers: dict[Hashable, bool | None] = {}

    def is_followed_on(self, cell: Cell) -> bool:
        return self.curves is None or cell.codimension == len(cell.point) or cell.curve in self.curves

    def refine(self, has_pole: bool | None) -> None:
        """Add the curves on which a pole can be cancelled. If the balls could not tell, add all."""
        response, partition = self.screening.response, self.screening.partition
        zeros = [partition.in_z(response.norms(each)) for each in response.moment_numerators]
        usable = [each for each in zeros if self.factor not in each]
        if self.curves is None or not has_pole or not usable:
            self.curves = None
            return
        fewest = min(usable, key=lambda parts: sum(part.total_degree() for part in parts))
        self.curves = factors([*self.curves, *(resultant(self.factor, each, Z) for each in fewest)])
        self.keeps_its_poles = True

    def has_pole(self, cell: Cell) -> bool | None:
        """Return whether a root is a pole of a conserved moment at the cell's point, or None if that is not known."""
        if cell.key not in self._answers:
            self._answers[cell.key] = self.in_balls.apart_from(self.ends, cell.point).has_pole(cell.point)
        return self._answers[cell.key]


class _End(_Candidate):
    """The factor z - 1 or z + 1. Its answer is looked up, so it is followed only where the table has none."""

    def __init__(self, screening: Screening, factor: Polynomial, table: PolesAtEnd) -> None:
        super().__init__(screening, factor)
        self.table, self.cuts, self.curves, self.ends, self.keeps_its_poles = table, table.curves, [], [], True

    def has_pole(self, cell: Cell) -> bool | None:
        known = self.table.at(cell)
        return super().has_pole(cell) if known is None and self.is_followed_on(cell) else known
