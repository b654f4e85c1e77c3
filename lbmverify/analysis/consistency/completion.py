"""Complete a convergence test with what the scheme's equation and walls imply: an exact solution, and the data."""

from dataclasses import replace
from typing import Literal, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.identities import sign_of
from lbmverify.analysis.consistency.data_units import given_data
from lbmverify.analysis.consistency.diffusion import Diffusing
from lbmverify.analysis.consistency.pulse import Pulse
from lbmverify.analysis.consistency.walls.steady import bulk_response, resting
from lbmverify.analysis.runs.convergence import DT, DX, Problem, T, X, declared_wall
from lbmverify.analysis.runs.equation import diffuses, kind_of
from lbmverify.analysis.runs.long_waves import LongWaves
from lbmverify.errors import NotApplicable
from lbmverify.scheme.forces import force_name
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.vocabulary import Vocabulary
from lbmverify.solver.foreign.external import data_read

Flow: TypeAlias = Literal["shear-wave", "couette", "poiseuille"]

STEADY_MESHES = (16, 24, 36, 54)
"""A steady flow is run for long, so its meshes are coarse."""
_DECAY_TIMES = 32
"""A steady flow is run until its slowest transient has fallen by exp(-32), which is rounding."""
_MOST_DECAY = 10
"""A sine is run until t = 1, or until it has fallen by exp(-10). Later its errors would be lost in rounding."""
_ROUNDING_PER_STEP = 1e-14
"""Relative to a steady flow. It adds up over the J²/D steps that diffusion takes to carry it to a wall."""


def completed(
    scheme: Scheme, problem: Problem, flow: Flow = "shear-wave", keeps_time: bool = False
) -> tuple[Scheme, Problem]:
    """Return what to run. A built-in solution may choose the final time, unless the problem `keeps_time`."""
    if not problem.solution and scheme.unforced() != scheme:
        raise NotApplicable("the built-in solutions bring their own force, if any: set it to 0, or give the 'solution'")
    if problem.scaling == "acoustic":
        return scheme, _with_acoustic_solution(scheme, problem, keeps_time)
    limit = in_the_limit(scheme, problem)
    if problem.solution and not diffuses(limit):
        return scheme, problem
    diffusing = Diffusing(limit)
    if sign_of(diffusing.diffusivity) != 1:
        raise NotApplicable("the diffusivity is not positive, so the equation is ill-posed or trivial")
    if not problem.solution and kind_of(limit) == "diffusion" and not is_linear(limit):
        raise NotApplicable("a nonlinear scheme for diffusion needs the exact 'solution'")
    sides = _sides_without_data(scheme, problem)
    is_own = bool(problem.solution)
    if problem.parameters:
        _check_dirichlet(diffusing, sides if is_own else diffusing.sides)
    if not is_own and flow == "shear-wave":
        scheme, problem = diffusing.scheme, _with_decaying_solution(diffusing, problem, keeps_time)
    elif not is_own:
        scheme, problem = resting(diffusing.scheme)[0], _with_steady_solution(diffusing, problem, flow, keeps_time)
    disturbance = problem.solution[diffusing.moment] - diffusing.base[diffusing.moment]
    data = _data_in_moments(scheme, diffusing, problem, sides) if is_own else {}
    data |= diffusing.wall_data(disturbance, problem.length, sides)
    problem = replace(problem, wall_data=tuple(data.items()))
    return scheme, _forced(scheme, diffusing, problem) if flow == "poiseuille" else problem


def in_the_limit(scheme: Scheme, problem: Problem) -> Scheme:
    """Return the scheme whose parameters are the limits, as Δx → 0, of those that change with the mesh."""
    limits = {name: _limit(scheme, value) for name, value in problem.parameters}
    for name, value in limits.items():
        if not value.is_finite:
            raise NotApplicable(f"{name} has no limit as the mesh is refined")
    return scheme.at(limits | {name: scheme.substituted(value) for name, value in scheme.steps.items()})


def _limit(scheme: Scheme, formula: Expr) -> Expr:
    time_step = DX**2 / scheme.substituted(scheme.program.lattice_velocity)
    return sympy.limit(formula.xreplace({DT: time_step}), DX, 0, "+")


def _with_acoustic_solution(scheme: Scheme, problem: Problem, keeps_time: bool) -> Problem:
    """A first-order equation's solution is found in the run, from its characteristics."""
    if problem.parameters and not problem.solution:
        raise NotApplicable("with Δt ∝ Δx, parameters that change with the mesh need the exact 'solution'")
    if scheme.program.levels == 1 or kind_of(scheme) != "wave":
        return problem
    if not problem.solution:
        if problem.initial:
            raise NotApplicable("only the built-in pulse of a wave equation is derived, so give the exact 'solution'")
        pulse = Pulse(scheme)
        time = problem.time if keeps_time else pulse.default_time(problem.length)
        problem = replace(problem, time=time, solution=(pulse.solution(problem.length, time),))
    (u,), data = problem.solution, []
    for side in _sides_without_data(scheme, problem) if scheme.steps else ():
        wall = {X: declared_wall(scheme, side, problem.length)}
        slopes = Pulse(scheme).slope_data(side, u.diff(T).xreplace(wall), u.diff(X).xreplace(wall))
        data += [((side, name), formula) for name, formula in slopes.items()]
    return replace(problem, wall_data=tuple(data))


