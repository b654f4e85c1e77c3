"""The reflection and the constraints of a family of rules, on grids, for many weights at once."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from lbmverify.algebra.region import NEAR, Interval
from lbmverify.analysis.design.margins import Margins
from lbmverify.analysis.design.problem import DesignProblem, Setting, Solutions
from lbmverify.analysis.design.rows import RowChanges
from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.waves import Pair, Reflections, Scattering, reflections
from lbmverify.errors import Inconclusive
from lbmverify.solver.numeric import Array, NumericFormulas, real

Progress: TypeAlias = Callable[[str, int, int], None]
"""Is told the stage, the work done and the total."""

NOISE = 1e-10
"""A reflection below this is rounding, so it is not worth a longer fraction."""

_HOPELESS = 1e6  # stands for |R|, and for minus a margin, where a formula is undefined
_TYPICAL = 9  # how many random weights give the determinant's usual size
_FREQUENCIES, _OBLIQUE_FREQUENCIES, _DEGREES_APART = 33, 13, 7.5
_LONG_WAVES = (1 / 64, 1 / 32)  # in units of π. A mode often begins to grow at a small wave number
_BATCH = 64  # points at a time, which bounds the memory


@dataclass(frozen=True)
class Caution:
    """How much room a search leaves to instability, and on how fine a grid."""

    margin: float
    fineness: int


def listed_count(problem: DesignProblem) -> int:
    """Return how many values of each range are looked at. A scan over wave numbers costs seconds at each."""
    if len(problem.ranges) > 1:
        return 3
    return 5 if problem.scheme.wave_vector else 9


def pairs_of(found: Reflections, problem: DesignProblem) -> list[Pair]:
    """Return the pairs of waves that count, which are those of a `wave-reflection` claim."""
    return found.oblique_pairs if problem.is_oblique else found.pairs


class Landscape:
    """Each method takes points, which hold the free weights, as the rows of an array."""

    def __init__(self, problem: DesignProblem, solutions: Solutions, caution: Caution, progress: Progress) -> None:
        self.solutions, self._caution = solutions, caution
        self._names = [each.variable for each in solutions.free]
        self.low, self.high = np.reshape([_ends(each) for each in solutions.free], (-1, 2)).T
        self._solved = NumericFormulas(solutions.solved.values())
        bounds = {each.variable: _ends(each) for each in solutions.bounds}
        self._solved_bounds = [bounds[name] for name in solutions.solved]
        assert solutions.typical is not None
        self.typical = np.array([real(solutions.typical[name]) for name in self._names])
        shares = np.random.default_rng(0).random((_TYPICAL, len(self._names)))
        others = np.vstack([self.typical, self.low + shares * (self.high - self.low)])
        settings = problem.settings(listed_count(problem))
        self._parts = []
        for done, setting in enumerate(settings):
            progress("preparing the waves", done, len(settings))
            self._parts.append(_AtSetting(problem, solutions, setting, others, caution.fineness))

    def coefficients(self, points: Array) -> Complexes:
        """Return R, with a column for each setting, pair of waves, frequency and angle."""
        found = _in_batches(lambda some: np.hstack([part.coefficients(some) for part in self._parts]), points)
        return np.where(np.isfinite(found), found, _HOPELESS)

    def reflection(self, points: Array) -> Array:
        """Return the largest |R| at each point."""
        return np.asarray(np.maximum(abs(self.coefficients(points)).max(axis=1), NOISE))

    def within_bounds(self, points: Array) -> Array:
        """Return columns that are all at least 0 where each weight is within its bounds."""
        widths = self.high - self.low
        columns = [(points - self.low) / widths, (self.high - points) / widths]
        values = self._solved(dict(zip(self._names, points.T, strict=True)))
        for value, (low, high) in zip(values, self._solved_bounds, strict=True):
            share = np.broadcast_to((value - low) / (high - low), len(points))
            columns.append(np.column_stack([share, 1 - share]))
        return np.asarray(np.nan_to_num(np.hstack(columns), nan=-_HOPELESS))

    def spare_margins(self, points: Array) -> Array:
        """Return columns that are all at least 0 where the rule seems stable, with the margin that caution asks."""
        margins = _in_batches(lambda some: np.hstack([part.margins(some) for part in self._parts]), points)
        return np.where(np.isfinite(margins), margins, -_HOPELESS) - self._caution.margin

    def is_marginal(self, point: Array) -> bool:
        """Return whether a point has little more than the margin that is asked."""
        return bool(self.spare_margins(point[None]).min() < self._caution.margin)

    def violation(self, points: Array) -> Array:
        """Return by how much each point misses the constraints, or 0. A search may end a little short of them."""
        outside = -self.within_bounds(points).min(axis=1) - NOISE
        unstable = -self.spare_margins(points).min(axis=1) - self._caution.margin / 2
        return np.asarray(np.maximum(outside, 0) + np.maximum(unstable, 0))


class _AtSetting:
    """The part of a landscape at one value of each parameter. The first of the `typical` points is the reference."""

    def __init__(
        self, problem: DesignProblem, solutions: Solutions, setting: Setting, typical: Array, fineness: int
    ) -> None:
        side, names = problem.side, [each.variable for each in solutions.free]
        reference = problem.with_weights(solutions.weights(solutions.typical)).at(setting)
        self._changes = RowChanges(problem.with_weights(solutions.weights()).at(setting), side, names, typical[0])
        found, members = reflections(reference, side), family(reference)
        places = itertools.product(pairs_of(found, problem), _samples(problem, fineness))
        self._waves = Scattering.stacked([found.scattering(*pair, *sample) for pair, sample in places])
        self._rows = members.lines(side, self._waves.wave_vector).rows
        if self._rows.shape[1:] != self._changes.shape:
            raise Inconclusive("the weights decide which nodes the rule reads; give them narrower bounds")
        vectors = _wave_vectors(len(members.names), members.is_real, fineness)
        points = (128 if members.names else 256) * fineness
        self.margins = Margins(members.lines(side, vectors), self._changes, vectors, typical, points)

    def coefficients(self, points: Array) -> Complexes:
        rows = np.repeat(self._rows[None], len(points), axis=0)
        changes = self._changes
        rows[:, :, changes.rows[:, None], changes.columns] += changes(points, self._waves.wave_vector)
        try:
            return np.asarray(self._waves.coefficient(rows))
        except np.linalg.LinAlgError:
            if len(points) == 1:
                return np.full(rows.shape[:2], np.nan, dtype=complex)
            return np.vstack([self.coefficients(point[None]) for point in points])


def _in_batches(function: Callable[[Array], Any], points: Array) -> Any:
    with np.errstate(all="ignore"):
        return np.vstack([function(points[first : first + _BATCH]) for first in range(0, len(points), _BATCH)])


def _ends(interval: Interval) -> tuple[float, float]:
    low, high = real(interval.low), real(interval.high)
    inward = real(NEAR) * (high - low)
    return low if interval.low_closed else low + inward, high if interval.high_closed else high - inward


def _samples(problem: DesignProblem, fineness: int) -> list[tuple[float, float]]:
    """Return frequencies with angles. The former crowd at the band's ends, as the peaks of a best fit do."""
    (low, high), (first, last) = problem.band_and_angles
    count = fineness * (_FREQUENCIES if first == last else _OBLIQUE_FREQUENCIES)
    frequencies = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    angles = np.linspace(first, last, 1 + math.ceil(fineness * (last - first) / _DEGREES_APART))
    return list(itertools.product(np.unique(frequencies).tolist(), angles.tolist()))


def _wave_vectors(dimensions: int, is_real: bool, fineness: int) -> Array:
    """Return a grid of wave vectors along the boundary. With real coefficients, -k has the modes of k conjugated."""
    if dimensions == 1:
        shares = np.union1d(np.linspace(0, 1, 16 * fineness + 1), _LONG_WAVES)
    else:
        shares = np.linspace(0, 1, 4 * fineness + 1)
    both_ways = np.union1d(shares, -shares[:-1])
    axes = [shares if is_real and axis == 0 else both_ways for axis in range(dimensions)]
    return np.array(list(itertools.product(*(np.pi * axis for axis in axes))))
