"""The point of an ε-pseudospectrum that is furthest from the origin."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lbmverify.analysis.spectra.pseudo.singular_values import BandedMatrix
from lbmverify.errors import Inconclusive, InputError

SMALLEST_EPSILON = 1e-10
_ANGLES = 128
_VALLEYS = 3
_SECTIONS = 16
_ZOOMS = 5
_DEPTH = 3e-7
"""A point counts as inside when σ_min is below ε by this fraction, which exceeds the error of σ_min."""
_ROUNDS = 40


def outermost(matrix: BandedMatrix, epsilon: float, eigenvalues: ArrayLike) -> complex:
    """Return a z of largest modulus with σ_min(z - A) <= ε.

    Outside a circle that holds the eigenvalues, the resolvent's norm is largest on the circle itself. So it is enough
    to go outwards from the dominant eigenvalue, search the circle that is reached for a point that is still inside,
    and repeat until there is none. The search samples the circle evenly and at the angle of each eigenvalue, where
    the valleys of σ_min are narrowest, and then zooms in on the lowest ones.
    """
    if not 0 < epsilon < np.inf:
        raise InputError(f"epsilon={epsilon} should be a positive number")
    if epsilon < SMALLEST_EPSILON:
        raise Inconclusive(f"double precision doesn't resolve a pseudospectrum below ε = {SMALLEST_EPSILON:g}")
    spectrum = np.asarray(eigenvalues, complex)
    dominant = spectrum[abs(spectrum).argmax()]
    radius, angle = float(abs(dominant)), float(np.angle(dominant))
    angles = np.concatenate([np.linspace(-np.pi, np.pi, 2 * _ANGLES + 1), np.angle(spectrum)])
    angles = np.unique(np.round(abs(angles) if matrix.is_real else angles, 12))
    for _ in range(_ROUNDS):
        radius = _way_out(matrix, epsilon, radius, angle)
        lowest, where = _lowest_on_circle(matrix, radius, np.union1d(angles, abs(angle) if matrix.is_real else angle))
        if lowest >= epsilon * (1 - _DEPTH) - 4e-16 * radius:
            return complex(radius * np.exp(1j * (abs(angle) if matrix.is_real else angle)))
        angle = where
    raise Inconclusive("the search for the pseudospectral radius did not settle")


def _way_out(matrix: BandedMatrix, epsilon: float, radius: float, angle: float) -> float:
    """Return where a ray leaves the pseudospectrum, beyond a point that is inside."""
    from scipy.optimize import brentq

    def excess(distance: Any) -> Any:
        return np.log(np.maximum(matrix.smallest_singular_values(distance * np.exp(1j * angle)) / epsilon, 1e-30))

    # No z beyond the norm plus ε is inside.
    distances = radius + np.append(0, np.geomspace(1e-6 * epsilon, matrix.norm_bound + 2 * epsilon, _SECTIONS))
    inside = np.flatnonzero(excess(distances) < 0)
    if not len(inside):
        raise Inconclusive("σ_min is not below ε at an eigenvalue, so double precision doesn't resolve it")
    return float(brentq(excess, *distances[inside[-1] : inside[-1] + 2], xtol=1e-8 * epsilon, rtol=1e-15))


def _lowest_on_circle(matrix: BandedMatrix, radius: float, angles: Any) -> tuple[float, float]:
    """Return the least σ_min that is found on a circle, and its angle."""
    values = matrix.smallest_singular_values(radius * np.exp(1j * angles))
    walled = np.pad(values, 1, constant_values=np.inf)
    valleys = np.flatnonzero((values <= walled[:-2]) & (values <= walled[2:]))
    valleys = valleys[np.argsort(values[valleys])[:_VALLEYS]]
    best = float(values[valleys[0]]), float(angles[valleys[0]])
    around = np.pad(angles, 1, "reflect", reflect_type="odd")
    centres = angles[valleys]
    widths = np.maximum(centres - around[valleys], around[valleys + 2] - centres)
    for _ in range(_ZOOMS):
        trials = centres[:, None] + widths[:, None] * np.linspace(-1, 1, _SECTIONS + 1)
        values = matrix.smallest_singular_values(radius * np.exp(1j * trials))
        best = min(best, (float(values.min()), float(trials.flat[values.argmin()])))
        centres, widths = trials[np.arange(len(trials)), values.argmin(axis=1)], widths * 2 / _SECTIONS
    return best
