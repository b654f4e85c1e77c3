"""A 2D or 3D scheme as a family of 1D ones, with one for each wave vector along the boundary."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from sympy import ImmutableMatrix

from lbmverify.analysis.stability.scan.normal_modes import Complexes, RoundedLine, rounded
from lbmverify.scheme.linearisation import harmonics
from lbmverify.scheme.program import NO_OFFSET, Offset, Side
from lbmverify.scheme.scheme import Scheme


class Family:
    """Each matrix of the scheme is a sum over the offsets d along the boundary that it reads,

        M(k) = sum over d of M_d exp(i k · d).

    The M_d are found once, exactly, and only the phases are rounded for each wave vector k. Each method takes the wave
    vectors as the rows of an array, and returns arrays with a first axis over them.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.names = scheme.program.wave_numbers
        self._forms = harmonics(scheme.symbolic(*scheme.wave_vector))
        self._rounded: dict[int, Complexes] = {}
        self.is_periodic = True
        """False if the file writes a wave number in a formula. Nothing is then known of how M depends on it."""
        for form in self._forms.values():
            for matrix in (*form.stencil.values(), *(rows.matrix for rows in form.boundaries.values())):
                if any(entry.has(*self.names) for entry in matrix.values() if not entry.is_Rational):
                    self.is_periodic = False
                else:
                    self._rounded[id(matrix)] = rounded(matrix)
        self.is_real = self.is_periodic and not any(matrix.imag.any() for matrix in self._rounded.values())
        """Whether only real coefficients multiply the phases. Then -k has the conjugate modes of k."""

    def stencil(self, wave_vectors: Any) -> dict[int, Complexes]:
        """Return the bulk stencil's blocks."""
        return {
            offset: self._sum({along: form.stencil[offset] for along, form in self._forms.items()}, wave_vectors)
            for offset in self._forms[NO_OFFSET].stencil
        }

    def lines(self, side: Side, wave_vectors: Any) -> RoundedLine:
        """Return the half-lines of one side."""
        lines = {along: form.half_line(side) for along, form in self._forms.items()}
        stencil = {
            offset: self._sum({along: line.stencil[offset] for along, line in lines.items()}, wave_vectors)
            for offset in lines[NO_OFFSET].stencil
        }
        rows = self._sum({along: line.boundary.matrix for along, line in lines.items()}, wave_vectors)
        return RoundedLine(stencil, rows, len(lines[NO_OFFSET].boundary.memory))

    def _sum(self, parts: Mapping[Offset, ImmutableMatrix], wave_vectors: Any) -> Complexes:
        vectors = np.asarray(wave_vectors, dtype=float).reshape(len(wave_vectors), len(self.names))
        phases = np.exp(1j * vectors @ np.array(list(parts)).T[: len(self.names)])
        if self.is_periodic:
            return np.tensordot(phases, np.array([self._rounded[id(matrix)] for matrix in parts.values()]), 1)
        values = np.array([[self._at(matrix, vector) for matrix in parts.values()] for vector in vectors])
        return np.asarray(np.einsum("kd,kdij->kij", phases, values))

    def _at(self, matrix: ImmutableMatrix, wave_vector: Any) -> Complexes:
        if id(matrix) in self._rounded:
            return self._rounded[id(matrix)]
        return rounded(matrix.xreplace(dict(zip(self.names, map(float, wave_vector), strict=True))))


@lru_cache(maxsize=16)
def family(scheme: Scheme) -> Family:
    return Family(scheme)
