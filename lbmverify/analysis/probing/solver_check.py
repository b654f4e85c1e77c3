"""Whether someone else's solver is the scheme that it is meant to be, and if not, what it does instead."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lbmverify.analysis.probing import trials
from lbmverify.analysis.probing.comparison import ROUNDING, Comparison, Precision, compare, earliest
from lbmverify.analysis.probing.differences import Difference, differences
from lbmverify.analysis.runs.convergence import MESHES, Problem, convergence
from lbmverify.errors import Inconclusive, InputError, NotApplicable, suggestion
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.binding import Binding, bound
from lbmverify.solver.foreign.external import Solver, load_solver

_PROBLEM = Problem(meshes=MESHES[:6])  # up to 521 nodes, which a solver in plain Python takes in a second


@dataclass(frozen=True)
class Mismatch:
    """The first step at which a solver leaves its scheme."""

    trial: str
    points: int
    step: int
    count: int
    """How many values differ at that step."""
    differences: tuple[Difference, ...]
    """The first of them, and then the first at each other boundary rule or in the bulk."""


@dataclass(frozen=True)
class SolverCheck:
    """How a solver compares with a scheme. It is true if they agree. The evidence is `measured`."""

    mismatch: Mismatch | None
    agreements: dict[str, int]
    """How many trials of each family agree."""
    error: float
    """The largest relative difference among those."""
    order: float | None
    """The order that the solver shows in the convergence test."""
    notes: tuple[str, ...]
    """What could not be tried."""

    def __bool__(self) -> bool:
        return self.mismatch is None


def check_solver(
    scheme: Scheme, solver: Solver | str | Callable[..., Any], precision: Precision = "double"
) -> SolverCheck:
    """Return whether `solver` takes the steps of `scheme`, on random inputs, unit inputs and the convergence test.

    A solver that crashes, hangs, or returns NaN or the wrong shape raises SolverError.
    """
    if precision not in ROUNDING:
        raise InputError(f"precision={precision!r} is unknown{suggestion(str(precision), ROUNDING)}")
    solver = solver if isinstance(solver, Solver) else load_solver(solver)
    agreements, notes, error = Counter[str](), list[str](), 0.0
    for family, found in comparisons(scheme, solver, ROUNDING[precision], notes):
        if found.differs.any():
            first = earliest(scheme, solver, found)
            where = first.trial.name, first.found.shape[1], first.step, int(first.differs.sum())
            return SolverCheck(Mismatch(*where, differences(scheme, solver, first)), agreements, error, None, ())
        agreements[family] += 1
        error = max(error, found.error)
    order = None
    with contextlib.suppress(NotApplicable), bound([Binding(scheme, solver)]):
        if agreements["convergence"] == len(_PROBLEM.meshes):
            order = convergence(scheme, _PROBLEM).order
    order = order if order is not None and np.isfinite(order) else None
    return SolverCheck(None, agreements, error, order, tuple(dict.fromkeys(notes)))


def comparisons(scheme: Scheme, solver: Solver, rounding: float, notes: list[str]) -> Iterator[tuple[str, Comparison]]:
    """Yield each trial's family and comparison. Add to `notes` what cannot be tried."""
    if scheme.program.tangential is not None:
        notes.append(f"Only states that are uniform along the boundary are tried: {scheme.program.tangential} = 0.")
    for count, (family, trial) in enumerate(_trials(scheme, notes)):
        try:
            yield family, compare(scheme, solver, trial, trial.steps, rounding)
        except Inconclusive as reason:
            if count < 2:  # without the first steps on random input, agreement would mean nothing
                advice = "" if scheme.program.about else "; if it needs a base state, give it 'about'"
                raise Inconclusive(f"{reason}{advice}") from None
            notes.append(f"Left out: {reason}.")


def _trials(scheme: Scheme, notes: list[str]) -> Iterator[tuple[str, trials.Trial]]:
    yield from (("random", trial) for trial in trials.random_trials(scheme))
    yield from (("unit", trial) for trial in trials.unit_trials(scheme))
    try:
        yield from (("convergence", trial) for trial in trials.convergence_trials(scheme, _PROBLEM))
    except (NotApplicable, InputError) as reason:
        notes.append(f"The convergence test is left out: {reason}.")
