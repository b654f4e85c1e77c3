"""Follow the determinants around a circle just outside |z| = 1, finely enough to keep track of their arguments."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.errors import Inconclusive

RADIUS = 1 + MARGIN

_ARCS = 8  # on half the circle, to begin with
_HALVINGS = 40
_MOST_ARCS = 20_000
_LARGEST_CHANGE, _LARGEST_BEND = 0.8, 0.3  # of a determinant's logarithm, on half an arc and between the halves
_PROBES = 1.05 * np.exp(1j * np.array([0.3, 2.1, -0.3, -2.1]))  # two values of z, and then their conjugates
_ROUNDING = 1e-11


class Unresolved(Inconclusive):
    """No halving of the arcs makes the determinants change evenly."""


@dataclass(frozen=True)
class Arcs:
    """Arcs of the circle, each with its half-line, its angles, and the determinants at its two ends."""

    line: Any
    angles: Any
    values: Complexes

    def __getitem__(self, chosen: Any) -> "Arcs":
        return Arcs(self.line[chosen], self.angles[..., chosen], self.values[..., chosen])

    def without(self, zeros: list[complex]) -> "Arcs":
        """Return the arcs with some zeros divided out of the boundary's determinant."""
        values = self.values.copy()
        for zero in zeros:
            values[:, 0] /= 1 / self.ends - 1 / zero
        return Arcs(self.line, self.angles, values)

    @property
    def changes(self) -> Complexes:
        return np.asarray(np.log(self.values[1] / self.values[0]))

    @property
    def turns(self) -> Complexes:
        """The change of the quotient's logarithm, in turns clockwise."""
        boundary, cut = self.changes
        return np.asarray((cut - boundary) / (2j * np.pi))

    @property
    def ends(self) -> Complexes:
        return np.asarray(RADIUS * np.exp(1j * self.angles))


def _joined(parts: list[Arcs]) -> Arcs:
    return Arcs(
        np.concatenate([part.line for part in parts]),
        np.concatenate([part.angles for part in parts], axis=-1),
        np.concatenate([part.values for part in parts], axis=-1),
    )


def resolved_circles(determinant: Determinant, count: int) -> Arcs:
    """Return arcs that make up each half-line's circle, on which both determinants change little and evenly.

    A zero near an arc bends the logarithm of the modulus even where the argument hides a whole turn, so it is seen.
    """
    values = determinant(np.repeat(np.arange(count), len(_PROBES)), np.tile(_PROBES, count))
    at_z, at_conjugate = np.split(values.reshape(2, count, -1), 2, axis=-1)
    if not np.allclose(at_z, at_conjugate.conj(), rtol=_ROUNDING, atol=0):
        return resolved_arcs(determinant, count, np.pi * np.arange(2 * _ARCS + 1) / _ARCS)
    upper = resolved_arcs(determinant, count, np.pi * np.arange(_ARCS + 1) / _ARCS)
    lower = Arcs(upper.line, -upper.angles[::-1], upper.values[::-1].conj())
    return _joined([upper, lower])


def resolved_arcs(determinant: Callable[[Any, Complexes], Complexes], count: int, angles: Any) -> Arcs:
    """Return the arcs between `angles`, halved until both determinants change little and evenly on each."""
    line, angle = np.repeat(np.arange(count), len(angles)), np.tile(angles, count)
    values = determinant(line, RADIUS * np.exp(1j * angle))
    arcs = Arcs(line[1:], np.array([angle[:-1], angle[1:]]), np.array([values[:, :-1], values[:, 1:]]))
    arcs = arcs[line[1:] == line[:-1]]
    done = []
    for _ in range(_HALVINGS):
        middle = arcs.angles.mean(axis=0)
        value = determinant(arcs.line, RADIUS * np.exp(1j * middle))
        early = Arcs(arcs.line, np.array([arcs.angles[0], middle]), np.array([arcs.values[0], value]))
        late = Arcs(arcs.line, np.array([middle, arcs.angles[1]]), np.array([value, arcs.values[1]]))
        with np.errstate(all="ignore"):
            one, other = early.changes, late.changes
            gentle = (np.maximum(abs(one), abs(other)) < _LARGEST_CHANGE) & (abs(one - other) < _LARGEST_BEND)
        smooth = gentle[0] & gentle[1]
        done += [early[smooth], late[smooth]]
        if smooth.all():
            return _joined(done)
        arcs = _joined([early[~smooth], late[~smooth]])
        if len(arcs.line) > _MOST_ARCS:
            break
    raise Unresolved(f"rounding hides the determinant's argument near z = {arcs.ends[0, 0]:.6g}")
