"""The one formula printer: exact values as a scheme file writes them, and as LaTeX."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

_FUNCTIONS = {"Abs": "abs", "ceiling": "ceil", "conjugate": "conj", "Min": "min", "Max": "max", "Mod": "mod"}


class _Text(StrPrinter):  # type: ignore[misc]
    def _print_Function(self, value: Expr) -> str:
        name = value.func.__name__
        return f"{_FUNCTIONS.get(name, name)}({self.stringify(value.args, ', ')})"

    _print_Min = _print_Max = _print_Function

    def _print_ImaginaryUnit(self, _: Expr) -> str:
        return "sqrt(-1)"

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"

    def _print_Piecewise(self, value: Expr) -> str:
        text = self._print(value.args[-1].expr)
        for branch, condition in reversed(value.args[:-1]):
            text = f"if({self._print(condition)}, {self._print(branch)}, {text})"
        return str(text)

    def _print_ITE(self, condition: Any) -> str:
        return str(self._print(condition.to_nnf()))

    def _print_Relational(self, relation: Any) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op} {self._print(relation.rhs)}"

    def _print_And(self, condition: Any) -> str:
        word = f" {condition.func.__name__.lower()} "
        return f"({word.join(sorted(map(self._print, condition.args)))})"

    _print_Or = _print_And

    def _print_Not(self, condition: Any) -> str:
        return f"(not {self._print(condition.args[0])})"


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


@lru_cache(maxsize=1024)
def written(value: Expr) -> str:
    """Return an expression as a scheme file would write it."""
    return str(_Text().doprint(value)).replace("**", "^")


def latex(value: Expr) -> str:
    return str(_Latex().doprint(value))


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
        line += (f" {'-' if negative else '+'} " if line else "-" * negative) + product
    return line or "0"
