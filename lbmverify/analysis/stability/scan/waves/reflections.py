"""The amplitude of a reflected wave over that of the incident one, and its largest value on a band."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.contour import RADIUS, Unresolved, resolved_arcs
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.waves.branches import LOWEST, Branches, Wave
from lbmverify.analysis.stability.scan.waves.incidence import Incidences
from lbmverify.analysis.stability.scan.waves.scattering import Scattering, incident_shape
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

Pair: TypeAlias = tuple[Wave, Wave]
"""An incident wave and a reflected one."""
Interval: TypeAlias = tuple[float, float]
Curve: TypeAlias = tuple[Any, Any]
"""Frequencies or angles, and |R| at each."""

HEAD_ON: Interval = (0.0, 0.0)

_ARCS = 12  # into which a band is first cut. Each is halved at least once
_DEGREES_APART = 7.5  # the most between the first angles
_HALVINGS = 24
_MOST_SAMPLES = 2000
_SINGULAR = 1e-13  # the inverse condition number at which the boundary's equations have no digits left
_DIGITS = 12  # to which a place on an interval is rounded, so that one that is reached in two ways is sampled once
_NEGLIGIBLE = 1e-6  # a curve of |R| that stays below this is not resolved further
_NOISE = 1e-10  # a bend that is smaller may be rounding
_BEND, _BEND_AT_PEAK = 0.02, 1e-6  # by what share of its peak R may differ from the chord between its neighbours
_CLIMBING = {"eps": 1e-5, "ftol": 1e-7, "gtol": 1e-3}  # the step is well above what a missed angle leaves in R
_CLIMBED = 1e-4  # the share of itself to which such a peak is trusted


@dataclass(frozen=True)
class Peak:
    """The largest |R|, and where it is reached."""

    modulus: float
    frequency: float
    angle: float
    pair: Pair
    error: float
    """To within how much the modulus is found."""


class Reflections:
    """The reflection coefficients of one side, for each pair of an incident and a reflected wave.

    Frequencies are in radians per step, and angles of incidence in degrees from the normal.
    """

    def __init__(self, scheme: Scheme, side: Side) -> None:
        self._scheme, self._side = scheme, side
        self.branches = Branches(linear_form(scheme).half_line(side))
        self.waves = waves = self.branches.waves
        self.pairs = [(one, other) for one in waves for other in waves if one.incident and not other.incident]
        if not self.pairs:
            missing = "leaves" if any(wave.incident for wave in waves) else "reaches"
            raise NotApplicable(f"no wave {missing} the {side} boundary, not even a damped one")
        fastest = max((incident for incident, _ in self.pairs), key=lambda wave: abs(wave.speed or 0))
        self.oblique_pairs = [pair for pair in self.pairs if pair[0] == fastest]
        """Those of the fastest incident wave, which in a flow is sound."""
        self.incidences = {pair: Incidences(scheme, side, self.branches, pair) for pair in self.pairs}
        self._curves: dict[tuple[Pair, Interval, float], Curve] = {}

    def pairs_at(self, angles: Interval, incident: int | None = None, reflected: int | None = None) -> list[Pair]:
        """Return the pairs with these numbers. By default they are all, or at an angle the `oblique_pairs`."""
        pairs = self.oblique_pairs if incident is None and angles != HEAD_ON else self.pairs
        for place, (role, number) in enumerate((("incident", incident), ("reflected", reflected))):
            waves = dict.fromkeys(pair[place] for pair in pairs)
            pairs = [pair for pair in pairs if number in (None, pair[place].number)]
            if not pairs:
                known = "; ".join(f"{wave.number}, which {wave.motion}" for wave in waves)
                raise InputError(f"wave {number} is not {role} on the {self._side}. The {role} waves are: {known}")
        return pairs

    def scattering(self, incident: Wave, reflected: Wave, frequency: float, angle: float = 0) -> Scattering:
        """Return the part of R that doesn't depend on the boundary's weights."""
        incidence = self.incidences[incident, reflected].at(max(frequency, LOWEST), angle)
        shape = incident_shape(incidence, self.branches.weights(incident))
        return Scattering.of(incidence, shape, self.branches.weights(reflected))

    def coefficient(self, incident: Wave, reflected: Wave, frequency: float, angle: float = 0) -> complex:
        """Return R at z = exp(i frequency)."""
        modes = self.incidences[incident, reflected].at(max(frequency, LOWEST), angle).modes
        if modes.regularity() < _SINGULAR:
            raise Inconclusive(f"the boundary has a mode at frequency {frequency:.4g}, where rounding hides R")
        return complex(self.scattering(incident, reflected, frequency, angle).coefficient(modes.line.rows))

    def curve(self, pair: Pair, band: Interval, angle: float = 0) -> Curve:
        """Return frequencies on a band and |R| at each. They are dense wherever R bends."""
        if (pair, band, angle) not in self._curves:
            first = self._first_frequencies(pair, band, angle)
            at_peak = _BEND if angle else _BEND_AT_PEAK  # an oblique peak is climbed, as its samples cost more
            curve = _resolved(lambda frequency: self.coefficient(*pair, frequency, angle), first, "frequency", at_peak)
            self._curves[pair, band, angle] = curve
        return self._curves[pair, band, angle]

    def against_angle(self, pair: Pair, band: Interval, angles: Interval) -> Curve:
        """Return angles and the largest |R| on the band at each. They are dense wherever that bends."""
        first = self._first_angles(pair, band, angles)
        return _resolved(lambda angle: self.curve(pair, band, angle)[1].max(), first, "the angle", _BEND)

    def peak(self, pairs: Iterable[Pair], band: Interval, angles: Interval = HEAD_ON) -> Peak:
        """Return the largest |R| of some pairs, on a band and a range of angles."""
        peaks = []
        for pair in pairs:
            tried, largest = self.against_angle(pair, band, angles)
            for angle in tried[_summits(largest)].tolist():
                frequencies, moduli = self.curve(pair, band, angle)
                for i in _summits(moduli):
                    sample = _peak(float(moduli[i]), float(frequencies[i]), angle, pair, _BEND_AT_PEAK)
                    peaks.append(sample if angles == HEAD_ON else self._climbed(sample, band, angles))
        return max(peaks, key=lambda peak: peak.modulus)

    def _climbed(self, start: Peak, band: Interval, angles: Interval) -> Peak:
        """Return the top of the hill in frequency and angle on which a sample lies."""
        from scipy.optimize import minimize

        lowest = np.array([max(band[0], LOWEST), angles[0]])
        widths = np.array([max(band[1], LOWEST), angles[1]]) - lowest
        best = start.modulus, start.frequency, start.angle

        def depth(shares: Any) -> float:
            nonlocal best
            frequency, angle = (lowest + shares * widths).tolist()
            modulus = abs(self.coefficient(*start.pair, frequency, angle))
            best = max(best, (modulus, frequency, angle))
            return -modulus / start.modulus

        if start.modulus > _NEGLIGIBLE and widths.any():
            shares = (np.array(best[1:]) - lowest) / np.where(widths > 0, widths, 1)
            minimize(depth, shares.clip(0, 1), method="L-BFGS-B", bounds=[(0, 1)] * 2, options=_CLIMBING)
        return _peak(*best, start.pair, _CLIMBED)

    def _first_frequencies(self, pair: Pair, band: Interval, angle: float) -> list[float]:
        """Return frequencies that resolve the boundary's determinant on the band.

        A resonance may be too narrow to bend R between samples. It is a zero of that determinant, though.
        """
        ends = max(band[0], LOWEST), max(band[1], LOWEST)
        return self._resolving(pair, ends, _ARCS, lambda frequency: (frequency, angle))

    def _first_angles(self, pair: Pair, band: Interval, angles: Interval) -> list[float]:
        """Return angles that resolve it at the top of the band, since a resonance may keep to one angle."""
        arcs, top = math.ceil((angles[1] - angles[0]) / _DEGREES_APART / 2), max(band[1], LOWEST)
        return self._resolving(pair, angles, arcs, lambda angle: (top, angle))

    def _resolving(self, pair: Pair, ends: Interval, arcs: int, place: Callable[[float], Interval]) -> list[float]:
        """Return values between `ends` that resolve the determinant. `place` gives the frequency and angle of each."""
        low, high = ends
        if low == high:
            return [low]

        def values(shares: Any) -> list[float]:
            return list(np.interp(shares.round(_DIGITS), [0, 1], ends).tolist())

        def determinants(_: Any, on_arc: Complexes) -> Complexes:
            places = list(map(place, values(np.angle(on_arc))))
            z = RADIUS * np.exp(1j * np.array([frequency for frequency, _ in places]))
            if not any(angle for _, angle in places):
                return Determinant(self.branches.line[None])(np.zeros(len(z), dtype=int), z)
            vectors = [self.incidences[pair].at(*each).wave_vector for each in places]
            return Determinant(family(self._scheme).lines(self._side, vectors))(np.arange(len(z)), z)

        try:  # the first radian of the circle stands for the interval
            return sorted(set(values(resolved_arcs(determinants, 1, np.linspace(0, 1, arcs + 1)).angles.ravel())))
        except Unresolved:
            raise Inconclusive("rounding hides the boundary's determinant, so a resonance could go unseen") from None


def _peak(modulus: float, frequency: float, angle: float, pair: Pair, accuracy: float) -> Peak:
    error = _BEND * _NEGLIGIBLE if modulus < _NEGLIGIBLE else accuracy * modulus + _NOISE
    return Peak(modulus, frequency, angle, pair, error)


def _summits(values: Any) -> Any:
    """Return the places of the local maxima that may be the highest, once the gaps between samples are filled."""
    padded = np.pad(values, 1, constant_values=-1)
    is_summit = (values > padded[:-2]) & (values >= padded[2:]) & (values >= (1 - 2 * _BEND) * values.max())
    return np.flatnonzero(is_summit)


def _resolved(coefficient: Callable[[float], complex], first: Iterable[float], variable: str, at_top: float) -> Curve:
    """Return places and |R| at each, having halved the gaps between the `first` wherever R bends."""
    values: dict[float, complex] = {}
    wanted = set(first)
    for _ in range(_HALVINGS):
        values |= {place: coefficient(place) for place in sorted(wanted)}
        grid, found = np.array(sorted(values)), np.array([values[each] for each in sorted(values)])
        part = (grid[1:-1] - grid[:-2]) / (grid[2:] - grid[:-2])
        bend = abs(found[1:-1] - (1 - part) * found[:-2] - part * found[2:])
        top = max(abs(found).max(), _NEGLIGIBLE)
        at_peak = abs(found[1:-1]) + bend >= top
        rough = bend > top * np.where(at_peak, at_top, _BEND) + _NOISE
        cells = {cell for i in np.flatnonzero(rough) for cell in (i, i + 1)}
        wanted = {float(grid[cell] + grid[cell + 1]) / 2 for cell in cells}
        if not wanted:
            return grid, abs(found)
        if len(values) > _MOST_SAMPLES:
            break
    raise Inconclusive(f"R cannot be resolved near {variable} {min(wanted):.4g}, where it may have a pole")


@lru_cache(maxsize=64)
def reflections(scheme: Scheme, side: Side = "left") -> Reflections:
    """Return the reflection coefficients of one side. Without an angle, they are those of the scheme's wave vector."""
    return Reflections(scheme, side)
