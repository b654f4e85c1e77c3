"""Conditions on the parameters that say where a boundary is stable, and where it has which modes.

A condition is guessed from the signs of some polynomials at a point of each cell. The region is then cut again, by the
guess's own polynomials too. On each new cell both the guess and the answer are constant, so if they agree at a point of
every cell, the guess is exact. Otherwise the new points go into the next guess.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.labelled_points import LabelledPoints, polynomials_in
from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.steps import Gap, Steps, degree_of
from lbmverify.algebra.stratum import Stratum, Z, strata
from lbmverify.analysis.stability.point.gks import BoundaryVerdict, gks_on_stable_bulk
from lbmverify.analysis.stability.point.modes import Mode, ModeKind
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.critical_curves import coefficients_of
from lbmverify.analysis.stability.region.damping import damping_by_cell
from lbmverify.analysis.stability.region.modes import Named, Screening, mode_steps, screened
from lbmverify.analysis.stability.region.partition import crossing_curves, meeting_curves
from lbmverify.analysis.stability.region.periodic import stable_steps, transition_curves, unstable_steps
from lbmverify.analysis.stability.region.verdicts import VerdictSearch
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

_MOST_GUESSES = 8
_QUICK_DEGREE = 4
"""The modes on the curves are listed only if no point of them needs a larger number field than this."""
_FEW_CURVES = 40
"""Nor are they if the degrees of all the curves add up to more than this."""
_NO_VERDICT = "no verdict"
_ENDS = (sympy.S.One, sympy.S.NegativeOne)


@dataclass(frozen=True)
class ModeFormula:
    """A mode as it is throughout a part of the region."""

    kind: ModeKind
    """The word "growing" if |z| > 1, "steady" if z = 1, and otherwise "oscillating"."""
    z: Expr | None
    """Its factor at each step, or None if that is no polynomial in the parameters."""
    kappa: Expr | None
    """The one stable root, if it and z are both 1 or -1."""
    order: Expr
    """The order of the pole in the conserved moments. It is 0 if the mode shows in the populations only."""
    raw_order: Expr
    """The order in all the populations together."""


@dataclass(frozen=True)
class ModeRegion:
    """Where, inside the ranges, the boundary has just these modes."""

    where: Condition
    modes: tuple[ModeFormula, ...]
    exact: bool = True
    """If not, they hold on the open cells only: on finitely many curves and points they may be others."""


class StabilityConditions:
    """Those of one side of a scheme that has a symbol for each variable of a region. Each may raise Inconclusive."""

    def __init__(self, scheme: Scheme, side: Side, region: Region, defined: Condition = sympy.true) -> None:
        """`defined` says where the scheme doesn't divide by zero."""
        self.side, self.region, self.defined = side, region, defined
        self._symbolic = linear_form(scheme)
        self.half_line = self._symbolic.half_line(side)
        self._forms: dict[tuple[Expr, ...], LinearForm] = {}

    def _strata_where(self, where: Condition) -> list[Stratum]:
        """Return the parts of the region, within `where`, on which the coefficients are rational functions."""
        region = replace(self.region, where=self.region.where & where)
        return [each for each in strata(region, coefficients_of(self.half_line)) if each.cells([])]

    @cached_property
    def _strata(self) -> list[Stratum]:
        return self._strata_where(self.bulk)

    def _form(self, point: Point) -> LinearForm:
        values = tuple(point[name] for name in self.region.variables)
        if values not in self._forms:
            self._forms[values] = self._symbolic.one_side_with(self.side, lambda entry: substituted(entry, point))
        return self._forms[values]

    def _verdict(self, point: Point) -> BoundaryVerdict:
        return gks_on_stable_bulk(self._form(point), self.side)

    @cached_property
    def bulk(self) -> Condition:
        """Where the scheme is defined and stable without a boundary. Elsewhere there is no GKS verdict."""
        stencil, points = self.half_line.stencil, LabelledPoints(self.region)
        if not (parts := self._strata_where(self.defined)):
            return sympy.false
        if not any(block.free_symbols for block in stencil.values()):
            anywhere = parts[0].point(parts[0].cells([])[0])
            return self.defined if von_neumann(self._form(anywhere)).stable else sympy.false

        def is_right(steps: Steps, stable: bool) -> bool:
            for step in steps:
                if isinstance(step, Gap):
                    faults.append(step.reason)
                    return False
                points.add_point(step.point, found := von_neumann(self._form(step.point)).stable)
                if found != stable:
                    return False
            return True

        guess, faults = sympy.true, ["no short condition was found"]
        for _ in range(_MOST_GUESSES):
            inside, outside = (self._strata_where(self.defined & each) for each in (guess, negation(guess)))
            is_stable_inside = all(is_right(stable_steps(stencil, each), True) for each in inside)
            if is_stable_inside and all(is_right(unstable_steps(stencil, each), False) for each in outside):
                return self.defined & guess
            for stratum in parts:
                curves = transition_curves(stencil, stratum)
                points.offer(stratum.expression(curve, {}) for curve in curves)
                cuts = stratum.cuts(polynomials_in(guess))
                unknown = [(cell, None) for cell in stratum.cells([*curves, *cuts])]
                for cell, is_bounded in damping_by_cell(Bulk.of(stencil, stratum), stratum, cuts) or unknown:
                    if is_bounded is not False and degree_of(cell) <= 2:
                        is_bounded = von_neumann(self._form(stratum.point(cell))).stable
                    if is_bounded is not None:
                        points.add(stratum, cell, is_bounded)
            last, guess = guess, points.conditions([True])[True]
            if guess == last:
                break
        raise Inconclusive(f"the stability of the bulk was not settled: {faults[-1]}")

    @cached_property
    def stable(self) -> Condition:
        """Where the GKS verdict is stable."""
        points, search = LabelledPoints(self.region), VerdictSearch(self.half_line, self._verdict)

        def visit(cuts: Sequence[Expr]) -> None:
            for stratum in self._strata:
                for point in _points(search.steps(stratum, cuts)):
                    points.add_point(point, self._verdict(point).stable)
            while search.settled:
                points.add(*search.settled.pop())
            for screening in search.screenings:
                _offer_curves(points, screening)

        return self._exact(points, visit, lambda: [True])[True]

    @cached_property
    def modes(self) -> list[ModeRegion]:
        """Each list of modes that occurs, and where. The mildest come first."""
        points, is_exact = LabelledPoints(self.region), all(map(self._has_quick_cells, self._screenings))

        def visit(cuts: Sequence[Expr]) -> None:
            named = replace(self._named, cuts=cuts)
            for screening in self._screenings:
                stratum = screening.response.stratum
                if is_exact:
                    screening.cells(named)
                    found = _points(mode_steps(self.half_line, named, stratum))
                else:
                    found = map(stratum.point, _open_cells(screening, named))
                for point in found:
                    points.add_point(point, self._formulas(point))
                _offer_curves(points, screening)

        found = self._exact(points, visit, lambda: [label for label in points.labels if label != _NO_VERDICT])
        parts = [ModeRegion(where, modes, is_exact) for modes, where in found.items() if isinstance(modes, tuple)]
        return sorted(parts, key=lambda part: (sum(mode.order for mode in part.modes), len(part.modes)))

    @cached_property
    def _screenings(self) -> list[Screening]:
        return [screened(self.half_line, stratum) for stratum in self._strata]

    def _has_quick_cells(self, screening: Screening) -> bool:
        if not screening.live or not self.region.intervals:
            return True
        curves = factors(meeting_curves(screening.live, screening.watched(self._named)))
        if len(self.region.intervals) > 1 and sum(curve.total_degree() for curve in curves) > _FEW_CURVES:
            return False
        return all(degree_of(cell) <= _QUICK_DEGREE for cell in screening.cells(self._named))

    @cached_property
    def _named(self) -> Named:
        """The values that a mode is compared with: 1, -1, and each root of the determinant that is a polynomial."""
        frequencies = list(_ENDS)
        for screening in self._screenings:
            for candidate in screening.live:
                if degree(candidate, Z) == 1:
                    constant, slope = (screening.response.stratum.expression(c, {}) for c in coefficients(candidate, Z))
                    if slope.is_number:  # Another quotient could be undefined on a curve.
                        frequencies.append(sympy.expand(-constant / slope))
        return Named(list(dict.fromkeys(frequencies)), _ENDS)

    def _formulas(self, point: Point) -> tuple[ModeFormula, ...]:
        def formula(mode: Mode) -> ModeFormula:
            z, kappa = _first_equal(self._named.frequencies, point, mode.z), None
            if z in _ENDS and len(mode.roots) == 1:
                kappa = _first_equal(_ENDS, point, mode.roots[0].exact)
            if not point and z is None:
                z = mode.z.expr
            return ModeFormula(mode.kind, z, kappa, sympy.Rational(mode.order), sympy.Rational(mode.raw_order))

        return tuple(sorted(map(formula, self._verdict(point).modes), key=str))

    def _exact(
        self, points: LabelledPoints, visit: Callable[[Sequence[Expr]], None], labels: Callable[[], list[Hashable]]
    ) -> Mapping[Hashable, Condition]:
        """Return a condition for each label. `visit` adds a point of every cell on which the cuts keep their signs."""
        cuts: list[Expr] = []
        for where in (self.bulk, *(each.region.where for each in self._strata)):
            points.offer(polynomials_in(where))
        for _ in range(_MOST_GUESSES):
            visit(cuts)
            for stratum in self._strata_where(negation(self.bulk)):
                for cell in stratum.cells(stratum.cuts(cuts)):
                    points.add(stratum, cell, _NO_VERDICT)
            guesses = points.conditions(labels())
            unchecked = [each for guess in guesses.values() for each in polynomials_in(guess) if each not in cuts]
            if not unchecked:
                return guesses
            cuts += dict.fromkeys(unchecked)
        raise Inconclusive("no short condition was found that fits every cell")


