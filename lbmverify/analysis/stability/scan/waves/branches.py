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
COINCIDENT = 1e-8
"""Roots that are closer together count as one."""

_OUTSIDE = 1 + 1e-9  # off the unit circle, an undamped wave decays in the direction in which it travels
_LONGEST_STEP, _SHORTEST_STEP = 0.06, 1e-7  # in frequency, when a root is followed
_WAVE_NUMBERS, _ROUNDING = 256, 1e-7  # at which the bulk is tested, and by how much |z| may exceed 1 there
_NUDGE = 0.01 * LOWEST  # the step in frequency that gives a root's slope
_NEAR_CIRCLE = 0.1
_UNDAMPED = 0.3  # at LOWEST, a wave's |κ| changes by less than this share of its phase. Diffusion changes both alike
_DIFFUSIVE = 3  # the damping over the change of log κ from frequency 0 at its present rate. Diffusion has √2
_INVISIBLE, _FAINT = 1e-9, 1e-2  # a moment's amplitude in a wave: as it is, and as a share of the largest moment's
_CLEARLY_NEAREST = 0.2  # the most that a root's distance from a guess may be, as a share of the next root's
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
    twins: tuple[str, ...] = ()
    """The moments of other waves with the same root, as the two shear waves in 3D have. They are 0 in this one."""

    @property
    def motion(self) -> str:
        """How it moves at low frequency, as the end of a sentence about it."""
        if self.speed is not None:
            return f"has speed {self.speed:.4g}"
        return "diffuses" if self.decay == 1 else f"is damped by a factor of {self.decay:.4g} from node to node"


@dataclass(frozen=True)
class _Root:
    """A root at the lowest frequency."""

    kappa: complex
    slope: complex
    """The derivative of log κ."""
    moment: str
    twins: tuple[str, ...]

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
            wave = Wave(number, speed, root.decay, root.moment, root.incident, root.twins)
            self._paths[wave] = {LOWEST: (root.kappa, root.slope)}
        self.waves = tuple(self._paths)

    def _visible_roots(self) -> Iterator[_Root]:
        """Yield the roots that show in a conserved moment."""
        modes, nudged = self.modes(LOWEST), self.modes(LOWEST + _NUDGE).roots
        for kappa, shapes in gentle_roots(modes):
            slope = cmath.log(nudged[abs(nudged - kappa).argmin()] / kappa) / _NUDGE
            names = self._showing(shapes)
            for name in names:
                yield _Root(kappa, slope, name, tuple(other for other in names if other != name))

    def _showing(self, shapes: Complexes) -> list[str]:
        """Return the first moments that tell some solutions apart, at most one for each."""
        shown = {name: shapes @ weights for name, weights in self.moments.items()}
        faint = max(_FAINT * max(float(np.linalg.norm(each)) for each in shown.values()), _INVISIBLE)
        names: list[str] = []
        for name in shown:
            if np.linalg.matrix_rank(np.array([shown[each] for each in (*names, name)]), tol=faint) > len(names):
                names.append(name)
        return names

    def weights(self, wave: Wave) -> Complexes:
        """Return the rows that give a wave's moment from a node's components, and then those of its twins."""
        return np.array([self.moments[name] for name in (wave.moment, *wave.twins)])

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


def gentle_roots(modes: NormalModes) -> Iterator[tuple[complex, Complexes]]:
    """Yield each root that could be a wave, once, with as many shapes as it is a root times."""
    roots = modes.roots[(abs(modes.roots) > 1 / STEEPEST) & (abs(modes.roots) < STEEPEST)]
    while len(roots):
        is_same = (abs(roots - roots[0]) < COINCIDENT) & ((abs(roots) > 1) == (abs(roots[0]) > 1))
        yield complex(roots[0]), modes.shapes(roots[0], int(is_same.sum()))
        roots = roots[~is_same]


def clear_root(modes: NormalModes, wave: Wave, guess: complex) -> complex | None:
    """Return the root that goes the wave's way and is nearest to `guess`, or None if another is nearly as close.

    The roots of its twins don't count as others. Those of an incident wave must still be the same as its own.
    """
    roots = modes.roots[(abs(modes.roots) > 1) == wave.incident]
    roots, count = roots[abs(roots - guess).argsort()], 1 + len(wave.twins)
    if len(roots) < count or (wave.incident and abs(roots[:count] - roots[0]).max() > COINCIDENT):
        return None
    own, other = abs(roots[count - 1] - guess), abs(roots[count:] - guess).min(initial=np.inf)
    return complex(roots[0]) if own < _CLEARLY_NEAREST * min(other, abs(guess)) and other > COINCIDENT else None
