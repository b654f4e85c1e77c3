"""The findings for every order of a rule, from those of its first few orders.

One more order divides the response to boundary data by a base b(z, kappa) (`region.every_order`). So

    D[sigma] = b^(sigma - m) D[m],     R[sigma] = (b(z, kappa_incident)/b(z, kappa_reflected))^(sigma - m) R[m].

From some order on, each zero of b is a mode. After that no mode comes or goes, and each pole order grows evenly.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.analysis.stability.region.characteristic import ROOT
from lbmverify.analysis.stability.region.conditions import ModeFormula, ModeRegion
from lbmverify.analysis.stability.region.every_order import OrderRatio
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.errors import Inconclusive
from lbmverify.kinds.stability.every_order import Tail
from lbmverify.kinds.stability.gks_proofs import first_regular_order
from lbmverify.sections.derivation.members import Member, by_cases
from lbmverify.sections.derivation.question import AnyCase


class EveryOrder:
    """A case with one endless range."""

    def __init__(self, case: AnyCase) -> None:
        self.case, self._tail = case, Tail(case)
        self.order = self._tail.order
        self.first, self.step = self._tail.starts[self.order], self._tail.steps[self.order]
        self._members: dict[int, Member] = {}

    def member(self, order: int) -> Member:
        if order not in self._members:
            self._members[order] = Member(self.case.member({self.order: sympy.Integer(order)}))
        return self._members[order]

    @cached_property
    def _ratio(self) -> OrderRatio:
        return self._tail.ratio(self.case.given.side) or OrderRatio(sympy.S.One, None, for_every_root=True)

    @cached_property
    def least(self) -> int:
        """The order from which on the base holds."""
        _ = self._ratio
        return self._tail.starts[self.order]

    @cached_property
    def regular(self) -> int:
        """The order from which on the modes stay the same."""
        bulk = self.member(self.least).conditions.bulk
        if self._ratio.base == 1 or bulk is sympy.false:
            return self.least
        tail = Tail(replace(self.case, region=replace(self.case.region, where=bulk)))
        tail.start_from(self.order, self.least)
        return first_regular_order(tail, self._ratio.base, Worksheet())

    def before(self, start: int) -> list[tuple[Member, Condition]]:
        return [(self.member(order), sympy.Eq(self.order, order)) for order in range(self.first, start, self.step)]

    def from_on(self, start: int) -> Condition:
        return sympy.true if start == self.first else self.order >= start

    def determinant(self) -> Expr:
        base, _ = sympy.fraction(sympy.together(self._ratio.base))
        _, parts = sympy.factor_list(base)
        base = sympy.Mul(*(part**power for part, power in parts))
        return self._geometric(lambda member: member.formula(lambda each: each.determinant), base)

    def reflection(self) -> Expr:
        base = self._ratio.base
        first = self.member(self.least).formula(lambda each: each.reflection)
        if not self._ratio.for_every_root:
            raise Inconclusive("a formula for every order needs an irreducible characteristic equation")
        factor = sympy.factor(base.xreplace({ROOT: INCIDENT}) / base.xreplace({ROOT: REFLECTED}))
        return first if factor == 1 else self._geometric(lambda one: one.formula(lambda each: each.reflection), factor)

    def _geometric(self, of: Callable[[Member], Expr], factor: Expr) -> Expr:
        """Return a formula that gains a factor at each order. As much of it as can be goes into the power."""
        rest, exponent = of(self.member(self.least)), self.order - self.least
        while factor != 1 and sympy.count_ops(shorter := rest / factor) < sympy.count_ops(rest):
            rest, exponent = shorter, exponent + 1
        early = [(of(member), condition) for member, condition in self.before(self.least)]
        return by_cases([*early, (rest * sympy.Pow(factor, exponent), self.from_on(self.least))])

    def modes(self) -> list[tuple[list[ModeRegion], Condition]]:
        """Return each list of modes, with the orders for which it holds."""
        start = self.regular
        this, following = (self.member(order).conditions.modes for order in (start, start + self.step))
        by_place = {part.where: part for part in following}
        if by_place.keys() != {part.where for part in this}:
            raise Inconclusive("the orders of the modes grow at different rates within one part of the region")
        onward = [self._extended(part, by_place[part.where], start) for part in this]
        while start > self.first and self._fits(onward, start - self.step):
            start -= self.step
        early = [(member.conditions.modes, condition) for member, condition in self.before(start)]
        return [*early, (onward, self.from_on(start))]

    def _fits(self, parts: list[ModeRegion], order: int) -> bool:
        """Return whether the formulas for the later orders give the modes of an earlier one too."""

        def at_order(mode: ModeFormula) -> ModeFormula:
            orders = (each.subs(self.order, order) for each in (mode.order, mode.raw_order))
            return ModeFormula(mode.kind, mode.z, mode.kappa, *orders)

        predicted = {replace(part, modes=tuple(map(at_order, part.modes))) for part in parts}
        return predicted == set(self.member(order).conditions.modes)

    def _extended(self, this: ModeRegion, following: ModeRegion, start: int) -> ModeRegion:
        def line(first: Expr, second: Expr) -> Expr:
            return sympy.expand(first + (second - first) * (self.order - start) / self.step)

        def extended(mode: ModeFormula) -> ModeFormula:
            alike = {each for each in following.modes if (each.kind, each.z) == (mode.kind, mode.z)}
            if len(alike) != 1:
                raise Inconclusive("modes without a formula cannot be followed from one order to the next")
            (later,) = alike
            return replace(mode, order=line(mode.order, later.order), raw_order=line(mode.raw_order, later.raw_order))

        return ModeRegion(this.where, tuple(map(extended, this.modes)), this.exact and following.exact)
