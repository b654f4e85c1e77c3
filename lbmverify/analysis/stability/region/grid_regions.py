"""Group the points of a grid that can be joined, along its lines, without crossing given curves."""

from collections.abc import Sequence
from math import comb

import numpy as np
from flint import fmpq_mpoly
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_ROUNDING = 2.0**-50
"""Eight times the unit roundoff of a double."""
_UNDERFLOW = 1e-250
"""Below this size, a product may have lost its digits."""


class Links:
    """Which neighbouring points of the grid [y, x] are certainly joined by a segment that meets no curve."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        self._xs, self._ys = np.array(xs), np.array(ys)
        self._along_x = np.ones((len(ys), len(xs) - 1), dtype=bool)
        self._along_y = np.ones((len(ys) - 1, len(xs)), dtype=bool)

    def cut(self, curve: fmpq_mpoly, variables: Sequence[int]) -> None:
        """Drop the segments on which a polynomial in x, or in x and y, may vanish."""
        largest = max(map(abs, curve.coeffs()))
        terms = np.zeros([int(curve.degrees()[variable]) + 1 for variable in variables])
        for powers, term in curve.terms():
            terms[tuple(int(powers[variable]) for variable in variables)] = float(term / largest)
        terms = terms.reshape(len(terms), -1)  # a polynomial in x alone has one column
        with np.errstate(all="ignore"):
            self._along_x &= _has_no_zero(terms, self._xs, self._ys)
            self._along_y &= _has_no_zero(terms.T, self._ys, self._xs).T

    def regions(self) -> NDArray[np.int_]:
        """Return each point's region, as a number."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        index = np.arange(len(self._ys) * len(self._xs)).reshape(len(self._ys), len(self._xs))
        starts = np.concatenate([index[:, :-1][self._along_x], index[:-1][self._along_y]])
        ends = np.concatenate([index[:, 1:][self._along_x], index[1:][self._along_y]])
        graph = coo_array((np.ones(len(starts)), (starts, ends)), shape=(index.size, index.size))
        return np.reshape(connected_components(graph, directed=False)[1], index.shape)


def _has_no_zero(terms: Floats, xs: Floats, ys: Floats) -> Flags:
    """Return whether the sum of terms[i, j] x^i y^j keeps away from zero between neighbouring xs, at each of ys.

    It does if the first term of its Taylor series about the middle outweighs the others, and all rounding errors.
    Those are a small multiple of the same sum in absolute values. An overflow gives False.
    """
    middles, powers = (xs[1:] + xs[:-1]) / 2, np.arange(len(terms))
    reach = np.abs(xs[1:] - xs[:-1]) / 2 + _ROUNDING * (np.abs(xs[1:]) + np.abs(xs[:-1]))
    in_y = np.vander(ys, terms.shape[1], increasing=True)
    in_x, rows = np.vander(middles, len(terms), increasing=True).T, in_y @ terms.T
    largest_in_x = np.vander(np.abs(middles) + reach, len(terms), increasing=True).T
    sizes = np.abs(in_y) @ (np.abs(terms.T) + _UNDERFLOW) @ largest_in_x
    margin = np.abs(rows @ in_x) - _ROUNDING * (8 + sum(terms.shape)) * sizes
    for k in powers[1:]:
        binomials = np.array([float(comb(i, k)) for i in powers[k:]])
        margin -= np.abs((rows[:, k:] * binomials) @ in_x[:-k]) * reach**k
    return np.asarray(margin > _UNDERFLOW)
