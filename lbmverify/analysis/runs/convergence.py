"""Errors against an exact solution on a sequence of meshes, and the order that they show."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, Literal

import numpy as np
import sympy
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.analysis.runs.equation import TIME_POWERS, Scaling
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.process.deadline import require_time
from lbmverify.scheme.program import Program, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.binding import any_bound, simulation
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.external import data_read
from lbmverify.solver.numeric import Array, numeric, real
from lbmverify.solver.series import ComputedSeries
from lbmverify.solver.simulation import Simulation
from lbmverify.solver.solutions import Profile, Solution, advection, characteristics

X = symbol("x")
T = symbol("t")
DX = symbol("dx")
DT = symbol("dt")

MESHES = tuple(itertools.accumulate(range(9), lambda points, _: points * 8 // 5, initial=50))
"""Ten meshes from 50 nodes, each with 8/5 as many as the one before."""
DEFAULT_MESHES: dict[Scaling, tuple[int, ...]] = {"acoustic": MESHES, "diffusive": (25, 40, 64, 102, 163)}
"""Under Δt ∝ Δx² the work grows like the cube of the number of nodes, so the meshes are coarser."""

ROUNDING = 1e-12
"""An error below this, relative to the solution, is rounding, and says nothing of the order."""

_ACCURACY_OF_DERIVATIVES = 12
"""A datum is differentiated by a central difference over the time steps. Its error is of this order in Δt."""

_UPDATES_PER_SECOND = 10**10
"""Of one value at one node. The quickest kernels reach about half of this."""
_MOST_STEPS = 10**9
"""Whatever the time limit. Such a run takes hours, and its rounding errors hide the order."""

_NONLINEAR_AMPLITUDE = sympy.Rational(1, 20)
"""The default wave about a base state is small, so that it stays smooth until the final time."""


@dataclass(frozen=True)
class Problem:
    """A smooth problem on [0, length], started at equilibrium and run for floor(time/Δt) steps.

    The default is a sine: sin(x), or one period of it on a periodic mesh. Each g is the exact solution's trace.
    Any formula may hold dx and dt.
    """

    initial: tuple[Expr, ...] = ()
    """Each conserved moment at t = 0, in x."""
    length: Expr = sympy.S.One
    time: Expr = sympy.S.One
    meshes: tuple[int, ...] = MESHES
    solution: tuple[Expr, ...] = ()
    """The exact solution in t and x, where it cannot be derived."""
    speed: Expr | None = None
    """For a simple wave of a nonlinear system, its speed in the conserved moments."""
    data: Mapping[str, Expr] = field(default_factory=dict, hash=False)
    """Boundary data, in t, x and the exact conserved moments at the boundary."""
    norm: Literal["L1", "L2", "max"] = "L2"
    scaling: Scaling = "acoustic"
    wall_data: tuple[tuple[tuple[Side, str], Expr], ...] = ()
    """Data by side and name, in t. They replace the traces, and `data` replaces them."""
    compared: tuple[int, ...] | None = None
    """The conserved moments whose error counts, if not all."""
    parameters: tuple[tuple[str, Expr], ...] = ()
    """The scheme's parameters that change with the mesh."""
    rounding: float = ROUNDING

    def steps_on(self, scheme: Scheme, points: int) -> tuple[Expr, Expr]:
        """Return Δx and Δt on a mesh."""
        program = scheme.program
        spacing = self.length / (points - 1 if program.step.boundaries else points)
        return spacing, spacing ** TIME_POWERS[self.scaling] / scheme.substituted(program.lattice_velocity)

    def scheme_on(self, scheme: Scheme, points: int) -> Scheme:
        """Return the scheme with the parameters that it has on a mesh. Its rules' dx and dt are among them."""
        steps = dict(zip((DX, DT), self.steps_on(scheme, points), strict=True))
        formulas = {name: symbol(name) for name in scheme.steps} | dict(self.parameters)
        return scheme.at({name: formula.xreplace(steps) for name, formula in formulas.items()}) if formulas else scheme

    def on_mesh(self, scheme: Scheme, points: int) -> "Problem":
        """Return the problem with numbers for dx and dt."""
        steps = dict(zip((DX, DT), self.steps_on(scheme, points), strict=True))
        return replace(
            self,
            initial=tuple(each.xreplace(steps) for each in self.initial),
            solution=tuple(each.xreplace(steps) for each in self.solution),
            speed=None if self.speed is None else self.speed.xreplace(steps),
            data={name: each.xreplace(steps) for name, each in self.data.items()},
            wall_data=tuple((key, each.xreplace(steps)) for key, each in self.wall_data),
        )


