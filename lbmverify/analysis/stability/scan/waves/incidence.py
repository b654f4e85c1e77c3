"""An incident wave and a reflected one, head on or at an angle to a flat boundary."""

import cmath
import math
from dataclasses import dataclass, replace

from lbmverify.analysis.stability.scan.normal_modes import NormalModes
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.analysis.stability.scan.waves.branches import Branches, Wave, clear_root, modes_at
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.numeric import real

GRAZING = 90
"""In degrees, the angle of a wave that runs along the boundary."""

_LONGEST_TURN, _SHORTEST_TURN = 15.0, 0.01  # in degrees, when the roots are followed
_SECANT_STEPS = 12
_NEARBY = 1.5  # the most by which a frequency may differ, as a factor, from one that it takes its first guess from
_ON_TARGET = 1e-8  # radians by which a wave may miss the angle that was asked for


@dataclass(frozen=True)
class Incidence:
    """The bulk's solutions at one frequency and wave vector along the boundary, and which roots the two waves are."""

    wave_vector: WaveVector
    modes: NormalModes
    incident: complex
    reflected: complex

    @property
    def across(self) -> float:
        """The incident wave's wave number across the boundary."""
        return abs(cmath.phase(self.incident))

    @property
    def angle(self) -> float:
        """In radians. The wave z^n exp(i ky y) moves towards smaller y if ky is positive."""
        return math.atan2(-self.wave_vector[0], self.across)

    def ky_at(self, angle: float) -> float:
        """Return ky at another angle in radians, if the incident wave kept its length."""
        return -math.sin(angle) * math.hypot(self.across, self.wave_vector[0])


class Incidences:
    """A pair of waves at any frequency and angle of incidence.

    The angle θ lies between the boundary's normal and the incident wave's wave vector, so that

        tan θ = -ky / |arg κ_in|.

    It is positive for a wave that moves towards greater y. Both roots are followed from θ = 0, in steps that leave no
    doubt which root is which.
    """

    def __init__(self, scheme: Scheme, side: Side, branches: Branches, pair: tuple[Wave, Wave]) -> None:
        self._scheme, self._side, self._branches, self._pair = scheme, side, branches, pair
        self._own_vector = tuple(map(real, scheme.wave_vector.values()))
        self._paths: dict[float, dict[float, Incidence]] = {}

    def at(self, frequency: float, angle: float = 0) -> Incidence:
        """Return the waves at a frequency in radians per step, and an angle in degrees."""
        if angle:
            check_oblique(self._scheme)
        if frequency not in self._paths:
            incident, reflected = (self._branches.root(wave, frequency) for wave in self._pair)
            head_on = Incidence(self._own_vector, self._branches.modes(frequency), incident, reflected)
            self._paths[frequency] = {0: head_on}
        path = self._paths[frequency]
        if angle not in path and (found := self._from_a_neighbour(frequency, angle)):
            path[angle] = found
        while angle not in path:
            known = min(path, key=lambda each: abs(each - angle))
            target = min(max(angle, known - _LONGEST_TURN), known + _LONGEST_TURN)
            while (turned := self._turned(path[known], frequency, math.radians(target))) is None:
                if abs(target - known) < _SHORTEST_TURN:
                    raise Inconclusive(
                        f"at frequency {frequency:.4g}, wave {self._pair[0].number} cannot be followed beyond an angle "
                        f"of {known:.3g}°: it meets another wave, or no longer reaches the boundary"
                    )
                target = (known + target) / 2
            path[target] = turned
        return path[angle]

    def shifted(self, near: Incidence, frequency: float, ky: float) -> Incidence | None:
        """Return the waves at a wave number close to that of `near`, or None if their roots are in doubt."""
        wave_vector = (ky, *self._own_vector[1:])
        modes = modes_at(family(self._scheme).lines(self._side, [wave_vector])[0], frequency)
        incident = clear_root(modes, self._pair[0], near.incident)
        reflected = clear_root(modes, self._pair[1], near.reflected)
        if incident is None or reflected is None:
            return None
        return Incidence(wave_vector, modes, incident, reflected)

    def _from_a_neighbour(self, frequency: float, angle: float) -> Incidence | None:
        """Return the waves from those at the same angle and a nearby frequency, if they are known and leave no doubt.

        At a fixed angle, ky and what it adds to each log κ are nearly proportional to the frequency.
        """
        neighbours = (each for each, path in self._paths.items() if angle in path)
        nearest = min(neighbours, key=lambda each: abs(each - frequency), default=math.inf)
        if not 1 / _NEARBY < (scale := frequency / nearest) < _NEARBY:
            return None
        here, there, turned = self._paths[frequency][0], self._paths[nearest][0], self._paths[nearest][angle]
        incident = here.incident * (turned.incident / there.incident) ** scale
        reflected = here.reflected * (turned.reflected / there.reflected) ** scale
        guess = replace(here, incident=incident, reflected=reflected)
        return self._aimed(guess, frequency, math.radians(angle), scale * turned.wave_vector[0])

    def _turned(self, known: Incidence, frequency: float, angle: float) -> Incidence | None:
        """Return the waves at an angle in radians that is near the known one."""
        return self._aimed(known, frequency, angle, known.ky_at(angle))

    def _aimed(self, near: Incidence, frequency: float, angle: float, ky: float) -> Incidence | None:
        """Return the waves at an angle in radians, by the secant method from a guess of ky."""
        last = None
        for _ in range(_SECANT_STEPS):
            found = self.shifted(near, frequency, ky)
            if found is None or abs(found.angle - angle) < _ON_TARGET:
                return found
            if last is None:
                ky = found.ky_at(angle)
            elif found.angle != last.angle:
                ky += (angle - found.angle) * (ky - last.wave_vector[0]) / (found.angle - last.angle)
            last = found
        return None


def check_oblique(scheme: Scheme) -> None:
    """Raise NotApplicable unless waves can meet the scheme's boundaries at an angle."""
    if not scheme.wave_vector:
        raise NotApplicable("an angle of incidence needs a scheme in two or three dimensions, with 'tangential'")
    if given := [name for name, value in scheme.wave_vector.items() if value != 0]:
        raise NotApplicable(f"the angle of incidence decides the wave vector, so {given[0]} cannot be set too")
