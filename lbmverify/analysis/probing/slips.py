"""Name the mistake in one rule, by finding the slip that turns the scheme's value into the code's at every step."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from sympy import Symbol

from lbmverify.analysis.probing.data_slips import DataUse
from lbmverify.analysis.probing.notation import indexed
from lbmverify.analysis.probing.observations import DataChange, Observations
from lbmverify.analysis.probing.replay import ReplayedStep
from lbmverify.scheme.program import Datum, Read, Side, Value, as_offset
from lbmverify.scheme.vocabulary import node_label, shifted
from lbmverify.solver.foreign.external import along_text

_LIKELY_OFFSET = 2  # along the boundary: a velocity with the wrong sign is this far off
_FURTHEST_OFFSET = 4  # that is tried
_FEW_ROWS = 2  # on each periodic axis, that are worth listing


@dataclass(frozen=True)
class StateEntry:
    """One value of the state, and the rule that gives it."""

    component: int
    node: int
    side: Side | None = None
    """The side whose rule gives it. None if the bulk does."""
    distance: int = 0
    """From that side."""

    @property
    def target(self) -> Value:
        return Value(self.component, self.distance)


@dataclass(frozen=True)
class Slip:
    """A mistake, and what it does to a rule."""

    cause: str
    reads: Mapping[Symbol, Read] = field(default_factory=dict)
    """What is read in place of some of the rule's symbols."""
    negated: Symbol | None = None
    data: DataChange | None = None
    offsets: tuple[tuple[int, ...], tuple[int, ...]] = ((), ())
    """If the mistake is an offset along the boundary: the scheme's, and the code's."""


def rule_slip(
    observations: Observations, steps: Sequence[ReplayedStep], use: DataUse, place: StateEntry
) -> Slip | None:
    """Return the slip in one rule that gives the code's value at each step, all along the boundary."""
    first = next((step for step in steps if step.number == observations.first.step), None)
    if first is None:
        return None
    usual = [step for step in steps if step.start.next_step is first.start.next_step]
    rules = [_ReplayedRule(observations, step, place) for step in sorted(usual, key=lambda step: step is not first)]
    if all(rule.agrees(Slip("")) for rule in rules):
        return None
    if cause := _in_some_rows(rules) or _unset(rules):
        return Slip(cause)
    names = sorted({read.name for read in rules[0].reads.values() if isinstance(read, Datum)})
    data_slips = (Slip(slip.cause, data=slip.change) for slip in use.slips(names))
    slips = itertools.chain(data_slips, _Misreadings(observations, place, rules[0].reads).slips())
    return next((slip for slip in slips if all(rule.agrees(slip) for rule in rules)), None)


class _ReplayedRule:
    """One rule during one step."""

    def __init__(self, observations: Observations, step: ReplayedStep, place: StateEntry) -> None:
        self.step, self.place, self.trial = step, place, observations.trial
        self.run, self.post = step.start.run, step.start.post
        update = step.start.next_step.boundaries[place.side] if place.side else step.start.next_step.bulk
        self.formula = update.writes[place.target]
        symbols = self.formula.free_symbols
        self.reads = {label: read for label, read in update.reads.items() if label in symbols}
        self.values = {label: self.value(read) for label, read in self.reads.items()}
        self.found = step.found[place.component, place.node]

    def value(self, read: Read) -> Any:
        if isinstance(read, Value):  # an index beyond the mesh wraps around, as a negative one does in NumPy
            node = read.node if self.place.side else self.place.node + read.node
            read = replace(read, node=node % self.run.points)
        return self.run.value(read, self.place.side or "left", self.step.number, self.post)

    def wrong(self, value: Any) -> Any:
        """Return where along the boundary a value is not the code's."""
        return ~(np.abs(value - self.found) <= self.step.tolerance)

    def result(self, slip: Slip) -> Any:
        values = self.values | {label: self.value(read) for label, read in slip.reads.items()}
        if slip.negated is not None:
            values[slip.negated] = -values[slip.negated]
        if slip.data:
            data = slip.data({name: row[: self.step.number] for name, row in self.trial.data.items()})
            for label, read in self.reads.items():
                if isinstance(read, Datum):
                    values[label] = data[read.name][max(self.step.number - 1 - read.age, 0)]
        return self.run.evaluate(self.formula, values)

    def agrees(self, slip: Slip) -> bool:
        return not self.wrong(self.result(slip)).any()


