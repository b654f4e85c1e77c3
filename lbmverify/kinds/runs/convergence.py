"""Errors against an exact solution, and the order that they show."""

import math
from collections.abc import Iterator, Sequence

from pydantic import Field

from lbmverify.analysis.runs.convergence import Convergence, convergence
from lbmverify.claims.exhibits import Table
from lbmverify.claims.fields import Digits, Expect, Printed
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.runs.convergence_figures import error_figure
from lbmverify.kinds.runs.problems import SmoothProblem, problem_of
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression


class Setting(SmoothProblem):
    tolerance: Expression = parse("0.05")
    """How far the measured order may be from `order`."""


class Errors(Expect):
    order: Expression | None = None
    """The least-squares slope of log error against log Δx."""
    errors: list[Printed] | None = Field(None, min_length=1)
    """The error on each mesh, to the digits written."""
    orders: list[Printed] | None = Field(None, min_length=1)
    """The order between each mesh and the next, to the digits written."""
    spacings: list[Printed] | None = Field(None, min_length=1)
    """Δx on each mesh, to the digits written."""
    conserves: bool | None = None
    """Whether the integral of each conserved moment changes by no more than rounding."""


_DRIFT = 1e-11


def check(case: Case[Setting, Errors]) -> Finding:
    problem = problem_of(case.given, case.scheme, case.scope)
    study = convergence(case.scheme, problem)
    default = case.given.model_fields_set <= {"tolerance"}
    return all_of(
        _comparisons(case, study),
        tables=[_table(case, study)] if case.expect.errors or case.expect.orders else [],
        figures=[error_figure(study, case.label, problem.norm)] if len(study.meshes) > 1 else [],
        repeat=case.analyze_command("--only", "convergence") if default else "",
    )


def _comparisons(case: Case[Setting, Errors], study: Convergence) -> Iterator[Finding]:
    expect = case.expect
    for name, meshes in (("spacings", study.meshes), ("errors", study.meshes), ("orders", study.meshes[1:])):
        if printed := getattr(expect, name):
            yield _digits(name, printed, getattr(study, name), meshes)
    if expect.order:
        if len(study.meshes) < 2:
            raise InputError("an order needs at least two meshes", expect.order.location)
        if study.exact:
            raise Inconclusive("the errors are mere rounding, so they show no order")
        order, tolerance = case.scope.value(expect.order), float(case.scope.value(case.given.tolerance))
        found = "the run overflows" if math.isnan(study.order) else f"order {study.order:.3f}"
        holds = abs(study.order - float(order)) <= tolerance
        yield Finding(holds, Evidence.MEASURED, f"order {order} ± {tolerance:g}", found, expect.order.location)
    if expect.conserves is not None:
        conserves = study.drift <= _DRIFT
        found = f"the integrals change by {f'less than {_DRIFT:g}' if conserves else f'{study.drift:.2e}'}"
        yield Finding(
            conserves == expect.conserves,
            Evidence.MEASURED,
            "conserves" if expect.conserves else "doesn't conserve",
            found,
        )


def _digits(name: str, printed: Sequence[Digits], found: Sequence[float], meshes: Sequence[int]) -> Finding:
    if len(printed) != len(found):
        raise InputError(f"the meshes give {len(found)} {name}, and {len(printed)} are listed", printed[0].location)
    for digits, value, points in zip(printed, found, meshes, strict=True):
        if not digits.matches(value):
            expected = f"{name.removesuffix('s')} {digits} at J = {points}"
            return Finding(False, Evidence.MEASURED, expected, digits.like(value, 2), digits.location)
    return Finding(True, Evidence.MEASURED, f"{len(printed)} {name}", f"{name} agree to the last digit")


def _table(case: Case[Setting, Errors], study: Convergence) -> Table:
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


KIND = Kind(Setting, Errors, check, searches=5)
