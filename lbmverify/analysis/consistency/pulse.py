"""An exact solution of a wave equation, which obeys the conditions that the scheme's sides impose."""

import math

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_zero, sign_of
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Recurrence
from lbmverify.analysis.consistency.corresponding.combination import ONE, Nodal
from lbmverify.analysis.consistency.corresponding.derivation import derivation_of
from lbmverify.analysis.consistency.corresponding.recurrence import inward, opposite
from lbmverify.analysis.consistency.data_units import data_powers
from lbmverify.analysis.runs.convergence import T, X, declared_wall
from lbmverify.analysis.runs.equation import equation_of
from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

_WIDTHS = 12
"""The domain is so many times as wide as the pulse, whose value at a side is then below rounding at the start."""
_HIGHEST_DERIVATIVE = 6
"""A side's condition is looked for among the derivatives up to this one."""


class Pulse:
    """A bump at rest in the middle. It parts into two waves, and each side sends back its share of what arrives.

    That is d'Alembert's solution, continued by images. It starts with u_t = 0, as a first step that reads only u must.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        ((left, right),), (name,) = equation_of(scheme).sides, scheme.program.conserved
        mixed, across = left.coeff(symbol(f"{name}_tx")), right.coeff(symbol(f"{name}_xx"))
        if sign_of(across) != 1:
            raise NotApplicable("no wave travels each way, so the exact 'solution' is needed")
        root = sympy.sqrt(mixed**2 + 4 * across)
        self.speeds: dict[Side, Expr] = {"left": (mixed - root) / 2, "right": (mixed + root) / 2}
        """That of the wave that goes towards each side."""

    def default_time(self, length: Expr) -> Expr:
        """Return the time by which the slower wave has met its side, and come half of the way back."""
        return 3 * length / (4 * min(map(abs, self.speeds.values())))

    def solution(self, length: Expr, time: Expr) -> Expr:
        """Return u in t, x and dx, up to a time."""
        bounded = bool(self.scheme.program.step.boundaries)
        bump = sympy.exp(-((_WIDTHS * (X / length - sympy.S.Half)) ** 2))
        profile = bump if bounded else sympy.sin(2 * sympy.pi * X / length)
        meetings = int(sympy.ceiling(time * max(map(abs, self.speeds.values())) / length)) if bounded else 0
        waves = []
        for first in SIDES:
            side, speed, other = first, self.speeds[first], self.speeds[opposite(first)]
            waves.append(other / (other - speed) * profile.xreplace({X: X - speed * T}))
            for _ in range(meetings):
                wall, back = declared_wall(self.scheme, side, length), self.speeds[opposite(side)]
                waves.append(self.reflection(side) * waves[-1].xreplace({T: T - (X - wall) / back, X: wall}))
                side = opposite(side)
        return sympy.Add(*waves)

    def reflection(self, side: Side) -> Expr:
        """Return the share of a long wave that a side sends back: -1 for u = 0, 1 for u_x = 0, and 0 if it absorbs.

        A side that reads g gets the pulse's own value, so it sends back nothing. In any other, the lowest derivative
        that its rows leave of the two waves must cancel.
        """
        rows = derivation_of(self.scheme, False).side(side)
        if any(datum.name in self.scheme.program.traces for row in rows for datum in row.data):
            return sympy.S.Zero
        data_powers(self.scheme, side, time_power=1)  # which refuses a rule that changes with the mesh
        if any(ONE in row.value for row in rows):
            raise NotApplicable(f"the {side} boundary doesn't keep u = 0, so the exact 'solution' is needed")
        for derivative in range(_HIGHEST_DERIVATIVE + 1):
            pairs = [[self._residual(row, derivative, towards) for towards in (side, opposite(side))] for row in rows]
            if pairs := [pair for pair in pairs if not all(map(is_zero, pair))]:
                arriving, leaving = pairs[0]
                if not is_zero(leaving) and all(is_zero(a * leaving - b * arriving) for a, b in pairs):
                    return sympy.simplify(-arriving / leaving)
                break
        raise NotApplicable(f"the {side} boundary does not fix the wave that leaves it")

    def _residual(self, row: Recurrence, derivative: int, towards: Side) -> Expr:
        """Return the weight of one derivative of f in the residual of a row on the wave f(t - x/speed)."""
        velocity = self.scheme.substituted(self.scheme.program.lattice_velocity)
        steps_per_node = inward(row.place.side) * velocity / self.speeds[towards]
        terms = [(row.place.target, -1), *(item for item in row.value.items() if isinstance(item[0], Nodal))]
        moments = (weight * (atom.time - steps_per_node * atom.node) ** derivative for atom, weight in terms)
        return sympy.Add(*moments) / math.factorial(derivative)