def _in_some_rows(rules: Sequence[_ReplayedRule]) -> str:
    """Return the cause, if the rule is right but in a few rows along the boundary, which are the same at each step."""
    wrong, *later = (rule.wrong(rule.result(Slip(""))) for rule in rules)
    if wrong.all() or not later or any((each != wrong).any() for each in later):
        return ""
    rows = [(axis, at) for axis, width in enumerate(wrong.shape) for at in range(width) if wrong.take(at, axis).all()]
    elsewhere = wrong.copy()
    for axis, at in rows:
        np.moveaxis(elsewhere, axis, 0)[at] = False
    if elsewhere.any():
        only_place = along_text(np.argwhere(wrong)[0]).removeprefix(", ")
        return f"the code is right except at {only_place}" if wrong.sum() == 1 else ""
    offsets = [read.along for read in rules[0].reads.values() if isinstance(read, Value)]
    if all(any(at + offset[axis] not in range(wrong.shape[axis]) for offset in offsets) for axis, at in rows):
        names = " and ".join(sorted({"yz"[axis] for axis, _ in rows}))
        return f"the code is right except at the ends of the {names} axis, where it should wrap around"
    if len(rows) > _FEW_ROWS * wrong.ndim:
        return ""
    return "the code is right except at " + " and at ".join(f"{'yz'[axis]} = {at}" for axis, at in rows)


def _unset(rules: Sequence[_ReplayedRule]) -> str:
    """Return the cause, if the value is what streaming leaves there when no rule follows it."""
    place, program = rules[0].place, rules[0].run.program
    if not place.side:
        return ""
    here = Value(place.component, place.distance, post=True)
    leftovers = {
        "is the one that was there": here,
        "is the one that was there before collision": replace(here, post=False),
    }
    if program.is_lattice:
        upstream = program.velocities[place.component].opposite
        streamed = replace(here, node=place.distance + upstream.inward(place.side), along=upstream.along)
        origin = "comes from the other end of the mesh" if streamed.node < 0 else "is the one that streams there"
        leftovers = {origin: streamed, **leftovers}
    ending = "as when a rule is missing or is applied before collision"
    for what, read in leftovers.items():
        if not any(rule.wrong(rule.value(read)).any() for rule in rules):
            return f"the value {what}, {ending}"
    return "" if any(rule.wrong(0.0).any() for rule in rules) else f"the value is zero, {ending}"


def read_text(observations: Observations, read: Value, side: Side | None) -> str:
    """Return a value that a rule reads, as a scheme file writes it."""
    name = str(observations.scheme.program.components[read.component])
    node = node_label(read.node, side) if side else shifted("j", read.node)
    return indexed(f"{name}_post" if read.post else name, 0, node, read.along)


