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
_SHOCK_SAMPLES = 4001


def advection(initial: Profile, jacobian: Array) -> Solution:
    """Return the solution of u_t + jacobian u_x = 0: each eigenvector's part travels at its eigenvalue."""
    speeds, waves = np.linalg.eig(jacobian)
    if np.abs(speeds.imag).max() > 1e-12 or np.linalg.cond(waves) > 1e8:
        raise NotApplicable("the conservation law is not hyperbolic, so it has no travelling waves to compare with")
    parts = np.linalg.inv(waves)

    def solution(t: Any, x: Any) -> Array:
        amplitudes = [parts[k] @ initial(np.atleast_1d(x - speed * t)) for k, speed in enumerate(speeds.real)]
        return np.asarray((waves @ np.array(amplitudes)).real, dtype=np.float64)

    return solution


def characteristics(initial: Profile, speed: Callable[[Array], Array]) -> Solution:
    """Return the smooth solution that is constant along lines of slope `speed(u)`: a scalar law's, or a simple wave.

    The foot of the line through (t, x) is found by bisection. It is unique until lines cross, which is refused.
    """

    def solution(t: Any, x: Any) -> Array:
        t, x = np.broadcast_arrays(np.atleast_1d(t), x)
        reach = float(np.abs(t).max())
        width = reach * float(np.abs(speed(initial(x))).max()) + 1e-9

        def miss(foot: Array) -> Array:
            return np.asarray(foot + t * speed(initial(foot)) - x)

        for _ in range(_BISECTIONS):
            if np.all(miss(x - width) <= 0) and np.all(miss(x + width) >= 0):
                break
            width *= 2
        feet = np.linspace(x.min() - width, x.max() + width, _SHOCK_SAMPLES)
        if not np.all(np.diff(feet + reach * speed(initial(feet))) > 0):
            raise NotApplicable(f"the solution is not smooth up to t = {reach:g}: its characteristics cross")
        low, high = x - width, x + width
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            short = miss(middle) < 0
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return initial((low + high) / 2)

    return solution