@dataclass(frozen=True)
class Convergence:
    """The errors on a sequence of meshes. They are measured, in double precision."""

    meshes: tuple[int, ...]
    spacings: tuple[float, ...]
    errors: tuple[float, ...]
    """Over all nodes and conserved moments, weighted by Δx. Infinite where the run overflowed."""
    drift: float
    """The largest change of a moment's integral over the mesh, relative to the integral of the solution's modulus."""
    rounding: float
    """An error up to this is mere rounding."""

    @property
    def exact(self) -> bool:
        return max(self.errors) <= self.rounding

    @property
    def reaches_rounding(self) -> bool:
        return min(self.errors) <= self.rounding

    @property
    def orders(self) -> tuple[float, ...]:
        """The order between each mesh and the next."""
        with np.errstate(all="ignore"):
            return tuple(map(float, np.diff(np.log(self.errors)) / np.diff(np.log(self.spacings))))

    @property
    def order(self) -> float:
        """The least-squares slope of log error against log Δx: NaN after an overflow, infinite for an exact scheme."""
        if self.exact:
            return math.inf
        if len(self.errors) < 2 or not all(0 < error < math.inf for error in self.errors):
            return math.nan
        return float(np.polyfit(np.log(self.spacings), np.log(self.errors), 1)[0])

    def constant(self, order: float) -> float:
        """Return error/Δx^order on the finest mesh."""
        return float(self.errors[-1] / self.spacings[-1] ** order)


def convergence(scheme: Scheme, problem: Problem | None = None) -> Convergence:
    """Return the errors of `scheme` on each mesh of `problem`, at the time that its last whole step reaches."""
    if any_bound():  # someone else's solver takes the steps, so the scheme doesn't determine the result
        return _convergence.__wrapped__(scheme, problem or Problem())
    return _convergence(scheme, problem or Problem())


@lru_cache(maxsize=256)
def _convergence(scheme: Scheme, problem: Problem) -> Convergence:
    _require_affordable(scheme, problem)
    solutions: dict[Problem, Solution] = {}
    measures = []
    for points in problem.meshes:
        own = problem.on_mesh(scheme, points)
        if own not in solutions:
            solutions[own] = exact_solution(scheme, own)
        with np.errstate(all="ignore"):
            measures.append(_measure(problem.scheme_on(scheme, points), own, solutions[own], points))
    spacings, errors, drifts, sizes = zip(*measures, strict=True)
    return Convergence(problem.meshes, spacings, errors, max(drifts), problem.rounding * max(sizes))


def _require_affordable(scheme: Scheme, problem: Problem) -> None:
    """Raise Inconclusive at once if the runs cannot end in time."""
    steps = {points: real(problem.time / problem.steps_on(scheme, points)[1]) for points in problem.meshes}
    updates = len(scheme.program.components) * sum(points * count for points, count in steps.items())
    longest = max(steps.values())
    runs = f"the runs, of up to {longest:.3g} steps,"
    if longest > _MOST_STEPS:
        raise Inconclusive(f"{runs} are longer than the limit of {_MOST_STEPS:.0e} steps")
    require_time(updates / _UPDATES_PER_SECOND, runs)


