"""What the kinds share to prove a claim over endless ranges, such as `J: 5..` and `sigma: 1..`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.spectra.endless.determinants import Determinants, characteristic_polynomials
from lbmverify.analysis.spectra.endless.growing_rule import GrowingRule, growing_rule
from lbmverify.analysis.spectra.endless.progressions import Doubt, Progression
from lbmverify.analysis.spectra.endless.residuals import Argument, ProofStep
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Table
from lbmverify.claims.fields import Route
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, proved
from lbmverify.errors import Inconclusive, InputError, Location
from lbmverify.kinds.spectra.matrix_choice import chosen_form, irregularity
from lbmverify.scheme.printing import latex
from lbmverify.scheme.scheme import Scheme

OnwardProof: TypeAlias = Callable[[Case[Any, Any]], Induction | Unproved]

_BY_RECURRENCE = (
    "The characteristic polynomials of successive meshes obey a linear recurrence, and so does the difference of the "
    "two sides. The table bounds its order. A sequence that obeys it is zero if that many first terms are, and each "
    "of those is an identity in the parameters."
)
_BY_CLOSED_FORM = "A value that must not vanish has the closed form in the table, which has no zero in the region."

_LAST_WITHIN_REACH = 2000
"""A later member takes too long to be tried as a counterexample."""

_growing_rule = lru_cache(maxsize=32)(growing_rule)


def onward(prove: OnwardProof) -> OnwardProof:
    """Return a proof that gives up, naming the likeliest members, where its method does not reach."""

    def careful(case: Case[Any, Any]) -> Induction | Unproved:
        try:
            proof = prove(case)
        except Doubt as doubt:
            proof = Unproved(str(doubt), doubt.members)
        if isinstance(proof, Induction):
            return proof
        return replace(proof, points=[each for each in proof.points if max(each.values()) <= _LAST_WITHIN_REACH])

    return careful


def rule_of(case: Case[Any, Any]) -> GrowingRule | None:
    """Return how the scheme grows with an endless range, or None if it is the same for all members."""
    scheme: Scheme = case.scheme
    settings = sympy.Tuple(*scheme.settings.values())
    growing = [numbers for numbers in case.onward if settings.has(numbers.variable)]
    if not growing:
        return None
    order = case.onward[0]
    if growing != [order] or order.variable == case.values.get("J"):
        raise Inconclusive("the scheme may depend only on the first endless range, which must not be the mesh")
    if (case.given.route, case.given.ends) != ("own", "own"):
        raise Inconclusive(f"a proof for every {order.variable} needs the scheme's own matrix, with its own ends")
    parameters = tuple(sorted(settings.free_symbols - {order.variable}, key=str))
    return _growing_rule(scheme, order.variable, int(order.first), parameters)


def from_regular_order(case: Case[Any, Any], least: int) -> tuple[Case[Any, Any], list[Point]]:
    """Return the case with its first endless range starting no lower than `least`, and the members before that."""
    order, earlier = case.onward[0], []
    while order.first < least:
        earlier.append({order.variable: order.first})
        order = replace(order, first=order.member(1))
    return replace(case, onward=(order, *case.onward[1:])), earlier


def with_real_ranges(case: Case[Any, Any]) -> Region:
    """Return the case's region with each endless range as a real interval."""
    rays = [Interval(numbers.variable, numbers.first, sympy.oo, True, False) for numbers in case.onward]
    return Region((*rays, *case.region.intervals), case.region.where)


def onward_irregularity(case: Case[Any, Any], routes: Iterable[Route], rule: GrowingRule | None) -> Unproved | None:
    """Return `irregularity` for every member. The rule of a later order has the denominators of its first."""
    if rule is not None:
        case = case.member({rule.order: sympy.Integer(rule.least)})
    doubt = irregularity(replace(case, region=with_real_ranges(case)), routes)
    return None if doubt is None else Unproved(doubt.reason)


class MeshProof:
    """The parts of a proof for every mesh, and for every order of a rule that grows."""

    def __init__(self, case: Case[Any, Any]) -> None:
        if "J" not in case.values:
            raise InputError("give the number of nodes in 'for', such as 'J: 5..'")
        self.rule = rule_of(case)
        self.exceptions: list[Point] = []
        if self.rule is not None:
            case, self.exceptions = from_regular_order(case, self.rule.least)
        self.case = case
        self.mesh: Expr = case.values["J"]
        self.members = Progression.of([(each.variable, each.first, each.step) for each in case.onward])
        self.routes: set[Route] = set()
        self.findings: list[Judgement] = []
        self._polynomials: dict[Route, Determinants] = {}

    def family(self, route: Route) -> MatrixFamily:
        if self.rule is not None:
            raise Inconclusive(f"only the scheme's own characteristic polynomial is known for every {self.rule.order}")
        self.routes.add(route)
        return family_of(chosen_form(self.case, route))

    def polynomials(self, route: Route) -> Determinants:
        """Return det(zI - E) for every member."""
        if route not in self._polynomials:
            if self.rule is not None and route == "own":
                self.routes.add(route)
                self._polynomials[route] = self.rule.characteristic_polynomials(self.mesh)
            else:
                self._polynomials[route] = characteristic_polynomials(self.family(route), self.mesh)
        return self._polynomials[route]

    def add(self, expected: str, location: Location | None, parts: Sequence[tuple[str, Argument]]) -> None:
        """Record the proof of an expectation, as statements with their arguments."""
        steps = [(statement, step) for statement, argument in parts for step in argument.steps]
        self.exceptions += [member for _, argument in parts for member in argument.exceptions]
        notes = [_BY_RECURRENCE]
        if any(step.closed_form is not None for _, step in steps):
            notes.append(_BY_CLOSED_FORM)
        if self.rule is not None:
            notes.append(growth_note(self.rule))
        headers = ["case", "shown", "for", "order of the recurrence", "closed form"]
        rows = [[self.case.label, statement, *_cells(step)] for statement, step in steps]
        table = Table(title="The steps of the proof", headers=headers, rows=rows)
        self.findings.append(proved(expected, "so for every member", location, notes=notes, tables=[table]))

    def concluded(self, notes: Sequence[str] = ()) -> Induction | Unproved:
        doubt = onward_irregularity(self.case, sorted(self.routes), self.rule)
        return doubt or Induction(all_of(self.findings, notes=notes), self.exceptions, any_region=True)


def growth_note(rule: GrowingRule) -> str:
    return (
        f"From ${latex(rule.order)} = {rule.least}$ on, each further order multiplies the {rule.side} boundary's "
        f"determinant by ${latex(rule.ratio)}$, as summing the rule in closed form shows."
    )


def _cells(step: ProofStep) -> list[str]:
    indices = step.progression.indices
    letters: dict[Symbol, Expr] = dict(zip(reversed(indices), map(symbol, "nmlk"), strict=False))

    def shown(value: Expr) -> str:
        return latex(substituted(value, letters))

    members = ", ".join(f"{latex(name)} = {shown(number)}" for name, number in step.progression.numbers.items())
    closed_form = "" if step.closed_form is None else f"${shown(step.closed_form)}$"
    return [f"${members}$", " × ".join(map(str, step.orders)), closed_form]
