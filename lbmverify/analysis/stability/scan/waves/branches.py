"""The waves of a bulk scheme: the roots κ that are undamped at frequency 0, followed to higher frequencies."""

import cmath
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes, RoundedLine, rounded
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

LOWEST = 1e-4
"""The frequency, in radians per step, that stands for the limit at 0."""

_OUTSIDE = 1 + 1e-9  # off the unit circle, an undamped wave decays in the direction in which it travels
_LONGEST_STEP, _SHORTEST_STEP = 0.06, 1e-7


@dataclass(frozen=True)
class Wave:
    number: int
    """Waves count from 1, in the order of their speeds."""
    speed: float
    """The group velocity at frequency 0, in nodes per step to the right."""
    moment: str
    """Its amplitude is that of this moment, the first that it shows in, at the boundary node."""
    incident: bool


class Branches:
    """The waves of a half-line, and the root of each at any frequency."""

    def __init__(self, half_line: HalfLine) -> None:
        self.line = RoundedLine.of(half_line)
        self.moments = dict(zip(half_line.moment_names, rounded(half_line.moments), strict=True))
        self._modes: dict[float, NormalModes] = {}
        turns = np.exp(2j * np.pi * np.arange(256) / 256)[:, None, None]
        symbols = sum(turns**offset * block for offset, block in self.line.stencil.items())
        if not abs(np.linalg.eigvals(symbols)).max() < 1 + 1e-7:
            raise NotApplicable("the bulk is unstable, so no wave keeps a frequency")
        first, second = self.modes(LOWEST), self.modes(1.01 * LOWEST)
        found = []
        for kappa in first.roots[abs(abs(first.roots) - 1) < 0.1]:
            slope = cmath.log(second.roots[abs(second.roots - kappa).argmin()] / kappa) / (0.01 * LOWEST)
            shown = {name: abs(weights @ first.shape(kappa)) for name, weights in self.moments.items()}
            if abs(abs(kappa) - 1) < 0.3 * LOWEST * abs(slope.imag) and max(shown.values()) > 1e-9:
                moment = next(name for name, size in shown.items() if size > 1e-2 * max(shown.values()))
                found.append(((-1 if half_line.side == "left" else 1) / slope.imag, moment, complex(kappa), slope))
        self._paths: dict[Wave, dict[float, tuple[complex, complex]]] = {
            Wave(number, speed, moment, abs(kappa) > 1): {LOWEST: (kappa, slope)}
            for number, (speed, moment, kappa, slope) in enumerate(sorted(found, key=lambda each: each[0]), 1)
        }
        self.waves = tuple(self._paths)

    def modes(self, frequency: float) -> NormalModes:
        if frequency not in self._modes:
            self._modes[frequency] = NormalModes(self.line, _OUTSIDE * cmath.exp(1j * frequency))
        return self._modes[frequency]

    def root(self, wave: Wave, frequency: float) -> complex:
        """Return the wave's factor per node inward, by continuation in steps that leave no doubt which root it is."""
        path = self._paths[wave]
        while frequency not in path:
            known = min(path, key=lambda each: abs(each - frequency))
            (kappa, slope), longest = path[known], min(_LONGEST_STEP, 3 * known)
            target = min(max(frequency, known - longest), known + longest)
            while (root := self._nearest(wave, target, kappa * cmath.exp(slope * (target - known)))) is None:
                if abs(target - known) < _SHORTEST_STEP:
                    raise Inconclusive(f"wave {wave.number} cannot be told from another at frequency {known:.4g}")
                target = (known + target) / 2
            path[target] = root, cmath.log(root / kappa) / (target - known) if abs(target - known) > 1e-9 else slope
        return path[frequency][0]

    def _nearest(self, wave: Wave, frequency: float, guess: complex) -> complex | None:
        roots: Complexes = self.modes(frequency).roots
        roots = roots[(abs(roots) > 1) == wave.incident]
        gaps = np.append(np.sort(abs(roots - guess)), [np.inf, np.inf])
        clear = gaps[0] < min(0.2 * gaps[1], 0.2 * abs(guess)) and gaps[1] > 1e-8
        return complex(roots[abs(roots - guess).argmin()]) if clear else None
