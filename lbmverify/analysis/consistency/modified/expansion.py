"""The residuals of a scheme's recurrences on smooth functions."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding import Place, Recurrence
from lbmverify.analysis.consistency.corresponding.combination import (
    ONE,
    Combination,
    Nodal,
    Supplied,
    converted,
    items_within,
    total,
    weights,
)
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.corresponding.residual import source_terms
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.analysis.consistency.data_units import data_powers, given_data
from lbmverify.analysis.consistency.modified.taylor import Derivative, Monomial, Taylor, TaylorSeries
from lbmverify.analysis.runs.equation import TIME_POWERS, Scaling
from lbmverify.errors import NotApplicable


def equation_at(derivation: Derivation, place: Place, *, earlier_data: bool = False) -> Recurrence:
    """Return the equation for a place. In one of the first steps, the scheme's own sources are put in.

    With `earlier_data`, a datum before time 0 is not taken to be that of time 0.
    """
    if place.step and place.side and earlier_data:
        run = Trajectory(derivation.formulas, derivation.field.number, place.side, from_equilibrium=True)
        run.repeats_first_data = False
        return Recurrence(place, converted(run.value(place.target), derivation.field.expression))
    if place.step and derivation.program.sources:
        value = derivation.run(place.side, from_equilibrium=True, sources=True).value(place.target)
        return Recurrence(place, converted(value, derivation.field.expression))
    return derivation.at(place)


def forcing(derivation: Derivation, equation: Recurrence) -> list[Combination]:
    """Return what the scheme's own sources add to a recurrence at its first few steps, in the values at time 0.

    All that they add later are combinations of these. It is empty if they cancel.
    """
    sourced = {atom for atom in equation.data if atom.name in derivation.program.sources}
    if not sourced:
        return []
    others = {atom: weight for atom, weight in equation.value.items() if atom not in sourced}
    if any(atom in sourced for atom, _ in items_within(others)):
        raise NotApplicable(f"the effect of the sources on {equation.place} is found only where it is linear")
    terms = {atom: equation.value[atom] for atom in sourced}
    field = CoefficientField([*derivation.formulas.weights, *terms.values()])
    run = Trajectory(derivation.formulas, field.number, equation.place.side, from_equilibrium=True, sources=True)
    added = source_terms(run, converted(terms, field.number), equation.first)
    return [converted(each, field.expression) for each in added if each]


class Expansion:
    """Taylor series of combinations of a scheme's moments and data, whose weights are among those of `values`."""

    def __init__(
        self,
        derivation: Derivation,
        values: Iterable[Combination],
        scaling: Scaling,
        diffusivity: Expr | None = None,
        wall: Expr = sympy.S.Zero,
    ) -> None:
        """An exact solution diffuses if there is a `diffusivity`. Its trace is taken `wall` nodes beyond the last."""
        self.formulas, self.time_power = derivation.formulas, TIME_POWERS[scaling]
        self._diffusivity, self._wall = diffusivity, wall
        self.constants = [self.formulas.lattice_velocity, wall, diffusivity or sympy.S.Zero]
        self.field = CoefficientField([*weights(values), *self.constants])

    def taylor(self, order: int, evolution: Mapping[str, TaylorSeries]) -> Taylor:
        return Taylor(self.field, self.formulas.lattice_velocity, order, evolution, self.time_power)

    def conservation_law(self) -> dict[str, TaylorSeries]:
        """Return the time derivative of each moment for the exact solution. The field must hold the flux."""
        taylor = self.taylor(0, {})
        if self._diffusivity is not None:
            (name,) = self.formulas.moments
            return {name: total([(self.field.number(self._diffusivity), taylor.single(Derivative(name, "x", 2)))])}

        def moment(name: Symbol) -> TaylorSeries:
            return taylor.single(Derivative(name.name, "x", 0))

        fluxes = (taylor.expanded(converted(each, self.field.number), moment) for each in self.formulas.flux)
        rates = (total([(-taylor.one, taylor.derivative(flux, "x"))]) for flux in fluxes)
        return dict(zip(self.formulas.moments, rates, strict=True))

    def residual(self, taylor: Taylor, equation: Recurrence, *, traces: bool = False) -> TaylorSeries:
        """Return the new value minus what the equation gives for it."""
        one = sympy.S.One
        value = total([(one, {equation.place.target: one}), (-one, equation.value)])
        return self.series(taylor, value, equation.place, traces=traces)

    def series(self, taylor: Taylor, value: Combination, place: Place, *, traces: bool = False) -> TaylorSeries:
        """Return the series about the node of `place`, at its new time, or at time 0 for a first step without data.

        Sources are zero. Other data are functions of time, or with `traces` the moments at the boundary.
        """
        program, direction = self.formulas.program, inward(place.side)
        supplied = any(isinstance(atom, Supplied) and atom != ONE and not self.is_source(atom.name) for atom in value)
        powers = data_powers(self.formulas.scheme, place.side, self.time_power) if place.side else {}
        now = 0 if place.step and not supplied else place.target.time

        def meaning(atom: Nodal | Supplied) -> TaylorSeries:
            if isinstance(atom, Nodal):
                return taylor.shifted(
                    Derivative(atom.name, "x", 0), atom.time - now, direction * (atom.node - place.node)
                )
            if self.is_source(atom.name):
                return {}
            name, times = program.derivatives.get(atom.name, (atom.name, 0))
            if not traces:
                series = taylor.shifted(Derivative(name, "t", 0), atom.time - now, 0)
            elif name in program.traces and not powers.get(name):
                trace = Derivative(program.traces[name].name, "x", 0)
                series = taylor.shifted(trace, atom.time - now, -direction * (self._wall + place.node))
            else:
                raise NotApplicable(f"the scheme doesn't say what value {name} has for an exact solution")
            for _ in range(times):
                series = taylor.derivative(series, "t")
            return taylor.product({Monomial(powers[atom.name]): taylor.one}, series) if atom.name in powers else series

        return taylor.expanded(converted(value, self.field.number), meaning)

    def is_source(self, name: str) -> bool:
        return name not in given_data(self.formulas.scheme)


def at_same_node(derivation: Derivation, place: Place) -> list[Recurrence]:
    """Return the equations of all the moments at the node and the time of `place`."""
    return [equation_at(derivation, replace(place, moment=moment)) for moment in derivation.formulas.moments]
