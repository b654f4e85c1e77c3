"""Errors against an exact solution, and the order that they show.

A run starts at equilibrium, takes floor(T/Δt) steps, and is compared with the exact solution at the time reached. For a
conservation law that comes from characteristics, so it must stay smooth. By default it is sin(x) on [0, 1] until t = 1,
on ten meshes from 50 to 3409 nodes. Formulas may use `dx` and `dt`, and the x of the walls, `wall_left` and
`wall_right`.

At ω = 2 the error's constant can differ between even and odd numbers of steps, which tilts the slope. Meshes of one
parity avoid that.
"""

import math
from collections.abc import Iterator, Sequence

from flint import arb
from pydantic import Field

from lbmverify.analysis.consistency.modified.error_constant import error_constant
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.runs.convergence import Convergence, Problem, convergence
from lbmverify.analysis.runs.equation import natural_scaling
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Table
from lbmverify.claims.fields import Digits, Expect, Printed
from lbmverify.claims.findings import Judgement, all_of, certified, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.reading import names_in
from lbmverify.claims.witnesses import far_from, other_digits, other_measured_digits, outside
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.runs.convergence_figures import error_figure
from lbmverify.kinds.runs.problems import SmoothProblem, problem_of
from lbmverify.kinds.runs.tolerances import tolerance_of
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, formulas_in
from lbmverify.solver.numeric import real


class Refinement(SmoothProblem):
    tolerance: Expression = parse("0.05")
    """How far the measured order may be from `order`, and by what part of itself a run from the constant."""


class Errors(Expect):
    order: Expression | None = None
    """The least-squares slope of log error against log Δx."""
    errors: list[Printed] | None = Field(None, min_length=1)
    """The error on each mesh, to the digits written."""
    orders: list[Printed] | None = Field(None, min_length=1)
    """The order between each mesh and the next, to the digits written."""
    spacings: list[Printed] | None = Field(None, min_length=1)
    """Δx on each mesh, to the digits written."""
    predicted_constant: Printed | None = None
    """The derived limit of error/Δx^p for a predicted order p such as 3/2, to the digits written. The finest run must
    agree with it too."""
    exact: bool | None = None
    """Whether the error on every mesh is no more than rounding."""
    conserves: bool | None = None
    """Whether the integral of each conserved moment changes by no more than rounding, relative to the solution's
    size."""


_DRIFT = 1e-11
"""A change of an integral below this, relative to the solution, is rounding."""
_FEW_BITS, _MOST_BITS = 20, 48
"""The accuracy of the constant: first six digits, and at most fourteen, which take a few seconds."""
_WHAT_IS_PROVED = (
    "The constant is enclosed in a ball, from the exact recurrences on a half-line, whose boundary has no mode. "
    "That it is the limit with both boundaries is not proved, and rests on the run."
)


def check(case: Case[Refinement, Errors]) -> Judgement:
    scheme, problem = problem_of(case.given, case.scheme, case.scope)
    _check_nothing_is_replaced(case)
    study = convergence(scheme, problem)
    stopped = [name for name, value in case.scheme.parameters.items() if scheme.parameters[name] != value]
    default = case.given.model_fields_set <= {"tolerance", "scaling"} and problem.scaling == natural_scaling(scheme)
    return all_of(
        _comparisons(case, problem, study),
        tables=[_table(case, study)] if case.expect.errors or case.expect.orders else [],
        figures=[error_figure(study, case.label, problem.norm)] if len(study.meshes) > 1 else [],
        repeat=case.analyze_command("--only", "convergence") if default else "",
        notes=[f"Under Δt ∝ Δx² the fluid is taken at rest, with {name} = 0." for name in stopped],
    )


def _check_nothing_is_replaced(case: Case[Refinement, Errors]) -> None:
    """Refuse a name in `for` that would have no effect, because each mesh has its own value of it."""
    used = names_in(formulas_in(case.given), case.macros)
    for name in case.chosen:
        if name in case.scheme.steps or (name in case.given.parameters and name not in used):
            raise InputError(f"each mesh has its own {name}, so 'for' cannot set it")


