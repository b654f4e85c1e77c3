"""Run the sections of an analysis, so that one that has no answer doesn't keep the others from theirs."""

import importlib
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, TypeAlias

from lbmverify.errors import Inconclusive, InputError, NotApplicable, suggestion
from lbmverify.evidence import Evidence, weakest
from lbmverify.process.deadline import time_limit
from lbmverify.process.parallel import cores
from lbmverify.process.pool import ChildPerGroup, Job
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Request, Section

SECTIONS = (
    "equation",
    "tangential",
    "convergence",
    "wall",
    "periodic",
    "gks",
    "spectrum",
    "reflection",
    "waves",
    "fd",
    "modified",
)
"""In the order of the output."""
_ESTIMATED = ("periodic", "gks", "spectrum", "wall")
"""The sections whose module also has `estimate(request)`, which answers in floating point, or only in part."""
_ON_ACCURACY = ("equation", "convergence", "wall", "fd", "modified")
"""These share little with the sections on stability, so a second core can run them meanwhile."""

_DEFAULT_POINTS = 30
_SECONDS, _SECONDS_IN_3D = 20.0, 180.0
"""A section's time. In three dimensions a scan covers a plane of wave numbers, on a larger lattice."""


@dataclass(frozen=True)
class _Question:
    section: str
    seconds: float | None = None
    estimate: bool = False


@dataclass(frozen=True)
class Unanswered:
    """Why a section has no findings."""

    status: Literal["not applicable", "inconclusive", "error"]
    reason: str


Findings: TypeAlias = dict[str, Section | Unanswered]


def section_names(only: Iterable[str] = ()) -> list[str]:
    """Return the sections to run: all of them, or those in `only`."""
    only = list(only)
    for name in only:
        if name not in SECTIONS:
            raise InputError(f"there is no section '{name}'{suggestion(name, SECTIONS)}")
    return [name for name in SECTIONS if name in only or not only]


def mesh_for(scheme: Scheme, points: int | None) -> int:
    """Return the user's mesh if the scheme fits on it. The default has 30 nodes, or more for a wide stencil."""
    points = max(_DEFAULT_POINTS, 2 * scheme.program.minimum_points) if points is None else points
    scheme.check_points(points)
    return points


def default_time_limit(scheme: Scheme) -> float:
    """Return the seconds that the command gives each section."""
    return _SECONDS_IN_3D if len(scheme.wave_vector) > 1 else _SECONDS


def survey(
    request: Request,
    names: Iterable[str],
    at_most: Evidence = Evidence.PROVED,
    seconds: float | None = None,
    waiting: Callable[[], None] = lambda: None,
) -> Iterator[tuple[str, Section | Unanswered]]:
    """Yield each section's name and findings. `at_most` is how well the scheme itself is known.

    With `seconds`, the sections run in child processes, and one that takes longer is killed. `waiting` is called
    meanwhile. A section that is inconclusive gets as long again for its `estimate`, if it has one.

    The sections are about the scheme without its body force, and their claims say so.
    """
    given, request = request.scheme, replace(request, scheme=request.scheme.unforced())
    no_force = {name: "0" for name, value in request.scheme.settings.items() if given.settings.get(name) != value}
    questions = [_Question(name, seconds) for name in names]
    children = _Children(request, waiting)
    ask = partial(_findings, request) if seconds is None else children.answer
    try:
        if seconds is not None:
            for question in questions:
                children.submit(question)
        for question in questions:
            found = _exact_or_estimated(ask, question)
            if isinstance(found, Section):
                claims = [claim | {"for": no_force | claim.get("for", {})} for claim in found.claims]
                found = found.model_copy(update={"evidence": weakest([found.evidence, at_most]), "claims": claims})
            yield question.section, found
    finally:
        children.pool.close()


def has_crashed(findings: Findings) -> bool:
    return any(isinstance(found, Unanswered) and found.status == "error" for found in findings.values())


def _exact_or_estimated(ask: Callable[[_Question], Section | Unanswered], question: _Question) -> Section | Unanswered:
    exact = ask(question)
    if isinstance(exact, Section) or exact.status != "inconclusive" or question.section not in _ESTIMATED:
        return exact
    estimate = ask(replace(question, estimate=True))
    if isinstance(estimate, Section):
        if estimate.evidence is Evidence.MEASURED:  # Its text says what it cannot see.
            warning = f"{estimate.title} is only estimated in floating point. The exact method gave up: {exact.reason}."
            estimate = estimate.model_copy(update={"data": estimate.data | {"unseen": " ".join(estimate.text)}})
        else:
            warning = f"{estimate.title}: only a part of the section is shown. The rest gave up: {exact.reason}."
        return estimate.model_copy(update={"warnings": [warning, *estimate.warnings]})
    if estimate.status == "error":
        return estimate
    if estimate.reason == exact.reason:
        return exact
    return Unanswered("inconclusive", f"{exact.reason}. Floating point gave up too: {estimate.reason}")


class _Children:
    """The processes that answer questions with a time limit."""

    def __init__(self, request: Request, waiting: Callable[[], None]) -> None:
        self.pool = ChildPerGroup(partial(_findings, request))
        self.waiting = waiting
        self.jobs: dict[_Question, Job] = {}

    def submit(self, question: _Question) -> None:
        assert question.seconds is not None
        group = "accuracy" if question.section in _ON_ACCURACY and cores() > 1 else ""
        self.jobs[question] = Job(question.section, question, question.seconds, group)
        self.pool.submit(self.jobs[question])

    def answer(self, question: _Question) -> Section | Unanswered:
        if question not in self.jobs:
            self.submit(question)
        answer = self.pool.answer(self.jobs.pop(question), self.waiting)
        if answer.death:
            return Unanswered("error", f"the process that ran it died ({answer.death})")
        if answer.late:
            reason = f"it passed its limit of {question.seconds:g} s; --time-limit gives it more"
            return Unanswered("inconclusive", reason)
        found: Section | Unanswered = answer.value
        return found


def _findings(request: Request, question: _Question) -> Section | Unanswered:
    try:
        module = importlib.import_module(f"{__package__}.{question.section}")
        if question.estimate and not all(value.is_number for value in request.scheme.parameters.values()):
            raise NotApplicable("it needs a number for each parameter")
        with time_limit(question.seconds):
            found: Section = module.estimate(request) if question.estimate else module.section(request)
    except NotApplicable as reason:
        return Unanswered("not applicable", str(reason))
    except Inconclusive as reason:
        return Unanswered("inconclusive", str(reason))
    except InputError:
        raise
    except Exception as crash:
        return Unanswered("error", f"{type(crash).__name__}: {crash}")
    return found


def as_json(findings: Findings) -> dict[str, Any]:
    """Return the object that `analyze --json` prints."""
    result: dict[str, Any] = {"format": 1}
    for name, found in findings.items():
        if isinstance(found, Unanswered):
            result[name] = {"status": found.status, "reason": found.reason}
        elif name == "fd" and found.evidence is not Evidence.MEASURED:
            result[name] = found.data  # nothing is added to it, so that it loads as a scheme file
        else:
            warnings = {"warnings": found.warnings} if found.warnings else {}
            result[name] = _finite(found.data) | warnings | {"evidence": str(found.evidence)}
    return result


def _finite(value: Any) -> Any:
    """Return `value` with None for NaN and infinity, which JSON doesn't have."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
