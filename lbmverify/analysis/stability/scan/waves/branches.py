"""The waves of a bulk scheme: the roots κ that are least damped at frequency 0, followed to higher frequencies."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes, RoundedLine, rounded
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

LOWEST = 1e-4
"""The frequency, in radians per step, that stands for the limit at 0."""

STEEPEST = 1e4
"""A root that changes by more than this factor from node to node is no wave."""

_OUTSIDE = 1 + 1e-9  # off the unit circle, an undamped wave decays in the direction in which it travels
_LONGEST_STEP, _SHORTEST_STEP = 0.06, 1e-7  # in frequency, when a root is followed
_WAVE_NUMBERS, _ROUNDING = 256, 1e-7  # at which the bulk is tested, and by how much |z| may exceed 1 there
_NUDGE = 0.01 * LOWEST  # the step in frequency that gives a root's slope
_NEAR_CIRCLE = 0.1
_UNDAMPED = 0.3  # at LOWEST, a wave's |κ| changes by less than this share of its phase. Diffusion changes both alike
_DIFFUSIVE = 3  # the damping over the change of log κ from frequency 0 at its present rate. Diffusion has √2
_INVISIBLE, _FAINT = 1e-9, 1e-2  # a moment's amplitude in a wave: as it is, and as a share of the largest moment's
_CLEARLY_NEAREST = 0.2  # the most that a root's distance from a guess may be, as a share of the next root's
_COINCIDENT = 1e-8
_EQUALLY_DAMPED = 1.01  # the quotient of two rates of decay that count as one, as those of conjugate roots do


@dataclass(frozen=True)
class Wave:
    number: int
    """Waves count from 1, in the order of their speeds. Damped ones come last."""
    speed: float | None
    """The group velocity at frequency 0, in nodes per step to the right. A damped wave has none."""
    decay: float
    """The share of its amplitude that it keeps from one node to the next, at frequency 0. It is 1 for diffusion."""
    moment: str
    """Its amplitude is that of this moment, the first that it shows in, at the boundary node."""
    incident: bool


@dataclass(frozen=True)
class _Root:
    """A root at the lowest frequency."""

    kappa: complex
    slope: complex
    """The derivative of log κ."""
    moment: str

    @property
    def incident(self) -> bool:
        return abs(self.kappa) > 1

    @property
    def damping(self) -> float:
        return abs(math.log(abs(self.kappa)))

    @property
    def is_damped(self) -> bool:
        return self.damping >= min(_UNDAMPED * LOWEST * abs(self.slope.imag), _NEAR_CIRCLE)

    @property
    def decay(self) -> float:
        """The limit at frequency 0. A root that diffuses has log κ ∝ √frequency, and so tends to the circle."""
        diffuses = self.damping < min(_DIFFUSIVE * LOWEST * abs(self.slope), _NEAR_CIRCLE)
        return 1.0 if diffuses else math.exp(-self.damping)


class Branches:
    """The waves of a half-line, and the root of each at any frequency.

    They are the roots that are undamped at frequency 0. In a direction that has none, they are the least damped.
    """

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
        roots = list(self._visible_roots())
        undamped = sorted((root for root in roots if not root.is_damped), key=lambda root: outward / root.slope.imag)
        for number, root in enumerate([*undamped, *_least_damped(roots)], 1):
            speed = None if root.is_damped else outward / root.slope.imag
            wave = Wave(number, speed, root.decay, root.moment, root.incident)
            self._paths[wave] = {LOWEST: (root.kappa, root.slope)}
        self.waves = tuple(self._paths)

    def _visible_roots(self) -> Iterator[_Root]:
        """Yield the roots that show in a conserved moment."""
        modes, nudged = self.modes(LOWEST), self.modes(LOWEST + _NUDGE).roots
        for kappa in gentle_roots(modes):
            slope = cmath.log(nudged[abs(nudged - kappa).argmin()] / kappa) / _NUDGE
            shown = {name: abs(weights @ modes.shape(kappa)) for name, weights in self.moments.items()}
            largest = max(shown.values())
            if largest > _INVISIBLE:
                moment = next(name for name, size in shown.items() if size > _FAINT * largest)
                yield _Root(complex(kappa), slope, moment)

    def modes(self, frequency: float) -> NormalModes:
        if frequency not in self._modes:
            self._modes[frequency] = modes_at(self.line, frequency)
        return self._modes[frequency]

    def root(self, wave: Wave, frequency: float) -> complex:
        """Return the wave's factor per node inward, by continuation in steps that leave no doubt which root it is."""
        path = self._paths[wave]
        while frequency not in path:
            known = min(path, key=lambda each: abs(each - frequency))
            kappa, slope = path[known]
            longest = min(_LONGEST_STEP, 3 * known)  # roots crowd together near frequency 0
            target = min(max(frequency, known - longest), known + longest)
            while (root := clear_root(self.modes(target), wave, kappa * cmath.exp(slope * (target - known)))) is None:
                if abs(target - known) < _SHORTEST_STEP:
                    raise Inconclusive(f"wave {wave.number} cannot be told from another at frequency {known:.4g}")
                target = (known + target) / 2
            if abs(target - known) > _SHORTEST_STEP / 100:  # or else rounding would spoil the slope
                slope = cmath.log(root / kappa) / (target - known)
            path[target] = root, slope
        return path[frequency][0]


def _least_damped(roots: list[_Root]) -> Iterator[_Root]:
    """Yield the roots that reach furthest, in each direction in which all are damped."""
    for incident in (True, False):
        own = sorted((root for root in roots if root.incident == incident), key=lambda root: root.damping)
        if all(root.is_damped for root in own):
            yield from (root for root in own if root.damping <= _EQUALLY_DAMPED * own[0].damping)


def modes_at(line: RoundedLine, frequency: float) -> NormalModes:
    """Return the solutions at z = exp(i frequency), as limits from outside the unit circle."""
    return NormalModes(line, _OUTSIDE * cmath.exp(1j * frequency))


def gentle_roots(modes: NormalModes) -> Complexes:
    """Return the roots that could be waves."""
    return np.asarray(modes.roots[(abs(modes.roots) > 1 / STEEPEST) & (abs(modes.roots) < STEEPEST)])


def clear_root(modes: NormalModes, wave: Wave, guess: complex) -> complex | None:
    """Return the root that goes the wave's way and is nearest to `guess`, or None if another is nearly as close."""
    roots = modes.roots[(abs(modes.roots) > 1) == wave.incident]
    gaps = np.append(np.sort(abs(roots - guess)), [np.inf, np.inf])
    clear = gaps[0] < _CLEARLY_NEAREST * min(gaps[1], abs(guess)) and gaps[1] > _COINCIDENT
    return complex(roots[abs(roots - guess).argmin()]) if clear else None
