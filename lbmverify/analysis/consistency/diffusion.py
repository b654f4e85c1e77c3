"""The convergence test of a scheme that diffuses, or of the shear in a flow, and the order that it should show."""

from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.simplify.fu import TR8

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.corresponding.combination import ONE, Nodal
from lbmverify.analysis.consistency.corresponding.derivation import derivation_of
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.data_units import data_powers
from lbmverify.analysis.consistency.walls.position import POWERS, WallCondition, wall_condition
from lbmverify.analysis.runs.convergence import DT, DX, T, X
from lbmverify.analysis.runs.equation import at_rest, diffuses, kind_of, shear_moment
from lbmverify.analysis.runs.long_waves import LongWaves
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

_SMALL = sympy.Rational(1, 1000)
"""The amplitude of the default wave in a nonlinear flow. By symmetry its square has no effect on the shear."""
_STEADY = sympy.Rational(1, 10)
"""That of a steady flow. Its nonlinear terms cancel, so it may be large beside rounding."""
_WAVE_NUMBER, _PHASE = 2, sympy.S.Half
"""Those of the default wave where the walls leave them free. Neither u nor a derivative is then zero at a wall."""
_ANYWHERE = {T: sympy.Rational(1, 101), X: sympy.Rational(11, 37), DX: sympy.Rational(1, 43), DT: sympy.Rational(1, 47)}


class LimitingOrder(NamedTuple):
    """A predicted order, and the place that keeps it from being higher."""

    order: float
    cause: str


def least_order(seen: list[LimitingOrder], unseen: list[int]) -> LimitingOrder:
    """Return the least order that was seen, unless an error that was not derived may have a lower one."""
    least = min(seen, key=lambda limit: limit.order, default=None)
    if least is None or least.order > min(unseen, default=least.order):
        raise Inconclusive(f"the order is at least {min(unseen)}, and the errors beyond that are not derived")
    return least


