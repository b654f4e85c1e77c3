"""A document as one HTML file that needs no other file, no network and no script."""

import base64
import html
from collections.abc import Mapping, Sequence
from importlib.resources import files
from urllib.parse import quote

from lbmverify.report import blocks as b
from lbmverify.report.figures import png
from lbmverify.report.formulas import mathml

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_PIXELS = 1.25
"""Image pixels to a CSS pixel."""
_WIDTH_IN_PNG = slice(16, 20)
_PROSE = 70
"""A cell with more characters than this gets a wide column."""


def webpage(blocks: Sequence[b.Block]) -> str:
    """Return the document, with its images inside it and its formulas in MathML."""
    anchors = b.anchors(blocks)
    headings = [block for block in blocks if isinstance(block, b.Heading)]
    contents = [
        f'<a class="level-{each.level}" href="#{anchors[each.key]}">{_text(each.text)}</a>'
        for each in headings
        if each.key and each.level in (2, 3) and not each.key.startswith(("index ", "scheme "))
    ]
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{_text(headings[0].text) if headings else ''}</title>",
        f"<style>\n{files(__package__).joinpath('style.css').read_text(encoding='utf-8')}</style>\n</head>\n<body>",
        "<nav>",
        *contents,
        "</nav>\n<main>",
        *(_block(block, anchors) for block in blocks),
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines)


def fragment(blocks: Sequence[b.Block]) -> str:
    """Return some blocks as a part of another page, such as a notebook."""
    return "\n".join(_block(block, b.anchors(blocks)) for block in blocks)


def _text(text: str) -> str:
    return html.escape(b.one_line(text))


def _block(block: b.Block, anchors: Mapping[str, str]) -> str:
    match block:
        case b.Heading(level, text, key):
            anchor = f' id="{anchors[key]}"' if key else ""
            return f"<h{level}{anchor}>{_text(text)}</h{level}>"
        case b.Paragraph(line, role):
            return f'<p class="{role}">{_line(line, anchors)}</p>'
        case b.Bullets(lines):
            return f"<ul>{''.join(f'<li>{_line(line, anchors)}</li>' for line in lines)}</ul>"
        case b.Display(latex, text):
            return f'<div class="wide formula">{mathml(latex) or f"<code>{_text(text or latex)}</code>"}</div>'
        case b.Code(lines):
            listing = "\n".join(html.escape(b.printable(line)) for line in lines)
            return f"<pre>{listing}</pre>"
        case b.Grid(headers, rows):
            head = "".join(f"<th>{_line(header, anchors)}</th>" for header in headers)
            cells = ("".join(_cell(cell, anchors) for cell in row) for row in rows)
            body = "".join(f"\n<tr>{row}</tr>" for row in cells)
            return f'<div class="wide"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
        case b.Image(_, figure):
            drawing, caption = png(figure), _text(figure.title)
            width = round(int.from_bytes(drawing[_WIDTH_IN_PNG]) / _PIXELS)
            source = f"data:image/png;base64,{base64.b64encode(drawing).decode()}"
            image = f'<img width="{width}" alt="{caption}" src="{source}">'
            return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
        case b.Folded(label, blocks):
            content = "".join(_block(each, anchors) for each in blocks)
            return f"<details><summary>{_text(label)}</summary>{content}</details>"


def _cell(line: b.Line, anchors: Mapping[str, str]) -> str:
    opening = '<td class="prose">' if len(b.plain(line)) > _PROSE else "<td>"
    return f"{opening}{_line(line, anchors)}</td>"


def _line(line: b.Line, anchors: Mapping[str, str]) -> str:
    return "".join(_span(span, anchors) for span in b.spans(line))


def _span(span: b.Span, anchors: Mapping[str, str]) -> str:
    match span:
        case str():
            return _text(span)
        case b.Break():
            return "<br>"
        case b.Math(latex):
            return mathml(latex, "inline") or _text(f"${latex}$")
        case b.Jump(text, key):
            return f'<a href="#{anchors[key]}">{_text(text)}</a>' if key in anchors else _text(text)
        case b.Link(text, stem):
            return f'<a href="{quote(stem)}.html">{_text(text)}</a>'
        case b.Styled(text, "status"):
            return f'<span class="status {_text(text)}">{_text(text)}</span>'
        case _:
            return f"<{span.style}>{_text(span.text)}</{span.style}>"
