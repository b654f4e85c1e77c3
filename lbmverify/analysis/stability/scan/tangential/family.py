"""A 2D scheme as a family of 1D ones, with one for each wave number along the boundary."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, RoundedLine, rounded
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linearisation import harmonics
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


class Family:
    """The scheme is linearised once, exactly, and only the phases are rounded for each wave number."""

    def __init__(self, scheme: Scheme) -> None:
        if len(scheme.program.wave_numbers) > 1:
            raise NotApplicable("the scan is over one wave number")
        self.wave_number = name = scheme.program.tangential
        self.forms = {y: form for (y, _), form in harmonics(scheme.symbolic(name.name) if name else scheme).items()}
        matrices = [
            matrix
            for form in self.forms.values()
            for matrix in (*form.stencil.values(), *(rows.matrix for rows in form.boundaries.values()))
        ]
        fixed = (matrix for matrix in matrices if not any(name in entry.free_symbols for entry in matrix.values()))
        self._rounded = {id(matrix): rounded(matrix) for matrix in fixed}
        self.real = all(id(each) in self._rounded and not self._rounded[id(each)].imag.any() for each in matrices)
        """Whether only real coefficients multiply the phases. Then -k has the conjugate modes of k."""

    def wave_numbers(self, intervals: int) -> Any:
        """Return wave numbers π/`intervals` apart that cover all that differ. A 1D scheme has just 0."""
        if self.wave_number is None:
            return np.zeros(1)
        return np.pi * np.arange(0 if self.real else -intervals, intervals + 1) / intervals

    def stencil(self, wave_numbers: Any) -> dict[int, Complexes]:
        """Return the bulk stencil's blocks, with a first axis over `wave_numbers`."""
        return {
            offset: self._sum({along: form.stencil[offset] for along, form in self.forms.items()}, wave_numbers)
            for offset in self.forms[0].stencil
        }

    def lines(self, side: Side, wave_numbers: Any) -> RoundedLine:
        """Return the half-lines of one side, with a first axis over `wave_numbers`."""
        lines = {along: form.half_line(side) for along, form in self.forms.items()}
        stencil = {
            offset: self._sum({along: line.stencil[offset] for along, line in lines.items()}, wave_numbers)
            for offset in lines[0].stencil
        }
        rows = self._sum({along: line.boundary.matrix for along, line in lines.items()}, wave_numbers)
        return RoundedLine(stencil, rows, len(lines[0].boundary.memory))

    def _sum(self, parts: Mapping[int, Any], wave_numbers: Any) -> Complexes:
        terms = []
        for along, matrix in parts.items():
            values = self._rounded.get(id(matrix))
            if values is None:  # the file writes the wave number in a formula
                values = np.array([rounded(matrix.xreplace({self.wave_number: float(k)})) for k in wave_numbers])
            terms.append(np.exp(1j * along * np.asarray(wave_numbers))[:, None, None] * values)
        return np.asarray(sum(terms))


@lru_cache(maxsize=16)
def family(scheme: Scheme) -> Family:
    return Family(scheme)
