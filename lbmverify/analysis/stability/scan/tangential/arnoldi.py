"""The spectral radii of many large matrices at once, from their action on vectors."""

from typing import Any, Protocol, Self

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes

_DIMENSIONS = (10, 14, 20, 28, 40, 56, 80, 112, 160)  # of the Krylov space, at which convergence is tested
_CONVERGED = 1e-11
_ROUGH = 0.05  # the share of its distance from the largest radius to which a smaller one is found
_EXHAUSTED = 1e-14  # a new direction that is shorter than this is rounding: the space is invariant

LARGEST_BASIS = _DIMENSIONS[-1] + 1


class Matrices(Protocol):
    """Square matrices of one size."""

    size: int

    def __len__(self) -> int: ...

    def __getitem__(self, chosen: Any) -> Self: ...

    def __call__(self, vectors: Complexes) -> Complexes:
        """Return each matrix times its row of `vectors`."""


def spectral_radii(matrices: Matrices, power: int, largest: float | None) -> Any:
    """Return the spectral radius of each matrix M, or NaN where it was not reached.

    Arnoldi's method runs on B = M^power, whose few large eigenvalues stand far apart from the rest. After m steps,

        B V = V H + h v e_m^T,

    so an eigenpair (λ, y) of the small matrix H has the residual |h y_m| (Saad, Numerical Methods for Large Eigenvalue
    Problems, Chapter 6). A radius is accepted when no λ, even with its residual added, can exceed it noticeably.

    `largest` is the largest radius that is known so far. A radius that is clearly below that, or below another of
    these, is found only roughly. With None, all are found in full.
    """
    start, scale = _warmed_up(matrices, power)
    radii = np.full(len(matrices), np.nan)
    undecided = np.arange(len(matrices))
    basis = start[:, None, :]
    hessenberg = np.zeros((len(matrices), 1, 0), dtype=complex)
    for dimension in _DIMENSIONS:
        basis, hessenberg = _extended(matrices[undecided], power, scale[undecided], basis, hessenberg, dimension)
        top, doubt = _largest_ritz_value(hessenberg)
        found = scale[undecided] * top ** (1 / power)
        tolerance = _CONVERGED * top
        if largest is not None:
            at_least = scale[undecided] * np.maximum(top - doubt, 0) ** (1 / power)
            largest = max(largest, at_least[doubt <= _ROUGH * top].max(initial=0))
            with np.errstate(over="ignore"):
                gap = (largest / scale[undecided]) ** power - top
            tolerance = np.maximum(tolerance, _ROUGH * np.minimum(gap, 1))
        done = doubt <= tolerance
        radii[undecided[done]] = found[done]
        if done.all():
            break
        undecided, basis, hessenberg = undecided[~done], basis[~done], hessenberg[~done]
    return radii


def _warmed_up(matrices: Matrices, steps: int) -> tuple[Complexes, Any]:
    """Return random unit vectors after some steps, and a growth per step that keeps the powers from overflowing."""
    random = np.random.default_rng(0).normal(size=(matrices.size, 2)) @ [1, 1j]
    vectors = np.tile(random / np.linalg.norm(random), (len(matrices), 1))
    logarithm = np.zeros(len(matrices))
    for _ in range(steps):
        vectors = matrices(vectors)
        norms = np.maximum(np.linalg.norm(vectors, axis=1), np.finfo(float).tiny)
        vectors /= norms[:, None]
        logarithm += np.log(norms)
    return vectors, np.exp(np.maximum(logarithm / steps, 0))


def _extended(
    matrices: Matrices, power: int, scale: Any, basis: Complexes, hessenberg: Complexes, dimension: int
) -> tuple[Complexes, Complexes]:
    """Return V, with its vectors as rows, and H with the row of h, after more steps on (M / scale)^power."""
    known = hessenberg.shape[-1]
    basis = np.pad(basis, [(0, 0), (0, dimension - known), (0, 0)])
    hessenberg = np.pad(hessenberg, [(0, 0), (0, dimension - known), (0, dimension - known)])
    is_scaled = (scale > 1).any()
    for column in range(known, dimension):
        vectors, earlier = basis[:, column], basis[:, : column + 1]
        for _ in range(power):
            vectors = matrices(vectors)
            if is_scaled:
                vectors *= 1 / scale[:, None]
        length = np.linalg.norm(vectors, axis=1)
        for _ in range(2):  # Gram–Schmidt keeps its accuracy if it is done twice
            overlaps = (earlier @ vectors.conj()[:, :, None])[:, :, 0].conj()
            vectors -= (overlaps[:, None, :] @ earlier)[:, 0]
            hessenberg[:, : column + 1, column] += overlaps
        left = np.linalg.norm(vectors, axis=1)
        new = left > _EXHAUSTED * length
        hessenberg[new, column + 1, column] = left[new]
        basis[new, column + 1] = vectors[new] / left[new, None]
    return basis, hessenberg


def _largest_ritz_value(hessenberg: Complexes) -> tuple[Any, Any]:
    """Return the largest |λ| of each H, and by how much more than that any |λ| plus its residual comes to."""
    values, vectors = np.linalg.eig(hessenberg[:, :-1])
    residuals = abs(hessenberg[:, -1, -1, None] * vectors[:, -1])
    top = abs(values).max(axis=1)
    return top, (abs(values) + residuals).max(axis=1) - top
