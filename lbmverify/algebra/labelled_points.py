"""Algebraic points of a region, each with a label, and short conditions that tell the labels apart."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import sympy
from flint import fmpq_poly
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.polynomials import factors, multivariate
from lbmverify.algebra.reals import Real, between, ordered, real_roots, sign
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.short_conditions import short_condition
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.errors import Inconclusive

_MOST_PAIRS = 100
"""So many pairs of points are enough to choose a polynomial by."""


@dataclass
class _LabelledPoint:
    stratum: Stratum
    cell: Cell
    label: Hashable
    signs: dict[Expr, int] = field(default_factory=dict)

    def sign_of(self, polynomial: Expr) -> int:
        if polynomial not in self.signs:
            numerator, denominator = self.stratum.ratio(polynomial)
            point = {**self.cell.point, **self.stratum.reals}
            self.signs[polynomial] = sign(numerator, point) * sign(denominator, point)
        return self.signs[polynomial]


class LabelledPoints:
    """The points so far, and the polynomials that a condition may compare."""

    def __init__(self, region: Region) -> None:
        self._whole = next(strata(Region(region.intervals), []))
        self._points: dict[tuple[Stratum, Hashable], _LabelledPoint] = {}
        self._used: dict[Expr, None] = {}
        self._spare: dict[Expr, None] = {}
        self.offer(self._whole.expression(edge, {}) for edge in self._whole.edges)

    @property
    def labels(self) -> list[Hashable]:
        return list(dict.fromkeys(point.label for point in self._points.values()))

    def add(self, stratum: Stratum, cell: Cell, label: Hashable) -> None:
        known = self._points.setdefault((stratum, cell.key), _LabelledPoint(stratum, cell, label))
        if known.label != label:
            raise Inconclusive("two methods disagree at a point of the region")

    def add_point(self, point: Point, label: Hashable) -> None:
        values = {variable: _real(point[name]) for variable, name in self._whole.free.items()}
        self.add(self._whole, Cell(values, 0), label)

    def offer(self, polynomials: Iterable[Expr], at_need: bool = False) -> None:
        """Let conditions use the factors of some polynomials: freely, or only where nothing else separates points."""
        (self._spare if at_need else self._used).update(dict.fromkeys(self._factors(polynomials)))

    def conditions(self, labels: Sequence[Hashable]) -> dict[Hashable, Condition]:
        """Return, for each of `labels`, a condition that is true at just the points that have it."""
        points = list(self._points.values())
        while confused := self._confused(points, labels):
            self._used[self._separator(confused[:: 1 + len(confused) // _MOST_PAIRS])] = None
        signs = {each: [point.sign_of(each) for point in points] for each in self._used}
        return {label: short_condition(signs, [point.label == label for point in points]) for label in labels}

    def _factors(self, polynomials: Iterable[Expr]) -> list[Expr]:
        found = factors(self._whole.ratio(each)[0] for each in polynomials)
        return [_normal(self._whole.expression(each, {})) for each in found]

    def _confused(self, points: list[_LabelledPoint], labels: Sequence[Hashable]) -> list[Sequence[_LabelledPoint]]:
        """Return the pairs of points that have to be told apart, and have the same signs."""
        by_signs: dict[tuple[int, ...], list[_LabelledPoint]] = {}
        for point in points:
            by_signs.setdefault(tuple(map(point.sign_of, self._used)), []).append(point)
        pairs = (pair for alike in by_signs.values() for pair in combinations(alike, 2))
        return [(a, b) for a, b in pairs if a.label != b.label and (a.label in labels or b.label in labels)]

    def _separator(self, pairs: list[Sequence[_LabelledPoint]]) -> Expr:
        """Return the polynomial that separates the most pairs: a curve that was offered, or else a made-up one."""

        def separated(polynomial: Expr) -> int:
            return sum(first.sign_of(polynomial) != second.sign_of(polynomial) for first, second in pairs)

        if self._spare and separated(best := max(self._spare, key=separated)):
            return best
        if separated(best := max(self._factors(self._made_up(pairs[0])), key=separated)):
            return best
        raise Inconclusive("no short condition was found that tells two cells apart")

    def _made_up(self, pair: Sequence[_LabelledPoint]) -> Iterator[Expr]:
        """Yield the curves' derivatives, which separate their branches, and lines through or between the points."""
        for name in self._whole.free.values():
            yield from (each.diff(name) for each in (*self._used, *self._spare))
        points = [each.stratum.point(each.cell) for each in pair]
        for variable, name in self._whole.free.items():
            values = ordered(_real(point[name]) for point in points)
            for value in (*values, *between(values, (None, None))):
                yield self._whole.expression(multivariate(value.minimal, self._whole.context.gen(variable)), {})


def _real(value: Expr) -> Real:
    number = Algebraic.of(value)
    return real_roots([fmpq_poly(number.polynomial)])[number.index]


def _normal(polynomial: Expr) -> Expr:
    """Return the one multiple of a polynomial that stands for them all."""
    _, primitive = polynomial.as_content_primitive()
    constant, rest = primitive.as_coeff_Add()
    return -primitive if rest.could_extract_minus_sign() else constant + rest


def polynomials_in(condition: Condition) -> list[Expr]:
    """Return the polynomials that a condition compares with zero."""
    return sorted({_normal(sympy.expand(each.lhs - each.rhs)) for each in condition.atoms(sympy.Rel)}, key=str)
