"""Which mirror images of a wave vector have the same modes. A rule or a base flow can break a symmetry."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes

WaveVector: TypeAlias = tuple[float, ...]
"""The wave numbers along a flat boundary: none in 1D, ky in 2D, and ky and kz in 3D."""

Number = TypeVar("Number", int, float)

# Wave vectors and values of z that are special in no way
_WAVE_VECTORS = ((0.8311, 1.9742), (-2.4173, 0.5689))
_FREQUENCIES = 1.05 * np.exp(1j * np.array([0.3719, 2.2083]))
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Symmetry:
    """A map of the square onto itself: an order of the axes, and then a sign for each."""

    order: tuple[int, ...]
    signs: tuple[int, ...]

    def __call__(self, vector: Sequence[Number]) -> tuple[Number, ...]:
        return tuple(sign * vector[axis] for axis, sign in zip(self.order, self.signs, strict=True))


def symmetries(axes: int, determinant: Callable[[list[WaveVector], Complexes], Complexes]) -> list[Symmetry]:
    """Return the maps g for which a determinant has the same zeros at g k as at k, or their conjugates:

        D(g k, z) = D(k, z)   or   D(g k, conj z) = conj D(k, z).

    `determinant` gives D with a row for each wave vector and a column for each z. It must be analytic in both, so that
    an identity which holds at points that are special in no way holds everywhere. A determinant doesn't depend on the
    order of the populations, so this needs to know nothing of the lattice or of a rule's memory.
    """
    if axes == 0:
        return []
    orders, signs = itertools.permutations(range(axes)), itertools.product((1, -1), repeat=axes)
    identity, *candidates = itertools.starmap(Symmetry, itertools.product(orders, signs))
    images = [each(vector) for each in (identity, *candidates) for vector in _WAVE_VECTORS]
    values = determinant(images, np.concatenate([_FREQUENCIES, _FREQUENCIES.conj()]))
    at_z, at_conjugate = np.split(values.reshape(1 + len(candidates), len(_WAVE_VECTORS), -1), 2, axis=-1)
    found = []
    for i, candidate in enumerate(candidates, 1):
        if any(np.allclose(image, at_z[0], rtol=_ROUNDING, atol=0) for image in (at_z[i], at_conjugate[i].conj())):
            found.append(candidate)
    return found
