"""Figures of eigenvalues, and of the meshes on which some are unstable."""

from collections.abc import Mapping

import numpy as np

from lbmverify.analysis.spectra.mesh.spectrum import Spectrum
from lbmverify.analysis.spectra.mesh.threshold import MeshThreshold
from lbmverify.claims.exhibits import Figure, Panel, Series

_MOST_POINTS = 1200


def spectrum_figure(spectra: Mapping[str, Spectrum], title: str) -> Figure:
    """Return the eigenvalues of each matrix beside the unit circle. Of very many, it draws an even sample."""
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 97)).round(4)
    series = [Series(x=list(circle.real), y=list(circle.imag), style="guide")]
    for label, found in spectra.items():
        values = np.unique(found.values().round(5) + 0)
        values = values[:: 1 + len(values) // _MOST_POINTS]
        series.append(Series(label=label, x=list(values.real), y=list(values.imag), style="points"))
    panel = Panel(title=title, x_label="Re z", y_label="Im z", equal_axes=True, series=series)
    return Figure(title="Eigenvalues", panels=[panel])


def threshold_text(threshold: MeshThreshold) -> str:
    """Return a sentence on which meshes are unstable, and how far that is known."""
    beyond = f"every larger J is {threshold.beyond}" if threshold.beyond else "larger meshes were not checked"
    unstable = f"J = {listed(threshold.unstable)}" if threshold.unstable else "none"
    return f"Of J = {threshold.first}..{threshold.checked}, the unstable meshes are {unstable}; {beyond}."


def listed(meshes: tuple[int, ...]) -> str:
    """Return increasing numbers in short, such as "3..26, 29, 31, …, 41"."""
    parts, start = [], 0
    while start < len(meshes):
        end = start + 1
        stride = meshes[end] - meshes[start] if end < len(meshes) else 0
        while end < len(meshes) and meshes[end] - meshes[end - 1] == stride:
            end += 1
        if end - start < (3 if stride == 1 else 5):
            end = start + 1
        first, last = meshes[start], meshes[end - 1]
        between = ".." if stride == 1 else f", {first + stride}, …, "
        parts.append(str(first) if first == last else f"{first}{between}{last}")
        start = end
    return ", ".join(parts)
