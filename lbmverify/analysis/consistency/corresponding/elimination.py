"""Write a value of a symbolic run in terms of what can be observed: the conserved moments and the boundary data."""

from collections.abc import Sequence
from typing import Any

import flint

from lbmverify.algebra.dependence import dependence
from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    Supplied,
    Tail,
    applied,
    total,
)
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory


class Observables:
    """Some conserved moments of a run. Data, and any function of data and these moments, are observed with them."""

    def __init__(self, run: Trajectory, moments: Sequence[Nodal]) -> None:
        self.run, self.moments = run, moments
        self._by_value: dict[frozenset[Any], Nodal] = {}
        self._names: dict[Applied, Applied | None] = {}

    def split(self, value: Combination) -> tuple[Combination, Combination]:
        """Return the terms of a value that are observed, written in the moments and data, and the others."""
        observed, hidden = [], {}
        for atom, weight in value.items():
            name = self._name(atom)
            if name is None:
                hidden[atom] = weight
            else:
                observed.append((weight, {name: self.run.one}))
        return total(observed), hidden

    def _name(self, atom: Nodal | Supplied | Applied) -> Supplied | Applied | None:
        """Return an atom of the run in terms of what is observed, or None if it is hidden."""
        if isinstance(atom, Supplied):
            return atom
        if isinstance(atom, Nodal) or isinstance(atom.template, Tail):
            return None
        if atom not in self._names:
            arguments = [self._argument(argument) for argument in atom.arguments]
            named = [argument for argument in arguments if argument is not None]
            self._names[atom] = applied(atom.template, named) if len(named) == len(arguments) else None
        return self._names[atom]

    def _argument(self, items: frozenset[Any]) -> Combination | None:
        if not self._by_value:
            self._by_value = {frozenset(self.run.value(each).items()): each for each in reversed(self.moments)}
        if items in self._by_value:
            return {self._by_value[items]: self.run.one}
        argument = dict(items)
        observed, hidden = self.split(argument)
        return self._with_a_moment(argument) if hidden else observed

    def _with_a_moment(self, argument: Combination) -> Combination | None:
        """Return an argument as a multiple of one moment plus observed terms, as those of sin(2u) and 1/(1 + u) are."""
        for moment in self.moments:
            value = self.run.value(moment)
            own = next((atom for atom in value if isinstance(atom, Nodal)), None)
            if own is None or not value.keys() <= argument.keys():
                continue
            multiple = argument[own] / value[own]
            observed, hidden = self.split(total([(self.run.one, argument), (-multiple, value)]))
            if not hidden:
                return {moment: multiple} | observed
        return None

    def hidden(self, moments: Sequence[Nodal]) -> list[Combination]:
        return [self.split(self.run.value(moment))[1] for moment in moments]


def support(observation: Observables, target: Nodal, prime: int) -> list[int] | None:
    """Return the places of the moments that a recurrence for `target` needs, or None if there is none.

    The run is modulo `prime`. The target must be a combination of the moments, up to observed terms. Row reduction
    takes the earliest independent ones, so no recurrence stops sooner in the list of moments than the one found.
    """
    columns = observation.hidden([*observation.moments, target])
    reduced, rows = _matrix(columns, prime).rref()
    needed, pivot = [], 0
    for row in range(rows):
        while not reduced[row, pivot]:
            pivot += 1
        if pivot == len(columns) - 1:
            return None
        if reduced[row, len(columns) - 1]:
            needed.append(pivot)
    return needed


def rank(columns: Sequence[Combination], prime: int) -> int:
    return _matrix(columns, prime).rank()


def _matrix(columns: Sequence[Combination], prime: int) -> flint.nmod_mat:
    atoms = dict.fromkeys(atom for column in columns for atom in column)
    rows = {atom: row for row, atom in enumerate(atoms)}
    matrix = flint.nmod_mat(len(rows), len(columns), prime)
    for index, column in enumerate(columns):
        for atom, weight in column.items():
            matrix[rows[atom], index] = weight
    return matrix


def eliminated(observation: Observables, target: Nodal, needed: Sequence[Nodal]) -> Combination | None:
    """Return `target` in terms of the `needed` moments and observed terms, or None if it is no such combination.

    The weights are exact, and nothing hidden is left of the residual: that is the proof of the recurrence.
    """
    run = observation.run
    solution = dependence(observation.hidden([*needed, target]))
    if solution is None:
        return None
    parts = [(-weight, run.value(needed[index])) for index, weight in solution.items()]
    observed, hidden = observation.split(total([(run.one, run.value(target)), *parts]))
    return None if hidden else {needed[index]: weight for index, weight in solution.items()} | observed
