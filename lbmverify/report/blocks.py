"""A document as a list of blocks, which Markdown, HTML and LaTeX render alike. Every `str` in it is plain text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from lbmverify.claims.exhibits import Figure


@dataclass(frozen=True)
class Styled:
    text: str
    style: Literal["strong", "code", "status"]


@dataclass(frozen=True)
class Math:
    """A formula within a line, in LaTeX."""

    text: str


@dataclass(frozen=True)
class Jump:
    """A link to the heading that has this key."""

    text: str
    key: str


@dataclass(frozen=True)
class Link:
    """A link to another document, named by its relative path without the suffix."""

    text: str
    stem: str


@dataclass(frozen=True)
class Break:
    """A new line within a paragraph or a cell."""


Span: TypeAlias = str | Styled | Math | Jump | Link | Break
Line: TypeAlias = Span | list[Span]


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    key: str = ""


@dataclass(frozen=True)
class Paragraph:
    line: Line
    role: Literal["text", "aside", "good", "bad", "notice"] = "text"


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[Line]


@dataclass(frozen=True)
class Display:
    """A displayed formula. `text` stands in for LaTeX that cannot be typeset."""

    latex: str
    text: str = ""


@dataclass(frozen=True)
class Code:
    lines: Sequence[str]


@dataclass(frozen=True)
class Grid:
    headers: Sequence[Line]
    rows: Sequence[Sequence[Line]]


@dataclass(frozen=True)
class Image:
    path: str
    """From the document's directory, without a suffix."""
    figure: Figure


@dataclass(frozen=True)
class Folded:
    """Details that the reader opens with a click. They hold no heading or image."""

    label: str
    blocks: Sequence["Block"]
    printed: bool = True
    """Whether they are worth their room on paper."""


Block: TypeAlias = Heading | Paragraph | Bullets | Display | Code | Grid | Image | Folded


def strong(text: str) -> Styled:
    return Styled(text, "strong")


def spans(line: Line) -> list[Span]:
    return line if isinstance(line, list) else [line]


def labelled(label: str, line: Line) -> list[Span]:
    return [strong(label), " ", *spans(line)]


def plain(line: Line) -> str:
    """Return the text of a line, without its styles and links."""
    return "".join(span if isinstance(span, str) else getattr(span, "text", " ") for span in spans(line))


def joined(lines: Sequence[Line], separator: Span) -> list[Span]:
    """Return the lines that are not empty, as one."""
    return [span for line in lines if line for span in (separator, *spans(line))][1:]


def counted(count: int, one: str, many: str = "") -> str:
    """Return such as "1 claim" or "2 claims"."""
    return f"{count} {one if count == 1 else many or one + 's'}"


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def one_line(text: str) -> str:
    """Return `text` with a space for each run of white space, and no control character."""
    return printable(re.sub(r"\s+", " ", text))


def printable(text: str) -> str:
    """Return `text` without control characters, line ends among them, or marks that turn its direction."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", text)


def anchors(blocks: Sequence[Block]) -> dict[str, str]:
    """Return, for each heading's key, the anchor that GitHub gives to that heading."""
    found: dict[str, str] = {}
    repeats: Counter[str] = Counter()
    taken: set[str] = set()
    for heading in (block for block in blocks if isinstance(block, Heading)):
        anchor = slug = re.sub(r"[^\w\- ]", "", one_line(heading.text).strip().lower()).replace(" ", "-")
        while anchor in taken:
            repeats[slug] += 1
            anchor = f"{slug}-{repeats[slug]}"
        taken.add(anchor)
        if heading.key:
            found.setdefault(heading.key, anchor)
    return found
