"""How many eigenvalues gather at a point, counted in four ways."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import sympy
from flint import ctx
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.exponentials import by_base, generating_function
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.polynomials import remainder
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z, ball
from lbmverify.algebra.roots.approximate import BITS, is_among
from lbmverify.analysis.spectra.limit.limit import limit_spectrum
from lbmverify.analysis.spectra.limit.vanishing import order_of_zero
from lbmverify.analysis.spectra.mesh.spectrum import count_in_disk
from lbmverify.analysis.stability.point.reflection import reflection
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import nonzero, observed_otherwise
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.kinds.spectra.crossings import crossing_points
from lbmverify.kinds.spectra.every_mesh import onward
from lbmverify.kinds.spectra.exact_limits import (
    LimitCase,
    LimitRequirement,
    for_every_member,
    half_the_time,
    other_orders,
    throughout,
)
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of, unread_keys
from lbmverify.kinds.spectra.matrix_scope import entry_scope
from lbmverify.scheme.every_order import OpenSum, open_sums
from lbmverify.scheme.printing import latex, written
from lbmverify.scheme.program import Side
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression

_READERS = {"radius": "eigenvalues", "function": "zero_order", "side": "pole_order"}
_ZERO, _POLE, _IN_DISK, _IN_LIMIT = "a zero of order {}", "a pole of order {}", "{} in the disk", "{} in the limit"


class CountingSetting(MatrixChoice):
    z: Expression
    """The point."""
    radius: Expression | None = None
    """The radius of the open disk that `eigenvalues` counts in."""
    function: Expression | None = None
    """A rational function of `z` and `kappa`, the root of least modulus. It may read the matrix, as `matrix[i, j]`.
    With an endless range such as `sigma: 1..`, it may have sums of binomials up to `sigma`."""
    side: Side = "left"
    """The boundary whose reflection coefficient `pole_order` is about."""


class CountsAtPoint(Expect):
    zero_order: Expression | None = None
    """The order of the zero of `function` at the point, from an exact Taylor series."""
    pole_order: Expression | None = None
    """The order of the pole of the reflection coefficient there, or 0 if there is none. Inside the unit disk the
    smallest root is the reflected one."""
    eigenvalues: Expression | None = None
    """How many eigenvalues lie in the disk on `J` nodes."""
    limit: Expression | None = None
    """How many eigenvalues tend to the point as J grows. It is certified with two roots kappa, and otherwise
    measured."""


_Case = Case[CountingSetting, CountsAtPoint]


def check(case: _Case) -> Judgement:
    return all_of(_comparisons(case, case.scope.value(case.given.z)), notes=unread_keys(case, _READERS))


def _comparisons(case: _Case, z: Expr) -> Iterator[Judgement]:
    expect = case.expect
    if expect.zero_order:
        function = _function_scope(case).value(_function(case))
        yield _compared(case, expect.zero_order, order_of_zero(chosen_form(case), function, z), _ZERO)
    if expect.pole_order:
        yield _compared(case, expect.pole_order, _pole_order(case, z), _POLE)
    if expect.eigenvalues:
        if not case.given.radius:
            raise InputError("'eigenvalues' needs 'radius' in 'given'")
        counts = count_in_disk(chosen_form(case), mesh_of(case), z, case.scope.value(case.given.radius))
        yield _compared(case, expect.eigenvalues, counts.inside, _IN_DISK)
    if expect.limit:
        yield _in_limit(case, expect.limit, z)


def _compared(case: _Case, formula: Formula, found: int | Fraction, words: str) -> Judgement:
    expected = case.scope.value(formula)
    witness = nonzero(expected - sympy.Rational(found))
    return certified(witness, words.format(written(expected)), words.format(found), formula.location)


def _function(case: _Case) -> Formula:
    if not case.given.function:
        raise InputError("'zero_order' needs 'function' in 'given'")
    return case.given.function


def _function_scope(case: _Case) -> Scope:
    scope = entry_scope(case) if "J" in case.values else case.scope
    return scope.including({"z": Z, "kappa": KAPPA})


def _pole_order(case: _Case, z: Expr) -> Fraction:
    terms = reflection(chosen_form(case), case.given.side).at(Algebraic.of(z))
    return max([Fraction(0), *(term.pole_order for row in terms for term in row if term.pole_order is not None)])


def _in_limit(case: _Case, formula: Formula, z: Expr) -> Judgement:
    """Measure the count, which works for any stencil. With two roots kappa, an exact count must agree with it."""
    limit = limit_spectrum(chosen_form(case))
    with ctx.workprec(BITS):
        if limit.is_dense(point := ball(z)):
            raise NotApplicable(f"z = {written(z)} is not isolated: ever more eigenvalues gather near it")
        found = sum(each.multiplicity for each in limit.isolated if is_among(each.z, [point]))
    exact = None
    with contextlib.suppress(Inconclusive), half_the_time():
        ((_, exact),) = LimitCase(case).limit.multiplicities(z, case.region)
    if exact is None:
        expected = case.scope.integer(formula)
        words = _IN_LIMIT.format(expected), _IN_LIMIT.format(found)
        return measured(observed_otherwise(expected, found), *words, formula.location)
    if exact != found:
        raise Inconclusive(f"{exact} eigenvalues tend to z = {written(z)} exactly, and {found} to within rounding")
    return _compared(case, formula, found, _IN_LIMIT)


def _requirements(setting: LimitCase) -> Iterator[LimitRequirement]:
    expect = setting.case.expect
    if expect.pole_order or expect.eigenvalues:
        raise Inconclusive("only 'zero_order' and 'limit' are proved over a range")
    if expect.zero_order:  # It comes first, since its closed form may leave out the first orders.
        yield _zero_requirement(setting, expect.zero_order)
    if expect.limit:
        z = setting.case.scope.value(setting.case.given.z)
        cases = setting.limit.multiplicities(z, setting.region)
        for condition in (each.condition for each in cases if each.order is None):
            setting.refuse(condition, "z is not isolated")
        violations = other_orders(cases, z, setting.case.scope.value(expect.limit), "{} eigenvalues gather")
        table = setting.order_table("The eigenvalues that tend to the point", [(z, cases)])
        yield LimitRequirement(
            _IN_LIMIT.format(expect.limit), violations, expect.limit.location, setting.limit_notes(), [table]
        )


def _zero_requirement(setting: LimitCase, expected: Formula) -> LimitRequirement:
    bulk, factors = setting.bulk(whole=False), _factors(setting)
    z = setting.case.scope.value(setting.case.given.z)
    if any(base.has(KAPPA) for base, _ in factors):
        setting.refuse(bulk.scaled.vanishes_for_every_z(bulk.terms[0]), "the smaller root kappa is zero for every z")
    cases = bulk.orders(factors, z, setting.region)
    for condition in (each.condition for each in cases if each.order is None):
        setting.refuse(condition, "the two roots kappa have the same modulus at z")
    product = sympy.Mul(*(base**exponent for base, exponent in factors))
    note = (
        f"Up to a constant, the function is $${latex(product)}$$ on the dispersion relation. The order of each factor "
        "comes from its derivatives along the smaller root $\\kappa$, and z3 decides where each of those vanishes."
    )
    violations = other_orders(cases, z, setting.case.scope.value(expected), _ZERO)
    table = setting.order_table("The order of the zero", [(z, cases)])
    return LimitRequirement(_ZERO.format(expected), violations, expected.location, [note], [table])


def _factors(setting: LimitCase) -> list[tuple[Expr, Expr]]:
    """Return the function as powers of polynomials in z and kappa. An exponent may hold the order of a rule."""
    case = setting.case
    if case.onward:
        order = case.onward[0].variable
        base, coefficient = _single_power(_closed_form(setting), order, setting.bulk(whole=False).formula())
        powers = [(base, order), (coefficient, sympy.S.One)]
    else:
        powers = [(_function_scope(case).value(_function(case)), sympy.S.One)]
    factors = []
    for value, exponent in powers:
        if not value.is_rational_function(Z, KAPPA):
            raise NotApplicable("an order is found only for a rational function of z and kappa")
        for part in factored(value).as_ordered_factors():
            base, times = part.as_base_exp() if part.has(Z, KAPPA) else (part, sympy.S.One)
            if base.free_symbols or base == 0:
                factors.append((base, times * exponent))
    return factors


def _single_power(formula: Expr, order: Symbol, dispersion: Expr) -> tuple[Expr, Expr]:
    """Return b and c such that a formula is c b^order on the zeros of a dispersion relation."""

    def vanishes(value: Expr) -> bool:
        numerator = sympy.together(value).as_numer_denom()[0]
        ring = QuotientRing([numerator, dispersion])
        return not ring.reduced(remainder(ring.element(numerator), ring.element(dispersion), 1))

    terms = [(base, coefficient) for base, coefficient in by_base(formula, order).items() if not vanishes(coefficient)]
    if len(terms) != 1:
        raise Inconclusive(f"the function is a sum of {len(terms)} powers with the exponent {order.name}, and not one")
    return terms[0]


def _closed_form(setting: LimitCase) -> Expr:
    """Return the function with a closed form for each sum that grows with the first endless range."""
    order = setting.case.onward[0].variable
    sums: dict[str, Expr] = {}
    scope = setting.case.scope.including({"z": Z, "kappa": KAPPA})

    def named(whole: OpenSum) -> str:
        if any(read.name for read in whole.reads):
            raise Inconclusive("the matrix cannot be read for every member at once")
        weight = sympy.Add(*(read.weight for read in whole.reads))
        closed = generating_function(weight, whole.k, whole.first, whole.last, sympy.S.One, order)
        if closed.least is not None:
            setting.start_from(closed.least)
        sums[f"closed_sum_{len(sums)}"] = closed.value
        return list(sums)[-1]

    formula = open_sums(_function(setting.case), scope, order, named)
    return scope.including(sums).value(formula)


def prove(case: _Case) -> Judgement | Unproved:
    if case.expect.eigenvalues and case.given.radius:
        points = crossing_points(case, case.scope.value(case.given.z), case.scope.value(case.given.radius))
        return Unproved("the eigenvalues in a disk are counted at one point at a time", points)
    proof = throughout(LimitCase(case), _requirements)
    return proof if isinstance(proof, Unproved) else replace(proof, notes=[*proof.notes, *unread_keys(case, _READERS)])


@onward
def prove_onward(case: _Case) -> Induction | Unproved:
    return for_every_member(case, _requirements, unread_keys(case, _READERS))


KIND = OwnKind(CountingSetting, CountsAtPoint, check, prove, variables=("J",), searches=3, prove_onward=prove_onward)
