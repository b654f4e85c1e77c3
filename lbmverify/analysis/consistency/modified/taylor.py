"""Taylor series in Δx of the values that a recurrence reads, for a smooth solution of a given evolution equation."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding.combination import ONE, Applied, Combination, slot, total
from lbmverify.analysis.consistency.modified.derivatives import DX, derivative_symbol, primed, raised
from lbmverify.errors import Inconclusive

WORK = 500_000
"""The most products of terms that one expansion may take."""


class Derivative(NamedTuple):
    """A derivative of a conserved moment in x, or of a boundary datum in t."""

    name: str
    variable: str
    order: int

    @property
    def symbol(self) -> Expr:
        return derivative_symbol(*self)


class Partial(NamedTuple):
    """A partial derivative of a nonlinear formula, where its arguments have the given values."""

    template: Expr
    orders: tuple[int, ...]
    arguments: tuple[frozenset[Any], ...]


class Monomial(NamedTuple):
    """A power of Δx times a product of factors."""

    power: int
    factors: tuple[Derivative | Partial, ...] = ()


TaylorSeries: TypeAlias = Combination
"""The weight of each `Monomial`."""


def _term(power: int, factors: Iterable[Derivative | Partial]) -> Monomial:
    return Monomial(power, tuple(sorted(factors, key=hash)))


class Taylor:
    """Series up to Δx^order. `evolution` gives each moment's time derivative, and Δt is Δx^time_power/velocity."""

    def __init__(
        self,
        field: CoefficientField,
        velocity: Expr,
        order: int,
        evolution: Mapping[str, TaylorSeries],
        time_power: int,
    ) -> None:
        self.field, self.order, self.evolution = field, order, evolution
        self.time_power = time_power
        self.one = field.number(sympy.S.One)
        self._time_step = field.number(velocity) ** -1
        self._derivatives: dict[tuple[Derivative, int, int], TaylorSeries] = {}
        self._work = 0
        self._rates: dict[Derivative, TaylorSeries] = {}

    def single(self, factor: Derivative | Partial) -> TaylorSeries:
        return {Monomial(0, (factor,)): self.one}

    def product(self, first: TaylorSeries, second: TaylorSeries, order: int | None = None) -> TaylorSeries:
        order = self.order if order is None else order
        self._work += len(first) * len(second)
        if self._work > WORK:
            raise Inconclusive(f"the expansion to dx^{self.order} grows too large")
        return total(
            (weight, {_term(a.power + b.power, a.factors + b.factors): other})
            for a, weight in first.items()
            for b, other in second.items()
            if a.power + b.power <= order
        )

    def derivative(self, series: TaylorSeries, variable: str, order: int | None = None) -> TaylorSeries:
        """Return the derivative of a series in "x" or "t", by the product rule."""
        parts = []
        for term, weight in series.items():
            for index, factor in enumerate(term.factors):
                others = Monomial(term.power, term.factors[:index] + term.factors[index + 1 :])
                parts.append((weight, self.product({others: self.one}, self._of_factor(factor, variable), order)))
        return total(parts)

    def _of_factor(self, factor: Derivative | Partial, variable: str) -> TaylorSeries:
        if isinstance(factor, Partial):
            parts = []
            for index, argument in enumerate(factor.arguments):
                outer = self.single(factor._replace(orders=raised(factor.orders, index)))
                parts.append((self.one, self.product(outer, self.derivative(dict(argument), variable))))
            return total(parts)
        if factor.variable == variable:
            return self.single(factor._replace(order=factor.order + 1))
        if factor.variable == "t":
            return {}
        if factor not in self._rates:
            below = factor._replace(order=factor.order - 1)
            rate = self.derivative(self._of_factor(below, "t"), "x") if factor.order else self.evolution[factor.name]
            self._rates[factor] = rate
        return self._rates[factor]

    def shifted(self, quantity: Derivative, steps: int, nodes: int | Expr) -> TaylorSeries:
        """Return a moment or a datum so many steps later and so many nodes to the right."""
        parts = []
        for in_t in range(self.order // self.time_power + 1 if steps else 1):
            for in_x in range(self.order + 1 - in_t * self.time_power if nodes != 0 else 1):
                size = sympy.Rational(steps**in_t, math.factorial(in_t) * math.factorial(in_x)) * nodes**in_x
                parts.append((self.field.number(size), self._scaled(quantity, in_t, in_x)))
        return total(parts)

    def _scaled(self, quantity: Derivative, in_t: int, in_x: int) -> TaylorSeries:
        """Return (Δt ∂t)^in_t (Δx ∂x)^in_x of a quantity."""
        if not in_t and not in_x:
            return self.single(quantity)
        if (key := (quantity, in_t, in_x)) not in self._derivatives:
            below = self._scaled(quantity, in_t, in_x - 1) if in_x else self._scaled(quantity, in_t - 1, 0)
            power = 1 if in_x else self.time_power
            derivative = self.derivative(below, "x" if in_x else "t", self.order - power)
            self._derivatives[key] = self.product({Monomial(power): self.one if in_x else self._time_step}, derivative)
        return self._derivatives[key]

    def expanded(self, value: Combination, meaning: Callable[[Any], TaylorSeries]) -> TaylorSeries:
        """Return the series of a combination, given that of each plain atom."""
        known: dict[Any, TaylorSeries] = {ONE: {Monomial(0): self.one}}

        def of_items(items: Iterable[tuple[Any, Any]]) -> TaylorSeries:
            return total((weight, of_atom(atom)) for atom, weight in items)

        def of_atom(atom: Any) -> TaylorSeries:
            if atom in known:
                return known[atom]
            if isinstance(atom, Applied):
                known[atom] = self._applied(atom.template, list(map(of_items, atom.arguments)))
            else:
                known[atom] = meaning(atom)
            return known[atom]

        return of_items(value.items())

    def _applied(self, template: Expr, arguments: list[TaylorSeries]) -> TaylorSeries:
        """Return the series of a nonlinear formula, by Taylor's theorem about its arguments' values at Δx = 0."""
        unit = {Monomial(0): self.one}
        if template.is_Mul:
            return reduce(self.product, arguments)
        if template.is_Pow and template.exp.is_Integer and template.exp > 0:
            return reduce(self.product, arguments * int(template.exp))
        at = tuple(frozenset((term, weight) for term, weight in each.items() if not term.power) for each in arguments)
        changes = [{term: weight for term, weight in each.items() if term.power} for each in arguments]
        powers = [list(itertools.accumulate([change] * self.order, self.product, initial=unit)) for change in changes]
        parts = []
        for orders in itertools.product(range(self.order + 1), repeat=len(arguments)):
            if sum(orders) <= self.order:
                factors = (each[order] for each, order in zip(powers, orders, strict=True))
                term = reduce(self.product, factors, self.single(Partial(template, orders, at)))
                parts.append((self.field.number(sympy.Rational(1, math.prod(map(math.factorial, orders)))), term))
        return total(parts)

    def terms(self, series: TaylorSeries) -> list[tuple[Expr, Expr]]:
        """Return the weights and terms of a series, in order, as SymPy expressions."""
        written = {term: sympy.Mul(*map(self._written, term.factors)) for term in series}
        order = sorted(series, key=lambda term: (term.power, _is_datum(term), str(written[term])))
        merged = total((series[term], {DX**term.power * written[term]: self.one}) for term in order)
        return [(self.field.expression(weight), term) for term, weight in merged.items() if term != 0]

    def _written(self, factor: Derivative | Partial) -> Expr:
        if isinstance(factor, Derivative):
            return factor.symbol
        at = [sympy.Add(*(weight * term for weight, term in self.terms(dict(each)))) for each in factor.arguments]
        template = factor.template
        if isinstance(template, AppliedUndef):
            template = primed(template, factor.orders)
        else:
            template = template.diff(*((slot(index), order) for index, order in enumerate(factor.orders)))
        return template.xreplace({slot(index): value for index, value in enumerate(at)})


def _is_datum(term: Monomial) -> bool:
    return any(isinstance(factor, Derivative) and factor.variable == "t" for factor in term.factors)


def summed(terms: Iterable[tuple[Expr, Expr]]) -> Expr:
    return sympy.Add(*(weight * term for weight, term in terms))
