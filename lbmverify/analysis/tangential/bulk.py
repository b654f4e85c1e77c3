"""Look for a plane wave that grows without any boundary."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.normal_modes import Complexes
from lbmverify.analysis.tangential.family import family
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme

MARGIN = 1e-5
"""Growth by less than this in a step counts as none. It keeps steady and undamped waves clear of the test."""

_ACROSS, _ALONG = 256, 96
_CHECKED = 200
_LARGEST_POLYNOMIAL = 16


@dataclass(frozen=True)
class PlaneWave:
    modulus: float
    across: float
    along: float


@lru_cache(maxsize=64)
def growing_plane_wave(scheme: Scheme) -> PlaneWave | None:
    """Return the fastest-growing plane wave that a fine grid of wave vectors shows, if there is one.

    Near ω = 2 the bulk goes unstable on thin ridges, where two waves meet. So the whole grid is screened by the
    Schur–Cohn test, which is cheap, and eigenvalues decide wherever that test doesn't pass.
    """
    members = family(scheme)
    along, across = members.wave_numbers(_ALONG), 2 * np.pi * np.arange(_ACROSS) / _ACROSS
    stencil = members.stencil(along)
    rows, columns = np.nonzero(~_surely_inside(stencil))
    spread = max(len(rows) // _CHECKED, 1)
    for first in range(spread):
        row, column = rows[first::spread], columns[first::spread]
        radii = _radii({offset: block[row] for offset, block in stencil.items()}, across[column])
        if len(radii) and radii.max() > 1 + MARGIN:
            return _climbed(scheme, across[column[radii.argmax()]], along[row[radii.argmax()]])
    return None


def _radii(stencil: Mapping[int, Complexes], across: Any) -> Any:
    symbols = sum(np.exp(1j * offset * across)[:, None, None] * block for offset, block in stencil.items())
    if not np.isfinite(symbols).all():
        raise Inconclusive("the scheme's coefficients overflow in floating point")
    return np.abs(np.linalg.eigvals(symbols)).max(axis=-1, initial=0)


def _climbed(scheme: Scheme, across: float, along: float) -> PlaneWave:
    steps = np.array([(i, j) for i in range(-2, 3) for j in range(-2, 3)]).T
    for width in np.geomspace(0.1, 1e-4, 12):
        xs, ys = across + width * steps[0], along + width * steps[1]
        radii = _radii(family(scheme).stencil(ys), xs)
        across, along = xs[radii.argmax()], ys[radii.argmax()]
    return PlaneWave(float(radii.max()), *(float(np.angle(np.exp(1j * k))) for k in (across, along)))


def _surely_inside(stencil: Mapping[int, Complexes]) -> Any:
    """Return, for each wave number along and across, whether the Schur–Cohn test puts all of |z| below 1 + MARGIN."""
    count, size, _ = next(iter(stencil.values())).shape
    if size > _LARGEST_POLYNOMIAL:  # its coefficients would lose too many digits
        return np.broadcast_to(np.add.outer(np.arange(count) % 2, np.arange(_ACROSS) % 4) > 0, (count, _ACROSS))
    # Each coefficient of the characteristic polynomial is a trigonometric polynomial, so a few samples give it.
    degree = size * max(map(abs, stencil))
    samples, across = (2 * np.pi * np.arange(points) / points for points in (2 * degree + 1, _ACROSS))
    symbols = sum(np.exp(1j * offset * samples)[:, None, None] * block[:, None] for offset, block in stencil.items())
    orders = np.arange(-degree, degree + 1)
    interpolation = np.exp(-1j * np.outer(samples, orders)) @ np.exp(1j * np.outer(orders, across)) / len(samples)
    inside = np.ones((count, _ACROSS), dtype=bool)
    with np.errstate(all="ignore"):
        polynomial = _characteristic(np.asarray(symbols) / (1 + MARGIN)) @ interpolation
        while len(polynomial) > 1:
            ratio = polynomial[-1] / polynomial[0].conj()
            inside &= abs(ratio) < 1 - 1e-7
            polynomial = polynomial[:-1] - ratio * polynomial[:0:-1].conj()
    return inside


def _characteristic(matrices: Complexes) -> Complexes:
    """Return the coefficients of det(z - A), the leading one first, by the Faddeev–LeVerrier recurrence."""
    size = matrices.shape[-1]
    coefficients, product = [np.ones(matrices.shape[:-2], dtype=complex)], matrices
    for k in range(1, size + 1):
        coefficients.append(-np.einsum("...ii", product) / k)
        product = matrices @ product + coefficients[-1][..., None, None] * matrices
    return np.array(coefficients)
