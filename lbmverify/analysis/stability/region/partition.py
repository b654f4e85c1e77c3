"""Cells on which the roots z of some polynomials keep apart, from each other and from the unit circle."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from lbmverify.algebra.cells import Cell, Pair
from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    degree,
    discriminant,
    factors,
    multivariate,
    reciprocal,
    resultant,
)
from lbmverify.algebra.reals import sign
from lbmverify.algebra.steps import Gap, Steps, or_along_lines, witnesses
from lbmverify.algebra.stratum import Stratum, Z
from lbmverify.scheme.printing import written


class Partition:
    """The cells of one stratum, less the curves on which the symbols degenerate. Those are strata of their own."""

    def __init__(self, stratum: Stratum) -> None:
        self.stratum = stratum
        self.degenerate: list[Polynomial] = []
        self.exceptions: list[Pair] = []
        self.examined: list[Cell] = []
        """Every cell that was handed out, or that lies on a curve that is set aside."""

    @property
    def cuts(self) -> list[Polynomial]:
        """What vanishes on the cells so far that are one dimension short."""
        found = []
        for cell in self.examined:
            if cell.curve is not None:
                found.append(cell.curve)
            elif cell.codimension == 1:
                found += self._lines_through(cell)
        return found

    def in_z(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        """Return the factors that have z, other than z itself. One that hasn't vanishes for every z on its curve."""
        found = factors(map(self.stratum.norm, polynomials))
        self.set_aside(each for each in found if degree(each, Z) == 0)
        return [each for each in found if degree(each, Z) > 0 and len(each) > 1]

    def set_aside(self, curves: Iterable[Polynomial]) -> None:
        self.degenerate = factors([*self.degenerate, *curves])

    def single_out(self, cell: Cell) -> None:
        """Make the point a cell of its own, so that it never stands for its neighbours."""
        lines = self._lines_through(cell)
        self.exceptions.append((lines[0], lines[-1]))

    def is_singled_out(self, cell: Cell) -> bool:
        return any(not sign(first, cell.point) and not sign(second, cell.point) for first, second in self.exceptions)

    def _lines_through(self, cell: Cell) -> list[Polynomial]:
        return [multivariate(value.minimal, self.stratum.context.gen(k)) for k, value in cell.point.items()]

    def null_points(self, polynomials: list[Polynomial]) -> list[Cell]:
        """Return the isolated points at which one of some irreducible polynomials vanishes for every z."""
        found = []
        for each in polynomials:
            terms = [term for term in coefficients(each, Z) if term]
            if len(self.stratum.free) == 2 and not any(term.is_constant() for term in terms):
                cells = self.stratum.cells([], [_everywhere_zero(each)])
                found += [cell for cell in cells if not any(sign(term, cell.point) for term in terms)]
        return found

    def cells(self, moving: list[Polynomial], others: list[Polynomial], cuts: Sequence[Polynomial] = ()) -> list[Cell]:
        """Return cells on which no root of `moving` starts or stops meeting the circle or a root of either list.

        Each of `cuts` keeps its sign on them too.
        """
        curves = [*cuts, *meeting_curves(moving, others)]
        if len(self.stratum.free) < 2:
            curves += [point for point, _ in self.exceptions]
            return self._regular(self.stratum.cells([*curves, *self.degenerate]))
        corners = [_everywhere_zero(each) for each in (*moving, *others)] + self.exceptions
        cells = self._regular(self.stratum.cells([*curves, *self.degenerate], corners))
        if any(cell.curve is not None for cell in cells):  # along an arc, a root that is met may change multiplicity
            curves += [discriminant(each, Z) for each in others]
            cells = self._regular(self.stratum.cells([*curves, *self.degenerate], corners))
        return cells

    def remainder(self, steps: Callable[[Stratum], Steps]) -> Steps:
        """Yield the steps for the curves that were set aside."""
        stratum = self.stratum
        if not stratum.free:
            return
        for curve in self.degenerate:
            cells = [cell for cell in stratum.cells([curve]) if not sign(curve, cell.point)]
            if not cells:
                continue
            if len(stratum.free) == 1 or all(cell.codimension == 2 for cell in cells):
                yield from witnesses(stratum, cells)
            elif part := stratum.on(curve):
                yield from or_along_lines(steps, part)
            else:
                yield Gap(
                    f"the symbols degenerate on the curve {written(stratum.expression(curve, {}))} = 0", doubtful=True
                )
                yield from witnesses(stratum, cells)

    def _regular(self, cells: list[Cell]) -> list[Cell]:
        self.examined += cells
        return [cell for cell in cells if all(sign(curve, cell.point) for curve in self.degenerate)]


def meeting_curves(moving: list[Polynomial], others: list[Polynomial]) -> list[Polynomial]:
    """Return what vanishes where a root of `moving` meets the circle, or another root of either list."""
    curves = [discriminant(each, Z) for each in moving]
    for each in moving:
        rivals = factors([reciprocal(each, Z), *moving, *others])
        curves += [resultant(each, rival, Z) for rival in rivals if rival != each]
    return curves


def _everywhere_zero(polynomial: Polynomial) -> Pair:
    """Return two coprime polynomials that vanish where an irreducible one does for every z."""
    first = next(filter(None, (polynomial.subs({Z: k}) for k in count(2))))
    others = (polynomial.subs({Z: -k}) for k in count())
    return first, next(other for other in others if first.gcd(other).is_constant())
