"""A symbolic run in which a sum over any number of nodes is a few atoms."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.exponentials import latest
from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    Supplied,
    Tail,
    applied,
    items_within,
    slot,
    substitution,
    total,
)
from lbmverify.analysis.consistency.corresponding.formulas import StepFormulas
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.analysis.consistency.every_order.rules import OpenScheme, Summed
from lbmverify.analysis.consistency.every_order.weights import SHIFT, Weights, binomial_term, laurent
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Memory, Side, Update, Value


class Operators:
    """The sums of a scheme as operators: polynomials in the shift x and in 1/x, and in Y = (1 + r x)^(order - s).

    s is large enough that the weights need no other divisor than x, and then larger by `spare`.
    """

    def __init__(self, opened: OpenScheme, spare: int = 0) -> None:
        self.opened = opened
        lowering = max((each.poles for each in opened.sums), default=0) + spare
        self.exponent = opened.order - lowering
        self.least = latest(opened.least, lowering) or 0
        """The order from which Y is a polynomial, and the sums are these operators."""
        self.ratios = list(dict.fromkeys(ratio for each in opened.sums for ratio, _ in each.factors))
        self._lowering = lowering

    def parts(self, weights: Weights) -> Iterator[tuple[Expr | None, dict[int, Expr]]]:
        """Yield None and the coefficients of the plain part, and then each r and those of the factor of its Y."""
        yield None, laurent(weights.plain)
        for ratio, factor in weights.factors:
            yield ratio, laurent(factor * (1 + ratio * SHIFT) ** self._lowering)

    def coefficient(self, weights: Weights, i: int) -> Expr:
        """Return c[i], as a polynomial in the order."""
        found = sympy.S.Zero
        for ratio, powers in self.parts(weights):
            if ratio is None:
                found += powers.get(i, 0)
            else:
                found += sum(each * binomial_term(self.exponent, ratio, i - power) for power, each in powers.items())
        return found

    def applied_to(self, weights: Weights, value: Combination, number: Callable[[Expr], Any]) -> Combination:
        """Return the sum of c[i] times `value` moved i nodes inwards. Y on an atom is a new atom, its `Tail`."""
        one, terms = number(sympy.S.One), []
        for ratio, powers in self.parts(weights):
            for power, factor in powers.items():
                part = moved(value, power, one)
                if ratio is not None:
                    part = {applied(Tail(ratio, slot(0)), [{atom: one}]): weight for atom, weight in part.items()}
                terms.append((number(factor), part))
        return total(terms)

    def generators(self, formulas: StepFormulas) -> list[Expr]:
        """Return expressions that generate every weight of a run."""
        found = [self.opened.order, *self.ratios, *formulas.weights]
        for weights in self.opened.sums:
            found += [each for _, powers in self.parts(weights) for each in powers.values()]
        for update in (update for step in formulas.steps for update in step.boundaries.values()):
            for formula in update.writes.values():
                found += [factor for _, factor, _ in self.opened.summed_reads(update, formula)]
        return found


def moved(value: Combination, nodes: int, one: Any) -> Combination:
    """Return a combination of values on the mesh, with each of them so many nodes further inwards."""

    def meaning(atom: Nodal | Supplied) -> Combination:
        if isinstance(atom, Supplied):
            raise Inconclusive("a sum that grows with the order reads boundary data")
        return {atom._replace(node=atom.node + nodes): one}

    return substitution(meaning, one)(value) if nodes else value


def is_summed(atom: object) -> bool:
    return isinstance(atom, Applied) and isinstance(atom.template, Summed)


class OpenRun(Trajectory):
    """A run for every order at once.

    Beyond the nodes that the boundary has reached, a value is one combination of the first state, moved from node to
    node. Continue that pattern p up to the boundary and past it. Then, with C(x) for the sum of c[i] x^i,

        sum of c[i] q[i] = C(shift) p + sum over the nodes that were reached of c[i] (q[i] - p[i]).

    The last sum has a fixed number of terms. C(shift) p has a few atoms, some of them tails. Whatever cancels with
    the tails as unknowns is zero at every order, so a zero residual is a proof.
    """

    def __init__(
        self,
        operators: Operators,
        formulas: StepFormulas,
        number: Callable[[Expr], Any],
        side: Side | None,
        **start: bool,
    ) -> None:
        super().__init__(formulas, number, side, **start)
        self.operators = operators
        self._sums: dict[Any, Combination] = {}

    def value(self, atom: Nodal | Supplied | Applied) -> Combination:
        return self.evaluated({atom: self.one}) if isinstance(atom, Applied) else super().value(atom)

    def evaluated(self, value: Combination, time: int = 0, node: int = 0, direction: int = 1) -> Combination:
        others = {atom: weight for atom, weight in value.items() if not is_summed(atom)}
        if any(is_summed(atom) for atom, _ in items_within(others)):
            raise Inconclusive("an equation is not linear in a sum that grows with the order")
        parts = [(self.one, super().evaluated(others, time, node, direction))]
        parts += [(weight, self._stated_sum(atom, time)) for atom, weight in value.items() if is_summed(atom)]
        return total(parts)

    def _stated_sum(self, atom: Applied, time: int) -> Combination:
        """Return a sum of an equation for a node near the side."""
        if (atom, time) not in self._sums:
            weights, operand = self.operators.opened.sums[int(atom.template.args[0])], dict(atom.arguments[0])
            reads: Sequence[Nodal] = [read for read, _ in items_within(operand) if isinstance(read, Nodal)]
            reached = max((self._reached(time + read.time) - read.node for read in reads), default=0)
            self._sums[atom, time] = self._sum(weights, lambda i: self.evaluated(operand, time, i), reached)
        return self._sums[atom, time]

    def _written(
        self, update: Update, target: Value | Memory, old: int, new: int, origin: int = 0, direction: int = 1
    ) -> Combination:
        parts = [(self.one, super()._written(update, target, old, new, origin, direction))]
        for weights, factor, read in self.operators.opened.summed_reads(update, update.writes[target]):
            parts.append((self.number(factor), self._sum_of_rule(weights, read, old)))
        return total(parts)

    def _sum_of_rule(self, weights: Weights, read: Value, time: int) -> Combination:
        def term(i: int) -> Combination:
            return self._component(time, read.component, read.node + i, read.post)

        return self._sum(weights, term, self._reached(time) - read.node)

    def _reached(self, time: int) -> int:
        assert self.side is not None
        return self.formulas.reached(self.side, time)

    def _sum(self, weights: Weights, term: Callable[[int], Combination], reached: int) -> Combination:
        """Return the sum of c[i] term(i), where the terms from number `reached` on follow the pattern."""
        reached = max(reached, 0)
        pattern = moved(term(reached), -reached, self.one)
        parts = [(self.one, self.operators.applied_to(weights, pattern, self.number))]
        for i in range(reached):
            weight = self.number(self.operators.coefficient(weights, i))
            parts += [(weight, term(i)), (-weight, moved(pattern, i, self.one))]
        return total(parts)
