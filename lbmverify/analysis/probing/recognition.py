"""Recognise correct code that isn't what was asked for: other conventions, or another rule of the catalogue."""

import contextlib
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from lbmverify.analysis.probing.comparison import compare
from lbmverify.analysis.probing.data_slips import DataUse
from lbmverify.analysis.probing.observations import Observations
from lbmverify.analysis.probing.solids import solids_collide
from lbmverify.analysis.probing.trials import Probe
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.definition import builtin_files, rule_names
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme, scheme_from
from lbmverify.solver.foreign.conventions import Conventions
from lbmverify.solver.foreign.external import SolverError, data_read
from lbmverify.solver.numeric import Array

_MOST_ORDERS = 216  # as many as D2Q9 has that look alike across the boundary
_FAINT = 1e-3  # a smaller part of the largest change is rounding, even in single precision


@dataclass(frozen=True)
class SideIdentity:
    """What one side of the code is, as a whole."""

    cause: str
    rule: str = ""
    """Its name in the catalogue, if it isn't the scheme's."""
    conventions: tuple[str, ...] = ()
    """The fields of `Conventions` that it needs."""

    @property
    def is_correct(self) -> bool:
        """Whether there is a way of declaring it."""
        return bool(self.rule or self.conventions)


def side_identity(observations: Observations, use: DataUse, side: Side) -> SideIdentity | None:
    """Return what explains all of one side: a misread datum, the start of its memory, or a rule of the catalogue."""
    scheme, names = observations.scheme, _data_at(observations.scheme, side)
    for slip in use.slips(names):
        if not observations.explained(observations.run_of(scheme, change=slip.change), side):
            continue
        if not slip.constant:
            return SideIdentity(slip.cause)
        # A rule that has no use for data is the better answer, if there is one, such as a wall at rest.
        without_data = _catalogue_rule(observations, use, side, most_data=0) if set(names) <= set(use.ignored) else None
        return without_data or SideIdentity(slip.cause, conventions=("constant_data",))
    if needs := _conventions_needed(observations, use, scheme, side):
        return SideIdentity("only the start of the boundary's memory differs", conventions=needs)
    if rule := _catalogue_rule(observations, use, side):
        return rule
    if cause := use.built_in_values(names, side):
        return SideIdentity(cause)
    if solids_collide(observations, side):
        return SideIdentity("the code has a layer of solid nodes here, and they collide; they should only reverse")
    return None


_with_rule = lru_cache(maxsize=128)(Scheme.with_rule)


def _data_at(scheme: Scheme, side: Side) -> list[str]:
    return [name for name, sides in data_read(scheme.program).items() if side in sides]


def _catalogue_rule(
    observations: Observations, use: DataUse, side: Side, most_data: float = math.inf
) -> SideIdentity | None:
    """Return the catalogue's rule that one side of the code is. If several are, it is the one with the fewest data."""
    best = None
    for name in rule_names() if observations.scheme.program.is_lattice else ():
        with contextlib.suppress(InputError, NotApplicable):  # the rule doesn't suit the lattice
            other = _with_rule(observations.scheme, side, name)
            if (count := len(_data_at(other, side))) > most_data:
                continue
            if (needs := _conventions_needed(observations, use, other, side)) is not None:
                best, most_data = SideIdentity(f"the code is the catalogue's rule '{name}'", name, needs), count - 1
        if most_data < 0:
            break
    return best


def _conventions_needed(observations: Observations, use: DataUse, scheme: Scheme, side: Side) -> tuple[str, ...] | None:
    """Return the further conventions with which one side of the code is that of `scheme`, or None if none do."""
    declared, needs = observations.probe.conventions, []
    if not declared.constant_data and any(name in use.ignored + use.stale for name in _data_at(scheme, side)):
        needs.append("constant_data")
    if observations.explained(observations.run_of(scheme, None, use.as_used), side, scheme):
        return tuple(needs)
    remembers = scheme.program.step.boundaries[side].memory or declared.after_collision
    if remembers and not declared.own_memory:
        prediction = observations.run_of(scheme, replace(declared, own_memory=True), use.as_used)
        if observations.explained(prediction, side, scheme):
            return (*needs, "own_memory")
    return None


def catalogue_lattice(observations: Observations) -> str:
    """Return the name of the catalogue's lattice that has the code's bulk, at the parameters that the two share."""
    scheme = observations.scheme
    for name, path in builtin_files().items():
        if path.parent.name != "lattices":
            continue
        with contextlib.suppress(InputError, NotApplicable):
            other = scheme_from(name, Path())
            if len(other.definition.velocities) != len(scheme.program.velocities):
                continue
            other = other.at(
                {key: value for key, value in scheme.parameters.items() if key in other.defaults}
            ).periodic()
            if other.program.velocities == scheme.program.velocities and observations.explained(
                observations.run_of(other), "bulk"
            ):
                return name
    return ""


