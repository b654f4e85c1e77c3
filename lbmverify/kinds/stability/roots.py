"""The roots kappa of the characteristic equation: how they split, their product, their values and their speeds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest
from typing import Literal, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_true, is_zero, reduces_to_zero
from lbmverify.algebra.region import Region
from lbmverify.algebra.steps import Gap, Steps, Witness
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.characteristic import (
    FREQUENCY,
    ROOT,
    Characteristic,
    is_nonzero,
    is_not_null,
    rational_in_waves,
    shown,
    squared_modulus,
)
from lbmverify.analysis.stability.region.periodic import stable_steps
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import false_condition, no_value, nonzero
from lbmverify.errors import Inconclusive, InputError, Location, NotApplicable
from lbmverify.kinds.formulas.conditions import holds_at, statement
from lbmverify.kinds.stability.corrections import in_general, only_stratum
from lbmverify.kinds.stability.every_order import prove_for_one_bulk
from lbmverify.kinds.stability.fields import wave_number_notes
from lbmverify.kinds.stability.proofs import by_strata, entries
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression

_ARGUMENT = "Proved with the parameters as symbols, and again on each curve where a root is lost."
_OF_EVERY_Z = ("equation", "stable", "unstable", "product")
_AT_ONE_Z = ("kappa_minus", "kappa_plus", "group_velocity")


class WaveSetting(Given):
    z: Expression | None = None
    """The frequency at which `roots`, `kappa_minus`, `kappa_plus` and `group_velocity` are taken."""
    kappa: Expression | None = None
    """The root whose group velocity is claimed."""
    labels: Literal["limit", "perturbation"] = "limit"
    """What tells `kappa_minus` from `kappa_plus`. The limit from |z| > 1 has no meaning inside the unit disk. By
    perturbation, a root with |kappa| = 1 is stable if it moves inwards as |z| grows, and the other is then unstable."""


class Roots(Expect):
    """A root that is zero or infinite at every z doesn't count."""

    equation: Expression | None = None
    """A formula in z and kappa that has the same roots kappa, each as many times."""
    stable: Expression | None = None
    """How many roots have |kappa| < 1 at every |z| > 1."""
    unstable: Expression | None = None
    """How many roots have |kappa| > 1 at every |z| > 1."""
    product: Expression | None = None
    """The product of the roots, a formula that may have z in it."""
    conditions: list[Expression] = []
    """Conditions on the parameters, in which `product` is the product of the roots at the given z, if it needs one."""
    roots: list[Expression] | None = None
    """All the roots at the given z, in any order. An empty list says that there is none."""
    kappa_minus: Expression | None = None
    """A stable root at the given z, which has |z| >= 1. On the circle it is the limit from outside."""
    kappa_plus: Expression | None = None
    """An unstable root at the given z."""
    group_velocity: Expression | None = None
    """That of the given z and kappa, which both have modulus 1."""


RootsCase: TypeAlias = Case[WaveSetting, Roots]


@dataclass(frozen=True)
class _Fact:
    """An expectation holds where `zeros` vanish and `condition` is true. Where `decided` is false it can't be told."""

    expected: str
    location: Location | None
    found: str
    zeros: Sequence[Expr] = ()
    condition: Condition = sympy.true
    decided: Condition = sympy.true
    key: str = ""
    """The attribute of the characteristic equation that has the right formula."""


def _formulas(case: RootsCase) -> Iterator[tuple[Scope, Formula]]:
    """Yield each expected value with its scope. In one that is taken at the given z, the name z stands for that."""
    expect = case.expect
    for key in (*_OF_EVERY_Z, *_AT_ONE_Z):
        if (formula := getattr(expect, key)) is not None:
            yield _scope(case, key, formula), formula
    for formula in expect.roots or ():
        yield _scope(case, "roots", formula), formula


def _scope(case: RootsCase, key: str, formula: Formula) -> Scope:
    if key in _OF_EVERY_Z:
        return case.scope.including({"z": FREQUENCY, "kappa": ROOT})
    wave = {"z": _given(case, "z", formula.location)}
    if key == "group_velocity":
        wave["kappa"] = _given(case, "kappa", formula.location)
    return case.scope.including(wave)


def _given(case: RootsCase, name: str, needed_at: Location | None) -> Expr:
    if (formula := getattr(case.given, name)) is None:
        raise InputError(f"this needs 'given: {{{name}: ...}}'", needed_at)
    return case.scope.value(formula)


