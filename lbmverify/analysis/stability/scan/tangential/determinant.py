"""A function of z that is analytic outside the bulk's spectrum, and vanishes at each decaying mode of a half-line."""

from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, RoundedLine
from lbmverify.errors import Inconclusive

_DOUBLINGS = 40
_ENTRIES = 2**18  # of the matrices that are worked on at a time, which keeps them in the processor's cache
_ROUND_TRIP, _ONE_WAY = 1e-15, 1e-2  # a slab is as good as a half-line once less than this gets through it


class Determinant:
    """For several half-lines at once, the determinants of the boundary and of a cut in the whole line.

    What crosses a cut between nodes is a short vector each way, and the bulk beyond the cut answers the one with the
    other by a matrix: `inner` for the half-line inside the cut, and `outer` for the one outside. The boundary's
    determinant, that of Kreiss and Lopatinskii, closes the step `layer` on the first nodes with that answer, and the
    cut's joins the two half-lines:

        boundary(z) = det(1 - (layer + inner(z)) / z),      cut(z) = det(1 - outer(z) inner(z)).

    Their quotient tends to 1 at infinity and has no poles. Its zeros are the boundary's modes, and those of the
    other half-line when nothing streams into it, at which the cut's determinant has a pole.
    """

    def __init__(self, lines: RoundedLine) -> None:
        width, size = max(1, *map(abs, lines.stencil)), lines.size
        block = width * size
        band = _band(lines, 3 * width)[:, block : 2 * block]
        behind, self.within, ahead = np.split(band, 3, axis=2)
        self.inward, self.outward = (np.flatnonzero(part.any(axis=(0, 2))) for part in (behind, ahead))
        self.sent_in, self.sent_out = behind[:, self.inward], ahead[:, self.outward]
        nodes = max(lines.reach, lines.nodes + width)
        count, rows, columns = lines.rows.shape
        unknowns = lines.memory + nodes * size
        self.layer = np.zeros((count, unknowns, unknowns), dtype=complex)
        self.layer[:, lines.memory :, lines.memory :] = _band(lines, nodes)
        self.layer[:, :rows] = 0
        self.layer[:, :rows, :columns] = lines.rows

    def __call__(self, line: Any, z: Complexes) -> Complexes:
        """Return the two determinants, as two rows, at each z for the half-line with the index in `line`."""
        chunk = max(_ENTRIES // self.layer[0].size, 1)
        parts = [
            self._values(line[first : first + chunk], z[first : first + chunk]) for first in range(0, len(z), chunk)
        ]
        return np.concatenate(parts, axis=1)

    def _values(self, line: Any, z: Complexes) -> Complexes:
        closed, cut = self.closed_layer(line, z)
        return np.array([np.linalg.det(closed), cut])

    def closed_layer(self, line: Any, z: Complexes) -> tuple[Complexes, Complexes]:
        """Return the matrix whose determinant is the boundary's, and the cut's determinant."""
        block = self.within.shape[-1]
        try:
            with np.errstate(all="ignore"):
                inner, outer = self._answers(line, z)
        except np.linalg.LinAlgError:
            raise Inconclusive("a stretch of the bulk resonates at a frequency that was sampled") from None
        layer = self.layer[line]
        layer[:, self.outward - block, -block:] += inner @ self.sent_in[line]
        layer *= -1 / z[:, None, None]
        np.einsum("...ii->...i", layer)[...] += 1
        return layer, np.linalg.det(np.eye(len(self.inward)) - outer @ inner)

    def _answers(self, line: Any, z: Complexes) -> tuple[Complexes, Complexes]:
        """Return how the bulk answers on each side of a cut, by doubling a slab until nothing gets through it.

        Two equal slabs join by summing the echoes between them, which is Redheffer's star product.
        """
        resolvent = np.linalg.inv(z[:, None, None] * np.eye(self.within.shape[-1]) - self.within[line])
        sent_in, sent_out = self.sent_in[line] @ resolvent, self.sent_out[line] @ resolvent
        through_in, outer = sent_in[..., self.inward], sent_in[..., self.outward]
        inner, through_out = sent_out[..., self.inward], sent_out[..., self.outward]
        answers, going = (np.empty_like(inner), np.empty_like(outer)), np.arange(len(z))
        for _ in range(_DOUBLINGS):
            echo = np.linalg.inv(np.eye(len(self.inward)) - outer @ inner)
            entering, returning = echo @ through_in, echo @ outer @ through_out
            back = through_out @ inner
            inner, outer = inner + back @ entering, outer + through_in @ returning
            through_in, through_out = through_in @ entering, through_out @ through_out + back @ returning
            leak_in, leak_out = (abs(each).sum(axis=(1, 2)) for each in (through_in, through_out))
            done = (leak_in * leak_out < _ROUND_TRIP) & (leak_in + leak_out < _ONE_WAY)
            if done.any():
                answers[0][going[done]], answers[1][going[done]] = inner[done], outer[done]
                if done.all():
                    return answers
                going, inner, outer = going[~done], inner[~done], outer[~done]
                through_in, through_out = through_in[~done], through_out[~done]
        raise Inconclusive(f"a wave of the bulk doesn't decay at z = {z[going[0]]:.6g}, so the bulk may be unstable")


def _band(lines: RoundedLine, nodes: int) -> Complexes:
    """Return the bulk scheme's matrix on some nodes, with nothing streaming in."""
    return np.asarray(sum(np.kron(np.eye(nodes, k=offset)[None], block) for offset, block in lines.stencil.items()))
