"""Figures of limit spectra and of pseudospectra."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.limit.limit import LimitSpectrum
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.analysis.spectra.pseudo import pseudospectral_radius, pseudospectrum
from lbmverify.claims.exhibits import Contours, Figure, Panel, Series
from lbmverify.kinds.spectra.spectrum_figures import spectrum_figure
from lbmverify.scheme.linear import LinearForm

_SPACING = 0.015
_FEW_BRANCHES = 160
"""Curves with no more points than this at 24 phases are cheap to sample finely."""
_JOINED = 0.06
"""Neighbouring points of a limit curve that are further apart than this are not joined."""
_GRID = 61


def dots(label: str, points: Points) -> list[Series]:
    points = np.unique(np.round(points, 4) + 0)
    return [Series(label=label, x=list(points.real), y=list(points.imag), style="points")] if len(points) else []


def limit_series(label: str, limit: LimitSpectrum) -> list[Series]:
    """Return the curves as lines, and the clusters as dots."""
    points = limit.curve_points(24)
    if len(points) <= _FEW_BRANCHES:
        points = limit.curve_points(1024)
    points = np.unique(points.round(4) + 0)
    points = points[np.sort(np.unique((points / _SPACING).round(), return_index=True)[1])]
    line = [z for stroke in _strokes(points) for z in (*stroke, complex(math.nan, math.nan))]
    lines = [Series(label=label, x=[z.real for z in line], y=[z.imag for z in line])] if line else []
    return lines + dots(f"{label}, clusters" if line else label, limit.clusters)


def _strokes(points: Points) -> Iterator[list[complex]]:
    """Yield runs from each point to the nearest one left. Each end is tied to a close point that is drawn already."""
    waiting = np.ones(len(points), bool)

    def nearest(index: int, among: Any) -> list[int]:
        distances = np.where(among, abs(points - points[index]), np.inf)
        return [int(distances.argmin())] if distances.min() < _JOINED else []

    while waiting.any():
        step = [int(waiting.argmax())]
        stroke = nearest(step[0], ~waiting)
        while step:
            stroke += step
            waiting[step] = False
            step = nearest(step[0], waiting)
        stroke += nearest(stroke[-1], ~waiting & ~np.isin(np.arange(len(points)), stroke[-8:]))
        yield list(points[stroke])


def plane_figure(name: str, title: str, series: Sequence[Series], contours: Contours | None = None) -> Figure:
    """Return a figure of the z plane with the unit circle."""
    panel: Panel = spectrum_figure({}, title).panels[0]
    return Figure(
        title=name, panels=[panel.model_copy(update={"series": [*panel.series, *series], "contours": contours})]
    )


def pseudospectrum_figure(form: LinearForm, points: int, title: str, levels: Sequence[float]) -> Figure:
    """Return the eigenvalues, and the edges of the pseudospectra in a square that holds them and the unit disk."""
    reach = max(1, pseudospectral_radius(form, points, max(levels)))
    axis = np.linspace(-1, 1, _GRID) * math.ceil(reach * 10 + 0.5) / 10
    values = np.log10(np.maximum(pseudospectrum(form, points, axis, axis), 1e-10)).round(2)
    contours = Contours(
        label="log₁₀ ε", x=list(axis), y=list(axis), values=values.tolist(), levels=sorted(set(np.log10(levels)))
    )
    return plane_figure("Pseudospectra", title, dots("eigenvalues", spectrum(form, points).values()), contours)
