"""A document as an appendix: a LaTeX file that compiles by itself, and that a paper can also `\\input`."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from lbmverify.report import blocks as b
from lbmverify.report.directory import SIGNATURE
from lbmverify.report.latex.characters import escaped
from lbmverify.report.latex.mathematics import safe_formula

_OPENING = rf"""% {SIGNATURE}
% Compile it twice with pdflatex. Or \input it after \appendix, in a paper that loads the packages below and has this
% directory in its \graphicspath. Without hyperref there are no links.
\makeatletter
\ifx\@nodocument\relax
  \def\lbmverifyend{{\endgroup}}
\else
  \documentclass[10pt,a4paper]{{article}}
  \usepackage{{amsmath,amssymb,array,booktabs,graphicx,longtable}}
  \usepackage[margin=22mm]{{geometry}}
  \usepackage[hidelinks]{{hyperref}}
  \def\lbmverifyend{{\endgroup\end{{document}}}}
  \begin{{document}}
  \appendix
\fi
\begingroup
\providecommand\hyperref[2][]{{#2}}
\providecommand\phantomsection{{}}
\def\lbmverifyfit#1{{\sbox\z@{{#1}}\ifdim\wd\z@>\linewidth\resizebox{{\linewidth}}{{!}}{{\usebox\z@}}\else\usebox\z@\fi}}
\def\lbmverifyclaim#1{{\par\addvspace\bigskipamount\pagebreak[2]\phantomsection\textbf{{#1}}\par\nopagebreak}}
\makeatother
\setlength\parindent{{0pt}}
\setlength\parskip{{0.5ex plus 0.3ex}}
\setlength\tabcolsep{{3pt}}
\def\labelitemi{{$\bullet$}}
\sloppy
"""
_SECTIONS = {1: "section", 2: "subsection", 3: r"phantomsection\subsubsection*", 4: "lbmverifyclaim"}
_LINE_CHARACTERS = 105
"""How many fit across the page in a table."""
_SHORT_COLUMN = 12
"""A column of at most this many characters is never squeezed."""
_LONGEST_CELL = 1200
"""A row cannot be broken across pages."""
_SPILL = 2
"""The characters' worth of space that a column needs around its text."""


def appendix_files(blocks: Sequence[b.Block], directory: Path, stem: str) -> dict[Path, bytes]:
    """Return STEM.tex, and its figures as PDF."""
    from lbmverify.report.plots import drawn

    images = [block for block in blocks if isinstance(block, b.Image)]
    files = {directory / f"{image.path}.pdf": drawn(image.figure, "pdf") for image in images}
    return files | {directory / f"{stem}.tex": appendix(blocks).encode()}


def appendix(blocks: Sequence[b.Block]) -> str:
    labels = {key: f"lbmverify:{number}" for number, key in enumerate(b.anchors(blocks))}
    return "\n\n".join([_OPENING, *filter(None, (_block(block, labels) for block in blocks)), "\\lbmverifyend\n"])


def _block(block: b.Block, labels: Mapping[str, str]) -> str:
    match block:
        case b.Heading(level, text, key):
            title = escaped(text)
            if level <= 2:  # these become the PDF's bookmarks, which take only plain text
                bookmark = escaped(text.encode("ascii", "ignore").decode())
                title = rf"\ifdefined\texorpdfstring\texorpdfstring{{{title}}}{{{bookmark}}}\else {title}\fi"
            label = rf"\label{{{labels[key]}}}" if key else ""
            return f"\\{_SECTIONS[level]}{{{title}}}{label}"
        case b.Paragraph(line, "aside"):
            return rf"{{\small {_line(line, labels)}\par}}"
        case b.Paragraph(line, "notice" | "bad"):
            return f"\\begin{{quote}}\n{_line(line, labels)}\n\\end{{quote}}"
        case b.Paragraph(line):
            return _line(line, labels)
        case b.Bullets(lines):
            items = [rf"\item {_line(line, labels)}" for line in lines]
            return "\n".join([r"\begin{itemize}", *items, r"\end{itemize}"])
        case b.Display(latex, text):
            formula = safe_formula(latex)
            return rf"\[\lbmverifyfit{{$\displaystyle {formula}$}}\]" if formula else escaped(text or latex)
        case b.Code(lines):
            return "\n".join([r"{\small\ttfamily\raggedright\parskip=0pt", *map(_code_line, lines), "}"])
        case b.Grid(headers, rows):
            return _table(headers, rows, labels)
        case b.Image(path, figure):
            picture = rf"\lbmverifyfit{{\includegraphics[scale=0.8]{{{path}.pdf}}}}"
            caption = rf"{{\small\itshape {escaped(figure.title)}}}"
            return "\n".join([r"\begin{center}", rf"{picture}\par\nopagebreak", caption, r"\end{center}"])
        case b.Folded(label, blocks, printed):
            shown = [b.Paragraph(label, "aside"), *blocks] if printed else []
            return "\n\n".join(_block(each, labels) for each in shown)


def _code_line(line: str) -> str:
    indent = len(line) - len(line.lstrip())
    return rf"\hangindent=4em\hspace*{{{1 + indent / 2}em}}{escaped(line.strip())}\par"


def _line(line: b.Line, labels: Mapping[str, str]) -> str:
    return "".join(_span(span, labels) for span in b.spans(line))


def _span(span: b.Span, labels: Mapping[str, str]) -> str:
    match span:
        case str():
            return escaped(span)
        case b.Break():
            return "\\leavevmode\\newline\n"
        case b.Math(latex):
            formula = safe_formula(latex)
            return rf"\({formula}\)" if formula else escaped(f"${latex}$")
        case b.Jump(text, key):
            return rf"\hyperref[{labels[key]}]{{{escaped(text)}}}" if key in labels else escaped(text)
        case b.Link(text):
            return escaped(text)
        case _:
            return rf"\{'texttt' if span.style == 'code' else 'textbf'}{{{escaped(span.text)}}}"


def _table(headers: Sequence[b.Line], rows: Sequence[Sequence[b.Line]], labels: Mapping[str, str]) -> str:
    def row_text(row: Sequence[b.Line]) -> str:
        cells = (
            b.shortened(b.plain(cell), _LONGEST_CELL) if len(b.plain(cell)) > _LONGEST_CELL else cell for cell in row
        )
        return " & ".join(_line(cell, labels) for cell in cells) + r" \\"

    count = max(map(len, [headers, *rows]))
    if not count:
        return ""
    lengths = [
        max(len(b.plain(row[column])) for row in (headers, *rows) if column < len(row)) for column in range(count)
    ]
    columns = [
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr {each:.3f}\linewidth-2\tabcolsep}}" for each in _widths(lengths)
    ]
    has_prose = sum(lengths) > _LINE_CHARACTERS
    body = [row_text(row) + (r" \addlinespace[3pt]" if has_prose else "") for row in rows]
    head = [r"\toprule", row_text(headers), r"\midrule\endhead", r"\bottomrule\endfoot"]
    return "\n".join([rf"{{\footnotesize\begin{{longtable}}{{{''.join(columns)}}}", *head, *body, r"\end{longtable}}"])


def _widths(lengths: Sequence[int]) -> list[float]:
    """Return each column's share of the line, from its longest cell. If they don't fit, the long ones give way most."""
    wanted = [float(length + _SPILL) for length in lengths]
    if sum(wanted) > _LINE_CHARACTERS:
        wanted = [min(each, math.sqrt(each * _SHORT_COLUMN)) for each in wanted]
        return [each / sum(wanted) for each in wanted]
    return [each / _LINE_CHARACTERS for each in wanted]
