"""Decide an equation or an inequality in the parameters, at a point or throughout a region."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.identities import is_plain_identity
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import undefined_point
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified, proved
from lbmverify.claims.witnesses import NoValue, false_condition, nonzero
from lbmverify.scheme.printing import written
from lbmverify.scheme.scope import Scope, Undefined
from lbmverify.scheme.syntax import COMPARISONS, Formula, Node


def _with_own_demands(scope: Scope) -> tuple[Scope, list[Condition]]:
    """Return a scope that keeps its demands to itself, and the list of them."""
    demands: list[Condition] = []
    return replace(scope, demand=demands.append), demands


def statement(scope: Scope, formula: Formula) -> Condition:
    """Return the condition that a formula is defined and true."""
    scope, demands = _with_own_demands(scope)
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


def holds_at(scope: Scope, formula: Formula) -> Judgement:
    """Return whether a condition holds, where every name has a number."""
    try:
        witness = false_condition(scope.condition(formula))
    except Undefined as fault:
        return certified(NoValue(fault), formula.text, f"undefined: {fault.message}", formula.location)
    found = f"false: {', '.join(_sides(scope, formula, formula.tree))}" if witness else "true"
    return certified(witness, formula.text, found, formula.location)


def _sides(scope: Scope, formula: Formula, node: Node) -> Iterator[str]:
    """Yield the two values of each comparison in a condition."""
    if node.op in COMPARISONS:
        yield _against(*(defined_value(scope, replace(formula, tree=side)) for side in node.args))
    else:
        for part in node.args:
            yield from _sides(scope, formula, part)


def _against(*values: Expr | None) -> str:
    return " against ".join("undefined" if value is None else written(value) for value in values)


def holds_throughout(case: Case[Any, Any], scope: Scope, formula: Formula) -> Judgement | Unproved:
    """Return the proof of a condition over the case's region, or the point where it is false, to be checked."""
    point = case.region.counterexample(statement(scope, formula))
    if point is not None:
        return Unproved(f"{formula} is false or undefined at a point", [point], doubtful=True)
    return proved(formula.text, "true throughout", formula.location)


def equal_at(scope: Scope, left: Formula, right: Formula) -> Judgement:
    """Return whether two formulas have the same value, where every name has a number."""
    expected = f"{left} = {right}"
    try:
        first, second = scope.value(left), scope.value(right)
    except Undefined as fault:
        found = _against(defined_value(scope, left), defined_value(scope, right))
        return certified(NoValue(fault), expected, found, right.location)
    witness = nonzero(first - second)
    return certified(witness, expected, _against(first, second) if witness else "identical", right.location)


def equal_throughout(case: Case[Any, Any], scope: Scope, left: Formula, right: Formula) -> Judgement | Unproved:
    """Return the proof that two formulas are equal over the case's region, or a point where they are not."""
    scope, demands = _with_own_demands(scope)
    first, second = defined_value(scope, left), defined_value(scope, right)
    if first is None or second is None:
        return Unproved(f"{left if first is None else right} is undefined in the region", doubtful=True)
    point = undefined_point(case, [])
    if point is None:
        point = case.region.counterexample(sympy.And(*demands))
    if point is None and not is_plain_identity(first - second):
        point = case.region.counterexample(sympy.Eq(first, second, evaluate=False))
    if point is not None:
        return Unproved(f"{left} = {right} is false or undefined at a point", [point], doubtful=True)
    return proved(f"{left} = {right}", "identical", right.location)


def together(proofs: Iterable[Judgement | Unproved], **more: Any) -> Judgement | Unproved:
    """Return the proof of several expectations: a refutation, or else every doubt, or else all the findings."""
    proofs = list(proofs)
    findings = [each for each in proofs if isinstance(each, Judgement)]
    doubts = [each for each in proofs if not isinstance(each, Judgement)]
    if not doubts or not all(finding.holds for finding in findings):
        return all_of(findings, **more)
    gravest = max(doubts, key=lambda doubt: doubt.doubtful)
    return replace(gravest, points=[point for doubt in doubts for point in doubt.points])
