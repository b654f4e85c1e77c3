"""Describe where a solver first differs from a scheme: the two rules there, and the mistake if it is a known one."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from lbmverify.analysis.probing import diagnosis
from lbmverify.analysis.probing.comparison import Comparison
from lbmverify.analysis.probing.data_slips import DataUse
from lbmverify.analysis.probing.observations import Observations
from lbmverify.analysis.probing.recognition import (
    SideIdentity,
    likely_storage,
    other_storage,
    side_identity,
    storage_cause,
)
from lbmverify.analysis.probing.reference import step_at
from lbmverify.analysis.probing.replay import ReplayedStep, replayed
from lbmverify.analysis.probing.rule_texts import RuleTexts
from lbmverify.analysis.probing.slips import Slip, StateEntry, rule_slip
from lbmverify.scheme.program import Side, Value
from lbmverify.solver.foreign.conventions import Conventions

_SHOWN_PER_SIDE = 3


@dataclass(frozen=True)
class Difference:
    """One value that the solver and the scheme disagree on."""

    population: str
    node: int
    place: str
    """The left boundary, the right boundary or the bulk."""
    expected: float
    found: float
    scheme_rule: str
    code_rule: str
    """What the code does there, as small inputs show it. Empty if no linear rule explains the difference."""
    cause: str
    """Empty if the mistake is none of the known ones."""
    along: tuple[int, ...] = ()
    """Its place on the periodic axes: y, or y and z."""
    scheme_offset: tuple[int, ...] = ()
    code_offset: tuple[int, ...] = ()
    """If the code reads a value from the wrong row: the offset along the boundary at which each reads it."""


@dataclass(frozen=True)
class Identity:
    """What the code is, as far as that can be declared."""

    conventions: Conventions
    rules: dict[Side, str] = field(default_factory=dict)
    """The catalogue's rule at each side that isn't the scheme's."""
    complete: bool = False
    """Whether nothing else differs."""


