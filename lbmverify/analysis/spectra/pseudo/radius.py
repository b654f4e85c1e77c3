"""The point of an ε-pseudospectrum that is furthest from the origin."""

import numpy as np
from numpy.typing import ArrayLike

from lbmverify.analysis.spectra.pseudo.singular_values import BandedMatrix, Reals
from lbmverify.errors import Inconclusive, InputError

SMALLEST_EPSILON = 1e-10
"""Below this, rounding spoils σ_min."""
_ANGLES = 128
"""How many evenly spaced points of a half circle are tried."""
_VALLEYS = 3
"""How many of the lowest valleys of σ_min on a circle are searched closely."""
_SECTIONS = 16
"""Into how many parts a ray or a valley is cut at a time."""
_ZOOMS = 5
"""Each narrows a valley eightfold."""
_DEPTH = 3e-7
"""A point counts as inside when σ_min is below ε by this fraction, which exceeds the error of σ_min."""
_ROUNDING = 4e-16
"""The relative error of z itself."""
_ROUNDS = 40
_NEAREST, _ACCURACY = 1e-6, 1e-8
"""The first step along a ray, and the error of the point where it leaves, as shares of ε."""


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

    def folded(angles: Reals | float) -> Reals:
        """The pseudospectrum of a real matrix is symmetric about the real axis, so its upper half is enough."""
        return np.abs(angles) if matrix.is_real else np.asarray(angles)

    evenly = np.linspace(-np.pi, np.pi, 2 * _ANGLES + 1)
    angles = np.unique(np.round(folded(np.concatenate([evenly, np.angle(spectrum)])), 12))
    for _ in range(_ROUNDS):
        radius = _way_out(matrix, epsilon, radius, angle)
        lowest, lowest_angle = _lowest_on_circle(matrix, radius, np.union1d(angles, folded(angle)))
        if lowest >= epsilon * (1 - _DEPTH) - _ROUNDING * radius:
            return complex(radius * np.exp(1j * folded(angle)))
        angle = lowest_angle
    raise Inconclusive("the search for the pseudospectral radius did not settle")


def _way_out(matrix: BandedMatrix, epsilon: float, radius: float, angle: float) -> float:
    """Return where a ray leaves the pseudospectrum, beyond a point that is inside."""
    from scipy.optimize import brentq

    def excess(distance: Reals | float) -> Reals:
        """Return log(σ_min / ε), which is negative inside, and is kept finite at an eigenvalue."""
        values = matrix.smallest_singular_values(distance * np.exp(1j * angle))
        return np.log(np.maximum(values / epsilon, 1e-30))

    # No z beyond the norm plus ε is inside.
    steps = np.geomspace(_NEAREST * epsilon, matrix.norm_bound + 2 * epsilon, _SECTIONS)
    distances = radius + np.append(0, steps)
    inside = np.flatnonzero(excess(distances) < 0)
    if not len(inside):
        raise Inconclusive("σ_min is not below ε at an eigenvalue, so double precision doesn't resolve it")
    last = inside[-1]
    return float(brentq(excess, distances[last], distances[last + 1], xtol=_ACCURACY * epsilon, rtol=1e-15))


def _lowest_on_circle(matrix: BandedMatrix, radius: float, angles: Reals) -> tuple[float, float]:
    """Return the least σ_min that is found on a circle, and its angle."""
    values = matrix.smallest_singular_values(radius * np.exp(1j * angles))
    padded = np.pad(values, 1, constant_values=np.inf)
    valleys = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
    valleys = valleys[np.argsort(values[valleys])[:_VALLEYS]]
    best = float(values[valleys[0]]), float(angles[valleys[0]])
    # Each valley reaches as far as the further of its two neighbouring angles.
    neighbours = np.pad(angles, 1, "reflect", reflect_type="odd")
    centres = angles[valleys]
    widths = np.maximum(centres - neighbours[valleys], neighbours[valleys + 2] - centres)
    for _ in range(_ZOOMS):
        trials = centres[:, None] + widths[:, None] * np.linspace(-1, 1, _SECTIONS + 1)
        values = matrix.smallest_singular_values(radius * np.exp(1j * trials))
        best = min(best, (float(values.min()), float(trials.flat[values.argmin()])))
        centres = trials[np.arange(len(trials)), values.argmin(axis=1)]
        widths = widths * 2 / _SECTIONS
    return best
