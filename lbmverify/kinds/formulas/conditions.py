"""Decide an equation or an inequality in the parameters, at a point or throughout a region."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.identities import is_identity, is_true, is_zero
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.kind import Case, Finding, Unproved, all_of
from lbmverify.claims.proofs import undefined_point
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import COMPARISONS, Formula, Node

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def statement(scope: Scope, formula: Formula) -> Any:
    """Return a condition in which no comparison is evaluated or negated, so that an undefined one is false."""

    def built(node: Node, wanted: bool) -> Any:
        if node.op == "not":
            return built(node.args[0], not wanted)
        if node.op in ("and", "or"):
            return (sympy.And if (node.op == "and") == wanted else sympy.Or)(*(built(arg, wanted) for arg in node.args))
        if node.op not in COMPARISONS:
            raise InputError("expected a condition, such as 'omega < 2'", formula.location)
        sides = [defined_value(scope, replace(formula, tree=side)) for side in node.args]
        if None in sides:
            return sympy.false
        defined = (sympy.Ne(each, 0) for each in _divisors(scope, formula, node))
        return sympy.And(sympy.Rel(*sides, node.op if wanted else _OPPOSITE[node.op], evaluate=False), *defined)

    return built(formula.tree, True)


def defined_value(scope: Scope, formula: Formula) -> Expr | None:
    """Return a formula's value, or None if it divides by zero."""
    try:
        value = scope.value(formula)
    except InputError as error:
        if "division by zero" not in error.message:
            raise
        return None
    return None if is_undefined(value) else value


def holds_at(scope: Scope, formula: Formula) -> Finding:
    """Return whether a condition holds, where every name has a number."""
    condition = statement(scope, formula)
    holds = is_true(condition, {})
    sides = sorted(f"{written(each.lhs)} against {written(each.rhs)}" for each in condition.atoms(sympy.Rel))
    found = "true" if holds else f"false: {', '.join(sides)}" if sides else "a division by zero"
    return Finding(holds, Evidence.CERTIFIED, formula.text, found, formula.location)


def holds_throughout(case: Case[Any, Any], scope: Scope, formula: Formula) -> Finding | Unproved:
    """Return the proof of a condition over the case's region, or the point where it is false, to be checked."""
    condition = statement(scope, formula)
    if point := case.region.counterexample(condition):
        return Unproved(f"{formula} is false or undefined at a point", [point])
    return Finding(True, Evidence.PROVED, formula.text, "true throughout", formula.location)


def equal_at(scope: Scope, left: Formula, right: Formula) -> Finding:
    """Return whether two formulas have the same value, where every name has a number."""
    first, second = defined_value(scope, left), defined_value(scope, right)
    holds = first is not None and second is not None and is_zero(first - second)
    both = (written(each) if each is not None else "undefined" for each in (first, second))
    found = "identical" if holds else " against ".join(both)
    return Finding(holds, Evidence.CERTIFIED, f"{left} = {right}", found, right.location)


def equal_throughout(case: Case[Any, Any], scope: Scope, left: Formula, right: Formula) -> Finding | Unproved:
    """Return the proof that two formulas are equal over the case's region, or a point where that is in doubt."""
    first, second = defined_value(scope, left), defined_value(scope, right)
    if first is None or second is None:
        return Unproved("a denominator vanishes in the region")
    point = undefined_point(case, [*divisions(scope, left), *divisions(scope, right)])
    if first.has(sympy.tan, sympy.log) or second.has(sympy.tan, sympy.log):
        return Unproved("a tangent or a logarithm may be infinite in the region", [point] if point else [])
    if not point and not is_identity(first - second):
        point = case.region.counterexample(sympy.Eq(first, second, evaluate=False))
    if point:
        return Unproved(f"{left} = {right} is false or undefined at a point", [point])
    return Finding(True, Evidence.PROVED, f"{left} = {right}", "identical", right.location)


def together(proofs: Iterable[Finding | Unproved], **more: Any) -> Finding | Unproved:
    """Return the proof of several expectations: a refutation, or else every doubt, or else all the findings."""
    proofs = list(proofs)
    findings = [each for each in proofs if isinstance(each, Finding)]
    doubts = [each for each in proofs if isinstance(each, Unproved)]
    if doubts and all(finding.holds for finding in findings):
        return Unproved(doubts[0].reason, [point for doubt in doubts for point in doubt.points])
    return all_of(findings, **more)


def divisions(scope: Scope, formula: Formula) -> list[Expr]:
    """Return values whose denominators are all that a formula divides by. It has none if it is nowhere defined."""
    value = defined_value(scope, formula)
    return [] if value is None else [value, *(1 / each for each in _divisors(scope, formula, formula.tree))]


def _divisors(scope: Scope, formula: Formula, node: Node) -> Iterator[Expr]:
    """Yield what a formula divides by as it is written, since SymPy cancels C/C. Sums and choices are not entered."""
    if node.op in ("name", "call") and node.text in scope.macros and node.text not in scope.names:
        macro = scope.macros[node.text]
        arguments = dict(zip(macro.arguments, node.args, strict=True))
        body = macro.body.tree.rewritten(lambda each: arguments.get(each.text) if each.op == "name" else None)
        yield from _divisors(scope, formula, body)
    elif not (node.op == "call" and node.text in ("sum", "product", "if")):
        if node.op == "inv" or (node.op == "^" and scope.value(replace(formula, tree=node.args[1])).is_negative):
            yield scope.value(replace(formula, tree=node.args[0]))
        for argument in node.args:
            yield from _divisors(scope, formula, argument)
