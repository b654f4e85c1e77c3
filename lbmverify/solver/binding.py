"""Choose what runs a scheme in floating point: a solver that is bound to it, or else the generated kernel."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import sympy

from lbmverify.errors import InputError
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.scheme import Scheme, checked, scheme_from
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.delegated import DelegatedSimulation
from lbmverify.solver.foreign.external import Solver, load_solver
from lbmverify.solver.simulation import Data, Simulation


@dataclass(frozen=True)
class Binding:
    """A solver, and the scheme that it is meant to be."""

    scheme: Scheme
    solver: Solver

    def __str__(self) -> str:
        return f"{self.scheme.name}={self.solver.name}"

    @property
    def options(self) -> list[str]:
        """The words that give this binding to `lbmverify run`."""
        words = ["--solver", str(self)]
        if self.solver.along(self.scheme):
            words += ["--width", str(self.solver.width)]
        for convention in self.solver.conventions.words:
            words += ["--convention", convention]
        return words


_BOUND: ContextVar[tuple[Sequence[Binding], list[Binding]] | None] = ContextVar("bindings", default=None)


def read_binding(text: str, directory: Path, width: int | None = None, conventions: Sequence[str] = ()) -> Binding:
    """Return the binding that is written SCHEME=SOLVER. Paths are relative to `directory`."""
    name, _, source = (part.strip() for part in text.partition("="))
    if not name or not source:
        raise InputError(f"'{text}' should be SCHEME=SOLVER, such as d1q2=solver.py:advance")
    scheme = checked(scheme_from(name, directory))
    solver = load_solver(source, directory, width=width, conventions=conventions)
    solver.conventions.check(scheme)
    return Binding(scheme, solver)


def read_bindings(
    texts: Iterable[tuple[str, Path]], width: int | None = None, conventions: Sequence[str] = ()
) -> list[Binding]:
    """Return a run's bindings, each from its text and its directory. `width` is for those of 2D and 3D schemes."""
    bindings = [read_binding(text, directory, width, conventions) for text, directory in texts]
    if conventions and not bindings:
        raise InputError("a convention is about a solver, and none is bound")
    if width is not None and not any(each.solver.along(each.scheme) for each in bindings):
        raise InputError("a width is for the solver of a 2D or 3D scheme, and none is bound")
    return bindings


@contextlib.contextmanager
def bound(bindings: Sequence[Binding]) -> Iterator[list[Binding]]:
    """Within the block, run each scheme by its solver. Yields the list of the bindings that have been used."""
    used: list[Binding] = []
    token = _BOUND.set((bindings, used))
    try:
        yield used
    finally:
        _BOUND.reset(token)


def any_bound() -> bool:
    """Return whether a solver may take the place of the kernel, so that no result can be reused."""
    current = _BOUND.get()
    return bool(current and current[0])


def bound_solver(scheme: Scheme, with_width: bool = False) -> Binding | None:
    """Return the solver that is bound to `scheme`, and its own scheme at these parameters. It then counts as used.

    A solver serves each scheme that has the same rules at these parameters. Sources are data to a solver, so they
    don't count. `with_width` passes over those that have no periodic axes.
    """
    bindings, used = _BOUND.get() or ((), [])
    for binding in bindings:
        if with_width and not binding.solver.along(binding.scheme):
            continue
        if meant := _with_rules_of(binding.scheme, scheme):
            if binding not in used:
                used.append(binding)
            return Binding(meant, binding.solver)
    return None


def simulation(scheme: Scheme, state: Any, data: Data | None = None, time: int = 0) -> Simulation:
    """Return a run of `scheme` in floating point, by the solver that is bound to it if there is one."""
    if binding := bound_solver(scheme):
        return DelegatedSimulation(binding.solver, binding.scheme, scheme, state, data, time)
    return CompiledSimulation(scheme, state, data, time)


@lru_cache(maxsize=64)
def _with_rules_of(meant: Scheme, scheme: Scheme) -> Scheme | None:
    """Return `meant` at the parameters of `scheme`, if the two then take the same steps."""
    try:
        meant = meant.at({name: value for name, value in scheme.parameters.items() if name in meant.defaults})
        same = meant.program.velocities == scheme.program.velocities and _rules(meant) == _rules(scheme)
    except InputError:  # it has no meaning at those parameters
        return None
    return meant if same else None


def _rules(scheme: Scheme) -> list[dict[Any, sympy.Expr]]:
    """Return every formula of the scheme at its parameters, by what it sets, in a form that can be compared."""
    program = scheme.program
    parts: list[Any] = [dict(enumerate(formula.xreplace(program.conserved) for formula in program.collision))]
    for step in (program.step, *program.first_steps):
        sides = step.boundaries.values()
        parts += [update.writes for update in (step.bulk, *sides, *(side.start for side in sides))]
    tidy = sympy.expand if is_linear(scheme) else lambda formula: formula
    return [{target: tidy(scheme.substituted(formula)) for target, formula in part.items()} for part in parts]
