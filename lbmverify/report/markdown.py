"""A document as GitHub's Markdown."""

import html
import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote

from tabulate import tabulate

from lbmverify.report import blocks as b
from lbmverify.report.formulas import mathml

_MARKUP = re.compile(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])|:(?=//|[\w+-]+:)|(?<=www)\.|&(?=[\w#])|[<>]", re.I)
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_PADDED = 100
"""A table with wider rows is not padded, which would help no reader and would swell the file."""


def markdown(blocks: Sequence[b.Block]) -> str:
    """Return the document. Its images are links to their paths."""
    anchors = b.anchors(blocks)
    return "\n\n".join(_block(block, anchors) for block in blocks) + "\n"


def escaped(text: str) -> str:
    """Return `text` so that Markdown shows it as it is, within a line."""
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), b.one_line(text))


def _block(block: b.Block, anchors: Mapping[str, str]) -> str:
    match block:
        case b.Heading(level, text):
            return f"{'#' * level} {escaped(text).strip()}"
        case b.Paragraph(line, role):
            return "> " * (role in ("notice", "bad")) + _opening(_line(line, anchors))
        case b.Bullets(lines):
            return "\n".join(f"- {_opening(_line(line, anchors))}" for line in lines)
        case b.Display(latex, text):
            if not mathml(latex):
                return _opening(escaped(text or latex))
            latex = b.one_line(latex).strip().replace("<", r"\lt ").replace(">", r"\gt ")
            return f"```math\n{latex}\n```"
        case b.Grid(headers, rows):
            return _table(list(map(escaped, headers)), [[_line(cell, anchors) for cell in row] for row in rows])
        case b.Image(path, caption):
            return f"![{escaped(caption)}]({quote(path)})\n\n*{escaped(caption).strip() or 'Figure'}*"
        case b.Folded(label, grid):
            summary = html.escape(b.one_line(label), quote=False).replace("$", "&#36;")
            return f"<details><summary>{summary}</summary>\n\n{_block(grid, anchors)}\n\n</details>"


def _opening(text: str) -> str:
    """Return a paragraph that cannot be read as a list, a rule or an underline."""
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))", r"\1\\", text.strip())


def _line(line: b.Line, anchors: Mapping[str, str]) -> str:
    return "".join(_span(span, anchors) for span in b.spans(line))


def _span(span: b.Span, anchors: Mapping[str, str]) -> str:
    match span:
        case str():
            return re.sub(r"!$", r"\\!", escaped(span))
        case b.Break():
            return "<br>"
        case b.Jump(text, key):
            return f"[{escaped(text)}](#{anchors[key]})" if key in anchors else escaped(text)
        case b.Link(text, stem):
            return f"[{escaped(text)}]({quote(stem)}.md)"
        case b.Styled(text, "code"):
            return f"`{text}`" if re.fullmatch(r"[\w ./:=+,'-]+", text) else escaped(text)
        case _:
            return f"**{escaped(span.text).strip()}**" if span.text.strip() else ""


def _table(headers: list[str], rows: list[list[str]]) -> str:
    rows = [[*row, *[""] * (len(headers) - len(row))] for row in rows]
    if rows and sum(max(map(len, column)) for column in zip(headers, *rows, strict=False)) <= _PADDED:
        return tabulate(rows, headers, tablefmt="github", disable_numparse=True)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, ["---"] * len(headers), *rows))
