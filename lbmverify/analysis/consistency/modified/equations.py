"""Modified equations: what a smooth function obeys if it satisfies a recurrence exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import sympy
from sympy import Expr

from lbmverify.algebra.dependence import dependence
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Place, Recurrence
from lbmverify.analysis.consistency.corresponding.combination import (
    ONE,
    Combination,
    Nodal,
    Supplied,
    items_within,
    total,
    weights,
)
from lbmverify.analysis.consistency.corresponding.derivation import Derivation, derivation_of
from lbmverify.analysis.consistency.modified.derivatives import DX
from lbmverify.analysis.consistency.modified.expansion import Expansion, at_same_node, forcing
from lbmverify.analysis.consistency.modified.taylor import Derivative, Monomial, TaylorSeries, summed
from lbmverify.analysis.runs.equation import Scaling
from lbmverify.analysis.runs.wave_operator import is_wave_equation, wave_terms
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.printing import latex, sum_latex, sum_text, written
from lbmverify.scheme.scheme import Scheme

HIGHEST_ORDER = 24
"""The highest power of Δx that an expansion may keep."""


@dataclass(frozen=True)
class ModifiedEquation:
    """An equation that holds up to Δx^order, in dx, the moments' derivatives u_t, u_x, u_xx, ... and the data's."""

    place: Place
    order: int
    terms: tuple[tuple[Expr, Expr], ...]
    """Weights and terms, whose sum is O(Δx^(order + 1))."""
    weights: tuple[Expr, ...] = field(repr=False)
    """What it was computed from. At parameters where one of these is undefined, it says nothing."""
    obstacles: tuple[Expr, ...] = field(default=(), repr=False)
    """The weights that keep it from being solved for u_t. Where all of them are zero, it may have the other form."""

    def __str__(self) -> str:
        return f"{sum_text(self.terms)} = {self.remainder}"

    @property
    def remainder(self) -> str:
        return f"O({written(DX ** (self.order + 1))})"

    @property
    def latex(self) -> str:
        return f"{sum_latex(self.terms)} = O({latex(DX ** (self.order + 1))})"

    @property
    def expression(self) -> Expr:
        """The left side."""
        return summed(self.terms)


def modified_equation(
    scheme: Scheme, place: Place, order: int = 1, *, linearised: bool = False, scaling: Scaling = "acoustic"
) -> ModifiedEquation:
    """Return the modified equation at a place, with every term up to Δx^order.

    The recurrence is expanded, and solved for the time derivative one power of Δx at a time:

        u_t = A_0(u) + Δx A_1(u) + Δx² A_2(u) + ...,

    where each A has derivatives in x only (Warming and Hyett, J. Comput. Phys. 14, 1974).
    One that takes boundary data, or has no time derivative to solve for, is a condition on the solution: there the
    bulk's equation removes the time derivatives. The bulk of a wave equation is solved for u_tt instead.
    """
    return modified_equation_in(derivation_of(scheme, linearised), place, order, scaling)


@lru_cache(maxsize=256)
def modified_equation_in(
    derivation: Derivation, place: Place, order: int, scaling: Scaling = "acoustic"
) -> ModifiedEquation:
    """Return the modified equation of one of the recurrences of a derivation."""
    if not isinstance(order, int) or not 0 <= order <= HIGHEST_ORDER:
        raise InputError(f"order={order!r} is not a whole number from 0 to {HIGHEST_ORDER}")
    own, bulk = at_same_node(derivation, place), derivation.bulk()
    if any(forcing(derivation, each) for each in own):
        raise NotApplicable(f"the sources keep forcing {place}, so it has no modified equation")
    if place.side is None and place.step is None and _is_wave_equation(derivation, scaling):
        parts = enumerate(wave_terms(derivation.formulas.scheme, order))
        terms = tuple((weight, DX**power * term) for power, part in parts for weight, term in part)
        return ModifiedEquation(place, order, terms, (*weights([own[0].value]), 1 / _inertia(own[0])))
    expansion = Expansion(derivation, (each.value for each in (*own, *bulk)), scaling)
    if inverse := _inverse(expansion, own):
        taylor = expansion.taylor(order, {})
        rest = taylor.terms(total([(-taylor.one, _evolution(expansion, own, inverse, order)[place.moment])]))
        used = (*weights(each.value for each in own), *map(expansion.field.expression, weights(inverse)))
        return ModifiedEquation(place, order, ((sympy.S.One, symbol(f"{place.moment}_t")), *rest), used)
    if not (inverse := _inverse(expansion, bulk)):
        raise NotApplicable("the bulk scheme approximates no first-order evolution equation under this scaling")
    used = (*weights(each.value for each in (*own, *bulk)), *map(expansion.field.expression, weights(inverse)))
    evolution = _evolution(expansion, bulk, inverse, max(order - expansion.time_power, 0))
    taylor = expansion.taylor(order, evolution)
    residual = expansion.residual(taylor, next(each for each in own if each.place == place))
    return ModifiedEquation(place, order, tuple(taylor.terms(residual)), used, _obstacles(expansion, own))


def _is_wave_equation(derivation: Derivation, scaling: Scaling) -> bool:
    return scaling == "acoustic" and is_wave_equation(derivation.formulas.scheme)


def _inertia(equation: Recurrence) -> Expr:
    """Return a multiple of the weight of u_tt in a wave equation's recurrence. The series divides by it."""
    reads = ((atom.time, weight) for atom, weight in equation.value.items() if isinstance(atom, Nodal))
    return 1 - sympy.Add(*(weight * time**2 for time, weight in reads))


