"""Draw a figure's panels. The layout is fixed and the labels are plain text, which is several times faster."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from lbmverify.claims.exhibits import Contours, Figure, Panel, Series
from lbmverify.report.canvas import COLOURS, pdf_of, png_of, sheet
from lbmverify.report.lettering import lettered
from lbmverify.report.ticks import LARGEST_DRAWN, set_ticks

# The layout, in inches.
_FRAME_WIDTH, _FRAME_HEIGHT = 2.55, 2.0
_LEFT, _RIGHT, _ABOVE, _BELOW = 0.68, 0.14, 0.14, 0.48
_TITLE_LINE, _LEGEND_LINE, _LEGEND_MARGIN = 0.16, 0.19, 0.08
_X_LABEL_GAP, _Y_LABEL_GAP = 0.24, 0.5
_ZOOM_OF_ONE_PANEL = 1.3

# In characters: a line of a panel's title, the legend's room under one panel, and the sample before a label.
_TITLE_ROOM, _LEGEND_ROOM, _LEGEND_SAMPLE = 44, 48, 7
_MOST_SHARED_LABELS = len(COLOURS) + 2
"""With more, colours repeat, so each panel gets a legend of its own."""
_FEW_POINTS, _MANY_POINTS = 20, 40
"""Few points get large markers. Many are too crowded for hollow ones."""

_MARKERS, _THIN_MARKERS = "oxs+^vD1<>", "x+1"
_GUIDE_DASHES, _GUIDE_GREYS = ("--", ":", "-."), ("#555555", "#999999")
_FILLS = ("#bfe0f2", "#f7cdb0", "#bfe6d9", "#f0d3e3", "#f9e7b8", "#d9d0e8", "#e0e0e0")

Keys: TypeAlias = dict[str, Artist]
"""A legend's samples, by their labels."""


def drawn(figure: Figure, file_type: Literal["png", "pdf"] = "png") -> bytes:
    """Return the figure as a file. A label has one colour in all panels, and they share a legend if it is short."""
    panels = figure.panels
    columns = _columns(len(panels))
    rows = max(math.ceil(len(panels) / columns), 1)
    zoom = _ZOOM_OF_ONE_PANEL if columns == 1 else 1.0
    titles = [textwrap.wrap(lettered(panel.title), round(_TITLE_ROOM * zoom), max_lines=3) for panel in panels]

    labels = [area.label for panel in panels for area in panel.areas]
    labels += [series.label for panel in panels for series in panel.series]
    labels = _distinct([label for label in labels if label])
    share_colours = len(labels) <= _MOST_SHARED_LABELS
    legend = _distinct([_levels_label(panel.contours) for panel in panels if panel.contours])
    if share_colours:
        legend = labels + legend
    legend_columns = _legend_columns(legend, round(columns * zoom * _LEGEND_ROOM))
    legend_height = _LEGEND_LINE * math.ceil(len(legend) / legend_columns) + _LEGEND_MARGIN

    frame_width, frame_height = _FRAME_WIDTH * zoom, _FRAME_HEIGHT * zoom
    cell_width = frame_width + _LEFT + _RIGHT
    cell_height = frame_height + _BELOW + _ABOVE + _TITLE_LINE * max(map(len, titles), default=0)
    width, height = columns * cell_width, rows * cell_height + legend_height
    with sheet(width, height) as page:
        keys: Keys = {}
        for index, (panel, title) in enumerate(zip(panels, titles, strict=True)):
            row, column = divmod(index, columns)
            left = column * cell_width + _LEFT
            bottom = (rows - 1 - row) * cell_height + _BELOW + legend_height
            axes = page.add_axes((left / width, bottom / height, frame_width / width, frame_height / height))
            axes.set_title("\n".join(title), pad=4)
            axes.xaxis.set_label_coords(0.5, -_X_LABEL_GAP / frame_height)
            axes.yaxis.set_label_coords(-_Y_LABEL_GAP / frame_width, 0.5)
            own_keys = _draw(axes, panel, panels if share_colours else [panel], plain_logarithms=True)
            keys = own_keys | keys
            _add_legend(axes, {label: key for label, key in own_keys.items() if label not in legend}, fontsize=6.5)
        if legend:
            samples, texts = [keys[label] for label in legend], list(map(lettered, legend))
            page.legend(samples, texts, loc="lower center", ncols=legend_columns, borderaxespad=0.1)
        return png_of(page) if file_type == "png" else pdf_of(page)


def draw_panel(axes: Axes, panel: Panel) -> None:
    """Draw one panel, with its title and legend, on someone's own axes. What they add is in the data's coordinates."""
    _add_legend(axes, _draw(axes, panel, [panel], plain_logarithms=False))
    if panel.title:
        axes.set_title(lettered(panel.title))


def _columns(panels: int) -> int:
    """Return how many panels go in a row: three, unless two or four fill the rows better."""
    if panels <= 3:
        return max(panels, 1)
    if panels == 4:
        return 2
    return 4 if panels % 4 == 0 and panels % 3 != 0 else 3


