"""Find the recurrences that the conserved moments of a scheme obey."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    converted,
    substitution,
    total,
)
from lbmverify.analysis.consistency.corresponding.elimination import Observables, eliminated, support
from lbmverify.analysis.consistency.corresponding.formulas import StepFormulas, formulas_of
from lbmverify.analysis.consistency.corresponding.recurrence import Place, Recurrence, inward
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class Size:
    """How large a recurrence may be."""

    levels: int = 8
    """How many old time levels it may read."""
    warm_up: int = 3
    """How many steps from an arbitrary state may come before it holds."""


USUAL_SIZE = Size()


class Derivation:
    """The recurrences of one scheme, each found when it is first asked for."""

    def __init__(self, formulas: StepFormulas, size: Size) -> None:
        self.formulas, self.program, self.size = formulas, formulas.program, size
        self.field = CoefficientField(formulas.weights)
        self._runs: dict[tuple[Side | None, bool, bool, bool], Trajectory] = {}
        self._found: dict[Place, Recurrence] = {}
        self._exact: dict[Place, Combination] = {}
        self.sizes: dict[Place, tuple[int, int]] = {}
        """The levels and the warm-up at which the search for a place ended, if there was one."""

    def run(
        self, side: Side | None, *, modular: bool = False, from_equilibrium: bool = False, sources: bool = False
    ) -> Trajectory:
        if side and not self.program.step.boundaries:
            raise NotApplicable("the scheme is periodic, so it has no boundary")
        if (key := (side, modular, from_equilibrium, sources)) not in self._runs:
            number = self.field.residue if modular else self.field.number
            self._runs[key] = self._started(side, number, from_equilibrium=from_equilibrium, sources=sources)
        return self._runs[key]

    def _started(self, side: Side | None, number: Callable[[Expr], Any], **start: bool) -> Trajectory:
        return Trajectory(self.formulas, number, side, **start)

    def at(self, place: Place) -> Recurrence:
        """Return the equation for a place. One of the first steps is written in the values at time 0."""
        if place not in self._found:
            if place.step:
                found = self._written(place, self.run(place.side, from_equilibrium=True).value(place.target))
            else:
                found = self._from_bulk(place) or self._as_given(place) or self._smallest(place)
            self._found[place] = found
        return self._found[place]

    def _written(self, place: Place, value: Combination) -> Recurrence:
        self._exact[place] = value
        return Recurrence(place, converted(value, self.field.expression))

    def bulk(self, step: int | None = None) -> list[Recurrence]:
        return [self.at(Place(moment, step=step)) for moment in self.formulas.moments]

    def side(self, side: Side, step: int | None = None) -> list[Recurrence]:
        """Return the equations near a side that are not those of the bulk."""
        own = [self.at(place) for place in self.near(side, step)]
        return [each for each in own if each != self.moved(each.place)]

    def near(self, side: Side, step: int | None = None) -> list[Place]:
        """Return the places at which the bulk's equations may see a side."""
        places = [
            replace(bulk.place, side=side, node=node)
            for bulk in self.bulk(step)
            for node in range(affected_nodes(self.formulas, bulk, side, bulk.first))
        ]
        return sorted(places, key=lambda place: place.node)

    def moved(self, place: Place) -> Recurrence:
        """Return the bulk's equation, written for a node near a side."""
        bulk, direction = self.at(Place(place.moment, step=place.step)), inward(place.side)
        one = sympy.S.One
        move = substitution(lambda read: {read._replace(node=place.node + direction * read.node): one}, one)
        return replace(bulk, place=place, value=move(bulk.value))

    def _from_bulk(self, place: Place) -> Recurrence | None:
        """Return the bulk's equation for a node near a side, if it holds there."""
        if place.side is None:
            return None
        moved = self.moved(place)
        if any(read.node < 0 for read in moved.reads):
            return None
        return None if self.defect_of_bulk(place) else moved

    def defect_of_bulk(self, place: Place) -> Combination:
        """Return the residual of the bulk's equation at a node near a side."""
        run, n = self.run(place.side), self.at(Place(place.moment)).first
        value = run.evaluated(self._exact[Place(place.moment)], n, place.node, inward(place.side))
        return total([(run.one, run.value(place.target._replace(time=n + 1))), (-run.one, value)])

    def _as_given(self, place: Place) -> Recurrence | None:
        """Return the rule of a finite-difference scheme, with its ghosts and new values put in."""
        if self.program.is_lattice or (place.side and self.program.step.boundaries[place.side].memory):
            return None
        run, moments = self.run(place.side), self.formulas.moments
        components = [f"({name})" for name in self.program.components]

        def meaning(atom: Nodal) -> Combination:
            if isinstance(atom, Nodal):
                age, moment = divmod(components.index(atom.name), len(moments))
                atom = Nodal(moments[moment], -age, atom.node)
            return {atom: run.one}

        return self._written(place, substitution(meaning, run.one)(run.value(place.target)))

    def _smallest(self, place: Place) -> Recurrence:
        """Return the recurrence with the fewest levels, then the shortest warm-up, then the least width.

        One that reads new values further inside is sought only if a nonlinear scheme has no other.
        """
        longest = self.longest_warm_up(place)
        choices = (False, True) if place.side and self.nonlinear else (False,)
        for new_values in choices:
            for levels in range(1, self.size.levels + 1):
                if self._support(place, levels, longest, new_values) is not None:  # more warm-up never does harm
                    for warm_up in range(longest + 1):
                        if found := self.of_size(place, levels, warm_up, new_values):
                            return found
        raise Inconclusive(
            f"{place} has no recurrence with at most {self.size.levels} time levels and {longest} steps of warm-up"
        )

    def longest_warm_up(self, place: Place) -> int:
        return self.size.warm_up if place.side else 1

    @property
    def nonlinear(self) -> bool:
        return any(isinstance(atom, Applied) for value in self.formulas.combinations.values() for atom in value)

    def of_size(self, place: Place, levels: int, warm_up: int, new_values: bool = False) -> Recurrence | None:
        """Return the narrowest recurrence with so many levels and so much warm-up, if there is one."""
        if (places := self._support(place, levels, warm_up, new_values)) is None:
            return None
        run, n = self.run(place.side), levels - 1 + warm_up
        observation = Observables(run, list(self.window(run, place, levels, warm_up, new_values)))
        needed = [observation.moments[index] for index in places]
        if (value := eliminated(observation, place.target._replace(time=n + 1), needed)) is None:
            return None
        self.sizes[place] = levels, warm_up
        from_n = substitution(lambda atom: {atom._replace(time=atom.time - n): run.one}, run.one)
        found = self._written(place, from_n(value))
        return replace(found, warm_up=n + 1 - found.levels)

    def _support(self, place: Place, levels: int, warm_up: int, new_values: bool) -> list[int] | None:
        run = self.run(place.side, modular=True)
        observation = Observables(run, list(self.window(run, place, levels, warm_up, new_values)))
        return support(observation, place.target._replace(time=levels + warm_up), self.field.prime)

    def _margin(self) -> int:
        """Return how many nodes a recurrence near a side may read beyond those that its value depends on."""
        return 1

    def window(self, run: Trajectory, place: Place, levels: int, warm_up: int, new_values: bool) -> Iterator[Nodal]:
        """Yield the moments that a recurrence may read, nearest first, as far as its value can depend on."""
        new, speed = levels + warm_up, self.formulas.speed
        if place.side:
            reach = max(place.node + 1, self.program.step.boundaries[place.side].reach)
            nodes = list(range(reach + levels * speed + self._margin()))
        else:
            nodes = sorted(range(-levels * speed, levels * speed + 1), key=abs)
        for node in nodes:
            times = list(range(new - 1, warm_up - 1, -1))
            if new_values and node > place.node:
                times.append(new)
            for time in times:
                yield from (Nodal(moment, time, node) for moment in self.formulas.moments)


def affected_nodes(formulas: StepFormulas, bulk: Recurrence, side: Side, n: int) -> int:
    """Return at how many nodes a bulk equation may see the side. At all others it reads as on the whole line."""
    origin, reads = 0 if bulk.place.step else n, (bulk.place.target, *bulk.reads)
    return max(formulas.reached(side, origin + read.time) - inward(side) * read.node for read in reads)


def derivation_of(scheme: Scheme, linearised: bool = False, size: Size = USUAL_SIZE) -> Derivation:
    return _derivation(scheme, linearised, size)


@lru_cache(maxsize=64)
def _derivation(scheme: Scheme, linearised: bool, size: Size) -> Derivation:
    return Derivation(formulas_of(scheme, linearised), size)