def _first_order(expansion: Expansion, equations: Sequence[Recurrence]) -> tuple[list[TaylorSeries], list[Derivative]]:
    """Return the residuals up to Δt, and the factors that stand in them for the unknown time derivatives."""
    rates = {each.place.moment: Derivative(f"({each.place.moment})", "x", 0) for each in equations}
    one = expansion.field.number(sympy.S.One)
    trial = expansion.taylor(expansion.time_power, {name: {Monomial(0, (rate,)): one} for name, rate in rates.items()})
    return [expansion.residual(trial, each) for each in equations], list(rates.values())


def _obstacles(expansion: Expansion, equations: Sequence[Recurrence]) -> tuple[Expr, ...]:
    """Return the weights of the data, or else those of the terms that don't fit the form Δt (M u_t + ...)."""
    items = (item for each in equations for item in items_within(each.value))
    data = [(atom, weight) for atom, weight in items if isinstance(atom, Supplied) and atom != ONE]
    if supplied := tuple(weight for atom, weight in data if not expansion.is_source(atom.name)):
        return supplied
    residuals, rates = _first_order(expansion, equations)

    def fits(term: Monomial) -> bool:
        return term.power == expansion.time_power and (len(term.factors) == 1 or not set(term.factors) & set(rates))

    misfits = (weight for residual in residuals for term, weight in residual.items() if not fits(term))
    return tuple(map(expansion.field.expression, misfits))


def _inverse(expansion: Expansion, equations: Sequence[Recurrence]) -> list[Combination]:
    """Return the columns of the inverse of M, if the residuals are Δt (M u_t + ...) with a constant matrix M."""
    if _obstacles(expansion, equations):
        return []
    residuals, rates = _first_order(expansion, equations)
    one = expansion.field.number(sympy.S.One)
    linear = [Monomial(expansion.time_power, (rate,)) for rate in rates]
    columns = [{row: each[term] for row, each in enumerate(residuals) if term in each} for term in linear]
    inverse = [column for row in range(len(rates)) if (column := dependence([*columns, {row: one}]))]
    return inverse if len(inverse) == len(rates) else []


def _evolution(
    expansion: Expansion, equations: Sequence[Recurrence], inverse: Sequence[Combination], order: int
) -> Mapping[str, TaylorSeries]:
    """Return the time derivatives that make the residuals O(Δt Δx^(order + 1))."""
    names, one = [each.place.moment for each in equations], expansion.field.number(sympy.S.One)
    evolution: dict[str, TaylorSeries] = {name: {} for name in names}
    lowest = expansion.time_power
    for power in range(order + 1):
        taylor = expansion.taylor(power + lowest, evolution)
        residuals = [expansion.residual(taylor, each) for each in equations]
        defects = [
            {term._replace(power=term.power - lowest): weight for term, weight in each.items()} for each in residuals
        ]
        corrected = {}
        for row, name in enumerate(names):
            pairs = zip(inverse, defects, strict=True)
            corrections = [(-column[row], defect) for column, defect in pairs if row in column]
            corrected[name] = total([(one, evolution[name]), *corrections])
        evolution = corrected
    return evolution


def places(derivation: Derivation) -> list[Place]:
    """Return every place with an equation of its own: the bulk, the nodes near each side, and the first steps."""
    program = derivation.program
    later = derivation.bulk() + [each for side in program.step.boundaries for each in derivation.side(side)]
    found = [each.place for each in later]
    for side in (None, *program.step.boundaries):
        if program.is_lattice:
            steps = max(each.first for each in later if each.place.side in (None, side))
        else:
            steps = len(program.first_steps)
        for step in range(1, steps + 1):
            found += [each.place for each in (derivation.side(side, step) if side else derivation.bulk(step))]
    return sorted(found, key=lambda place: place.step or 0)
