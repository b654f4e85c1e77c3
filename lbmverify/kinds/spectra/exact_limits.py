"""What the claims about a limit spectrum share: a case's exact limit, and requirements that z3 decides on a region."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.decide.numbers import floor_of
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.region import Point, Region
from lbmverify.analysis.spectra.endless.progressions import Doubt
from lbmverify.analysis.spectra.limit.exact import BulkRoots, ExactLimit, bulk_roots, exact_limit
from lbmverify.analysis.spectra.limit.root_pair import OrderCase
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Table
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified, proved
from lbmverify.claims.witnesses import false_condition
from lbmverify.errors import Inconclusive, Location
from lbmverify.kinds.spectra.every_mesh import (
    from_regular_order,
    growth_note,
    onward_irregularity,
    rule_of,
    with_real_ranges,
)
from lbmverify.kinds.spectra.matrix_choice import Ends, chosen_form, irregularity, with_plain_parameters
from lbmverify.process.deadline import seconds_left, time_limit
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.printing import latex, written

_LONGEST_REACH = 16
"""The polynomials of a longer rule, in z and the parameters, take too long to differentiate."""
_SECONDS = 20.0
"""For a proof outside any time limit. Within one it takes half, and leaves the rest to the search that follows."""


class Violation(NamedTuple):
    """A condition under which a claim is false, and what is then wrong at the point z."""

    condition: Condition
    z: Expr
    words: str
    """With {} in the place of z."""


@dataclass(frozen=True)
class LimitRequirement:
    """An expectation, which holds where none of its violations occurs."""

    expected: str
    violations: Iterable[Violation]
    location: Location | None = None
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()


class Occurrence(NamedTuple):
    violation: Violation
    point: Point

    @property
    def z(self) -> Expr:
        return substituted(self.violation.z, self.point)

    @property
    def words(self) -> str:
        return self.violation.words.format(written(self.z))


class LimitCase:
    """A case with its exact limit spectrum. Its endless ranges are real variables of `region`."""

    def __init__(self, case: Case[Any, Any]) -> None:
        self._plain, self._formulas = with_plain_parameters(case)
        self.rule = rule_of(self._plain) if case.onward else None
        self.exceptions: list[Point] = []
        self.case = case
        if self.rule is not None:
            self.start_from(self.rule.least)
            self._plain = self._plain.member({self.rule.order: sympy.Integer(self.rule.least)})

    def start_from(self, least: int) -> None:
        """Leave the members of the first endless range below `least` to be decided one by one."""
        self.case, earlier = from_regular_order(self.case, least)
        self.exceptions += earlier

    @property
    def region(self) -> Region:
        return with_real_ranges(self.case) if self.case.onward else self.case.region

    def form(self, ends: Ends | None = None) -> LinearForm:
        """Return the form, which is that of the lowest order if the rule grows."""
        return chosen_form(self._plain, ends=ends)

    def formula(self, value: Expr) -> Expr:
        """Return a formula in the parameters of `form` in those of the region."""
        return substituted(value, self._formulas)

    def bulk(self, *, whole: bool = True) -> BulkRoots:
        return bulk_roots(self.form(), self._formulas, whole=whole)

    @cached_property
    def limit(self) -> ExactLimit:
        if not self.form().boundaries:
            raise Inconclusive("only the curves of a periodic limit are decided exactly")
        if self.region.intervals and max(rows.reach for rows in self.form().boundaries.values()) > _LONGEST_REACH:
            raise Inconclusive(f"a limit is proved over a region for rules that read up to {_LONGEST_REACH} nodes")
        return self._regular(self.rule.limit(self._formulas) if self.rule else exact_limit(self.form(), self._formulas))

    @cached_property
    def toeplitz_limit(self) -> ExactLimit:
        return self._regular(exact_limit(self.form("toeplitz"), self._formulas))

    def _regular(self, limit: ExactLimit) -> ExactLimit:
        self.refuse(limit.loses_a_term(), "a boundary removes a term of the characteristic polynomials")
        return limit

    def refuse(self, condition: Condition, reason: str) -> None:
        """Raise Doubt, with a point to be checked, if a condition holds somewhere in the region."""
        point = self._find(condition)
        if point is not None:
            raise Doubt(f"at a point of the region, {reason}", self.suspects(point))

    def _find(self, condition: Condition) -> Point | None:
        if condition is sympy.false:
            return None
        return {} if condition is sympy.true and not self.region.intervals else self.region.find(condition)

    def occurrence(self, requirement: LimitRequirement) -> Occurrence | None:
        """Return the first violation that occurs, with a point of the region where it does."""
        for violation in requirement.violations:
            point = self._find(violation.condition)
            if point is not None:
                return Occurrence(violation, point)
        return None

    def suspects(self, point: Point) -> list[Point]:
        """Return the point of the case's region, or the members of its endless ranges about it."""
        if not self.case.onward:
            return [{name: point[name] for name in self.case.region.variables}]
        below = {each.variable: sympy.Integer(floor_of(point[each.variable])) for each in self.case.onward}
        return [below, {name: number + 1 for name, number in below.items()}]

    def limit_notes(self) -> list[str]:
        """Return the argument that the limit spectrum is what `limit` says."""
        rates = self.limit.rates
        trace, product = (latex(factored(rates.formula(each))) for each in (rates.trace, rates.product))
        notes = [
            "The characteristic polynomials obey $\\chi_{J+2} = T \\chi_{J+1} - D \\chi_J$, with "
            f"$$T = {trace}, \\qquad D = {product}.$$ So they are $c_1 w_1^J + c_2 w_2^J$, for the roots of "
            "$w^2 - T w + D$. Eigenvalues crowd where $|w_1| = |w_2|$, that is, where $T^2 = 4 t D$ for some "
            "$t$ in $[0, 1]$. Where $|w_1| > |w_2|$, Hurwitz's theorem makes the number that tend to a point the order "
            "of the zero of $c_1$."
        ]
        return notes if self.rule is None else [*notes, growth_note(self.rule)]

    def order_table(self, title: str, cases: Iterable[tuple[Expr, Sequence[OrderCase]]]) -> Table:
        """Return the order at each of some points, with the part of the region where it has that value."""
        rows = []
        for z, orders in cases:
            if len({order for _, order in orders}) == 1:
                orders = [OrderCase(sympy.true, orders[0].order)]
            for condition, order in orders:
                where = "throughout" if condition is sympy.true else f"${latex(condition)}$"
                rows.append(
                    [self.case.label, f"${latex(z)}$", "dense" if order is None else f"${latex(order)}$", where]
                )
        return Table(title=title, headers=["case", "z", "number", "where"], rows=rows)


