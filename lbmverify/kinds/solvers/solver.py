"""What the code that is bound to a scheme does. With no such code, the claim is undecided."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import PositiveInt

from lbmverify.analysis.probing.recovery import misprediction, with_rules
from lbmverify.analysis.probing.results import SolverCheck
from lbmverify.analysis.probing.solver_check import checked_by
from lbmverify.analysis.probing.trials import Probe
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import observed_otherwise
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import checked, scheme_from
from lbmverify.scheme.validation import Verbatim
from lbmverify.solver.binding import Binding, bound_solver
from lbmverify.solver.foreign.external import along_text

_AGREES = "it agrees"


class Width(Given):
    width: PositiveInt | None = None
    """The least `--width` that the code must be run with. Without it, uniform states are enough."""


class Behaviour(Expect):
    agrees: bool | None = None
    """Whether the code passes `lbmverify check` against the scheme."""
    rules: dict[Side, Verbatim] = {}
    """It passes against the scheme with these rules of the catalogue in place of its own, such as `{right: copy}`."""
    linearised: dict[str, Any] | None = None
    """A linear scheme, written in place, that the code follows for small perturbations of the base state."""


def check(case: Case[Width, Behaviour]) -> Judgement:
    return all_of(_comparisons(case.expect, _binding(case)))


def _binding(case: Case[Width, Behaviour]) -> Binding:
    width, binding = case.given.width, bound_solver(case.scheme)
    if binding is None:
        options = f"--solver {case.scheme.name or 'SCHEME'}=SOLVER" + (f" --width {width}" if width else "")
        raise Inconclusive(f"it is about someone's code, and none is bound to its scheme: pass {options}")
    if width and (binding.solver.width or 0) < width:
        raise Inconclusive(f"it is about the code in its own dimension: pass --width {width}")
    if not binding.scheme.program.wave_numbers:  # a run's width is for its other solvers
        return Binding(binding.scheme, replace(binding.solver, width=None))
    return binding


def _comparisons(expect: Behaviour, binding: Binding) -> Iterator[Judgement]:
    probe = Probe(binding.scheme, binding.solver)
    if expect.agrees is not None:
        yield _judged(checked_by(probe), expect.agrees, "the scheme")
    if expect.rules:
        rules = " and ".join(f"{name} on the {side}" for side, name in expect.rules.items())
        yield _judged(checked_by(with_rules(probe, expect.rules)), True, f"the scheme with {rules}")
    if expect.linearised is not None:
        fault = misprediction(probe, checked(scheme_from(expect.linearised, Path.cwd())))
        expected = "near the base state, the code follows the linear scheme"
        yield measured(observed_otherwise(_AGREES, fault or _AGREES), expected, fault or _AGREES)


def _judged(found: SolverCheck, agrees: bool, subject: str) -> Judgement:
    verbs = {True: "agrees with", False: "differs from"}
    witness = observed_otherwise(verbs[agrees], verbs[bool(found)])
    return measured(witness, f"the code {verbs[agrees]} {subject}", _summary(found), notes=found.notes)


def _summary(found: SolverCheck) -> str:
    if not found.mismatch:
        return f"it agrees on {sum(found.agreements.values())} inputs"
    first = found.mismatch.differences[0]
    place = f"step {found.mismatch.step}, node {first.node}{along_text(first.along)}, population {first.population}"
    return f"it differs at {place}: {first.cause or first.code_rule or first.place}"


KIND = OwnKind(Width, Behaviour, check, searches=3)
