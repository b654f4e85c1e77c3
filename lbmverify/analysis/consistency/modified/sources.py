"""Boundary sources that mend the first steps, and leave the later ones as they are."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from sympy import Expr

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding import Place, Recurrence, corresponding
from lbmverify.analysis.consistency.corresponding.combination import (
    Combination,
    Nodal,
    Supplied,
    converted,
    items_within,
    substitution,
    total,
    weights,
)
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.corresponding.recurrence import inward, opposite
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.errors import NotApplicable
from lbmverify.scheme.printing import sum_text
from lbmverify.scheme.program import SIDES, Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse, parse_assignment
from lbmverify.scheme.vocabulary import node_label


@dataclass(frozen=True)
class Remedy:
    """What to write in a scheme file."""

    rules: tuple[str, ...]
    """The entries of `sources`."""
    sides: Mapping[Side, Any]
    """The new rules of each side that had no source term, as a scheme file has them."""
    scheme: Scheme
    """The scheme with both put in."""
    weights: tuple[Expr, ...] = ()
    """What they were computed from. At parameters where one of these is undefined, they say nothing."""
    derivation: Derivation | None = None
    """That of the recurrences which the later sources are read from."""
    reason: str = ""
    """Why there are no rules, if there are none."""


@lru_cache(maxsize=32)
def boundary_sources(scheme: Scheme, side: Side = "left", steps: int = 1) -> Remedy:
    """Return the sources with which the first steps at a boundary node are those of the one-sided scheme.

    On the left that is

        u[n+1, 0] = u[n, 0] - Δt/Δx (flux(u[n, 1]) - flux(u[n, 0])),

    which at an outflow is the upwind scheme. Each step takes its own source linearly, which fixes them one by one. The
    later ones make the source terms of that node's recurrence cancel (Bellotti, arXiv:2407.02009).

    The first steps are those before the recurrences hold, and at least `steps`.
    """
    if not scheme.program.is_lattice:
        raise NotApplicable("a finite-difference scheme takes its first steps from 'start', so mend them there")
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    if len(scheme.program.conserved) > 1:
        raise NotApplicable("sources are derived for schemes with one conserved moment")
    if scheme.steps or scheme.program.derivatives or scheme.program.wall_offsets:
        raise NotApplicable("sources are derived for rules with no dx, dt, offset wall or derivative of a datum")
    name, written, sourced = _with_source_term(scheme, side)
    kept = [rule for rule in scheme.definition.sources if rule.name != name]
    derivation = corresponding(sourced.changed(sources=[]), linearised=False).derivation
    later = derivation.at(Place(derivation.formulas.moments[0], side))
    steps = max(steps, *(each.first for each in (*derivation.bulk(), *derivation.side(side))))
    first = _first_values(derivation, later.place, name, steps)
    rules = (*map(str, kept), *first, _continuation(derivation, later, name))
    mended = sourced.changed(sources=list(map(parse_assignment, rules)))
    return Remedy(rules, written, mended, tuple(later.value.values()), derivation)


@lru_cache(maxsize=32)
def restoring_sources(scheme: Scheme) -> Remedy:
    """Return the sources that raise the predicted order to 2, or else no rules and the reason why there are none."""
    found = Remedy((), {}, scheme)
    lacking = [limit for limit in predicted_order(scheme).limits if limit.order < 2]
    if not lacking:
        return replace(found, reason="the order is 2 or more already")
    for limit in lacking:
        if not limit.place.side:
            return replace(found, reason=f"the order is {limit.order:g} in {limit.cause}, whatever the boundaries do")
    for limit in lacking:
        if not limit.place.step and not limit.truncation.forced:
            return replace(found, reason=f"every step loses it at {limit.cause}, so the rule itself must change")
    for side in (side for side in SIDES if any(limit.place.side == side for limit in lacking)):
        try:
            more = boundary_sources(found.scheme, side)
        except NotApplicable as obstacle:
            return Remedy((), {}, scheme, reason=str(obstacle))
        found = replace(more, sides={**found.sides, **more.sides})
    if (mended := predicted_order(found.scheme)).order < 2:
        reason = f"the source that mends the boundary node leaves too large an error in {mended.limiting[0].place}"
        return Remedy((), {}, scheme, reason=reason)
    return found


def _with_source_term(scheme: Scheme, side: Side) -> tuple[str, dict[Side, Any], Scheme]:
    """Return the name of a side's source, and the scheme that has it. If the rules have none, it is added to them."""
    program = scheme.program
    read = {
        each: {datum.name for datum in boundary.reads.values() if isinstance(datum, Datum)}
        for each, boundary in program.step.boundaries.items()
    }
    other = read[opposite(side)]
    free = [name for name in ("S", *(f"S_{name}" for name in program.conserved)) if name not in other]
    if own := [name for name in free if name in read[side]]:
        return own[0], {}, scheme
    velocities = zip(program.components, program.velocities, strict=True)
    entering = [str(name) for name, velocity in velocities if velocity[0] == inward(side)]
    if not free or not entering or read[side] & other & {"S"}:
        raise NotApplicable(f"the {side} boundary needs a source of its own: write S on one side and S_u on the other")
    name, population, rules = free[0], entering[0], getattr(scheme.definition, side)
    if isinstance(rules, dict):
        entry = rules[population]
        text = f"{entry[0] if isinstance(entry, list) else entry} + {name}"
        return name, {side: {population: text}}, scheme.changed(**{side: {**rules, population: parse(text)}})
    value = f"{population}[n+1, {node_label(0, side)}]"
    rules = [*rules, parse_assignment(f"{value} = {value} + {name}")]
    return name, {side: list(map(str, rules))}, scheme.changed(**{side: rules})


