"""The roots (z, kappa) of a boundary's eigenvalue problem, admissible or not, in the finite-difference scheme."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.steps import Gap, Steps, witnesses
from lbmverify.algebra.stratum import KAPPA, Stratum, Z, strata
from lbmverify.algebra.symbols import is_undefined, symbol
from lbmverify.analysis.consistency.corresponding import corresponding_scheme
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, shown
from lbmverify.analysis.stability.region.eigenvalue_problem import EigenvalueProblem, Root, symbols
from lbmverify.analysis.stability.region.partition import Partition
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_witnesses, program_formulas
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.formulas.conditions import defined_value, divisions
from lbmverify.kinds.stability.proofs import over_strata
from lbmverify.kinds.stability.root_figures import moduli_figure
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model, formulas_in


class Boundary(Given):
    side: Side = "left"
    figure: bool = False
    """Whether to draw |z| and |kappa| of the roots that are not rational in the parameters, along the one interval."""


class Pair(Model):
    z: Expression
    kappa: Expression


class BoundaryRoots(Expect):
    """A root has z other than 0, and solves the characteristic equation and the boundary rule."""

    roots: list[Pair] = []
    """All the roots. Two of them may coincide."""
    among: list[Pair] = []
    """Some of the roots."""
    resultant: Expression | None = None
    """The polynomial in z that is left when kappa is eliminated, up to a power of z and a factor without z."""
    kappa: Expression | None = None
    """The function of z that the boundary rule gives, once the characteristic equation has made it linear in kappa."""
    symbol: Expression | None = None
    """z - sum of a[j, k] kappa^j / z^k for the rule u[n+1, 0] = sum of a[j, k] u[n-k, j], where the bulk holds."""


def _scope(case: Case[Boundary, BoundaryRoots]) -> Scope:
    return case.scope.including({"z": FREQUENCY, "kappa": ROOT})


def _symbols(case: Case[Boundary, BoundaryRoots]) -> Root:
    """Return the symbols of the recurrence that holds for all values, even where a shorter one exists."""
    assert case.base is not None
    used = set().union(*(formula.free_symbols for formula in program_formulas(case.scheme.program)))
    settings = tuple(
        (name, symbol(name) if symbol(name) in used else value) for name, value in case.scheme.settings.items()
    )
    bulk, boundary = (substituted(each, case.scheme.values) for each in _generic(case.base, settings, case.given.side))
    if is_undefined(bulk) or is_undefined(boundary):
        raise Inconclusive("the finite-difference scheme divides by zero here")
    return bulk, boundary


@lru_cache(maxsize=64)
def _generic(base: Scheme, settings: tuple[tuple[str, Expr], ...], side: Side) -> Root:
    return symbols(linear_form(corresponding_scheme(base.at(dict(settings)))).half_line(side))


def _findings(case: Case[Boundary, BoundaryRoots], problem: EigenvalueProblem) -> Iterator[Finding]:
    expect, scope = case.expect, _scope(case)

    def text(polynomial: Polynomial) -> str:
        return f"{shown(problem.stratum.expression(polynomial, {Z: FREQUENCY, KAPPA: ROOT}))} = 0"

    def finding(holds: bool, formula: Formula, expected: str, otherwise: str | Polynomial) -> Finding:
        found = "as expected" if holds else otherwise if isinstance(otherwise, str) else text(otherwise)
        return Finding(holds, Evidence.CERTIFIED, expected, found, formula.location)

    if undefined := next((each for each in formulas_in(expect) if defined_value(scope, each) is None), None):
        yield finding(False, undefined, str(undefined), "a division by zero")
        return
    roots = [(case.scope.value(pair.z), case.scope.value(pair.kappa)) for pair in (*expect.roots, *expect.among)]
    for pair, root in zip((*expect.roots, *expect.among), roots, strict=True):
        holds = problem.has_root(root)
        yield finding(holds, pair.z, f"the root ({pair.z}, {pair.kappa})", "" if holds else f"{root} is no root")
    if expect.roots:
        other = problem.other_roots(roots[: len(expect.roots)])
        found = f"another root, where {text(other)}" if other else "a root at every z"
        yield finding(other is None, expect.roots[0].z, "no other root", found)
    if formula := expect.resultant:
        yield finding(problem.has_resultant(scope.value(formula)), formula, f"resultant: {formula}", problem.resultant)
    if formula := expect.kappa:
        yield finding(problem.has_kappa(scope.value(formula)), formula, f"kappa: {formula}", problem.relation())
    if formula := expect.symbol:
        yield finding(problem.has_symbol(scope.value(formula)), formula, f"symbol: {formula}", problem.boundary)


def check(case: Case[Boundary, BoundaryRoots]) -> Finding:
    both = _symbols(case)
    values = [value for each in formulas_in(case.expect) for value in divisions(_scope(case), each)]
    return all_of(_findings(case, EigenvalueProblem(*both, next(strata(case.region, [*both, *values])))))


def prove(case: Case[Boundary, BoundaryRoots]) -> Finding | Unproved:
    both = _symbols(case)

    def steps(stratum: Stratum) -> Steps:
        problem, partition = EigenvalueProblem(*both, stratum), Partition(stratum)
        holds = all(finding.holds for finding in _findings(case, problem))
        partition.set_aside(problem.exceptions)
        yield from witnesses(stratum, cells := partition.cells([], [])[:1])
        yield from [Gap("it is not an identity in the parameters")] if cells and not holds else []
        yield from partition.remainder(steps)

    values = [value for each in formulas_in(case.expect) for value in divisions(_scope(case), each)]
    argument = "Proved with the parameters as symbols, and again on each curve where the elimination degenerates."
    proof = by_witnesses(case, check, over_strata(case, steps, [*both, *values]), argument)
    if case.given.figure and isinstance(proof, Finding) and len(case.region.intervals) == 1:
        problem = EigenvalueProblem(*both, next(strata(case.region, both)))
        return replace(proof, figures=[moduli_figure(problem, case.label)])
    return proof


KIND = Kind(Boundary, BoundaryRoots, check, prove)
