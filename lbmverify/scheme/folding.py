"""Do the arithmetic on the plain numbers in a formula's tree, so that a term with the weight 0 is never read."""

import math
from dataclasses import replace
from fractions import Fraction

from lbmverify.algebra.arithmetic import RELATIONS
from lbmverify.scheme.syntax import Node

# Larger powers are left to the evaluation, which limits the length of its numbers.
_EXPONENTS = (1, 2, 3, 4)
_LARGEST_BASE = 1000


def number_of(tree: Node) -> Fraction | None:
    """Return the value of a tree that is one number, with or without a sign."""
    if tree.op == "neg" and (value := number_of(tree.args[0])) is not None:
        return -value
    return Fraction(tree.text) if tree.op == "number" else None


def number_node(value: Fraction | int) -> Node:
    """Return the tree of one number."""
    size = Node("number", str(abs(value)))
    return size if value >= 0 else Node("neg", args=(size,))


def folded(tree: Node, throughout: bool = False) -> Node:
    """Return an equal tree whose top operation, or every operation, is simplified where its arguments are numbers."""
    if throughout:
        tree = replace(tree, args=tuple(folded(arg, throughout) for arg in tree.args))
    values = [number_of(arg) for arg in tree.args]
    numbers = [value for value in values if value is not None]
    others = [arg for arg, value in zip(tree.args, values, strict=True) if value is None]
    if tree.op == "+":
        return _sum(sum(numbers, Fraction(0)), others)
    if tree.op == "*":
        return _product(math.prod(numbers, start=Fraction(1)), others)
    if tree.op == "neg" and numbers:
        return number_node(-numbers[0])
    if tree.op == "neg" and others[0].op == "neg":
        return others[0].args[0]
    if tree.op == "inv" and numbers and numbers[0] != 0:
        return number_node(1 / numbers[0])
    if tree.op == "^" and not others:
        base, exponent = numbers
        if exponent in _EXPONENTS and abs(base.numerator) < _LARGEST_BASE:
            return number_node(base ** int(exponent))
    if tree.op == "call" and tree.text == "if" and len(tree.args) == 3:
        return _choice(tree)
    return tree


def _sum(constant: Fraction, terms: list[Node]) -> Node:
    if constant != 0 or not terms:
        terms = [*terms, number_node(constant)]
    return _joined("+", terms)


def _product(constant: Fraction, factors: list[Node]) -> Node:
    if constant == 0 or not factors:
        return number_node(constant)
    if abs(constant) != 1 or factors[0].op == "inv":
        factors = [number_node(abs(constant)), *factors]
    size = _joined("*", factors)
    return size if constant > 0 else folded(Node("neg", args=(size,)))


def _choice(tree: Node) -> Node:
    condition, then, otherwise = tree.args
    if condition.op in RELATIONS:
        left, right = map(number_of, condition.args)
        if left is not None and right is not None:
            return then if RELATIONS[condition.op](left, right) else otherwise
    return tree


def _joined(op: str, args: list[Node]) -> Node:
    return args[0] if len(args) == 1 else Node(op, args=tuple(args))