def exact_solution(scheme: Scheme, problem: Problem) -> Solution:
    """Return the solution of the scheme's own conservation law for the problem's initial datum."""
    if problem.solution:
        formulas = _rows(problem.solution)
        return lambda t, x: formulas({T: np.atleast_1d(t), X: x})
    moments = list(scheme.program.conserved)
    jacobian = sympy.Matrix(flux(scheme)).jacobian(moments)
    linear = not jacobian.has(*moments)
    initial = _initial(scheme, problem, linear)
    if linear and problem.speed is None:
        return advection(initial, np.array([[real(entry) for entry in row] for row in jacobian.tolist()]))
    if problem.speed is None and len(moments) > 1:
        raise NotApplicable("a nonlinear system needs its exact 'solution', or the 'speed' of a simple wave")
    speed = _rows([jacobian[0] if problem.speed is None else problem.speed])
    return characteristics(initial, lambda state: speed(dict(zip(moments, state, strict=True)))[0])


def declared_wall(scheme: Scheme, side: Side, length: Expr) -> Expr:
    """Return the x, in dx, at which the file says that a side's condition holds. By default it is the last node."""
    offset = scheme.substituted(scheme.program.wall_offsets.get(side, sympy.S.Zero)) * DX
    return -offset if side == "left" else length + offset


def _boundary_data(
    scheme: Scheme, problem: Problem, solution: Solution, points: int, steps: range
) -> dict[tuple[Side, str], ComputedSeries]:
    """Return the values at `steps` of each datum that the rules read, if the problem or the exact solution gives it."""
    program, (spacing, time_step) = scheme.program, problem.steps_on(scheme, points)
    traces = {name: moment for name, moment in program.traces.items() if name not in program.sources}
    at_walls, dt = dict(problem.wall_data), real(time_step)

    def formula_of(side: Side, name: str) -> Expr | None:
        return problem.data.get(name, at_walls.get((side, name), traces.get(name)))

    def is_known(side: Side, name: str) -> bool:
        if formula_of(side, name) is not None:
            return True
        return name in program.derivatives and is_known(side, program.derivatives[name][0])

    def values(side: Side, name: str, steps: range) -> Array:
        times = dt * np.arange(steps.start, steps.stop)
        if (formula := formula_of(side, name)) is not None:
            x = real(declared_wall(scheme, side, problem.length).xreplace({DX: spacing}))
            moments = dict(zip(program.conserved, solution(times, x), strict=True))
            return np.asarray(_rows([formula])(moments | {T: times, X: x})[0])
        datum, order = program.derivatives[name]
        reach = (order + _ACCURACY_OF_DERIVATIVES) // 2
        wider = values(side, datum, range(steps.start - reach, steps.stop + reach))
        if not np.isfinite(wider).all():
            raise InputError(f"{datum} has no value just before the start or after the end, so give {name} in 'data'")
        weights = sympy.finite_diff_weights(order, range(-reach, reach + 1), 0)[order][-1]
        return np.asarray(np.correlate(wider, np.array(weights, dtype=np.float64)) / dt**order)

    read = ((side, name) for name, sides in data_read(program).items() for side in sides)
    return {key: ComputedSeries(partial(values, *key), steps) for key in read if is_known(*key)}


def earlier_data(program: Program) -> int:
    """Return for how many steps before time 0 a test gives the rules exact data: none if the scheme counts steps."""
    if program.first_steps or program.sources:
        return 0
    oldest = max((age for sides in data_read(program).values() for age in sides.values()), default=0)
    return max(oldest - 1, 0)


def _rows(formulas: Sequence[Expr]) -> Callable[[Mapping[Any, Any]], Array]:
    """Return the function that evaluates the formulas on arrays, with a row for each even if it is constant."""
    functions = [numeric(formula) for formula in formulas]

    def rows(values: Mapping[Any, Any]) -> Array:
        shape = np.broadcast_shapes(*map(np.shape, values.values()))
        return np.array([np.broadcast_to(function(values), shape) for function in functions])

    return rows


