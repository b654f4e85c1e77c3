"""The GKS verdict alone, over a region. It needs far fewer cells than the modes do, and few exact checks.

The verdict is put together from each factor F of the determinant's norm (`region.modes`).

- Outside the circle a pole moves continuously. It can leave only through the circle, or be cancelled by a zero of the
  numerator. So the region is cut by Res_z(F(z), F(1/z)) = 0, and if F has poles, by Res_z(F, N) = 0 for the norm N of
  one numerator. Only on these curves are the roots of F kept apart from all others.
- Ball arithmetic shows, at any point, that no root of F is a mode, or that one is a pole of a conserved moment.
- That fails where two roots kappa meet, as those of sound do at z = 1. A factor that is linear in z has large cells of
  its own, which are decided exactly. Any other factor on which the balls fail gets all the cells of `region.modes`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors, resultant
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import Steps, Witness, degree_of, witnesses
from lbmverify.algebra.stratum import Stratum, Z
from lbmverify.analysis.stability.point.gks import Verdict
from lbmverify.analysis.stability.region.exclusion import Exclusion
from lbmverify.analysis.stability.region.modes import Screening, screened
from lbmverify.analysis.stability.region.partition import Followed, crossing_curves, meeting_curves
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import HalfLine

_QUICK_DEGREE = 4
"""A cell that would only spare the exact check of others is not checked in a larger number field than this."""


class _TooCoarse(Exception):
    """A cell's point does not stand for it. One candidate has been given more curves, so the cells are made anew."""


@dataclass
class VerdictSearch:
    """The verdicts in a region whose bulk is stable."""

    half_line: HalfLine
    exact: Callable[[Point], Verdict]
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
        own_cuts = [stratum.ratio(cut)[0] for cut in cuts]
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
    def __init__(self, screening: Screening, exact: Callable[[Point], Verdict]) -> None:
        self.screening, self.partition = screening, screening.partition
        response = screening.response
        self.others = list(screening.meetings)
        if screening.live:
            parts = factors([response.determinant, *response.moment_numerators])
            self.others += self.partition.in_z(each for part in parts for each in response.norms(part))
        self.candidates = [_Candidate(screening, each, self.others, exact) for each in screening.live]

    def by_cell(self, cuts: list[Polynomial]) -> list[tuple[Cell, bool | None]]:
        """Return each cell with its verdict, or with None if that takes the exact method. The simplest come first."""
        while True:
            moving = [each.factor for each in self.candidates if each.curves is None]
            followed = [Followed(each.factor, each.curves) for each in self.candidates if each.curves is not None]
            cells = sorted(self.partition.cells(moving, self.others, cuts, followed), key=degree_of)
            try:
                return [(cell, self._is_stable(cell)) for cell in cells]
            except _TooCoarse:
                continue

    def _is_stable(self, cell: Cell) -> bool | None:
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


class _Candidate:
    """A factor of the determinant's norm whose roots are modes somewhere."""

    def __init__(
        self, screening: Screening, factor: Polynomial, others: list[Polynomial], exact: Callable[[Point], Verdict]
    ) -> None:
        self.screening, self.factor, self.others, self.exact = screening, factor, others, exact
        self.stratum, self.in_balls = screening.response.stratum, Exclusion(screening.response, factor)
        self.curves = crossing_curves(factor)
        """Where its roots are kept apart from all others. None means everywhere."""
        self.keeps_its_poles = False
        """Whether `curves` has every place where a pole outside the circle can be cancelled."""
        self._ends = [] if self.curves is None and degree(factor, Z) == 1 else screening.live_ends
        self._poles: dict[tuple[int, ...], bool | None] = {}

    def is_followed_on(self, cell: Cell) -> bool:
        return self.curves is None or cell.codimension == len(self.stratum.free) or cell.curve in self.curves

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
        in_balls = self.in_balls.apart_from(self._ends, cell.point)
        if in_balls.excludes(cell.point):
            return False
        if in_balls.confirms(cell.point):
            return True
        if degree(self.factor, Z) > 1 or self.curves is not None:
            return None
        signs = self._signs(cell)
        if signs not in self._poles:
            self._poles[signs] = self._is_pole_on(self._own_cells.get(signs, []))
        return self._poles[signs]

    def _is_pole_on(self, cells: list[Cell]) -> bool | None:
        """Return whether the one root is a pole on some of its own cells, if that is the same on all of them."""
        if any(degree_of(each) > _QUICK_DEGREE for each in cells):
            return None
        answers = set(map(self._is_pole_at, cells))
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
        return tuple(sign(curve, cell.point) for curve in self._own_curves)

    @cached_property
    def _own_curves(self) -> list[Polynomial]:
        return factors([*self.stratum.edges, *meeting_curves([self.factor], self.others)])

    @cached_property
    def _own_cells(self) -> dict[tuple[int, ...], list[Cell]]:
        """The cells on which this root alone is kept apart from all others, by the signs of their curves."""
        found: dict[tuple[int, ...], list[Cell]] = {}
        for cell in self.screening.partition.cells([self.factor], self.others):
            found.setdefault(self._signs(cell), []).append(cell)
        return found
