"""Go down from one point to a local minimum of the largest reflection."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.optimize import minimize

from lbmverify.analysis.design.landscape import NOISE, Landscape
from lbmverify.solver.numeric import Array

_ROUNDS, _ITERATIONS = 8, 25
_SETTLED = 0.999  # a round that leaves more than this share of the reflection is the last
_LONGEST_UNIT = 1 / 8  # of a weight's bounds
_NUDGE = 1e-6  # for difference quotients, in the units of a round
_OUT_OF_BOUNDS = 1e-9


def descended(landscape: Landscape, start: Array, moving: Sequence[int], stably: bool) -> Array:
    """Return a local minimum of the largest |R|, over the weights in `moving`. Stability counts only with `stably`.

    The largest of several functions has corners, so SLSQP is given the smooth problem

        least t,   subject to |R_k(w)| <= t for each sample k.

    A good rule lies in a valley that is thousands of times longer than wide. So each round takes the singular vectors
    of dR/dw as its axes, with units in which one step changes R by about its own size.
    """

    def standing(point: Array) -> tuple[float, float]:
        if stably:
            missed = landscape.violation(point[None])[0]
        else:
            missed = max(-landscape.within_bounds(point[None]).min() - _OUT_OF_BOUNDS, 0)
        return missed, landscape.reflection(point[None])[0]

    best, (missed, size) = start, standing(start)
    for _ in range(_ROUNDS if moving else 0):
        point = _one_round(landscape, best, _axes(landscape, best, moving, size), size, stably)
        now_missed, now_size = standing(point)
        if (now_missed, now_size) >= (missed, size):
            break
        settled = now_missed >= _SETTLED * missed and (now_size > _SETTLED * size or now_size <= NOISE)
        best, missed, size = point, now_missed, now_size
        if settled:
            break
    return best


def _axes(landscape: Landscape, point: Array, moving: Sequence[int], size: float) -> Array:
    """Return the axes of a round, as rows."""
    steps = np.diag(landscape.high - landscape.low)[list(moving)]
    slopes = _slopes(landscape.coefficients, point, steps) / size
    directions, singular, _ = np.linalg.svd(np.hstack([slopes.real, slopes.imag]) / np.sqrt(slopes.shape[1]))
    rates = np.full(len(moving), 1 / _LONGEST_UNIT)
    rates[: len(singular)] = np.maximum(singular, 1 / _LONGEST_UNIT)
    return np.asarray((directions / rates).T @ steps)


def _slopes(function: Callable[[Array], Any], point: Array, axes: Array) -> Any:
    """Return the derivatives along each axis, as rows."""
    ahead, behind = np.split(function(point + _NUDGE * np.vstack([axes, -axes])), 2)
    return (ahead - behind) / (2 * _NUDGE)


def _one_round(landscape: Landscape, origin: Array, axes: Array, size: float, stably: bool) -> Array:
    """The unknowns are the coordinates along the axes, and last the bound t on |R| over `size`."""

    def constraint(function: Callable[[Array], Any], bound: int = 0) -> dict[str, Any]:
        def values(unknowns: Array) -> Array:
            return np.asarray(function((origin + unknowns[:-1] @ axes)[None])[0] + bound * unknowns[-1])

        def slopes(unknowns: Array) -> Array:
            along = _slopes(function, origin + unknowns[:-1] @ axes, axes)
            return np.vstack([along, np.full(along.shape[1], bound)]).T

        return {"type": "ineq", "fun": values, "jac": slopes}

    constraints = [
        constraint(lambda points: -abs(landscape.coefficients(points)) / size, bound=1),
        constraint(landscape.within_bounds),
    ]
    if stably:
        constraints.append(constraint(landscape.spare_margins))
    last = np.eye(len(axes) + 1)[-1]
    options = {"maxiter": _ITERATIONS, "ftol": 1e-5}
    found = minimize(
        lambda x: x[-1], last, jac=lambda _: last, method="SLSQP", constraints=constraints, options=options
    )
    return np.asarray(np.clip(origin + np.nan_to_num(found.x[:-1]) @ axes, landscape.low, landscape.high))
