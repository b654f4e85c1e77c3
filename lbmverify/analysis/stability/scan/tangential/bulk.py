"""Look for a plane wave that grows without any boundary."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.family import Family, family
from lbmverify.analysis.stability.scan.tangential.screens import LARGEST_POLYNOMIAL, by_powers, by_schur_cohn
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme

MARGIN = 1e-5
"""Growth by less than this in a step counts as none. It keeps steady and undamped waves clear of the test."""

_GRIDS = ((96, 256), (512, 1024))  # intervals of (0, π) along the boundary, and points across it
_STAGGER = 0.618  # each row is shifted by this part of a cell, so that a ridge cannot run between columns
_DAMPED, _MOSTLY = 0.99, 0.8  # a bulk needs no finer grid if this |z| bounds this share of its waves
_GENERIC = (0.83, 1.97, -2.41)  # wave numbers that are special in no way
_ROUNDING = 1e-9
_BATCH = 200  # wave vectors whose eigenvalues are found at a time, until one grows

_SCATTERED = 12_000  # wave vectors in the whole cube, and a sixth as many in each of three planes
_SUSPECTS, _CLOUD = 40, 48  # the least damped waves, and the wave vectors that are tried around each
_CLOUD_WIDTHS = (0.15, 0.06, 0.025, 0.01)


@dataclass(frozen=True)
class PlaneWave:
    modulus: float
    across: float
    along: WaveVector


@lru_cache(maxsize=64)
def growing_plane_wave(scheme: Scheme) -> PlaneWave | None:
    """Return the fastest-growing plane wave that a search of the wave vectors shows, if there is one.

    This is von Neumann's test: a wave grows if the amplification matrix

        A(kx, k) = sum over m of stencil_m(k) exp(i m kx)

    has an eigenvalue outside the unit circle. A cheap screen clears most wave vectors, and eigenvalues decide at the
    rest. A bulk with little damping goes unstable on thin ridges, where two waves meet, so the search goes on there.
    """
    members, size = family(scheme), len(scheme.program.components)
    axes = np.eye(len(members.names))
    if size <= LARGEST_POLYNOMIAL and len(axes) < 2:
        start = _on_grids(members, axes, np.eye(size))
        return None if start is None else _climbed(members, start)
    for axis in axes:
        part = _seen_by_the_mass(members, axis)
        if len(part) <= LARGEST_POLYNOMIAL and (start := _on_grids(members, axis[None], part)) is not None:
            return _climbed(members, start)
    start = _on_scattered_points(members)
    return None if start is None else _climbed(members, start)


def _seen_by_the_mass(members: Family, axis: Any) -> Complexes:
    """Return orthonormal rows for the combinations of populations that the mass depends on, for k along one axis.

    They evolve by themselves. For D3Q19 and D3Q27 with one rate they are the nine populations of D2Q9, which is small
    enough for fine grids.
    """
    from scipy.linalg import orth

    blocks = np.concatenate(list(members.stencil(np.outer(_GENERIC, axis)).values()))
    rows, known = np.ones((1, blocks.shape[-1]), dtype=complex), 0
    while len(rows) > known:
        known = len(rows)
        rows = orth(np.vstack([rows, *(rows @ blocks)]).T, rcond=_ROUNDING).T
    return rows


def _on_grids(members: Family, axes: Any, part: Any) -> Any:
    """Return a wave vector (kx, *k) that grows, or None. k runs along the one row of `axes`, if it has any.

    Only the combinations of populations in the rows of `part` are screened.
    """
    for intervals, count in _GRIDS:
        along = np.zeros((1, 0))
        if len(axes):
            along = np.pi * np.arange(0 if members.is_real else -intervals, intervals + 1)[:, None] / intervals @ axes
        across = 2 * np.pi * (np.arange(count) + (_STAGGER * np.arange(len(along)) % 1)[:, None]) / count
        stencil = {offset: part @ block @ part.conj().T for offset, block in members.stencil(along).items()}
        rows, columns = np.nonzero(~by_schur_cohn(1 + MARGIN, stencil, across))
        growing = _first_growing(members, np.column_stack([across[rows, columns], along[rows]]))
        if growing is not None:
            return growing
        every_eighth = {offset: block[::8] for offset, block in stencil.items()}
        if by_schur_cohn(_DAMPED, every_eighth, across[::8]).mean() > _MOSTLY:
            break
    return None


def _on_scattered_points(members: Family) -> Any:
    """Return a wave vector (kx, *k) that grows, or None.

    Scattered points fill the cube evenly, and no two are mirror images, so none is wasted on a symmetric lattice.
    Smaller and smaller clouds of them then gather around the waves that are least damped for their distance from
    the corners, where each component is 0 or π. A lattice has undamped waves there, stable or not.
    """
    dimensions = 1 + len(members.names)
    wanted = np.pi * _scattered(_SCATTERED, dimensions)
    if dimensions == 3:  # two waves meet most readily in a plane of symmetry
        some = wanted[: _SCATTERED // 6]
        wanted = np.concatenate([wanted, some * [1, 1, 0], some * [1, 0, 1], some[:, [0, 1, 1]]])
    for width in (*_CLOUD_WIDTHS, None):
        cleared, damping = np.zeros(len(wanted), dtype=bool), np.zeros(len(wanted))
        for part in np.array_split(np.arange(len(wanted)), 1 + len(wanted) // _BATCH):
            cleared[part], damping[part] = by_powers(_amplification(members, wanted[part]))
        growing = _first_growing(members, wanted[~cleared])
        if growing is not None or width is None or not cleared.any():
            return growing
        wanted, damping = wanted[cleared], damping[cleared]
        squared_distance = (np.sin(wanted) ** 2).sum(axis=1)
        suspects = wanted[np.argsort(-squared_distance / damping)[:_SUSPECTS]]
        wanted = np.repeat(suspects, _CLOUD, axis=0)
        wanted += width * _scattered(len(wanted), dimensions)
    return None


def _scattered(count: int, dimensions: int) -> Any:
    """Return points that fill the cube from -1 to 1 evenly: multiples of an irrational vector, after Kronecker."""
    return 2 * (np.outer(np.arange(1, count + 1), np.sqrt([2, 3, 5])[:dimensions]) % 1) - 1


def _first_growing(members: Family, wave_vectors: Any) -> Any:
    """Return the wave vector that grows most in the first batch in which any grows, or None."""
    batches = max(len(wave_vectors) // _BATCH, 1)
    for first in range(min(batches, len(wave_vectors))):
        batch = wave_vectors[first::batches]
        radii = _radii(members, batch)
        if radii.max() > 1 + MARGIN:
            return batch[radii.argmax()]
    return None


def _amplification(members: Family, wave_vectors: Any) -> Complexes:
    stencil: Mapping[int, Complexes] = members.stencil(wave_vectors[:, 1:])
    across = wave_vectors[:, 0, None, None]
    matrices = np.asarray(sum(np.exp(1j * offset * across) * block for offset, block in stencil.items()))
    if not np.isfinite(matrices).all():
        raise Inconclusive("the scheme's coefficients overflow in floating point")
    return matrices


def _radii(members: Family, wave_vectors: Any) -> Any:
    return np.abs(np.linalg.eigvals(_amplification(members, wave_vectors))).max(axis=-1, initial=0)


def _climbed(members: Family, wave_vector: Any) -> PlaneWave:
    """Return the wave at the top of the peak on which a wave vector lies."""
    reach = 2 if len(wave_vector) < 3 else 1
    steps = np.array(list(itertools.product(range(-reach, reach + 1), repeat=len(wave_vector))))
    for width in np.geomspace(0.1, 1e-4, 24 // reach):
        nearby = wave_vector + width * steps
        radii = _radii(members, nearby)
        wave_vector = nearby[radii.argmax()]
    across, *along = np.angle(np.exp(1j * wave_vector)).tolist()
    return PlaneWave(float(radii.max()), across, tuple(along))
