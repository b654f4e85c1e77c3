"""The convergence test of a wave equation, and the order that it should show."""

import math
from collections.abc import Iterator, Mapping

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_zero, sign_of
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Recurrence
from lbmverify.analysis.consistency.corresponding.combination import ONE, Nodal
from lbmverify.analysis.consistency.corresponding.derivation import derivation_of
from lbmverify.analysis.consistency.corresponding.recurrence import inward, opposite
from lbmverify.analysis.consistency.data_units import data_powers, exact_data
from lbmverify.analysis.consistency.diffusion import LimitingOrder, least_order
from lbmverify.analysis.runs.convergence import T, X, declared_wall
from lbmverify.analysis.runs.equation import equation_of
from lbmverify.analysis.runs.wave_operator import wave_terms
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

_WIDTHS = 12
"""The domain is so many times as wide as the pulse, whose value at a side is then below rounding at the start."""
_HIGHEST_DERIVATIVE = 6
"""Conditions and errors are looked for among the derivatives up to this one."""
_DERIVATIVES = range(_HIGHEST_DERIVATIVE + 1)


class Pulse:
    """A bump at rest in the middle. It parts into two waves, and each side sends back its share of what arrives.

    That is d'Alembert's solution, continued by images. It starts with u_t = 0, as a first step that reads only u must.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.scheme, self._velocity = scheme, scheme.substituted(scheme.program.lattice_velocity)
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
            side = first
            waves.append(self._share(first) * profile.xreplace({X: X - self.speeds[first] * T}))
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
        rows = self._rows(side)
        if any(datum.name in self.scheme.program.traces for row in rows for datum in row.data):
            return sympy.S.Zero
        if any(ONE in row.value for row in rows):
            raise NotApplicable(f"the {side} boundary doesn't keep u = 0, so the exact 'solution' is needed")
        for derivative in _DERIVATIVES:
            pairs = [[self._residual(row, derivative, towards) for towards in (side, opposite(side))] for row in rows]
            if pairs := [pair for pair in pairs if not all(map(is_zero, pair))]:
                arriving, leaving = pairs[0]
                if not is_zero(leaving) and all(is_zero(a * leaving - b * arriving) for a, b in pairs):
                    return sympy.simplify(-arriving / leaving)
                break
        raise NotApplicable(f"the {side} boundary does not fix the wave that leaves it")

    def slope_data(self, side: Side, in_time: Expr, in_space: Expr) -> dict[str, Expr]:
        """Return the g of a rule that reads dx g and sets a first derivative, for these values of u_t and u_x."""
        data = {}
        for row in self._rows(side):
            terms, powers = self._nodal_terms(row), self._powers(side)
            for name in {datum.name for datum in row.data} & set(self.scheme.program.traces):
                if powers.get(name) == 1 and is_zero(sympy.Add(*(weight for _, weight in terms))):
                    weight = sum(row.value[datum] for datum in row.data if datum.name == name)
                    steps = sum(weight * atom.time for atom, weight in terms) / self._velocity
                    nodes = sum(weight * atom.node for atom, weight in terms) * inward(side)
                    if not is_zero(weight):
                        data[name] = -steps / weight * in_time - nodes / weight * in_space
        return data

    def predicted_order(self) -> LimitingOrder:
        """Return the order in L² of a stable scheme, for data that start at rest and away from the sides.

        A term Δx^p of the bulk's modified equation gives p. An error O(Δx^r) in the first step is one of O(Δx^(r-1))
        in u_t. One in a side's row is mended by the wave that leaves. If the row first sees the derivative d of that
        wave, the wave's size is O(Δx^(r-d)).
        """
        program = self.scheme.program
        if any(value.free_symbols for value in self.scheme.parameters.values()):
            raise NotApplicable("a prediction needs numbers for the parameters")
        if program.levels > 2 or program.sources or len(program.first_steps) > 1:
            raise Inconclusive("that of a wave equation is derived for two old time levels, and no sources")
        deepest = _HIGHEST_DERIVATIVE - 2
        bulk = (power for power, terms in enumerate(wave_terms(self.scheme, deepest)) if power and terms)
        seen = [LimitingOrder(power, "the bulk") for power in bulk]
        for row in derivation_of(self.scheme, False).bulk(1) if program.first_steps else ():
            errors = self._errors(row, {towards: self._share(towards) for towards in SIDES})
            seen += [LimitingOrder(power - 1, "the first step") for power, _ in errors]
        for side in program.step.boundaries:
            seen += self._limits_at(side)
        return least_order(seen, [deepest])

    def _limits_at(self, side: Side) -> Iterator[LimitingOrder]:
        row, *others = self._rows(side)
        seen = next((each for each in _DERIVATIVES if not is_zero(self._residual(row, each, opposite(side)))), None)
        if others or seen is None or seen > 2 or not {each.name for each in row.data} <= exact_data(self.scheme):
            raise Inconclusive(f"the {side} boundary should be one condition on u, or on its first two derivatives")
        wall = self.scheme.substituted(self.scheme.program.wall_offsets.get(side, sympy.S.Zero))
        if row.data:
            for towards in SIDES:
                for power, _ in self._errors(row, {towards: sympy.S.One}, wall):
                    yield LimitingOrder(power - seen, f"the {side} boundary")
            return
        waves, offset = {side: sympy.S.One, opposite(side): self.reflection(side)}, sympy.Dummy()
        for power, error in self._errors(row, waves, offset):
            if not is_zero(error.xreplace({offset: wall})):
                cause = f"the {side} boundary"
                if power == seen + 1 and error.has(offset):
                    (better,) = sympy.solve(error, offset)
                    cause += f", which would suit a 'wall_offset' of {written(better)}"
                yield LimitingOrder(power - seen, cause)

    def _errors(
        self, row: Recurrence, waves: Mapping[Side, Expr], wall: Expr = sympy.S.Zero
    ) -> Iterator[tuple[int, Expr]]:
        """Yield each power of Δx in the residual of a row on a sum of the two waves, with its weight."""
        for power in _DERIVATIVES:
            parts = (
                size * (self._residual(row, power, towards, wall) + self._from_data(row, power, towards))
                for towards, size in waves.items()
            )
            if not is_zero(error := sympy.expand(sympy.Add(*parts))):
                yield power, error

    def _residual(self, row: Recurrence, derivative: int, towards: Side, wall: Expr = sympy.S.Zero) -> Expr:
        """Return the weight of one derivative of f that the nodes of a row give to the wave f(t - x/speed).

        x is counted from `wall` nodes beyond the last. Two waves meet a side as the same f, and start with the same
        shape in x. So in a first step the wave is f(x - speed t).
        """
        steps_per_node = inward(row.place.side) * self._velocity / self.speeds[towards]
        delays = [(atom.time - steps_per_node * (atom.node + wall), weight) for atom, weight in self._nodal_terms(row)]
        unit = -1 / steps_per_node if row.place.step else sympy.S.One
        moments = (weight * (unit * delay) ** derivative for delay, weight in delays)
        return sympy.Add(*moments) / math.factorial(derivative)

    def _from_data(self, row: Recurrence, derivative: int, towards: Side) -> Expr:
        """Return the same weight for the row's data. Each Δx before a datum must go with a derivative."""
        side, total = row.place.side, sympy.S.Zero
        if side is None:
            return total
        slopes = self.slope_data(side, sympy.S.One, -1 / self.speeds[towards])
        for datum in row.data:
            name, times = self.scheme.program.derivatives.get(datum.name, (datum.name, 0))
            power = times + 1 if name in slopes else times
            if self._powers(side).get(datum.name, 0) != power:
                raise Inconclusive(f"the {side} boundary should read {datum.name} with one dx for each derivative")
            if (later := derivative - power) >= 0:
                size = row.value[datum] * slopes.get(name, 1) * self._velocity**power
                total += size * datum.time**later / math.factorial(later)
        return total

    def _share(self, towards: Side) -> Expr:
        """Return the part of a bump at rest that goes towards a side."""
        other = self.speeds[opposite(towards)]
        return other / (other - self.speeds[towards])

    def _rows(self, side: Side) -> list[Recurrence]:
        self._powers(side)  # which refuses a rule that changes with the mesh
        return derivation_of(self.scheme, False).side(side)

    def _powers(self, side: Side) -> Mapping[str, int]:
        return data_powers(self.scheme, side, time_power=1)

    @staticmethod
    def _nodal_terms(row: Recurrence) -> list[tuple[Nodal, Expr]]:
        reads = [(atom, weight) for atom, weight in row.value.items() if isinstance(atom, Nodal)]
        return [(row.place.target, sympy.S.NegativeOne), *reads]
