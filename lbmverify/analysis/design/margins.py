"""How far some weights are from giving a mode, by a measure that is quick and continuous, but proves nothing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lbmverify.analysis.design.rows import RowChanges
from lbmverify.analysis.stability.scan.normal_modes import Complexes, RoundedLine
from lbmverify.analysis.stability.scan.tangential.contour import RADIUS, resolved_circles
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.analysis.stability.scan.tangential.modes import growing_modes
from lbmverify.solver.numeric import Array

_DIGITS = 12  # to which angles are rounded, so that one that is reached in two ways is sampled once


@dataclass(frozen=True)
class _Circle:
    """One half-line at the reference weights, on points around the unit circle."""

    response: Complexes
    """G(z), between the columns and the rows that change, with a first axis over the points."""
    values: Complexes
    """D(z) over its scale."""
    shares: Array
    """The part of the circle that each point stands for."""
    growing: tuple[complex, ...]

    def ratios(self, change: Complexes) -> Complexes:
        """Return det(1 - change G), with a first axis over the changes."""
        coupling = np.moveaxis(np.tensordot(change, self.response, (2, 1)), 1, 2)
        return _determinants(np.eye(change.shape[1]) - coupling)

    def margins(self, change: Complexes) -> Array:
        ratios = self.ratios(change)
        corners = ratios * self.values
        count = len(self.growing) + _turns(self.values) - _turns(corners)
        growth = np.log(np.abs(self.growing)).sum() + np.log(abs(ratios)) @ self.shares
        distance = _distance_from_zero(corners)
        return np.where(count > 0, -distance - np.maximum(growth, 0), distance)


class Margins:
    """For each wave vector, a number that is positive where no mode grows, and passes through 0 where one begins to.

    The modes are the zeros, outside the unit circle, of the Kreiss-Lopatinskii determinant D. If the rows change by
    ΔB, and G is the response of the reference rule to its own rows, then

        D(z; w) = D(z; reference) det(1 - ΔB(w) G(z)).

    So G is found once, on a circle just outside |z| = 1, where D traces a closed curve. Its turns around 0 count the
    growing modes. With none, the margin is the curve's distance from 0. With some, it is minus that distance, less the
    sum of their log |z|. That sum is the mean of log |D| by Jensen's formula, and leads a search towards stability.

    Where D is small for typical weights, it is measured against that. So a mode on the circle that every rule of the
    family has costs no margin, and it is left to the exact check to say if it shows in a conserved moment.
    """

    def __init__(self, lines: RoundedLine, changes: RowChanges, vectors: Any, typical: Array, points: int) -> None:
        self._changes, self._vectors, self._circles = changes, vectors, []
        determinant = Determinant(lines)
        arcs = resolved_circles(determinant, len(vectors))
        even = 2 * np.pi * np.arange(points) / points
        for line, modes in enumerate(growing_modes(lines)):
            angles = np.unique((np.append(even, arcs[arcs.line == line].angles[0]) % (2 * np.pi)).round(_DIGITS))
            index, z = np.full(len(angles), line), RADIUS * np.exp(1j * angles)
            closed, cut = determinant.closed_layer(index, z)
            response = np.linalg.inv(closed)[:, changes.columns][:, :, changes.rows] / z[:, None, None]
            shares = np.diff(angles, append=2 * np.pi) / (2 * np.pi)
            circle = _Circle(response, np.linalg.det(closed) / cut, (shares + np.roll(shares, 1)) / 2, modes.growing)
            sizes = abs(circle.ratios(changes(typical, vectors[line : line + 1])[:, 0]) * circle.values)
            circle.values[:] /= np.minimum(np.nanmedian(sizes, axis=0), 1)
            self._circles.append(circle)

    def __call__(self, points: Array) -> Array:
        """Return the margins, with a row for each point and a column for each wave vector."""
        changes = self._changes(points, self._vectors)
        return np.column_stack([circle.margins(changes[:, line]) for line, circle in enumerate(self._circles)])


def _determinants(matrices: Complexes) -> Complexes:
    """Expand small determinants along a row, which for many of them at once is far quicker than LAPACK."""
    size = matrices.shape[-1]
    if size == 1:
        return matrices[..., 0, 0]
    if size not in (2, 3):
        return np.asarray(np.linalg.det(matrices))
    minors = (_determinants(np.delete(matrices[..., 1:, :], k, axis=-1)) for k in range(size))
    return np.asarray(sum((-1) ** k * matrices[..., 0, k] * minor for k, minor in enumerate(minors)))


def _turns(corners: Complexes) -> Array:
    """Return how often each closed polygon winds around 0, anticlockwise."""
    return np.asarray((np.angle(np.roll(corners, -1, axis=-1) * corners.conj()).sum(axis=-1) / (2 * np.pi)).round())


def _distance_from_zero(corners: Complexes) -> Array:
    sides = np.roll(corners, -1, axis=-1) - corners
    nearest = np.clip(np.nan_to_num(-(corners / sides).real), 0, 1)
    return np.asarray(abs(corners + nearest * sides).min(axis=-1))