def _facts(case: RootsCase, equation: Characteristic) -> Iterator[_Fact]:
    expect = case.expect
    for key in (*_OF_EVERY_Z, *_AT_ONE_Z):
        if (formula := getattr(expect, key)) is None:
            continue
        value = rational_in_waves(_scope(case, key, formula).value(formula))
        blank = _Fact(f"{key}: {formula}", formula.location, "")
        if key == "equation":
            yield _same_roots(replace(blank, key="polynomial"), equation, value)
        elif key in _OF_EVERY_Z:
            found = sympy.S(getattr(equation, key))
            yield replace(blank, found=shown(found), zeros=[found - value], key=key if key == "product" else "")
        elif key == "group_velocity":
            yield _group_velocity(blank, case, equation, value)
        else:
            yield _label(blank, case, equation, value, stable=key == "kappa_minus")
    if expect.roots is not None:
        location = expect.roots[0].location if expect.roots else None
        z = _given(case, "z", location)
        values = [_scope(case, "roots", each).value(each) for each in expect.roots]
        expected, found = f"roots: {', '.join(map(str, expect.roots)) or 'none'}", f"those of {shown(equation.at(z))}"
        yield _Fact(
            expected, location, found, equation.defects(z, values), is_nonzero(equation.coefficient(len(values), z))
        )


def _same_roots(blank: _Fact, equation: Characteristic, value: Expr) -> _Fact:
    """Two polynomials in kappa have the same roots if their coefficients are proportional."""
    numerator, denominator = sympy.fraction(sympy.cancel(sympy.together(value)))
    if not sympy.Poly(denominator, ROOT).is_monomial:
        raise Inconclusive("write the equation without a divisor that depends on kappa, other than a power of it")
    claimed = sympy.Poly(numerator, ROOT).all_coeffs()[::-1]
    while len(claimed) > 1 and is_zero(claimed[0]):
        claimed.pop(0)
    pairs = zip_longest(claimed, equation.coefficients, fillvalue=sympy.S.Zero)
    zeros = [ours * equation.coefficients[0] - claimed[0] * true for ours, true in pairs]
    return replace(blank, found=shown(equation.polynomial), zeros=zeros, condition=is_not_null(claimed[0]))


def _group_velocity(blank: _Fact, case: RootsCase, equation: Characteristic, value: Expr) -> _Fact:
    z, kappa = (_given(case, name, blank.location) for name in ("z", "kappa"))
    undamped = [equation.at(z, kappa), squared_modulus(z) - 1, squared_modulus(kappa) - 1]
    numerator, denominator = equation.slopes(z, kappa)
    if not case.region.intervals and not all(map(is_zero, undamped)):
        return replace(blank, found="no undamped wave has this z and kappa", zeros=undamped)
    if is_zero(denominator):
        raise Inconclusive("two branches of the dispersion relation meet there")
    numerator *= linear_form(case.scheme).lattice_velocity
    zeros = [*undamped, numerator - value * denominator]
    decided = is_nonzero(denominator) & is_not_null(equation.at(z))
    return replace(blank, found=shown(numerator / denominator), zeros=zeros, decided=decided)


def _label(blank: _Fact, case: RootsCase, equation: Characteristic, kappa: Expr, stable: bool) -> _Fact:
    z = _given(case, "z", blank.location)
    residual = equation.at(z, kappa)
    if not case.region.intervals and not is_zero(residual):
        return replace(blank, found=f"{written(kappa)} is not a root of {shown(equation.at(z))}", zeros=[residual])
    keeps_degree = is_nonzero(equation.coefficient(len(equation.coefficients) - 1, z))
    if case.given.labels == "limit":
        own, other = equation.has_label(z, kappa, stable), equation.has_label(z, kappa, not stable)
        decided = sympy.Ge(squared_modulus(z), 1) & (own | other)
    else:
        if (equation.stable, equation.unstable) != (1, 1):
            raise NotApplicable("labels by perturbation need one stable root and one unstable root")
        partner = -equation.coefficient(1, z) / equation.coefficient(2, z) - kappa
        own, other = (
            equation.crosses_circle(z, kappa, inwards) | equation.crosses_circle(z, partner, not inwards)
            for inwards in (stable, not stable)
        )
        decided = is_nonzero(z) & ((own & ~other) | (other & ~own))
    found = f"{written(kappa)} is the {'unstable' if stable else 'stable'} root"
    return replace(blank, found=found, zeros=[residual], condition=own, decided=decided & keeps_degree)


def _with_product(case: RootsCase, equation: Characteristic, condition: Formula) -> Scope:
    product = equation.product
    if product.has(FREQUENCY):
        product = product.xreplace({FREQUENCY: _given(case, "z", condition.location)})
    return case.scope.including({"product": product})


