"""The whole corresponding finite-difference scheme, and the scheme file that it amounts to."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from sympy.core.function import AppliedUndef

from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    applied,
    converted,
    length,
    total,
)
from lbmverify.analysis.consistency.corresponding.derivation import (
    USUAL_SIZE,
    Derivation,
    Size,
    affected_nodes,
    derivation_of,
)
from lbmverify.analysis.consistency.corresponding.recurrence import Place, Recurrence, opposite
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

_LONGEST = 600
"""The most terms in an equation for one of the first steps. A longer one is of no use to a reader."""


@dataclass(frozen=True)
class Corresponding:
    """Equations in the conserved moments alone, which give the same values as a scheme started at equilibrium."""

    bulk: tuple[Recurrence, ...]
    """One for each conserved moment."""
    sides: Mapping[Side, tuple[Recurrence, ...]]
    """For the nodes near each side at which the bulk's do not hold."""
    start: tuple[Recurrence, ...]
    """For the first steps, wherever the others do not hold yet."""
    linearised: bool
    """Whether the equations are for a small perturbation of the base state."""
    derivation: Derivation = field(repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(map(str, (*self.later, *self.start)))

    @property
    def scheme(self) -> Scheme:
        """The scheme that they were derived from. Its flux is unknown if they name it."""
        return self.derivation.formulas.scheme

    @property
    def later(self) -> tuple[Recurrence, ...]:
        return (*self.bulk, *(each for side in self.sides.values() for each in side))

    @property
    def points(self) -> int:
        """A number of nodes from which on no equation near one side can see the other, so that all of them hold."""
        formulas = self.derivation.formulas
        boundaries = formulas.program.step.boundaries
        travel = (1 + max(each.first for each in self.later)) * formulas.speed
        sizes = [formulas.program.minimum_points]
        for side, own in self.sides.items():
            nodes = [boundaries[side].reach, formulas.rows(side) + travel, *(each.width for each in own)]
            nodes += [affected_nodes(formulas, each, side, each.first) + each.width for each in self.bulk]
            sizes.append(max(nodes) + travel + 1 + formulas.rows(opposite(side)))
        return max(sizes)


@lru_cache(maxsize=32)
def corresponding(scheme: Scheme, *, linearised: bool | None = None, size: Size = USUAL_SIZE) -> Corresponding:
    """Return the finite-difference scheme that the conserved moments of `scheme` obey.

    The scheme is run on symbols from an arbitrary state, which makes each moment u[n, j] a combination of that state
    and the data. Linear elimination then finds the weights a with

        u[n+1, j] - sum over m, k of a[m, k] u[n-m, j+k] = terms in the data and the fluxes alone.

    The state at any later time is an arbitrary state too, so the recurrence holds at every later step. That one exists
    in the bulk follows from Cayley and Hamilton's theorem (Bellotti, Graille and Massot, Numer. Math. 152, 2022).

    Parameters may be symbols. A nonlinear flux is kept as an unknown function wherever that will do. By default a
    nonlinear scheme with a base state is linearised if it is a system, or has no recurrence as it is. Raises
    Inconclusive if there is none within `size`.
    """
    *preferred, last = _attempts(scheme, linearised)
    for attempt in preferred:
        with contextlib.suppress(Inconclusive):
            return _whole(derivation_of(*attempt, size))
    return _whole(derivation_of(*last, size))


def _attempts(scheme: Scheme, linearised: bool | None) -> list[tuple[Scheme, bool]]:
    """Return the schemes to derive from, the most general first, each with whether to linearise it."""
    program = scheme.program
    if linearised or scheme.unknown_flux or is_linear(scheme):
        return [(scheme, bool(linearised))]
    may_linearise = linearised is None and bool(program.about)
    if may_linearise and len(program.conserved) > 1:
        return [(scheme, True)]
    attempts = [(scheme, False)]
    if program.is_lattice and program.flux:
        attempts.insert(0, (scheme.with_unknown_flux(), False))
    if may_linearise:
        attempts.append((scheme, True))
    return attempts


def _whole(derivation: Derivation) -> Corresponding:
    scheme = derivation.formulas.scheme
    bulk = tuple(derivation.bulk())
    sides = {side: tuple(derivation.side(side)) for side in scheme.program.step.boundaries}
    later = [*bulk, *(each for side in sides.values() for each in side)]
    steps = max(each.first for each in later) if scheme.program.is_lattice else len(scheme.program.first_steps)
    start = (each for step in range(1, steps + 1) for each in _first_step(derivation, later, step))
    return Corresponding(bulk, sides, tuple(start), derivation.formulas.linearised, derivation)


def for_any_flux(scheme: Scheme, recurrence: Recurrence) -> Recurrence | None:
    """Return a recurrence of the same size in which the flux is an unknown function, if there is one."""
    if not scheme.program.is_lattice or not scheme.program.flux:
        return None
    with contextlib.suppress(Inconclusive):
        derivation = derivation_of(scheme.with_unknown_flux())
        found = derivation.of_size(recurrence.place, recurrence.levels, recurrence.warm_up)
        return found if found and found.expression.has(AppliedUndef) else None
    return None


def _first_step(derivation: Derivation, later: list[Recurrence], step: int) -> Iterator[Recurrence]:
    """Yield the equations of one step that the later recurrences do not give."""

    def holds_already(recurrence: Recurrence) -> bool:
        return derivation.program.is_lattice and recurrence.first < step and not recurrence.reads_new_values

    holds = {replace(each.place, step=step): holds_already(each) for each in later}
    places = [place for place in holds if not holds[place]]
    if any(place.side is None for place in places):  # then more nodes than later may differ from the bulk
        for side in derivation.program.step.boundaries:
            near = (each.place for each in derivation.side(side, step))
            places += [place for place in near if place not in holds and Place(place.moment, step=step) in places]
    for place in sorted(places, key=lambda place: (place.side or "", place.node)):
        if length(value := _abridged(derivation, place)) > _LONGEST:
            raise Inconclusive(f"written out, the equation for {place} has more than {_LONGEST} terms")
        yield Recurrence(place, converted(value, derivation.field.expression))


def _abridged(derivation: Derivation, place: Place) -> Combination:
    """Return a value of the first steps, in which a function of an earlier moment names it and doesn't write it out."""
    run, step = derivation.run(place.side, from_equilibrium=True), place.target.time
    value = run.value(place.target)
    if not any(isinstance(atom, Applied) for atom in value):
        return value
    width = derivation.at(place).width
    nodes = range(0 if place.side else -width, width + 1)
    earlier = (Nodal(name, time, node) for name in run.formulas.moments for time in range(1, step) for node in nodes)
    names = {frozenset(run.value(moment).items()): {moment: run.one} for moment in earlier}

    def abridged(items: Any) -> Combination:
        return total((weight, {named(atom): run.one}) for atom, weight in items)

    @cache
    def named(atom: Any) -> Any:
        if not isinstance(atom, Applied):
            return atom
        return applied(atom.template, (names.get(argument) or abridged(argument) for argument in atom.arguments))

    return abridged(value.items())
