"""One text for all the ways to type a formula, so that reformatting a spec changes nothing that it says.

Terms and factors are sorted, and numbers are multiplied out. Nothing is cancelled, as `x/x` is not 1 at x = 0.
"""

import math
import re
from fractions import Fraction
from typing import Any

from lbmverify.errors import InputError
from lbmverify.scheme.syntax import Node, parse

_MIRRORED = {">": "<", ">=": "<="}
_COMMUTATIVE = ("+", "*", "and", "or", "==", "!=")
_BETWEEN_FORMULAS = re.compile(r"(: | = )")


def normal_form(data: Any) -> str:
    """Return the normal form of some JSON, whose strings may be formulas, assignments or `KEY: FORMULA`."""
    if isinstance(data, dict):
        return str(sorted((normal_form(key), normal_form(value)) for key, value in data.items()))
    if isinstance(data, list):
        return str(list(map(normal_form, data)))
    if isinstance(data, str):
        return "".join(map(_of_text, _BETWEEN_FORMULAS.split(data)))
    return f"<{data}>"


def _of_text(text: str) -> str:
    try:
        return _spelt(_normal(parse(text).tree))
    except InputError:
        return f"<{text}>"


def _spelt(node: Node) -> str:
    return f"({' '.join([node.op, node.text, *map(_spelt, node.args)])})"


def _number(value: Fraction | int) -> Node:
    return Node("number", str(value))


def _normal(node: Node) -> Node:
    op, args = node.op, [_normal(arg) for arg in node.args]
    if op == "neg":
        op, args = "*", [_number(-1), *args]
    if op in _MIRRORED:
        op, args = _MIRRORED[op], args[::-1]
    if op == "inv" and args[0].op == "number" and args[0].text != "0":
        return _number(1 / Fraction(args[0].text))
    if op in ("+", "*", "and", "or"):
        args = [part for arg in args for part in (arg.args if arg.op == op else [arg])]
    if op in ("+", "*"):
        numbers = [Fraction(arg.text) for arg in args if arg.op == "number"]
        constant, neutral = (sum(numbers), 0) if op == "+" else (math.prod(numbers), 1)
        args = [arg for arg in args if arg.op != "number"]
        if constant != neutral or not args:
            args.append(_number(constant))
        if len(args) == 1:
            return args[0]
    return Node(op, node.text, tuple(sorted(args, key=_spelt) if op in _COMMUTATIVE else args))
