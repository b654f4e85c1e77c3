"""The cases that a claim's `for` and `where` make."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.decide.operations import realness
from lbmverify.algebra.identities import is_true, singular
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case, Onward, refuse_hidden
from lbmverify.claims.claim import Claim
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.ranges import Between, Steps
from lbmverify.claims.reading import names_in
from lbmverify.errors import InputError
from lbmverify.scheme import limits
from lbmverify.scheme.scheme import resolved
from lbmverify.scheme.scope import Scope, Undefined
from lbmverify.scheme.syntax import Formula


@dataclass(frozen=True)
class _Choice:
    """One item from each list in `for`, for the names so far."""

    values: dict[str, Expr]
    formulas: tuple[Formula, ...] = ()
    """The items that are formulas."""
    onward: dict[str, Steps] = field(default_factory=dict)


def cases_of(claim: Claim) -> list[Case[Any, Any]]:
    """Return one case for each combination of listed values that `where` lets through."""
    defaults = claim.scheme.defaults if claim.scheme else {}
    scope = Scope({name: symbol(name) for name in (*defaults, *claim.ranges)}, claim.macros, hidden=refuse_hidden)
    order = _order(claim)
    choices = list(itertools.islice(_choices(claim, scope, order, _Choice(dict(defaults))), limits.CASES + 1))
    if len(choices) > limits.CASES:
        raise InputError(f"'for' makes more than the limit of {limits.CASES} cases", claim.location)
    cases = [case for choice in choices if (case := _case(claim, order, choice))]
    for case in cases:
        _check_tolerance(claim, case)
    return cases


def _order(claim: Claim) -> list[str]:
    """Return the names in `for`, each after those that its range depends on."""
    needs = {
        name: sorted(names_in(values.formulas(), claim.macros) & set(claim.ranges))
        for name, values in claim.ranges.items()
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise InputError(f"names in 'for' depend on each other: {' -> '.join(error.args[1])}", claim.location) from None


def _choices(claim: Claim, scope: Scope, names: list[str], choice: _Choice) -> Iterator[_Choice]:
    if not names:
        yield choice
        return
    for longer in _options(claim, scope, names[0], choice):
        yield from _choices(claim, scope, names[1:], longer)


def _options(claim: Claim, scope: Scope, name: str, choice: _Choice) -> Iterator[_Choice]:
    """Yield `choice` with each value of one more name. An interval or an endless range leaves the name a symbol."""
    values = claim.ranges[name]
    as_symbol = {**choice.values, name: symbol(name)}
    if isinstance(values, Between):
        yield replace(choice, values=as_symbol)
        return
    for item in values.items:
        if isinstance(item, Formula):
            yield replace(choice, values={**choice.values, name: scope.value(item)}, formulas=(*choice.formulas, item))
        elif item.last is None:
            yield replace(choice, values=as_symbol, onward={**choice.onward, name: item})
        else:
            known = replace(scope, names={**scope.names, **resolved(choice.values, claim.location)})
            first, last, step = map(known.integer, (item.first, item.last, item.step))
            if step < 1 or (last - first) // step >= limits.CASES:
                raise InputError(f"a range has a positive step and at most {limits.CASES} values", item.first.location)
            if last < first and len(values.items) > 1 and not (item.first.names() or item.last.names()):
                raise InputError(f"the range {item} is empty; write the smaller number first", item.first.location)
            for number in range(first, last + 1, step):
                yield replace(choice, values={**choice.values, name: sympy.Integer(number)})


def _case(claim: Claim, order: list[str], choice: _Choice) -> Case[Any, Any] | None:
    values = resolved(choice.values, claim.location)
    requirements: list[Condition] = []
    scope = Scope(values, claim.macros, demand=requirements.append, hidden=refuse_hidden)
    where, where_is_defined = _where(claim, scope)
    if where is sympy.false:
        return None
    for formula in choice.formulas:
        try:
            scope.value(formula)  # now with the values, which shows what it needs of them
        except Undefined:
            requirements.append(sympy.false)
    intervals = [
        _interval(name, between, scope) for name in order if isinstance(between := claim.ranges[name], Between)
    ]
    _check_ends(claim, intervals, where)
    notes: tuple[str, ...] = ()
    if where_is_defined is not sympy.true:
        notes = ("A point at which 'where' has no value is not in the region.",)
    return Case(
        given=claim.given,
        expect=claim.expect,
        values=values,
        chosen=tuple(claim.ranges),
        region=Region(tuple(intervals), sympy.And(where, where_is_defined)),
        macros=claim.macros,
        base=claim.scheme,
        onward=tuple(_onward(name, steps, scope, set(choice.onward)) for name, steps in choice.onward.items()),
        requirements=tuple(dict.fromkeys(requirements)),
        notes=notes,
    )


def _where(claim: Claim, scope: Scope) -> tuple[Condition, Condition]:
    """Return the conditions of `where` together, and the condition under which that is defined."""
    demands: list[Condition] = []
    scope = replace(scope, demand=demands.append)
    parts, faults = [], []
    for formula in claim.where:
        try:
            parts.append(scope.condition(formula))
        except Undefined as fault:
            faults.append(fault)
    where = sympy.And(*parts)
    if faults and where is not sympy.false:
        raise faults[0]
    return where, sympy.And(*demands)


def _interval(name: str, between: Between, scope: Scope) -> Interval:
    low = scope.value(between.low) if between.low else -sympy.oo
    high = scope.value(between.high) if between.high else sympy.oo
    for end in (low, high):
        if not end.is_infinite and realness(end) is sympy.false:
            raise InputError(f"the ends of the interval of {name} must be real", between.formulas()[0].location)
    return Interval(symbol(name), low, high, between.low_closed, between.high_closed)


def _check_ends(claim: Claim, intervals: list[Interval], where: Condition) -> None:
    """Refuse an end that has no real value for some of the earlier variables. That part of the region would vanish."""
    for count, interval in enumerate(intervals):
        ends = [end for end in (interval.low, interval.high) if end.free_symbols]
        real = sympy.And(*map(realness, ends), negation(singular(ends)))
        if real is not sympy.true and Region(tuple(intervals[:count]), where).counterexample(real) is not None:
            raise InputError(f"the ends of the interval of {interval.variable} must be real", claim.location)


def _onward(name: str, steps: Steps, scope: Scope, endless: set[str]) -> Onward:
    first, step = scope.value(steps.first), scope.integer(steps.step)
    whole = {symbol(other): sympy.Dummy(integer=True) for other in endless}
    if not first.xreplace(whole).is_integer or step < 1:
        raise InputError(
            f"the range {steps} needs a whole number to start at, and a positive step", steps.first.location
        )
    return Onward(symbol(name), first, step)


def _check_tolerance(claim: Claim, case: Case[Any, Any]) -> None:
    """Refuse a tolerance that nothing could meet. It would refute any claim, and so invent errata."""
    formula = getattr(claim.given, "tolerance", None)
    if not isinstance(claim.kind, OwnKind) or not isinstance(formula, Formula):
        return
    positive = sympy.Gt(case.scope.value(formula), 0, evaluate=False)
    is_positive = case.region.counterexample(positive) is None if positive.free_symbols else is_true(positive, {})
    if not is_positive:
        raise InputError(f"the tolerance {formula} should be a positive number", formula.location)
