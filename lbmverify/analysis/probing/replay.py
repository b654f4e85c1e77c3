"""Take each step of a failed trial from the solver's own state, so that a fault shows only where it is made."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.probing.observations import Observations
from lbmverify.analysis.probing.reference import Reference, fitted
from lbmverify.scheme.program import Value
from lbmverify.solver.numeric import Array


@dataclass(frozen=True)
class ReplayedStep:
    """One step from the solver's state. Its results are populations before collision, whatever the solver stores."""

    start: Reference
    expected: Array
    found: Array
    tolerance: float

    @property
    def number(self) -> int:
        return self.start.run.time + 1


def replayed(observations: Observations) -> Iterator[ReplayedStep]:
    """Yield the steps, but for those that depend on how the solver starts its memory."""
    conventions = observations.probe.conventions
    reference = Reference(observations.scheme, observations.trial, conventions, by_kernel=False)
    for comparison in observations.comparisons.values():
        if comparison.step > reference.run.time + 1:  # the solver agrees with the scheme in the steps between
            reference.advance_to(comparison.step - 1)
        start, tolerance = reference.copy(), observations.tolerance(comparison.step)
        is_free = comparison.step <= reference.free_steps
        with np.errstate(all="ignore"):
            if is_free:
                reference.step_like(comparison.found)
            else:
                reference.step()
            expected, found = reference.run.state, comparison.found
            if conventions.after_collision:
                found = reference.run.state = _before_collision(reference, comparison.found, tolerance)
            reference.adopt(comparison.found)
        if not is_free:
            yield ReplayedStep(start, expected, found, tolerance)


def _before_collision(reference: Reference, stored: Array, tolerance: float) -> Array:
    """Return the scheme's state, changed at the sides so that it collides to `stored` there.

    A collision may lose information. So the values that rules set are changed first, and the others only if need be.
    """
    run = reference.run
    state = run.state.copy()
    for side, boundary in run.program.step.boundaries.items():
        for distance in range(boundary.rows):
            node = run.node(distance, side)
            ruled = [i for i in range(len(state)) if Value(i, distance) in boundary.writes]
            for free in (ruled, list(range(len(state)))):
                if free and np.abs(run.collision(state[:, node]) - stored[:, node]).max() > tolerance:
                    state[free, node] = _solved(reference, state[:, node], free, stored[:, node])
    return state


def _solved(reference: Reference, populations: Array, free: list[int], wanted: Array) -> Array:
    def collided(values: Array) -> Array:
        changed = populations.copy()
        changed[free] = values
        return reference.run.collision(changed)

    return fitted(collided, populations[free], wanted)
