"""Each expectation about a limit spectrum, as conditions on the parameters under which it would be false."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.quotient_ring import KAPPA, Z, degree
from lbmverify.analysis.spectra.limit.exact import Candidate, ExactLimit
from lbmverify.analysis.spectra.limit.real_curves import POINT, RealCurves, X, Y, at_point
from lbmverify.analysis.spectra.limit.root_pair import RootPair
from lbmverify.analysis.spectra.mesh.characteristic import family_of
from lbmverify.claims.exhibits import Table
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.spectra.exact_limits import LimitCase, LimitRequirement, Violation, other_orders
from lbmverify.kinds.spectra.limit_fields import Limit
from lbmverify.kinds.spectra.stated_sets import (
    PHASE,
    StatedCurve,
    cancels,
    in_phase,
    on_segment,
    value_for_every,
    with_roots,
)
from lbmverify.scheme.printing import latex
from lbmverify.scheme.syntax import Formula

STATED_SET = "the stated set"
PROPERTIES = {
    "symmetric": "symmetric about both axes",
    "in_unit_disk": "in the closed unit disk",
    "enclosed": "enclosed by the periodic limit",
    "periodic": "the periodic limit",
}
STATED_EIGENVALUES = "the stated eigenvalues"
ALL_ISOLATED = "the listed isolated points and no other"
_EXTRA, _ABSENT = "its point {} is not in the limit", "it lacks the limit point {}"
_ZERO = sympy.S.Zero


def _dense(setting: LimitCase) -> RealCurves:
    return setting.limit.dense if setting.form().boundaries else setting.bulk().periodic_limit


def _dispersion(setting: LimitCase) -> Expr:
    """Return det(zI - symbol(kappa)), which is monic in z."""
    family = family_of(setting.form())
    leading = family.ring.in_formula(family.ring.leading(family.dispersion))
    return setting.formula(sympy.expand(family.ring.in_formula(family.dispersion) / leading))


def _notes(setting: LimitCase) -> list[str]:
    if setting.form().boundaries:
        return setting.limit_notes()
    equation = latex(sympy.collect(_dispersion(setting), Z, factored))
    return [
        "On a periodic mesh the Fourier modes make the matrix block diagonal. So its eigenvalues are the roots of "
        f"$${equation} = 0$$ at each $\\kappa$ with $\\kappa^J = 1$, and their limit is the roots for $|\\kappa| = 1$."
    ]


def _outside(parts: Iterable[Condition], other: Condition, words: str) -> Iterator[Violation]:
    return (Violation(part & negation(other), POINT, words) for part in parts)


def shape(setting: LimitCase) -> LimitRequirement:
    """Points, segments and circular arcs are compared as inequalities, and any other curve by an identity."""
    scope, expect, region = setting.case.scope, setting.case.expect, setting.region
    curves = [StatedCurve(scope, curve) for curve in expect.curves]
    ends = [*expect.segments, *((point, point) for point in expect.points)]
    parts = [on_segment(scope.value(start), scope.value(end), region) for start, end in ends]
    for curve in curves:
        arcs = curve.as_arcs(region)
        if arcs is None:
            if len(curves) > 1 or ends:
                raise Inconclusive("a curve that is no circular arc is exact only if it is the whole set")
            return LimitRequirement(STATED_SET, [], notes=[*_notes(setting), _is_whole_limit(setting, curve)])
        parts += arcs
    dense = _dense(setting)
    violations = [*_outside(parts, dense.condition, _EXTRA), *_outside(dense.parts, sympy.Or(*parts), _ABSENT)]
    note = "With $z = x + iy$, both sets are given by polynomial inequalities. z3 shows that each contains the other."
    rows = [[setting.case.label, f"${latex(part)}$"] for part in dense.parts if part is not sympy.false]
    table = Table(title="The parts of the limit", headers=["case", "condition on $z = x + iy$"], rows=rows)
    return LimitRequirement(STATED_SET, violations, notes=[*_notes(setting), note], tables=[table])


def stated_points(setting: LimitCase) -> LimitRequirement:
    """Return that a few exact points of each curve are in the limit. That can refute a shape, but not prove one."""
    curves = [StatedCurve(setting.case.scope, curve) for curve in setting.case.expect.curves]
    points = (z for curve in curves for z in curve.some_points())
    return LimitRequirement(STATED_SET, (Violation(negation(_dense(setting).has(z)), z, _EXTRA) for z in points))


def _is_whole_limit(setting: LimitCase, curve: StatedCurve) -> str:
    """Return the identity which shows that a curve is the limit. Raises Inconclusive if there is none."""
    polynomial = curve.whole_locus()
    introduction = "With $u = e^{i\\theta}$, the stated branches are the roots of a polynomial $Q(z, u)$"
    if not setting.form().boundaries:
        for kappa in (PHASE, 1 / PHASE, -PHASE, -1 / PHASE):
            if cancels(polynomial - _dispersion(setting).xreplace({KAPPA: kappa})):
                return f"{introduction}, which is that equation at $\\kappa = {latex(kappa)}$."
    else:
        rates = setting.limit.rates
        both_halves = polynomial * polynomial.xreplace({PHASE: -PHASE})
        for name, four_t in (("cos", (PHASE + 1 / PHASE) ** 2), ("sin", -((PHASE - 1 / PHASE) ** 2))):
            if cancels(both_halves - rates.formula(rates.trace**2) + four_t * rates.formula(rates.product)):
                return f"{introduction}, and $Q(z, u) Q(z, -u) = T^2 - 4 D \\{name}^2\\theta$."
    raise Inconclusive("the stated curve is not the limit's equation in another form")


def symmetric(setting: LimitCase) -> Iterator[Violation]:
    """The coefficients are real, so the set is symmetric about both axes if T² and D are even. Else z3 decides."""
    dense = _dense(setting)
    if setting.form().boundaries:
        rates = setting.limit.rates
        both = rates.formula(rates.trace**2), rates.formula(rates.product)
        if all(cancels(each - each.xreplace({Z: -Z})) for each in both):
            return
    for axis in (X, Y):
        mirrored = substituted(dense.condition, {axis: -axis})
        yield from _outside(dense.parts, mirrored, "it has {}, but not its mirror image")


def in_unit_disk(setting: LimitCase) -> Iterator[Violation]:
    return _outside(_dense(setting).parts, compared(X**2 + Y**2, "<=", sympy.S.One), "it has the point {}")


def periodic(setting: LimitCase) -> Iterator[Violation]:
    dense, on_circle = _dense(setting), setting.bulk().periodic_limit
    yield from _outside(dense.parts, on_circle.condition, "only it has the point {}")
    yield from _outside(on_circle.parts, dense.condition, "only the periodic limit has the point {}")


def enclosed(setting: LimitCase) -> Iterator[Violation]:
    """Where the two roots kappa have one modulus, they cannot lie on both sides of the unit circle.

    They do for large z. So the periodic limit, across which a root changes sides, meets or surrounds such a point.
    """
    if setting.form().boundaries:
        bulk = setting.bulk()
        constant, linear, quadratic = map(degree, bulk.terms)
        if not _have_one_modulus_together(setting.limit, bulk.scaled) or linear <= max(constant, quadratic):
            raise Inconclusive("the limit is not where the two roots kappa have the same modulus")
    return iter(())


def _have_one_modulus_together(limit: ExactLimit, other: RootPair) -> bool:
    own = limit.rates
    same_trace = cancels(own.formula(own.trace**2) - other.formula(other.trace**2))
    return same_trace and cancels(own.formula(own.product) - other.formula(other.product))


_PROPERTY_NOTES = {
    "symmetric": "The conditions for that set stay the same when $z$ is mirrored in either axis.",
    "in_unit_disk": "z3 shows that the inequalities of that set have no solution outside the unit disk.",
    "enclosed": (
        "The rates are the two roots $\\kappa$ times a common factor. For large $z$ one root is inside the unit circle "
        "and one outside, which cannot be where they have the same modulus. A root changes sides only across the "
        "periodic limit, which therefore passes through or winds about each such point."
    ),
    "periodic": (
        "The Schur–Cohn test gives polynomial inequalities for a root $\\kappa$ on the unit circle. z3 shows that they "
        "describe the same set."
    ),
}


def _property(
    name: str, violations: Callable[[LimitCase], Iterator[Violation]]
) -> Callable[[LimitCase], LimitRequirement]:
    def requirement(setting: LimitCase) -> LimitRequirement:
        if not getattr(setting.case.expect, name):
            raise Inconclusive(f"only '{name}: true' is proved over a range, and not its denial")
        return LimitRequirement(PROPERTIES[name], violations(setting), notes=[*_notes(setting), _PROPERTY_NOTES[name]])

    return requirement


def _differs(z: Expr, others: Iterable[Expr]) -> Condition:
    return sympy.And(*(compared(z - other, "!=", _ZERO) for other in others))


def _with_candidates(setting: LimitCase, expected: str, violations: Iterable[Violation]) -> LimitRequirement:
    limit, region = setting.limit, setting.region
    points = [z for z, _ in limit.candidates(region) if z != POINT and z.as_numer_denom()[1].is_number]
    orders = [(z, limit.multiplicities(z, region)) for z in points]
    note = (
        "Each zero of $c_1$ is one of the polynomial $c_1 c_2 (w_1 - w_2)^2$, which is factored. z3 decides where each "
        "of its roots belongs to $c_1$, and to what order."
    )
    table = setting.order_table("The eigenvalues that tend to each root of $c_1 c_2$", orders)
    return LimitRequirement(expected, violations, notes=[*setting.limit_notes(), note], tables=[table])


def isolated(setting: LimitCase) -> LimitRequirement:
    scope, entries = setting.case.scope, setting.case.expect.isolated
    if any(entry.z is None or entry.re or entry.im or entry.root_of for entry in entries):
        raise Inconclusive("an isolated point is exact only if it is given by 'z' alone")
    stated = [(scope.value(entry.z), scope.value(entry.multiplicity)) for entry in entries]

    def violations() -> Iterator[Violation]:
        for z, count in stated:
            cases = setting.limit.multiplicities(z, setting.region)
            yield from other_orders(cases, z, count, "{} eigenvalues gather")
            for condition in (case.condition for case in cases if case.order is None):
                yield Violation(condition & compared(count, "!=", _ZERO), z, "{} is not isolated")
        for (z, count), (other, other_count) in itertools.combinations(stated, 2):
            are_both_listed = compared(count * other_count, "!=", _ZERO)
            yield Violation(compared(z - other, "==", _ZERO) & are_both_listed, z, "{} is listed twice")
        for z, condition in setting.limit.candidates(setting.region):
            yield Violation(condition & _differs(z, (each for each, _ in stated)), z, "{} is an isolated point too")

    return _with_candidates(setting, ALL_ISOLATED, violations())


def added_words(formulas: Sequence[Formula], *, is_all: bool) -> str:
    return f"the boundaries add {'' if is_all else 'at least '}{{{', '.join(map(str, formulas))}}}"


def _added(setting: LimitCase, formulas: Sequence[Formula], *, is_all: bool) -> LimitRequirement:
    limit, toeplitz, region = setting.limit, setting.toeplitz_limit, setting.region
    stated = [setting.case.scope.value(formula) for formula in formulas]
    same_curves = _have_one_modulus_together(limit, toeplitz.rates)
    toeplitz_points = list(toeplitz.candidates(region))

    def is_shared(z: Expr, *, is_dense: bool) -> Condition:
        """Return the condition that a point of the limit is one of the Toeplitz limit too."""
        ways = [sympy.S(is_dense) if same_curves else toeplitz.dense.has(z)]
        for other, condition in toeplitz_points:
            ways.append(at_point(condition, z) if other == POINT else condition & compared(z - other, "==", _ZERO))
        return sympy.Or(*ways)

    def violations() -> Iterator[Violation]:
        for z in stated:
            yield Violation(compared(z, "==", _ZERO), z, "{} is the point that is left out")
            for condition, order in limit.multiplicities(z, region):
                if order is not None:
                    yield Violation(condition & compared(order, "<=", _ZERO), z, "no eigenvalue tends to {}")
                yield Violation(condition & is_shared(z, is_dense=order is None), z, "{} is in the Toeplitz limit")
        if not is_all:
            return
        found = list(limit.candidates(region))
        if not same_curves:
            found += [Candidate(POINT, part) for part in limit.dense.parts]
        for z, condition in found:
            is_new = negation(is_shared(z, is_dense=False))
            yield Violation(condition & is_new & _differs(z, [_ZERO, *stated]), z, "they add {}")

    requirement = _with_candidates(setting, added_words(formulas, is_all=is_all), violations())
    return replace(requirement, location=formulas[0].location if formulas else None)


def eigenvalues(setting: LimitCase) -> LimitRequirement:
    """On a periodic mesh, the formulas for each k must be the roots of the dispersion relation at exp(±2πik/J)."""
    case, formulas = setting.case, setting.case.expect.eigenvalues
    if setting.form().boundaries:
        raise Inconclusive("formulas for the eigenvalues are proved only on a periodic mesh")
    points, k = case.values.get("J"), sympy.Dummy("k", integer=True)
    if points is None or not (points.is_Integer or any(points == each.variable for each in case.onward)):
        raise Inconclusive("formulas for the eigenvalues need a number or an endless range for J")
    mesh = sympy.Dummy("J", integer=True, positive=True)

    def demand(condition: Condition) -> None:
        case.demands.append(substituted(condition, {mesh: points}))

    scope = replace(case.scope, names={**case.values, "J": mesh}, demand=demand)
    try:
        values = [value_for_every("k", k, scope, formula) for formula in formulas]
    except InputError as fault:
        raise Inconclusive(f"a formula cannot be read for every k at once ({fault.message})") from None
    polynomial = with_roots([in_phase(value, k, 2 * sympy.pi / mesh, mesh) for value in values])
    for kappa in (PHASE, 1 / PHASE):
        if cancels(substituted(polynomial, {mesh: points}) - _dispersion(setting).xreplace({KAPPA: kappa})):
            note = f"With $u = e^{{2\\pi ik/J}}$, the stated formulas are its roots at $\\kappa = {latex(kappa)}$."
            return LimitRequirement(STATED_EIGENVALUES, [], formulas[0].location, notes=[*_notes(setting), note])
    raise Inconclusive("the stated eigenvalues are not the roots of the dispersion relation in another form")


def order(setting: LimitCase) -> LimitRequirement:
    raise Inconclusive("the order of convergence is only measured")


REQUIREMENTS: dict[str, Callable[[LimitCase], LimitRequirement]] = {
    "shape": shape,
    "symmetric": _property("symmetric", symmetric),
    "in_unit_disk": _property("in_unit_disk", in_unit_disk),
    "enclosed": _property("enclosed", enclosed),
    "periodic": _property("periodic", periodic),
    "isolated": isolated,
    "adds": lambda setting: _added(setting, setting.case.expect.adds, is_all=True),
    "adds_at_least": lambda setting: _added(setting, setting.case.expect.adds_at_least, is_all=False),
    "eigenvalues": eigenvalues,
    "order": order,
}


def subjects(expect: Limit) -> list[str]:
    """Return the keys of `REQUIREMENTS` that a claim says something about."""
    has_shape = bool(expect.model_fields_set & set(expect.joint_keys))
    return [name for name in REQUIREMENTS if (has_shape if name == "shape" else getattr(expect, name) is not None)]