class _Misreadings:
    """The slips in which a rule reads the wrong thing: in all its values, in those at one node, or in one."""

    def __init__(self, observations: Observations, place: StateEntry, reads: Mapping[Symbol, Read]) -> None:
        self.observations, self.program = observations, observations.scheme.program
        self.place, self.reads = place, reads
        self.values = {label: read for label, read in reads.items() if isinstance(read, Value)}

    def slips(self) -> Iterator[Slip]:
        for name, group in self.groups():
            yield from self.collision_slips(name, group)
            if self.observations.probe.along:  # without those axes, these look like an index that is off by one
                yield from self.streaming_slips(name, group)
            yield from self.node_slips(name, group)
            yield from self.offset_slips(name, group)
            yield from self.population_slips(name, group)
        for label, read in self.reads.items():
            yield Slip(f"{self.name(label)} has the wrong sign", negated=label)
            for other in self.observations.trial.data if isinstance(read, Datum) else ():
                assert isinstance(read, Datum)
                yield Slip(f"the code reads the datum {other} for {read.name}", {label: replace(read, name=other)})

    def name(self, label: Symbol) -> str:
        read = self.reads[label]
        if isinstance(read, Value) and self.program.is_lattice:
            return read_text(self.observations, read, self.place.side)
        return str(label).removesuffix("[n+1]")

    def groups(self) -> Iterator[tuple[str, dict[Symbol, Value]]]:
        """Yield the values that may be misread together, with their name. That of all of them is ""."""
        yield "", self.values
        sites: dict[Value, dict[Symbol, Value]] = {}
        for label, read in self.values.items():
            sites.setdefault(replace(read, component=0), {})[label] = read
        for site, group in sites.items():
            if 1 < len(group) < len(self.values):
                node = node_label(site.node, self.place.side) if self.place.side else shifted("j", site.node)
                yield f"the {'state' if site.post else 'density or velocity'} at node {node}", group
        if len(self.values) > 1:
            yield from ((self.name(label), {label: read}) for label, read in self.values.items())

    def collision_slips(self, name: str, group: dict[Symbol, Value]) -> Iterator[Slip]:
        subject = f"{name} is read" if name else "the rule is applied"
        if not self.place.side:
            subject = "the population streams"
        causes = {
            False: f"{subject} before collision, not after it",
            True: f"{subject} after collision, not before it, as when solid nodes collide",
        }
        for post, cause in causes.items() if self.program.is_lattice else ():
            yield Slip(cause, {label: replace(read, post=post) for label, read in group.items()})

    def node_slips(self, name: str, group: dict[Symbol, Value]) -> Iterator[Slip]:
        subject, side = f"{name} is read" if name else "the rule reads", self.place.side
        moves = {1: f"too far from the {side} boundary", -1: f"too close to the {side} boundary"}
        if not side:
            moves = {1: "too far to the right", -1: "too far to the left"}
        else:
            cause = f"{subject} at the far boundary, and not at the {side} one"
            if all(read.node == 0 for read in group.values()):
                cause += ", as when an index is off by one and wraps around"
            yield Slip(cause, {label: replace(read, node=-1 - read.node) for label, read in group.items()})
        for shift, where in moves.items():
            moved = {label: replace(read, node=read.node + shift) for label, read in group.items()}
            yield Slip(f"an index is off by one: {subject} one node {where}", moved)

    def offset_slips(self, name: str, group: dict[Symbol, Value]) -> Iterator[Slip]:
        widths, meant = self.observations.probe.along, {read.along for read in group.values()}
        if not widths or len(meant) != 1:
            return
        right = meant.pop()[: len(widths)]
        if len(group) == 1:
            name = self.name(next(iter(group)))
        subject = f"{name} is read" if name else "the rule reads"
        reach = min(widths[0] // 2, _FURTHEST_OFFSET)
        offsets = itertools.product(range(-reach, reach + 1), repeat=len(widths))
        for offset in sorted(offsets, key=lambda offset: np.abs(offset).sum()):
            cause = (
                f"the wrong row: {subject} at the offset {_offset_text(offset)} along the boundary, "
                f"and the scheme's offset is {_offset_text(right)}"
            )
            distance = max(offset, key=abs)
            alias = distance - widths[0] if distance > 0 else distance + widths[0]
            if abs(alias) <= _LIKELY_OFFSET:
                cause += f"; at this width, {alias:+} looks like {distance:+}"
            moved = {label: replace(read, along=as_offset(offset)) for label, read in group.items()}
            yield Slip(cause, moved, offsets=(right, offset))

    def streaming_slips(self, name: str, group: dict[Symbol, Value]) -> Iterator[Slip]:
        """Yield the slips in which a side reads the array from the other end of the streaming."""
        side, subject = self.place.side, f"{name} is read" if name else "the rule reads the populations"
        if not side or not self.program.is_lattice or not all(read.post for read in group.values()):
            return
        for direction, when in ((1, "before streaming, not after it"), (-1, "after streaming, not before it")):
            moved = {}
            for label, read in group.items():
                velocity = self.program.velocities[read.component]
                along = as_offset([at + direction * by for at, by in zip(read.along, velocity.along, strict=True)])
                moved[label] = replace(read, node=read.node + direction * velocity.inward(side), along=along)
            yield Slip(f"{subject} {when}", moved)

    def population_slips(self, name: str, group: dict[Symbol, Value]) -> Iterator[Slip]:
        if len({read.component for read in group.values()}) != 1:
            return
        meant = ", ".join(map(self.name, group))
        for i, population in enumerate(self.program.components):
            swapped = {label: replace(read, component=i) for label, read in group.items()}
            yield Slip(f"the code reads the wrong population, {population}, for {meant}", swapped)


def _offset_text(offset: Sequence[int]) -> str:
    """Return an offset such as "+1 in y" or "0 in y and -1 in z"."""
    return " and ".join(
        f"{distance:+} in {axis}" if distance else f"0 in {axis}" for distance, axis in zip(offset, "yz", strict=False)
    )
