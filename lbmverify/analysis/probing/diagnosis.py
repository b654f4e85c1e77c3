"""Name a mistake that spoils the whole state, or the whole bulk."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lbmverify.analysis.probing.comparison import SINGLE, Comparison, compare
from lbmverify.analysis.probing.observations import Observations, Part, Prediction
from lbmverify.analysis.probing.recognition import catalogue_lattice
from lbmverify.analysis.probing.reference import Reference
from lbmverify.analysis.probing.trials import Probe
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.printing import written
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import seen_from

_SECANT_STEPS = 8
_FIRST_MOVE = 1 / 16  # of a parameter that is no whole number
_LONGEST_MOVE = 1e6  # the secant method has then lost its way
_WHOLE = 1e-12  # a move that is this close to a whole number is one
_FEW_DIGITS = range(2, 15)
_ROUNDING_SHOWS = 2  # by this step. A small difference that comes later is something else


def unrepeatable(observations: Observations) -> str:
    """Return the cause, if the same call doesn't give the same result."""
    probe, first = observations.probe, observations.first
    again = probe.solver.advance(probe.scheme, first.trial.state, first.step, first.trial.data)
    if np.abs(again - first.found).max() > first.tolerance:
        return "the same call gives another result each time: the code keeps state between calls, or reads unset memory"
    return ""


def forcing_cause(observations: Observations) -> str:
    """Return the cause, if the code is right but for the force. A force is small, so that would pass for rounding."""
    scheme, unforced = observations.scheme, observations.scheme.unforced()
    if unforced == scheme:
        return ""
    if observations.explained(observations.run_of(unforced)):
        return "the code adds no force"
    without = Probe(unforced, observations.probe.solver)
    if any(compare(without, observations.trial, step).differs.any() for step in observations.comparisons):
        return ""
    cause = "with a force of 0 the code is right, so it applies the force in another way"
    return cause if scheme.definition.forcing else f"{cause}; if that is meant, write it under 'forcing'"


def rounding_cause(observations: Observations) -> str:
    """Return the cause, if the code is right to fewer digits."""
    first, comparisons = observations.first, list(observations.comparisons.values())
    if first.trial.generic and first.step == 1 and (digits := _printed_digits(comparisons)):
        return f"the result has the precision of {digits} only; print 17 digits, as %.17g does"
    if first.step > _ROUNDING_SHOWS or first.rounding >= SINGLE:
        return ""
    if any(replace(each, rounding=SINGLE).differs.any() for each in comparisons):
        return ""
    if np.array_equal(first.found, first.found.astype(np.float32)):
        what = "the result is in single precision"
    else:
        what = "a value is rounded to single precision, or to few digits"
    return f"{what}: it is off by {first.error:.0e} only; if that is meant, pass --precision single"


def _printed_digits(comparisons: list[Comparison]) -> str:
    """Return how few digits the results have, as after printf's %g or %f, if they are the scheme's."""

    def is_printed(found: Comparison, digits: int, style: str) -> bool:
        unit = 10.0**-digits * (10 * np.abs(found.found) if style == "g" else 1.0)
        if not (found.distance <= unit + found.tolerance).all():
            return False
        return all(float(f"{value:.{digits}{style}}") == value for value in found.found.flat)

    for digits in _FEW_DIGITS:
        for style, name in (("g", "digits"), ("f", "decimals")):
            if all(is_printed(each, digits, style) for each in comparisons):
                return f"{digits} {name}"
    return ""


def general_cause(observations: Observations) -> str:
    """Return the mistake that explains the whole state, or "" if none of these does."""
    scheme, run = observations.scheme, observations.run_of(observations.scheme)
    if observations.explained(lambda steps: run(steps - 1) if steps > 1 else observations.trial.state):
        return "the code takes one step too few"
    if scheme.program.is_lattice and not observations.probe.conventions.after_collision:
        collide = _collision(observations)
        if observations.explained(lambda steps: collide(run(steps))):
            return "the code returns the populations after collision, and they are wanted before it"
    return _other_parameter(observations, "all")


def bulk_cause(observations: Observations) -> str:
    """Return the mistake that explains the middle of the mesh, or ""."""
    if observations.scheme.program.is_lattice:
        for cause, prediction in _other_steps(observations):
            if observations.explained(prediction, "bulk"):
                return cause
        if name := catalogue_lattice(observations):
            return f"the code has the equilibrium and the collision of the catalogue's '{name}'"
    return _other_parameter(observations, "bulk") or _other_collision(observations)


