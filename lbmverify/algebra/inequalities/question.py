"""The question whether there is a point at which one condition is true and another is not, and z3's answer to it."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy
import z3
from sympy import Expr, Symbol

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.inequalities.abstraction import Abstraction
from lbmverify.algebra.inequalities.lemmas import inverses
from lbmverify.algebra.inequalities.translation import Z3, Z3Value
from lbmverify.algebra.points import Point, is_true
from lbmverify.errors import Inconclusive


@dataclass(frozen=True)
class Question:
    wanted: Condition
    unwanted: Condition
    first_variables: tuple[Symbol, ...] = ()

    @cached_property
    def variables(self) -> list[Symbol]:
        others = sorted(sympy.Tuple(self.wanted, self.unwanted).free_symbols, key=str)
        return list(dict.fromkeys([*self.first_variables, *others]))

    def is_answered_by(self, point: Point) -> bool:
        """Return whether exact evaluation at a point shows that it is a solution."""
        try:
            return is_true(self.wanted, point) and not is_true(self.unwanted, point)
        except Inconclusive:
            return False


class Query:
    """A question as z3 is given it."""

    def __init__(self, question: Question) -> None:
        if threading.active_count() > 1:  # another thread's garbage collector may free terms while z3 works
            z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
        self.question = question
        self.abstraction = Abstraction(question.wanted, question.unwanted)
        self._goal = [
            self.abstraction.condition(question.wanted),
            z3.Not(self.abstraction.condition(question.unwanted)),
        ]
        self._goal += inverses(self.abstraction)

    def solution(self, seconds: float, facts: Sequence[Z3] = (), work: int = 0) -> Point | None:
        """Return a confirmed solution, or None if there is none at which `facts` hold. Raises Inconclusive.

        `work` limits z3's own count of its steps, which a busy machine does not change. With 0 there is no such limit.
        """
        solver = z3.Then("simplify", "elim-term-ite", "qfnra-nlsat").solver()
        solver.set("timeout", max(1, int(1000 * seconds)))
        solver.set("rlimit", work)
        solver.add(*self._goal, *self.abstraction.definitions, *facts)
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise Inconclusive(f"the inequalities were not decided ({solver.reason_unknown()})")
        point = {name: _value(solver.model(), self.abstraction.term(name)) for name in self.question.variables}
        if not self.question.is_answered_by(point):
            raise Inconclusive("the point that z3 found was not confirmed")
        return point


def _value(model: Z3, term: Z3Value) -> Expr:
    real = _exact(model.eval(term.real, model_completion=True))
    if term.imaginary is None:
        return real
    return real + sympy.I * _exact(model.eval(term.imaginary, model_completion=True))


def _exact(number: Z3) -> Expr:
    if z3.is_rational_value(number):
        return sympy.Rational(number.as_fraction())
    polynomial = sympy.Poly([_exact(coefficient) for coefficient in reversed(number.poly())], sympy.Symbol("x"))
    return polynomial.sqf_part().real_roots()[number.index() - 1]
