"""Rules for the whole library about FLINT, checked on its source."""

import ast
from pathlib import Path

import pytest

import lbmverify

PACKAGE = Path(lbmverify.__file__).parent


def unguarded_eliminations(tree):
    """FLINT's own methods cannot be interrupted, so `algebra.polynomials` sizes the work before it calls them."""
    for node in ast.walk(tree):
        is_method_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
        if is_method_call and node.func.attr in ("resultant", "discriminant"):
            yield node.lineno


def leaks_of_precision(tree):
    """The precision is global. An assignment leaves it changed, and so does a yield inside `with ctx.workprec`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and node.attr in ("prec", "dps"):
            yield node.lineno
        if isinstance(node, ast.With) and any("workprec" in ast.unparse(item) for item in node.items):
            yield from (inner.lineno for inner in ast.walk(node) if isinstance(inner, ast.Yield | ast.YieldFrom))


def places(rule, words):
    """Return where the library breaks a rule. Only files with one of the words are parsed."""
    found = []
    for path in sorted(PACKAGE.rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        if any(word in text for word in words):
            found += [(path.relative_to(PACKAGE).as_posix(), line) for line in rule(ast.parse(text))]
    return found


def test_there_is_one_way_into_flints_resultant():
    found = places(unguarded_eliminations, [".resultant", ".discriminant"])
    assert [path for path, _ in found] == ["algebra/polynomials.py"], found


def test_nothing_leaves_the_precision_changed():
    assert places(leaks_of_precision, [".prec", ".dps", "workprec"]) == []


@pytest.mark.parametrize("source", ["ctx.prec = 99", "ctx.dps += 9", "with ctx.workprec(99):\n    yield 1"])
def test_a_leak_of_precision_is_seen(source):
    assert list(leaks_of_precision(ast.parse(source)))
