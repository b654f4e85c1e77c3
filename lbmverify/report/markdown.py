"""A page as GitHub's Markdown."""

import html
import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from tabulate import tabulate

from lbmverify.report import blocks as b
from lbmverify.report.formulas import mathml

_MARKUP = re.compile(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])|:(?=//|[\w+-]+:)|(?<=www)\.|&(?=[\w#])|[<>]", re.I)
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_SAFE_SIGNS = {"<": r"\lt ", ">": r"\gt ", r"\|": r"\Vert ", "|": r"\vert "}
"""GitHub would take these for HTML, or for the end of a table's cell."""
_PADDED = 100
"""A table with wider rows is not padded, which would help no reader and would swell the file."""


@dataclass(frozen=True)
class PageLinks:
    """Where a page is, and where its links lead. Paths are from the document's directory."""

    page: str
    targets: Mapping[str, tuple[str, str]]
    """For each heading's key, its page and its anchor there."""

    def to_file(self, path: str) -> str:
        return quote(posixpath.relpath(path, posixpath.dirname(self.page) or "."))

    def to_heading(self, key: str) -> str:
        page, anchor = self.targets[key]
        return f"#{anchor}" if page == self.page else f"{self.to_file(page)}#{anchor}"


def markdown(blocks: Sequence[b.Block], links: PageLinks | None = None) -> str:
    """Return the page. Without `links`, it is a whole document."""
    links = links or PageLinks("", {key: ("", anchor) for key, anchor in b.anchors(blocks).items()})
    return "\n\n".join(_block(block, links) for block in blocks) + "\n"


def escaped(text: str) -> str:
    """Return `text` so that Markdown shows it as it is, within a line."""
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), b.one_line(text))


def _block(block: b.Block, links: PageLinks) -> str:
    match block:
        case b.Heading(level, text):
            return f"{'#' * level} {escaped(text).strip()}"
        case b.Paragraph(line, role):
            text = _opening(_line(line, links))
            return f"> {text}" if role in ("notice", "bad") else text
        case b.Bullets(lines):
            return "\n".join(f"- {_opening(_line(line, links))}" for line in lines)
        case b.Display(latex, text):
            return f"```math\n{_formula(latex)}\n```" if mathml(latex) else _opening(escaped(text or latex))
        case b.Code(lines):
            fence = "```" + max(re.findall("`+", " ".join(lines)), key=len, default="")
            return "\n".join([f"{fence}yaml", *map(b.printable, lines), fence])
        case b.Grid(headers, rows):
            return _table(
                [_line(each, links) for each in headers], [[_line(cell, links) for cell in row] for row in rows]
            )
        case b.Image(path, figure):
            caption = escaped(figure.title)
            return f"![{caption}]({links.to_file(f'{path}.png')})\n\n*{caption.strip() or 'Figure'}*"
        case b.Folded(label, blocks):
            summary = html.escape(b.one_line(label), quote=False).replace("$", "&#36;")
            return f"<details><summary>{summary}</summary>\n\n{markdown(blocks, links)}\n</details>"


def _formula(latex: str) -> str:
    return re.sub(r"\\.|[<>|]", lambda sign: _SAFE_SIGNS.get(sign[0], sign[0]), b.one_line(latex)).strip()


def _opening(text: str) -> str:
    """Return a paragraph that cannot be read as a list, a rule or an underline."""
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))", r"\1\\", text.strip())


def _line(line: b.Line, links: PageLinks) -> str:
    return "".join(_span(span, links) for span in b.spans(line))


def _span(span: b.Span, links: PageLinks) -> str:
    match span:
        case str():
            return re.sub(r"!$", r"\\!", escaped(span))
        case b.Break():
            return "<br>"
        case b.Math(latex):
            return f"$`{_formula(latex)}`$" if mathml(latex) else escaped(f"${latex}$")
        case b.Jump(text, key):
            return f"[{escaped(text)}]({links.to_heading(key)})" if key in links.targets else escaped(text)
        case b.Link(text, stem):
            return f"[{escaped(text)}]({links.to_file(f'{stem}.md')})"
        case b.Styled(text, "code"):
            return f"`{text}`" if re.fullmatch(r"[\w ./:=+,'-]+", text) else escaped(text)
        case _:
            return f"**{escaped(span.text).strip()}**" if span.text.strip() else ""


def _table(headers: list[str], rows: list[list[str]]) -> str:
    rows = [row + ["" for _ in headers[len(row) :]] for row in rows]
    if rows and sum(max(map(len, column)) for column in zip(headers, *rows, strict=False)) <= _PADDED:
        return tabulate(rows, headers, tablefmt="github", disable_numparse=True)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, ["---" for _ in headers], *rows))
