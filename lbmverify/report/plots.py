"""Draw a figure's panels. The layout is fixed and the labels are plain text, which is several times faster."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from lbmverify.claims.exhibits import Contours, Figure, Panel
from lbmverify.report.blocks import one_line
from lbmverify.report.canvas import COLOURS, png_of, sheet

_WIDTH, _HEIGHT = 2.55, 2.0
"""The inches of a panel's frame."""
_LEFT, _RIGHT, _BELOW, _TEXT = 0.68, 0.14, 0.48, 0.16
_TITLE, _LEGEND = 44, 48
"""Characters in a line of a title, and in a column's width of the legend."""
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_GREEK = re.compile(r"\b(alpha|beta|gamma|delta|epsilon|theta|kappa|lambda|mu|nu|rho|sigma|tau|omega)\b")
_MARKERS = "oxs+^vD1<>"

Array = NDArray[np.float64]


def drawn(figure: Figure) -> bytes:
    """Return the figure as a PNG. A label has one colour in all the panels, and they share a legend if it is short."""
    count = max(len(figure.panels), 1)
    columns = count if count <= 3 else 2 if count == 4 else 4 if count % 4 == 0 and count % 3 else 3
    rows, zoom = math.ceil(count / columns), 1.3 if count == 1 else 1.0
    titles = [textwrap.wrap(_lettered(panel.title), round(_TITLE * zoom), max_lines=3) for panel in figure.panels]
    labels = list(dict.fromkeys(each.label for panel in figure.panels for each in panel.series if each.label))
    shared = len(labels) <= len(COLOURS) + 2
    entries = labels * shared + list(dict.fromkeys(_key(panel.contours) for panel in figure.panels if panel.contours))
    room, lengths = round(columns * zoom * _LEGEND), [len(entry) + 7 for entry in entries]
    across = max(1, len(entries) if sum(lengths) <= room else room // max(lengths))
    foot = 0.19 * math.ceil(len(entries) / across) + 0.08
    frame = _WIDTH * zoom, _HEIGHT * zoom
    cell = frame[0] + _LEFT + _RIGHT, frame[1] + _BELOW + 0.14 + _TEXT * max(map(len, titles), default=0)
    width, height = columns * cell[0], rows * cell[1] + foot
    with sheet(width, height) as page:
        handles: dict[str, Line2D] = {}
        for index, (panel, title) in enumerate(zip(figure.panels, titles, strict=True)):
            row, column = divmod(index, columns)
            left, bottom = column * cell[0] + _LEFT, (rows - 1 - row) * cell[1] + _BELOW + foot
            axes = page.add_axes((left / width, bottom / height, frame[0] / width, frame[1] / height))
            axes.set_title("\n".join(title), pad=4)
            axes.xaxis.set_label_coords(0.5, -0.24 / frame[1])
            axes.yaxis.set_label_coords(-0.5 / frame[0], 0.5)
            own = _draw(axes, panel, figure.panels if shared else [panel])
            handles = own | handles
            if not shared and (named := [label for label in own if label not in entries]):
                axes.legend([own[label] for label in named], list(map(_lettered, named)), fontsize=6.5, loc="best")
        if entries:
            keys = [handles[entry] for entry in entries]
            page.legend(keys, list(map(_lettered, entries)), loc="lower center", ncols=across, borderaxespad=0.1)
        return png_of(page)


def _lettered(label: str) -> str:
    """Return a label with Greek letters for their names, and true minus signs."""
    label = _GREEK.sub(lambda match: unicodedata.lookup(f"greek small letter {match[0]}".replace("mb", "m")), label)
    return re.sub(r"(?<![\w)])-(?=\d)", "−", one_line(label))


def _colours(panels: Sequence[Panel]) -> dict[tuple[str, bool], int]:
    """Return a number for each label. Guides are counted apart from data."""
    found: dict[tuple[str, bool], int] = {}
    for guide in (False, True):
        labels = (each.label for panel in panels for each in panel.series if (each.style == "guide") == guide)
        found |= {(label, guide): index for index, label in enumerate(dict.fromkeys(filter(None, labels)))}
    return found


def _draw(axes: Axes, panel: Panel, companions: Sequence[Panel]) -> dict[str, Line2D]:
    """Draw a panel, styled like the `companions` that share its legend, and return the legend's keys."""
    handles, numbers = {}, _colours(companions)
    if panel.contours:
        handles[_key(panel.contours)] = _contours(axes, panel.contours, panel)
    dotted = list(dict.fromkeys(each.label for one in companions for each in one.series if each.style == "points"))
    for series in panel.series:
        number = numbers.get((series.label, series.style == "guide"), 0)
        style: dict[str, Any] = {"color": COLOURS[number % len(COLOURS)], "linewidth": 1.1}
        if series.style == "guide":
            dashes = ("--", ":", "-.")[number % 3]
            style = {"color": ("#555555", "#999999")[number // 3 % 2], "linewidth": 0.8, "linestyle": dashes}
        elif series.style == "points":
            marker = _MARKERS[dotted.index(series.label) % len(_MARKERS)]
            size = (4.0 if len(series.x) < 20 else 2.6) + 1.2 * (marker in "x+1")
            style |= {"linestyle": "none", "marker": marker, "markersize": size, "markeredgewidth": 0.7, "zorder": 3}
            if marker == "o" and len(dotted) > 1 and len(series.x) < 40:  # others may lie on top of it
                style |= {"markerfacecolor": "none", "markersize": 5.5}
        elif series.style == "both" or len(series.x) == 1:
            style |= {"marker": "o", "markersize": 2.8}
        length = min(len(series.x), len(series.y))
        x, y = _placed(series.x[:length], panel.x_scale), _placed(series.y[:length], panel.y_scale)
        (line,) = axes.plot(x, y, **style)
        handles |= {series.label: line} if series.label else {}
    if panel.y_range:
        axes.set_ylim(tuple(_placed(panel.y_range, panel.y_scale)))
    if panel.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    axes.set_xlabel(_lettered(panel.x_label) + _ticks(axes, "x", panel.x_scale, [each.x for each in panel.series]))
    axes.set_ylabel(_lettered(panel.y_label) + _ticks(axes, "y", panel.y_scale, [each.y for each in panel.series]))
    axes.grid(visible=True)
    axes.set_axisbelow(True)
    return handles


def _placed(values: Sequence[float | None], scale: str) -> Array:
    """Return coordinates. A log axis is a linear axis of logarithms, which cannot overflow."""
    array = np.array(values, dtype=float)
    if scale == "log":
        return np.log10(np.where(array > 0, array, np.nan))
    return np.where(np.abs(array) < 1e290, array, np.nan)


def _key(contours: Contours) -> str:
    levels = ", ".join(f"{level:.3g}" for level in sorted(set(contours.levels) - {None}, key=lambda each: each or 0))
    return f"{contours.label or 'levels'}: {levels} (dark to light)"


def _contours(axes: Axes, contours: Contours, panel: Panel) -> Line2D:
    levels = sorted({level for level in contours.levels if level is not None})
    values = np.array(contours.values, dtype=float)
    shades = colormaps["YlOrBr"](np.linspace(0.9, 0.4, len(levels)))
    if levels and min(values.shape) > 1:
        x, y = _placed(contours.x, panel.x_scale), _placed(contours.y, panel.y_scale)
        lines = axes.contour(x, y, np.ma.masked_invalid(values), levels, colors=shades, linewidths=0.8, linestyles="-")
        if vertices := [path.vertices for path in lines.get_paths() if np.size(path.vertices)]:
            axes.use_sticky_edges, axes.ignore_existing_data_limits = False, True  # frame the lines, not the grid
            axes.update_datalim(np.concatenate(vertices))
            axes.autoscale(tight=False)
    return Line2D([], [], color=colormaps["YlOrBr"](0.65), linewidth=0.8)


def _ticks(axes: Axes, name: str, scale: str, data: Sequence[Sequence[float | None]]) -> str:
    """Set the ticks of an axis, and return what its label must add: their common factor, if they have one."""
    axis, (low, high) = getattr(axes, f"{name}axis"), getattr(axes, f"get_{name}lim")()
    if scale == "symlog":
        sizes = [abs(value) for values in data for value in values if value] or [1.0]
        threshold = 10.0 ** math.floor(math.log10(max(min(sizes), max(sizes) * 1e-30, 1e-290)))
        getattr(axes, f"set_{name}scale")("symlog", linthresh=threshold)
        axis.get_major_locator().set_params(numticks=7)
        axis.set_minor_locator(ticker.NullLocator())
        axis.set_major_formatter(
            lambda value, _: "−" * bool(value < 0) + _power(math.log10(abs(value))) if value else "0"
        )
    elif scale == "log":
        decimal = high - low < 2 and low > -3.3 and high < 5
        axis.set_major_locator(ticker.FixedLocator(_decades(low, high)))
        axis.set_major_formatter(lambda value, _: f"{10**value:.6g}" if decimal else _power(value))
    else:
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
        if not -3 < (exponent := math.floor(math.log10(max(abs(low), abs(high))))) < 5:
            axis.set_major_formatter(lambda value, _: f"{round(value / 10.0**exponent, 6) + 0.0:g}".replace("-", "−"))
            return f"  (× {_power(exponent)})"
    return ""


def _decades(low: float, high: float) -> list[float]:
    """Return where the ticks of a log axis go, as logarithms."""
    if high - low < 0.6 and high < 300:
        return [math.log10(each) for each in ticker.MaxNLocator(4).tick_values(10**low, 10**high) if each > 0]
    if high - low < 2:
        return [power + math.log10(digit) for power in range(math.floor(low), math.ceil(high)) for digit in (1, 2, 5)]
    return list(ticker.MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(low, high))


def _power(logarithm: float) -> str:
    """Return 10 to this power, as a tick's label."""
    exponent = math.floor(logarithm + 1e-9)
    mantissa = f"{10 ** (logarithm - exponent):.4g}"
    if exponent == 0:
        return mantissa
    return f"{mantissa}·" * (mantissa != "1") + "10" + str(exponent).translate(_SUPERSCRIPTS)
