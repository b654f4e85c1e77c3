"""Replace a report in a directory that may hold other people's files, touching only those that we wrote.

A text file is ours if it bears our signature. A figure is ours if such a file shows it.
"""

import contextlib
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from lbmverify.errors import InputError, Location
from lbmverify.files import check_writable, write_atomically
from lbmverify.scheme.document import display_name

SIGNATURE = "Written by lbmverify, which replaces this file."

_MARKS = {
    ".md": rb"^(> )?\*\*(Green|Not green):\*\* (\d|no claims)|^Evidence: (proved|certified|measured)\.\r?$"
    rb"|^## Sections with no answer",
    ".html": rb"""content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">""",
    ".json": rb'\A\{\s*"format": 1,\s*"complete"',
    ".csv": rb"\A(\w+,){1,2}(verdict,cause|spectral radius,|smallest safe mesh,|largest stable omega,"
    rb"|largest \|R\||order,limited by)",
}
"""How to know the files that have no signature: JSON, the CSV of a map, and those of release 0.1.0."""


def figures_directory(stem: str) -> str:
    return f"{stem}.figures"


def pages_directory(stem: str) -> str:
    return f"{stem}.pages"


def our_files(directory: Path, stem: str, suffixes: Iterable[str]) -> set[Path]:
    """Return the files of an earlier document with this name, in the formats that have these suffixes."""
    texts = [directory / f"{stem}{suffix}" for suffix in suffixes]
    if directory / f"{stem}.md" in texts:
        texts += (directory / pages_directory(stem)).glob("*.md")
    figure = re.compile(re.escape(figures_directory(stem).encode()) + rb"/[\w.-]+\.(?:png|pdf)")
    found = set()
    for path in filter(Path.is_file, texts):
        content = path.read_bytes()
        if _is_ours(content, path.suffix):
            found |= {path, *(directory / name.decode() for name in figure.findall(content))}
    return found


def our_map(picture: Path, table: Path) -> set[Path]:
    """Return those of a map's two files that are there and ours. A picture beside our table is."""
    found = {path for path in (picture, table) if path.is_file() and _is_ours(path.read_bytes(), path.suffix)}
    return {picture, table} if table in found and table.stat().st_size else found


def check_replaceable(paths: Iterable[Path], earlier: set[Path]) -> None:
    """Raise InputError if a file cannot be written, or would take the place of one that is not among `earlier`."""
    for path in paths:
        check_writable(path)
        if path.exists() and path not in earlier:
            problem = "lbmverify did not write this file, so it stays; move it, or write elsewhere"
            raise InputError(problem, Location(display_name(path)))


def replace_files(earlier: set[Path], files: Mapping[Path, bytes], directory: Path) -> None:
    """Write those of `files` that have changed, all or none, and only then remove what is left of `earlier`.

    Raises InputError if one of them would take the place of a file that is not among `earlier`.
    """
    changed = {
        path: content for path, content in files.items() if not (path.is_file() and path.read_bytes() == content)
    }
    check_replaceable(changed, earlier)
    write_atomically(changed)
    stale = [path for path in earlier if path not in files and path.is_file()]
    for path in stale:
        path.unlink()
    parents = {parent for path in stale for parent in path.parents if directory in parent.parents}
    for parent in sorted(parents, reverse=True):
        with contextlib.suppress(OSError):  # it is not empty
            parent.rmdir()


def _is_ours(content: bytes, suffix: str) -> bool:
    if not content or SIGNATURE.encode() in content:
        return True
    if suffix in _MARKS and re.search(_MARKS[suffix], content, re.MULTILINE):
        return True
    with contextlib.suppress(ValueError, RecursionError):  # a record that some tool has reformatted
        document = json.loads(content)
        return isinstance(document, dict) and {"complete", "claims"} <= document.keys()
    return False
