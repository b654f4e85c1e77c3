"""A spec's formula, checked before TeX sees it: it may set mathematics, and may not read, write or define anything."""

import re

from lbmverify.report.blocks import one_line
from lbmverify.report.formulas import mathml
from lbmverify.report.latex.characters import SYMBOLS, escaped

_ONE_ARGUMENT = """
    sqrt hat widehat tilde widetilde bar overline underline vec dot ddot check mathrm mathbf mathit mathsf mathtt
    mathcal mathbb mathfrak boldsymbol operatorname pmod underbrace overbrace substack
"""
_TWO_ARGUMENTS = "frac dfrac tfrac binom dbinom tbinom overset underset"
_NO_ARGUMENT = """
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad displaystyle textstyle limits
    sin cos tan cot sinh cosh tanh arcsin arccos arctan exp log ln arg det dim ker deg gcd lim limsup liminf max min sup
    inf bmod Re Im leq geq neq leqslant geqslant cong mid nmid perp parallel subsetneq supset supseteq ni neg lnot land
    lor wedge vee oplus otimes star bullet dagger top intercal prime smallsetminus rightarrow leftrightarrow Leftarrow
    longrightarrow Longrightarrow Longleftrightarrow uparrow downarrow nearrow searrow dots cdots vdots ddots colon
    vert Vert lvert rvert lVert rVert oint iint bigcup bigcap varnothing varrho varpi varkappa imath hbar
"""
_ARGUMENTS = {
    **{name: 0 for symbol in SYMBOLS.values() for name in re.findall(r"\\([A-Za-z]+)", symbol)},
    **dict.fromkeys([*_NO_ARGUMENT.split(), *"{}|,;:! \\_%&#"], 0),
    **dict.fromkeys(_ONE_ARGUMENT.split(), 1),
    **dict.fromkeys(_TWO_ARGUMENTS.split(), 2),
}
"""The commands that are allowed, all of them in LaTeX, amsmath or amssymb, with how many arguments each takes."""
_ENVIRONMENTS = {
    **{name: name for name in ("aligned", "gathered", "cases", "array", "matrix", "smallmatrix")},
    **{f"{bracket}matrix": f"{bracket}matrix" for bracket in "pbBvV"},
    "align": "aligned",
    "split": "aligned",
    "gather": "gathered",
}
_TOKEN = re.compile(
    r"\\(?P<end>begin|end)\s*\{(?P<environment>\w+)\*?\}|\\(?P<font>text(?:rm|bf|it|tt)?)\s*\{(?P<words>[^{}\\]*)\}"
    r"|\\(?P<command>[A-Za-z]+|.)|\S"
)
_NO_OPERAND = ("}", "^", "_", "&", "\\\\", r"\right", "")


def safe_formula(latex: str) -> str | None:
    """Return a formula in ASCII, or None if it is faulty or uses a command that is not allowed."""
    if not mathml(latex):
        return None
    tokens = [_translated(token) for token in _TOKEN.finditer(one_line(latex))]
    allowed = [token for token in tokens if token is not None]
    if len(allowed) < len(tokens) or not _is_well_formed(allowed):
        return None
    return " ".join(allowed)  # the spaces also keep ^^ from spelling a character


def _translated(token: re.Match[str]) -> str | None:
    if token["environment"]:
        name = _ENVIRONMENTS.get(token["environment"])
        return name and f"\\{token['end']}{{{name}}}"
    if token["font"]:
        return f"{{\\{token['font']}{{{escaped(token['words'])}}}}}"
    if token["command"] in ("lt", "gt"):
        return "<" if token["command"] == "lt" else ">"
    if token["command"]:
        return token[0] if token["command"] in _ARGUMENTS else None
    if not token[0].isascii():
        return SYMBOLS.get(token[0])
    return None if token[0] in '\\%#$"' else token[0]


def _is_well_formed(tokens: list[str]) -> bool:
    """Return whether groups nest, columns are in an environment, and each command and script has its arguments."""
    closers: list[str] = []
    for position, token in enumerate(tokens):
        if token in ("{", r"\left") or token.startswith(r"\begin"):
            closers.append({"{": "}", r"\left": r"\right"}.get(token, token.replace("begin", "end")))
        elif token in ("}", r"\right") or token.startswith(r"\end"):
            if not closers or closers.pop() != token:
                return False
        elif token == "&" and not (closers and closers[-1].startswith(r"\end")):
            return False
        needed = 1 if token in ("^", "_") else _ARGUMENTS.get(token[1:], 0)
        if needed and not _has_operands(tokens[position + 1 :], needed):
            return False
    return not closers


def _has_operands(tokens: list[str], needed: int) -> bool:
    depth = 0
    for token in tokens:
        if depth == 0 and (token in _NO_OPERAND or token.startswith(r"\end")):
            return False
        if token in ("{", "}"):
            depth += 1 if token == "{" else -1
        if depth == 0:
            needed -= 1
            if not needed:
                return True
    return False