def _other_collision(observations: Observations) -> str:
    """Return which half of the collision differs, as steps from equilibrium show.

    Let E be the equilibrium that has the moments of f. If the equilibrium alone differs, so that the error depends on
    those moments alone, then

        code(f) = scheme(f) + code(E) - scheme(E).

    If instead code(E) = scheme(E), the equilibrium and the streaming are right, and the fault is in the relaxation.
    """
    probe, scheme, trial = observations.probe, observations.scheme, observations.trial
    if not scheme.program.is_lattice or probe.conventions.after_collision:
        return ""
    bulk = observations.nodes("bulk", 1)

    def one_step(state: Array) -> Array:
        reference = Reference(scheme, replace(trial, state=state), probe.conventions)
        reference.advance_to(1)
        return reference.stored

    def error_at_equilibrium(state: Array) -> Array:
        run = Reference(scheme, replace(trial, state=state), probe.conventions, by_kernel=False).run
        moments = dict(zip(scheme.program.conserved, run.conserved(), strict=True))
        rows = run.evaluate_all(scheme.program.equilibrium, moments)
        equilibrium = np.array([np.broadcast_to(row, state.shape[1:]) for row in rows])
        return probe.solver.advance(scheme, equilibrium, 1, trial.data, may_overflow=True) - one_step(equilibrium)

    def is_right_at_equilibrium(state: Array) -> bool:
        return bool(np.abs(error_at_equilibrium(state)[:, bulk]).max() <= observations.tolerance(1))

    def prediction(steps: int) -> Array:
        before = probe.observed(trial, steps - 1) if steps > 1 else trial.state
        return one_step(before) + error_at_equilibrium(before)

    states = [trial.state, *(found.found for found in observations.comparisons.values())]
    if observations.first.step == 1 and all(map(is_right_at_equilibrium, states)):
        return "the equilibrium and the streaming are right, and the relaxation towards that equilibrium differs"
    uniform = probe.spread(trial.state.reshape(len(trial.state), -1)[:, 0], trial.points)  # on which streaming is moot
    if not is_right_at_equilibrium(uniform) and observations.explained(prediction, "bulk"):
        return "the equilibrium differs, or a force is added: the error depends on the conserved moments alone"
    return ""


def _collision(observations: Observations) -> Callable[[Array], Array]:
    return Reference(observations.scheme, observations.trial, observations.probe.conventions).run.collision


def _other_steps(observations: Observations) -> Iterator[tuple[str, Prediction]]:
    """Yield the ways of getting collision and streaming wrong."""
    velocities, collide = observations.scheme.program.velocities, _collision(observations)

    def repeated(directions: tuple[int, int, int], collides: bool = True) -> Prediction:
        """`directions` has, for each axis, 1 if the populations stream along it, -1 if against it, and 0 if not."""

        def stream(state: Array) -> Array:
            origins = (-np.multiply(velocity.components, directions) for velocity in velocities)
            return np.array([seen_from(row, origin.tolist(), 0) for row, origin in zip(state, origins, strict=True)])

        halves = [collide, stream] if collides else [stream]
        if observations.probe.conventions.after_collision:
            halves.reverse()

        def prediction(steps: int) -> Array:
            state = observations.trial.state
            for _ in range(steps):
                for half in halves:
                    state = half(state)
            return state

        return prediction

    yield "the populations stream the wrong way, or are in another order than 'velocities'", repeated((-1, -1, -1))
    yield "the code streams the populations from before collision", repeated((1, 1, 1), collides=False)
    yield "the code doesn't stream", repeated((0, 0, 0))
    if observations.probe.along:
        yield "the code doesn't stream along the boundary", repeated((1, 0, 0))


def _other_parameter(observations: Observations, part: Part) -> str:
    """Return the cause, if the code is the scheme at another value of one parameter. The secant method finds it."""
    scheme, first = observations.scheme, observations.first
    nodes = observations.nodes(part, first.step)
    found = first.found[:, nodes]
    for name, meant in scheme.parameters.items():
        if name in scheme.wave_vector:
            continue
        with contextlib.suppress(InputError, NotApplicable), np.errstate(all="ignore"):
            value, state = float(meant), first.expected[:, nodes]
            move = 1.0 if meant.is_Integer else _FIRST_MOVE
            for _ in range(_SECANT_STEPS):
                value, before = value + move, state
                prediction = observations.run_of(scheme.at({name: int(value) if value.is_integer() else value}))
                state = prediction(first.step)[:, nodes]
                if np.abs(state - found).max() <= first.tolerance and observations.explained(prediction, part):
                    return f"the code acts as if {name} = {value:.7g}, not {written(meant)}"
                move *= float(np.sum((found - state) * (state - before)) / np.sum((state - before) ** 2))
                if not 0 < abs(move) < _LONGEST_MOVE:
                    break
                if abs(move - round(move)) < _WHOLE:
                    move = float(round(move))
    return ""