class Diffusing:
    """The conserved moment of a scheme that obeys u_t = D u_xx under Δt ∝ Δx². A flow is taken at rest."""

    def __init__(self, scheme: Scheme) -> None:
        if not diffuses(scheme):
            if kind_of(scheme) == "diffusion":
                raise NotApplicable("the walls and the exact 'solution' of a system that diffuses are not derived")
            raise NotApplicable("the scheme doesn't diffuse, so it has no limit under Δt ∝ Δx²")
        shear = shear_moment(scheme)
        self.scheme = scheme if shear is None else at_rest(scheme)
        self.moment = shear or 0
        form = linear_form(self.scheme)
        self.name = form.moment_names[self.moment]
        self.waves = LongWaves(form.stencil, form, self.moment)
        self.diffusivity = form.lattice_velocity * self.waves.rate(2)
        self.sides: list[Side] = list(form.boundaries)
        program = self.scheme.program
        self.base = [self.scheme.substituted(program.about.get(name, sympy.S.Zero)) for name in program.conserved]

    def wall(self, side: Side) -> WallCondition:
        return wall_condition(self.scheme, side, self.moment)

    def offset(self, side: Side) -> Expr:
        """Return how many nodes beyond the last a side's data are taken: as the file says, or else at its wall."""
        declared = self.scheme.program.wall_offsets
        return self.scheme.substituted(declared[side]) if side in declared else self.wall(side).position

    def wall_place(self, side: Side, length: Expr) -> Expr:
        """Return the x of a wall, in dx."""
        return (0 if side == "left" else length) - inward(side) * self.offset(side) * DX

    def predicted_order(self) -> LimitingOrder:
        """Return the order in L² for general smooth data, with each datum taken at its wall, if the scheme is stable.

        A term ε^p of log z, beyond D ε², is an error O(Δx^(p - 2)) in the equation. A wall's error is not damped, so
        it gives its own order. A layer O(Δx^p) in a few nodes gives p + 1/2. The start at equilibrium errs by O(Δx²)
        at most, and so does a first step.
        """
        if any(value.free_symbols for value in self.scheme.parameters.values()):
            raise NotApplicable("a prediction needs numbers for the parameters")
        bulk = next((power for power in range(3, POWERS + 1) if not is_zero(self.waves.rate(power))), None)
        seen = [] if bulk is None else [LimitingOrder(bulk - 2, "the bulk")]
        unseen = [POWERS - 1] if bulk is None else []
        for side in self.sides:
            wall = self.wall(side)
            if wall.derivative > 1:
                raise Inconclusive(f"the {side} boundary only extrapolates {self.name}, so it adds up its errors")
            if wall.layer is not None:
                seen.append(LimitingOrder(wall.layer + 1 / 2, f"a layer at the {side} boundary"))
            if self.lacks_dx(side):
                seen.append(LimitingOrder(-1, f"the {side} boundary, which takes {wall.datum} for Δx·{self.name}_x"))
            elif not self._is_consistent(side):
                seen.append(LimitingOrder(0, f"the {side} boundary, where {self.name} does not tend to {wall.datum}"))
            elif not is_zero(self.offset(side) - wall.position):
                seen.append(LimitingOrder(1, f"the {side} boundary, whose wall is not at its 'wall_offset'"))
            elif wall.is_sharp:
                seen.append(LimitingOrder(wall.order, f"the {side} boundary"))
            else:
                unseen.append(wall.order)
        if self.scheme.program.is_lattice or self.scheme.program.first_steps:
            unseen.append(2)
        return least_order(seen, unseen)

    def default_solution(self, length: Expr) -> Expr:
        """Return a sine that decays. At a wall that reads no datum, it has a zero or an extreme as the wall demands."""
        places = {side: self.wall_place(side, length) for side in self.sides if self.wall(side).datum is None}
        phases = {side: self.wall(side).derivative % 2 * sympy.pi / 2 for side in places}
        if not self.sides:
            angle = 2 * sympy.pi * X / length
        elif not places:
            angle = _WAVE_NUMBER * X / length + _PHASE
        elif len(places) == 1:
            (side,) = places
            angle = _WAVE_NUMBER * (X - places[side]) / length + phases[side]
        else:
            turn = sympy.pi if phases["left"] == phases["right"] else sympy.pi / 2
            angle = turn * (X - places["left"]) / (places["right"] - places["left"]) + phases["left"]
        amplitude = 1 if is_linear(self.scheme) else _SMALL
        return amplitude * sympy.exp(-self.diffusivity * angle.diff(X) ** 2 * T) * sympy.sin(angle)

    def evolved(self, initial: Expr) -> Expr:
        """Return the solution on the whole line, for a sum of polynomials, sines and exponentials."""
        terms = []
        for term in sympy.Add.make_args(sympy.expand(TR8(initial), power_exp=False)):  # products of sines, as sums
            if term.is_polynomial(X):
                powers = range(sympy.degree(term, X) // 2 + 1) if term.has(X) else [0]
                terms += [(self.diffusivity * T) ** i / sympy.factorial(i) * term.diff(X, 2 * i) for i in powers]
            elif not (rate := sympy.simplify(term.diff(X, 2) / term)).has(X):
                terms.append(sympy.exp(self.diffusivity * rate * T) * term)
            else:
                raise NotApplicable(f"how {term} diffuses is not derived, so the exact 'solution' is needed")
        return sympy.Add(*terms)

    def steady_profile(self, length: Expr, forced: bool) -> Expr:
        """Return Poiseuille's parabola if `forced`, and otherwise Couette's line.

        A wall that sets the value is at rest, but for one of Couette's. At any other wall the parabola has its top.
        """
        left, right = (self.wall_place(side, length) / length for side in self.sides)
        x = X / length
        setting = [side for side in self.sides if not self.wall(side).derivative]
        driving = [side for side in self.sides if self.wall(side).datum is not None]
        if forced and setting:
            first = left if "left" in setting else 2 * left - right
            last = right if "right" in setting else 2 * right - left
            return _STEADY * (x - first) * (last - x)
        if not forced and "left" in setting and "right" in driving:
            return _STEADY * (x - left)
        if not forced and "right" in setting and "left" in driving:
            return _STEADY * (right - x)
        needed = "" if forced else ", opposite one that reads a datum"
        raise NotApplicable(f"this steady flow needs a wall that sets {self.name}{needed}")

    def wall_data(self, disturbance: Expr, length: Expr, sides: list[Side]) -> dict[tuple[Side, str], Expr]:
        """Return each wall's datum, in t and dx, for a solution that differs by `disturbance` from the base state."""
        data = {}
        for side in sides:
            wall = self.wall(side)
            if wall.datum is not None:
                value = self.datum_for(side, disturbance.diff(X, self.derivative_given(side)))
                data[side, wall.datum] = self._datum_at_base(side) + value.xreplace({X: self.wall_place(side, length)})
        return data

    def _datum_at_base(self, side: Side) -> Expr:
        """A linear scalar's file may give a datum any value, since no state needs to be steady for it."""
        if self._is_linear_scalar:
            return sympy.S.Zero if self.derivative_given(side) else self.base[0]
        return self.scheme.substituted(self.scheme.program.data[self.wall(side).datum or ""])

    def level(self, length: Expr) -> Expr:
        """Return the steady line that has the value at which each wall without a datum holds the moment."""
        if not self._is_linear_scalar:
            return self.base[self.moment]
        if _adds_constant(self.scheme, None):
            raise NotApplicable("each step adds a constant. Write it as the 'force', or give the exact 'solution'")
        held = {side: value for side in self.sides if (value := self.held_value(side)) is not None}
        if len(held) < 2:
            return next(iter(held.values()), self.base[0])
        left, right = (self.wall_place(side, length) for side in SIDES)
        return held["left"] + (held["right"] - held["left"]) * (X - left) / (right - left)

    def held_value(self, side: Side) -> Expr | None:
        """Return the value that a wall gives the moment, if it gives one and reads no datum."""
        wall = self.wall(side)
        holds_value = wall.datum is None and not wall.derivative
        if not self._is_linear_scalar:
            return self.base[self.moment] if holds_value else None
        if not _adds_constant(self.scheme, side):
            return sympy.S.Zero if holds_value else None
        for row in derivation_of(self.scheme, False).side(side) if holds_value else ():
            kept = sympy.Add(*(weight for atom, weight in row.value.items() if isinstance(atom, Nodal)))
            if not is_zero(1 - kept):
                return row.value.get(ONE, sympy.S.Zero) / (1 - kept)
        raise NotApplicable(f"the {side} boundary adds a constant. Write it as a datum, or give the exact 'solution'")

    def check_fits(self, solution: Expr, length: Expr) -> None:
        """Refuse a solution on the whole line that is none between these walls, or has not the mesh's period."""
        if not self.sides and not _vanishes(solution.xreplace({X: length + X}) - solution):
            raise NotApplicable("'initial' is not periodic, so the exact 'solution' is needed")
        for side in (side for side in self.sides if self.wall(side).datum is None):
            derivative = self.wall(side).derivative
            value = self.held_value(side) or sympy.S.Zero
            if not _vanishes(solution.diff(X, derivative).xreplace({X: self.wall_place(side, length)}) - value):
                imposed = f"{self.name}_{'x' * derivative} = 0" if derivative else f"{self.name} = {written(value)}"
                raise NotApplicable(f"the {side} boundary sets {imposed} at x = wall_{side}, which 'initial' must keep")

    def derivative_given(self, side: Side) -> int:
        """Return which derivative a wall's datum stands for. A g with no dx before it is always the value."""
        wall = self.wall(side)
        return 0 if wall.datum in self.scheme.program.traces and not self._power(side) else wall.derivative

    def lacks_dx(self, side: Side) -> bool:
        """Return whether a wall sets the difference between two nodes to a datum that stands for the value."""
        wall = self.wall(side)
        return wall.datum is not None and wall.derivative == 1 and not self.derivative_given(side)

    def datum_for(self, side: Side, derivative: Expr) -> Expr:
        """Return the datum that stands for this value of the moment, or of its derivative.

        A value is given as it is, or for a flow as a velocity, so that a rule with a wrong weight is seen. A
        derivative's datum has no agreed units, so it gets those of the rule.
        """
        wall = self.wall(side)
        if self.derivative_given(side):
            return wall.weight * (inward(side) * DX) ** wall.derivative / DX ** self._power(side) * derivative
        is_velocity = wall.datum not in self.scheme.program.traces and is_zero(wall.weight * self._density - 1)
        return derivative / self._density if is_velocity else derivative

    def _is_consistent(self, side: Side) -> bool:
        """Return whether a wall makes the solution tend to what its datum stands for."""
        wall = self.wall(side)
        if wall.datum is None or self.derivative_given(side):
            return True
        return (
            not wall.derivative and not self._power(side) and is_zero(self.datum_for(side, sympy.S.One) - wall.weight)
        )

    def _power(self, side: Side) -> int:
        return data_powers(self.scheme, side, time_power=2).get(self.wall(side).datum or "", 0)

    @property
    def _is_linear_scalar(self) -> bool:
        return len(self.base) == 1 and is_linear(self.scheme)

    @property
    def _density(self) -> Expr:
        """The sum of a flow's populations at its base state. For one conserved moment it is 1."""
        program = self.scheme.program
        if len(program.conserved) == 1:
            return sympy.S.One
        return self.scheme.substituted(sympy.Add(*program.equilibrium).xreplace(program.about))


def _adds_constant(scheme: Scheme, side: Side | None) -> bool:
    """Return whether the bulk or a side of a linear scheme makes anything of a state and of data that are zero."""
    program = scheme.program
    update = program.step.boundaries[side] if side else program.step.bulk
    zero = dict.fromkeys([*update.reads, *program.components, *program.conserved], sympy.S.Zero)
    formulas = [*update.writes.values(), *program.collision]
    return not all(is_zero(scheme.substituted(formula.xreplace(zero))) for formula in formulas)


def _vanishes(formula: Expr) -> bool:
    """Return whether a formula in t, x and dx is zero at a point that is in no way special."""
    return bool(abs(formula.evalf(30, subs=_ANYWHERE)) < 1e-25)
