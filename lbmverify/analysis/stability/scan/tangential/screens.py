"""Two tests that show, at a fraction of the cost of eigenvalues, that most of a bulk's waves don't grow."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes

LARGEST_POLYNOMIAL = 16
"""The coefficients of a characteristic polynomial of higher degree would lose too many digits."""

_CLEARLY_INSIDE = 1 - 1e-7  # a Schur–Cohn ratio that is nearer to 1 is left to the eigenvalues
_AT_A_TIME = 4096  # wave vectors, which keeps the arrays in the processor's cache
_SQUARINGS = 15  # single precision then still has the power to within a per cent
_DECAYED = 0.5
_HOPELESS = 1e6  # a larger power would soon overflow


def by_powers(matrices: Complexes) -> tuple[Any, Any]:
    """Return which matrices surely have a spectral radius below 1, and for those an estimate of -log of it.

    Any norm gives the bound  radius(A)^n <= |A^n|,  and n = 2, 4, 8, ... costs one product each.
    """
    cleared, damping = np.zeros(len(matrices), dtype=bool), np.zeros(len(matrices))
    undecided, powers = np.arange(len(matrices)), matrices.astype(np.complex64)
    last_norms = np.ones(len(matrices))
    for squarings in range(1, _SQUARINGS + 1):
        powers = powers @ powers
        entries = powers.view(np.float32).reshape(len(powers), -1)
        norms = np.maximum(np.sqrt(np.einsum("ij,ij->i", entries, entries)), np.finfo(np.float32).tiny)
        decayed = norms < _DECAYED
        cleared[undecided[decayed]] = True
        damping[undecided[decayed]] = np.log(last_norms[decayed] / norms[decayed]) / 2 ** (squarings - 1)
        going_on = ~decayed & (norms < _HOPELESS)
        if not going_on.any():
            break
        last_norms = norms[going_on]
        if not going_on.all():
            undecided, powers = undecided[going_on], powers[going_on]
    return cleared, damping


def by_schur_cohn(radius: float, stencil: Mapping[int, Complexes], across: Any) -> Any:
    """Return whether the Schur–Cohn test puts every |z| below `radius`, at each wave number of `across`.

    Row i of `across` is evenly spaced, and goes with item i of the stencil's blocks. Each coefficient of the
    characteristic polynomial is a trigonometric polynomial in that wave number, so a few samples give it on a row.
    """
    size = next(iter(stencil.values())).shape[-1]
    inside = np.ones(across.shape, dtype=bool)
    degree = size * max(map(abs, stencil))
    orders, samples = np.arange(-degree, degree + 1), 2 * np.pi * np.arange(2 * degree + 1) / (2 * degree + 1)
    interpolation = np.exp(-1j * np.outer(samples, orders)) @ np.exp(1j * np.outer(orders, across[0])) / len(samples)
    for rows in np.array_split(np.arange(len(across)), max(across.size // _AT_A_TIME, 1)):
        angles = (samples + across[rows, :1] - across[0, 0])[..., None, None]
        symbols = sum(np.exp(1j * offset * angles) * block[rows, None] for offset, block in stencil.items())
        with np.errstate(all="ignore"):
            polynomial = _characteristic(np.asarray(symbols) / radius) @ interpolation
            while len(polynomial) > 1:
                ratio = polynomial[-1] / polynomial[0].conj()
                inside[rows] &= abs(ratio) < _CLEARLY_INSIDE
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
