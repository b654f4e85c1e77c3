"""What `lbmverify analyze` and `lbmverify run` do, as functions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from lbmverify.api import arguments, display
from lbmverify.claims import verification
from lbmverify.claims.discovery import require_specs
from lbmverify.claims.outcome import Outcome
from lbmverify.claims.spec import read_entries
from lbmverify.claims.suite import is_strict
from lbmverify.process.turns import in_turn
from lbmverify.report import terminal
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections import survey
from lbmverify.sections.section import Request
from lbmverify.sections.subject import subject_of


@in_turn
class Analysis(Mapping[str, Any]):
    """The object that `lbmverify analyze --json` prints. As a string, it is what the command prints without."""

    def __init__(self, title: str, findings: survey.Findings, notes: Sequence[str] = ()) -> None:
        self._title = title
        self._findings = findings
        self._notes = list(notes)
        self._sections = survey.as_json(findings)
        if notes:
            self._sections["notes"] = self._notes

    def __getitem__(self, section: str) -> Any:
        return self._sections[section]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sections)

    def __len__(self) -> int:
        return len(self._sections)

    def __str__(self) -> str:
        return terminal.text(self._title, self._notes, self._findings)

    def _answers(self) -> Iterator[tuple[str, str]]:
        """Yield the short answers by question, and the reason of each section that has none."""
        for name, found in self._findings.items():
            if isinstance(found, survey.Unanswered):
                yield name, f"{found.status}: {found.reason}"
            else:
                yield from found.answers.items()

    def __repr__(self) -> str:
        return f"<Analysis of {self._title}, with the sections {', '.join(self._findings)}>"

    def _repr_html_(self) -> str:
        return display.html_table(self._title, ["question", "answer"], self._answers())

    def latex(self) -> str:
        """Return the equations as LaTeX."""
        return terminal.latex(self._findings)


@in_turn
def analyze(
    scheme: Scheme,
    *,
    only: str | Sequence[str] = (),
    points: int | None = None,
    order: int = 1,
    solver: str | Callable[..., Any] | None = None,
    width: int | None = None,
    conventions: str | Sequence[str] = (),
    time_limit: float | None = None,
) -> Analysis:
    """Return the findings about a scheme: all sections, or those in `only`.

    `points` is the mesh for the spectrum, and `order` says how many orders the modified equations keep. With a
    `solver`, the findings are about what that code does. `width` and `conventions` are as for `check_solver`.
    With a `time_limit`, each section is stopped after so many seconds. There is none unless it is given.
    """
    scheme = arguments.any_scheme(scheme)
    names = survey.section_names([only] if isinstance(only, str) else only)
    points, order = arguments.mesh(scheme, points), arguments.positive_integer("order", order)
    seconds = None if time_limit is None else arguments.positive_number("time_limit", time_limit)
    subject = subject_of(scheme, solver, width, conventions)
    findings = subject.unseen(names)
    others = [name for name in names if name not in findings]
    findings |= survey.survey(Request(subject.scheme, points, order), others, subject.evidence, seconds)
    return Analysis(subject.title(terminal.title_of(scheme)), findings, subject.notes)


@in_turn
def verify(path: str | PathLike[str], *, strict: bool = False) -> list[Outcome]:
    """Return the outcome of each claim in a spec file, or in the specs below a directory.

    The claims run in this process, with no time limit, and no report is written. With `strict`, or in a strict suite,
    a claim that was only sampled is inconclusive.
    """
    arguments.check_flag("strict", strict)
    outcomes = []
    for file in require_specs(Path(path)):
        outcomes += [verification.verify(entry, strict=strict or is_strict(file)) for entry in read_entries(file)]
    return outcomes
