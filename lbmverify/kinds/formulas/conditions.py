"""Decide an equation or an inequality in the parameters, at a point or throughout a region."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.identities import is_true, is_zero
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.kind import Case, Finding, Unproved, all_of
from lbmverify.claims.proofs import undefined_point
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope, Undefined
from lbmverify.scheme.syntax import COMPARISONS, Formula, Node


def _watched(scope: Scope) -> tuple[Scope, list[Condition]]:
    """Return a scope that keeps its demands to itself, and the list of them."""
    demands: list[Condition] = []
    return replace(scope, demand=demands.append), demands


def statement(scope: Scope, formula: Formula) -> Condition:
    """Return the condition that a formula is defined and true."""
    scope, demands = _watched(scope)
    try:
        condition = scope.condition(formula)
    except Undefined:
        return sympy.false
    return sympy.And(condition, *demands)


def defined_value(scope: Scope, formula: Formula) -> Expr | None:
    """Return a formula's value, or None if it is nowhere defined."""
    try:
        value = scope.value(formula)
    except Undefined:
        return None
    return None if is_undefined(value) else value


def holds_at(scope: Scope, formula: Formula) -> Finding:
    """Return whether a condition holds, where every name has a number."""
    try:
        holds = is_true(scope.condition(formula), {})
    except Undefined as fault:
        return Finding(False, Evidence.CERTIFIED, formula.text, f"undefined: {fault.message}", formula.location)
    found = "true" if holds else f"false: {', '.join(_sides(scope, formula, formula.tree))}"
    return Finding(holds, Evidence.CERTIFIED, formula.text, found, formula.location)


def _sides(scope: Scope, formula: Formula, node: Node) -> Iterator[str]:
    """Yield the two values of each comparison in a condition."""
    if node.op in COMPARISONS:
        yield _against(*(defined_value(scope, replace(formula, tree=side)) for side in node.args))
    else:
        for part in node.args:
            yield from _sides(scope, formula, part)


def _against(*values: Expr | None) -> str:
    return " against ".join("undefined" if value is None else written(value) for value in values)


def holds_throughout(case: Case[Any, Any], scope: Scope, formula: Formula) -> Finding | Unproved:
    """Return the proof of a condition over the case's region, or the point where it is false, to be checked."""
    condition = statement(scope, formula)
    if (point := case.region.counterexample(condition)) is not None:
        return Unproved(f"{formula} is false or undefined at a point", [point])
    return Finding(True, Evidence.PROVED, formula.text, "true throughout", formula.location)


def equal_at(scope: Scope, left: Formula, right: Formula) -> Finding:
    """Return whether two formulas have the same value, where every name has a number."""
    first, second = defined_value(scope, left), defined_value(scope, right)
    holds = first is not None and second is not None and is_zero(first - second)
    found = "identical" if holds else _against(first, second)
    return Finding(holds, Evidence.CERTIFIED, f"{left} = {right}", found, right.location)


def equal_throughout(case: Case[Any, Any], scope: Scope, left: Formula, right: Formula) -> Finding | Unproved:
    """Return the proof that two formulas are equal over the case's region, or a point where that is in doubt."""
    scope, demands = _watched(scope)
    first, second = defined_value(scope, left), defined_value(scope, right)
    if first is None or second is None:
        return Unproved(f"{left if first is None else right} is undefined in the region")
    point = undefined_point(case, [])
    if point is None:
        point = case.region.counterexample(sympy.And(*demands))
    if point is None and not _is_identity(first - second):
        point = case.region.counterexample(sympy.Eq(first, second, evaluate=False))
    if point is not None:
        return Unproved(f"{left} = {right} is false or undefined at a point", [point])
    return Finding(True, Evidence.PROVED, f"{left} = {right}", "identical", right.location)


def _is_identity(difference: Expr) -> bool:
    """Return whether a difference is proved to be zero everywhere, and not only in a region."""
    try:
        return is_zero(difference)
    except Inconclusive:
        return False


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
