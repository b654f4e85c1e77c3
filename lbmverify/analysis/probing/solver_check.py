"""Whether someone else's solver is the scheme that it is meant to be, and if not, what it does instead."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, get_args

import numpy as np

from lbmverify.analysis.probing.comparison import Comparison, compare, earliest, rounding_of
from lbmverify.analysis.probing.differences import Explanation
from lbmverify.analysis.probing.observations import Observations
from lbmverify.analysis.probing.reference import unused_values
from lbmverify.analysis.probing.results import Mismatch, Precision, SolverCheck
from lbmverify.analysis.probing.trials import Probe, Trial
from lbmverify.analysis.runs.convergence import MESHES, Problem, convergence
from lbmverify.errors import Inconclusive, InputError, NotApplicable, suggestion
from lbmverify.process.turns import in_turn
from lbmverify.scheme.forces import force_name
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.binding import Binding, bound
from lbmverify.solver.foreign.external import Solver, load_solver
from lbmverify.solver.numeric import real

_PROBLEM = Problem(meshes=MESHES[:6])  # up to 521 nodes, which a solver in plain Python takes in a second
_VISIBLE_FORCE = 1000  # times the rounding, so that the terms in the force times the velocity show too
_ESSENTIAL_TRIALS = 2  # without the first steps on random input, agreement would mean nothing


@in_turn
def check_solver(
    scheme: Scheme,
    solver: Solver | str | Callable[..., Any],
    precision: Precision = "double",
    *,
    width: int | None = None,
    conventions: str | Iterable[str] = (),
) -> SolverCheck:
    """Return whether `solver` takes the steps of `scheme`, on random inputs, unit inputs and the convergence test.

    With `width`, the solver of a 2D or 3D scheme gets `f[i, x, y]` or `f[i, x, y, z]`, with that many nodes on each
    periodic axis. `conventions` has the words of `--convention`, such as "after-collision".
    A solver that crashes, hangs, or returns NaN or the wrong shape raises SolverError.
    """
    if precision not in get_args(Precision):
        raise InputError(f"precision={precision!r} is unknown{suggestion(str(precision), get_args(Precision))}")
    if not isinstance(solver, Solver):
        solver = load_solver(solver, width=width, conventions=conventions)
    elif width is not None or conventions:
        raise InputError("a solver that is already loaded has its own width and conventions")
    return checked_by(Probe(scheme, solver.declaring(single_precision=True) if precision == "single" else solver))


def checked_by(probe: Probe) -> SolverCheck:
    """Return the result of all of a probe's trials."""
    agreements, notes, error = Counter[str](), list[str](), 0.0
    precision: Precision = "single" if probe.conventions.single_precision else "double"
    for family, found in comparisons(probe, notes):
        if found.differs.any():
            return SolverCheck(_mismatch(probe, found), agreements, error, None, (), precision)
        agreements[family] += 1
        error = max(error, found.error)
    order = _order(probe) if agreements["convergence"] == len(_PROBLEM.meshes) else None
    return SolverCheck(
        None, agreements, error, order, tuple(dict.fromkeys([*limits(probe), *force_limits(probe), *notes])), precision
    )


def explanation(probe: Probe, found: Comparison) -> Explanation:
    """Return the explanation of a comparison that differs, from the first step that does."""
    return Explanation(Observations(probe, earliest(probe, found)))


def _mismatch(probe: Probe, found: Comparison) -> Mismatch:
    why = explanation(probe, found)
    first, identity = why.first, why.identity
    return Mismatch(
        trial=first.trial.name,
        points=first.trial.points,
        step=first.step,
        count=int(first.differs.sum()),
        differences=why.differences,
        widths=probe.along,
        conventions=() if identity.conventions == probe.conventions else tuple(identity.conventions.words),
        rules=identity.rules,
        explained=identity.complete,
    )


def _order(probe: Probe) -> float | None:
    with contextlib.suppress(NotApplicable), bound([Binding(probe.scheme, probe.solver)]):
        order = convergence(probe.scheme, _PROBLEM).order
        return order if np.isfinite(order) else None
    return None


def limits(probe: Probe) -> Iterator[str]:
    """Yield a sentence on each thing about the solver that the trials cannot see."""
    program, conventions = probe.scheme.program, probe.conventions
    if probe.along:
        yield f"Offsets along the boundary that differ by a multiple of {probe.solver.width} look alike at this width."
    elif program.wave_numbers:
        zero = " = ".join([*map(str, program.wave_numbers), "0"])
        yield f"Only states that are uniform along the boundary are tried: {zero}. --width N tries the others."
    if probe.fixed_data:
        held = ", ".join(f"{name} = {probe.base_data[name]:g}" for name in probe.fixed_data)
        yield f"The code doesn't read these data, so only their base values are tried: {held}."
    if conventions.own_memory:
        yield "The start of the boundaries' memory is taken from the code, and is not checked."
    if unused_values(probe.scheme):
        yield "What a solid node holds is not compared where the fluid never sees it."


def force_limits(probe: Probe) -> Iterator[str]:
    """Yield a sentence on each force that is too small for the trials to see how the code applies it."""
    for name in map(force_name, probe.scheme.definition.force):
        if abs(force := real(probe.scheme.parameters[name])) < _VISIBLE_FORCE * rounding_of(probe.conventions):
            yield f"At {name} = {force:g}, a wrong forcing is lost in rounding. --set {name}=0.01 tries it."


def comparisons(probe: Probe, notes: list[str]) -> Iterator[tuple[str, Comparison]]:
    """Yield each trial's family and comparison. Add to `notes` what cannot be tried."""
    for count, (family, trial) in enumerate(_trials(probe, notes)):
        try:
            yield family, compare(probe, trial, trial.steps)
        except Inconclusive as reason:
            if count < _ESSENTIAL_TRIALS:
                advice = "" if probe.scheme.program.about else "; if it needs a base state, give it 'about'"
                raise Inconclusive(f"{reason}{advice}") from None
            notes.append(f"Left out: {reason}.")


def _trials(probe: Probe, notes: list[str]) -> Iterator[tuple[str, Trial]]:
    yield from (("random", trial) for trial in probe.random_trials())
    yield from (("unit", trial) for trial in probe.unit_trials())
    try:
        yield from (("convergence", trial) for trial in probe.convergence_trials(_PROBLEM))
    except (NotApplicable, InputError) as reason:
        notes.append(f"The convergence test is left out: {reason}.")
