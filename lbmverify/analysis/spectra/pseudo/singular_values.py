"""The smallest singular value of z - A, for a sparse matrix A, in time and memory that are linear in its size."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.pseudo.cholesky import LANES, definite
from lbmverify.errors import Inconclusive, InputError

Reals: TypeAlias = NDArray[np.float64]

_SQUARING_LIMIT = 1e-4
"""Squaring z - A costs a relative error of about 1e-16 (‖z - A‖/σ)², so it serves for σ above this times the norm."""
_BISECTIONS = 26
"""They narrow the ratio 1/`_SQUARING_LIMIT` to 1 + 1.4e-7."""
_RESIDUAL = 1e-7
"""The relative residual at which Lanczos's iteration stops."""
_LANCZOS_STEPS = 500
_HUGE = 1e140
"""A resolvent norm beyond this counts as infinite, before its square overflows."""


class BandedMatrix:
    """A square sparse matrix, reordered to a narrow band. The same permutation of rows and columns keeps σ_min."""

    def __init__(self, matrix: sparse.sparray | ArrayLike) -> None:
        entries = sparse.csr_array(matrix, dtype=complex)
        if not np.isfinite(entries.data).all():
            raise Inconclusive("the matrix has entries that double precision cannot hold")
        self.size = entries.shape[0]
        self.is_real = not entries.data.imag.any()
        magnitudes = abs(entries)
        self.norm_bound = float(np.sqrt(magnitudes.sum(axis=0).max() * magnitudes.sum(axis=1).max()))
        """The 2-norm is at most the geometric mean of the 1-norm and the ∞-norm."""
        entries = _narrowest(entries)

        # What `cholesky.definite` reads.
        terms = _normal_terms(entries)
        self._first = _first_columns(terms)
        bandwidth = (np.arange(self.size) - self._first).max()
        self._terms = np.zeros((self.size, bandwidth + 1, len(terms)), complex)
        for index, term in enumerate(terms):
            self._terms[term.row, term.row - term.col, index] = term.data

        # -A in LAPACK's band storage, which has room above for the fill of pivoting.
        entries = entries.tocoo()
        offsets = entries.row - entries.col
        self._lower, self._upper = int(offsets.max(initial=0)), int(-offsets.min(initial=0))
        self._band = np.zeros((2 * self._lower + self._upper + 1, self.size), complex, order="F")
        self._band[self._lower + self._upper + offsets, entries.col] = -entries.data

        start = np.random.default_rng(0).standard_normal((2, self.size))
        self._lanczos_start = (start[0] + 1j * start[1]) / np.linalg.norm(start)

    def smallest_singular_values(self, points: ArrayLike) -> Reals:
        """Return σ_min(z - A) at each point z, in the shape of `points`.

        Bisection on s finds it, however closely the singular values cluster, since

            σ_min > s   exactly when   (z - A)*(z - A) - s² has a Cholesky factor.

        Values too small to be squared come from Lanczos's iteration on the inverse.
        """
        z = np.asarray(points, complex)
        if not np.isfinite(z).all():
            raise InputError("the points of a pseudospectrum must be finite")
        if self.is_real:  # Then z and its conjugate have the same value.
            z = z.real + 1j * abs(z.imag)
        distinct, places = np.unique(z, return_inverse=True)
        floor = _SQUARING_LIMIT * (abs(distinct) + self.norm_bound)
        large = self._exceeds(distinct, floor)
        values = np.empty(len(distinct))
        values[large] = self._by_bisection(distinct[large], floor[large])
        values[~large] = [self._by_lanczos(point) for point in distinct[~large]]
        return values[places].reshape(z.shape)

    def _exceeds(self, z: Points, levels: Reals) -> NDArray[np.bool_]:
        """Return whether σ_min at each point is above that point's level."""
        padded = np.zeros((3, LANES * math.ceil(len(z) / LANES)))
        padded[:, : len(z)] = z.real, z.imag, z.real**2 + z.imag**2 - levels**2
        answers = np.empty(padded.shape[1], bool)
        for start in range(0, len(z), LANES):
            answers[start : start + LANES] = definite(self._first, self._terms, *padded[:, start : start + LANES])
        return answers[: len(z)]

    def _by_bisection(self, z: Points, low: Reals) -> Reals:
        """Lanes that few points would leave idle try further levels, so that one pass halves several times."""
        levels_per_point = LANES // max(len(z), 1)
        halvings = max(1, math.floor(math.log2(levels_per_point + 1)))
        ratio = 1 / _SQUARING_LIMIT  # σ_min lies between low and low * ratio.
        for done in range(0, _BISECTIONS, halvings):
            parts = 2 ** min(halvings, _BISECTIONS - done)
            ratio **= 1 / parts
            levels = low[:, None] * ratio ** np.arange(1, parts)
            passed = self._exceeds(z.repeat(parts - 1), levels.ravel()).reshape(levels.shape)
            low = low * ratio ** passed.sum(axis=1)
        return low * math.sqrt(ratio)

    def _by_lanczos(self, z: complex) -> float:
        """Return σ_min from the largest eigenvalue of the inverse of (z - A)*(z - A), by two banded solves a step."""
        widths = self._lower, self._upper
        band = self._band.copy(order="F")
        band[sum(widths)] += z
        factors, pivots, singular = lapack.zgbtrf(band, *widths, overwrite_ab=True)
        if singular:
            return 0.0
        previous, vector = 0.0, self._lanczos_start
        diagonal, couplings = [], [0.0]  # of Lanczos's tridiagonal matrix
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


def _narrowest(matrix: sparse.csr_array) -> sparse.csr_array:
    """Return the matrix as it is, or in the reverse Cuthill-McKee order if that makes a Cholesky factor cheaper."""
    magnitudes = abs(matrix)
    pattern = sparse.csr_matrix(magnitudes + magnitudes.T + magnitudes.T @ magnitudes)
    order = reverse_cuthill_mckee(pattern, symmetric_mode=True)
    return min(matrix, matrix[order][:, order], key=_cholesky_cost)


def _normal_terms(matrix: sparse.csr_array) -> list[sparse.coo_array]:
    """Return the lower triangles of A*A, A + A* and i(A - A*), of which (z - A)*(z - A) is made."""
    adjoint = matrix.conj().T
    return [sparse.tril(term, format="coo") for term in (adjoint @ matrix, matrix + adjoint, 1j * (matrix - adjoint))]


def _first_columns(terms: list[sparse.coo_array]) -> NDArray[np.intp]:
    """Return the column of the first entry in each row."""
    first = np.arange(terms[0].shape[0])
    for term in terms:
        np.minimum.at(first, term.row, term.col)
    return first


def _cholesky_cost(matrix: sparse.csr_array) -> float:
    first = _first_columns(_normal_terms(matrix))
    row_lengths = np.arange(len(first)) - first + 1.0
    return float((row_lengths**2).sum())
