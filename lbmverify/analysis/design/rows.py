"""A boundary's rows as a function of its free weights, in floating point."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sympy import Symbol

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linearisation import harmonics
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.numeric import Array, NumericFormulas


class RowChanges:
    """By how much the rows at some weights differ from those at reference weights.

    Only a small block of the matrix changes. At the wave vector k along the boundary, its change is a sum over the
    offsets d that the rule reads, with the phases exp(i k · d).
    """

    def __init__(self, scheme: Scheme, side: Side, names: Sequence[Symbol], reference: Array) -> None:
        forms = harmonics(scheme.symbolic(*scheme.wave_vector))
        entries = {
            (offset, *place): entry
            for offset, form in enumerate(forms.values())
            for place, entry in form.boundaries[side].matrix.todok().items()
            if entry.has(*names)
        }
        if any(entry.free_symbols - set(names) for entry in entries.values()):
            raise NotApplicable("a free weight multiplies a formula in the wave number; read the neighbours instead")
        self.shape: tuple[int, int] = next(iter(forms.values())).boundaries[side].matrix.shape
        offsets, rows, columns = np.array(list(entries), dtype=int).reshape(-1, 3).T
        self.rows, within_rows = np.unique(rows, return_inverse=True)
        self.columns, within_columns = np.unique(columns, return_inverse=True)
        self._places = offsets, within_rows, within_columns
        self._offsets = np.array(list(forms))[:, : len(scheme.wave_vector)]
        self._names, self._formulas = names, NumericFormulas(entries.values())
        self._at_reference = self._entries(reference[None])

    def __call__(self, points: Array, wave_vectors: Any) -> Complexes:
        """Return the block's change, with a first axis over the points and a second over the wave vectors."""
        parts = np.zeros((len(points), len(self._offsets), len(self.rows), len(self.columns)))
        parts[(slice(None), *self._places)] = self._entries(points) - self._at_reference
        phases = np.exp(1j * np.reshape(wave_vectors, (len(wave_vectors), self._offsets.shape[1])) @ self._offsets.T)
        return np.asarray(np.einsum("kd,pdij->pkij", phases, parts))

    def _entries(self, points: Array) -> Array:
        values = self._formulas(dict(zip(self._names, points.T, strict=True)))
        return np.reshape(values, (len(values), len(points))).T
