"""Read a claim's formulas without its kind: the names that they use, and their values with the rest unknown."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy

from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.scope import BUILT_IN, Function, Macro, Scope
from lbmverify.scheme.syntax import Formula


def names_in(formulas: Iterable[Formula], macros: Mapping[str, Macro]) -> set[str]:
    """Return the names in some formulas, and in the macros that they use."""
    names: set[str] = set()
    pending = list(formulas)
    while pending:
        new = pending.pop().names() - names
        names |= new
        pending += [macros[name].body for name in new if name in macros]
    return names


def open_scope(scope: Scope, formula: Formula) -> Scope:
    """Return `scope` with an unknown for each name, function and indexed value that a kind would supply."""
    names, functions = {}, {}
    for each in (formula, *(macro.body for macro in scope.macros.values())):
        for node in each.tree.walk():
            if node.text in scope.macros or node.text in scope.names or node.text in BUILT_IN:
                continue
            if node.op == "name":
                names[node.text] = symbol(node.text)
            elif node.op == "call":
                functions[node.text] = Function(len(node.args), sympy.Function(node.text))
    return replace(
        scope.including(names), functions=functions, indexed=lambda name, indices: sympy.Function(name)(*indices)
    )
