"""The steps of a failed trial, against which each explanation of the failure is tested."""

import contextlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from lbmverify.analysis.probing.comparison import EARLY_STEPS, Comparison, compare
from lbmverify.analysis.probing.reference import Mask, predicted, used
from lbmverify.analysis.probing.trials import SPARE_STEPS, Probe
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.foreign.conventions import Conventions
from lbmverify.solver.foreign.external import SolverError
from lbmverify.solver.kernel_source import speed
from lbmverify.solver.numeric import Array

Part: TypeAlias = Side | Literal["bulk", "all"]
Prediction: TypeAlias = Callable[[int], Array]
"""Gives the populations that the solver would return after so many steps, if an explanation were right."""
DataChange: TypeAlias = Callable[[Mapping[str, Array]], Mapping[str, Array]]
"""Gives the data that the solver would really use in a call, from those that it is handed."""

_LEEWAY = 8  # times the tolerance: an explanation's own run rounds too, and may amplify that more than the scheme does


class Observations:
    """The solver's results on one trial: at the early steps, at the first that differs, and at a few more.

    An explanation is accepted only if it gives all of them, to rounding, in the part of the mesh that it is about.
    The input is random, so one that does is no coincidence.
    """

    def __init__(self, probe: Probe, first: Comparison) -> None:
        self.probe, self.scheme, self.first, self.trial = probe, probe.scheme, first, first.trial
        self.comparisons: dict[int, Comparison] = {}
        last = first.step + SPARE_STEPS if first.trial.generic else first.step
        with contextlib.suppress(Inconclusive, SolverError):  # what is wrong may well overflow a little later
            for step in range(1, last + 1):
                if step <= EARLY_STEPS or step >= first.step:
                    self.comparisons[step] = compare(probe, first.trial, step)
        self.comparisons[first.step] = first

    def tolerance(self, step: int) -> float:
        return _LEEWAY * self.comparisons[step].tolerance

    def nodes(self, part: Part, step: int) -> Mask:
        """Return the nodes of a part, which are those that a fault at another side cannot have reached yet."""
        program, points = self.scheme.program, self.trial.points
        inside = np.ones(points, dtype=bool)
        for side, boundary in program.step.boundaries.items():
            if part not in (side, "all"):
                reached = min(boundary.rows + 1 + step * speed(program.step), points // (3 if part == "bulk" else 2))
                inside[slice(reached) if side == "left" else slice(-reached, None)] = False
        return inside

    def differ_in(self, part: Part) -> bool:
        """Return whether the solver differs from the scheme in a part, at any of the steps."""
        return any(found.differs[:, self.nodes(part, step)].any() for step, found in self.comparisons.items())

    def explained(self, prediction: Prediction, part: Part = "all", scheme: Scheme | None = None) -> bool:
        """Return whether a prediction gives the solver's values in a part. `scheme` says which are of no account."""
        compared = used(scheme or self.scheme, self.trial.state.shape)
        for step, found in self.comparisons.items():
            with np.errstate(all="ignore"):
                close = np.abs(prediction(step) - found.found) <= self.tolerance(step)
            if not (close | ~compared)[:, self.nodes(part, step)].all():
                return False
        return True

    def run_of(
        self, scheme: Scheme, conventions: Conventions | None = None, change: DataChange | None = None
    ) -> Prediction:
        """Return the prediction that the solver is `scheme`, maybe with other conventions or with changed data."""
        observed = partial(self.probe.observed, self.trial)

        def prediction(steps: int) -> Array:
            handed = {name: row[:steps] for name, row in self.trial.data.items() if name in scheme.program.data}
            trial = replace(self.trial, data=change(handed) if change else handed)
            return predicted(scheme, trial, conventions or self.probe.conventions, steps, observed)

        return prediction
