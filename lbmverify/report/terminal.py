"""An analysis as text for a terminal, or as LaTeX for a paper."""

import shutil
import textwrap
from collections.abc import Iterator, Sequence

from tabulate import tabulate

from lbmverify.report.latex.characters import escaped
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Section
from lbmverify.sections.survey import Findings

_NARROWEST, _WIDEST = 30, 120
"""The lengths of line that are still easy to read."""


def title_of(scheme: Scheme, varying: Sequence[str] = ()) -> str:
    """Return the scheme's name and the values of its parameters, apart from those in `varying`."""
    parameters = scheme.symbolic(*(name for name in varying if name in scheme.parameters)).parameters
    values = ", ".join(f"{name} = {written(value)}" for name, value in parameters.items() if name not in varying)
    return f"{scheme.name} at {values}" if values else scheme.name


def text(title: str, notes: Sequence[str], findings: Findings) -> str:
    """Return the answers first, then each section's details."""
    return "\n".join(_lines(title, notes, findings))


def latex(findings: Findings) -> str:
    """Return every equation as a display, with its label as a comment, and the other sections as text and tables."""
    lines = []
    for name, found in findings.items():
        if not isinstance(found, Section):
            lines.append(f"% {name}: {found.status}: {' '.join(found.reason.split())}")
            continue
        if not found.equations:
            lines += _in_latex(found)
        for equation in found.equations:
            lines += [f"% {found.title}: {equation.label}".rstrip(": "), rf"\[ {equation.latex} \]"]
    return "\n".join(lines)


def _in_latex(section: Section) -> Iterator[str]:
    yield rf"\paragraph{{{escaped(f'{section.title} ({section.evidence}).')}}}"
    sentences = [f"{question.capitalize()}: {answer}." for question, answer in section.answers.items()]
    yield from map(escaped, [*sentences, *section.warnings, *section.text])
    for table in section.tables:
        head, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in (table.headers, *table.rows))
        columns = "".join("l" for _ in table.headers)
        yield rf"\begin{{center}}\begin{{tabular}}{{{columns}}}"
        yield from (head, r"\hline", *rows)
        yield r"\end{tabular}\end{center}"
    yield ""


def wrapped(content: str, first: str = "  ", rest: str = "  ") -> str:
    """Return text wrapped to the terminal. Text of several lines is meant to be pasted, and is only indented."""
    if "\n" in content:
        return first + content.replace("\n", "\n" + rest)
    columns = shutil.get_terminal_size((_WIDEST, 24)).columns
    width = max(min(columns, _WIDEST), len(rest) + _NARROWEST)
    return textwrap.fill(
        content, width, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )


def _lines(title: str, notes: Sequence[str], findings: Findings) -> Iterator[str]:
    yield from (title, "")
    sections = [found for found in findings.values() if isinstance(found, Section)]
    answers = [pair for section in sections for pair in section.answers.items()]
    answers += [
        (name, f"{found.status}: {found.reason}")
        for name, found in findings.items()
        if not isinstance(found, Section) and found.status != "not applicable"
    ]
    answers += dict.fromkeys(("warning", warning) for section in sections for warning in section.warnings)
    answers += [("note", note) for note in notes]
    width = max((len(question) for question, _ in answers), default=0) + 4
    for question, answer in answers:
        yield wrapped(answer, f"  {question}".ljust(width), " " * width)
    for name, found in findings.items():
        yield ""
        if isinstance(found, Section):
            yield from _details(found)
        else:
            yield wrapped(f"{name}: {found.status}: {found.reason}", "")


def _details(section: Section) -> Iterator[str]:
    yield f"{section.title} ({section.evidence})"
    yield from map(wrapped, section.text)
    label = ""
    for equation in section.equations:
        if equation.label != label and equation.label:
            yield f"  {equation.label}:"
        label = equation.label
        yield wrapped(equation.text, "    ", "        ")
    for table in section.tables:
        if table.title:
            yield f"  {table.title}:"
        yield textwrap.indent(tabulate(table.rows, table.headers, disable_numparse=True), "    ")