class Explanation:
    """Why a solver differs from its scheme on one trial. Each part is worked out when it is first asked for."""

    def __init__(self, observations: Observations) -> None:
        self.observations, self.first = observations, observations.first
        self.program = observations.scheme.program
        self._use = DataUse(observations)
        self._slips: dict[StateEntry, Slip | None] = {}

    @cached_property
    def _inexact(self) -> str:
        """The cause, if the code's results are not even what it means them to be, or only its force is wrong."""
        seen = self.observations
        return diagnosis.unrepeatable(seen) or diagnosis.forcing_cause(seen) or diagnosis.rounding_cause(seen)

    @property
    def _can_be_named(self) -> bool:
        return self.first.trial.generic and not self._inexact

    @cached_property
    def _storage(self) -> Observations | None:
        return other_storage(self.observations) if self._can_be_named else None

    @cached_property
    def _everywhere(self) -> str:
        """The cause that is not one rule's."""
        observations = self.observations
        if not self._can_be_named:
            return self._inexact
        if self._storage:
            return storage_cause(observations.scheme, observations.probe.conventions, self._storage.probe.conventions)
        if observations.differ_in("bulk"):
            return diagnosis.general_cause(observations) or diagnosis.bulk_cause(observations)
        return "" if any(self._sides.values()) else diagnosis.general_cause(observations)

    @cached_property
    def _sides(self) -> dict[Side, SideIdentity | None]:
        """What each side that differs is."""
        observations = self.observations
        if not self._can_be_named or observations.differ_in("bulk"):
            return {}
        differing = (side for side in self.program.step.boundaries if observations.differ_in(side))
        return {side: side_identity(observations, self._use, side) for side in differing}

    @cached_property
    def identity(self) -> Identity:
        conventions = self.observations.probe.conventions
        if self._storage:
            first = next((each for each in self._storage.comparisons.values() if each.differs.any()), None)
            if first is None:
                return Identity(self._storage.probe.conventions, complete=True)
            return Explanation(Observations(self._storage.probe, first)).identity
        if self._can_be_named and self.observations.differ_in("bulk") and not self._everywhere:
            return Identity(likely_storage(self.observations))
        known = {side: each for side, each in self._sides.items() if each and each.is_correct}
        needed: dict[str, Any] = {name: True for each in known.values() for name in each.conventions}
        rules = {side: each.rule for side, each in known.items() if each.rule}
        return Identity(replace(conventions, **needed), rules, bool(known) and len(known) == len(self._sides))

    @cached_property
    def _steps(self) -> list[ReplayedStep]:
        return list(replayed(self.observations)) if self._can_be_named else []

    @cached_property
    def _shown(self) -> Comparison:
        """The first comparison. If only sides differ, it is taken before collision, which spreads a fault."""
        if self.observations.probe.conventions.after_collision and not self.observations.differ_in("bulk"):
            for step in self._steps:
                before = replace(self.first, expected=step.expected, found=step.found, rounding=step.tolerance, size=1)
                if step.number == self.first.step and before.differs.any():
                    return before
        return self.first

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        """The first difference in the step, and then a few at each side's rules, and one in the bulk."""
        places, texts = self._places(), RuleTexts(self.observations)
        return tuple(self._difference(place, texts) for place in (places[:1] if self._everywhere else places))

    def _places(self) -> list[StateEntry]:
        differs, points = self._shown.differs, self.first.trial.points
        by_node = differs.reshape(len(differs), points, -1).any(axis=2)
        places = [self._place(i, node) for node, i in np.argwhere(by_node.T).tolist()]
        inner = [place for place in places if not place.side and not self._sides.get(self._nearest(place))]
        if self.observations.probe.along and inner and self.observations.differ_in("bulk"):
            # The sides read the bulk, so they differ too. That is worth showing only where it has a cause of its own.
            return [inner[0], *[place for place in places if place.side and self._own_slip(place)][:_SHOWN_PER_SIDE]]
        chosen = []
        for side in self.program.step.boundaries:
            ruled = [place for place in places if place.side == side]
            if not self._sides.get(side):
                chosen += ruled[:_SHOWN_PER_SIDE]
            elif self.first.step > 1 or self._nearest(places[0]) != side:  # one value is enough to show what it is
                chosen += ruled[:1]
        # After the first step, a datum that is wrong in time can spoil a rule's neighbours too.
        if self.first.step == 1 or not chosen:
            middle = [place for place in inner if points // 3 <= place.node < points - points // 3]
            chosen += (middle or inner)[:1]
        if self.first.step == 1 or not chosen:
            chosen.insert(0, places[0])
        return list(dict.fromkeys(chosen))

    def _place(self, component: int, node: int) -> StateEntry:
        for side, boundary in step_at(self.program, self.first.step).boundaries.items():
            distance = node if side == "left" else self.first.trial.points - 1 - node
            if Value(component, distance) in boundary.writes:
                return StateEntry(component, node, side, distance)
        return StateEntry(component, node)

    def _nearest(self, place: StateEntry) -> Side:
        return "left" if place.node < self.first.trial.points // 2 else "right"

    def _side_of(self, place: StateEntry) -> Side | None:
        """Return the side that is to blame: the one whose rule gives a value, or that sets others at its node."""
        if place.side or self.observations.differ_in("bulk") or not self.program.is_lattice:
            return place.side
        side = self._nearest(place)
        distance = min(place.node, self.first.trial.points - 1 - place.node)
        boundary = self.program.step.boundaries.get(side)
        return side if boundary and distance < boundary.rows and self.first.step == 1 else None

    def _difference(self, place: StateEntry, texts: RuleTexts) -> Difference:
        shown, slip = self._shown, self._slip(place)
        code_rule, cause = ("", "") if self._inexact or self._storage else texts.of_code(place)
        along = tuple(np.argwhere(shown.differs[place.component, place.node])[0].tolist())
        return Difference(
            population=str(self.program.components[place.component]),
            node=place.node,
            place=f"{side} boundary" if (side := self._side_of(place)) else "bulk",
            expected=float(shown.expected[place.component, place.node, *along]),
            found=float(shown.found[place.component, place.node, *along]),
            scheme_rule=texts.of_scheme(place),
            code_rule=code_rule,
            cause=slip.cause or cause,
            along=along,
            scheme_offset=slip.offsets[0],
            code_offset=slip.offsets[1],
        )

    def _slip(self, place: StateEntry) -> Slip:
        """Return the best explanation of one value. Its cause is "" if there is none."""
        if self._everywhere:
            return Slip(self._everywhere)
        side = self._sides.get(self._nearest(place))
        if side and not side.rule:
            return Slip(side.cause)
        if not place.side and self._side_of(place) and self._can_be_named:
            return Slip(side.cause if side else "the code sets a population here that the scheme leaves to streaming")
        slip = self._own_slip(place)
        if side and (not slip or slip.data):
            return Slip(side.cause)
        return slip or Slip("")

    def _own_slip(self, place: StateEntry) -> Slip | None:
        if place not in self._slips:
            self._slips[place] = rule_slip(self.observations, self._steps, self._use, place)
        return self._slips[place]
