"""Do the arithmetic on the plain numbers in a formula's tree, so that a term with the weight 0 is never read."""

import math
from dataclasses import replace
from fractions import Fraction

from lbmverify.algebra.arithmetic import RELATIONS
from lbmverify.scheme.syntax import Node


def number_of(tree: Node) -> Fraction | None:
    """Return the value of a tree that is one number, with or without a sign."""
    if tree.op == "neg" and (value := number_of(tree.args[0])) is not None:
        return -value
    return Fraction(tree.text) if tree.op == "number" else None


def folded(tree: Node, throughout: bool = False) -> Node:
    """Return an equal tree whose top operation, or every operation, is simplified where its arguments are numbers."""
    if throughout:
        tree = replace(tree, args=tuple(folded(arg, throughout) for arg in tree.args))
    values = [number_of(arg) for arg in tree.args]
    numbers = [value for value in values if value is not None]
    others = [arg for arg, value in zip(tree.args, values, strict=True) if value is None]
    if tree.op == "+":
        return _joined("+", others + [_number(sum(numbers, Fraction(0)))] * (sum(numbers) != 0 or not others))
    if tree.op == "*":
        factor = math.prod(numbers, start=Fraction(1))
        if factor == 0 or not others:
            return _number(factor)
        product = _joined("*", [_number(abs(factor))] * (abs(factor) != 1 or others[0].op == "inv") + others)
        return product if factor > 0 else folded(Node("neg", args=(product,)))
    if tree.op == "neg" and (numbers or others[0].op == "neg"):
        return _number(-numbers[0]) if numbers else others[0].args[0]
    if tree.op == "inv" and numbers and numbers[0]:
        return _number(1 / numbers[0])
    if tree.op == "^" and not others and numbers[1] in (1, 2, 3, 4) and abs(numbers[0].numerator) < 1000:
        return _number(numbers[0] ** int(numbers[1]))
    if tree.op == "call" and tree.text == "if" and len(tree.args) == 3 and tree.args[0].op in RELATIONS:
        left, right = map(number_of, tree.args[0].args)
        if left is not None and right is not None:
            return tree.args[1 if RELATIONS[tree.args[0].op](left, right) else 2]
    return tree


def _number(value: Fraction) -> Node:
    size = Node("number", str(abs(value)))
    return size if value >= 0 else Node("neg", args=(size,))


def _joined(op: str, args: list[Node]) -> Node:
    return args[0] if len(args) == 1 else Node(op, args=tuple(args))
