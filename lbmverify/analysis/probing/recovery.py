"""Recover from a solver the scheme that it really is, so that this can be analysed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lbmverify.analysis.probing.comparison import DOUBLE, EARLY_STEPS, SINGLE, Comparison, compare, rounding_of
from lbmverify.analysis.probing.differences import Identity
from lbmverify.analysis.probing.notation import Numbers, known_numbers, uniform
from lbmverify.analysis.probing.reconstruction import (
    Refused,
    bulk_matrix,
    check_along,
    has_own_collision,
    scheme_document,
    side_rules,
)
from lbmverify.analysis.probing.reference import Reference
from lbmverify.analysis.probing.responses import HORIZON, Responses
from lbmverify.analysis.probing.solver_check import comparisons, explanation, force_limits, limits
from lbmverify.analysis.probing.stencils import difference_document
from lbmverify.analysis.probing.trials import Probe, Trial
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme, load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.foreign.external import Solver, data_read, inputs, mesh_text
from lbmverify.solver.numeric import Array

_MEMORY = HORIZON - 4  # steps; the other probed steps show that a rule doesn't change with time
_EXTRA_NODES = 6  # beyond the trials' small mesh, so that the rules are tested on meshes that they weren't read from
_ROUNDED_WEIGHTS = 4  # times the accuracy: how far a weight may be moved to be a simple number
_FIRST_ORDER = 100  # times the accuracy of a derivative: how well the rounded rules must predict one
_SETTLING_STEPS = 500  # enough for relaxation rates down to 0.1
_STAYS_SMALL = 100  # a perturbation that grows by more than this factor would show a code's nonlinear terms
_USUAL_SIZES = (0.1, 10)  # of a perturbation that a nonlinear code is tried on


@dataclass(frozen=True)
class Recovered:
    """What a solver was found to be."""

    scheme: Scheme
    evidence: Evidence
    """The strongest evidence that a result on `scheme` can have, as a result on the solver."""
    notes: tuple[str, ...]
    document: dict[str, Any] | None = None
    """The keys of its scheme file, if that was written from the solver's responses."""
    rules: dict[Side, str] = field(default_factory=dict)
    """The catalogue's rules that it has in place of the scheme's."""
    linearised: bool = False
    """Whether `scheme` is only the derivative of a nonlinear code at the base state."""


def recover(scheme: Scheme, solver: Solver) -> Recovered:
    """Return the scheme that `solver` applies. `scheme` gives its lattice, parameters and base state.

    That is `scheme` itself, or `scheme` with other rules of the catalogue, if the solver passes every trial of
    `check_solver` against it. Otherwise small inputs give the code's linear map: by superposition if it is linear,
    and else by differences about the base state. The scheme that is written from that map is accepted only if it then
    predicts random runs on other meshes.
    Raises InputError for code that is no scheme, such as one whose bulk is not uniform.
    """
    probe, advice = Probe(scheme, solver), "`lbmverify check` shows where it leaves the scheme"
    try:
        if (found := _first_difference(probe)) is None:
            return _agreeing(probe, "The code agrees with the scheme to rounding, on unit and random inputs.")
        why = explanation(probe, found)
        if why.first.step > EARLY_STEPS:
            raise Refused(f"it is not the same at every step: it first leaves the scheme at step {why.first.step}")
        identity = why.identity
        if identity.conventions != probe.conventions:
            advice = f"it seems to need {' '.join(f'--convention {word}' for word in identity.conventions.words)}"
        return _from_the_catalogue(probe, identity) or _without_force(probe)
    except (Refused, NotApplicable, Inconclusive) as reason:
        raise InputError(f"the solver {solver.name} cannot be analysed: {reason}; {advice}") from None


def _first_difference(probe: Probe) -> Comparison | None:
    return next((found for _, found in comparisons(probe, []) if found.differs.any()), None)


def _agreeing(probe: Probe, note: str) -> Recovered:
    is_whole = not probe.scheme.program.wave_numbers and not probe.conventions.own_memory
    exact = probe.linear and is_whole and not probe.conventions.single_precision
    return Recovered(
        probe.scheme, Evidence.CERTIFIED if exact else Evidence.MEASURED, (note, *limits(probe), *force_limits(probe))
    )


def with_rules(probe: Probe, rules: Mapping[Side, str]) -> Probe:
    """Return the probe of the same code against its scheme with other rules of the catalogue.

    The code is called as before. So it isn't handed a datum that only the new rules read, and that one is constant.
    """
    scheme = probe.scheme
    for side, name in rules.items():
        scheme = scheme.with_rule(side, name)

    def call(state: Array, steps: int, _: dict[str, float], data: dict[str, Array]) -> Array:
        return probe.solver.call(state, steps, *inputs(probe.scheme, steps, data))

    unknown = [name for name in data_read(scheme.program) if name not in inputs(probe.scheme, 1, {})[1]]
    return Probe(scheme, replace(probe.solver, call=call), held=unknown)


