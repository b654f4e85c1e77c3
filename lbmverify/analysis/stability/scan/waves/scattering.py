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
    def of(cls, incidence: Incidence, incident_moment: Complexes, reflected_moment: Complexes) -> "Scattering":
        """The moments are the weights on a node's components that give each wave's amplitude."""
        modes, line = incidence.modes, incidence.modes.line
        shape = modes.shape(incidence.incident)
        by_node = np.outer(incidence.incident ** np.arange(line.reach), shape / (incident_moment @ shape))
        arriving = np.concatenate([np.zeros(line.memory), by_node.ravel()])
        # The left and right eigenvectors of the shift pick the reflected wave out of a decaying solution.
        left, _, right = np.linalg.svd(modes.shift - incidence.reflected * np.eye(len(modes.shift)))
        dual, coordinates = left[:, -1].conj(), right[-1].conj()
        amplitude = reflected_moment @ modes.values @ coordinates / incidence.reflected**modes.first
        basis = modes.basis()
        leaving = np.zeros(basis.shape[1], dtype=complex)
        leaving[-len(dual) :] = amplitude * dual / (dual @ coordinates)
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
