"""The `given` of a claim that runs a smooth problem on several meshes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field
from sympy import Expr

from lbmverify.analysis.consistency.completion import STEADY_MESHES, Flow, completed, in_the_limit
from lbmverify.analysis.consistency.diffusion import Diffusing
from lbmverify.analysis.runs.convergence import DEFAULT_MESHES, DT, DX, Problem, T, X, declared_wall
from lbmverify.analysis.runs.equation import Scaling, declared_scaling, diffuses, natural_scaling, shear_moment
from lbmverify.claims.fields import Given
from lbmverify.errors import InputError, NotApplicable, suggestion
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, Name, formulas_in


class SmoothProblem(Given):
    """A problem whose exact solution is known, and the meshes on which it is run."""

    scaling: Scaling | None = None
    """Whether Δt is Δx or Δx², over the lattice velocity. By default that of the scheme's file, or else `acoustic`.
    A nonlinear flow lattice with no problem of the claim's own is `diffusive`."""
    flow: Flow | None = None
    """A built-in exact solution of a flow or of diffusion. It implies the diffusive scaling."""
    parameters: dict[Name, Expression] = {}
    """The scheme's parameters that change with the mesh, in dx and dt."""
    initial: Expression | dict[Name, Expression] = {}
    """The conserved moment at t = 0, in x. For a system, one formula for each. On a periodic mesh the default is one
    period of a sine."""
    solution: Expression | dict[Name, Expression] = {}
    """The exact solution in t and x, where it cannot be derived. It replaces `initial`."""
    speed: Expression | None = None
    """For a simple wave of a nonlinear system, its speed in the conserved moments."""
    data: dict[Name, Expression] = {}
    """Boundary data, in t, x and the exact moments at the boundary. The default for g is the exact trace."""
    length: Expression = parse("1")
    """The length of the domain."""
    time: Expression = parse("1")
    """The final time, T."""
    meshes: list[Expression] | None = Field(None, min_length=1)
    """The numbers of nodes, J, in increasing order."""
    norm: Literal["L1", "L2", "max"] = "L2"
    """The norm of the error."""


def problem_of(given: SmoothProblem, scheme: Scheme, scope: Scope) -> tuple[Scheme, Problem]:
    """Return the scheme to run, and the problem that `given` describes. `scope` has the parameters' values."""
    program, scaling = scheme.program, _scaling(given, scheme)
    if given.flow and (scaling != "diffusive" or given.solution or given.initial or given.speed):
        raise InputError("a 'flow' is a whole solution under the diffusive scaling, so give nothing that replaces it")
    moments = {name.name: name for name in program.conserved}
    meshes = STEADY_MESHES if given.flow in ("couette", "poiseuille") else DEFAULT_MESHES[scaling]
    scope = replace(scope, names={name: value for name, value in scope.names.items() if name not in scheme.steps})
    if given.meshes:
        meshes = tuple(map(scope.integer, given.meshes))
    if given.meshes and list(meshes) != sorted(set(meshes)):
        raise InputError("the meshes must increase", given.meshes[0].location)
    for name, formula in given.data.items():
        if name not in program.data:
            raise InputError(f"the scheme has no datum '{name}'{suggestion(name, program.data)}", formula.location)
    for formula in (given.length, given.time):
        if not scope.value(formula).is_positive:
            raise InputError(f"{formula} should be positive", formula.location)
    length, time = scope.value(given.length), scope.value(given.time)
    scope = scope.including({name.name: name for name in (DX, DT) if name.name in _free_names(given, scope)})
    problem = Problem(length=length, parameters=_parameters(given, scheme, scope))
    walls = [side for side in SIDES if f"wall_{side}" in _free_names(given, scope)]
    scope = scope.including({f"wall_{side}": _wall_place(scheme, problem, side) for side in walls})
    problem = replace(
        problem,
        initial=_for_each(given.initial, list(moments), scope.including({"x": X})),
        solution=_for_each(given.solution, list(moments), scope.including({"x": X, "t": T})),
        speed=scope.including(moments).value(given.speed) if given.speed else None,
        data={str(name): scope.including({"x": X, "t": T, **moments}).value(each) for name, each in given.data.items()},
        time=time,
        meshes=meshes,
        norm=given.norm,
        scaling=scaling,
    )
    return completed(scheme, problem, given.flow or "shear-wave", keeps_time="time" in given.model_fields_set)


def _scaling(given: SmoothProblem, scheme: Scheme) -> Scaling:
    """A nonlinear flow has no built-in test under the acoustic scaling, so a claim without one can't mean that."""
    if given.scaling or given.flow:
        return given.scaling or "diffusive"
    is_built_in = not (given.solution or given.initial or given.speed)
    if is_built_in and shear_moment(scheme) is not None and not is_linear(scheme):
        return natural_scaling(scheme)
    return declared_scaling(scheme)


def _free_names(given: SmoothProblem, scope: Scope) -> set[str]:
    """Return the names that the formulas use, but for any that the claim has given a meaning of its own."""
    formulas = [*formulas_in(given), *(macro.body for macro in scope.macros.values())]
    return {name for formula in formulas for name in formula.names()} - set(scope.names) - set(scope.macros)


def _parameters(given: SmoothProblem, scheme: Scheme, scope: Scope) -> tuple[tuple[str, Expr], ...]:
    settable = [name for name in scheme.defaults if name not in scheme.steps]
    velocity = scheme.program.lattice_velocity
    for name, formula in given.parameters.items():
        if name not in settable:
            raise InputError(f"the scheme has no parameter '{name}'{suggestion(name, settable)}", formula.location)
        if not scope.value(formula).has(DX, DT):
            raise InputError(f"{name} is the same on every mesh, so set it in 'for'", formula.location)
        if not scheme.symbolic(name).substituted(velocity).is_number:
            raise InputError(f"{name} decides the lattice velocity, which 'scaling' keeps fixed", formula.location)
    return tuple((str(name), scope.value(formula)) for name, formula in given.parameters.items())


def _wall_place(scheme: Scheme, problem: Problem, side: Side) -> Expr:
    if side in scheme.program.wall_offsets:
        return declared_wall(scheme, side, problem.length)
    if not diffuses(limit := in_the_limit(scheme, problem)):
        raise NotApplicable(f"wall_{side} is derived for diffusion and flows; any other scheme needs a 'wall_offset'")
    return Diffusing(limit).wall_place(side, problem.length)


def _for_each(formulas: Formula | dict[str, Formula], names: Sequence[str], scope: Scope) -> tuple[Expr, ...]:
    by_name = {names[0]: formulas} if isinstance(formulas, Formula) else formulas
    if by_name and set(by_name) != set(names):
        raise InputError(f"give one formula for each of {', '.join(names)}", next(iter(by_name.values())).location)
    return tuple(scope.value(by_name[name]) for name in names if by_name)