def other_orders(cases: Iterable[OrderCase], z: Expr, expected: Expr, words: str) -> Iterator[Violation]:
    """Yield a violation for each case with an order, if that differs from the expected one. `words` take the order."""
    for condition, order in cases:
        if order is not None:
            differs = compared(order - expected, "!=", sympy.S.Zero)
            yield Violation(condition & differs, z, words.format(written(order)) + " at z = {}")


Requirements: TypeAlias = Callable[[LimitCase], Iterable[LimitRequirement]]


def refutation(requirement: LimitRequirement, occurrence: Occurrence) -> Judgement:
    """Return the finding of a violation at a point, where its condition is evaluated once more."""
    witness = false_condition(substituted(negation(occurrence.violation.condition), occurrence.point))
    if witness is None:
        raise Inconclusive(f"a counterexample to '{requirement.expected}' was not confirmed")
    return certified(witness, requirement.expected, occurrence.words, requirement.location)


def half_the_time() -> AbstractContextManager[None]:
    return time_limit(seconds_left(2 * _SECONDS) / 2)


def throughout(setting: LimitCase, requirements: Requirements) -> Judgement | Unproved:
    """Return the proof that no violation occurs in a case's region, or the points at which one does."""
    findings = []
    try:
        with half_the_time():
            for requirement in requirements(setting):
                occurrence = setting.occurrence(requirement)
                if occurrence is not None:
                    return Unproved(
                        f"at a point, {occurrence.words}", setting.suspects(occurrence.point), doubtful=True
                    )
                exhibits = {"notes": requirement.notes, "tables": requirement.tables}
                findings.append(proved(requirement.expected, "so throughout", requirement.location, **exhibits))
    except Doubt as doubt:
        return Unproved(str(doubt), doubt.members)
    except Inconclusive as reason:  # A claim that is plainly false is then refuted at a plain point.
        return Unproved(str(reason), [] if setting.case.onward else setting.region.inner_points(1))
    case, routes = setting.case, [setting.case.given.route]
    fault = onward_irregularity(case, routes, setting.rule) if case.onward else irregularity(case, routes)
    return fault or all_of(findings)


def for_every_member(case: Case[Any, Any], requirements: Requirements, notes: Sequence[str]) -> Induction | Unproved:
    """Return the proof for all members of the endless ranges, which is one for all real values from their first on."""
    setting = LimitCase(case)
    proof = throughout(setting, requirements)
    if isinstance(proof, Unproved):
        return proof
    return Induction(replace(proof, notes=[*proof.notes, *notes]), setting.exceptions, any_region=True)
