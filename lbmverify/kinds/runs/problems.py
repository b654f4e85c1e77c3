"""The `given` of a claim that runs a smooth problem on several meshes."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field
from sympy import Expr

from lbmverify.analysis.consistency.diffusion import Diffusing, completed
from lbmverify.analysis.runs.convergence import DEFAULT_MESHES, DT, DX, Problem, T, X
from lbmverify.analysis.runs.equation import Scaling, declared_scaling
from lbmverify.claims.fields import Given
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.program import SIDES
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, Name, formulas_in


class SmoothProblem(Given):
    """By default sin(x) on [0, 1] until t = 1, on ten meshes from 50 to 3409 nodes.

    Formulas may use `dx` and `dt`, and under the diffusive scaling `wall_left` and `wall_right`, the x of the walls.
    """

    scaling: Scaling | None = None
    """Whether Δt is Δx or Δx², over the lattice velocity. By default that of the scheme's file, or else `acoustic`."""

    initial: Expression | dict[Name, Expression] = {}
    """The conserved moment at t = 0, in x. For a system, one formula for each."""
    solution: Expression | dict[Name, Expression] = {}
    """The exact solution in t and x, where it cannot be derived. It replaces `initial`."""
    speed: Expression | None = None
    """For a simple wave of a nonlinear system, its speed in the conserved moments."""
    data: dict[Name, Expression] = {}
    """Boundary data, in t, x and the exact moments at the boundary. The default for g is the exact trace."""
    length: Expression = parse("1")
    time: Expression = parse("1")
    meshes: list[Expression] | None = Field(None, min_length=1)
    """The numbers of nodes, J, in increasing order."""
    norm: Literal["L1", "L2", "max"] = "L2"


def problem_of(given: SmoothProblem, scheme: Scheme, scope: Scope) -> tuple[Scheme, Problem]:
    """Return the scheme to run, and the problem that `given` describes. `scope` has the parameters' values."""
    program, scaling = scheme.program, given.scaling or declared_scaling(scheme)
    moments = {name.name: name for name in program.conserved}
    meshes = tuple(map(scope.integer, given.meshes)) if given.meshes else DEFAULT_MESHES[scaling]
    if given.meshes and list(meshes) != sorted(set(meshes)):
        raise InputError("the meshes must increase", given.meshes[0].location)
    for name, formula in given.data.items():
        if name not in program.data:
            raise InputError(f"the scheme has no datum '{name}'{suggestion(name, program.data)}", formula.location)
    for formula in (given.length, given.time):
        if not scope.value(formula).is_positive:
            raise InputError(f"{formula} should be positive", formula.location)
    length, time = scope.value(given.length), scope.value(given.time)
    scope = scope.including(_mesh_names(given, scheme, scope, length))
    problem = Problem(
        initial=_for_each(given.initial, list(moments), scope.including({"x": X})),
        solution=_for_each(given.solution, list(moments), scope.including({"x": X, "t": T})),
        speed=scope.including(moments).value(given.speed) if given.speed else None,
        data={str(name): scope.including({"x": X, "t": T, **moments}).value(each) for name, each in given.data.items()},
        length=length,
        time=time,
        meshes=meshes,
        norm=given.norm,
        scaling=scaling,
    )
    return completed(scheme, problem)


def _mesh_names(given: SmoothProblem, scheme: Scheme, scope: Scope, length: Expr) -> dict[str, Expr]:
    """Return the names that differ from mesh to mesh, but for any that the claim has given a meaning of its own."""
    formulas = [*formulas_in(given), *(macro.body for macro in scope.macros.values())]
    used = {name for formula in formulas for name in formula.names()} - set(scope.names) - set(scope.macros)
    names = {name.name: name for name in (DX, DT) if name.name in used}
    for side in SIDES:
        if f"wall_{side}" in used:
            names[f"wall_{side}"] = Diffusing(scheme).wall_place(side, length)
    return names


def _for_each(formulas: Formula | dict[str, Formula], names: Sequence[str], scope: Scope) -> tuple[Expr, ...]:
    by_name = {names[0]: formulas} if isinstance(formulas, Formula) else formulas
    if by_name and set(by_name) != set(names):
        raise InputError(f"give one formula for each of {', '.join(names)}", next(iter(by_name.values())).location)
    return tuple(scope.value(by_name[name]) for name in names if by_name)
