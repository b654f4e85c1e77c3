"""Print exact values and sums of them, as a scheme file writes them and as LaTeX."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import sympy
from sympy import Expr
from sympy.printing.latex import LatexPrinter

from lbmverify.algebra.decide.text import written as written


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print_Symbol(self, name: Any, style: str = "plain") -> str:
        if indexed := re.fullmatch(r"(\w+)\[([^,]*)(?:, (.*))?\]", name.name):
            stem, time, node = super()._print_Symbol(sympy.Symbol(indexed[1])), indexed[2], indexed[3]
            return (f"{{{stem}}}" if "_" in stem else stem) + (f"_{{{node}}}" if node else "") + f"^{{{time}}}"
        return r"\Delta x" if name.name == "dx" else str(super()._print_Symbol(name, style))

    def _print_Pow(self, power: Expr) -> str:
        if power.base.is_Symbol and "[" in power.base.name and power.exp.is_positive:
            return rf"\left({self._print(power.base)}\right)^{{{self._print(power.exp)}}}"
        return str(super()._print_Pow(power))

    def _hprint_Function(self, name: str) -> str:
        if flux := re.fullmatch(r"flux('*)(?:_(\w+))?", name):
            return rf"\varphi{flux[1]}" + (f"_{{{self._print(sympy.Symbol(flux[2]))}}}" if flux[2] else "")
        return str(super()._hprint_Function(name))


def latex(value: Expr) -> str:
    return str(_Latex().doprint(value))


def bare(value: Expr) -> str:
    """Return a value as `written` does, and a condition without its outermost brackets."""
    text = written(value)
    return text[1:-1] if isinstance(value, sympy.And | sympy.Or) else text


def sum_text(terms: Iterable[tuple[Expr, Expr]]) -> str:
    """Return the sum of weight times term, in the order given."""
    return _sum(terms, written, "({})", "*")


def sum_latex(terms: Iterable[tuple[Expr, Expr]]) -> str:
    return _sum(terms, latex, r"\left({}\right)", r" \, ")


def _sum(terms: Iterable[tuple[Expr, Expr]], write: Callable[[Expr], str], bracket: str, times: str) -> str:
    line = ""
    for weight, term in terms:
        negative = not weight.is_Add and weight.could_extract_minus_sign()
        parts = [part for part in (-weight if negative else weight, term) if part != 1]
        product = times.join(bracket.format(write(part)) if part.is_Add else write(part) for part in parts) or "1"
        if line:
            line += f" - {product}" if negative else f" + {product}"
        else:
            line = f"-{product}" if negative else product
    return line or "0"
