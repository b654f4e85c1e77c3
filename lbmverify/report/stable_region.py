"""A picture of the stable region in one or two parameters: on a Matplotlib Axes, as a file, or in characters."""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell
from lbmverify.algebra.decide.logic import RELATIONS, Condition
from lbmverify.algebra.labelled_points import polynomials_in
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Region
from lbmverify.algebra.stratum import strata
from lbmverify.errors import NotApplicable
from lbmverify.kinds.stability.worksheets import traced
from lbmverify.scheme.printing import written
from lbmverify.sections.derivation.findings import Derivation
from lbmverify.sections.derivation.question import DerivationRequest

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = ("stable", "unstable", "no verdict")
_OUTSIDE = len(_LABELS)
_FILLS = ("#bfe0f2", "#f7cdb0", "#e0e0e0", "#ffffff")
_INKS = ("#0072b2", "#d55e00", "#737373")
_CHARACTERS = "#.x "
_PIXELS = 500
_COLUMNS, _ROWS = 60, 12
_MARGIN = 0.03
"""The share of each range that is left around it, so that a closed end is not hidden by the frame."""


class StableRegionPicture:
    """Areas are drawn in floating point. Curves and points have their own colours, since the verdict there may differ.

    Of several whole numbers, the picture shows the last that is listed, or the third of an endless range.
    """

    def __init__(self, request: DerivationRequest, found: Derivation) -> None:
        case = request.cases[-1]
        case = case.member({each.variable: each.member(2) for each in case.onward})
        if found.stable is None:
            raise NotApplicable(f"there is no picture, since {found.missing['stable']}")
        self.names = case.region.variables
        if len(self.names) not in (1, 2):
            raise NotApplicable("a picture needs one or two parameters with an interval")
        whole = {name: value for name, value in case.scheme.values.items() if name not in self.names}
        shown = [f"{name} = {written(value)}" for name, value in whole.items() if name.name in request.ranges]
        self.caption = f"at {', '.join(shown)}" if shown else ""
        self._inside = case.region.condition
        self._stable, self._bulk = (substituted(each, whole) for each in (found.stable, found.bulk_stable))
        self._curves = polynomials_in(sympy.Tuple(self._inside, self._stable, self._bulk))
        closure = tuple(
            replace(each, low_closed=each.low.is_finite, high_closed=each.high.is_finite)
            for each in case.region.intervals
        )
        self._stratum = next(strata(Region(closure), self._curves))

    @cached_property
    def _cells(self) -> list[Cell]:
        return self._stratum.cells(self._stratum.norm(self._stratum.ratio(each)[0]) for each in self._curves)

    def _place(self, cell: Cell) -> list[float]:
        return [float(cell.point[variable].ball()) for variable in self._stratum.free]

    @cached_property
    def _window(self) -> list[tuple[float, float]]:
        """The span of each parameter. An endless one is shown as far as anything changes."""
        places = np.array([self._place(cell) for cell in self._cells])
        return [(low, high if high > low else low + 1) for low, high in zip(places.min(0), places.max(0), strict=True)]

    def _labels(self, sign_of: Callable[[Expr], Any]) -> Any:
        """Return the index of the label at each point, from the sign of each polynomial there."""

        def holds(condition: Condition) -> Any:
            if isinstance(condition, sympy.Rel):
                return RELATIONS[condition.rel_op](sign_of(condition.lhs - condition.rhs), 0)
            if not condition.args:
                return bool(condition)
            parts = np.broadcast_arrays(*map(holds, condition.args))
            return np.all(parts, axis=0) if isinstance(condition, sympy.And) else np.any(parts, axis=0)

        verdicts = np.where(holds(self._stable), 0, np.where(holds(self._bulk), 1, 2))
        return np.where(holds(self._inside), verdicts, _OUTSIDE)

    def _sign_at(self, cell: Cell, value: Expr) -> int:
        point = {**cell.point, **self._stratum.reals}
        return int(np.prod([sign(part, point) for part in self._stratum.ratio(value)]))

    def _label_of(self, cell: Cell) -> int:
        return int(self._labels(partial(self._sign_at, cell)))

    def _needs_a_dot(self, cell: Cell) -> bool:
        """Return whether the cell is a point, other than a smooth point of one curve, which has that curve's label."""
        if cell.codimension < len(self.names):
            return False
        curves = [each for each in self._curves if self._sign_at(cell, each) == 0]
        if len(self.names) == 1 or len(curves) != 1:
            return True
        return not any(self._sign_at(cell, curves[0].diff(name)) for name in self.names)

    def _labels_at(self, places: list[NDArray[np.float64]], on: Expr | None = None) -> NDArray[np.int64]:
        """Return the labels at points in floating point, which may be known to lie `on` a curve."""

        def sign_of(value: Expr) -> Any:
            if on is not None and polynomials_in(sympy.Eq(value, 0, evaluate=False)) == [on]:
                return 0
            return np.sign(sympy.lambdify(self.names, value, "numpy", dummify=True, docstring_limit=0)(*places))

        return np.broadcast_to(self._labels(sign_of), places[0].shape)

    def _grid(self, columns: int, rows: int) -> NDArray[np.int64]:
        """Return the labels at the centres of a grid, with the lowest row first."""
        axes = [
            low + (high - low) * (np.arange(count) + 0.5) / count
            for (low, high), count in zip(self._window, (columns, rows), strict=False)
        ]
        return np.atleast_2d(self._labels_at(list(np.meshgrid(*axes))))

    def in_characters(self) -> list[str]:
        grid = self._grid(_COLUMNS, _ROWS)[::-1]
        (left, right), *upright = self._window
        margins = [""] * len(grid)
        for bottom, top in upright:
            margins[0], margins[len(grid) // 2], margins[-1] = f"{top:.4g}", self.names[1].name, f"{bottom:.4g}"
        width = max(map(len, margins)) + 4
        rows = ("".join(_CHARACTERS[label] for label in row) for row in grid)
        lines = [f"{margin:>{width}} |{row}|" for margin, row in zip(margins, rows, strict=True)]
        ends = f"{left:.4g}", f"{right:.4g}"
        lines.append(f"{'':{width + 2}}{ends[0]}{self.names[0].name:^{_COLUMNS - len(''.join(ends))}}{ends[1]}")
        keys = [f"{_CHARACTERS[label]} {_LABELS[label]}" for label in np.unique(grid) if label != _OUTSIDE]
        return [*lines, f"{'':{width + 2}}{'   '.join([*keys, self.caption]).strip()}   (areas only)"]

    def draw(self, axes: "Axes", title: str) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        is_plane = len(self.names) == 2
        across, up = self._window if is_plane else (*self._window, (-1.0, 1.0))
        style: Mapping[str, Any] = {"vmin": -0.5, "vmax": _OUTSIDE + 0.5, "interpolation": "nearest", "aspect": "auto"}
        axes.imshow(
            self._grid(_PIXELS, _PIXELS), ListedColormap(_FILLS), extent=(*across, *up), origin="lower", **style
        )
        for xs, ys, label in self._arcs() if is_plane else ():
            axes.plot(xs, ys, color=_INKS[label], linewidth=2)
        for cell in self._cells:
            if self._needs_a_dot(cell) and (label := self._label_of(cell)) != _OUTSIDE:
                x, y, *_ = *self._place(cell), 0.0
                axes.plot(x, y, "o", color=_INKS[label], markersize=6, markeredgecolor="white", zorder=3)
        for (low, high), limit in ((across, axes.set_xlim), (up, axes.set_ylim)):
            limit(low - _MARGIN * (high - low), high + _MARGIN * (high - low))
        axes.set_xlabel(self.names[0].name)
        if is_plane:
            axes.set_ylabel(self.names[1].name)
        else:
            axes.set_yticks([])
        labels = sorted(set(map(self._label_of, self._cells)) - {_OUTSIDE})
        keys = [Patch(facecolor=_FILLS[label], edgecolor=_INKS[label], linewidth=1.5) for label in labels]
        texts = [_LABELS[label] for label in labels]
        axes.legend(keys, texts, title=self.caption, loc="upper left", bbox_to_anchor=(1.01, 1), alignment="left")
        axes.set_title(textwrap.fill(title, 70), fontsize=9, pad=8)

    def _arcs(self) -> Iterator[tuple[list[float], list[float], int]]:
        """Yield each stretch of a curve that has one label, unless both its sides have that too."""
        (x, y), (across, up) = self.names, self._window
        for curve in self._curves:
            numerator, _ = sympy.together(curve).as_numer_denom()
            xs, ys = (np.array(each, dtype=float) for each in traced(numerator, x, y, across, up, _PIXELS))
            labels = np.where(np.isnan(xs), _OUTSIDE, self._labels_at([xs, ys], on=curve))
            step_x, step_y = ((high - low) / _PIXELS for low, high in self._window)
            around = [(xs + step_x, ys), (xs - step_x, ys), (xs, ys + step_y), (xs, ys - step_y)]
            is_plain = np.all([self._labels_at(list(each)) == labels for each in around], axis=0)
            labels = np.where(is_plain, _OUTSIDE, labels)
            for label, run in groupby(range(len(xs)), key=labels.__getitem__):
                places = list(run)
                if label != _OUTSIDE:
                    yield list(xs[places]), list(ys[places]), int(label)

    def as_file(self, title: str, file_type: Literal["png", "pdf"]) -> bytes:
        from lbmverify.report.canvas import pdf_of, png_of, sheet

        with sheet(6.0, 4.4 if len(self.names) == 2 else 1.8) as page:
            page.set_layout_engine("constrained")
            self.draw(page.add_subplot(), title)
            return png_of(page) if file_type == "png" else pdf_of(page)
