"""The report of `lbmverify analyze`."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lbmverify.report import blocks as b
from lbmverify.report.directory import check_replaceable, our_files, replace_files
from lbmverify.report.documents import Album, document_files, table_blocks
from lbmverify.sections.section import Section

_STEM = "analysis"
_SUFFIXES = (".md", ".html")


def check_directory(directory: Path) -> None:
    """Raise InputError if the report could not be written there."""
    pages = [directory / f"{_STEM}{suffix}" for suffix in _SUFFIXES]
    check_replaceable(pages, our_files(directory, _STEM, _SUFFIXES))


def publish_analysis(
    title: str,
    sections: Sequence[Section],
    declined: Mapping[str, str],
    directory: Path,
    *,
    preamble: Sequence[str] = (),
) -> Path:
    """Write `analysis.md`, `analysis.html` and their figures, and return the path of the first.

    `declined` has the reason for each section that gave no answer, and `preamble` the paragraphs under the title.
    """
    album = Album(_STEM)
    blocks: list[b.Block] = [b.Heading(1, title), *(b.Paragraph(text, "aside") for text in preamble)]
    answers: list[list[b.Line]] = [
        [b.Jump(question, section.title), answer, str(section.evidence)]
        for section in sections
        for question, answer in section.answers.items()
    ]
    if answers:
        blocks.append(b.Grid(["question", "answer", "evidence"], answers))
    blocks += [block for section in sections for block in _section(section, album)]
    if declined:
        blocks.append(b.Heading(2, "Sections with no answer", "declined"))
        blocks.append(b.Bullets([[b.strong(name), f": {reason}"] for name, reason in declined.items()]))
    replace_files(our_files(directory, _STEM, _SUFFIXES), document_files([blocks], directory, _STEM), directory)
    return directory / f"{_STEM}.md"


def _section(section: Section, album: Album) -> Iterator[b.Block]:
    yield b.Heading(2, section.title, section.title)
    yield b.Paragraph(f"Evidence: {section.evidence}.", "aside")
    yield from (b.Paragraph([b.strong("Warning:"), f" {warning}"], "notice") for warning in section.warnings)
    yield from map(b.Paragraph, section.text)
    for equation in section.equations:
        if equation.label:
            yield b.Paragraph(equation.label, "aside")
        yield b.Display(equation.latex, equation.text)
    for table in section.tables:
        yield from table_blocks(table)
    yield from (album.image(section.title.replace(" ", "-"), figure) for figure in section.figures)
