"""The one formula printer. What it prints is read back, by the grammar of scheme files, as the same value."""

from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import Expr
from sympy.printing.str import StrPrinter

from lbmverify.algebra.decide.logic import Condition, plain

_RENAMED = {"Abs": "abs", "ceiling": "ceil", "conjugate": "conj", "Min": "min", "Max": "max", "Mod": "mod"}
_SPELT_OUT = {
    "cot": "(cos({0})/sin({0}))",
    "coth": "(cosh({0})/sinh({0}))",
    "acot": "atan(1/({0}))",
    "asinh": "log({0} + sqrt(({0})^2 + 1))",
    "acosh": "log({0} + sqrt({0} + 1)*sqrt({0} - 1))",
    "atanh": "((log({0} + 1) - log(1 - ({0})))/2)",
    "arg": "im(log({0}))",
    "atan2": "im(log({1} + sqrt(-1)*({0})))",
}
"""Functions that SymPy brings in, and that the grammar lacks."""
_UNDEFINED = "(1/0)"
_DIGITS = 1000
"""The most that the grammar reads as one number. Python itself refuses to print more than 4300."""
_LONG = 10**_DIGITS


def _always(text: str) -> Callable[[object, object], str]:
    return lambda printer, value: text


class _Text(StrPrinter):  # type: ignore[misc]
    _print_ImaginaryUnit = _always("sqrt(-1)")
    _print_Exp1 = _always("exp(1)")
    _print_Infinity = _always("inf")
    _print_NegativeInfinity = _always("-inf")
    _print_NaN = _print_ComplexInfinity = _always(_UNDEFINED)
    _print_BooleanTrue = _always("0 == 0")
    _print_BooleanFalse = _always("0 != 0")

    def _print_Dummy(self, name: Expr) -> str:
        return str(name.name)

    def _print_Rational(self, number: Expr) -> str:
        if number.q == 1:
            return _whole(number.p)
        whole, rest = divmod(number.p, number.q)
        if abs(number.p) >= _LONG > rest:
            return f"({_whole(whole)} + {rest}/{_whole(number.q)})"
        return f"{_whole(number.p)}/{_whole(number.q)}"

    _print_Integer = _print_Rational

    def _print_ComplexRootOf(self, root: Expr) -> str:
        return f"root({self._print(root.poly.as_expr(sympy.Symbol('x')))}, {root.index + 1})"

    def _print_Function(self, value: Expr) -> str:
        name, args = value.func.__name__, [self._print(arg) for arg in value.args]
        if name in _SPELT_OUT and value.func is getattr(sympy, name):
            return _SPELT_OUT[name].format(*args)
        return f"{_RENAMED.get(name, name)}({', '.join(args)})"

    _print_Min = _print_Max = _print_Function

    def _print_Piecewise(self, value: Expr) -> str:
        text = _UNDEFINED
        for branch, condition in reversed(value.args):
            taken = self._print(branch)
            text = taken if condition is sympy.true else f"if({self._print(condition)}, {taken}, {text})"
        return text

    def _print_Relational(self, relation: Condition) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op} {self._print(relation.rhs)}"

    def _print_And(self, condition: Condition) -> str:
        word = f" {condition.func.__name__.lower()} "
        return f"({word.join(sorted(map(self._print, condition.args)))})"

    _print_Or = _print_And

    def _print_Not(self, condition: Condition) -> str:
        return f"(not {self._print(condition.args[0])})"

    def _print_ITE(self, condition: Condition) -> str:
        return str(self._print(plain(condition)))

    _print_Implies = _print_Xor = _print_Equivalent = _print_ITE


def _whole(number: int) -> str:
    """Return an integer, as a power or as a sum of blocks of digits if it is too long for one number."""
    if abs(number) < _LONG:
        return str(number)
    if number < 0:
        return f"-{_whole(-number)}"
    for base in range(2, 100):
        exponent = sympy.multiplicity(base, number)
        if base**exponent == number:
            return f"({base}^{exponent})"
    blocks: list[str] = []
    while number:
        number, block = divmod(number, _LONG)
        blocks.append(f"{block}*10^{len(blocks) * _DIGITS}")
    return f"({' + '.join(reversed(blocks))})"


@lru_cache(maxsize=1024, typed=True)
def written(value: Expr | Condition) -> str:
    """Return a value or a condition as a scheme file would write it.

    >>> written(sympy.I / 2 + sympy.Symbol("C") ** 2)
    'C^2 + sqrt(-1)/2'
    """
    return str(_Text().doprint(value)).replace("**", "^")
