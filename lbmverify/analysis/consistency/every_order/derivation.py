"""The recurrences of every order, in a finite form that has the same Taylor series."""

from collections.abc import Iterator
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    Tail,
    applied,
    converted,
    slot,
    substitution,
    total,
)
from lbmverify.analysis.consistency.corresponding.derivation import USUAL_SIZE, Derivation
from lbmverify.analysis.consistency.corresponding.formulas import formulas_of
from lbmverify.analysis.consistency.corresponding.recurrence import Place, Recurrence
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.analysis.consistency.every_order.rules import OpenScheme, Summed
from lbmverify.analysis.consistency.every_order.run import OpenRun, Operators, is_summed, moved
from lbmverify.analysis.consistency.every_order.weights import SHIFT, Weights, binomial_term, laurent
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Side

_SPARE = 1
"""The elimination sums differences of the unconserved values, which takes one factor 1 + r x out of each power."""
_DROPPED = 2
"""How many powers of x a recurrence's weights may be divided by, beyond those of the rules."""


class OpenDerivation(Derivation):
    """The recurrences of a scheme for all orders from `least` on, right up to Δx^`power` on a smooth function.

    The elimination is the usual one, with more that it may read: sums of the moments and of their fluxes, whose
    weights are those of Y = (1 + r x)^(order - s) without its first few. On a smooth function the shift x is
    1 + O(Δx), so Y may then be replaced by its Taylor polynomial at x = 1. That leaves a recurrence of fixed width,
    whose weights hold the order and (1 + r)^order. For extrapolation r = -1, and the polynomial is zero.
    """

    def __init__(self, opened: OpenScheme, power: int) -> None:
        super().__init__(formulas_of(opened.scheme), USUAL_SIZE)
        if self.program.sources:
            raise Inconclusive("with sources, errors are not derived for every order")
        self.operators = operators = Operators(opened, _SPARE)
        self.least = operators.least + power + 1
        self._series = {
            ratio: _taylor_stencil(ratio, opened.order, operators.exponent, power) for ratio in operators.ratios
        }
        lowest = min((min(each, default=0) for own in opened.sums for _, each in operators.parts(own)), default=0)
        self._readable = range(len(opened.sums), len(opened.sums) + len(operators.ratios))
        opened.sums += [
            _tail_of_power(ratio, opened.order, operators.exponent, _DROPPED - lowest) for ratio in operators.ratios
        ]
        stencils = (weight for stencil in self._series.values() for weight in stencil.values())
        self.field = CoefficientField([*operators.generators(self.formulas), *stencils])

    def _started(self, side: Side | None, number: Any, **start: bool) -> Trajectory:
        return OpenRun(self.operators, self.formulas, number, side, **start)

    def _smallest(self, place: Place) -> Recurrence:
        """One with more levels than the bulk's is not unique, so it need not be the one that a single order has."""
        if place.side is None:
            return super()._smallest(place)
        for levels in range(1, max(each.levels for each in self.bulk()) + 1):
            for warm_up in range(self.size.warm_up + 1):
                if found := self.of_size(place, levels, warm_up):
                    return found
        raise Inconclusive(f"no recurrence for {place} was found that has one form for every order")

    def window(self, run: Trajectory, place: Place, levels: int, warm_up: int, new_values: bool) -> Iterator[Any]:
        moments = list(super().window(run, place, levels, warm_up, new_values))
        yield from moments
        if place.side is None:
            return
        for time, node in dict.fromkeys((moment.time, moment.node) for moment in moments):
            for operand in self._local_values(run, time, node):
                yield from (applied(Summed(index, slot(0)), [operand]) for index in self._readable)

    def _margin(self) -> int:
        return super()._margin() + _DROPPED + 2 * _SPARE + 1

    def _local_values(self, run: Trajectory, time: int, node: int) -> Iterator[Combination]:
        """Yield the moments at a node, and the nonlinear functions of them that its collision has."""
        yield from ({Nodal(name, time, node): run.one} for name in self.formulas.moments)
        at_node = substitution(lambda name: {Nodal(name.name, time, node): run.one}, run.one)
        equilibria = (self.formulas.combinations[formula] for formula in self.program.equilibrium)
        for atom in dict.fromkeys(atom for each in equilibria for atom in each if isinstance(atom, Applied)):
            yield at_node(converted({atom: sympy.S.One}, run.number))

    def _written(self, place: Place, value: Combination) -> Recurrence:
        return super()._written(place, self._finite(value))

    def _finite(self, value: Combination) -> Combination:
        """Return a combination with the Taylor polynomial in the place of each Y."""
        number, one = self.field.number, self.field.number(sympy.S.One)

        def finite(atom: Any) -> Combination:
            if not isinstance(atom, Applied):
                return {atom: one}
            arguments = [self._finite(dict(each)) for each in atom.arguments]
            if is_summed(atom):
                weights = self.operators.opened.sums[int(atom.template.args[0])]
                return self._finite(self.operators.applied_to(weights, arguments[0], number))
            if isinstance(atom.template, Tail):
                stencil = self._series[atom.template.args[0]]
                return total((number(weight), moved(arguments[0], nodes, one)) for nodes, weight in stencil.items())
            return {applied(atom.template, arguments): one}

        return total((weight, finite(atom)) for atom, weight in value.items())


def _tail_of_power(ratio: Expr, order: Expr, exponent: Expr, dropped: int) -> Weights:
    """Return the coefficients of (1 + ratio x)^exponent from number `dropped` on."""
    first = sum(binomial_term(exponent, ratio, i) * SHIFT**i for i in range(dropped))
    factor = (1 + ratio * SHIFT) ** (exponent - order) / SHIFT**dropped
    return Weights(-first / SHIFT**dropped, ((ratio, factor),), None)


def _taylor_stencil(ratio: Expr, order: Expr, exponent: Expr, degree: int) -> dict[int, Expr]:
    """Return the coefficients of the Taylor polynomial of (1 + ratio x)^exponent at x = 1, for an exponent > degree."""
    if sympy.cancel(1 + ratio) == 0:
        return {}
    at_one = (1 + ratio) ** order * (1 + ratio) ** (exponent - order)
    terms = (binomial_term(exponent, ratio / (1 + ratio), power) * (SHIFT - 1) ** power for power in range(degree + 1))
    return {nodes: at_one * weight for nodes, weight in laurent(sympy.Add(*terms)).items()}
