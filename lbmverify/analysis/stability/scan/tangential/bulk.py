"""Look for a plane wave that grows without any boundary."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme

MARGIN = 1e-5
"""Growth by less than this in a step counts as none. It keeps steady and undamped waves clear of the test."""

_GRIDS = ((96, 256), (512, 1024))  # intervals of (0, π) along the boundary, and points across it
_STAGGER = 0.618  # each row is shifted by this part of a cell, so that a ridge cannot run between columns
_DAMPED = 0.99
_CHECKED = 200
_LARGEST_POLYNOMIAL = 16


@dataclass(frozen=True)
class PlaneWave:
    modulus: float
    across: float
    along: float


@lru_cache(maxsize=64)
def growing_plane_wave(scheme: Scheme) -> PlaneWave | None:
    """Return the fastest-growing plane wave that a grid of wave vectors shows, if there is one.

    The grid is screened by the Schur–Cohn test, which is cheap, and eigenvalues decide wherever that doesn't pass.
    A bulk with little damping goes unstable on thin ridges, where two waves meet, so it gets a finer grid too.
    """
    members = family(scheme)
    for intervals, count in _GRIDS:
        along = members.wave_numbers(intervals)
        across = 2 * np.pi * (np.arange(count) + (_STAGGER * np.arange(len(along)) % 1)[:, None]) / count
        stencil = members.stencil(along)
        rows, columns = np.nonzero(~_surely_within(1 + MARGIN, stencil, across))
        spread = max(len(rows) // _CHECKED, 1)
        for row, column in ((rows[first::spread], columns[first::spread]) for first in range(spread)):
            radii = _radii({offset: block[row] for offset, block in stencil.items()}, across[row, column])
            if len(radii) and radii.max() > 1 + MARGIN:
                return _climbed(scheme, across[row, column][radii.argmax()], along[row[radii.argmax()]])
        sample = {offset: block[::8] for offset, block in stencil.items()}
        if _surely_within(_DAMPED, sample, across[::8]).mean() > 0.8:
            break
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


def _surely_within(radius: float, stencil: Mapping[int, Complexes], across: Any) -> Any:
    """Return whether the Schur–Cohn test puts every |z| below `radius`, at each wave number of `across`.

    Row i of `across` is evenly spaced, and goes with item i of the stencil's blocks.
    """
    size = next(iter(stencil.values())).shape[-1]
    inside = np.ones(across.shape, dtype=bool)
    if size > _LARGEST_POLYNOMIAL:  # its coefficients would lose too many digits, so eigenvalues decide, more sparsely
        inside[:, ::8] = False
        return inside
    # Each coefficient of the characteristic polynomial is a trigonometric polynomial, so a few samples give it.
    degree = size * max(map(abs, stencil))
    orders, samples = np.arange(-degree, degree + 1), 2 * np.pi * np.arange(2 * degree + 1) / (2 * degree + 1)
    interpolation = np.exp(-1j * np.outer(samples, orders)) @ np.exp(1j * np.outer(orders, across[0])) / len(samples)
    for rows in np.array_split(np.arange(len(across)), max(across.size // 4096, 1)):
        angles = (samples + across[rows, :1] - across[0, 0])[..., None, None]
        symbols = sum(np.exp(1j * offset * angles) * block[rows, None] for offset, block in stencil.items())
        with np.errstate(all="ignore"):
            polynomial = _characteristic(np.asarray(symbols) / radius) @ interpolation
            while len(polynomial) > 1:
                ratio = polynomial[-1] / polynomial[0].conj()
                inside[rows] &= abs(ratio) < 1 - 1e-7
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
