"""Conditions on the parameters that say where a boundary is stable, and where it has which modes.

A condition is guessed from the signs of some polynomials at a point of each cell. The region is then cut again, by the
guess's own polynomials too. On each new cell both the guess and the answer are constant, so if they agree at a point of
every cell, the guess is exact. Otherwise the new points go into the next guess.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property

import sympy
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.labelled_points import LabelledPoints, polynomials_in
from lbmverify.algebra.polynomials import coefficients, degree, factors
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.steps import Gap, Steps, degree_of
from lbmverify.algebra.stratum import Stratum, Z, strata
from lbmverify.analysis.stability.point.gks import Verdict, gks
from lbmverify.analysis.stability.point.modes import Mode, ModeKind
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.critical_curves import coefficients_of
from lbmverify.analysis.stability.region.modes import Named, Screening, mode_steps, screened
from lbmverify.analysis.stability.region.partition import crossing_curves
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
_NO_VERDICT = "no verdict"
_ENDS = (sympy.S.One, sympy.S.NegativeOne)


@dataclass(frozen=True)
class ModeFormula:
    """A mode as it is throughout a part of the region."""

    kind: ModeKind
    z: Expr | None
    """None if it is no rational function of the parameters."""
    kappa: Expr | None
    """The one stable root, if it and z are 1 or -1."""
    order: Fraction
    raw_order: Fraction


@dataclass(frozen=True)
class Part:
    """Where, inside the ranges, the boundary has just these modes."""

    where: Condition
    modes: tuple[ModeFormula, ...]


class StabilityConditions:
    """Those of one side of a scheme that has a symbol for each variable of a region. Each may raise Inconclusive."""

    def __init__(self, scheme: Scheme, side: Side, region: Region, defined: Condition = sympy.true) -> None:
        """`defined` says where the scheme doesn't divide by zero."""
        self.side, self.region, self.defined = side, region, defined
        self.half_line = linear_form(scheme).half_line(side)
        names = [name.name for name in region.variables]
        self._form_at: Callable[..., LinearForm] = cache(
            lambda *values: linear_form(scheme.at(dict(zip(names, values, strict=True))))
        )

    def strata(self, where: Condition) -> list[Stratum]:
        """Return the parts of the region, within `where`, on which the coefficients are rational functions."""
        region = replace(self.region, where=self.region.where & where)
        return list(strata(region, coefficients_of(self.half_line)))

    def _form(self, point: Point) -> LinearForm:
        return self._form_at(*(point[name] for name in self.region.variables))

    def _verdict(self, point: Point) -> Verdict:
        return gks(self._form(point), self.side)

    @cached_property
    def bulk(self) -> Condition:
        """Where the scheme is defined and stable without a boundary. Elsewhere there is no GKS verdict."""
        stencil, points = self.half_line.stencil, LabelledPoints(self.region)
        if not any(block.free_symbols for block in stencil.values()):
            return self.defined if von_neumann(self._form(self._a_point())).stable else sympy.false

        def is_right(steps: Steps, stable: bool) -> bool:
            for point in _points(steps):
                points.add_point(point, found := von_neumann(self._form(point)).stable)
                if found != stable:
                    return False
            return True

        guess = sympy.true
        for _ in range(_MOST_GUESSES):
            inside, outside = (self.strata(self.defined & each) for each in (guess, negation(guess)))
            if all(is_right(stable_steps(stencil, each), True) for each in inside) and (
                guess is sympy.true or all(is_right(unstable_steps(stencil, each), False) for each in outside)
            ):
                return self.defined & guess
            for stratum in self.strata(self.defined):
                curves = transition_curves(stencil, stratum)
                points.offer(stratum.expression(curve, {}) for curve in curves)
                cuts = [stratum.ratio(each)[0] for each in polynomials_in(guess)]
                for cell in stratum.cells([*curves, *cuts]):
                    if degree_of(cell) <= 2:
                        points.add(stratum, cell, von_neumann(self._form(stratum.point(cell))).stable)
            guess = points.conditions([True])[True]
        raise Inconclusive("no short condition was found for the stability of the bulk")

    def _a_point(self) -> Point:
        for stratum in self.strata(self.defined):
            for cell in stratum.cells([]):
                return stratum.point(cell)
        raise Inconclusive("the scheme divides by zero throughout the ranges")

    @cached_property
    def stable(self) -> Condition:
        """Where the GKS verdict is stable."""
        return self._stable_and_points[0]

    @property
    def has_unstable_point(self) -> bool:
        return False in self._stable_and_points[1].labels

    @cached_property
    def _stable_and_points(self) -> tuple[Condition, LabelledPoints]:
        points, search = LabelledPoints(self.region), VerdictSearch(self.half_line, self._verdict)

        def visit(cuts: Sequence[Expr]) -> None:
            for stratum in self._strata:
                for point in _points(search.steps(stratum, cuts)):
                    points.add_point(point, self._verdict(point).stable)
            while search.settled:
                points.add(*search.settled.pop())
            for screening in search.screenings:
                _offer_curves(points, screening)

        return self._exact(points, visit, lambda: [True])[True], points

    @cached_property
    def lists_curves(self) -> bool:
        """Whether `parts` is exact on the curves and points between the open cells too."""
        cells = (cell for stratum in self._strata for cell in screened(self.half_line, stratum).cells(self._named))
        return all(degree_of(cell) <= _QUICK_DEGREE for cell in cells)

    @cached_property
    def parts(self) -> list[Part]:
        """Each list of modes that occurs, and where. Those without a mode in a conserved moment come first."""
        points = LabelledPoints(self.region)

        def visit(cuts: Sequence[Expr]) -> None:
            named = replace(self._named, cuts=cuts)
            for stratum in self._strata:
                screening = screened(self.half_line, stratum)
                cells = screening.cells(named)
                _offer_curves(points, screening)
                if self.lists_curves:
                    found = list(_points(mode_steps(self.half_line, named, stratum)))
                else:
                    found = [stratum.point(cell) for cell in cells if cell.codimension == 0]
                for point in found:
                    points.add_point(point, self._formulas(point))

        found = self._exact(points, visit, lambda: [label for label in points.labels if label != _NO_VERDICT])
        parts = [Part(where, modes) for modes, where in found.items() if isinstance(modes, tuple)]
        return sorted(parts, key=lambda part: (sum(mode.order for mode in part.modes), len(part.modes)))

    @cached_property
    def _strata(self) -> list[Stratum]:
        return [stratum for stratum in self.strata(self.bulk) if stratum.cells([])]

    @cached_property
    def _named(self) -> Named:
        """The values that a mode is compared with: 1, -1, and each root of the determinant that is rational."""
        frequencies = list(_ENDS)
        for stratum in self._strata:
            for candidate in screened(self.half_line, stratum).live:
                if degree(candidate, Z) == 1:
                    constant, slope = (stratum.expression(each, {}) for each in coefficients(candidate, Z))
                    if slope.is_number:  # Another quotient could be undefined on a curve.
                        frequencies.append(sympy.expand(-constant / slope))
        return Named(list(dict.fromkeys(frequencies)), _ENDS)

    def _formulas(self, point: Point) -> tuple[ModeFormula, ...]:
        def formula(mode: Mode) -> ModeFormula:
            z, kappa = _first_equal(self._named.frequencies, point, mode.z), None
            if z in _ENDS and len(mode.roots) == 1:
                kappa = _first_equal(_ENDS, point, mode.roots[0].exact)
            return ModeFormula(mode.kind, z, kappa, mode.order, mode.raw_order)

        return tuple(sorted(map(formula, self._verdict(point).modes), key=str))

    def _exact(
        self, points: LabelledPoints, visit: Callable[[Sequence[Expr]], None], labels: Callable[[], list[Hashable]]
    ) -> Mapping[Hashable, Condition]:
        """Return a condition for each label. `visit` adds a point of every cell on which the cuts keep their signs."""
        cuts: list[Expr] = []
        points.offer(polynomials_in(self.bulk))
        for _ in range(_MOST_GUESSES):
            visit(cuts)
            for stratum, cell in self._cells_without_verdict(cuts):
                points.add(stratum, cell, _NO_VERDICT)
            guesses = points.conditions(labels())
            unchecked = [each for guess in guesses.values() for each in polynomials_in(guess) if each not in cuts]
            if not unchecked:
                return guesses
            cuts += dict.fromkeys(unchecked)
        raise Inconclusive("no short condition was found that fits every cell")

    def _cells_without_verdict(self, cuts: Sequence[Expr]) -> Iterator[tuple[Stratum, Cell]]:
        if self.bulk is not sympy.true:
            for stratum in self.strata(negation(self.bulk)):
                yield from ((stratum, cell) for cell in stratum.cells(stratum.ratio(cut)[0] for cut in cuts))


def _offer_curves(points: LabelledPoints, screening: Screening) -> None:
    """Prefer the curves on which a mode crosses the circle, or the symbols degenerate, to the others."""
    stratum, partition = screening.response.stratum, screening.partition
    crossings = [curve for each in screening.live for curve in crossing_curves(each) or []]
    crossings += [each.subs({Z: end}) for each in screening.live for end in (1, -1)]
    points.offer(stratum.expression(curve, {}) for curve in factors([*crossings, *partition.degenerate]))
    points.offer((stratum.expression(curve, {}) for curve in factors(partition.cuts)), at_need=True)


def _points(steps: Steps) -> Iterator[Point]:
    for step in steps:
        if isinstance(step, Gap):
            raise Inconclusive(step.reason)
        yield step.point


def _first_equal(formulas: Iterable[Expr], point: Point, number: Algebraic | None) -> Expr | None:
    return next((each for each in formulas if Algebraic.of(substituted(each, point)) == number), None)
