"""Recover from a solver the scheme that it really is, so that this can be analysed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lbmverify.analysis.probing.comparison import ROUNDING, compare
from lbmverify.analysis.probing.notation import Numbers, known_numbers
from lbmverify.analysis.probing.reconstruction import Refused, bulk_matrix, scheme_document, side_rules
from lbmverify.analysis.probing.responses import HORIZON, Responses
from lbmverify.analysis.probing.solver_check import comparisons
from lbmverify.analysis.probing.stencils import difference_document
from lbmverify.analysis.probing.trials import random_trials, scales, small_mesh
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.scheme import Scheme, load_scheme
from lbmverify.solver.base_state import base_state
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.external import Solver
from lbmverify.solver.numeric import Array

_MEMORY = HORIZON - 4  # steps; the other probed steps show that a rule doesn't change with time
_TINY = 1e-7  # of the scales: a perturbation whose square is negligible
_FIRST_ORDER = 1e-5
_SHORT = 16  # steps, over which a perturbation stays that small


@dataclass(frozen=True)
class Recovered:
    """What a solver was found to be."""

    scheme: Scheme
    evidence: Evidence
    """The strongest evidence that a result on `scheme` can have, as a result on the solver."""
    notes: tuple[str, ...]
    document: dict[str, Any] | None
    """The keys of its scheme file, or None if it is the scheme that was meant."""


def recover(scheme: Scheme, solver: Solver) -> Recovered:
    """Return the scheme that `solver` applies. `scheme` gives its lattice, parameters and base state.

    Unit inputs give the code's linear map: by superposition if it is linear, and otherwise by differences about the
    base state. The scheme written from it is accepted only if it then predicts random runs on other meshes.
    Raises InputError for code that is no scheme, such as one whose bulk is not uniform.
    """
    try:
        if _agrees(scheme, solver):
            exact = is_linear(scheme) and scheme.program.tangential is None
            note = "The code agrees with the scheme to rounding, on unit and random inputs."
            return Recovered(scheme, Evidence.CERTIFIED if exact else Evidence.MEASURED, (note,), None)
        return _reconstructed(scheme, solver)
    except (Refused, NotApplicable, Inconclusive) as reason:
        advice = "`lbmverify check` shows where it leaves the scheme"
        raise InputError(f"the solver {solver.name} cannot be analysed: {reason}; {advice}") from None


def _agrees(scheme: Scheme, solver: Solver) -> bool:
    return not any(found.differs.any() for _, found in comparisons(scheme, solver, ROUNDING["double"], []))


def _reconstructed(scheme: Scheme, solver: Solver) -> Recovered:
    linear_form(scheme)  # a nonlinear scheme must say about which state it is probed
    responses = Responses(scheme, solver, small_mesh(scheme) + 6)
    fault = ""
    for memory, first, settled in _shapes(scheme):
        numbers = Numbers(4 * responses.accuracy, known_numbers(scheme))
        if (document := _document(responses, numbers, memory, first, settled)) is None:
            continue
        found = load_scheme(document)
        if len(found.program.components) != responses.size:
            fault = "it has another number of time levels than the scheme"
            continue
        if not (fault := _misprediction(found, responses, first, at_equilibrium=settled > 1)):
            exact = numbers.all_exact and responses.accuracy == ROUNDING["double"] and first == settled == 1
            notes = tuple(_notes(document, responses, numbers, first))
            return Recovered(found, Evidence.CERTIFIED if exact else Evidence.MEASURED, notes, document)
    raise Refused(f"no rules that are the same at every step and on every mesh explain it{fault and f' ({fault})'}")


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


def _misprediction(found: Scheme, responses: Responses, first: int, at_equilibrium: bool) -> str:
    """Return where the recovered scheme fails to predict the solver on random perturbations, or ""."""
    scheme, base = responses.scheme, base_state(responses.scheme)[:, None]
    factor = float(scales(scheme)[0].min()) * (1.0 if responses.linear else _TINY)
    rounding = 4 * responses.accuracy if responses.linear else _FIRST_ORDER

    def perturbation(state: Array, steps: int, _: Any, data: dict[str, Array]) -> Array:
        known = {name: row for name, row in data.items() if name in responses.names}
        return (responses.moved(state, known, steps, factor) - base) / factor

    solver = Solver(responses.solver.name, perturbation)
    for trial in random_trials(found):
        amplitude = float(np.abs(trial.state).max())
        if (not is_linear(scheme) or not responses.linear) and (trial.steps > _SHORT or not 0.1 < amplitude < 10):
            continue
        # The code may read data that the recovered rules don't.
        unread = {name: amplitude * np.cos(k + np.arange(trial.steps)) for k, name in enumerate(responses.names)}
        trial = replace(trial, data=unread | dict(trial.data))
        if at_equilibrium:
            state = CompiledSimulation.equilibrium(found, trial.state[: len(found.program.conserved)])
            trial = replace(trial, state=state)
        starts = (
            solver.advance(found, trial.state, step, trial.data) for step in range(1, min(first, trial.steps + 1))
        )
        try:
            wrong = compare(found, solver, replace(trial, first_states=tuple(starts)), trial.steps, rounding).differs
        except Inconclusive:
            if trial.steps <= 2:
                raise
            continue
        if wrong.any():
            return f"{trial.name} with J = {trial.state.shape[1]} differs by step {trial.steps}"
    return ""


def _notes(document: dict[str, Any], responses: Responses, numbers: Numbers, first: int) -> Iterator[str]:
    yield "The code differs from the scheme. What follows is about the code, as unit inputs show it:"
    yield from (f"collision: {name}_post = {formula}" for name, formula in document.get("collision", {}).items())
    yield from (f"{key}: {rule}" for key in ("bulk", "left", "right") for rule in document.get(key, []))
    if first > 1:
        yield f"These rules hold from step {first} on. The code starts otherwise, which may change its order."
    if not responses.linear:
        yield "The code is nonlinear. These rules are for small perturbations of the base state, and are measured."
    elif responses.accuracy == ROUNDING["single"]:
        yield "The code is linear to single precision only, so these rules are measured."
    if not numbers.all_exact:
        yield "Some weights are no simple numbers and were rounded, which can move a mode on or off the unit circle."
