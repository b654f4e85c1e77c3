"""The amplitude of a reflected wave over that of the incident one."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.tangential.contour import resolved_circles
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.analysis.stability.scan.waves.branches import LOWEST, Branches, Wave
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

_SAMPLES = 24
_HALVINGS = 24
_MOST_SAMPLES = 2000
_SINGULAR = 1e-13  # the inverse condition number at which the boundary's equations have no digits left
_SAME_FREQUENCY = 1e-9
_NEGLIGIBLE = 1e-6  # a curve of |R| that stays below this is not resolved further
_BEND, _BEND_AT_PEAK = 0.02, 1e-6  # by what share of its peak R may differ from the chord between its neighbours


class Reflections:
    """The reflection coefficients of one side, for each pair of an incident and a reflected wave."""

    def __init__(self, scheme: Scheme, side: Side) -> None:
        self.branches = Branches(linear_form(scheme).half_line(side))
        self.waves = waves = self.branches.waves
        self.pairs = [(one, other) for one in waves for other in waves if one.incident and not other.incident]
        if not self.pairs:
            raise NotApplicable("at low frequency, the scheme doesn't have a wave that travels each way")

    def coefficient(self, incident: Wave, reflected: Wave, frequency: float) -> complex:
        """Return R at z = exp(i frequency).

        The incident wave plus a decaying solution must meet the boundary rows:

            U[n, j] = z^n (v_in κ_in^j + R v_out κ_out^j + other waves and boundary layers),

        with each v scaled so that its wave's moment is 1 (Trefethen, Comm. Pure Appl. Math. 37 (1984) 329).
        """
        branches, frequency = self.branches, max(frequency, LOWEST)
        modes, line = branches.modes(frequency), branches.line
        kappa_in, kappa_out = branches.root(incident, frequency), branches.root(reflected, frequency)
        shape = modes.shape(kappa_in)
        arriving = np.concatenate([np.zeros(line.memory), *(shape * kappa_in**j for j in range(line.reach))])
        if modes.regularity() < _SINGULAR:
            raise Inconclusive(f"the boundary has a mode at frequency {frequency:.4g}, where rounding hides R")
        solution = np.linalg.solve(modes.boundary_matrix(), -modes.residual() @ arriving)
        roots, vectors = np.linalg.eig(modes.shift)
        term = abs(roots - kappa_out).argmin()
        dual = np.linalg.svd(modes.shift - roots[term] * np.eye(len(roots)))[0][:, -1].conj()
        weight = dual @ solution[-len(roots) :] / (dual @ vectors[:, term])
        leaving = weight * modes.values @ vectors[:, term] / kappa_out**modes.first
        return complex(branches.moments[reflected.moment] @ leaving / (branches.moments[incident.moment] @ shape))

    @cached_property
    def _features(self) -> list[float]:
        return list(map(float, resolved_circles(Determinant(self.branches.line[None]), 1).angles[0]))

    def curve(self, incident: Wave, reflected: Wave, low: float, high: float) -> tuple[Any, Any]:
        """Return frequencies on a band and |R| at each. They are dense at its peak, and wherever R bends.

        A resonance may be too narrow to bend R between samples. It is a zero of the boundary's determinant, though,
        so the samples include those that resolve the determinant.
        """
        low, high = max(low, LOWEST), max(high, LOWEST)
        values: dict[float, complex] = {}
        wanted = set(np.linspace(low, high, _SAMPLES + 1).tolist())
        if low < high:
            inside = [each for each in self._features if low < each < high]
            wanted |= {each for each in inside if min(abs(each - other) for other in wanted) > _SAME_FREQUENCY}
        for _ in range(_HALVINGS):
            values |= {frequency: self.coefficient(incident, reflected, frequency) for frequency in sorted(wanted)}
            grid, found = np.array(sorted(values)), np.array([values[each] for each in sorted(values)])
            part = (grid[1:-1] - grid[:-2]) / (grid[2:] - grid[:-2])
            bend = abs(found[1:-1] - (1 - part) * found[:-2] - part * found[2:])
            top = max(abs(found).max(), _NEGLIGIBLE)
            at_peak = abs(found[1:-1]) + bend >= top
            rough = bend > top * np.where(at_peak, _BEND_AT_PEAK, _BEND)
            cells = {cell for i in np.flatnonzero(rough) for cell in (i, i + 1)}
            wanted = {float(grid[cell] + grid[cell + 1]) / 2 for cell in cells}
            if not wanted:
                return grid, abs(found)
            if len(values) > _MOST_SAMPLES:
                break
        raise Inconclusive(f"R cannot be resolved near frequency {min(wanted):.4g}, where it may have a pole")


@lru_cache(maxsize=64)
def reflections(scheme: Scheme, side: Side = "left") -> Reflections:
    """Return the reflection coefficients of one side. At a flat 2D boundary they are those of its wave number."""
    return Reflections(scheme, side)
