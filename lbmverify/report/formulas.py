"""LaTeX as MathML. A formula comes from a spec, so it may typeset mathematics and do nothing else."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal
from xml.etree.ElementTree import Element

_LONGEST = 20_000
_ACTIVE = re.compile(
    r"\\(href|url|style|class|cssId|data|html\w*|unicode|mmlToken|require|includegraphics|input|include|let|[gex]?def"
    r"|(re)?new(command|environment)|DeclareMathOperator|(text|f)?color(box)?|bbox|verb)(?![A-Za-z])|`|</"
)
_TAGS = re.compile(
    r"m(row|i|n|o|text|space|sub|sup|subsup|frac|sqrt|root|over|under|underover|table|tr|td|style|padded|phantom|enclose)"
)
_ATTRIBUTES = re.compile(
    r"accent|columnalign|displaystyle|fence|form|linethickness|[lr]space|mathvariant|(max|min)size|movablelimits"
    r"|scriptlevel|stretchy|width"
)
_FUNCTIONS = re.compile(r"(arc)?(sin|cos|tan|cot)h?|exp|log|ln|arg")
_OPERATORS = tuple("±∓∼⟹⟺⟸:")
"""The converter takes these, and the functions, for names."""
_AS_ARRAYS = {"aligned": "rlrlrl", "split": "rl", "align": "rlrlrl", "gathered": "c", "gather": "c"}


@lru_cache(maxsize=4096)
def mathml(latex: str, display: Literal["block", "inline"] = "block") -> str | None:
    """Return a formula as a `math` element, or None if it is faulty, or would link, style or define anything."""
    from latex2mathml.converter import convert_to_element

    if len(latex) > _LONGEST or _ACTIVE.search(latex) or not _balanced(latex):
        return None
    names = "|".join(_AS_ARRAYS)
    latex = re.sub(rf"\\begin\{{({names})\*?\}}", lambda match: rf"\begin{{array}}{{{_AS_ARRAYS[match[1]]}}}", latex)
    latex = re.sub(rf"\\end\{{({names})\*?\}}", r"\\end{array}", latex)
    try:
        root = convert_to_element(latex, display=display)
        return f'<math display="{display}">{"".join(part for child in root for part in _markup(child))}</math>'
    except Exception:  # the converter's errors share no base class
        return None


def _balanced(latex: str) -> bool:
    bare = re.sub(r"\\.", "", latex)
    return bare.count("{") == bare.count("}") and "$" not in bare


def _markup(element: Element, previous: Element | None = None) -> Iterator[str]:
    """Yield an element with only the tags and attributes that lay out mathematics, and its text escaped."""
    text = _text(element)
    if not _TAGS.fullmatch(element.tag) or re.match(r"\\[A-Za-z]", text):
        raise ValueError(f"cannot typeset {text or element.tag}")
    is_operator = element.tag == "mi" and (text in _OPERATORS or _FUNCTIONS.fullmatch(text))
    tag = "mo" if is_operator else element.tag
    kept = {name: value for name, value in element.items() if _ATTRIBUTES.fullmatch(name)}
    if tag == "mo":
        kept = _spacing(text, _text(previous) if previous is not None else "") | kept
    yield f"<{tag}" + "".join(f' {name}="{html.escape(value)}"' for name, value in kept.items()) + ">"
    yield html.escape(text)
    for child, before in zip(element, [None, *element], strict=False):
        yield from _markup(child, before)
    yield f"</{tag}>"


def _text(element: Element) -> str:
    return html.unescape(element.text or "").replace("~", "∼" if element.tag == "mi" else "~")


def _spacing(operator: str, previous: str) -> dict[str, str]:
    """Return the attributes that space an operator as TeX does, where a browser would not."""
    if operator.isalpha():
        return {"lspace": "0.1em", "rspace": "0.15em"}
    is_sign = operator in ("−", "+", "±", "∓") and previous in tuple("([{,=<>≤≥≈∈→∪")
    return {"lspace": "0", "rspace": "0"} if is_sign or operator in ("|", "‖", "/") else {}
