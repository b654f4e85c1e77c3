"""The eigenvalues of the one-step matrix in floating point, for when the certified ones are out of reach."""

import numpy as np

from lbmverify.algebra.roots.functions import Points
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size, step_matrix

MARGIN = 1e-6
"""Growth by less than this in a step counts as none."""

_LARGEST_SIZE = 1500
"""The most rows. Two dense matrices of this size take some seconds."""
_DISTURBANCE = 1e-14
"""Relative to the largest entry. It is well above what LAPACK's rounding adds."""


def rounded_eigenvalues(form: LinearForm, points: int) -> Points:
    """Return LAPACK's eigenvalues, if a disturbance of the matrix leaves the radius and the count outside alone.

    These matrices are far from normal, so on a fine mesh rounding can move an eigenvalue in its first digit.
    """
    if (size := matrix_size(form, points)) > _LARGEST_SIZE:
        raise Inconclusive(f"the matrix has {size} rows, and the limit in floating point is {_LARGEST_SIZE}")
    matrix = step_matrix(form, points).rounded().toarray()
    noise = _DISTURBANCE * abs(matrix).max() * np.random.default_rng(0).standard_normal(matrix.shape)
    values = np.asarray(np.linalg.eigvals(matrix), dtype=complex)
    moduli, disturbed = abs(values), abs(np.linalg.eigvals(matrix + noise))
    counts = {int((each > 1 + MARGIN).sum()) for each in (moduli, disturbed)}
    if len(counts) > 1 or abs(moduli.max() - disturbed.max()) > MARGIN:
        raise Inconclusive(f"rounding hides the radius: it may be {moduli.max():.6f} or {disturbed.max():.6f}")
    return values
