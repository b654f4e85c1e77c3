"""What `lbmverify analyze` and `lbmverify run` do, as functions."""

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from lbmverify.api import arguments, display
from lbmverify.claims import verification
from lbmverify.claims.discovery import require_specs
from lbmverify.claims.outcome import Outcome
from lbmverify.claims.spec import read_entries
from lbmverify.claims.suite import is_strict
from lbmverify.report import terminal
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections import survey
from lbmverify.sections.section import Request


class Analysis(Mapping[str, Any]):
    """The object that `lbmverify analyze --json` prints. As a string, it is what the command prints without."""

    def __init__(self, title: str, findings: survey.Findings) -> None:
        self._title = title
        self._findings = findings
        self._sections = survey.as_json(findings)

    def __getitem__(self, section: str) -> Any:
        return self._sections[section]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sections)

    def __len__(self) -> int:
        return len(self._sections)

    def __str__(self) -> str:
        return terminal.text(self._title, [], self._findings)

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


def analyze(scheme: Scheme, *, only: str | Sequence[str] = (), points: int | None = None, order: int = 1) -> Analysis:
    """Return the findings about a scheme: all sections, or those in `only`.

    `points` is the mesh for the spectrum, and `order` says how many orders the modified equations keep.
    """
    scheme = arguments.any_scheme(scheme)
    names = survey.section_names([only] if isinstance(only, str) else only)
    request = Request(scheme, arguments.mesh(scheme, points), arguments.positive_integer("order", order))
    return Analysis(terminal.title_of(scheme), dict(survey.survey(request, names)))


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
