"""The pairs (z, kappa) that solve both the bulk and a boundary rule, whether or not kappa is stable.

A lattice scheme is taken through its corresponding finite-difference scheme, which must have one unknown and one
boundary rule.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.steps import Gap, Steps, witnesses
from lbmverify.algebra.stratum import KAPPA, Stratum, Z, strata
from lbmverify.algebra.symbols import is_undefined, symbol
from lbmverify.analysis.consistency.corresponding import corresponding_scheme
from lbmverify.analysis.stability.region.characteristic import (
    FREQUENCY,
    ROOT,
    in_factors,
    is_not_null,
    rational_in_waves,
    shown,
)
from lbmverify.analysis.stability.region.eigenvalue_problem import (
    EigenvalueProblem,
    Requirements,
    Root,
    symbols,
)
from lbmverify.analysis.stability.region.partition import Partition
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import program_formulas
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import false_condition, no_value, nonzero
from lbmverify.errors import Inconclusive, Location, NotApplicable
from lbmverify.kinds.stability.corrections import in_general, only_stratum
from lbmverify.kinds.stability.every_order import Tail, ratio_note
from lbmverify.kinds.stability.fields import OneSide
from lbmverify.kinds.stability.proofs import by_strata
from lbmverify.kinds.stability.root_figures import moduli_figure
from lbmverify.kinds.stability.worksheets import with_work
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model

_ARGUMENT = "Proved with the parameters as symbols, and again wherever the elimination degenerates."
_MEANINGS = {"resultant": "resultant", "kappa": "root kappa", "symbol": "symbol"}


class RootSetting(OneSide):
    figure: bool = False
    """Whether to draw |z| and |kappa| of the roots that are not rational in the parameters, along the one interval."""


class ExpectedRoot(Model):
    z: Expression
    """The factor at each step."""
    kappa: Expression
    """The factor from one node to the next, going into the domain."""

    def __str__(self) -> str:
        return f"({self.z}, {self.kappa})"


class BoundaryRoots(Expect):
    """A root has z other than 0, and solves the characteristic equation and the boundary rule."""

    roots: list[ExpectedRoot] | None = None
    """All the roots. Two of them may coincide, and an empty list says that there is none."""
    among: list[ExpectedRoot] | None = None
    """Some of the roots."""
    resultant: Expression | None = None
    """The polynomial in z that is left when kappa is eliminated, up to a power of z and a factor without z."""
    kappa: Expression | None = None
    """The function of z that the boundary rule gives, once the characteristic equation has made it linear in kappa."""
    symbol: Expression | None = None
    """z - sum of a[j, k] kappa^j / z^k for the rule u[n+1, 0] = sum of a[j, k] u[n-k, j], where the bulk holds."""

    @property
    def pairs(self) -> list[ExpectedRoot]:
        return [*(self.roots or ()), *(self.among or ())]


RootCase: TypeAlias = Case[RootSetting, BoundaryRoots]


@dataclass(frozen=True)
class _Question:
    """One expectation, and what it requires."""

    expected: str
    location: Location | None
    requirements: Requirements
    key: str = "resultant"
    """The key whose right formula helps if they are not met."""


def _formulas(case: RootCase) -> Iterator[tuple[Scope, Formula]]:
    """Yield each formula with its scope. A root is a pair of numbers, and the others are functions of z and kappa."""
    expect, of_waves = case.expect, case.scope.including({"z": FREQUENCY, "kappa": ROOT})
    for pair in expect.pairs:
        yield from ((case.scope, pair.z), (case.scope, pair.kappa))
    for formula in (expect.resultant, expect.kappa, expect.symbol):
        if formula is not None:
            yield of_waves, formula


def _values(case: RootCase) -> dict[Formula, Expr]:
    return {formula: rational_in_waves(scope.value(formula)) for scope, formula in _formulas(case)}


def symbols_of(case: RootCase) -> Root:
    """Return the symbols of the recurrence that holds for all values, even where a shorter one exists."""
    assert case.base is not None
    used = set().union(*(formula.free_symbols for formula in program_formulas(case.scheme.program)))
    used -= set(map(symbol, case.scheme.structural))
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


def _questions(expect: BoundaryRoots, values: dict[Formula, Expr], problem: EigenvalueProblem) -> Iterator[_Question]:
    for pair in expect.pairs:
        yield _Question(f"the root {pair}", pair.z.location, problem.has_root((values[pair.z], values[pair.kappa])))
    if expect.roots is not None:
        requirements = problem.has_no_other_roots([(values[pair.z], values[pair.kappa]) for pair in expect.roots])
        if expect.roots:
            yield _Question("no other root", expect.roots[0].z.location, requirements)
        else:
            yield _Question("no root", None, requirements)
    for key, ask in (
        ("resultant", problem.has_resultant),
        ("kappa", problem.has_kappa),
        ("symbol", problem.has_symbol),
    ):
        if (formula := getattr(expect, key)) is not None:
            yield _Question(f"{key}: {formula}", formula.location, ask(values[formula]), key)


def check(case: RootCase) -> Judgement:
    for scope, formula in _formulas(case):
        if fault := no_value(scope, formula):
            return certified(fault, str(formula), f"undefined: {fault.fault.message}", formula.location)
    both, values = symbols_of(case), _values(case)
    problem = EigenvalueProblem(*both, next(strata(case.region, [*both, *values.values()])))
    answers = []
    for question in _questions(case.expect, values, problem):
        answers.append(_answer(question, problem.stratum))
        if not answers[-1].holds:
            if general := in_general(case, partial(_derived, key=question.key)):
                found = f"{answers[-1].found}; in general, the {_MEANINGS[question.key]} is {general}"
                answers[-1] = replace(answers[-1], found=found)
            break
    return all_of(answers)


def _derived(case: RootCase, key: str) -> Expr:
    both = symbols_of(case)
    problem = EigenvalueProblem(*both, only_stratum(case, both))
    names = {Z: FREQUENCY, KAPPA: ROOT}
    if key == "symbol":
        return factored(problem.symbol)
    if key == "resultant":
        _, parts = problem.resultant.factor()
        kept = [(part, int(power)) for part, power in parts if part in problem.frequencies()]
        return sympy.Mul(*(in_factors(part, problem.stratum, names)[1] ** power for part, power in kept))
    relation = problem.stratum.expression(problem.relation(), names)
    if not relation.has(ROOT):
        raise NotApplicable("the rule gives no kappa")
    return factored(-relation.subs(ROOT, 0) / relation.diff(ROOT))


def _answer(question: _Question, stratum: Stratum) -> Judgement:
    unmet = next((each for each in question.requirements if not each.is_met), None)
    if unmet is None:
        return certified(None, question.expected, "as expected", question.location)

    def in_sympy(polynomial: Polynomial) -> Expr:
        return stratum.expression(polynomial, {Z: FREQUENCY, KAPPA: ROOT})

    value = in_sympy(unmet.polynomial)
    witness = nonzero(value) if unmet.must_vanish else false_condition(is_not_null(value))
    if witness is None:
        raise Inconclusive(f"two evaluations disagree on {question.expected}")
    found = unmet.otherwise if unmet.shown is None else unmet.otherwise.format(shown(in_sympy(unmet.shown)))
    return replace(certified(witness, question.expected, found, question.location), found=found, point=None)


def prove(case: RootCase) -> Judgement | Unproved:
    if any(no_value(scope, formula) for scope, formula in _formulas(case)):
        return Unproved("a formula has no value in the region", doubtful=True)
    both, values, sheet = symbols_of(case), _values(case), Worksheet()

    def steps(stratum: Stratum) -> Steps:
        problem, partition = EigenvalueProblem(*both, stratum), Partition(stratum)
        requirements = list(problem.keeps_its_degrees())
        for each in (each for question in _questions(case.expect, values, problem) for each in question.requirements):
            requirements.append(each)
            if not each.is_met:
                break
        fragile = partition.in_z(each.in_z_alone for each in requirements if not each.must_vanish)
        is_identity = requirements[-1].is_met
        if not is_identity and requirements[-1].must_vanish:  # Keep away from where it holds by chance.
            partition.in_z([requirements[-1].in_z_alone])
        cells = partition.cells([], [])[:1]
        sheet.fill(partition, {"P": problem.bulk, "B": problem.boundary, "R": problem.resultant})
        yield from witnesses(stratum, cells + partition.null_points(fragile))
        if cells and not is_identity:
            yield Gap("it is not an identity in the parameters", doubtful=True)
        yield from partition.remainder(steps)

    proof = with_work(by_strata(case, check, steps, [*both, *values.values()], _ARGUMENT), case, sheet, draw=False)
    if case.given.figure and isinstance(proof, Judgement) and len(case.region.intervals) == 1:
        problem = EigenvalueProblem(*both, next(strata(case.region, both)))
        return replace(proof, figures=[moduli_figure(problem, case.label)])
    return proof


def prove_onward(case: RootCase) -> Induction:
    """Reduce a claim about all orders of a rule to two of them.

    One more order multiplies the boundary's symbol B by b(z, kappa), on the dispersion relation P. So from the second
    order on the roots are those of B and of b, and each order multiplies the resultant by Res(P, b).
    """
    expect, tail = case.expect, Tail(case)
    values = {formula: scope.value(formula) for scope, formula in _formulas(case)}
    ratio = tail.ratio(case.given.side)
    tail.constant((values[part] for pair in expect.pairs for part in (pair.z, pair.kappa)), "a root")
    tail.geometric(values[formula] for formula in (expect.resultant, expect.symbol, expect.kappa) if formula)
    notes = [ratio_note(ratio)]
    if ratio is not None:
        tail.follow_derived_rules(ratio, symbols_of)
        if ratio.base != 1 and expect.kappa:
            raise Inconclusive("the function kappa changes with the order")
        if expect.resultant:
            _require_plain_leading_term(case.member(tail.point()))
        notes.append("The finite-difference rule's symbol gains that factor too, so only multiplicities change.")
    return tail.induction(2, notes)


def _require_plain_leading_term(case: RootCase) -> None:
    """The resultant holds a power of P's leading coefficient, which must therefore be a power of z."""
    bulk, _ = symbols_of(case)
    leading = sympy.Poly(sympy.together(bulk).as_numer_denom()[0], ROOT).LC()
    weight, *others = sympy.Poly(leading, FREQUENCY).coeffs()
    if others or case.region.find(sympy.Eq(weight, 0, evaluate=False)) is not None:
        raise Inconclusive("the characteristic equation loses its degree, so the resultants follow no pattern")


KIND = OwnKind(RootSetting, BoundaryRoots, check, prove, prove_onward=prove_onward)