def _legend_columns(labels: Sequence[str], room: int) -> int:
    lengths = [len(label) + _LEGEND_SAMPLE for label in labels]
    return max(1, len(labels) if sum(lengths) <= room else room // max(lengths))


def _add_legend(axes: Axes, keys: Keys, fontsize: float | None = None) -> None:
    if keys:
        axes.legend(list(keys.values()), list(map(lettered, keys)), fontsize=fontsize, loc="best")


def _distinct(labels: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(labels))


def _draw(axes: Axes, panel: Panel, companions: Sequence[Panel], plain_logarithms: bool) -> Keys:
    """Draw a panel, styled like the `companions` that share its legend.

    With `plain_logarithms`, a log axis is a linear axis of logarithms, which is faster and cannot overflow.
    """

    def placed(values: Sequence[float | None], scale: str) -> NDArray[np.float64]:
        array = np.array(values, dtype=float)
        if scale == "log" and plain_logarithms:
            return np.log10(np.where(array > 0, array, np.nan))
        return np.where(np.abs(array) < LARGEST_DRAWN, array, np.nan)

    keys: Keys = {}
    fills = _distinct([area.label for each in companions for area in each.areas])
    for area in panel.areas:
        colour = _FILLS[fills.index(area.label) % len(_FILLS)]
        axes.fill(placed(area.x, panel.x_scale), placed(area.y, panel.y_scale), color=colour, linewidth=0.3, zorder=0)
        keys[area.label] = Patch(color=colour)
    if contours := panel.contours:
        grid = placed(contours.x, panel.x_scale), placed(contours.y, panel.y_scale)
        keys[_levels_label(contours)] = _draw_contours(axes, contours, *grid)
    every_series = [series for each in companions for series in each.series]
    for series in panel.series:
        length = min(len(series.x), len(series.y))
        x, y = placed(series.x[:length], panel.x_scale), placed(series.y[:length], panel.y_scale)
        (keys[series.label],) = axes.plot(x, y, **_style(series, every_series))
    keys.pop("", None)

    x_factor = y_factor = ""
    if not plain_logarithms:
        axes.set(xscale=panel.x_scale, yscale=panel.y_scale)
    if panel.y_range:
        axes.set_ylim(tuple(placed(panel.y_range, panel.y_scale)))
    if panel.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    if plain_logarithms:
        x_factor = set_ticks(axes, "x", panel.x_scale, [each.x for each in panel.series])
        y_factor = set_ticks(axes, "y", panel.y_scale, [each.y for each in panel.series])
    axes.set_xlabel(lettered(panel.x_label) + x_factor)
    axes.set_ylabel(lettered(panel.y_label) + y_factor)
    axes.grid(visible=not panel.areas)
    axes.set_axisbelow(True)
    return keys


def _style(series: Series, companions: Sequence[Series]) -> dict[str, Any]:
    """Return Matplotlib's keywords for a series. Its label decides its colour, and guides are counted apart."""
    is_guide = series.style == "guide"
    labels = _distinct([each.label for each in companions if each.label and (each.style == "guide") == is_guide])
    number = labels.index(series.label) if series.label else 0
    if is_guide:
        grey, dashes = divmod(number, len(_GUIDE_DASHES))
        return {"color": _GUIDE_GREYS[grey % len(_GUIDE_GREYS)], "linewidth": 0.8, "linestyle": _GUIDE_DASHES[dashes]}
    style: dict[str, Any] = {"color": COLOURS[number % len(COLOURS)], "linewidth": 1.1}
    if series.style == "points":
        return style | _marker_style(series, _distinct([each.label for each in companions if each.style == "points"]))
    if series.style == "both" or len(series.x) == 1:
        return style | {"marker": "o", "markersize": 2.8}
    return style


def _marker_style(series: Series, labels: Sequence[str]) -> dict[str, Any]:
    marker = _MARKERS[labels.index(series.label) % len(_MARKERS)]
    size = 4.0 if len(series.x) < _FEW_POINTS else 2.6
    if marker in _THIN_MARKERS:
        size += 1.2
    style = {"linestyle": "none", "marker": marker, "markersize": size, "markeredgewidth": 0.7, "zorder": 3}
    if marker == "o" and len(labels) > 1 and len(series.x) < _MANY_POINTS:  # others may lie on top of it
        style |= {"markerfacecolor": "none", "markersize": 5.5}
    return style


def _levels(contours: Contours) -> list[float]:
    return sorted({level for level in contours.levels if level is not None})


def _levels_label(contours: Contours) -> str:
    levels = ", ".join(f"{level:.3g}" for level in _levels(contours))
    return f"{contours.label or 'levels'}: {levels} (dark to light)"


def _draw_contours(axes: Axes, contours: Contours, x: NDArray[np.float64], y: NDArray[np.float64]) -> Line2D:
    levels = _levels(contours)
    values = np.array(contours.values, dtype=float)
    shades = colormaps["YlOrBr"](np.linspace(0.9, 0.4, len(levels)))
    if levels and min(values.shape) > 1:
        lines = axes.contour(x, y, np.ma.masked_invalid(values), levels, colors=shades, linewidths=0.8, linestyles="-")
        if vertices := [path.vertices for path in lines.get_paths() if np.size(path.vertices)]:
            axes.use_sticky_edges, axes.ignore_existing_data_limits = False, True  # frame the lines, not the grid
            axes.update_datalim(np.concatenate(vertices))
            axes.autoscale(tight=False)
    return Line2D([], [], color=colormaps["YlOrBr"](0.65), linewidth=0.8)
