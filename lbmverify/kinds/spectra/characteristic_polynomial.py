"""Exact facts about det(zI - E): its values, the multiplicities of its roots, and equations that they solve.

E is the one-step matrix, and `for` gives the number of nodes, J. The claim is proved over a region, for each listed J
or for every one.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.quotient_ring import KAPPA, Z
from lbmverify.analysis.spectra.endless.determinants import Determinants, pencil_determinants, primitive_polynomials
from lbmverify.analysis.spectra.endless.progressions import Doubt, smooth_pieces
from lbmverify.analysis.spectra.endless.residuals import Argument, DerivativeAt, always_zero, never_zero, within_reach
from lbmverify.analysis.spectra.mesh.characteristic import characteristic_formula, family_of
from lbmverify.analysis.spectra.mesh.equations import is_eigenpair, multiplicity, pencil, remainder_at_eigenvalues
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Printed, Route
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import false_condition, nonzero, other_digits, unequal
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.every_mesh import MeshProof, onward
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, irregularity, mesh_of
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Function, Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression

_LARGEST_WITH_SYMBOLS = 60
"""The most nodes for a polynomial with symbolic parameters. Its size grows like a power of J with each of them."""
_HIGHEST_MULTIPLICITY = 12
"""For a proof on every mesh, in which each derivative lengthens the recurrence."""
_ZERO = sympy.S.Zero


class Facts(Expect):
    equal: dict[Expression, Expression] = {}
    """Formulas in z that are equal. `chi(z)` is det(zI - E), and `chi_own(z)` and `chi_fd(z)` are those of the two
    routes. `pencil(z)` is det(z² - zA - B), or its like for other numbers of time levels."""
    values: dict[Expression, Printed] = {}
    """det(zI - E) at each z, to the digits written."""
    multiplicities: dict[Expression, Expression] = {}
    """The exact multiplicity of each eigenvalue, which is 0 for a number that is none."""
    solves: dict[Expression, Expression] = {}
    """Formulas in z and kappa that are equal at each eigenvalue but 0, with each root kappa of the bulk there. Both are
    complex. A polynomial equation is decided on any mesh, and one with `re`, `im`, `conj` or `abs` on a few nodes."""


_Case = Case[MatrixChoice, Facts]


class _Check(NamedTuple):
    finding: Judgement
    divisors: list[Expr]
    """Formulas that must not vanish, for the finding to hold at particular values of the parameters."""


def _scope(case: _Case, polynomial: Callable[[Route, Expr], Expr], of_pencil: Callable[[Expr], Expr]) -> Scope:
    routes: dict[str, Route] = {"chi": case.given.route, "chi_own": "own", "chi_fd": "fd"}
    functions = {name: Function(1, partial(polynomial, route)) for name, route in routes.items()}
    functions["pencil"] = Function(1, of_pencil)
    return replace(case.scope, functions=functions).including({"z": Z, "kappa": KAPPA})


class _OnOneMesh:
    def __init__(self, case: _Case) -> None:
        self.case, self.form, self.points = case, chosen_form(case), mesh_of(case)
        self.routes = {case.given.route}
        self.family = family = family_of(self.form)
        of_pencil = cache(lambda: family.ring.in_formula(pencil(family, self.points)))
        self.scope = _scope(case, self._polynomial, lambda z: substituted(of_pencil(), {Z: z}))

    def _polynomial(self, route: Route, z: Expr) -> Expr:
        self.routes.add(route)
        return substituted(characteristic_formula(chosen_form(self.case, route), self.points), {Z: z})

    def checks(self) -> Iterator[_Check]:
        case, expect = self.case, self.case.expect
        for left, right in expect.equal.items():
            witness = nonzero(self.scope.value(left) - self.scope.value(right), case.region)
            found = "they differ" if witness else "identical"
            yield _Check(certified(witness, f"{left} = {right}", found, right.location), [])
        for point, digits in expect.values.items():
            value = sympy.expand(self._polynomial(case.given.route, case.scope.value(point)))
            if not value.is_number:
                raise Inconclusive(f"det(zI - E) at z = {point} is not one number")
            found = str(value.evalf(digits.width + 2))
            yield _Check(certified(other_digits(digits, value), f"χ({point}) = {digits}", found, digits.location), [])
        for point, count in expect.multiplicities.items():
            expected = case.scope.value(count) if case.region.intervals else case.scope.integer(count)
            if not sympy.S(expected).is_Integer:
                raise Inconclusive(f"the multiplicity {count} is not one whole number throughout the region")
            times, factors = multiplicity(
                self.family.ring, self.family.polynomial(self.points), case.scope.value(point)
            )
            words = f"multiplicity {expected} at z = {point}", f"multiplicity {times}"
            yield _Check(certified(unequal(expected, times), *words, count.location), factors)
        for left, right in expect.solves.items():
            yield self._solves(left, right)

    def _solves(self, left: Formula, right: Formula) -> _Check:
        """A polynomial equation is decided by a remainder. Any other is left to z3, with complex z and kappa."""
        demands: list[Condition] = []
        watched = replace(self.scope, demand=demands.append)
        difference = watched.value(left) - watched.value(right)
        self.case.demands.extend(each for each in demands if not each.has(Z, KAPPA))
        met = {compared(Z, "!=", _ZERO), compared(KAPPA, "!=", _ZERO)}
        parts = sympy.And.make_args(sympy.And(*demands))
        needs = [each for each in parts if each.has(Z, KAPPA) and each not in met]
        expected = f"the eigenvalues solve {left} = {right}"
        found = None if needs else remainder_at_eigenvalues(self.form, self.points, difference)
        if found is not None:
            witness = nonzero(found[0], self.case.region)
            finding = certified(witness, expected, "they do", right.location)
            # The witness is a value of the remainder, at a z that need not be an eigenvalue.
            return _Check(replace(finding, found="one does not") if witness else finding, found[1])
        solves = sympy.And(compared(difference, "==", _ZERO), *needs)
        region = self.case.region
        is_pair = is_eigenpair(self.form, self.points, with_root=solves.has(KAPPA))
        point = replace(region, where=region.where & is_pair).counterexample(solves)
        if point is None:
            return _Check(certified(None, expected, "they do", right.location), [])
        words = f"z = {written(point[Z])} does not"
        against = false_condition(substituted(solves, point))
        place = {name: point[name] for name in region.variables} or None
        return _Check(certified(against, expected, words, right.location, point=place), [])


def check(case: _Case) -> Judgement:
    return all_of(finding for finding, _ in _OnOneMesh(case).checks())


def prove(case: _Case) -> Judgement | Unproved:
    """An identity in the parameters holds wherever its terms are defined."""
    if mesh_of(case) > _LARGEST_WITH_SYMBOLS:
        return Unproved(f"the polynomial keeps its parameters as symbols only up to J = {_LARGEST_WITH_SYMBOLS}")
    mesh = _OnOneMesh(case)
    checks = list(mesh.checks())
    finding = all_of(finding for finding, _ in checks)
    if not finding.holds:
        return Unproved("it is not an identity in the parameters", [finding.point] if finding.point else [], True)
    reciprocals = [1 / factored(each) for _, divisors in checks for each in divisors if each.free_symbols]
    return irregularity(case, sorted(mesh.routes), reciprocals) or replace(finding, evidence=Evidence.PROVED)


@onward
def prove_onward(case: _Case) -> Induction | Unproved:
    if case.expect.values or case.expect.solves:
        return Unproved("'values' and 'solves' are decided on one mesh at a time")
    proof = MeshProof(case)
    names: dict[DerivativeAt, Symbol] = {}
    pencils = cache(lambda: pencil_determinants(proof.family(case.given.route), proof.mesh))

    def named(determinants: Determinants, z: Expr) -> Expr:
        return names.setdefault(DerivativeAt(determinants, z), sympy.Dummy("chi", complex=True))

    scope = _scope(case, lambda route, z: named(proof.polynomials(route), z), lambda z: named(pencils(), z))
    for left, right in case.expect.equal.items():
        residual = scope.value(left) - scope.value(right)
        if any(demand.has(*names.values()) for demand in case.demands):
            return Unproved("a formula may be undefined at some value of a characteristic polynomial")
        argument = always_zero(residual, {name: unknown for unknown, name in names.items()}, proof.members)
        proof.add(f"{left} = {right}", right.location, [(f"{left} = {right}", argument)])
    for point, count in case.expect.multiplicities.items():
        parts = _multiplicity(proof, case.scope.value(point), case.scope.value(count), point.text)
        proof.add(f"multiplicity {count} at z = {point}", count.location, list(parts))
    return proof.concluded()


def _multiplicity(proof: MeshProof, root: Expr, count: Expr, text: str) -> Iterator[tuple[str, Argument]]:
    """Yield the proofs that the first `count` derivatives vanish at a root, and that the next never does.

    A multiplicity that grows with the mesh must come from the factor that each node brings.
    """
    case, unknown = proof.case, sympy.Dummy("chi", complex=True)
    determinants, name = proof.polynomials(case.given.route), "χ"
    if any(value.free_symbols for value, _ in smooth_pieces(count, proof.members)):
        family = proof.family(case.given.route)
        if not family.form.boundaries:
            raise Doubt("on a periodic mesh, only a multiplicity that stays the same is proved for every mesh")
        determinants, name = primitive_polynomials(family, proof.mesh), "χ without its repeated factor"
        each_node, divisors = multiplicity(family.ring, family.primitive.content, root)
        for divisor in divisors:
            if case.region.find(compared(divisor, "==", _ZERO)) is not None:
                raise Doubt(f"somewhere in the region, each node brings more eigenvalues at {text}")
        count -= each_node * (proof.mesh - determinants.first)
    reach = Argument()
    start = within_reach([determinants], proof.members, reach)
    yield "", reach
    for value, members in smooth_pieces(count, start):
        times = sympy.expand(value)
        if not members.indices:
            yield "", Argument(exceptions=[members.at([])])
            continue
        if not (times.is_Integer and 0 <= times <= _HIGHEST_MULTIPLICITY):
            reason = "the multiplicity is not that of a factor that each node brings, plus a small fixed number"
            raise Doubt(reason, members.along(members.indices[-1], range(2)))
        for order in range(times):
            argument = always_zero(unknown, {unknown: DerivativeAt(determinants, root, order)}, members)
            yield f"derivative {order} of {name} is zero at {text}", argument
        argument = never_zero(DerivativeAt(determinants, root, int(times)), members, case.region)
        yield f"derivative {times} of {name} is not zero at {text}", argument


KIND = OwnKind(MatrixChoice, Facts, check, prove, variables=("J",), searches=5, prove_onward=prove_onward)
