"""A point in each cell into which some curves cut a line or a plane.

The cells are the connected pieces between the curves, the smooth arcs of the curves, and the points where they cross,
turn or are singular. Each polynomial vanishes to one order throughout a cell.
"""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key, lru_cache, partial
from itertools import combinations

from flint import ctx, fmpq_poly

from lbmverify.algebra.effort import require_affordable
from lbmverify.algebra.polynomials import Keyed, Polynomial, coefficients, degree, resultant, univariate, value_at
from lbmverify.algebra.reals import Bounds, Real, between, compare, in_powers_of, ordered, real_roots

Pair = tuple[Polynomial, Polynomial]
_Branch = tuple[int, int]
"""An arc within a strip: the number of its curve, and its place among the arcs of that curve from below."""
_IN_ORDER = cmp_to_key(compare)

LARGEST_DEGREE = 120
"""That of all the curves together. The number of cells grows like its square."""
_MEETING_BITS = 192
"""The precision at which a candidate for a common zero is tried. A false one that passes only adds a cell."""


@dataclass(frozen=True)
class Cell:
    """A cell, by one of its points. That is rational if the cell is open."""

    point: Mapping[int, Real]
    codimension: int
    curve: Polynomial | None = None
    """The curve of which it is an arc."""

    @cached_property
    def key(self) -> Hashable:
        """What is equal for two cells just if their points are."""
        return tuple((variable, str(each.minimal.numer()), each.index) for variable, each in sorted(self.point.items()))

    @cached_property
    def relation(self) -> tuple[int, int, fmpq_poly] | None:
        """Two variables and a polynomial that gives the second from the first, if they share a small number field."""
        if len(self.point) != 2:
            return None
        lower, higher = sorted(self.point, key=lambda variable: self.point[variable].minimal.degree())
        found = in_powers_of(self.point[higher], self.point[lower])
        return None if found is None else (higher, lower, found)

    def copy(self) -> "Cell":
        return Cell({variable: each.copy() for variable, each in self.point.items()}, self.codimension, self.curve)


def cells(curves: Sequence[Polynomial], box: Mapping[int, Bounds], corners: Iterable[Pair] = ()) -> list[Cell]:
    """Return at least one point of every cell within a closed box of up to two variables, open cells first.

    The curves are distinct and irreducible, and include the sides of the box. The common zeros of each pair in
    `corners` become cells too.
    """
    if len(box) == 2:
        lines = [curve for curve in curves if curve.total_degree() == 1]
        sides = [line for line in lines if min(degree(line, variable) for variable in box) == 0]
        curves = lines + [curve for curve in curves if curve not in lines and _enters(curve, sides, box)]
        pairs_of_branches = int(sum(curve.total_degree() for curve in curves)) ** 2
        require_affordable(pairs_of_branches, LARGEST_DEGREE**2, "too many curves cross the region")
        return sorted(_plane(curves, box, corners), key=lambda cell: cell.codimension)
    if not box:
        return [Cell({}, 0)]
    ((x, bounds),) = box.items()
    roots = real_roots((univariate(curve, x) for curve in curves), bounds)
    return [*(Cell({x: value}, 0) for value in between(roots, bounds)), *(Cell({x: root}, 1) for root in roots)]


def _enters(curve: Polynomial, sides: list[Polynomial], box: Mapping[int, Bounds]) -> bool:
    """Return whether a curve may have a point in the box. A bounded one meets a side, or turns."""
    x, y = box
    if None in (*box[x], *box[y]) or degree(curve, y) == 0:
        return True
    return any(_meeting(curve, other, box) for other in (*sides, curve.derivative(y)))


