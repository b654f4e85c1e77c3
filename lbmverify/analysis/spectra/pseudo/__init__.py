"""Pseudospectra of the one-step matrix, in the Euclidean norm of its unknowns.

The ε-pseudospectrum is the set of z with

    σ_min(z - E) = 1 / ‖(z - E)⁻¹‖ <= ε.

Where it leaves the unit disk by much more than ε, powers of E grow for a while whatever the eigenvalues are (Trefethen
and Embree, Spectra and Pseudospectra, 2005).
"""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix

if TYPE_CHECKING:
    from lbmverify.analysis.spectra.pseudo.singular_values import BandedMatrix

_ROUNDING = 4e-16
"""The relative error of a grid that `linspace` meant to be symmetric."""


def pseudospectrum(form: LinearForm, points: int, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """Return σ_min(z - E) on a mesh of `points` nodes, at z = x[column] + i y[row].

    The relative error is below 1e-6 wherever σ_min is above 1e-10. Smaller values are only known to be small.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    if x.ndim != 1 or y.ndim != 1:
        raise InputError(f"x and y should be lists of numbers, not of shapes {x.shape} and {y.shape}")
    # A grid that is symmetric but for rounding is made so, since a real matrix then needs only half of it.
    if len(y) and abs(y + y[::-1]).max() <= _ROUNDING * abs(y).max():
        y = (y - y[::-1]) / 2
    return _banded(form, points).smallest_singular_values(x + 1j * y[:, None])


def furthest_point(form: LinearForm, points: int, epsilon: float) -> complex:
    """Return a point of the ε-pseudospectrum whose modulus is the pseudospectral radius."""
    return _furthest(family_of(form), points, epsilon)


def pseudospectral_radius(form: LinearForm, points: int, epsilon: float) -> float:
    """Return the largest |z| with σ_min(z - E) <= ε, on a mesh of `points` nodes."""
    return abs(furthest_point(form, points, epsilon))


@lru_cache(maxsize=256)
def _furthest(family: MatrixFamily, points: int, epsilon: float) -> complex:
    from lbmverify.analysis.spectra.pseudo.radius import outermost

    return outermost(_banded(family.form, points), epsilon, spectrum(family.form, points).values())


def _banded(form: LinearForm, points: int) -> "BandedMatrix":
    from lbmverify.analysis.spectra.pseudo.singular_values import BandedMatrix

    matrix = step_matrix(form, points)
    names = {name.name for entry in set(matrix.entries.values()) for name in entry.free_symbols}
    if names:
        raise NotApplicable(f"a pseudospectrum needs a number for {', '.join(sorted(names))}")
    return BandedMatrix(matrix.rounded())
