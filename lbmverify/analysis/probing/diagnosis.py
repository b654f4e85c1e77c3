"""Name the mistake behind a difference, by finding the slip that turns the scheme's value into the code's."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from lbmverify.analysis.probing.comparison import ROUNDING, Comparison
from lbmverify.analysis.probing.trials import Trial, random_trial
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.program import Datum, Memory, Read, Side, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.external import Solver, SolverError
from lbmverify.solver.numeric import Array

_SECANT_STEPS = 8

Slip = tuple[str, Mapping[Symbol, Any]]
"""A mistake, and what it makes of some of the reads: another read, or a function of the right value."""


def general_cause(scheme: Scheme, solver: Solver, found: Comparison) -> str:
    """Return the mistake that explains the whole state, or "" if none of these does."""
    trial, step = found.trial, found.step
    again = solver.advance(scheme, trial.state, step, trial.data)
    if np.abs(again - found.found).max() > found.tolerance:
        return "the same call gives another result each time: the code keeps state between calls, or reads unset memory"
    if trial.generic and step == 1 and (digits := _printed_digits(found)):
        return f"the result has the precision of {digits} only; print 17 digits, as %.17g does"
    # Rounding shows at once. A small difference that comes late is something else.
    if (
        step <= 2
        and found.rounding < ROUNDING["single"]
        and not replace(found, rounding=ROUNDING["single"]).differs.any()
    ):
        single = np.array_equal(found.found, found.found.astype(np.float32))
        what = (
            "the result is in single precision"
            if single
            else "a value is rounded to single precision, or to few digits"
        )
        return f"{what}: it is off by {found.error:.0e} only; if that is meant, pass --precision single"
    for cause, state in _other_states(scheme, trial, step) if trial.generic else ():
        if np.abs(state - found.found).max() <= found.tolerance:
            return cause
    return _other_parameter(scheme, found) if trial.generic else ""


def _printed_digits(found: Comparison) -> str:
    """Return how few digits the result has, as after printf's %g or %f, if they are the scheme's."""
    for digits in range(2, 15):
        for style, name, size in (("g", "digits", 10 * np.abs(found.found)), ("f", "decimals", 1.0)):
            close = np.abs(found.found - found.expected) <= size * 10.0**-digits + found.tolerance
            if close.all() and all(float(f"{value:.{digits}{style}}") == value for value in found.found.flat):
                return f"{digits} {name}"
    return ""


def _other_parameter(scheme: Scheme, found: Comparison) -> str:
    """Return the cause, if the code is the scheme at another value of one parameter. The secant method finds it."""
    for name, meant in scheme.parameters.items():
        with contextlib.suppress(InputError, NotApplicable), np.errstate(all="ignore"):
            value, state, move = float(meant), found.expected, 1.0 if meant.is_Integer else 1 / 16
            for _ in range(_SECANT_STEPS):
                value, before = value + move, state
                other = scheme.at({name: int(value) if value.is_integer() else value})
                state = found.trial.reference(other, found.step).state
                if np.abs(state - found.found).max() <= found.tolerance:
                    return f"the code acts as if {name} = {value:.7g}, not {meant}"
                move *= np.sum((found.found - state) * (state - before)) / np.sum((state - before) ** 2)
                if not 0 < abs(move) < 1e6:
                    break
                move = float(round(move) if abs(move - round(move)) < 1e-12 else move)
    return ""


def _other_states(scheme: Scheme, trial: Trial, step: int) -> Iterator[tuple[str, Array]]:
    run = trial.reference(scheme, step)
    yield "the code takes one step too few", trial.reference(scheme, step - 1).state
    if scheme.program.is_lattice:
        yield "the code returns the populations after collision, and they are wanted before it", run.collided()
        swapped = replace(trial, state=trial.state[::-1]).reference(scheme, step).state[::-1]
        yield "the code has its populations in the reverse of the order of 'velocities'", swapped


def bulk_cause(scheme: Scheme, found: Comparison) -> str:
    """Return the mistake that explains the middle of the mesh, or ""."""
    if not (scheme.program.is_lattice and found.trial.generic):
        return ""
    run, speeds = found.trial.reference(scheme, found.step - 1), [across for across, _ in scheme.program.velocities]

    def streamed(state: Array, direction: int = 1) -> Array:
        return np.array([np.roll(row, direction * speed) for row, speed in zip(state, speeds, strict=True)])

    middle = slice(run.points // 3, -run.points // 3)
    for cause, state in {
        "the code streams before it collides, as if it were given the populations after collision": CompiledSimulation(
            scheme, streamed(run.state)
        ).collided(),
        "the populations stream the wrong way, or are in another order than 'velocities'": streamed(run.collided(), -1),
        "the code streams the populations from before collision": streamed(run.state),
        "the code doesn't stream": run.collided(),
    }.items():
        if np.abs(state - found.found)[:, middle].max() <= found.tolerance:
            return cause
    return ""


def boundary_cause(scheme: Scheme, solver: Solver, found: Comparison, side: Side, target: Value) -> str:
    """Return the slip in one boundary rule that gives the code's value, or "".

    The input is random, so a slip that reproduces the value to rounding is the one that was made.
    """
    if not found.trial.generic:
        return ""
    rule = _Rule(scheme, solver, found.trial, found.step, side, target, found.tolerance)
    if rule.agrees({}):
        return ""
    with contextlib.suppress(SolverError):
        # In the first step a datum that comes late looks like none at all.
        longer = random_trial(scheme, "", found.found.shape[1], max(found.step, 2) + 1)
        later = _Rule(scheme, solver, longer, longer.steps - 1 + rule.reads_older_data, side, target, found.tolerance)
        if not later.agrees({}) and (cause := later.first(_data_slips(later.reads))):
            return cause
    return rule.first(_value_slips(rule.reads, scheme, side)) or rule.unset()


def _data_slips(reads: Mapping[Symbol, Read]) -> Iterator[Slip]:
    for name in sorted({read.name for read in reads.values() if isinstance(read, Datum)}):
        own = {label: read for label, read in reads.items() if isinstance(read, Datum) and read.name == name}
        for shift, when in ((1, "late"), (-1, "early")):
            cause = f"the boundary datum {name} comes one step {when}: item n of the array is for step n + 1"
            yield cause, {label: replace(read, age=read.age + shift) for label, read in own.items()}
        yield f"the code ignores the boundary datum {name}", dict.fromkeys(own)


def _value_slips(reads: Mapping[Symbol, Read], scheme: Scheme, side: Side) -> Iterator[Slip]:
    values = {label: read for label, read in reads.items() if isinstance(read, Value)}
    groups = [values, *({label: read} for label, read in values.items() if len(values) > 1)]
    for group in groups:
        what = "the rule" if group is values else str(next(iter(group)))
        if scheme.program.is_lattice:
            for post, cause in ((False, "before collision, not after it"), (True, "after collision, not before it")):
                verb = "is applied" if group is values else "is read"
                yield f"{what} {verb} {cause}", {label: replace(read, post=post) for label, read in group.items()}
        for shift, where in ((1, "too far from"), (-1, "too close to")):
            cause = f"an index is off by one: {what} {'reads' if group is values else 'is read'} one node {where}"
            moved = {label: replace(read, node=read.node + shift) for label, read in group.items()}
            yield f"{cause} the {side} boundary", moved
        for i, name in enumerate(scheme.program.components):
            swapped = {label: replace(read, component=i) for label, read in group.items()}
            yield f"the code reads the wrong population, {name}, for {', '.join(map(str, group))}", swapped
    for label in reads:
        yield f"{label} has the wrong sign", {label: np.negative}


class _Rule:
    """One boundary rule during one step of a trial, which starts from the solver's own state."""

    def __init__(
        self, scheme: Scheme, solver: Solver, trial: Trial, step: int, side: Side, target: Value, tolerance: float
    ) -> None:
        program = scheme.program
        boundary = (*program.first_steps, program.step)[min(step - 1, len(program.first_steps))].boundaries[side]
        self.formula: Expr = boundary.writes[target]
        self.reads = {label: read for label, read in boundary.reads.items() if self.formula.has(label)}
        self.reads_older_data = any(isinstance(read, Datum) and read.age > 0 for read in self.reads.values())
        self.run, self.step, self.side, self.tolerance = trial.reference(scheme, step - 1), step, side, 8 * tolerance
        if step > 1:
            self.run.state = solver.advance(scheme, trial.state, step - 1, trial.data)
        self.post = self.run.collided() if program.is_lattice else self.run.state
        self.place = target.component, self.run.node(target.node, side)
        self.found = solver.advance(scheme, trial.state, step, trial.data)[self.place]
        self.trial, self.base = trial, base_data(scheme)

    def first(self, slips: Iterator[Slip]) -> str:
        return next((cause for cause, changes in slips if self.agrees(changes)), "")

    def agrees(self, changes: Mapping[Symbol, Read | Callable[[Any], Any] | None]) -> bool:
        values = {}
        for label, read in self.reads.items():
            change = changes.get(label, read)
            if change is None:
                assert isinstance(read, Datum)
                values[label] = self.base[read.name]
            else:
                values[label] = change(self.value(read)) if callable(change) else self.value(change)
        with np.errstate(all="ignore"):
            return bool(abs(self.run.evaluate(self.formula, values) - self.found) <= self.tolerance)

    def value(self, read: Read) -> Any:
        if isinstance(read, Datum):
            return self.trial.data[read.name][np.clip(self.step - 1 - read.age, 0, self.trial.steps - 1)]
        if isinstance(read, Memory):
            return self.run.memory[self.side, read]
        node = self.run.node(read.node, self.side) % self.run.points
        return (self.post if read.post else self.run.state)[read.component, node]

    def unset(self) -> str:
        """Return the cause, if the value is what streaming leaves there when no rule follows it."""
        component, node = self.place
        speed = self.run.program.velocities[component][0] if self.run.program.is_lattice else 0
        for what, value in {
            "comes from the other end of the mesh": self.post[component, (node - speed) % self.run.points],
            "is the one that was there": self.post[self.place],
            "is the one that was there before collision": self.run.state[self.place],
            "is zero": 0.0,
        }.items():
            if abs(value - self.found) <= self.tolerance:
                return f"the value {what}, as when a rule is missing or is applied before collision"
        return ""