def _open_cells(screening: Screening, named: Named) -> list[Cell]:
    """Return a point off all the curves where roots meet, in each open cell between those where the modes change."""
    partition, watched = screening.partition, screening.watched(named)
    meetings = factors(meeting_curves(screening.live, watched))
    cuts = screening.response.stratum.cuts(named.cuts)
    for candidate in screening.live:
        crossings = crossing_curves(candidate)
        cuts += meeting_curves([candidate], watched) if crossings is None else crossings
    while True:
        cells = [cell for cell in partition.cells([], [], cuts) if cell.codimension == 0]
        met: list[Polynomial] = [curve for curve in meetings if not all(sign(curve, cell.point) for cell in cells)]
        if not met:
            return cells
        cuts += met


def _offer_curves(points: LabelledPoints, screening: Screening) -> None:
    """Prefer the curves on which a mode crosses the circle, or the symbols degenerate, to the others."""
    stratum, partition = screening.response.stratum, screening.partition
    crossings = [curve for each in screening.live for curve in crossing_curves(each) or []]
    points.offer(stratum.expression(curve, {}) for curve in factors([*crossings, *partition.degenerate]))
    points.offer((stratum.expression(curve, {}) for curve in factors(partition.cuts)), at_need=True)


def _points(steps: Steps) -> Iterator[Point]:
    for step in steps:
        if isinstance(step, Gap):
            raise Inconclusive(step.reason)
        yield step.point


def _first_equal(formulas: Iterable[Expr], point: Point, number: Algebraic | None) -> Expr | None:
    return next((each for each in formulas if Algebraic.of(substituted(each, point)) == number), None)
