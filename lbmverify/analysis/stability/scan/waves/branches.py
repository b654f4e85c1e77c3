"""The waves of a bulk scheme: the roots κ that are undamped at frequency 0, followed to higher frequencies."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes, RoundedLine, rounded
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

LOWEST = 1e-4
"""The frequency, in radians per step, that stands for the limit at 0."""

_OUTSIDE = 1 + 1e-9  # off the unit circle, an undamped wave decays in the direction in which it travels
_LONGEST_STEP, _SHORTEST_STEP = 0.06, 1e-7  # in frequency, when a root is followed
_WAVE_NUMBERS, _ROUNDING = 256, 1e-7  # at which the bulk is tested, and by how much |z| may exceed 1 there
_NUDGE = 0.01 * LOWEST  # the step in frequency that gives a root's slope
_NEAR_CIRCLE = 0.1
_UNDAMPED = 0.3  # at LOWEST, a wave's |κ| changes by less than this share of its phase. Diffusion changes both alike
_INVISIBLE, _FAINT = 1e-9, 1e-2  # a moment's amplitude in a wave: as it is, and as a share of the largest moment's
_CLEARLY_NEAREST = 0.2  # the most that a root's distance from a guess may be, as a share of the next root's
_COINCIDENT = 1e-8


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
        turns = np.exp(2j * np.pi * np.arange(_WAVE_NUMBERS) / _WAVE_NUMBERS)[:, None, None]
        symbols = sum(turns**offset * block for offset, block in self.line.stencil.items())
        if not abs(np.linalg.eigvals(symbols)).max() < 1 + _ROUNDING:
            raise NotApplicable("the bulk is unstable, so no wave keeps a frequency")
        self._paths: dict[Wave, dict[float, tuple[complex, complex]]] = {}
        """For each wave and frequency, its root κ and the derivative of log κ."""
        outward = -1 if half_line.side == "left" else 1
        by_speed = sorted(self._undamped_roots(), key=lambda root: outward / root[1].imag)
        for number, (kappa, slope, moment) in enumerate(by_speed, 1):
            wave = Wave(number, outward / slope.imag, moment, incident=abs(kappa) > 1)
            self._paths[wave] = {LOWEST: (kappa, slope)}
        self.waves = tuple(self._paths)

    def _undamped_roots(self) -> Iterator[tuple[complex, complex, str]]:
        """Yield each wave's root at the lowest frequency, the derivative of its logarithm, and its moment."""
        modes, nudged = self.modes(LOWEST), self.modes(LOWEST + _NUDGE).roots
        for kappa in modes.roots[abs(abs(modes.roots) - 1) < _NEAR_CIRCLE]:
            slope = cmath.log(nudged[abs(nudged - kappa).argmin()] / kappa) / _NUDGE
            shown = {name: abs(weights @ modes.shape(kappa)) for name, weights in self.moments.items()}
            largest = max(shown.values())
            if abs(abs(kappa) - 1) < _UNDAMPED * LOWEST * abs(slope.imag) and largest > _INVISIBLE:
                yield complex(kappa), slope, next(name for name, size in shown.items() if size > _FAINT * largest)

    def modes(self, frequency: float) -> NormalModes:
        if frequency not in self._modes:
            self._modes[frequency] = NormalModes(self.line, _OUTSIDE * cmath.exp(1j * frequency))
        return self._modes[frequency]

    def root(self, wave: Wave, frequency: float) -> complex:
        """Return the wave's factor per node inward, by continuation in steps that leave no doubt which root it is."""
        path = self._paths[wave]
        while frequency not in path:
            known = min(path, key=lambda each: abs(each - frequency))
            kappa, slope = path[known]
            longest = min(_LONGEST_STEP, 3 * known)  # roots crowd together near frequency 0
            target = min(max(frequency, known - longest), known + longest)
            while (root := self._nearest(wave, target, kappa * cmath.exp(slope * (target - known)))) is None:
                if abs(target - known) < _SHORTEST_STEP:
                    raise Inconclusive(f"wave {wave.number} cannot be told from another at frequency {known:.4g}")
                target = (known + target) / 2
            if abs(target - known) > _SHORTEST_STEP / 100:  # or else rounding would spoil the slope
                slope = cmath.log(root / kappa) / (target - known)
            path[target] = root, slope
        return path[frequency][0]

    def _nearest(self, wave: Wave, frequency: float, guess: complex) -> complex | None:
        roots: Complexes = self.modes(frequency).roots
        roots = roots[(abs(roots) > 1) == wave.incident]
        gaps = np.append(np.sort(abs(roots - guess)), [np.inf, np.inf])
        clear = gaps[0] < _CLEARLY_NEAREST * min(gaps[1], abs(guess)) and gaps[1] > _COINCIDENT
        return complex(roots[abs(roots - guess).argmin()]) if clear else None
