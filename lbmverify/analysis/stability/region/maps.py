"""The certified GKS verdict at every point of a grid of one or two parameters."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.critical_curves import CriticalCurves, coefficients_of
from lbmverify.analysis.stability.region.grid_regions import Links
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

Label: TypeAlias = Literal["stable", "steady", "oscillating", "growing", "bulk unstable", "inconclusive", "undefined"]
"""An unstable boundary has the kind of its worst mode. At an undefined point the scheme has no linear form."""

Each: TypeAlias = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
Labels: TypeAlias = NDArray[np.object_]

_WORTH_A_LINE = 12
"""How many undecided points in one row or column repay the symbolic work on that line."""


@dataclass(frozen=True)
class VerdictMap:
    """One boundary's verdict as a function of the parameters `names`. It can be pickled."""

    scheme: Scheme
    names: tuple[str, ...]
    side: Side = "left"
    raw: bool = False
    """Whether modes that show in no conserved moment count."""

    def at(self, values: Sequence[Any]) -> Label:
        """Return the verdict at one point, from the exact analysis there."""
        try:
            form = self._form(values)
            if not von_neumann(form).stable:
                return "bulk unstable"
            kinds = {mode.kind for mode in gks(form, self.side).modes if mode.order or self.raw}
        except Inconclusive:
            return "inconclusive"
        except (InputError, NotApplicable):
            return "undefined"
        worst: tuple[Label, ...] = ("growing", "oscillating", "steady")
        return next((kind for kind in worst if kind in kinds), "stable")

    def grid(self, xs: Sequence[Any], ys: Sequence[Any] | None = None, each: Each = map) -> list[list[Label]]:
        """Return the verdicts, one row for each of `ys`, or just one row. `each` may spread a `map` over processes.

        The verdict can change only across a critical curve. So one exact analysis serves all the points that the
        grid's lines join without meeting one. Points that are on a curve, or hemmed in, get their own.
        """
        axes = [list(map(sympy.S, axis)) for axis in ([xs] if ys is None else [xs, ys])]
        labels = self._by_regions(axes, each)
        if ys is not None:
            self._fill_lines(labels, 0, axes, each)
            self._fill_lines(labels.T, 1, axes, each)
        left = np.argwhere(labels == "")
        labels[tuple(left.T)] = list(each(self.at, [_point(axes, place) for place in left.tolist()]))
        return list(labels.tolist())

    def _fill_lines(self, lines: Labels, axis: int, axes: list[list[Expr]], each: Each) -> None:
        """Label what is left on the lines along one axis, by the regions of each line that has enough such points."""
        places = [i for i, line in enumerate(lines) if (line == "").sum() >= _WORTH_A_LINE]
        tasks = [(axis, axes[1 - axis][i], axes[axis]) for i in places]
        for i, line in zip(places, each(self._line, tasks), strict=True):
            lines[i] = np.where(lines[i] == "", line, lines[i])

    def _form(self, values: Sequence[Any]) -> LinearForm:
        """Return the linear form at a point, by putting the values into the symbolic one if that is a polynomial."""
        scheme = self.scheme.at(dict(zip(self.names, values, strict=True)))
        point = {symbol(name): scheme.settings[name] for name in self.names}
        if (form := self._polynomial_form) is None or not all(value.is_Rational for value in point.values()):
            return linear_form(scheme)
        return form.one_side_with(self.side, lambda entry: entry.xreplace(point))

    @cached_property
    def _polynomial_form(self) -> LinearForm | None:
        with contextlib.suppress(InputError, NotApplicable):
            form = linear_form(self.scheme.symbolic(*self.names))
            entries = coefficients_of(form.half_line(self.side))
            return form if all(entry.is_polynomial(*map(symbol, self.names)) for entry in entries) else None
        return None

    def _line(self, task: tuple[int, Expr, list[Expr]]) -> Labels:
        axis, fixed, values = task
        line = VerdictMap(self.scheme.at({self.names[1 - axis]: fixed}), (self.names[axis],), self.side, self.raw)
        return np.ravel(line._by_regions([values], map))

    def _by_regions(self, axes: list[list[Expr]], each: Each) -> Labels:
        """Return the labels of the regions that have more than one point, and "" elsewhere."""
        xs = [float(value) for value in axes[0]]
        ys = [float(value) for value in axes[1]] if len(axes) == 2 else [0.0]
        labels, links = np.full((len(ys), len(xs)), "", dtype=object), Links(xs, ys)
        with contextlib.suppress(Inconclusive, InputError, NotApplicable, ZeroDivisionError):
            variables = list(map(symbol, self.names))
            curves = CriticalCurves(linear_form(self.scheme.symbolic(*self.names)).half_line(self.side), variables)
            for curve in curves.of_bulk:
                links.cut(curve, curves.variables)
            stable = np.zeros(labels.shape, dtype=bool)
            for region, place in _regions(links, ~stable):
                with contextlib.suppress(Inconclusive, InputError, NotApplicable):
                    bulk = von_neumann(self._form(_point(axes, place)))
                    if not curves.spreads(bulk):
                        continue
                    if bulk.stable:
                        stable[region] = True
                    else:
                        labels[region] = "bulk unstable"
            if not stable.any():
                return labels
            for curve in curves.of_boundary:
                links.cut(curve, curves.variables)
            regions = list(_regions(links, stable))
            found = each(self.at, [_point(axes, place) for _, place in regions])
            for (region, _), label in zip(regions, found, strict=True):
                labels[region] = "" if label in ("inconclusive", "undefined") else label
        return labels


def _regions(links: Links, within: NDArray[np.bool_]) -> Iterator[tuple[NDArray[np.bool_], Sequence[int]]]:
    """Yield each region of more than one point, with the row and column of one of them."""
    numbers = links.regions()
    for number in np.flatnonzero(np.bincount(numbers[within]) > 1):
        region = numbers == number
        places = np.argwhere(region)
        yield region, places[len(places) // 2]


def _point(axes: Sequence[Sequence[Expr]], place: Sequence[int]) -> list[Expr]:
    return [axis[i] for axis, i in zip(axes, place[::-1], strict=False)]
