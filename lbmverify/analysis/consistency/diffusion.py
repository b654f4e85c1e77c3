"""The convergence test of a scheme that diffuses, or of the shear in a flow, and the order that it should show."""

from dataclasses import replace
from typing import NamedTuple

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_zero, sign_of
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.walls.position import POWERS, WallCondition, wall_condition
from lbmverify.analysis.runs.convergence import DX, Problem, T, X
from lbmverify.analysis.runs.equation import at_rest, diffuses, shear_moment
from lbmverify.analysis.runs.long_waves import LongWaves
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

_SMALL = sympy.Rational(1, 1000)
"""The amplitude of the default wave in a nonlinear scheme, at which its cube is far below the errors."""
_WAVE_NUMBER, _PHASE = 2, sympy.S.Half
"""Those of the default wave where the walls leave them free. Neither u nor a derivative is then zero at a wall."""


class LimitingOrder(NamedTuple):
    """A predicted order, and the place that keeps it from being higher."""

    order: float
    cause: str


class Diffusing:
    """The conserved moment of a scheme that obeys u_t = D u_xx under Δt ∝ Δx². A flow is taken at rest."""

    def __init__(self, scheme: Scheme) -> None:
        if not diffuses(scheme):
            raise NotApplicable("the scheme doesn't diffuse, so it has no limit under Δt ∝ Δx²")
        shear = shear_moment(scheme)
        self.scheme = scheme if shear is None else at_rest(scheme)
        self.moment = shear or 0
        form = linear_form(self.scheme)
        self.name = form.moment_names[self.moment]
        self.waves = LongWaves(form.stencil, form, self.moment)
        self.diffusivity = form.lattice_velocity * self.waves.rate(2)
        self.sides: list[Side] = list(form.boundaries)

    def wall(self, side: Side) -> WallCondition:
        return wall_condition(self.scheme, side, self.moment)

    def wall_place(self, side: Side, length: Expr) -> Expr:
        """Return the x of a wall, in dx."""
        return (0 if side == "left" else length) - inward(side) * self.wall(side).position * DX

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
            if wall.datum in self.scheme.program.traces and (wall.derivative or not is_zero(wall.weight - 1)):
                seen.append(LimitingOrder(0, f"the {side} boundary, where {self.name} does not tend to {wall.datum}"))
            elif wall.is_sharp:
                seen.append(LimitingOrder(wall.order, f"the {side} boundary"))
            else:
                unseen.append(wall.order)
        if self.scheme.program.is_lattice or self.scheme.program.first_steps:
            unseen.append(2)
        least = min(seen, key=lambda limit: limit.order, default=None)
        if least is None or least.order > min(unseen, default=least.order):
            raise Inconclusive(f"the order is at least {min(unseen)}, and the errors beyond that are not derived")
        return least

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
        for term in sympy.Add.make_args(sympy.expand(initial, power_exp=False)):
            if term.is_polynomial(X):
                powers = range(sympy.degree(term, X) // 2 + 1) if term.has(X) else [0]
                terms += [(self.diffusivity * T) ** i / sympy.factorial(i) * term.diff(X, 2 * i) for i in powers]
            elif not (rate := sympy.simplify(term.diff(X, 2) / term)).has(X):
                terms.append(sympy.exp(self.diffusivity * rate * T) * term)
            else:
                raise NotApplicable(f"how {term} diffuses is not derived, so the exact 'solution' is needed")
        return sympy.Add(*terms)

    def wall_data(self, disturbance: Expr, length: Expr) -> dict[tuple[Side, str], Expr]:
        """Return each wall's datum, in t and dx, for a solution that differs by `disturbance` from the base state."""
        data, program = {}, self.scheme.program
        for side in self.sides:
            wall = self.wall(side)
            if wall.datum is not None:
                imposed = wall.weight * (inward(side) * DX) ** wall.derivative * disturbance.diff(X, wall.derivative)
                value = disturbance if wall.datum in program.traces else imposed
                base = self.scheme.substituted(program.data[wall.datum])
                data[side, wall.datum] = base + value.xreplace({X: self.wall_place(side, length)})
        return data


def completed(scheme: Scheme, problem: Problem) -> tuple[Scheme, Problem]:
    """Return what to run. Under the diffusive scaling, the problem gets its exact solution and the walls' data."""
    if problem.scaling == "acoustic" or (problem.solution and not diffuses(scheme)):
        return scheme, problem
    diffusing = Diffusing(scheme)
    if sign_of(diffusing.diffusivity) != 1:
        raise NotApplicable("the diffusivity is not positive, so the equation is ill-posed or trivial")
    program, moment = diffusing.scheme.program, diffusing.moment
    base = [diffusing.scheme.substituted(program.about.get(name, sympy.S.Zero)) for name in program.conserved]
    if not problem.solution:
        solution = list(problem.initial or base)
        if any(each != rest for index, (each, rest) in enumerate(zip(solution, base, strict=True)) if index != moment):
            raise NotApplicable(f"only {diffusing.name} diffuses, so any other disturbance needs the exact 'solution'")
        if problem.initial:
            solution[moment] = diffusing.evolved(solution[moment])
        else:
            solution[moment] += diffusing.default_solution(problem.length)
        scheme, problem = diffusing.scheme, replace(problem, solution=tuple(solution), compared=(moment,))
    data = diffusing.wall_data(problem.solution[moment] - base[moment], problem.length)
    return scheme, replace(problem, wall_data=tuple(data.items()))
