"""Compare a solver with a scheme on one trial, to within what rounding can explain."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from lbmverify.analysis.probing.reference import Mask, Reference, used
from lbmverify.analysis.probing.trials import Probe, Trial
from lbmverify.errors import Inconclusive
from lbmverify.solver.foreign.conventions import Conventions
from lbmverify.solver.numeric import Array

DOUBLE, SINGLE = 2.0**-44, 2.0**-19
"""What a step may be off by, relative to its largest value. It leaves room for another order of operations."""

EARLY_STEPS = 16
"""Each of these steps is looked at when a run differs. Each call starts at step 0, so later ones are dear."""

_NUDGE, _NUDGES = 1e-8, 8  # the size of the noise, relative to the values, and how often it is added
_SHARPEST = 0.05  # a tolerance above this part of the values tests nothing
_OVERFLOW = 1e20  # over the square of the rounding, a value at which a correct solver's products may overflow


def rounding_of(conventions: Conventions) -> float:
    return SINGLE if conventions.single_precision else DOUBLE


@dataclass(frozen=True)
class Comparison:
    """The populations after some steps of a trial, by the scheme and by the solver."""

    trial: Trial
    step: int
    expected: Array
    found: Array
    compared: Mask
    size: float
    """What an error of 1 in the last place of every step could add up to, in units of that place."""
    rounding: float

    @property
    def tolerance(self) -> float:
        return self.rounding * self.size

    @property
    def distance(self) -> Array:
        return np.where(self.compared, np.abs(self.found - self.expected), 0.0)

    @property
    def differs(self) -> Mask:
        return np.asarray(self.distance > self.tolerance)

    @property
    def error(self) -> float:
        """The largest difference, relative to the largest value."""
        return float(self.distance.max() / (np.abs(self.expected).max() or 1.0))


def compare(probe: Probe, trial: Trial, step: int, rounding: float | None = None) -> Comparison:
    """Return both runs of `trial` up to `step`. Raises Inconclusive if the scheme amplifies rounding too much.

    A second run of the scheme, nudged on its way by noise of size e, measures that amplification. The runs agree if

        |found - expected| <= rounding * step * max(largest value, |nudged - expected|/e).

    So an unstable scheme gets the room that it needs, and no other does.
    """
    rounding = rounding or rounding_of(probe.conventions)
    start = max(float(np.abs(part).max()) for part in (trial.state, *(row[:step] for row in trial.data.values())))
    reference = Reference(probe.scheme, trial, probe.conventions)
    with np.errstate(all="ignore"):
        reference.start(step, partial(probe.observed, trial))
        nudged = _nudged(reference.copy(), step, start)
        reference.advance_to(step)
        expected = reference.stored
        largest = max(start, float(np.abs(expected).max()))
        spread = float(np.abs(nudged - expected).max()) / _NUDGE
    size = step * max(largest, spread)
    if not (np.isfinite(expected).all() and np.isfinite(spread)) or largest * rounding**2 > _OVERFLOW:
        raise Inconclusive(f"the scheme itself overflows, or is not defined, on {trial.name}")
    if rounding * size > _SHARPEST * largest:
        raise Inconclusive(f"on {trial.name} the scheme amplifies rounding too much for a comparison")
    found = probe.observed(trial, step)
    return Comparison(trial, step, expected, found, used(probe.scheme, found.shape), size, rounding)


def _nudged(reference: Reference, step: int, start: float) -> Array:
    """Return the scheme's result when a little noise, in proportion to the values, is added at a few of its steps."""
    generator = np.random.default_rng(0)
    while reference.run.time < step:
        stored = reference.stored
        reference.adopt(stored + _NUDGE * max(start, np.abs(stored).max()) * generator.uniform(-1, 1, stored.shape))
        reference.advance_to(min(reference.run.time + 1 + step // _NUDGES, step))
    return reference.stored


def each_step(probe: Probe, trial: Trial, steps: range) -> Iterator[Comparison]:
    """Yield the comparison at each of these steps at which one can be made."""
    for step in steps:
        try:
            yield compare(probe, trial, step)
        except Inconclusive:
            continue


def earliest(probe: Probe, last: Comparison) -> Comparison:
    """Return the comparison at the step at which a difference sets in, given a later one that differs.

    After the early steps it is found by bisection, which could pass over a difference that has died out again.
    """
    agreeing = min(last.step - 1, EARLY_STEPS)
    for found in each_step(probe, last.trial, range(1, agreeing + 1)):
        if found.differs.any():
            return found
    while last.step - agreeing > 1:
        middle = (agreeing + last.step) // 2
        there = next(each_step(probe, last.trial, range(middle, middle + 1)), None)
        if there and there.differs.any():
            last = there
        else:
            agreeing = middle
    return last
