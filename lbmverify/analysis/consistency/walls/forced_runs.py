"""Measure a wall's position and slip in runs of the scheme itself, which check their derivation."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.consistency.walls.steady import bulk_response, resting
from lbmverify.errors import Inconclusive
from lbmverify.scheme.forces import force_name
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.binding import simulation
from lbmverify.solver.numeric import Array, real

ACCURACY = 1e-4
"""What a measurement is good to, as a part of 1 + its size."""
_EXTRA_NODES = (2, 5, 8, 14, 22, 32, 46, 66, 98)
"""Of each channel, beyond the fewest that the scheme needs."""
_PEAK = 1e-4
"""The height of the parabola. Its cube, and rounding, are both below 1e-8 of it."""
_SETTLED = 1e-10
"""A state is steady if it changes by less than this part of itself from one look to the next."""
_LOOKS_PER_CROSSING, _MOST_LOOKS, _LOOKS_COMBINED = 30, 150, 8
"""A crossing is the time J²/viscosity. So seldom, a look sees only a handful of modes that have not yet decayed."""
_BLOWN_UP = 1e4
"""So far from the base state, rounding hides the parabola. A wall that is held at a value moves a run less."""
_FEWEST_STEPS = 8
"""Between two looks."""
_MOST_UPDATES = 10**8
"""Of a value at a node, between two looks. That takes about a second."""


@dataclass(frozen=True)
class MeasuredWall:
    position: float
    slip: float
    viscosity: float
    points: tuple[int, int]
    """The nodes of the two channels that gave this."""
    profile: tuple[float, ...]
    """In the narrower of them, from this wall inwards, over -u''."""


@dataclass(frozen=True)
class _Parabola:
    """The middle of a steady profile, as u/u'' = j²/2 + slope j + value, with j counted from the wall's last node."""

    slope: float
    value: float
    viscosity: float
    profile: Array


def measured_wall(scheme: Scheme, side: Side, moment: str | None = None) -> MeasuredWall:
    """Return the wall that forced runs show, with the scheme's own rule on the other side.

    The steady profiles that a wall allows are u/u'' = j²/2 + b + slope (j + position), whatever the other side does.
    So two channels of different widths give the position and b, and the slip is -8 (position²/2 + b). The channels
    grow until the result stays the same, which shows that the walls' layers no longer reach the middle.
    """
    scheme, index = resting(scheme, moment)
    viscosity, bending = map(real, bulk_response(scheme, index, side))
    if viscosity <= 0:
        raise Inconclusive("the viscosity is not positive, so no run settles")
    narrower, earlier = None, None
    for extra in _EXTRA_NODES:
        wider = _steady_parabola(scheme, index, side, scheme.program.minimum_points + extra, viscosity, bending)
        if narrower is not None:
            wall = _between(narrower, wider)
            is_same = earlier and agree(wall.position, earlier.position) and agree(wall.slip, earlier.slip)
            if is_same and agree(wall.viscosity / viscosity, 1):
                return wall
            earlier = wall
        narrower = wider
    raise Inconclusive(f"forced runs on up to {len(wider.profile)} nodes do not agree on the wall")


def agree(measurement: float, value: float) -> bool:
    return abs(measurement - value) <= ACCURACY * (1 + abs(value))


def _between(narrower: _Parabola, wider: _Parabola) -> MeasuredWall:
    if agree(wider.slope, narrower.slope):
        raise Inconclusive("in forced runs, the profile's slope at the boundary does not change with the width")
    position = (wider.value - narrower.value) / (wider.slope - narrower.slope)
    slip = -8 * (position**2 / 2 + narrower.value - narrower.slope * position)
    points = (len(narrower.profile), len(wider.profile))
    return MeasuredWall(position, slip, wider.viscosity, points, tuple(narrower.profile.tolist()))


def _steady_parabola(
    scheme: Scheme, moment: int, side: Side, points: int, viscosity: float, bending: float
) -> _Parabola:
    """`bending` is the curvature that the bulk is derived to have under a force of 1."""
    force = float(f"{-8 * _PEAK / (bending * points**2):.0e}")
    steps = max(_FEWEST_STEPS, math.ceil(points**2 / viscosity / _LOOKS_PER_CROSSING))
    u = _steady_response(scheme, moment, points, force, steps)
    if scheme.program.is_lattice:
        u += force / 2
    if side == "right":
        u = u[::-1]
    middle = points // 2
    before, at, after = u[middle - 1 : middle + 2].tolist()
    second_difference = before - 2 * at + after
    if second_difference == 0:
        raise Inconclusive(f"on {points} nodes, a forced run settles on no parabola")
    curvature = bending * force  # the second difference has the layers' tails in it, which j² would magnify
    slope = (after - before) / 2 / curvature - middle
    value = at / curvature - middle**2 / 2 - slope * middle
    return _Parabola(slope, value, viscosity * curvature / second_difference, u / -curvature)


def _steady_response(scheme: Scheme, moment: int, points: int, force: float, steps: int) -> Array:
    """Return the limit of a moment's response to a force, looking at a run after every `steps` steps.

    The response is half the difference of runs with opposite forces, so it has neither the base state nor the square
    of the force. Its limit is the mean of the last few looks that changes least (reduced rank extrapolation).
    """
    start = np.outer(base_state(scheme), np.ones(points))
    if steps * start.size > _MOST_UPDATES:
        raise Inconclusive("the viscosity is so small that a forced run would take too long")
    parameter = force_name(list(scheme.program.conserved)[moment])
    pushed, pulled = (simulation(scheme.at({parameter: each}), start) for each in (force, -force))
    states: deque[Array] = deque([np.zeros(start.size)], maxlen=_LOOKS_COMBINED + 1)
    profiles: deque[Array] = deque(maxlen=_LOOKS_COMBINED)
    for _ in range(_MOST_LOOKS):
        with np.errstate(all="ignore"):
            pushed.advance(steps)
            pulled.advance(steps)
        if not np.abs([pushed.state - start, pulled.state - start]).max() < _BLOWN_UP:
            raise Inconclusive(f"a forced run on {points} nodes blows up, so the steady profile is not reached")
        states.append((pushed.state - pulled.state).ravel() / 2)
        profiles.append((pushed.conserved()[moment] - pulled.conserved()[moment]) / 2)
        changes = np.diff(states, axis=0)
        weights = _weights_of_least_mean(changes)
        if np.abs(weights @ changes).max() <= _SETTLED * np.abs(weights @ np.array(states)[1:]).max():
            limit: Array = weights @ np.array(profiles)
            return limit
    raise Inconclusive(f"a forced run on {points} nodes does not settle in {pushed.time} steps")


def _weights_of_least_mean(rows: Array) -> Array:
    """Return the weights, with a sum of 1, that make the shortest combination of the rows."""
    earlier = np.linalg.lstsq((rows[-1] - rows[:-1]).T, rows[-1], rcond=None)[0]
    return np.append(earlier, 1 - earlier.sum())
