"""A quantity over a grid of one or two parameters, as a picture and as CSV."""

import csv
import io
import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeAlias

from lbmverify.report.blocks import one_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Cells: TypeAlias = Sequence[Sequence[str | float | None]]

_VERDICTS = {
    "stable": "#8fcfe8",
    "unstable": "#d55e00",
    "growing": "#9e1b1b",
    "oscillating": "#e69f00",
    "steady": "#f0e442",
    "inconclusive": "#333333",
}
_NO_ANSWER = "#d9d9d9"


@dataclass(frozen=True)
class Axis:
    name: str
    values: Sequence[SupportsFloat]
    """In increasing order."""


@dataclass(frozen=True)
class ParameterMap:
    title: str
    quantity: str
    x: Axis
    y: Axis | None
    cells: Cells
    """A row for each y, or a single row. Words are categories; among numbers, a word or None is drawn grey."""
    more: Mapping[str, Cells] = field(default_factory=dict)
    """Further columns of the CSV."""
    level: float | None = None
    """A value whose level line is drawn."""


def map_csv(grid: ParameterMap) -> str:
    """Return a row for each point. Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    axes = [grid.x, grid.y] if grid.y else [grid.x]
    rows: list[list[Any]] = [[*(axis.name for axis in axes), grid.quantity, *grid.more]]
    for row, y in enumerate(grid.y.values if grid.y else [None]):
        for column, x in enumerate(grid.x.values):
            point = [float(value) for value in (x, y) if value is not None]
            rows.append([*point, *(cells[row][column] for cells in (grid.cells, *grid.more.values()))])
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_field(cell) for cell in row] for row in rows)
    return stream.getvalue()


def _field(cell: str | float | None) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else repr(float(cell)).removesuffix(".0")
    text = one_line(cell).strip()
    number = re.fullmatch(r"[-+]?\d+(\.\d*)?([eE][-+]?\d+)?", text)
    return "'" + text if text.startswith(("=", "+", "-", "@")) and not number else text


def map_png(grid: ParameterMap) -> bytes:
    """Return the picture as a file."""
    from lbmverify.report.canvas import png_of, sheet
    from lbmverify.report.directory import SIGNATURE

    numeric = _is_numeric(grid)
    height_of_one_axis = 3.4 if numeric else 2.0
    with sheet(6.6, 4.8 if grid.y else height_of_one_axis) as page:
        page.set_layout_engine("constrained")
        draw_map(page.add_subplot(), grid)
        return png_of(page, palette=not numeric, comment=SIGNATURE)


def draw_map(axes: "Axes", grid: ParameterMap) -> None:
    """Draw coloured cells, or a curve for a number against one parameter."""
    axes.set_title(textwrap.fill(one_line(grid.title), 80), fontsize=10, pad=8)
    axes.set_xlabel(grid.x.name)
    if grid.y:
        axes.set_ylabel(grid.y.name)
    if _is_numeric(grid):
        _numbers(axes, grid)
    else:
        _categories(axes, grid)


def _is_numeric(grid: ParameterMap) -> bool:
    return any(not isinstance(cell, str | None) for row in grid.cells for cell in row)


def _edges(axis: Axis | None) -> list[float]:
    centres = [float(value) for value in axis.values] if axis else [0.0]
    inner = [(low + high) / 2 for low, high in pairwise(centres)]
    if not inner:
        return [centres[0] - 0.5, centres[0] + 0.5]
    return [2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]]


def _categories(axes: "Axes", grid: ParameterMap) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    from lbmverify.report.canvas import COLOURS

    words = [["no answer" if cell is None else str(cell) for cell in row] for row in grid.cells]
    names = sorted({word for row in words for word in row}, key=lambda name: (name != "stable", name))
    colours: list[str] = []
    for name in names:
        meant = [_VERDICTS[word] for word in re.findall(r"\w+", name)[::-1] if word in _VERDICTS]
        if re.search(r"\bno\b|\bnot\b|bulk", name):
            meant = [_NO_ANSWER, "#a6a6a6", "#737373"]
        spare = [*meant, *COLOURS[2:4], *COLOURS[6:8], *COLOURS]
        colours.append(next((colour for colour in spare if colour not in colours), spare[len(colours) % len(spare)]))
    indices = [[names.index(word) for word in row] for row in words]
    palette = ListedColormap(colours)
    axes.pcolormesh(_edges(grid.x), _edges(grid.y), indices, cmap=palette, vmin=-0.5, vmax=len(names) - 0.5)
    keys = [Patch(color=colour) for colour in colours]
    labels = [textwrap.fill(one_line(name), 24) for name in names]
    axes.legend(keys, labels, title=grid.quantity, loc="upper left", bbox_to_anchor=(1.01, 1), alignment="left")
    if not grid.y:
        axes.set_yticks([])


def _numbers(axes: "Axes", grid: ParameterMap) -> None:
    import numpy as np

    from lbmverify.report.canvas import COLOURS

    values = np.ma.masked_invalid(
        [[math.nan if isinstance(cell, str | None) else float(cell) for cell in row] for row in grid.cells]
    )
    x = [float(value) for value in grid.x.values]
    if not grid.y:
        axes.plot(x, values[0], marker="o", markersize=2.5, linewidth=1, color=COLOURS[0])
        axes.set_ylabel(grid.quantity)
        axes.grid(visible=True)
        if grid.level is not None:
            axes.axhline(grid.level, color=COLOURS[1], linewidth=0.8, linestyle="--")
        return
    axes.set_facecolor(_NO_ANSWER)
    mesh = axes.pcolormesh(_edges(grid.x), _edges(grid.y), values, cmap="viridis")
    bar = axes.figure.colorbar(mesh, label=grid.quantity)
    if grid.level is not None and min(values.shape) > 1 and values.min() < grid.level < values.max():
        y = [float(value) for value in grid.y.values]
        bar.add_lines(axes.contour(x, y, values, [grid.level], colors="red", linewidths=1.2))
