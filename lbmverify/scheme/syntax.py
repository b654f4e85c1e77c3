"""The grammar of formulas. Text becomes a tree here, and is never handed to `eval` or `sympify`."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from lbmverify.errors import InputError, Location
from lbmverify.scheme import limits

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_BINDING = {"or": 0, "and": 1, "+": 3, "*": 4, "inv": 4, "neg": 4, "^": 6, "name": 7, "call": 7, "index": 7}
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>[A-Za-z_][A-Za-z0-9_]*)"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^()\[\],<>=])|(?P<other>\S))"
)
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau"
_PASTED = str.maketrans(
    dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", [*_GREEK.split(), "upsilon", "phi", "chi", "psi", "omega"], strict=True))
    | dict.fromkeys("−–—‐", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | {"⁄": "/", "∕": "/", "≤": "<=", "≥": ">=", "≠": "!=", "∞": "inf", "\N{ZERO WIDTH SPACE}": ""}
)

_OTHER_NUMBERS = (
    (r"([1-9]\d{0,2}),(\d{3})(?![\w.,])", r"write decimals with a point, \1.\2, and thousands with nothing, \1\2"),
    (r"(\d+),(\d+(?:[eE][-+]?\d+)?)(?![\w.,])", r"write decimals with a point: \1.\2"),
    (r"(\d+) +(\d+/\d+)", r"write a mixed number as a sum: (\1 + \2)"),
    (r"\d{1,3}[,_' ]\d{3}(?!\d)", "write a number with nothing between its digits"),
    (r"([\d.]+)([dD])([-+]?\d+)(?![\d.])", r"write an exponent with e, not \2: \1e\3"),
    (r"([\d.eE+-]+)(_\w+)", r"every number is exact, so leave out the \2"),
    (r"(\d*\.[\d.eE+-]*)([fFlL])(?![\w\[(])", r"leave out the \2 if it is C's suffix; to multiply, write \1*\2"),
    (r"([\d.]+)([ij])(?![\w\[(])", r"write \1*sqrt(-1) for an imaginary number, or \1*\2 to multiply"),
)
"""Patterns of numbers as other languages and countries write them, each with its advice. The first that fits counts."""
_OTHER_NOTATIONS = {
    **dict.fromkeys(("if", "then", "else", "?"), "a choice as if(condition, a, b)"),
    "√": "a root as sqrt(x)",
    "|": "a modulus as abs(x), and a choice of conditions with 'or'",
    "&": "'and'",
}


@dataclass(frozen=True)
class Node:
    """One operation of a formula.

    `op` is "number" or "name" (spelt by `text`); "call" or "index" (of the name `text`); "+" or "*" (of all `args`);
    "neg", "inv", "^", "and", "or", "not", or one of `COMPARISONS`.
    """

    op: str
    text: str = ""
    args: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def rewritten(self, rule: Callable[["Node"], "Node | None"]) -> "Node":
        """Return the tree with each outermost node that `rule` answers for replaced."""
        return rule(self) or replace(self, args=tuple(arg.rewritten(rule) for arg in self.args))


@dataclass(frozen=True)
class Formula:
    """An expression or a condition, with the text and the place that it came from."""

    text: str
    tree: Node
    location: Location | None = None

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self._written_out

    @cached_property
    def _written_out(self) -> str:
        return f"Formula({self.text!r}, {self.tree!r}, {self.location!r})"

    def names(self) -> set[str]:
        return set(self._names)

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(node.text for node in self.tree.walk() if node.op in ("name", "call", "index"))


@dataclass(frozen=True)
class Assignment:
    """`target = value`, where the target is a name, indexed or not."""

    target: Formula
    value: Formula

    def __str__(self) -> str:
        return f"{self.target} = {self.value}"

    @property
    def name(self) -> str:
        return self.target.tree.text

    @property
    def location(self) -> Location | None:
        return self.target.location


def plain(text: str) -> str:
    """Return `text` with what is pasted from a PDF, such as ω, − or ², spelt as on a keyboard."""
    if text.isascii():
        return str(text)
    text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda power: f"^({power[0]})", text)
    text = re.sub(r"^(\s*[-−]?[0-9]+)\s+(?=[¼-¾⅐-⅞]\s*$)", r"\1", text)
    text = re.sub(r"(?<![\w.])([0-9]+)([¼-¾⅐-⅞])", lambda mixed: f"({mixed[1]} + {mixed[2]})", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: f"({fraction[0]})", text)
    return unicodedata.normalize("NFKC", text).translate(_PASTED)


def parse(text: str, location: Location | None = None) -> Formula:
    """Return the formula in `text`. Errors point at `location`, or at the text's own."""
    location = getattr(text, "location", location)
    return _parsed(plain(text), location)


@lru_cache(maxsize=1 << 12)
def _parsed(text: str, location: Location | None) -> Formula:
    return Formula(text.strip(), _Parser(text, location).whole(), location)


def parse_assignment(text: str, location: Location | None = None) -> Assignment:
    """Return the assignment `target = value` in `text`."""
    location = getattr(text, "location", location)
    sides = re.split(r"(?<![<>=!])=(?!=)", plain(text), maxsplit=1)
    if len(sides) != 2:
        raise InputError(f"'{_short(text)}' is not an assignment; write 'name[time, node] = value'", location)
    target, value = (parse(side, location) for side in sides)
    if target.tree.op not in ("name", "index"):
        raise InputError(f"the left of = must be one value, not '{_short(target.text)}'; solve for it", location)
    return Assignment(target, value)


