"""The `given` of a claim that runs a smooth problem on several meshes."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field
from sympy import Expr

from lbmverify.analysis.runs.convergence import MESHES, Problem, T, X
from lbmverify.claims.fields import Given
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, Name


class SmoothProblem(Given):
    """By default sin(x) on [0, 1] until t = 1, on ten meshes from 50 to 3409 nodes."""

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


def problem_of(given: SmoothProblem, scheme: Scheme, scope: Scope) -> Problem:
    """Return the problem that `given` describes. `scope` has the parameters' values."""
    program = scheme.program
    moments = {name.name: name for name in program.conserved}
    meshes = tuple(map(scope.integer, given.meshes)) if given.meshes else MESHES
    if given.meshes and list(meshes) != sorted(set(meshes)):
        raise InputError("the meshes must increase", given.meshes[0].location)
    for name, formula in given.data.items():
        if name not in program.data:
            raise InputError(f"the scheme has no datum '{name}'{suggestion(name, program.data)}", formula.location)
    for formula in (given.length, given.time):
        if not scope.value(formula).is_positive:
            raise InputError(f"{formula} should be positive", formula.location)
    return Problem(
        initial=_for_each(given.initial, list(moments), scope.including({"x": X})),
        solution=_for_each(given.solution, list(moments), scope.including({"x": X, "t": T})),
        speed=scope.including(moments).value(given.speed) if given.speed else None,
        data={str(name): scope.including({"x": X, "t": T, **moments}).value(each) for name, each in given.data.items()},
        length=scope.value(given.length),
        time=scope.value(given.time),
        meshes=meshes,
        norm=given.norm,
    )


def _for_each(formulas: Formula | dict[str, Formula], names: Sequence[str], scope: Scope) -> tuple[Expr, ...]:
    by_name = {names[0]: formulas} if isinstance(formulas, Formula) else formulas
    if by_name and set(by_name) != set(names):
        raise InputError(f"give one formula for each of {', '.join(names)}", next(iter(by_name.values())).location)
    return tuple(scope.value(by_name[name]) for name in names if by_name)
