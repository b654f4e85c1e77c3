"""Cells on which the roots z of some polynomials keep apart, from each other and from the unit circle."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, product
from typing import NamedTuple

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


class Followed(NamedTuple):
    """A polynomial in z whose roots have to be kept apart from others only on some irreducible curves."""

    polynomial: Polynomial
    curves: list[Polynomial]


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
                cells = self.stratum.cells([], [everywhere_zero(each)])
                found += [cell for cell in cells if not any(sign(term, cell.point) for term in terms)]
        return found

    def cells(
        self,
        moving: list[Polynomial],
        others: list[Polynomial],
        cuts: Sequence[Polynomial] = (),
        followed: Sequence[Followed] = (),
    ) -> list[Cell]:
        """Return cells on which no root of `moving` starts or stops meeting the circle or a root of either list.

        The same holds for each of `followed`, but only on its own curves. Each of `cuts` keeps its sign on every cell.
        """
        curves = [*cuts, *meeting_curves(moving, others), *self.degenerate]
        curves += [curve for each in followed for curve in each.curves]
        if len(self.stratum.free) < 2:
            return self._regular(self.stratum.cells([*curves, *(point for point, _ in self.exceptions)]))
        every = [*moving, *(each.polynomial for each in followed), *others]
        corners = [*map(everywhere_zero, every), *self.exceptions]
        cells = self.stratum.cells(curves, corners)
        arcs = factors(cell.curve for cell in cells if cell.curve is not None and cell.curve not in self.degenerate)
        stops = [pair for each in moving for pair in _further_meetings(each, others, arcs)]
        for polynomial, own in followed:
            if present := [curve for curve in own if curve in arcs]:
                stops += product(present, factors(meeting_curves([polynomial], every)))
                stops += _further_meetings(polynomial, every, present)
        if stops := [(curve, other) for curve, other in stops if curve != other]:
            cells = self.stratum.cells(curves, [*corners, *stops])
        return self._regular(cells)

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
            elif parts := stratum.parts_on(curve):
                for part in parts:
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


def crossing_curves(polynomial: Polynomial) -> list[Polynomial] | None:
    """Return the curves off which no root of an irreducible polynomial is on the circle. None if there are no such."""
    mirrored = resultant(polynomial, reciprocal(polynomial, Z), Z)
    return factors([mirrored]) if mirrored else None


def _further_meetings(moving: Polynomial, others: list[Polynomial], arcs: list[Polynomial]) -> Iterator[Pair]:
    """Where `moving` shares a root with another polynomial all along an arc, yield where its multiplicity may rise."""
    for other in others:
        if arcs and other != moving and degree(other, Z) > 1:
            for curve in factors([resultant(moving, other, Z)]):
                if curve in arcs:
                    yield from ((curve, each) for each in factors([_multiple_root(moving, other, curve)]))


def _multiple_root(moving: Polynomial, other: Polynomial, curve: Polynomial) -> Polynomial:
    """Return what vanishes where the common root on a curve gains multiplicity. For z = 1 or -1, a derivative tells."""
    for end in (1, -1):
        if not moving.subs({Z: end}):
            while other and not other.subs({Z: end}) % curve:
                other = other.derivative(Z)
            return other.subs({Z: end})
    return discriminant(other, Z)


def everywhere_zero(polynomial: Polynomial) -> Pair:
    """Return two coprime polynomials that vanish where an irreducible one does for every z."""
    first = next(filter(None, (polynomial.subs({Z: k}) for k in count(2))))
    others = (polynomial.subs({Z: -k}) for k in count())
    return first, next(other for other in others if first.gcd(other).is_constant())