def unparsed(tree: Node) -> str:
    """Return text that parses to a formula of the same value as `tree`."""

    def operand(node: Node, level: int) -> str:
        binds = _BINDING.get(node.op, 2) if node.op != "number" else 4 if "/" in node.text else 7
        return f"({unparsed(node)})" if binds < level else unparsed(node)

    op, args = tree.op, tree.args
    if op in ("number", "name"):
        return tree.text
    if op in ("call", "index"):
        inside = ", ".join(map(unparsed, args))
        return f"{tree.text}({inside})" if op == "call" else f"{tree.text}[{inside}]"
    if op in ("neg", "inv", "not"):
        return {"neg": "-", "inv": "1/", "not": "not "}[op] + operand(args[0], {"neg": 4, "inv": 5, "not": 2}[op])
    if op == "+":
        rest = (f" - {operand(arg.args[0], 4)}" if arg.op == "neg" else f" + {operand(arg, 4)}" for arg in args[1:])
        return operand(args[0], 3) + "".join(rest)
    if op == "*":
        rest = (f"/{operand(arg.args[0], 5)}" if arg.op == "inv" else f"*{operand(arg, 5)}" for arg in args[1:])
        return operand(args[0], 4) + "".join(rest)
    return (op if op == "^" else f" {op} ").join(operand(arg, _BINDING.get(op, 2) + 1) for arg in args)


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 70 else text[:67] + "..."


def _advice_on_a_number(text: str) -> str:
    """Return how to write the number at the start of `text`, if it is in some other notation."""
    for pattern, advice in _OTHER_NUMBERS:
        if found := re.match(pattern, text):
            return found.expand(advice)
    return ""


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, text: str, location: Location | None) -> None:
        self.text = text
        self.location = location
        if len(text) > limits.FORMULA_CHARACTERS:
            raise self.error(f"a formula may have {limits.FORMULA_CHARACTERS} characters")
        matches = list(_TOKEN.finditer(text.rstrip()))
        self.starts = [match.start(str(match.lastgroup)) for match in matches]
        self.tokens = [(str(match.lastgroup), match[0].strip()) for match in matches]
        self.tokens.append(("end", ""))
        self.position = 0
        self.depth = 0

    def error(self, problem: str) -> InputError:
        return InputError(f"in '{_short(self.text)}': {problem}", self.location)

    def take(self, *texts: str) -> str:
        text = self.tokens[self.position][1]
        if text not in texts:
            return ""
        self.position += 1
        return text

    def unexpected(self, wanted: str = "") -> InputError:
        kind, text = self.tokens[self.position]
        last_kind, last = self.tokens[self.position - 1]
        if kind == "end":
            return self.error(f"{wanted or 'a value'} is missing at the end")
        if last_kind == "number" and (advice := _advice_on_a_number(self.text[self.starts[self.position - 1] :])):
            return self.error(advice)
        if text in _OTHER_NOTATIONS:
            return self.error(f"unexpected '{text}'; write {_OTHER_NOTATIONS[text]}")
        if (kind in ("name", "number") or text == "(") and (last_kind in ("name", "number") or last in (")", "]")):
            return self.error(f"an operator is missing; to multiply, write {last}*{text}")
        return self.error(f"unexpected '{text}'" + (f" where {wanted} should be" if wanted else ""))

    def whole(self) -> Node:
        tree = self.either()
        if self.tokens[self.position][0] != "end":
            raise self.unexpected()
        return tree

    def nested(self, level: Callable[[], Node]) -> Node:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise self.error(f"nested deeper than the limit of {limits.FORMULA_DEPTH}")
        tree = level()
        self.depth -= 1
        return tree

    def chain(self, level: Callable[[], Node], op: str, opposite: str = "", inverse: str = "") -> Node:
        parts = [level()]
        while sign := self.take(op, opposite or op):
            parts.append(level() if sign == op else Node(inverse, args=(level(),)))
        return parts[0] if len(parts) == 1 else Node(op, args=tuple(parts))

    def either(self) -> Node:
        return self.chain(lambda: self.chain(self.comparison, "and"), "or")

    def comparison(self) -> Node:
        if self.take("not"):
            return Node("not", args=(self.nested(self.comparison),))
        left, links = self.total(), []
        while sign := self.take(*COMPARISONS, "="):
            right = self.total()
            links.append(Node("==" if sign == "=" else sign, args=(left, right)))
            left = right
        return Node("and", args=tuple(links)) if len(links) > 1 else links[0] if links else left

    def total(self) -> Node:
        return self.chain(lambda: self.chain(self.signed, "*", "/", "inv"), "+", "-", "neg")

    def signed(self) -> Node:
        if sign := self.take("-", "+"):
            operand = self.nested(self.signed)
            return Node("neg", args=(operand,)) if sign == "-" else operand
        base = self.atom()
        return Node("^", args=(base, self.nested(self.signed))) if self.take("^", "**") else base

    def atom(self) -> Node:
        if self.take("("):
            return self.closed(self.nested(self.either), ")")
        kind, text = self.tokens[self.position]
        if kind not in ("number", "name") or text in ("and", "or", "not"):
            raise self.unexpected()
        self.position += 1
        if kind == "number":
            if len(text) > 1000 or abs(int(text.lower().partition("e")[2] or 0)) > limits.DECIMAL_EXPONENT:
                raise self.error(f"a number may have 1000 digits and an exponent of {limits.DECIMAL_EXPONENT}")
            return Node("number", str(Fraction(text)))
        if not (bracket := self.take("(", "[")):
            return Node("name", text)
        args = [self.nested(self.either)]
        while self.take(","):
            args.append(self.nested(self.either))
        op, closing = ("call", ")") if bracket == "(" else ("index", "]")
        return self.closed(Node(op, text, tuple(args)), closing)

    def closed(self, tree: Node, bracket: str) -> Node:
        if not self.take(bracket):
            raise self.unexpected(f"'{bracket}'")
        return tree