def initial_formulas(scheme: Scheme, problem: Problem, linear: bool) -> tuple[Expr, ...]:
    """Return each conserved moment at t = 0, in x. `linear` says whether the flux is."""
    program = scheme.program
    if problem.solution:
        return tuple(formula.xreplace({T: sympy.S.Zero}) for formula in problem.solution)
    if problem.initial:
        return problem.initial
    if not linear and not program.about:
        raise NotApplicable("a nonlinear scheme needs an initial datum, or a base state in 'about'")
    amplitude = 1 if linear else _NONLINEAR_AMPLITUDE
    wave = amplitude * sympy.sin(X if program.step.boundaries else 2 * sympy.pi * X / problem.length)
    base = [scheme.substituted(program.about.get(name, sympy.S.Zero)) for name in program.conserved]
    return (base[0] + wave, *base[1:])


def _initial(scheme: Scheme, problem: Problem, linear: bool) -> Profile:
    periodic = not scheme.program.step.boundaries
    rows, length = _rows(initial_formulas(scheme, problem, linear)), real(problem.length)
    return lambda x: rows({X: x % length if periodic else x})


def prepared(scheme: Scheme, problem: Problem, solution: Solution, points: int) -> tuple[Simulation, int, float, float]:
    """Return the run of the problem on one mesh, at its start, with its last step, Δx and the time then."""
    program = scheme.program
    scheme.check_points(points)
    spacing, time_step = problem.steps_on(scheme, points)
    steps, dx, dt = int(sympy.floor(problem.time / time_step)), real(spacing), real(time_step)
    # A multi-level scheme with no first steps of its own is given them exactly.
    first = 0 if program.first_steps else program.levels - 1
    if steps <= first:
        raise InputError(f"the final time {problem.time} is shorter than a time step at J = {points}")
    x = dx * np.arange(points)
    if program.is_lattice:
        state = CompiledSimulation.equilibrium(scheme, solution(0.0, x))
    else:
        state = np.concatenate([solution(dt * max(first - age, 0), x) for age in range(program.levels)])
    # The run's own clock is ahead by as many steps as the rules read data before time 0.
    ahead = max(earlier_data(program) - first, 0)
    data = _boundary_data(scheme, problem, solution, points, range(-ahead, steps + 1))
    return simulation(scheme, state, data, ahead + first), ahead + steps, dx, dt * steps


def _measure(scheme: Scheme, problem: Problem, solution: Solution, points: int) -> tuple[float, float, float, float]:
    """Return the spacing, the error, the drift and the size of the solution on one mesh."""
    run, last, dx, time = prepared(scheme, problem, solution, points)
    before = np.array(run.conserved())
    run.advance(last - run.time)
    found, exact = run.conserved(), solution(time, dx * np.arange(points))
    if not np.isfinite(exact).all():
        raise InputError("the exact solution is not defined on the whole mesh")
    change = np.abs(found.sum(axis=1) - before.sum(axis=1)).max()
    drift = float(change / max(np.abs(before).sum(), np.abs(exact).sum())) if change else 0.0
    if problem.compared is not None:
        found, exact = found[list(problem.compared)], exact[list(problem.compared)]
    error, size = _norm(found - exact, dx, problem.norm), _norm(exact, dx, problem.norm)
    if problem.scaling == "acoustic":  # a wave that leaves the domain leaves its rounding errors behind
        size = max(size, _norm(before, dx, problem.norm))
    return dx, error, drift if math.isfinite(drift) else math.inf, size


def _norm(values: Array, spacing: float, norm: str) -> float:
    largest = float(np.abs(values).max())
    if not math.isfinite(largest):
        return math.inf
    if norm == "max" or largest == 0:
        return largest
    power = 1 if norm == "L1" else 2
    return largest * float((spacing * np.sum(np.abs(values / largest) ** power)) ** (1 / power))