def _from_the_catalogue(probe: Probe, identity: Identity) -> Recovered | None:
    """Return the scheme with the catalogue's rules that the code seems to have, if it passes every trial as that."""
    if not identity.complete or not identity.rules or identity.conventions != probe.conventions:
        return None
    other = with_rules(probe, identity.rules)
    if _first_difference(other):
        return None
    rules = " and ".join(f"'{name}' on the {side}" for side, name in identity.rules.items())
    note = f"The code differs from the scheme: it has the catalogue's {rules}. What follows is about that."
    return replace(_agreeing(other, note), rules=identity.rules)


def _without_force(probe: Probe) -> Recovered:
    """Return the scheme that is written from the code's responses, for which it is handed a force of 0."""
    unforced = probe.scheme.unforced()
    if unforced == probe.scheme:
        return _reconstructed(probe)
    found = _reconstructed(Probe(unforced, probe.solver))
    note = "The code was probed with a force of 0. A wall's slip is for Guo's forcing, which the code may not have."
    return replace(found, notes=(*found.notes, note))


def _reconstructed(probe: Probe) -> Recovered:
    scheme = probe.scheme
    linear_form(uniform(scheme.periodic()))  # a nonlinear scheme must say about which state it is probed
    responses, fault = _responses(probe), ""
    check_along(responses)
    for memory, first, settled in _shapes(scheme):
        numbers = Numbers(_ROUNDED_WEIGHTS * responses.accuracy, known_numbers(scheme))
        if (document := _document(responses, numbers, memory, first, settled)) is None:
            continue
        found = load_scheme(document)
        if len(found.program.components) != responses.size:
            fault = "it has another number of time levels than the scheme"
            continue
        if (failed := _mispredicted(found, responses, first, at_equilibrium=settled > 1)) is None:
            is_whole = first == settled == 1 and not scheme.program.wave_numbers
            exact = numbers.all_exact and responses.accuracy == DOUBLE and is_whole
            notes = (*_notes(document, responses, numbers, first), *limits(probe))
            waves = {name: value for name, value in scheme.wave_vector.items() if value != 0}
            evidence = Evidence.CERTIFIED if exact else Evidence.MEASURED
            return Recovered(found.at(waves), evidence, notes, document, linearised=not responses.linear)
        fault = _failure_text(failed)
        if failed.steps > EARLY_STEPS:  # a longer memory would have shown by then
            break
    reason = "no rules that are the same at every step and on every mesh explain it"
    if probe.along:
        reason = "no rules that are the same at every step, on every mesh and all along the boundary explain it"
    raise Refused(f"{reason} ({fault})" if fault else reason)


