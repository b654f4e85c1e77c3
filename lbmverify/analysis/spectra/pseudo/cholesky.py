"""The compiled loop that tests whether (z - A)*(z - A) - s² is positive definite, for many z at once."""

import numpy as np
from numpy.typing import NDArray

from lbmverify.solver.kernel_cache import jitted

LANES = 64
"""How many points go through the loop together. They are its innermost index, so it compiles to vector code."""
_TINY = 1e-300
"""Keeps the reciprocal of a pivot finite in a lane that has already failed."""


def _definite(
    first: NDArray[np.intp],
    terms: NDArray[np.complex128],
    x: NDArray[np.float64],
    y: NDArray[np.float64],
    shift: NDArray[np.float64],
) -> NDArray[np.bool_]:
    """Return whether each H = A*A - conj(z) A - z A* + shift is positive definite, where z = x + iy.

    Row i of H starts at column `first[i]`. `terms[i, d]` holds the entries (i, i - d) of A*A, A + A* and i(A - A*).
    H = L D L* is built row by row, from

        (LD)[i, j] = H[i, j] - sum over k < j of (LD)[i, k] conj(L[j, k]),   D[i] = (LD)[i, i],

    and is definite if every pivot D[i] is positive. Only the last `width` rows of L are kept, in `real` and `imag`.
    """
    size, width = terms.shape[:2]
    real, imag = np.zeros((width, width, LANES)), np.zeros((width, width, LANES))
    row_real, row_imag = np.zeros((width, LANES)), np.zeros((width, LANES))
    reciprocal, pivot, alive = np.zeros((width, LANES)), np.zeros(LANES), np.ones(LANES)
    for i in range(size):
        here, length = i % width, i - first[i]
        gram, even, odd = terms[i, 0, 0], terms[i, 0, 1], terms[i, 0, 2]
        for lane in range(LANES):
            pivot[lane] = gram.real - x[lane] * even.real + y[lane] * odd.real + shift[lane]
        for d in range(length, 0, -1):
            above = (i - d) % width
            gram, even, odd = terms[i, d, 0], terms[i, d, 1], terms[i, d, 2]
            re, im = row_real[d], row_imag[d]
            for lane in range(LANES):
                re[lane] = gram.real - x[lane] * even.real + y[lane] * odd.real
                im[lane] = gram.imag - x[lane] * even.imag + y[lane] * odd.imag
            for e in range(d + 1, min(length, i - first[i - d]) + 1):
                ld_re, ld_im = row_real[e], row_imag[e]
                l_re, l_im = real[above, e - d], imag[above, e - d]
                for lane in range(LANES):
                    re[lane] -= ld_re[lane] * l_re[lane] + ld_im[lane] * l_im[lane]
                    im[lane] -= ld_im[lane] * l_re[lane] - ld_re[lane] * l_im[lane]
            l_re, l_im, scale = real[here, d], imag[here, d], reciprocal[above]
            for lane in range(LANES):
                l_re[lane], l_im[lane] = re[lane] * scale[lane], im[lane] * scale[lane]
            for lane in range(LANES):
                pivot[lane] -= re[lane] * l_re[lane] + im[lane] * l_im[lane]
        scale = reciprocal[here]
        for lane in range(LANES):
            alive[lane] = alive[lane] if pivot[lane] > 0 else 0.0
            scale[lane] = alive[lane] / max(pivot[lane], _TINY)
    return alive > 0


definite = jitted(_definite, nogil=True, error_model="numpy", fastmath={"contract"})
