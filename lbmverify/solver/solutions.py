"""Exact solutions of conservation laws on the whole line, to measure errors against."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from lbmverify.errors import NotApplicable
from lbmverify.solver.numeric import Array

Profile: TypeAlias = Callable[[Array], Array]
"""Gives one row for each conserved moment, at the points x."""
Solution: TypeAlias = Callable[[Any, Any], Array]
"""Gives one row for each conserved moment, at the times t and points x, which are broadcast together."""

_BISECTIONS = 60
_SECANTS = 12
_SHOCK_SAMPLES = 4001
_REAL = 1e-12  # a speed whose imaginary part is smaller is real, up to rounding
_INDEPENDENT = 1e8  # eigenvectors with a larger condition number are those of a Jordan block, split by rounding
_FIRST_BRACKET = 1e-9  # keeps a bracket from being empty where nothing moves


def advection(initial: Profile, jacobian: Array) -> Solution:
    """Return the solution of u_t + A u_x = 0, where A is `jacobian`.

    With A = R diag(c) R^-1, the part along each eigenvector r_k travels at its eigenvalue c_k:

        u(t, x) = sum over k of r_k (R^-1 u(0, x - c_k t))_k.
    """
    speeds, waves = np.linalg.eig(jacobian)
    if np.abs(speeds.imag).max() > _REAL or np.linalg.cond(waves) > _INDEPENDENT:
        raise NotApplicable("the conservation law is not hyperbolic, so it has no travelling waves to compare with")
    parts = np.linalg.inv(waves)

    def solution(t: Any, x: Any) -> Array:
        amplitudes = [parts[k] @ initial(np.atleast_1d(x - speed * t)) for k, speed in enumerate(speeds.real)]
        return np.asarray((waves @ np.array(amplitudes)).real, dtype=np.float64)

    return solution


def characteristics(initial: Profile, speed: Callable[[Array], Array]) -> Solution:
    """Return the smooth solution that is constant along lines of slope `speed(u)`: a scalar law's, or a simple wave.

        u(t, x) = u(0, foot),   where   foot + t speed(u(0, foot)) = x.

    The foot is unique until lines cross, which is refused.
    """

    def solution(t: Any, x: Any) -> Array:
        t, x = np.broadcast_arrays(np.atleast_1d(t), x)
        reach = float(np.abs(t).max())
        width = reach * float(np.abs(speed(initial(x))).max()) + _FIRST_BRACKET

        def miss(foot: Array) -> Array:
            return np.asarray(foot + t * speed(initial(foot)) - x)

        for _ in range(_BISECTIONS):
            if np.all(miss(x - width) <= 0) and np.all(miss(x + width) >= 0):
                break
            width *= 2
        feet = np.linspace(x.min() - width, x.max() + width, _SHOCK_SAMPLES)
        if not np.all(np.diff(feet + reach * speed(initial(feet))) > 0):
            raise NotApplicable(f"the solution is not smooth up to t = {reach:g}: its characteristics cross")
        return initial(_root(miss, x - width, x + width, x))

    return solution


def _root(function: Callable[[Array], Array], low: Array, high: Array, point: Array) -> Array:
    """Return where each value of an increasing function, whose slope is about 1, changes sign between two ends.

    Secant steps from `point` settle a smooth function. Bisection finishes whatever they leave, such as a jump.
    """
    rounding = 2.0**-51 * np.maximum(np.abs(low), np.abs(high))
    value, slope = function(point), np.ones_like(point)
    for step in range(_SECANTS + _BISECTIONS):
        if (settled := np.abs(value) <= rounding).all():
            break
        low, high = np.where(value < 0, point, low), np.where(value < 0, high, point)
        with np.errstate(all="ignore"):
            secant = point - value / slope
            usable = (step < _SECANTS) & (low < secant) & (secant < high)
            following = np.where(settled, point, np.where(usable, secant, (low + high) / 2))
            new = function(following)
            point, value, slope = following, new, (new - value) / (following - point)
    return point