def other_storage(observations: Observations) -> Observations | None:
    """Return the observations under a way of storing populations that explains the difference, if there is one.

    It must explain everything, or at least a bulk that differs without it.
    """
    probe, bulk_differs = observations.probe, observations.differ_in("bulk")
    in_the_bulk = None
    for conventions in _storages(probe, bulk_differs) if probe.scheme.program.is_lattice else ():
        other = Probe(probe.scheme, replace(probe.solver, conventions=conventions))
        with contextlib.suppress(SolverError, Inconclusive):
            first = compare(other, observations.trial, 1)
            if first.differs[:, observations.nodes("bulk", 1)].any():
                continue
            found = Observations(other, first)
            if not found.differ_in("all"):
                return found
            if bulk_differs and not in_the_bulk and not found.differ_in("bulk"):
                in_the_bulk = found
    return in_the_bulk


def likely_storage(observations: Observations) -> Conventions:
    """Return the conventions that the code's streaming shows, for a bulk that has some other fault as well.

    Streaming doesn't show whether the weights are subtracted, so the one that comes nearer to the code is taken.
    """
    probe, bulk = observations.probe, observations.nodes("bulk", 1)
    if not probe.along:  # across the boundary alone, too many orders stream alike
        return probe.conventions
    errors = {}
    for conventions in (probe.conventions, *_storages(probe, bulk_differs=True)):
        with contextlib.suppress(SolverError, Inconclusive):
            other = Probe(probe.scheme, replace(probe.solver, conventions=conventions))
            errors[conventions] = compare(other, observations.trial, 1).distance[:, bulk].max()
    nearest = min(errors, key=errors.__getitem__, default=probe.conventions)
    streams_alike = replace(nearest, minus_weights=probe.conventions.minus_weights) == probe.conventions
    return probe.conventions if streams_alike else nearest


def _storages(probe: Probe, bulk_differs: bool) -> Iterator[Conventions]:
    """Yield the other ways of storing populations that the code's streaming leaves open."""
    declared = probe.conventions
    for after_collision in (False, True) if bulk_differs else (declared.after_collision,):
        with contextlib.suppress(SolverError):
            for order in itertools.islice(_orders(probe, after_collision), _MOST_ORDERS):
                for minus_weights in (False, True):
                    other = replace(declared, order=order, after_collision=after_collision, minus_weights=minus_weights)
                    if other != declared:
                        yield other


def _orders(probe: Probe, after_collision: bool) -> Iterator[tuple[str, ...]]:
    """Yield each order of the populations in which they have the velocities that the code's rows move at."""
    program, axes = probe.scheme.program, 1 + len(probe.along)
    names = tuple(map(str, program.components))
    populations, rows = defaultdict(list), defaultdict(list)
    for name, velocity in zip(names, program.velocities, strict=True):
        populations[velocity.components[:axes]].append(name)
    for row, move in enumerate(_moves(probe, after_collision)):
        rows[move].append(row)
    if any(len(rows[velocity]) != len(alike) for velocity, alike in populations.items()):
        return
    places = [row for velocity in populations for row in rows[velocity]]
    for chosen in _arrangements(list(populations.values())):
        order = tuple(name for _, name in sorted(zip(places, chosen, strict=True)))
        yield () if order == names else order


def _arrangements(groups: list[list[str]]) -> Iterator[tuple[str, ...]]:
    """Yield the groups one after the other, in each order within each. There may be too many to hold."""
    if not groups:
        yield ()
        return
    for first in itertools.permutations(groups[0]):
        yield from ((*first, *rest) for rest in _arrangements(groups[1:]))


def _moves(probe: Probe, after_collision: bool) -> list[tuple[int, ...]]:
    """Return how far each of the code's rows moves in a step, from where a change at one node ends up.

    If the code collides first, a change in all rows ends up in each at that row's distance. If it streams first, a
    change in one row ends up in all at that row's distance. There are no distances if a change spreads otherwise.
    """
    solver, state = probe.solver.declaring(order=()), probe.random_trial(probe.small_mesh, 1).state
    centre = np.array(state.shape[1:]) // 2
    moves = probe.data_scale * np.random.default_rng(0).uniform(0.5, 1, len(state))
    usual = solver.advance(probe.scheme, state, 1, {})

    def change(rows: slice) -> Array:
        moved = state.copy()
        moved[rows, *centre] += moves[rows]
        return np.asarray(np.abs(solver.advance(probe.scheme, moved, 1, {}) - usual))

    if after_collision:
        changes = [change(slice(row, row + 1)).sum(axis=0) for row in range(len(state))]
    else:
        changes = list(change(slice(None)))
    places = [np.argwhere(each > _FAINT * each.max()) for each in changes]
    if any(len(each) != 1 for each in places):
        return []
    return [tuple((each[0] - centre).tolist()) for each in places]


def storage_cause(scheme: Scheme, declared: Conventions, found: Conventions) -> str:
    """Return how the code stores its populations, where that is not as declared."""
    parts = []
    if found.order != declared.order:
        names = tuple(map(str, scheme.program.components))
        order = ", ".join(found.order or names)
        reverse = ", the reverse of the order of 'velocities'" if found.order == names[::-1] else ""
        parts.append(f"holds them in the order {order}{reverse}")
    if found.minus_weights != declared.minus_weights:
        parts.append("stores them minus their weights" if found.minus_weights else "stores them whole")
    if found.after_collision and not declared.after_collision:
        parts.append("stores them after collision, so it streams before it collides")
    elif declared.after_collision and not found.after_collision:
        parts.append("stores them before collision")
    return "the code " + "; it ".join(parts).replace("them", "the populations", 1)
