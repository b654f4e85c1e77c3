"""Figures of limit spectra and of pseudospectra."""

import math
from collections.abc import Sequence

import numpy as np

from lbmverify.analysis.eigenvalues.spectrum import spectrum
from lbmverify.analysis.limit_spectrum.limit import LimitSpectrum
from lbmverify.analysis.limit_spectrum.roots import Points
from lbmverify.analysis.pseudospectrum import pseudospectral_radius, pseudospectrum
from lbmverify.claims.exhibits import Contours, Figure, Panel, Series
from lbmverify.claims.spectrum_exhibits import spectrum_figure
from lbmverify.scheme.linear import LinearForm

_JOINED = 0.12
"""Neighbouring points of a limit curve that are further apart than this are not joined."""
_GRID = 61


def dots(label: str, points: Points) -> list[Series]:
    points = np.unique(np.round(points, 4) + 0)
    return [Series(label=label, x=list(points.real), y=list(points.imag), style="points")] if len(points) else []


def limit_series(label: str, limit: LimitSpectrum) -> list[Series]:
    """Return the curves as lines that go from each point to the nearest one left, and the clusters as dots."""
    left, line = np.unique(limit.curve_points(48).round(4) + 0), []
    while len(left):
        here = left[0]
        while len(left) and (distances := abs(left - here)).min() < _JOINED:
            here, left = left[distances.argmin()], np.delete(left, distances.argmin())
            line.append(here)
        line.append(complex(math.nan, math.nan))
    lines = [Series(label=label, x=[z.real for z in line], y=[z.imag for z in line])] if line else []
    return lines + dots(f"{label}, clusters" if line else label, limit.clusters)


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
