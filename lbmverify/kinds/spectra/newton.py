"""The Newton estimate ε of the way from a point z to the nearest eigenvalue.

ε = -det(zI - E)/tr adj(zI - E) is one step of Newton's method on the determinant of the one-step matrix E.
"""

from collections.abc import Iterator, Sequence
from typing import Literal

import sympy
from flint import acb, arb, ctx
from sympy import Expr

from lbmverify.algebra.arithmetic import compared
from lbmverify.algebra.decide.operations import applied
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_zero, sign_of
from lbmverify.algebra.quotient_ring import ball
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.analysis.spectra.endless.residuals import DerivativeAt, always_zero, never_zero
from lbmverify.analysis.spectra.mesh.newton import NewtonStep, newton_steps
from lbmverify.analysis.spectra.mesh.threshold import mesh_threshold
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Figure, Panel, Series, Table
from lbmverify.claims.fields import Digits, Expect, Printed
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import false_condition, other_digits, unequal
from lbmverify.errors import InputError, NotApplicable
from lbmverify.kinds.formulas.conditions import equal_at, equal_throughout
from lbmverify.kinds.spectra.every_mesh import MeshProof, onward
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, irregularity, mesh_of, unread_keys
from lbmverify.scheme.matrices import smallest_mesh
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression


class NewtonSetting(MatrixChoice):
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


_Case = Case[NewtonSetting, Estimate]
_ESTIMATE = parse("newton_estimate")
_LARGEST_WITH_SYMBOLS = 200
"""The most nodes for an estimate with symbolic parameters."""
_BITS = 128
_SHOWN_LEVELS = 5
"""How far a linear figure reaches, in multiples of the level. Beside a pole the estimate is far larger."""


def check(case: _Case) -> Judgement:
    given, expect = case.given, case.expect
    findings: list[Judgement] = []
    if expect.estimate or expect.digits or expect.determinant:
        findings += _on_mesh(case, _step(case))
    if given.up_to is None:
        if expect.last_below or expect.rate:
            raise InputError("'last_below' and 'rate' need 'up_to' in 'given'")
        return all_of(findings, notes=_unread(case))
    form = chosen_form(case)
    first = smallest_mesh(form)
    if given.up_to < first + 2:
        raise InputError(f"'up_to' should be at least {first + 2}")
    steps = newton_steps(form, case.scope.value(given.z), range(first, given.up_to + 1))
    return all_of([*findings, *_over_meshes(case, steps)], notes=_unread(case), figures=[_figure(case, steps)])


def _unread(case: _Case) -> list[str]:
    """A scan is drawn with its level and scale, whatever is expected of it."""
    readers = {"threshold": "last_below"}
    if case.given.up_to is None:
        readers |= {"level": "last_below", "scale": "rate"}
    return unread_keys(case, readers)


def _only_estimate(case: _Case) -> Expression | None:
    return case.expect.estimate if [key for key, value in case.expect if value is not None] == ["estimate"] else None


def prove(case: _Case) -> Judgement | Unproved:
    """The estimate is a rational function of the parameters, and it is defined where its slope is not zero."""
    formula = _only_estimate(case)
    if formula is None or mesh_of(case) > _LARGEST_WITH_SYMBOLS:
        return Unproved(f"only the exact estimate is proved over a region, up to J = {_LARGEST_WITH_SYMBOLS}")
    step = _step(case)
    slope = factored(step.slope).as_numer_denom()[0]
    factors = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(slope)]
    doubt = irregularity(case, [case.given.route], [1 / factor for factor in factors if factor.free_symbols])
    if doubt is not None:
        return doubt
    found = None if step.estimate is None else factored(step.estimate)
    return equal_throughout(case, _with_estimate(case, found), _ESTIMATE, formula)


@onward
def prove_onward(case: _Case) -> Induction | Unproved:
    """The estimate is ε on every mesh if χ(z) + ε χ'(z) is always zero, and χ'(z) never is."""
    formula = _only_estimate(case)
    if formula is None:
        return Unproved("only the exact estimate is proved for every mesh")
    proof, z = MeshProof(case), case.scope.value(case.given.z)
    polynomials = proof.polynomials(case.given.route)
    value, slope = sympy.Dummy("chi", complex=True), sympy.Dummy("slope", complex=True)
    unknowns = {value: DerivativeAt(polynomials, z), slope: DerivativeAt(polynomials, z, 1)}
    parts = [
        ("χ(z) + ε χ′(z) is zero", always_zero(value + case.scope.value(formula) * slope, unknowns, proof.members)),
        ("χ′(z) is not zero", never_zero(unknowns[slope], proof.members, case.region)),
    ]
    proof.add(f"ε = {formula}", formula.location, parts)
    return proof.concluded(_unread(case))


