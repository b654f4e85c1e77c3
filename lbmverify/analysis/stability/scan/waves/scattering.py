"""What the bulk alone contributes to a reflection coefficient, so that any boundary rows need only one solve."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.waves.incidence import Incidence


@dataclass(frozen=True)
class Scattering:
    """One pair of waves at one frequency and angle. Each array may have a first axis more, which runs over several.

    The incident wave plus a decaying solution must meet the boundary rows:

        U[n, j] = z^n (v_in κ_in^j + R v_out κ_out^j + other waves and boundary layers),

    with each v scaled so that its wave's moment is 1 (Trefethen, Comm. Pure Appl. Math. 37 (1984) 329). With
    E = z - rows, the decaying solution has the coordinates c that solve E (arriving + basis c) = 0, and R = leaving c.
    """

    z: Any
    wave_vector: Any
    """That along the boundary, at which the rows are to be taken."""
    arriving: Complexes
    """The incident wave, on the memory and the nodes that the boundary reads."""
    basis: Complexes
    """The decaying solutions there, as columns."""
    leaving: Complexes
    """The amplitude of the reflected wave in each of them."""

    @classmethod
    def of(cls, incidence: Incidence, shape: Complexes, reflected_moments: Complexes) -> "Scattering":
        """`shape` is v_in. The rows of `reflected_moments` give the reflected wave's moment, and then its twins'."""
        modes, line = incidence.modes, incidence.modes.line
        by_node = np.outer(incidence.incident ** np.arange(line.reach), shape)
        arriving = np.concatenate([np.zeros(line.memory), by_node.ravel()], dtype=complex)
        basis, to_wave = modes.basis(), _reflected_part(incidence, len(reflected_moments))
        leaving = np.zeros(basis.shape[1], dtype=complex)
        leaving[-len(modes.shift) :] = reflected_moments[0] @ to_wave
        return cls(modes.z, incidence.wave_vector, arriving, basis, leaving)

    @classmethod
    def stacked(cls, several: Sequence["Scattering"]) -> "Scattering":
        """Return several as one, along a new first axis."""
        return cls(*(np.array([getattr(each, field.name) for each in several]) for field in fields(cls)))

    def coefficient(self, rows: Complexes) -> Any:
        """Return R for these boundary rows. Their first axes are broadcast against this one's."""
        defects = np.multiply.outer(self.z, np.eye(*rows.shape[-2:])) - rows
        solution = np.linalg.solve(defects @ self.basis, -defects @ self.arriving[..., None])
        return (self.leaving * solution[..., 0]).sum(axis=-1)


def incident_shape(incidence: Incidence, moments: Complexes) -> Complexes:
    """Return the v_in in which the first of `moments` is 1, and the others are 0."""
    shapes = incidence.modes.shapes(incidence.incident, len(moments))
    return np.asarray(np.linalg.solve(moments @ shapes.T, np.eye(len(moments))[0]) @ shapes)


def _reflected_part(incidence: Incidence, count: int) -> Complexes:
    """Return the matrix from the coordinates of a decaying solution to what its `count` reflected roots put at node 0.

    The left and right null vectors of the product of (shift - κ) over those roots project onto their waves.
    """
    modes = incidence.modes
    identity, decaying = np.eye(len(modes.shift)), modes.roots[: len(modes.shift)]
    product = identity
    for kappa in decaying[abs(decaying - incidence.reflected).argsort()[:count]]:
        product = product @ (modes.shift - kappa * identity)
    left, _, right = np.linalg.svd(product)
    waves, duals = right[-count:].conj().T, left[:, -count:].conj().T
    duals = np.linalg.solve(duals @ waves, duals)
    back_to_boundary = np.linalg.matrix_power(duals @ modes.shift @ waves, -modes.first)
    return np.asarray(modes.values @ waves @ back_to_boundary @ duals)
