"""The figures of a growth experiment: snapshots, and sizes against time."""

import math
from collections.abc import Sequence

import numpy as np

from lbmverify.analysis.runs.growth import GrowthHistory, Quantity
from lbmverify.claims.exhibits import Figure, Panel, Series
from lbmverify.solver.numeric import Array

NAMES: dict[Quantity, str] = {
    "boundary": "the boundary value",
    "norm": "the L2 norm",
    "populations": "the norm of the populations",
}

_BINS = 40


def history_figure(found: GrowthHistory, quantities: Sequence[Quantity], label: str) -> Figure:
    """Return the sizes against the step. The ordinate is their logarithm, since they may be too large for a double."""
    later = np.flatnonzero(found.steps > 0)[::-3][::-1]
    series = [
        Series(label=NAMES[name], x=list(found.steps[later]), y=list(found.logarithms[name][later] / math.log(10)))
        for name in quantities
    ]
    panel = Panel(title=label, x_label="step n", y_label="log10 of the size", x_scale="log", series=series)
    return Figure(title="Growth of the perturbation", panels=[panel])


def snapshot_figure(found: GrowthHistory, moments: Sequence[str], label: str) -> Figure:
    """Return the perturbation of the conserved moments over the mesh, at each step that was kept."""
    panels = []
    for step, rows in found.snapshots.items():
        series = []
        for name, row in zip(moments, rows, strict=True):
            nodes = _outline(row)
            series.append(Series(label=name, x=list(nodes / (len(row) - 1)), y=list(row[nodes])))
        title = ", ".join(filter(None, [label, f"n = {step}"]))
        panels.append(Panel(title=title, x_label="x/L", y_label=", ".join(moments), series=series))
    return Figure(title="Snapshots", panels=panels)


def _outline(row: Array) -> Array:
    """Return the nodes of the lowest and highest value in each bin, which keep the look of a fast oscillation."""
    bins = np.array_split(np.arange(len(row)), min(_BINS, len(row)))
    return np.unique([nodes[pick(row[nodes])] for nodes in bins for pick in (np.argmin, np.argmax)])