def _needs_stable_bulk(expect: Roots) -> bool:
    return any(each is not None for each in (expect.stable, expect.unstable, expect.kappa_minus, expect.kappa_plus))


def check(case: RootsCase) -> Judgement:
    form = linear_form(case.scheme)
    if _needs_stable_bulk(case.expect) and (bulk := von_neumann(form)).cause == "growth":
        raise NotApplicable(f"the roots don't split, since {bulk.reason}")
    for scope, formula in _formulas(case):
        if fault := no_value(scope, formula):
            return certified(fault, str(formula), f"undefined: {fault.fault.message}", formula.location)
    equation = Characteristic.of(form, next(strata(case.region, entries(form))))
    findings = [_judged(case, fact) for fact in _facts(case, equation)]
    findings += [holds_at(_with_product(case, equation, each), each) for each in case.expect.conditions]
    return all_of(findings, notes=wave_number_notes(case))


def _judged(case: RootsCase, fact: _Fact) -> Judgement:
    if not is_true(fact.decided, {}):
        raise Inconclusive(f"{fact.expected} is not told inside the unit disk, nor where roots meet or escape")
    witness = next(filter(None, map(nonzero, fact.zeros)), None) or false_condition(fact.condition)
    found = fact.found if witness else "as expected"
    if witness and fact.key and (general := in_general(case, partial(_derived, key=fact.key))):
        found += f"; in general, {general}"
    return replace(certified(witness, fact.expected, found, fact.location), found=found, point=None)


def _derived(case: RootsCase, key: str) -> Expr:
    form = linear_form(case.scheme)
    equation = Characteristic.of(form, only_stratum(case, entries(form)))
    return factored(getattr(equation, key))


def prove(case: RootsCase) -> Judgement | Unproved:
    if any(no_value(scope, formula) for scope, formula in _formulas(case)):
        return Unproved("a formula has no value in the region", doubtful=True)

    def steps(stratum: Stratum) -> Steps:
        if _needs_stable_bulk(case.expect):
            yield from stable_steps(linear_form(case.scheme).stencil, stratum)
        yield from _steps(case, stratum, stratum.region)

    values = [scope.value(formula) for scope, formula in _formulas(case)]
    values += [case.scope.value(formula) for formula in (case.given.z, case.given.kappa) if formula is not None]
    return by_strata(case, check, steps, values, _ARGUMENT)


def _steps(case: RootsCase, stratum: Stratum, region: Region) -> Steps:
    """Yield the steps for the part of `region` that a stratum covers. Where a root is lost, they start again."""
    points = region.samples()[:1] or [point for point in [region.find()] if point]
    yield from map(Witness, points)
    if not points or not stratum.free:
        return
    equation = Characteristic.of(linear_form(case.scheme), stratum)
    regular = [is_nonzero(stratum.expression(denominator, {})) for _, denominator in stratum.values.values()]
    if region.counterexample(equation.keeps_its_roots) is not None:
        for curve in equation.losses:
            if part := stratum.on(curve):
                value = stratum.expression(curve, {})
                yield from _steps(case, part, _within(region, sympy.Eq(value, 0)))
                region = _within(region, sympy.Ne(value, 0))
        regular.append(equation.keeps_its_roots)
    claimed = [statement(_with_product(case, equation, each), each) for each in case.expect.conditions]
    for fact in _facts(case, equation):
        regular.append(fact.decided)
        claimed.append(fact.condition)
        claimed += [sympy.Eq(part, 0, evaluate=False) for zero in fact.zeros for part in _real_parts(zero)]
    if irregular := [point for point in map(region.counterexample, regular) if point is not None]:
        region = _within(region, *regular)  # The claim may well be true there, so a fault is sought elsewhere.
    for point in filter(None, map(region.counterexample, claimed)):
        yield from (Witness(point, suspect=True), Gap("a condition of the proof fails at a point", doubtful=True))
    for point in irregular:
        yield from (Witness(point, suspect=True), Gap("the characteristic equation degenerates in the region"))


def _within(region: Region, *conditions: Condition) -> Region:
    return replace(region, where=sympy.And(region.where, *conditions))


def _real_parts(value: Expr) -> list[Expr]:
    """Return the real numbers that all vanish where `value` does for every z and kappa. An identity has none."""
    if reduces_to_zero(value):
        return []
    parts = sympy.Poly(sympy.together(value).as_numer_denom()[0], FREQUENCY, ROOT).coeffs()
    return [each for part in parts for each in part.as_real_imag()]


KIND = OwnKind(WaveSetting, Roots, check, prove, prove_onward=prove_for_one_bulk)
