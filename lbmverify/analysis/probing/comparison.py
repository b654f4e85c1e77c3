"""Compare a solver with a scheme on one trial, to within what rounding can explain."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lbmverify.analysis.probing.trials import Trial
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.foreign.external import Solver
from lbmverify.solver.numeric import Array

Precision: TypeAlias = Literal["double", "single"]

ROUNDING: dict[Precision, float] = {"double": 2.0**-44, "single": 2.0**-19}
"""What a step may be off by, relative to its largest value. It leaves room for another order of operations."""

_NUDGE, _NUDGES = 1e-8, 8
_SHARPEST = 0.05  # a tolerance above this part of the values tests nothing


@dataclass(frozen=True)
class Comparison:
    """The populations after some steps of a trial, by the scheme and by the solver."""

    trial: Trial
    step: int
    expected: Array
    found: Array
    size: float
    """What an error of 1 in the last place of every step could add up to, in units of that place."""
    rounding: float

    @property
    def tolerance(self) -> float:
        return self.rounding * self.size

    @property
    def differs(self) -> NDArray[np.bool_]:
        return np.asarray(np.abs(self.found - self.expected) > self.tolerance)

    @property
    def error(self) -> float:
        """The largest difference, relative to the largest value."""
        return float(np.abs(self.found - self.expected).max() / (np.abs(self.expected).max() or 1.0))


def compare(scheme: Scheme, solver: Solver, trial: Trial, step: int, rounding: float) -> Comparison:
    """Return both runs of `trial` up to `step`. Raises Inconclusive if the scheme amplifies rounding too much.

    A second run of the scheme, slightly nudged on its way, measures that amplification. So an unstable scheme gets
    the room that it needs, and no other does.
    """
    start = max(float(np.abs(part).max()) for part in (trial.state, *(row[:step] for row in trial.data.values())))
    with np.errstate(all="ignore"):
        expected = trial.reference(scheme, step).state
        largest = max(start, float(np.abs(expected).max()))
        spread = float(np.abs(_nudged(scheme, trial, step, start) - expected).max()) / _NUDGE
    size = step * max(largest, spread)
    if not np.isfinite([*expected.flat, spread]).all() or largest * rounding**2 > 1e20:
        raise Inconclusive(f"the scheme itself overflows, or is not defined, on {trial.name}")
    if rounding * size > _SHARPEST * largest:
        raise Inconclusive(f"on {trial.name} the scheme amplifies rounding too much for a comparison")
    return Comparison(trial, step, expected, solver.advance(scheme, trial.state, step, trial.data), size, rounding)


def _nudged(scheme: Scheme, trial: Trial, step: int, start: float) -> Array:
    """Return the scheme's result when a little noise, in proportion to the values, is added at a few of its steps."""
    generator = np.random.default_rng(0)
    run = trial.reference(scheme, min(len(trial.first_states), step))
    while run.time < step:
        run.state += _NUDGE * max(start, np.abs(run.state).max()) * generator.uniform(-1, 1, run.state.shape)
        run.advance(min(1 + step // _NUDGES, step - run.time))
    return run.state


def earliest(scheme: Scheme, solver: Solver, last: Comparison) -> Comparison:
    """Return the comparison at the first step that differs, given a later one that does."""
    for step in range(1, last.step):
        try:
            if (found := compare(scheme, solver, last.trial, step, last.rounding)).differs.any():
                return found
        except Inconclusive:
            continue
    return last
