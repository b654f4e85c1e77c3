"""The roots kappa of the characteristic equation: how they split, their product, their values and their speeds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_true, is_zero
from lbmverify.algebra.steps import Gap, Steps, Witness
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.characteristic import (
    FREQUENCY,
    ROOT,
    Characteristic,
    nonzero,
    shown,
    squared_modulus,
)
from lbmverify.analysis.stability.region.periodic import stable_steps
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_witnesses
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.formulas.conditions import defined_value, divisions, holds_at, statement
from lbmverify.kinds.stability.proofs import entries, over_strata
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression


class Wave(Given):
    z: Expression | None = None
    """The frequency at which `roots`, `kappa_minus`, `kappa_plus` and `group_velocity` are taken."""
    kappa: Expression | None = None
    """The root whose group velocity is claimed."""


class Roots(Expect):
    """A root that is zero or infinite at every z doesn't count."""

    equation: Expression | None = None
    """A formula in z and kappa that has the same roots kappa."""
    stable: Expression | None = None
    """How many roots have |kappa| < 1 at every |z| > 1."""
    unstable: Expression | None = None
    """How many roots have |kappa| > 1 at every |z| > 1."""
    product: Expression | None = None
    """The product of the roots, a formula that may have z in it."""
    conditions: list[Expression] = []
    """Conditions on the parameters, in which `product` is the product of the roots at the given z, if it needs one."""
    roots: list[Expression] = []
    """All the roots at the given z, in any order."""
    kappa_minus: Expression | None = None
    """A stable root at the given z, where |z| >= 1. On the circle it is the limit from outside."""
    kappa_plus: Expression | None = None
    """An unstable root at the given z."""
    group_velocity: Expression | None = None
    """That of the given z and kappa, which both have modulus 1."""


@dataclass(frozen=True)
class _Fact:
    """An expectation holds where `zeros` vanish and `condition` is true. Where `decided` is false it can't be told."""

    formula: Formula
    expected: str
    found: str
    zeros: Sequence[Expr] = ()
    condition: Any = sympy.true
    decided: Any = sympy.true


def _facts(case: Case[Wave, Roots], equation: Characteristic) -> Iterator[_Fact]:
    expect, scope = case.expect, case.scope.including({"z": FREQUENCY, "kappa": ROOT})
    for key in ("equation", "stable", "unstable", "product", "kappa_minus", "kappa_plus", "group_velocity"):
        if (formula := getattr(expect, key)) is None:
            continue
        expected, value = f"{key}: {formula}", defined_value(scope, formula)
        if value is None:
            yield _Fact(formula, expected, "a division by zero", condition=sympy.false)
        elif key == "equation":
            top, bottom = sympy.fraction(sympy.cancel(value * ROOT**equation.stable / equation.polynomial))
            parts = sympy.Poly(top, ROOT, FREQUENCY).coeffs()
            alike = all(sympy.Poly(each, ROOT).is_monomial for each in (top, bottom))
            condition = sympy.Or(*map(nonzero, parts)) & alike
            yield _Fact(formula, expected, shown(equation.polynomial), condition=condition)
        elif key in ("stable", "unstable", "product"):
            found = sympy.S(getattr(equation, key))
            yield _Fact(formula, expected, shown(found), [found - value])
        else:
            yield _at_frequency(case, equation, key, formula, value)
    if expect.roots:
        z, values = _given(case, "z", expect.roots[0]), [defined_value(scope, each) for each in expect.roots]
        zeros = [sympy.S.One] if None in values else equation.defects(z, values)
        expected, found = f"roots: {', '.join(map(str, expect.roots))}", f"those of {shown(equation.at(z))}"
        yield _Fact(expect.roots[0], expected, found, zeros, nonzero(equation.leading(z)))


