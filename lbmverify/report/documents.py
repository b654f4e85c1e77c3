"""Put tables and figures into a document, and a document into files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from lbmverify.claims.exhibits import Figure, Table
from lbmverify.report import blocks as b
from lbmverify.report.directory import SIGNATURE, figures_directory, pages_directory
from lbmverify.report.figures import png
from lbmverify.report.markdown import PageLinks, markdown
from lbmverify.report.prose import prose
from lbmverify.report.webpage import webpage

_OPEN_ROWS, _OPEN_CHARACTERS = 12, 900
"""A larger table is folded."""
_LONGEST_NAME = 200
"""File systems allow 255 bytes, and a draft's name is longer than its file's."""


class Album:
    """Gives each figure of a document a file name of its own."""

    def __init__(self, stem: str) -> None:
        self.directory = figures_directory(stem)
        self.taken: set[str] = set()

    def image(self, owner: str, figure: Figure) -> b.Image:
        name = _new_name(re.sub(r"[^a-z0-9._-]", "_", owner.lower()), self.taken)
        return b.Image(f"{self.directory}/{name}", figure)


def grid_of(table: Table) -> b.Grid:
    return b.Grid([prose(header) for header in table.headers], [[prose(cell) for cell in row] for row in table.rows])


def is_small(table: Table) -> bool:
    return len(table.rows) <= _OPEN_ROWS and sum(len(cell) for row in table.rows for cell in row) <= _OPEN_CHARACTERS


def table_blocks(table: Table) -> Iterator[b.Block]:
    """Yield a table under its title, folded if it is long."""
    title = prose(table.title)
    has_formula = any(isinstance(span, b.Math) for span in title)  # which the label of a fold cannot show
    if title and (is_small(table) or has_formula):
        yield b.Paragraph(title, "aside")
    if is_small(table):
        yield grid_of(table)
    else:
        rows = b.counted(len(table.rows), "row")
        yield b.Folded(f"{table.title} ({rows})" if title and not has_formula else rows, [grid_of(table)])


def document_files(pages: Sequence[Sequence[b.Block]], directory: Path, stem: str) -> dict[Path, bytes]:
    """Return the files of a document: its figures, STEM.html with all its pages, and a Markdown file for each page.

    The first page is STEM.md. Each of the others begins with a heading of level 2.
    """
    blocks = [block for page in pages for block in page]
    files = {directory / f"{each.path}.png": png(each.figure) for each in blocks if isinstance(each, b.Image)}
    for name, text in {f"{stem}.html": webpage(blocks), **_markdown_pages(pages, stem)}.items():
        files[directory / name] = f"{text}\n<!-- {SIGNATURE} -->\n".encode(errors="replace")
    return files


def _markdown_pages(pages: Sequence[Sequence[b.Block]], stem: str) -> dict[str, str]:
    front, *others = pages
    titles = [next(block for block in page if isinstance(block, b.Heading)) for page in pages]
    texts = {f"{stem}.md": list(front)}
    taken: set[str] = set()
    for number, page in enumerate(others, 1):
        ways: list[b.Line] = [b.Jump("Front page", titles[0].key)]
        if number > 1:
            ways.append(b.Jump(f"Previous: {titles[number - 1].text}", titles[number - 1].key))
        if number + 1 < len(pages):
            ways.append(b.Jump(f"Next: {titles[number + 1].text}", titles[number + 1].key))
        navigation = b.Paragraph(b.joined(ways, " · "))
        raised = [replace(block, level=block.level - 1) if isinstance(block, b.Heading) else block for block in page]
        name = _new_name("-".join(re.findall(r"[a-z0-9]+", titles[number].text.lower())) or "page", taken)
        texts[f"{pages_directory(stem)}/{name}.md"] = [navigation, *raised, navigation]
    targets = {key: (path, anchor) for path, page in reversed(texts.items()) for key, anchor in b.anchors(page).items()}
    return {path: markdown(page, PageLinks(path, targets)) for path, page in texts.items()}


def _new_name(wanted: str, taken: set[str]) -> str:
    """Return a file's name, numbered if it is taken, and add it to those that are."""
    name = base = wanted.lstrip(".")[:_LONGEST_NAME]
    number = 1
    while name in taken:
        number += 1
        name = f"{base}.{number}"
    taken.add(name)
    return name
