"""Decide polynomial equations and inequalities over the reals, with z3's complete procedure."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
import z3
from sympy import Expr, Symbol

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.points import Point, is_true
from lbmverify.algebra.decide.translation import Z3, Term, Translation
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left

TIME_LIMIT = 20.0
"""Seconds for one question, if the job has no deadline. Two variables take milliseconds, and six time out."""


def solution(
    condition: Condition,
    variables: Sequence[Symbol] = (),
    seconds: float = TIME_LIMIT,
    unless: Condition = sympy.false,
) -> Point | None:
    """Return exact values at which `condition` is true and `unless` is not, or None if there are provably none.

    A comparison is not true where it is undefined. The values are confirmed at the point, without z3. `seconds` is
    the time limit if the job has no deadline. Raises Inconclusive if the question is not decided.
    """
    found = _solution(condition, tuple(variables), seconds, unless)
    return None if found is None else dict(found)


@lru_cache(maxsize=1024)
def _solution(condition: Condition, variables: tuple[Symbol, ...], seconds: float, unless: Condition) -> Point | None:
    if condition is sympy.false or unless is sympy.true:
        return None
    translation = Translation()
    wanted, unwanted = translation.condition(condition), translation.condition(unless)
    solver = z3.Then("simplify", "elim-term-ite", "qfnra-nlsat").solver()
    solver.set("timeout", max(1, int(1000 * seconds_left(seconds))))
    solver.add(wanted, z3.Not(unwanted), *translation.definitions)
    answer = solver.check()
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise Inconclusive(f"the inequalities were not decided ({solver.reason_unknown()})")
    names = dict.fromkeys([*variables, *sorted(sympy.Tuple(condition, unless).free_symbols, key=str)])
    point = {name: _value(solver.model(), translation.term(name)) for name in names}
    if is_true(condition, point) and not is_true(unless, point):
        return point
    if translation.abstractions:
        raise Inconclusive(f"{translation.abstractions[0]} is not algebraic, and inequalities in it were not decided")
    raise Inconclusive("the point that z3 found was not confirmed")


def _value(model: Z3, term: Term) -> Expr:
    real = _exact(model.eval(term.real, model_completion=True))
    if term.imaginary is None:
        return real
    return real + sympy.I * _exact(model.eval(term.imaginary, model_completion=True))


def _exact(number: Z3) -> Expr:
    if z3.is_rational_value(number):
        return sympy.Rational(number.as_fraction())
    polynomial = sympy.Poly([_exact(coefficient) for coefficient in reversed(number.poly())], sympy.Symbol("x"))
    return polynomial.sqf_part().real_roots()[number.index() - 1]