def _comparisons(case: Case[Refinement, Errors], problem: Problem, study: Convergence) -> Iterator[Judgement]:
    expect = case.expect
    for name, meshes in (("spacings", study.meshes), ("errors", study.meshes), ("orders", study.meshes[1:])):
        if printed := getattr(expect, name):
            yield _digits(name, printed, getattr(study, name), meshes)
    if expect.order:
        yield _order(case, expect.order, problem, study)
    if expect.predicted_constant:
        yield from _constant(case, expect.predicted_constant, problem, study)
    if expect.exact is not None:
        found = "the errors are rounding" if study.exact else f"an error of {max(study.errors):.2e}"
        if expect.exact:
            yield measured(outside(max(study.errors), high=study.rounding), "exact", found)
        else:
            yield measured(outside(max(study.errors), low=study.rounding), "not exact", found)
    if expect.conserves is not None:
        change = f"less than {_DRIFT:g}" if study.drift <= _DRIFT else f"{study.drift:.2e}"
        found = f"the integrals change by {change} of the solution's size"
        if expect.conserves:
            yield measured(outside(study.drift, high=_DRIFT), "conserves", found)
        else:
            yield measured(outside(study.drift, low=_DRIFT), "doesn't conserve", found)


def _order(case: Case[Refinement, Errors], formula: Formula, problem: Problem, study: Convergence) -> Judgement:
    if len(study.meshes) < 2:
        raise InputError("an order needs at least two meshes", formula.location)
    order, tolerance = case.scope.value(formula), tolerance_of(case)
    witness = far_from(study.order, real(order), tolerance)
    if witness and study.reaches_rounding:
        raise Inconclusive("the errors get down to rounding, so they show no order")
    found = "the run overflows" if math.isnan(study.order) else f"order {study.order:.3f}"
    if witness and not case.given.scaling and problem.scaling != natural_scaling(case.scheme):
        found += " with Δt ∝ Δx; the scheme diffuses, so the claim may mean 'scaling: diffusive'"
    return measured(witness, f"order {order} ± {tolerance:g}", found, formula.location)


def _constant(
    case: Case[Refinement, Errors], digits: Digits, problem: Problem, study: Convergence
) -> Iterator[Judgement]:
    """Yield the comparison with the enclosed constant, and if that holds, the one with the finest run."""

    def enclosed(bits: int) -> arb:
        return error_constant(case.scheme, problem, _FEW_BITS if bits <= 2 * _FEW_BITS else _MOST_BITS)

    constant = float(enclosed(_FEW_BITS))
    witness = other_digits(digits, enclosed)
    order = predicted_order(case.scheme).order
    yield certified(witness, f"the predicted constant {digits}", digits.like(constant, 1), digits.location)
    if witness is None:
        run = f"error/Δx^{order:g} = {study.constant(order):#.4g} at J = {study.meshes[-1]}"
        if far_from(study.constant(order), constant, tolerance_of(case) * constant):
            raise Inconclusive(f"the constant is as predicted, but the run does not confirm it: {run}")
        yield measured(None, "a run near it", run, notes=[_WHAT_IS_PROVED])


def _digits(name: str, printed: Sequence[Digits], found: Sequence[float], meshes: Sequence[int]) -> Judgement:
    if len(printed) != len(found):
        raise InputError(f"the meshes give {len(found)} {name}, and {len(printed)} are listed", printed[0].location)
    for digits, value, points in zip(printed, found, meshes, strict=True):
        if witness := other_measured_digits(digits, value):
            expected = f"{name.removesuffix('s')} {digits} at J = {points}"
            return measured(witness, expected, digits.like(value, 2), digits.location)
    return measured(None, f"{len(printed)} {name}", f"{name} agree to the last digit")


def _table(case: Case[Refinement, Errors], study: Convergence) -> Table:
    columns = {"J": list(map(str, study.meshes)), "Δx": [f"{spacing:.3E}" for spacing in study.spacings]}
    if case.expect.errors:
        columns["expected error"] = list(map(str, case.expect.errors))
    columns["computed error"] = [f"{error:.4E}" for error in study.errors]
    if case.expect.orders:
        columns["expected order"] = ["", *map(str, case.expect.orders)]
    columns["computed order"] = ["", *(f"{order:.3f}" for order in study.orders)]
    return Table(
        title=case.label, headers=list(columns), rows=[list(row) for row in zip(*columns.values(), strict=False)]
    )


KIND = OwnKind(Refinement, Errors, check, searches=5)
