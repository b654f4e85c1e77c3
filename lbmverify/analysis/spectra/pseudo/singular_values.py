"""The smallest singular value of z - A, for a sparse matrix A, in time and memory that are linear in its size."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from lbmverify.analysis.spectra.pseudo.cholesky import LANES, definite
from lbmverify.errors import Inconclusive, InputError

_SQUARING_LIMIT = 1e-4
"""Squaring z - A costs a relative error of about 1e-16 (‖z - A‖/σ)², so it serves for σ above this times the norm."""
_BISECTIONS = 26
_RESIDUAL = 1e-7
_LANCZOS_STEPS = 500
_HUGE = 1e140
"""A resolvent norm beyond this counts as infinite, before its square overflows."""


class BandedMatrix:
    """A square sparse matrix, reordered to a narrow band. The same permutation of rows and columns keeps σ_min."""

    def __init__(self, matrix: Any) -> None:
        matrix = sparse.csr_array(matrix, dtype=complex)
        if not np.isfinite(matrix.data).all():
            raise Inconclusive("the matrix has entries that double precision cannot hold")
        self.size = matrix.shape[0]
        self.is_real = not matrix.data.imag.any()
        magnitudes = abs(matrix)
        self.norm_bound = float(np.sqrt(magnitudes.sum(axis=0).max() * magnitudes.sum(axis=1).max()))
        order = reverse_cuthill_mckee(sparse.csr_matrix(magnitudes + magnitudes.T + magnitudes.T @ magnitudes), True)
        matrix = min((matrix, matrix[order][:, order]), key=lambda each: _work(_normal_terms(each)))
        terms = _normal_terms(matrix)
        self._first = _first_columns(terms)
        self._terms = np.zeros((self.size, 1 + (np.arange(self.size) - self._first).max(), 3), complex)
        for index, term in enumerate(terms):
            self._terms[term.row, term.row - term.col, index] = term.data
        entries = matrix.tocoo()
        offsets = entries.row - entries.col
        self._lower, self._upper = int(offsets.max(initial=0)), int(-offsets.min(initial=0))
        self._band = np.zeros((2 * self._lower + self._upper + 1, self.size), complex, order="F")
        self._band[self._lower + self._upper + offsets, entries.col] = -entries.data
        start = np.random.default_rng(0).standard_normal((2, self.size))
        self._start = (start[0] + 1j * start[1]) / np.linalg.norm(start)

    def smallest_singular_values(self, points: ArrayLike) -> NDArray[np.float64]:
        """Return σ_min(z - A) at each point z, in the shape of `points`.

        σ_min > s exactly when (z - A)*(z - A) - s² has a Cholesky factor, so bisection on s finds it however closely
        the singular values cluster. Values too small to be squared come from Lanczos on the inverse.
        """
        z = np.asarray(points, complex)
        if not np.isfinite(z).all():
            raise InputError("the points of a pseudospectrum must be finite")
        distinct, places = np.unique(z.real + 1j * abs(z.imag) if self.is_real else z, return_inverse=True)
        floor = _SQUARING_LIMIT * (abs(distinct) + self.norm_bound)
        large = self._exceeds(distinct, floor)
        values = np.empty(len(distinct))
        values[large] = self._by_bisection(distinct[large], floor[large])
        values[~large] = [self._by_lanczos(point) for point in distinct[~large]]
        return values[places].reshape(z.shape)

    def _exceeds(self, z: Any, levels: Any) -> Any:
        padded = np.zeros((3, -(-len(z) // LANES) * LANES))
        padded[:, : len(z)] = z.real, z.imag, z.real**2 + z.imag**2 - levels**2
        answers = np.empty(padded.shape[1], bool)
        for start in range(0, len(z), LANES):
            answers[start : start + LANES] = definite(self._first, self._terms, *padded[:, start : start + LANES])
        return answers[: len(z)]

    def _by_bisection(self, z: Any, low: Any) -> Any:
        """Lanes that few points would leave idle try further levels, so that one pass halves several times."""
        ratio, halvings = 1 / _SQUARING_LIMIT, max(1, (LANES // max(len(z), 1) + 1).bit_length() - 1)
        for done in range(0, _BISECTIONS, halvings):
            parts = 2 ** min(halvings, _BISECTIONS - done)
            ratio **= 1 / parts
            levels = low[:, None] * ratio ** np.arange(1, parts)
            passed = self._exceeds(z.repeat(parts - 1), levels.ravel()).reshape(levels.shape)
            low = low * ratio ** passed.sum(axis=1)
        return low * np.sqrt(ratio)

    def _by_lanczos(self, z: complex) -> float:
        """Return σ_min from the largest eigenvalue of the inverse of (z - A)*(z - A), by two banded solves a step."""
        widths = self._lower, self._upper
        band = self._band.copy(order="F")
        band[sum(widths)] += z
        factors, pivots, singular = lapack.zgbtrf(band, *widths, overwrite_ab=True)
        if singular:
            return 0.0
        previous, vector, diagonal, couplings = 0.0, self._start, [], [0.0]
        for _ in range(_LANCZOS_STEPS):
            image = lapack.zgbtrs(factors, *widths, vector, pivots, trans=2)[0]
            if not abs(image).max() < _HUGE:
                return 0.0
            diagonal.append(np.vdot(image, image).real)
            image = lapack.zgbtrs(factors, *widths, image, pivots, overwrite_b=True)[0]
            image -= diagonal[-1] * vector + couplings[-1] * previous
            couplings.append(diagonal[-1] * np.linalg.norm(image / diagonal[-1]))
            values, vectors, failed = lapack.dstev(diagonal, couplings[1:-1] or [0.0])
            if not failed and couplings[-1] * abs(vectors[-1, -1]) <= _RESIDUAL * values[-1]:
                return float(values[-1] ** -0.5)
            previous, vector = vector, image / couplings[-1]
        raise Inconclusive(f"the smallest singular value at z = {z:.6g} did not converge")


def _normal_terms(matrix: Any) -> list[Any]:
    """Return the lower triangles of A*A, A + A* and i(A - A*), of which (z - A)*(z - A) is made."""
    adjoint = matrix.conj().T
    return [sparse.tril(term, format="coo") for term in (adjoint @ matrix, matrix + adjoint, 1j * (matrix - adjoint))]


def _first_columns(terms: list[Any]) -> Any:
    first = np.arange(terms[0].shape[0])
    for term in terms:
        np.minimum.at(first, term.row, term.col)
    return first


def _work(terms: list[Any]) -> float:
    first = _first_columns(terms)
    return float(((np.arange(len(first)) - first + 1.0) ** 2).sum())