def _plane(curves: Sequence[Polynomial], box: Mapping[int, Bounds], corners: Iterable[Pair]) -> list[Cell]:
    """Between the abscissas of the vertices and the asymptotes, the curves are graphs that don't meet."""
    x, y = box
    graphs = [curve for curve in curves if degree(curve, y) > 0]
    upright = [(curve, root) for curve in curves if degree(curve, y) == 0 for root in _roots(curve, x, box)]
    turns = [(curve, curve.derivative(y)) for curve in graphs if degree(curve, y) > 1]
    meetings = [(pair, _meeting(*pair, box)) for pair in (*combinations(curves, 2), *turns, *corners)]
    vertices = [vertex for _, own in meetings for vertex in own]
    asymptotes = [root for curve in graphs if None in box[y] for root in _roots(coefficients(curve, y)[-1], x, box)]
    breaks = [(root, graphs) for root in (*asymptotes, *(root for _, root in upright))]
    for pair, own in meetings:  # A corner that is given by other polynomials may lie on any curve.
        breaks += [(abscissa, [each for each in pair if each in graphs] or graphs) for abscissa, _ in own]
    stops = ordered(abscissa for abscissa, _ in breaks)
    found = _strips(graphs, box, between(stops, box[x]), breaks)
    for stop in stops:
        heights = ordered(height for abscissa, height in vertices if compare(abscissa, stop) == 0)
        found += [Cell({x: stop, y: height}, 2) for height in heights]
        for curve, root in upright:
            if compare(root, stop) == 0:
                found += [Cell({x: stop, y: value}, 1, curve) for value in between(heights, box[y])]
    return found


def _strips(
    graphs: list[Polynomial],
    box: Mapping[int, Bounds],
    abscissas: list[Real],
    breaks: list[tuple[Real, list[Polynomial]]],
) -> list[Cell]:
    """Return a point of each arc and each open cell in some strips, unless it goes on from the strip before.

    An arc goes on if its curve has no break between the strips. An open cell does if the arcs on both its sides do.
    """
    x, y = box
    broken: list[set[int]] = [set() for _ in range(len(abscissas) + 1)]
    for place, curves in breaks:
        broken[bisect_left(abscissas, 0, key=partial(compare, second=place))].update(map(graphs.index, curves))
    found: list[Cell] = []
    earlier_gaps: set[tuple[_Branch | None, _Branch | None]] = set()
    for strip, abscissa in enumerate(abscissas):
        new = broken[strip] if strip else set(range(len(graphs)))
        arcs: list[tuple[Real, _Branch]] = [
            (root, (number, branch))
            for number, curve in enumerate(graphs)
            for branch, root in enumerate(_roots(curve.subs({x: abscissa.low}), y, box))
        ]
        arcs.sort(key=lambda arc: _IN_ORDER(arc[0]))
        roots, gaps = [root for root, _ in arcs], set()
        for value in between(roots, box[y]):
            above = bisect_left(roots, 0, key=partial(compare, second=value))
            gap = (arcs[above - 1][1] if above else None, arcs[above][1] if above < len(arcs) else None)
            gaps.add(gap)
            if gap not in earlier_gaps or any(side is None or side[0] in new for side in gap):
                found.append(Cell({x: abscissa, y: value}, 0))
        found += [Cell({x: abscissa, y: root}, 1, graphs[number]) for root, (number, _) in arcs if number in new]
        earlier_gaps = gaps
    return found


def _roots(polynomial: Polynomial, variable: int, box: Mapping[int, Bounds]) -> list[Real]:
    return [] if polynomial.is_constant() else real_roots([univariate(polynomial, variable)], box[variable])


def _meeting(first: Polynomial, second: Polynomial, box: Mapping[int, Bounds]) -> list[tuple[Real, Real]]:
    """Return the common zeros of two coprime polynomials, and perhaps points that are very nearly so."""
    return [(a.copy(), b.copy()) for a, b in _common_zeros(Keyed.of(first), Keyed.of(second), tuple(box.items()))]


@lru_cache(maxsize=1 << 12)
def _common_zeros(one: Keyed, other: Keyed, sides: tuple[tuple[int, Bounds], ...]) -> list[tuple[Real, Real]]:
    first, second, box = one.polynomial, other.polynomial, dict(sides)
    x, y = box
    abscissas = _roots(resultant(first, second, y), x, box)
    heights = _roots(resultant(first, second, x), y, box) if abscissas else []
    with ctx.workprec(_MEETING_BITS):
        return [
            (a, b)
            for a in abscissas
            for b in heights
            if all(value_at(each, {x: a.ball(), y: b.ball()}).contains(0) for each in (first, second))
        ]
