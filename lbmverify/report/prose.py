"""Text with formulas in it: `$...$` within a line, and `$$...$$` on a line of its own."""

import re
from collections.abc import Iterator

from lbmverify.report import blocks as b

_INLINE = re.compile(r"(?<![\\$])\$(?=[^\s$])([^$]*[^\s$\\])\$(?![\d$])")
"""Pandoc's rule, which leaves prices alone: no space inside either sign, and no digit after the second."""
_DISPLAYED = re.compile(r"(?<!\\)\$\$([^$]+)\$\$")


def prose(text: str) -> list[b.Span]:
    """Return a line of text, with its formulas picked out."""
    spans: list[b.Span] = []
    for position, part in enumerate(_INLINE.split(_DISPLAYED.sub(lambda found: f"${found[1].strip()}$", text))):
        if position % 2:
            spans.append(b.Math(part))
        elif part:
            spans.append(part.replace("\\$", "$"))
    return spans


def paragraphs(text: str) -> Iterator[b.Block]:
    """Yield some text, broken at its displayed formulas."""
    for position, part in enumerate(_DISPLAYED.split(text)):
        if position % 2:
            yield b.Display(part)
        elif part.strip():
            yield b.Paragraph(prose(part))
