"""The Newton estimate ε of the way from a point z to the nearest eigenvalue."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import sympy
from flint import ctx
from sympy import Expr

from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.quotient_ring import ball
from lbmverify.analysis.spectra.mesh.newton import NewtonStep, newton_steps
from lbmverify.analysis.spectra.mesh.threshold import mesh_threshold
from lbmverify.claims.exhibits import Figure, Panel, Series, Table
from lbmverify.claims.fields import Expect, Printed
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import undefined_point
from lbmverify.errors import InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.formulas.conditions import divisions, equal_at, equal_throughout
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of
from lbmverify.scheme.matrices import smallest_mesh
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression


class Setting(MatrixChoice):
    z: Expression
    """Where Newton's method starts."""
    up_to: int | None = None
    """The largest mesh of a scan over J. The scan is drawn."""
    level: Expression | None = None
    """The value that `last_below` compares ε with."""
    scale: Literal["linear", "log"] = "linear"
    """With log, the figure shows |ε|."""
    threshold: bool = False
    """Whether to show the last mesh that really is unstable beside `last_below`."""


class Estimate(Expect):
    estimate: Expression | None = None
    """ε on `J` nodes, exactly."""
    digits: Printed | None = None
    """ε on `J` nodes, to the digits written."""
    determinant: Printed | None = None
    """det(zI - E) on `J` nodes, to the digits written."""
    last_below: Expression | None = None
    """The last mesh of the scan on which ε is below `level`, or 0 if there is none."""
    rate: Printed | None = None
    """The factor by which |ε| changes with each further node, over the last two meshes of the scan."""


_Case = Case[Setting, Estimate]
_ESTIMATE = parse("newton_estimate")


def check(case: _Case) -> Finding:
    expect = case.expect
    findings: list[Finding] = []
    if expect.estimate or expect.digits or expect.determinant:
        findings += _on_mesh(case, _step(case))
    if case.given.up_to is None:
        if expect.last_below or expect.rate:
            raise InputError("'last_below' and 'rate' need 'up_to' in 'given'")
        return all_of(findings)
    form = chosen_form(case)
    if case.given.up_to < (first := smallest_mesh(form)) + 2:
        raise InputError(f"'up_to' should be at least {first + 2}")
    steps = newton_steps(form, case.scope.value(case.given.z), range(first, case.given.up_to + 1))
    return all_of([*findings, *_over_meshes(case, steps)], figures=[_figure(case, steps)])


def prove(case: _Case) -> Finding | Unproved:
    """The estimate is a rational function of the parameters, and it is defined where its slope is not zero."""
    if not case.expect.estimate or case.expect.model_fields_set != {"estimate"}:
        return Unproved("only the exact estimate is proved over a region")
    step = _step(case)
    slope = factored(step.slope).as_numer_denom()[0]
    factors = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(slope)]
    divisors = [1 / factor for factor in factors if factor.free_symbols]
    if point := undefined_point(case, [*divisors, *divisions(case.scope, case.given.z)]):
        return Unproved("the estimate is undefined at a point of the region", [point])
    found = None if step.estimate is None else factored(step.estimate)
    return equal_throughout(case, _with_estimate(case, found), _ESTIMATE, case.expect.estimate)


def _with_estimate(case: _Case, estimate: Expr | None) -> Scope:
    return case.scope.including({_ESTIMATE.text: sympy.nan if estimate is None else estimate})


def _step(case: _Case) -> NewtonStep:
    return newton_steps(chosen_form(case), case.scope.value(case.given.z), [mesh_of(case)])[0]


def _real(step: NewtonStep) -> Any:
    if step.enclosure is None or not step.enclosure.imag.contains(0):
        raise NotApplicable(
            f"the estimate at J = {step.points} is {'undefined' if step.enclosure is None else 'not real'}"
        )
    return step.enclosure.real


def _on_mesh(case: _Case, step: NewtonStep) -> Iterator[Finding]:
    expect = case.expect
    if expect.estimate:
        yield equal_at(_with_estimate(case, step.estimate), _ESTIMATE, expect.estimate)
    for name, digits, value in (("ε", expect.digits, step.estimate), ("det", expect.determinant, step.determinant)):
        if digits:
            side = (
                None
                if value is None
                else sign_of(abs(value - sympy.Rational(digits.value)) - sympy.Rational(digits.unit) / 2)
            )
            found = "undefined" if value is None else str(sympy.N(value, len(digits.text)))
            yield Finding(side in (-1, 0), Evidence.CERTIFIED, f"{name} = {digits}", found, digits.location)


def _over_meshes(case: _Case, steps: Sequence[NewtonStep]) -> Iterator[Finding]:
    given, expect = case.given, case.expect
    if expect.last_below:
        if not given.level:
            raise InputError("'last_below' needs 'level' in 'given'", expect.last_below.location)
        level, expected = case.scope.value(given.level), case.scope.integer(expect.last_below)
        if not level.is_real:
            raise InputError(f"{given.level} should be a real number", given.level.location)
        last = next((step.points for step in reversed(steps) if _is_below(step, level)), 0)
        tables = [_beside_threshold(case, last, steps[-1].points)] if given.threshold else []
        wanted, found = (
            f"ε < {given.level} " + (f"last at J = {each}" if each else "never") for each in (expected, last)
        )
        yield Finding(last == expected, Evidence.CERTIFIED, wanted, found, expect.last_below.location, tables=tables)
    if digits := expect.rate:
        rate = float(abs(_real(steps[-1]) / _real(steps[-3])).sqrt())
        yield Finding(digits.matches(rate), Evidence.MEASURED, f"rate {digits}", digits.like(rate, 2), digits.location)


def _is_below(step: NewtonStep, level: Any) -> bool:
    with ctx.workprec(128):
        difference = _real(step) - ball(level).real
    return sign_of(step.estimate - level) == -1 if difference.contains(0) else bool(difference < 0)


def _beside_threshold(case: _Case, last: int, up_to: int) -> Table:
    threshold = mesh_threshold(chosen_form(case), up_to)
    known = "all J" if threshold.beyond else f"J ≤ {threshold.checked}"
    true = "every large J" if threshold.beyond == "unstable" else str(threshold.last_unstable or "none")
    headers = [f"last J ≤ {up_to} that the estimate calls unstable", f"last unstable J, certified for {known}"]
    return Table(title=case.label, headers=headers, rows=[[str(last or "none"), true]])


def _figure(case: _Case, steps: Sequence[NewtonStep]) -> Figure:
    given, meshes = case.given, [step.points for step in steps]
    values = [None if step.enclosure is None else float(step.enclosure.real) for step in steps]
    if given.scale == "log":
        values = [abs(value) if value else None for value in values]
    series = [Series(label="estimate", x=[*meshes], y=values, style="points")]
    shown: list[float | None] | None = None
    if given.level:
        level = float(case.scope.value(given.level))
        shown = [-5 * abs(level), 5 * abs(level)] if level and given.scale == "linear" else None
        series.append(Series(label=str(given.level), x=[meshes[0], meshes[-1]], y=[level, level], style="guide"))
    name = "|ε|" if given.scale == "log" else "ε"
    panel = Panel(title=case.label, x_label="J", y_label=name, y_scale=given.scale, y_range=shown, series=series)
    return Figure(title=f"The Newton estimate at z = {given.z}", panels=[panel])


KIND = Kind(Setting, Estimate, check, prove, variables=("J",), searches=5)