def _responses(probe: Probe) -> Responses:
    points = probe.small_mesh + _EXTRA_NODES
    responses = Responses(probe, points)
    bulk_moves = np.abs(responses.drift[:, points // 2]).max() > responses.noise(responses.base)
    if bulk_moves and probe.scheme.program.is_lattice and not responses.linear:
        return Responses(probe, points, _own_equilibrium(probe))
    return responses


def _own_equilibrium(probe: Probe) -> Array:
    """Return the code's equilibrium at the moments of the base state, where it is not the scheme's.

    Each step moves a uniform state halfway to its collision, which converges at every relaxation rate from 0 to 4.
    """
    scheme, points, populations = probe.scheme, probe.small_mesh, base_state(probe.scheme)
    moments = np.array(linear_form(uniform(scheme.periodic())).moments.tolist(), dtype=np.float64)
    rounding = rounding_of(probe.conventions) * np.abs(populations).max()
    for _ in range(_SETTLING_STEPS):
        stepped = probe.solver.advance(scheme, probe.spread(populations, points), 1, {})
        change = stepped[:, points // 2].reshape(len(populations), -1)[:, 0] - populations
        if np.abs(moments @ change).max() > len(populations) * rounding:
            raise Refused(f"its bulk doesn't conserve {', '.join(map(str, scheme.program.conserved))}")
        if np.abs(change).max() <= rounding:
            return populations
        populations = populations + change / 2
    raise Refused("its bulk doesn't come to rest near the base state")


def _document(responses: Responses, numbers: Numbers, memory: int, first: int, settled: int) -> dict[str, Any] | None:
    if not responses.scheme.program.is_lattice:
        return difference_document(responses, numbers, memory, first)
    collision = bulk_matrix(responses)
    rules = side_rules(responses, collision, memory, first, settled)
    return None if rules is None else scheme_document(responses, collision, rules, numbers)


def _shapes(scheme: Scheme) -> Iterator[tuple[int, int, int]]:
    """Yield the `memory`, `first` and `settled` to try, simplest first. A code's memory has a start of its own."""
    if not scheme.program.is_lattice:
        yield from ((memory, first, 1) for first in range(1, _MEMORY + 2) for memory in range(_MEMORY))
        return
    yield 0, 1, 1
    for memory in range(1, _MEMORY + 1):
        yield from ((memory, 1, 1), (memory, 1, memory + 1), (memory, memory + 1, 1))


def misprediction(probe: Probe, linearised: Scheme) -> str:
    """Return where a linear scheme fails to predict a solver near its base state, or "" if it doesn't.

    A code starts its memory in its own way, so the linear scheme need hold only after the steps that it looks back.
    """
    scheme, responses = probe.scheme, _responses(probe)
    if linearised.program.velocities != scheme.program.velocities and responses.probe.along:
        return "it has other velocities"
    if len(linearised.program.components) != responses.size:
        return "it has another number of populations, or of time levels"
    if np.abs(responses.drift).max() > responses.noise(responses.base) and not responses.linear:
        return "the code moves the base state"
    failed = _mispredicted(linearised, responses, 1, at_equilibrium=False)
    remembers = any(side.memory for side in linearised.program.step.boundaries.values())
    if failed and (remembers or not scheme.program.is_lattice):
        failed = _mispredicted(linearised, responses, _MEMORY + 1, at_equilibrium=False)
    return _failure_text(failed) if failed else ""


def _failure_text(trial: Trial) -> str:
    return f"{trial.name} with {mesh_text(trial.state.shape[1:])} differs by step {trial.steps}"


def _mispredicted(found: Scheme, responses: Responses, first: int, at_equilibrium: bool) -> Trial | None:
    """Return a random perturbation on which the recovered scheme fails to predict the solver, if there is one."""
    probe = Probe(found, _linearised(responses))
    rounding = responses.accuracy * (_ROUNDED_WEIGHTS if responses.linear else _FIRST_ORDER)
    for trial in probe.random_trials():
        if not (responses.probe.linear and responses.linear) and not _stays_small(probe, trial):
            continue
        trial = _as_recovered(probe, responses, trial, first, at_equilibrium)
        try:
            wrong = compare(probe, trial, trial.steps, rounding).differs
        except Inconclusive:
            if trial.steps <= 2:
                raise
            continue
        if wrong.any():
            return trial
    return None


def _stays_small(probe: Probe, trial: Trial) -> bool:
    """Return whether a perturbation suits a nonlinear code: it has the usual size, and doesn't grow much."""
    size = float(np.abs(trial.state).max())
    if not _USUAL_SIZES[0] < size < _USUAL_SIZES[1]:
        return False
    if trial.steps <= EARLY_STEPS:
        return True
    reference = Reference(probe.scheme, trial, probe.conventions)
    with np.errstate(all="ignore"):
        reference.advance_to(trial.steps)
    return bool(np.abs(reference.stored).max() < _STAYS_SMALL * size)


def _linearised(responses: Responses) -> Solver:
    """Return the solver that takes and gives perturbations of the base state."""
    probe = responses.probe

    def perturbation(state: Array, steps: int, _: Any, data: dict[str, Array]) -> Array:
        known = {name: row for name, row in data.items() if name in responses.names}
        on_this_mesh = responses.on_mesh(state.shape[1])
        if responses.linear:  # with what it adds to the base state
            return (on_this_mesh.moved(state, known, steps, probe.data_scale) - on_this_mesh.base) / probe.data_scale
        return on_this_mesh.derivative(state, known, steps)

    conventions = replace(probe.conventions, order=(), minus_weights=False, own_memory=False)
    return Solver(probe.solver.name, perturbation, probe.solver.width, conventions)


def _as_recovered(probe: Probe, responses: Responses, trial: Trial, first: int, at_equilibrium: bool) -> Trial:
    """Return a trial that starts as the recovered rules need, and moves the data that they don't read too."""
    size, times = float(np.abs(trial.state).max()), np.arange(trial.steps)
    if probe.conventions.constant_data:
        times = np.zeros_like(times)
    unread = {name: size * np.cos(rank + times) for rank, name in enumerate(responses.names)}
    trial = replace(trial, data=unread | dict(trial.data))
    if at_equilibrium:
        equilibria = np.array(linear_form(probe.scheme).equilibrium.tolist(), dtype=np.float64)
        trial = replace(trial, state=np.tensordot(equilibria, trial.state[: equilibria.shape[1]], axes=1))
    starts = [probe.observed(trial, step) for step in range(1, min(first, trial.steps + 1))]
    return replace(trial, first_states=tuple(starts))


def _notes(document: dict[str, Any], responses: Responses, numbers: Numbers, first: int) -> Iterator[str]:
    yield "The code differs from the scheme. What follows is about the code, as small inputs show it:"
    if "collision" in document and not has_own_collision(responses, bulk_matrix(responses)):
        yield "collision: as in the scheme"
    else:
        yield from (f"collision: {name}_post = {formula}" for name, formula in document.get("collision", {}).items())
    yield from (f"{key}: {rule}" for key in ("bulk", "left", "right") for rule in document.get(key, []))
    if first > 1:
        yield f"These rules hold from step {first} on. The code starts otherwise, which may change its order."
    if not responses.linear:
        yield "The code is nonlinear. These rules are for small perturbations of the base state, and are measured."
    elif responses.accuracy == SINGLE:
        yield "The code is linear to single precision only, so these rules are measured."
    if not numbers.all_exact:
        yield "Some weights are no simple numbers and were rounded, which can move a mode on or off the unit circle."