def _at_frequency(case: Case[Wave, Roots], equation: Characteristic, key: str, formula: Formula, value: Expr) -> _Fact:
    z, expected = _given(case, "z", formula), f"{key}: {formula}"
    if key == "group_velocity":
        kappa = _given(case, "kappa", formula)
        across, along = equation.slopes(z, kappa)
        if not all(map(is_zero, on_circle := [equation.at(z, kappa), *(squared_modulus(x) - 1 for x in (z, kappa))])):
            return _Fact(formula, expected, "no undamped wave has this z and kappa", on_circle)
        across *= linear_form(case.scheme).lattice_velocity
        if is_zero(along):
            raise Inconclusive("two branches of the dispersion relation meet there")
        return _Fact(formula, expected, shown(across / along), [across - value * along], decided=nonzero(along))
    if not is_zero(residual := equation.at(z, value)):
        return _Fact(formula, expected, f"not a root of {shown(equation.at(z))}", [residual])
    own, other = (equation.has_label(z, value, stable) for stable in (key == "kappa_minus", key != "kappa_minus"))
    decided = sympy.Ge(squared_modulus(z), 1) & (own | other) & nonzero(equation.leading(z))
    return _Fact(formula, expected, "the root has the other label", condition=own, decided=decided)


def _given(case: Case[Wave, Roots], name: str, needed_by: Formula) -> Expr:
    if (formula := getattr(case.given, name)) is None:
        raise InputError(f"this needs 'given: {{{name}: ...}}'", needed_by.location)
    return case.scope.value(formula)


def _with_product(case: Case[Wave, Roots], equation: Characteristic, condition: Formula) -> Any:
    product = equation.product
    at = {FREQUENCY: _given(case, "z", condition)} if product.has(FREQUENCY) else {}
    return case.scope.including({"product": product.xreplace(at)})


def _needs_stable_bulk(expect: Roots) -> bool:
    return any((expect.stable, expect.unstable, expect.kappa_minus, expect.kappa_plus))


def check(case: Case[Wave, Roots]) -> Finding:
    form = linear_form(case.scheme)
    if _needs_stable_bulk(case.expect) and (bulk := von_neumann(form)).cause == "growth":
        raise NotApplicable(f"the roots don't split, since {bulk.reason}")
    equation = Characteristic.of(form, next(strata(case.region, entries(form))))
    findings = []
    for fact in _facts(case, equation):
        if not is_true(fact.decided, {}):
            raise Inconclusive(f"{fact.expected} is not told inside the unit disk, nor where roots meet or escape")
        holds = all(map(is_zero, fact.zeros)) and is_true(fact.condition, {})
        found = "as expected" if holds else fact.found
        findings.append(Finding(holds, Evidence.CERTIFIED, fact.expected, found, fact.formula.location))
    return all_of(
        [*findings, *(holds_at(_with_product(case, equation, each), each) for each in case.expect.conditions)]
    )


def prove(case: Case[Wave, Roots]) -> Finding | Unproved:
    form, scope = linear_form(case.scheme), case.scope.including({"z": FREQUENCY, "kappa": ROOT})
    listed = (value if isinstance(value, list) else [value] for _, value in (*case.given, *case.expect))
    formulas = [each for values in listed for each in values if each and each not in case.expect.conditions]

    def steps(stratum: Stratum) -> Steps:
        yield from map(Witness, case.region.samples()[:1])
        yield from stable_steps(form.stencil, stratum) if _needs_stable_bulk(case.expect) else ()
        equation = Characteristic.of(form, stratum)
        conditions = [statement(_with_product(case, equation, each), each) for each in case.expect.conditions]
        for fact in _facts(case, equation):
            zeros = (part for zero in fact.zeros if not is_zero(zero) for part in _parts(zero))
            conditions += [fact.condition, fact.decided, *(sympy.Eq(part, 0, evaluate=False) for part in zeros)]
        if case.expect.model_fields_set != {"group_velocity"}:
            conditions.append(equation.keeps_its_roots)
        for condition in conditions:
            if point := stratum.region.counterexample(condition):
                yield from (Witness(point, suspect=True), Gap("the characteristic equation degenerates in the region"))

    defined = [value for each in formulas for value in divisions(scope, each)]
    return by_witnesses(case, check, over_strata(case, steps, defined), "Proved with the parameters as symbols.")


def _parts(value: Expr) -> list[Expr]:
    """Return the real numbers that all vanish where `value` does for every z."""
    parts = sympy.Poly(sympy.together(value).as_numer_denom()[0], FREQUENCY).coeffs()
    return [each for part in parts for each in part.as_real_imag()]


KIND = Kind(Wave, Roots, check, prove)
