"""Find where a case is undefined: its scheme, the values in its `for`, or a formula that it has evaluated."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.identities import is_zero, singular
from lbmverify.algebra.region import Point
from lbmverify.claims.case import Case
from lbmverify.scheme.program import Program


def undefined_point(case: Case[Any, Any], formulas: Iterable[Expr]) -> Point | None:
    """Return a point of the region where the scheme, a parameter's value or one of `formulas` divides by zero."""
    variables = set(case.region.variables)
    terms = [*case.values.values(), *scheme_formulas(case), *formulas]
    poles = [pole for pole in sympy.Or.make_args(singular(terms)) if pole.free_symbols <= variables]
    if all(pole is sympy.false for pole in poles):
        return None
    return case.region.find(sympy.Or(*poles))


def unmet_demand(case: Case[Any, Any]) -> Point | None:
    """Return a point of the region where a formula, as it is written, has no value. SymPy may have cancelled that."""
    variables = set(case.region.variables)
    asked = dict.fromkeys([*case.requirements, *case.demands, *_scheme_demands(case)])
    conditions = (sympy.false if needs_real_argument(each) else for_some_values(each, variables) for each in asked)
    for condition in dict.fromkeys(conditions):
        if condition is not sympy.true and (point := case.region.counterexample(condition)) is not None:
            return point
    return None


def _scheme_demands(case: Case[Any, Any]) -> list[Condition]:
    """A rule whose length is an endless range has no formulas until that has a value, so its first member stands in."""
    if case.base is None:
        return []
    while case.onward and case.onward[0].variable.name in case.base.structural:
        case = case.member({case.onward[0].variable: case.onward[0].first})
    return case.scheme.demands


def needs_real_argument(demand: Condition) -> bool:
    """Return whether a formula in a complex variable is defined only where some part of it is real, as max(z, 0) is.

    An identity holds wherever its sides are defined, so it would then be checked on a curve, and not in the plane.
    """
    if isinstance(demand, sympy.And | sympy.Or):
        combine = any if isinstance(demand, sympy.And) else all
        return combine(map(needs_real_argument, demand.args))
    if not (isinstance(demand, sympy.Eq) and isinstance(demand.lhs, sympy.im)):
        return False
    variables = (name for name in demand.free_symbols if not isinstance(name, sympy.Dummy))  # those stand for numbers
    return any(name.is_complex and not name.is_real for name in variables) and not is_zero(demand.lhs)


def for_some_values(condition: Condition, parameters: set[Symbol]) -> Condition:
    """Return what it asks of the parameters that a condition holds for some values of its other symbols.

    A formula in further symbols, such as z, is a function of them, which may have poles. But its divisors must not
    vanish for every z. Comparisons other than != ask nothing of the parameters here.
    """
    others = sorted(condition.free_symbols - parameters, key=str)
    if not others:
        return condition
    if isinstance(condition, sympy.And | sympy.Or):
        return condition.func(*(for_some_values(part, parameters) for part in condition.args))
    if isinstance(condition, sympy.Ne) and condition.free_symbols & parameters:
        numerator = sympy.expand(sympy.together(condition.lhs - condition.rhs).as_numer_denom()[0])
        weights: dict[Expr, Expr] = {}
        for term in sympy.Add.make_args(numerator):
            weight, monomial = term.as_independent(*others, as_Add=False)
            weights[monomial] = weights.get(monomial, 0) + weight
        return sympy.Or(*(sympy.Ne(weight, 0) for weight in weights.values()))
    return sympy.true


def scheme_formulas(case: Case[Any, Any]) -> list[Expr]:
    """Return every formula of the case's scheme, with its values put in."""
    return [] if case.base is None else list(map(case.scheme.substituted, program_formulas(case.scheme.program)))


def program_formulas(program: Program) -> list[Expr]:
    """Return every formula of a program, in which the parameters are symbols."""
    formulas = [*program.collision, *program.equilibrium]
    for step in (program.step, *program.first_steps):
        for update in (step.bulk, *step.boundaries.values()):
            formulas += update.writes.values()
    return formulas