def _with_estimate(case: _Case, estimate: Expr | None) -> Scope:
    return case.scope.including({_ESTIMATE.text: sympy.nan if estimate is None else estimate})


def _step(case: _Case) -> NewtonStep:
    return newton_steps(chosen_form(case), case.scope.value(case.given.z), [mesh_of(case)])[0]


def _enclosed(step: NewtonStep) -> acb:
    if step.enclosure is None:
        raise NotApplicable(f"the estimate at J = {step.points} is undefined")
    return step.enclosure


def _real(step: NewtonStep) -> arb:
    estimate = _enclosed(step)
    has_real_data = step.ring.is_real and is_plainly_real(step.z)
    if not has_real_data and not (estimate.imag.contains(0) and is_zero(applied(sympy.im, step.estimate))):
        raise NotApplicable(f"the estimate at J = {step.points} is not real")
    return estimate.real


def _on_mesh(case: _Case, step: NewtonStep) -> Iterator[Judgement]:
    expect = case.expect
    if expect.estimate:
        yield equal_at(_with_estimate(case, step.estimate), _ESTIMATE, expect.estimate)
    if expect.digits and step.estimate is None:
        witness = false_condition(compared(step.slope, "!=", sympy.S.Zero))
        yield certified(witness, f"ε = {expect.digits}", "undefined", expect.digits.location)
    elif expect.digits:
        yield _digits("ε", expect.digits, step.estimate)
    if expect.determinant:
        yield _digits("det", expect.determinant, step.determinant)


def _digits(name: str, digits: Digits, value: Expr) -> Judgement:
    found = str(sympy.N(value, len(digits.text)))
    return certified(other_digits(digits, value), f"{name} = {digits}", found, digits.location)


def _over_meshes(case: _Case, steps: Sequence[NewtonStep]) -> Iterator[Judgement]:
    given, expect = case.given, case.expect
    if expect.last_below:
        if not given.level:
            raise InputError("'last_below' needs 'level' in 'given'", expect.last_below.location)
        level, expected = _level(case, given.level), case.scope.integer(expect.last_below)
        last = next((step.points for step in reversed(steps) if _is_below(step, level)), 0)

        def words(mesh: int) -> str:
            return f"ε < {given.level} last at J = {mesh}" if mesh else f"ε < {given.level} never"

        tables = [_beside_threshold(case, last, steps[-1].points)] if given.threshold else []
        yield certified(
            unequal(expected, last), words(expected), words(last), expect.last_below.location, tables=tables
        )
    if digits := expect.rate:
        with ctx.workprec(_BITS):
            rate = abs(_enclosed(steps[-1]) / _enclosed(steps[-3])).sqrt()
        if not rate.is_finite():
            raise NotApplicable(
                f"the estimate is zero at J = {steps[-3].points} or {steps[-1].points}, so it has no rate"
            )
        witness = other_digits(digits, lambda _: rate)
        yield certified(witness, f"rate {digits}", digits.like(float(rate), 2), digits.location)


def _level(case: _Case, formula: Expression) -> Expr:
    level = case.scope.value(formula)
    if sign_of(level) is None:
        raise InputError(f"{formula} should be a real number", formula.location)
    return level


def _is_below(step: NewtonStep, level: Expr) -> bool:
    with ctx.workprec(_BITS):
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
        level = float(_level(case, given.level))
        shown = [-_SHOWN_LEVELS * abs(level), _SHOWN_LEVELS * abs(level)] if level and given.scale == "linear" else None
        series.append(Series(label=str(given.level), x=[meshes[0], meshes[-1]], y=[level, level], style="guide"))
    name = "|ε|" if given.scale == "log" else "ε"
    panel = Panel(title=case.label, x_label="J", y_label=name, y_scale=given.scale, y_range=shown, series=series)
    return Figure(title=f"The Newton estimate at z = {given.z}", panels=[panel])


KIND = OwnKind(NewtonSetting, Estimate, check, prove, variables=("J",), searches=5, prove_onward=prove_onward)
