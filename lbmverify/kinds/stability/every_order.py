"""What the proofs over an endless range share: from which member on the argument holds, and which members to decide."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.exponentials import by_base, settled
from lbmverify.algebra.region import Point
from lbmverify.algebra.stratum import strata
from lbmverify.analysis.stability.region.eigenvalue_problem import EigenvalueProblem, Root
from lbmverify.analysis.stability.region.every_order import OrderRatio, order_ratio
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import undefined_point
from lbmverify.claims.findings import Induction, proved
from lbmverify.claims.reading import names_in
from lbmverify.errors import Inconclusive
from lbmverify.kinds.stability.fields import wave_number_notes
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import latex, written
from lbmverify.scheme.program import Side
from lbmverify.scheme.validation import formulas_in

_MOST_EARLY_MEMBERS = 100
"""Members that come before the argument holds are decided one by one."""
_FEW_EARLY_MEMBERS = 10
"""If there are more, the later ones go first. A claim that changes its form so late is most likely false there."""
_MOST_DERIVED_ORDERS = 4
"""The first orders of a rule can have shorter finite-difference rules than the rest. So many are tried."""


class Tail:
    """The members of a case's endless ranges from which on one argument holds. Each requirement may move its start."""

    def __init__(self, case: Case[Any, Any]) -> None:
        if not all(numbers.first.is_Integer for numbers in case.onward):
            raise Inconclusive("an endless range starts at a value that depends on another")
        self.case = case
        self.starts = {numbers.variable: int(numbers.first) for numbers in case.onward}
        self.steps = {numbers.variable: numbers.step for numbers in case.onward}
        self.proviso = ""
        """Which finite-difference rules the proof is about, where a lattice scheme has a choice of them."""
        self.constant([case.region.condition], "the region")

    @property
    def order(self) -> Symbol:
        """The variable, where there is only one."""
        if len(self.starts) != 1:
            raise Inconclusive("this proof takes only one endless range")
        return next(iter(self.starts))

    def start_from(self, name: Symbol, least: int | None) -> None:
        if least is not None and least > self.starts[name]:
            self.starts[name] = least + (self.starts[name] - least) % self.steps[name]

    def point(self, index: int = 0) -> Point:
        """Return the whole numbers that come `index` members after the start."""
        return {name: sympy.Integer(start + index * self.steps[name]) for name, start in self.starts.items()}

    def _settled(self, value: Expr) -> Expr:
        for name in self.starts:
            form = settled(value, name)
            value = form.value
            self.start_from(name, form.least)
        return value

    def constant(self, values: Iterable[Expr], what: str) -> None:
        """Require that some formulas end up the same for all members."""
        if any(self._settled(value).has(*self.starts) for value in values):
            raise Inconclusive(f"{what} keeps changing along an endless range")

    def affine(self, values: Iterable[Expr]) -> list[Expr]:
        """Require that some formulas end up changing by the same amount from member to member, and return them so."""
        values = [self._settled(value) for value in values]
        for value, name in product(values, self.starts):
            if not value.is_polynomial(name) or sympy.degree(value, name) > 1:
                raise Inconclusive(f"{written(value)} does not change evenly with {name}, as the true value does")
        return values

    def geometric(self, values: Iterable[Expr]) -> list[Expr]:
        """Require that some formulas end up changing by the same factor from member to member, and return them so."""
        values = [self._settled(value) for value in values]
        for value, name in product(values, self.starts):
            terms = by_base(value, name)
            if len(terms) > 1 or any(coefficient.has(name) for coefficient in terms.values()):
                raise Inconclusive(f"{written(value)} is not a multiple of a power with the exponent {name}")
        return values

    def ratio(self, side: Side) -> OrderRatio | None:
        """Return what one more order divides the response by, or None if the scheme is the same for all members."""
        scheme = self.case.scheme
        orders = [name for name in self.starts if any(value.has(name) for value in scheme.parameters.values())]
        if not orders:
            return None
        if len(orders) > 1:
            raise Inconclusive("the scheme depends on more than one endless range")
        found = order_ratio(scheme, side, orders[0], self.case.region.variables)
        self.start_from(orders[0], found.least)
        if undefined_point(self.case.member(self.point()), [found.base]) is not None:
            raise Inconclusive(f"{written(found.base)} is not defined throughout the region")
        return found

    def follow_derived_rules(self, ratio: OrderRatio, symbols_of: Callable[[Case[Any, Any]], Root]) -> None:
        """Start where the finite-difference rule of the next member is that of the first, times a power of the base.

        Each further multiple is a rule of its order, with the same source, and the proof is about those. That the
        elimination would choose the same one at every order is not shown, so the finding names the rules.
        """
        if not ratio.for_every_root:
            raise Inconclusive("the finite-difference rule of every order needs an irreducible dispersion relation")
        order = self.order
        for _ in range(_MOST_DERIVED_ORDERS):
            this, following = (self.case.member(self.point(index)) for index in (0, 1))
            (bulk, boundary), (_, next_boundary) = symbols_of(this), symbols_of(following)
            claimed = ratio.base ** self.steps[order] * boundary
            parts = strata(this.region, [bulk, next_boundary, claimed])
            problems = (EigenvalueProblem(bulk, next_boundary, stratum) for stratum in parts)
            if all(each.is_met for problem in problems for each in problem.has_symbol(claimed)):
                start = self.starts[order]
                self.proviso = (
                    f", where the finite-difference rule of each {order} > {start + self.steps[order]} is chosen as"
                    f" {written(ratio.base ** (order - start))} times the one derived at {order} = {start}"
                )
                return
            self.starts[order] += self.steps[order]
        raise Inconclusive("the finite-difference rules of the first orders are not multiples of each other")

    def induction(self, count: int, notes: list[str], **exhibits: Any) -> Induction:
        """Return the proof, given the members before the start, and `count` from there on."""
        axes = []
        for numbers in self.case.onward:
            start, step = self.starts[numbers.variable], numbers.step
            early = range(int(numbers.first), start, step)
            if len(early) > _MOST_EARLY_MEMBERS:
                raise Inconclusive(f"the argument holds only from {numbers.variable} = {start} on")
            late = range(start, start + count * step, step)
            axes.append([*early, *late] if len(early) <= _FEW_EARLY_MEMBERS else [*late, *early])
        members = [dict(zip(self.starts, map(sympy.Integer, choice), strict=True)) for choice in product(*axes)]
        decided = " and ".join(
            f"${latex(name)} = {', '.join(map(str, sorted(axis)))}$"
            for name, axis in zip(self.starts, axes, strict=True)
        )
        expected = "; ".join(f"{key}: {_text(value)}" for key, value in self.case.expect if value not in (None, {}))
        notes = [
            *wave_number_notes(self.case),
            *notes,
            f"So the claim follows from {decided}, where it is decided over the whole region.",
        ]
        if self.proviso:
            notes.append(f"This is proved for every member{self.proviso}. Other rules of those orders are not covered.")
        finding = proved(expected, f"as expected for every member{self.proviso}", notes=notes, **exhibits)
        return Induction(finding, members, any_region=True)


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"[{'; '.join(map(_text, value))}]"
    if isinstance(value, dict):
        return ", ".join(f"{count} {name}" for name, count in value.items())
    return str(value)


def ratio_note(ratio: OrderRatio | None) -> str:
    """Return the sentence that says how the response changes with the order."""
    if ratio is None or ratio.base == 1:
        return "The boundary's response to data is the same for every member."
    return (
        "The rule's sums were put in closed form, with the order and its powers as indeterminates. Each further order"
        f" multiplies the Kreiss-Lopatinskii determinant by $b = {latex(ratio.base)}$, and changes nothing else."
    )


def prove_for_one_bulk(case: Case[Any, Any]) -> Induction:
    """Prove a claim about the bulk alone, if neither that nor what is expected changes from member to member."""
    tail = Tail(case)
    form = linear_form(case.scheme.periodic())
    tail.constant([form.lattice_velocity, *(entry for block in form.stencil.values() for entry in block)], "the bulk")
    varying = {name for name, value in case.values.items() if value.has(*tail.starts)}
    if varying & names_in(formulas_in([case.given, case.expect]), case.macros):
        raise Inconclusive("what is expected changes along an endless range")
    return tail.induction(1, ["The bulk scheme is the same for every member."])
