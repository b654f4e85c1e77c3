"""Find the local minima of the reflection among the rules that seem stable."""

import numpy as np
from scipy.optimize import OptimizeResult, differential_evolution

from lbmverify.analysis.design.descent import descended
from lbmverify.analysis.design.landscape import Landscape, Progress
from lbmverify.solver.numeric import Array

_SPREAD = 384  # random points over the whole box
_POPULATION = 10  # for each free weight
_GENERATIONS, _PATIENT_GENERATIONS = 15, 100  # the latter while nothing stable has been met
_STARTS = 4  # of each sort
_APART = 0.15  # the share of a weight's bounds by which two starts differ
_SAME = 0.99  # two minima count as one if their reflections have a ratio above this
_WORSE_THAN_ANY = 100.0  # than the logarithm of any reflection


def minima(landscape: Landscape, guess: Array, progress: Progress) -> list[Array]:
    """Return minima that meet the constraints, the least first. Their reflections differ, and there may be none.

    The landscape has poor local minima, and good ones that are unstable. So there are several descents: from the
    user's `guess`, from the best stable points and the best of all points in a random sample, and from the winner of a
    short differential evolution (Storn and Price, J. Global Optim. 11 (1997) 341). Every random number is seeded.
    """
    everything = range(len(landscape.low))
    if not everything:
        return [] if landscape.violation(guess[None])[0] else [guess]
    starts = _starts(landscape, guess, progress)
    found: list[tuple[float, Array]] = []
    for done, start in enumerate(starts):
        progress("descending", done, len(starts))
        point = descended(landscape, start, everything, stably=False)
        least = min((size for size, _ in found), default=np.inf)
        if landscape.violation(point[None])[0] and landscape.reflection(point[None])[0] < _SAME * least:
            point = descended(landscape, start, everything, stably=True)
        elif landscape.violation(point[None])[0]:
            point = start
        size = landscape.reflection(point[None])[0]
        is_new = all(min(size, other) < _SAME * max(size, other) for other, _ in found)
        if is_new and not landscape.violation(point[None])[0]:
            found.append((size, point))
    return [point for _, point in sorted(found, key=lambda each: each[0])]


def _starts(landscape: Landscape, guess: Array, progress: Progress) -> list[Array]:
    def merit(points: Array) -> Array:
        """Any rule that seems stable beats any that doesn't."""
        missed = landscape.violation(points)
        return np.where(missed > 0, _WORSE_THAN_ANY + missed, np.log(landscape.reflection(points)))

    generations = 0

    def is_done(intermediate_result: OptimizeResult) -> bool:
        nonlocal generations
        generations += 1
        wanted = _GENERATIONS if intermediate_result.fun < _WORSE_THAN_ANY else _PATIENT_GENERATIONS
        progress("searching", generations, max(generations, wanted))
        return generations >= wanted

    low, high = landscape.low, landscape.high
    points = np.random.default_rng(0).uniform(low, high, (_SPREAD, len(low)))
    by_merit = points[np.argsort(merit(points), kind="stable")]
    by_reflection = points[np.argsort(landscape.reflection(points), kind="stable")]
    evolved = differential_evolution(
        lambda columns: merit(columns.T),
        list(zip(low, high, strict=True)),
        init=by_merit[: _POPULATION * len(low)],
        maxiter=_PATIENT_GENERATIONS,
        tol=0,
        seed=0,
        callback=is_done,
        polish=False,
        vectorized=True,
        updating="deferred",
    )
    return [evolved.x, guess, *_spread_out(by_merit, high - low), *_spread_out(by_reflection, high - low)]


def _spread_out(points: Array, widths: Array) -> list[Array]:
    """Return the first few points, leaving out each that is near an earlier one."""
    chosen: list[Array] = []
    for point in points:
        if len(chosen) < _STARTS and all((abs(point - other) / widths).max() > _APART for other in chosen):
            chosen.append(point)
    return chosen