def _first_values(derivation: Derivation, place: Place, name: str, steps: int) -> list[str]:
    formulas = derivation.formulas
    field = CoefficientField([*formulas.weights, *weights(formulas.flux), formulas.lattice_velocity])
    run = Trajectory(formulas, field.number, place.side, from_equilibrium=True)
    one, flux = run.one, converted(formulas.flux[0], field.number)
    ratio = (one if place.side == "left" else -one) / field.number(formulas.lattice_velocity)

    def flux_of(value: Combination) -> Combination:
        return substitution(lambda _: value, one)(flux)

    @cache
    def one_sided(time: int, node: int) -> Combination:
        if time == 0:
            return {Nodal(place.moment, 0, node): one}
        here, inside = one_sided(time - 1, node), one_sided(time - 1, node + 1)
        return total([(one, here), (ratio, flux_of(here)), (-ratio, flux_of(inside))])

    values: dict[Any, Combination] = {Supplied(name, 0): {}}
    rules = []
    for time in range(1, steps + 1):
        source = Supplied(name, time)
        # A source cannot read new data, and the one-sided value is as good as the trace to this order.
        values.update({Supplied(trace, time): one_sided(time, 0) for trace in formulas.program.traces})
        known = substitution(lambda atom: values.get(atom, {atom: one}), one)
        unforced = known(run.value(Nodal(place.moment, time, 0)))
        weight = unforced.pop(source, None)
        if weight is None or any(atom == source for atom, _ in items_within(unforced)):
            raise NotApplicable(f"{name} does not act linearly on the boundary node in the same step")
        values[source] = total([(weight**-1, one_sided(time, 0)), (-(weight**-1), unforced)])
        if any(isinstance(atom, Supplied) and atom.time >= time for atom, _ in items_within(values[source])):
            raise NotApplicable(f"the source would need the {place.side} boundary's data at the new time")
        terms = Place(place.moment, place.side, step=time).terms(converted(values[source], field.expression))
        rules.append(f"{name}[{time}] = {sum_text(terms)}")
    return rules


def _continuation(derivation: Derivation, later: Recurrence, name: str) -> str:
    """Return the rule that makes the source terms of a recurrence add up to zero."""
    terms = {atom: weight for atom, weight in later.value.items() if isinstance(atom, Supplied) and atom.name == name}
    inside = (atom for atom, _ in items_within({at: x for at, x in later.value.items() if at not in terms}))
    if Supplied(name, 1) not in terms or any(isinstance(atom, Supplied) and atom.name == name for atom in inside):
        raise NotApplicable(f"{name} does not act linearly on {later.place}")
    newest = terms.pop(Supplied(name, 1))
    field = CoefficientField([newest, *terms.values()])
    earlier = {atom: field.expression(field.number(-weight) / field.number(newest)) for atom, weight in terms.items()}
    return f"{name}[n+1] = {sum_text(later.place.terms(earlier))}"
