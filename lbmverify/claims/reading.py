"""Read a claim's formulas without its kind: the names that they use, and their values with the rest unknown."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy

from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.scope import BUILT_IN, Function, Macro, Scope
from lbmverify.scheme.syntax import Formula, Node


def names_in(formulas: Iterable[Formula], macros: Mapping[str, Macro]) -> set[str]:
    """Return the names that some formulas read, also through macros. Arguments and the indices of sums don't count."""
    names: set[str] = set()
    pending = [_free_names(formula.tree) for formula in formulas]
    while pending:
        new = pending.pop() - names
        names |= new
        pending += [_free_names(macros[name].body.tree) - set(macros[name].arguments) for name in new if name in macros]
    return names


def _free_names(node: Node) -> set[str]:
    if node.op == "call" and node.text in ("sum", "product") and len(node.args) == 4:
        term, index, first, last = node.args
        return {node.text} | (_free_names(term) - {index.text}) | _free_names(first) | _free_names(last)
    own = {node.text} if node.op in ("name", "call", "index") else set()
    return own.union(*map(_free_names, node.args))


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
