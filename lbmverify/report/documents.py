"""Put tables and figures into a document, and a document into files."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lbmverify.claims.exhibits import Figure, Table
from lbmverify.files import write_atomically
from lbmverify.report import blocks as b
from lbmverify.report.figures import png
from lbmverify.report.markdown import markdown
from lbmverify.report.webpage import webpage

_OPEN_ROWS, _OPEN_CHARACTERS = 12, 900
"""A larger table is folded."""


class Album:
    """Gives each figure of a document a file name of its own, in the directory STEM.figures."""

    def __init__(self, stem: str) -> None:
        self.directory = f"{stem}.figures"
        self.taken: set[str] = set()

    def image(self, owner: str, figure: Figure) -> b.Image:
        name = base = re.sub(r"[^a-z0-9._-]", "_", owner.lower()).lstrip(".")[:200]
        number = 1
        while name in self.taken:
            number += 1
            name = f"{base}.{number}"
        self.taken.add(name)
        return b.Image(f"{self.directory}/{name}.png", figure.title, png(figure))


def table_blocks(table: Table) -> Iterator[b.Block]:
    """Yield a table under its title, folded if it is long."""
    grid = b.Grid(table.headers, table.rows)
    if len(table.rows) > _OPEN_ROWS or sum(len(cell) for row in table.rows for cell in row) > _OPEN_CHARACTERS:
        yield b.Folded(f"{table.title or 'Expected and found'} ({b.counted(len(table.rows), 'row')})", grid)
    else:
        yield from [b.Paragraph(table.title, "aside")] * bool(table.title)
        yield grid


def document_files(blocks: Sequence[b.Block], directory: Path, stem: str) -> dict[Path, bytes]:
    """Return the files of a document: its figures, STEM.html and STEM.md."""
    files = {directory / block.path: block.png for block in blocks if isinstance(block, b.Image)}
    texts = {f"{stem}.html": webpage(blocks), f"{stem}.md": markdown(blocks)}
    return files | {directory / name: text.encode(errors="replace") for name, text in texts.items()}


def files_on_disk(directory: Path, stem: str) -> list[Path]:
    """Return the files that an earlier document of this name may have left."""
    figures = directory / Album(stem).directory
    return [*figures.glob("*.png"), *(directory / f"{stem}{suffix}" for suffix in (".md", ".html"))]


def replace_files(earlier: Sequence[Path], files: Mapping[Path, bytes], directory: Path) -> None:
    """Write those of `files` that have changed, all or none, and only then remove what is left of `earlier`."""
    write_atomically(
        {path: content for path, content in files.items() if not (path.is_file() and path.read_bytes() == content)}
    )
    stale = [path for path in earlier if path not in files and path.is_file()]
    for path in stale:
        path.unlink()
    parents = {parent for path in stale for parent in path.parents if directory in parent.parents}
    for parent in sorted(parents, reverse=True):
        with contextlib.suppress(OSError):  # it is not empty
            parent.rmdir()
