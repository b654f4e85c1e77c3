"""How a perturbation at a boundary grows, measured by simulation."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, TypeAlias, get_args

import numpy as np

from lbmverify.analysis.runs.trend import Trend, trend
from lbmverify.errors import Inconclusive, InputError, suggestion
from lbmverify.scheme.program import Memory, Side, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.binding import any_bound
from lbmverify.solver.numeric import Array
from lbmverify.solver.perturbation import Perturbation

Quantity: TypeAlias = Literal["boundary", "norm", "populations"]
"""The conserved moments at the boundary node, their norm over the mesh, and the norm of the whole state."""
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)

_SAMPLES = 128
_SHORTEST_WINDOW = 20
_LOUDEST_NOISE = 1e-3
"""A perturbation starts at about 1. If rounding errors are larger than this, we cannot say that it died out."""


@dataclass(frozen=True)
class Experiment:
    """A perturbation of the base state near one side, left to itself: data stay at the base state, with no source."""

    steps: int = 4000
    points: int | None = None
    """J. Without it the mesh is a half-line: so long that the other side has no effect."""
    side: Side = "left"
    window: tuple[int, int] | None = None
    """The steps over which growth is fitted. The default is the last three quarters."""
    initial: Mapping[str, float] = field(default_factory=dict, hash=False)
    """Conserved moments (at equilibrium) or populations at `node`. The default is an impulse of boundary data."""
    node: int = 1
    """The distance from the side."""
    snapshots: tuple[int, ...] = ()
    """The steps at which the conserved moments are kept."""
    whole_history: bool = False
    """Whether sizes are recorded outside the window too."""


@dataclass(frozen=True)
class GrowthHistory:
    """The sizes of a perturbation at some steps. They are kept as logarithms, so no growth overflows them."""

    steps: Array
    logarithms: Mapping[Quantity, Array]
    """Minus infinity where a size cannot be told from rounding."""
    noise: Array
    """The logarithm of the size below which that is so."""
    window: tuple[int, int]
    snapshots: Mapping[int, Array]

    def trend(self, quantity: Quantity, rate: float = 1.0) -> Trend:
        """Return the trend of a size over the window, once it is divided by `rate`^n."""
        inside = (self.steps >= self.window[0]) & (self.steps <= self.window[1])
        steps = self.steps[inside]
        found = trend(steps, self.logarithms[quantity][inside] - steps * math.log(rate))
        if found.vanishes and self.noise[inside][-1] > math.log(_LOUDEST_NOISE):
            raise Inconclusive(f"the {quantity} is lost in the rounding of other values, which have grown")
        return found


def growth(scheme: Scheme, experiment: Experiment | None = None) -> GrowthHistory:
    """Return how the perturbation of `experiment` grows. A nonlinear scheme is perturbed about its base state.

    By default the perturbation is generic in the values that the side's rules set. That is an impulse of boundary
    data, so a pole of order p on the unit circle shows at the boundary as n^(p - 1), and one at |z| > 1 as |z|^n.
    """
    if any_bound():  # someone else's solver takes the steps, so the scheme doesn't determine the result
        return _growth.__wrapped__(scheme, experiment or Experiment())
    return _growth(scheme, experiment or Experiment())


@lru_cache(maxsize=128)
def _growth(scheme: Scheme, experiment: Experiment) -> GrowthHistory:
    window = _window(experiment)
    points, seen = _mesh(scheme, experiment)
    run = Perturbation(scheme, points, experiment.side, seen)
    run.start(*_initial(scheme, experiment, run))
    steps = _sample_steps(experiment, window)
    sizes, noise, snapshots = [], [], {}
    with np.errstate(all="ignore"):
        for step in steps:
            run.advance_to(step)
            state = run.state
            moments = run.moments @ state
            norms = np.array([math.sqrt(np.vdot(part, part)) for part in (moments[:, 0], moments, state)])
            floor = run.resolution * norms[-1]
            sizes.append(np.log(np.where(norms > floor, norms, 0)) + run.log_scale)
            noise.append(np.log(floor) + run.log_scale)
            if step in experiment.snapshots:
                left_to_right = moments if experiment.side == "left" else np.fliplr(moments)
                snapshots[step] = left_to_right * np.exp(run.log_scale)
    logarithms = dict(zip(QUANTITIES, np.array(sizes).T, strict=True))
    return GrowthHistory(np.array(steps, dtype=np.float64), logarithms, np.array(noise), window, snapshots)


def _window(experiment: Experiment) -> tuple[int, int]:
    first, last = experiment.window or (experiment.steps // 4, experiment.steps)
    if not 1 <= first <= last / 2 or last > experiment.steps or last - first < _SHORTEST_WINDOW:
        raise InputError(
            f"the window from step {first} to {last} should lie within the {experiment.steps} steps, hold at least "
            f"{_SHORTEST_WINDOW}, and end at least twice as late as it begins"
        )
    for step in experiment.snapshots:
        if not 0 <= step <= experiment.steps:
            raise InputError(f"the snapshot at step {step} is not within the {experiment.steps} steps")
    return first, last


def _sample_steps(experiment: Experiment, window: tuple[int, int]) -> list[int]:
    """Return steps that are even in log n but for a jitter, which keeps them from locking on to an oscillation."""
    generator = random.Random(0)
    places = [0, *(k + generator.uniform(-0.5, 0.5) for k in range(1, _SAMPLES - 1)), _SAMPLES - 1]
    steps = {round(window[0] * (window[1] / window[0]) ** (place / (_SAMPLES - 1))) for place in places}
    if experiment.whole_history:
        others = np.geomspace(1, experiment.steps, _SAMPLES).round().astype(int).tolist()
        steps |= {step for step in others if not window[0] <= step <= window[1]}
    return sorted(steps | set(experiment.snapshots))


def _mesh(scheme: Scheme, experiment: Experiment) -> tuple[int, int]:
    """Return the number of nodes, and how many of them, from the side, are looked at."""
    if experiment.points is not None:
        return experiment.points, experiment.points
    program = scheme.program
    if not program.step.boundaries:
        raise InputError("a periodic scheme has no half-line, so it needs a mesh size J")
    speed = max(1, *(abs(node) for step in (program.step, *program.first_steps) for node in step.bulk.nodes_read))
    reached = experiment.node + program.minimum_points + speed * experiment.steps
    # About a base state the far side makes rounding errors, and may amplify them: they must not get here either.
    return (2 * reached if program.about else reached + program.minimum_points), reached


def _initial(scheme: Scheme, experiment: Experiment, run: Perturbation) -> tuple[Array, dict[Memory, float] | None]:
    """Return the first perturbation, with its nodes counted from the side, and that of the side's memory."""
    program, state = scheme.program, np.zeros_like(run.state)
    boundary = program.step.boundaries.get(experiment.side)
    generator = random.Random(0)
    if not experiment.initial and boundary and boundary.writes:
        targets = [target for target in boundary.writes if isinstance(target, Value) or "[" not in target.name]
        impulse = {target: generator.uniform(0.5, 1) for target in targets}
        for target, value in impulse.items():
            if isinstance(target, Value):
                state[target.component, target.node] = value
        return state, {target: value for target, value in impulse.items() if isinstance(target, Memory)}
    if not 0 <= experiment.node < state.shape[1]:
        raise InputError(f"the node {experiment.node} is not on the mesh")
    directions = dict(zip(map(str, program.components), np.eye(len(state)), strict=True))
    generic = {name: generator.uniform(0.5, 1) for name in directions}
    directions |= zip(map(str, program.conserved), run.equilibria.T, strict=True)
    for name, value in (experiment.initial or generic).items():
        if name not in directions:
            raise InputError(f"'{name}' is no conserved moment or population{suggestion(name, directions)}")
        state[:, experiment.node] += value * directions[name]
    if not state.any():
        raise InputError("the initial perturbation is zero, so nothing could grow")
    return state, None