def _sides_without_data(scheme: Scheme, problem: Problem) -> list[Side]:
    """Return the sides that read a datum which the problem doesn't give."""
    wanted = given_data(scheme) - set(scheme.program.derivatives) - set(problem.data)
    read = data_read(scheme.program)
    return [side for side in scheme.program.step.boundaries if any(side in read.get(name, ()) for name in wanted)]


def _data_in_moments(
    scheme: Scheme, diffusing: Diffusing, problem: Problem, sides: list[Side]
) -> dict[tuple[Side, str], Expr]:
    """Return the exact value at the wall of each datum that the file writes in the moments, as u_left is qx/rho."""
    scope = Vocabulary(scheme.definition, scheme.location, scheme.values, scheme.unknown_flux).of_conserved()
    exact = dict(zip(scheme.program.conserved, problem.solution, strict=True))
    data = {}
    for name, formula in scheme.definition.data.items():
        value = scheme.substituted(scope.value(formula))
        for side in sides if value.has(*exact) else ():
            data[side, str(name)] = value.xreplace(exact).xreplace({X: diffusing.wall_place(side, problem.length)})
    return data


def _check_dirichlet(diffusing: Diffusing, sides: list[Side]) -> None:
    """Walls are derived for the parameters' limits. A change O(Δx) of those could alter any other condition."""
    for side in sides:
        wall = diffusing.wall(side)
        if wall.derivative or wall.datum is None:
            raise NotApplicable(
                f"with parameters that change with the mesh, only a wall that sets {diffusing.name} to a datum is "
                f"derived. The {side} boundary needs the exact 'solution', and its 'data'"
            )


def _with_decaying_solution(diffusing: Diffusing, problem: Problem, keeps_time: bool) -> Problem:
    """The heat equation's solution is carried along at the speed that the parameters give it."""
    solution, moment = list(problem.initial or diffusing.base), diffusing.moment
    if any(solution[index] != rest for index, rest in enumerate(diffusing.base) if index != moment):
        raise NotApplicable(f"only {diffusing.name} diffuses, so any other disturbance needs the exact 'solution'")
    level = diffusing.level(problem.length)
    if problem.initial:
        solution[moment] = diffusing.evolved(solution[moment])
        diffusing.check_fits(solution[moment], problem.length)
    else:
        wave = diffusing.default_solution(problem.length)
        solution[moment] = level + wave
        rate = -(wave.diff(T) / wave).xreplace({DX: 0})
        if rate > _MOST_DECAY and not keeps_time:
            problem = replace(problem, time=_MOST_DECAY / sympy.ceiling(rate))
    solution[moment] = solution[moment].xreplace({X: X - _speed(diffusing, problem) * T})
    return replace(problem, solution=tuple(solution), compared=(moment,))


def _speed(diffusing: Diffusing, problem: Problem) -> Expr:
    """Return the a of u_t + a u_x = D u_xx. It is the limit of the long waves' nodes per step, times Δx/Δt."""
    if not problem.parameters:
        return sympy.S.Zero
    scheme = diffusing.scheme.at(dict(problem.parameters))
    if kind_of(diffusing.scheme) == "flow" or scheme.unforced() != scheme:
        raise NotApplicable("with parameters that change with the mesh, this scheme needs the exact 'solution'")
    form = linear_form(scheme.periodic())
    speed = _limit(scheme, -LongWaves(form.stencil, form, 0).rate(1) * DX / DT)
    if not speed.is_finite:
        raise NotApplicable("the speed grows without bound as the mesh is refined")
    return speed


def _with_steady_solution(diffusing: Diffusing, problem: Problem, flow: Flow, keeps_time: bool) -> Problem:
    if problem.initial or problem.parameters or not diffusing.sides:
        raise NotApplicable("a steady flow needs two walls, and has no 'initial' or 'parameters' of the claim's own")
    solution, length = list(diffusing.base), problem.length
    solution[diffusing.moment] = diffusing.level(length) + diffusing.steady_profile(length, forced=flow == "poiseuille")
    width = sympy.Rational(5, 4) * length  # the walls may lie beyond the nodes
    if any(diffusing.wall(side).derivative for side in diffusing.sides):
        width *= 2
    time = problem.time if keeps_time else sympy.ceiling(_DECAY_TIMES * (width / sympy.pi) ** 2 / diffusing.diffusivity)
    rounding = _ROUNDING_PER_STEP * problem.meshes[-1] ** 2 / float(diffusing.waves.rate(2))
    return replace(problem, solution=tuple(solution), compared=(diffusing.moment,), time=time, rounding=rounding)


def _forced(scheme: Scheme, diffusing: Diffusing, problem: Problem) -> Problem:
    """Add the force that keeps up a parabola. The moment of a lattice's populations is short by half of it."""
    solution = list(problem.solution)
    _, bending = bulk_response(scheme, diffusing.moment, "left")
    force = solution[diffusing.moment].diff(X, 2) * DX**2 / bending
    if diffusing.scheme.program.is_lattice:
        solution[diffusing.moment] -= force / 2
    return replace(problem, solution=tuple(solution), parameters=((force_name(diffusing.name), force),))
