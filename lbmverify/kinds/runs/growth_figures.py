"""The figures of a growth experiment: snapshots, and sizes against time."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from lbmverify.analysis.runs.growth import GrowthHistory, Quantity
from lbmverify.claims.exhibits import Area, Figure, Panel, Series
from lbmverify.solver.numeric import Array

NAMES: dict[Quantity, str] = {
    "boundary": "the boundary value",
    "norm": "the L2 norm",
    "populations": "the norm of the populations",
}

_MOST_TEETH = 40
"""A panel is about 300 pixels wide. It shows an oscillation with more teeth than this as a band."""
_BINS = 60
_MOST_NODES = 250
_VISIBLE = 0.01
"""A tooth counts if it is at least this part of the largest value."""


def history_figure(
    found: GrowthHistory, quantities: Sequence[Quantity], laws: Mapping[Quantity, tuple[float, float]], label: str
) -> Figure:
    """Return the sizes against the step, each beside n^p r^n if `laws` has its p and r.

    The ordinate is their logarithm, since they may be too large for a double.
    """
    later = np.flatnonzero(found.steps > 0)[::-3][::-1]
    series = [
        Series(label=NAMES[name], x=list(found.steps[later]), y=list(found.logarithms[name][later] / math.log(10)))
        for name in quantities
    ]
    series += [_reference(found, name, *law) for name, law in laws.items()]
    panel = Panel(title=label, x_label="step n", y_label="log10 of the size", x_scale="log", series=series)
    return Figure(title="Growth of the perturbation", panels=[panel])


def _reference(found: GrowthHistory, name: Quantity, exponent: float, rate: float) -> Series:
    """Return n^exponent rate^n over the window of the fit, a factor of 2 above the size."""
    inside = (found.steps >= found.window[0]) & (found.steps <= found.window[1])
    steps = found.steps[inside]
    law = exponent * np.log(steps) + steps * math.log(rate)
    law += np.max(found.logarithms[name][inside] - law) + math.log(2)
    label = f"slope {exponent:g}" if rate == 1 else f"n^{exponent:g} {rate:.5g}^n".removeprefix("n^0 ")
    shown = np.linspace(0, len(steps) - 1, 2 if rate == 1 else 12).astype(int)
    return Series(label=label, x=list(steps[shown]), y=list(law[shown] / math.log(10)), style="guide")


def snapshot_figure(found: GrowthHistory, moments: Sequence[str], label: str) -> Figure:
    """Return the perturbation of the conserved moments over the mesh, at each step that was kept."""
    panels = []
    for step, rows in found.snapshots.items():
        series, areas = [], []
        title = f"{label}, n = {step}" if label else f"n = {step}"
        for name, row in zip(moments, rows, strict=True):
            peaks, troughs = _turns(row)
            if len(peaks) > _MOST_TEETH:
                areas.append(_envelope(row, f"the envelope of {name}"))
                title += f", {len(peaks)} teeth"
            else:
                even = np.linspace(0, len(row) - 1, min(len(row), _MOST_NODES)).round().astype(int)
                nodes = np.unique(np.concatenate([even, peaks, troughs]))
                series.append(Series(label=name, x=list(nodes / (len(row) - 1)), y=list(row[nodes])))
        panels.append(Panel(title=title, x_label="x/L", y_label=", ".join(moments), series=series, areas=areas))
    return Figure(title="Snapshots", panels=panels)


def _turns(row: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the nodes of the visible peaks, and of the visible troughs."""
    rises, least = np.diff(row), _VISIBLE * np.abs(row).max()
    turns = np.flatnonzero(np.sign(rises[:-1]) * np.sign(rises[1:]) < 0) + 1
    visible = turns[np.abs(np.diff(row[turns], prepend=row[0])) > least]
    return visible[rises[visible] < 0], visible[rises[visible] > 0]


def _envelope(row: Array, label: str) -> Area:
    """Return the band between the lowest and the highest value of each few nodes."""
    bins = np.array_split(np.arange(len(row)), min(_BINS, len(row) // 2))
    x = [nodes.mean() / (len(row) - 1) for nodes in bins]
    highest, lowest = [row[nodes].max() for nodes in bins], [row[nodes].min() for nodes in bins]
    return Area(label=label, x=[*x, *reversed(x)], y=[*highest, *reversed(lowest)])
