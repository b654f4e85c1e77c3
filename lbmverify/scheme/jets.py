"""Differentiate a formula at a point, by the chain rule."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import product, substituted, total
from lbmverify.errors import NotApplicable

Jet: TypeAlias = tuple[Expr, dict[Any, Expr]]
"""A value at the base state, and its derivative with respect to each read before collision."""


def jet(formula: Expr, known: dict[Expr, Jet]) -> Jet:
    """Return a formula's value and gradient by the chain rule. `known` holds the variables', and gains its parts'."""
    if formula in known:
        return known[formula]
    if not formula.args:
        return formula, {}
    if isinstance(formula, sympy.Piecewise):
        on_state = any(name in known for _, condition in formula.args for name in condition.free_symbols)
        return jet(_branch(formula, known), known) if on_state else _by_cases(formula, known)
    values, gradients = zip(*(jet(arg, known) for arg in formula.args), strict=True)
    gradient: dict[Any, Expr] = {}
    for i, inner in enumerate(gradients):
        if inner:
            outer = _partial(formula, values, i)
            for read, slope in inner.items():
                term = slope if outer is sympy.S.One else product((outer, slope))
                gradient[read] = total((gradient[read], term)) if read in gradient else term
    known[formula] = _applied(formula, values), gradient
    return known[formula]


def _applied(formula: Expr, values: tuple[Expr, ...]) -> Expr:
    """Return a formula's top operation, applied to `values`."""
    if formula.is_Add:
        return total(values)
    if formula.is_Mul:
        return product(values)
    return formula.func(*values)


def _partial(formula: Expr, values: tuple[Expr, ...], i: int) -> Expr:
    if formula.is_Add:
        return sympy.S.One
    if formula.is_Mul:
        return product(values[:i] + values[i + 1 :])
    if formula.is_Pow and i == 0:
        return values[1] * values[0] ** (values[1] - 1)
    variable = sympy.Dummy(real=True)
    function = formula.func(*values[:i], variable, *values[i + 1 :])
    slope = function.diff(variable).subs(variable, values[i])
    is_tied = formula.func in (sympy.Min, sympy.Max) and slope.is_number and slope not in (0, 1)
    is_at_kink = formula.func in (sympy.Abs, sympy.sign) and values[i] == 0
    if is_tied or is_at_kink or formula.func in (sympy.floor, sympy.ceiling, sympy.Mod):
        raise NotApplicable(f"the scheme has no derivative at its base state, because of {formula.func}")
    return slope


def _by_cases(formula: Expr, known: dict[Expr, Jet]) -> Jet:
    """Return the jet of a choice that only parameters decide, as the same choice between its branches' jets."""
    conditions = [condition for _, condition in formula.args]
    values, gradients = zip(*(jet(value, known) for value, _ in formula.args), strict=True)

    def chosen(options: Iterable[Expr]) -> Expr:
        return sympy.Piecewise(*zip(options, conditions, strict=True))

    reads = dict.fromkeys(read for gradient in gradients for read in gradient)
    return chosen(values), {read: chosen(gradient.get(read, 0) for gradient in gradients) for read in reads}


def _branch(formula: Expr, known: dict[Expr, Jet]) -> Expr:
    base = {name: value for name, (value, _) in known.items() if name.is_Symbol}
    for value, condition in formula.args:
        for relation in condition.atoms(sympy.Rel):
            gap, slopes = jet(relation.lhs - relation.rhs, known)
            if gap == 0 and slopes:
                raise NotApplicable(f"the scheme switches at its base state, on the condition {relation}")
        decided = substituted(condition, base)
        if decided not in (sympy.true, sympy.false):
            raise NotApplicable(f"the scheme's condition {condition} is not decided by the parameters that are set")
        if decided:
            return value
    raise NotApplicable("the scheme is not defined at its base state")
