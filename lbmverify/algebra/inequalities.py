"""Decide polynomial equations and inequalities over the reals, with z3's complete procedure."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import Any

import sympy
import z3
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import RELATIONS
from lbmverify.errors import Inconclusive

TIME_LIMIT = 20.0
"""Seconds for one question. Two variables take milliseconds and six time out, so callers eliminate first."""


def solution(
    condition: Any, variables: Sequence[Symbol] = (), seconds: float = TIME_LIMIT, unless: Any = sympy.false
) -> dict[Symbol, Expr] | None:
    """Return exact real values that satisfy a SymPy condition and not `unless`, or None if there are none.

    The condition may use arithmetic, roots, abs, min, max, sign and Piecewise. A comparison is false wherever one of
    its sides is undefined, so ask about zero denominators separately. Raises Inconclusive if it is not decided.
    """
    found = _solution(condition, tuple(variables), seconds, unless)
    return None if found is None else dict(found)


@lru_cache(maxsize=1024)
def _solution(condition: Any, variables: tuple[Symbol, ...], seconds: float, unless: Any) -> dict[Symbol, Expr] | None:
    if condition is sympy.false or unless is sympy.true:
        return None
    translation = _Translation()
    formula, denied = (translation.condition(each) for each in (condition, unless))
    solver = z3.Then("simplify", "elim-term-ite", "qfnra-nlsat").solver()
    solver.set("timeout", int(1000 * seconds))
    solver.add(formula, z3.Not(denied), *translation.definitions)
    answer = solver.check()
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise Inconclusive(f"the inequalities were not decided ({solver.reason_unknown()})")
    names = dict.fromkeys([*variables, *sorted(sympy.Tuple(condition, unless).free_symbols, key=str)])
    return {name: _exact(solver.model().eval(translation.variable(name), model_completion=True)) for name in names}


def _exact(value: Any) -> Expr:
    if z3.is_rational_value(value):
        return sympy.Rational(value.as_fraction())
    polynomial = sympy.Poly([_exact(coefficient) for coefficient in reversed(value.poly())], sympy.Symbol("x"))
    nearby = _exact(value.approx(60))
    return min(polynomial.real_roots(), key=lambda root: abs(root.evalf(70) - nearby))


class _Translation:
    """Writes each value as a numerator over a denominator, since z3 gives x/0 a value."""

    def __init__(self) -> None:
        self.variables: dict[Symbol, Any] = {}
        self.definitions: list[Any] = []
        self.defined: list[Any] = []

    def variable(self, name: Symbol) -> Any:
        if name not in self.variables:
            self.variables[name] = z3.Real(f"x{len(self.variables)}")
        return self.variables[name]

    def condition(self, condition: Any) -> Any:
        if condition in (sympy.true, sympy.false):
            return z3.BoolVal(bool(condition))
        if isinstance(condition, sympy.And | sympy.Or):
            return (z3.And if isinstance(condition, sympy.And) else z3.Or)(*map(self.condition, condition.args))
        if not isinstance(condition, sympy.Rel):
            if (normal := sympy.to_nnf(condition, simplify=False)) != condition:
                return self.condition(normal)
            raise Inconclusive(f"{condition} is not a polynomial condition")
        outer, self.defined = self.defined, []
        top, bottom = self.fraction(condition.lhs - condition.rhs)
        signed = top if bottom is None or condition.rel_op in ("==", "!=") else top * bottom
        defined, self.defined = self.defined, outer
        return z3.And(*defined, RELATIONS[condition.rel_op](signed, 0))

    def fraction(self, value: Expr) -> tuple[Any, Any]:
        """Return a numerator and a denominator, which is None for 1."""
        if value.is_Rational:
            return z3.RealVal(f"{value.p}/{value.q}"), None
        if value.is_Symbol:
            return self.variable(value), None
        if value.is_Add:
            return reduce(_sum, map(self.fraction, value.args))
        if value.is_Mul:
            return reduce(_product, map(self.fraction, value.args))
        if value.is_Pow and value.exp.is_Rational:
            base = self.fraction(value.base) if value.exp.is_Integer else (self.root(value.base, value.exp.q), None)
            top, bottom = reduce(_product, [base] * abs(value.exp.p))
            if value.exp > 0:
                return top, bottom
            self.defined.append(base[0] != 0)
            return z3.RealVal(1) if bottom is None else bottom, top
        if isinstance(value, sympy.CRootOf) and value.is_real:
            return self.algebraic(value), None
        if isinstance(value, sympy.Abs | sympy.sign | sympy.Min | sympy.Max | sympy.Piecewise):
            return self.branches(value), None
        raise Inconclusive(f"{value} is not algebraic, so inequalities in it cannot be decided")

    def term(self, value: Expr) -> Any:
        top, bottom = self.fraction(value)
        if bottom is None:
            return top
        quotient = self.variable(sympy.Dummy())
        self.definitions.append(z3.Or(bottom == 0, quotient * bottom == top))
        return quotient

    def root(self, base: Expr, degree: int) -> Any:
        radicand, root = self.term(base), self.variable(sympy.Dummy())
        self.definitions.append(z3.Or(radicand < 0, z3.And(root >= 0, z3.Product(*[root] * degree) == radicand)))
        self.defined.append(radicand >= 0)
        return root

    def algebraic(self, value: Expr) -> Any:
        root, polynomial = self.variable(value), value.poly
        low, high = polynomial.intervals()[value.index][0]
        residual = reduce(lambda total, part: total * root + z3.Q(part.p, part.q), polynomial.all_coeffs(), 0)
        self.definitions += [residual == 0, root > z3.Q(low.p, low.q), root < z3.Q(high.p, high.q)]
        return root

    def branches(self, value: Expr) -> Any:
        if isinstance(value, sympy.Piecewise):
            term, defined = z3.RealVal(0), z3.BoolVal(False)
            for branch, condition in reversed(value.args):
                taken = self.condition(condition)
                outer, self.defined = self.defined, []
                term = z3.If(taken, self.term(branch), term)
                defined, self.defined = z3.If(taken, z3.And(*self.defined), defined), outer
            self.defined.append(defined)
            return term
        first, *others = map(self.term, value.args)
        if isinstance(value, sympy.Abs):
            return z3.If(first < 0, -first, first)
        if isinstance(value, sympy.sign):
            return z3.If(first < 0, z3.RealVal(-1), z3.If(first > 0, z3.RealVal(1), z3.RealVal(0)))
        return reduce(lambda a, b: z3.If(a < b if isinstance(value, sympy.Min) else a > b, a, b), others, first)


def _times(a: Any, b: Any) -> Any:
    return b if a is None else a if b is None else a * b


def _product(a: tuple[Any, Any], b: tuple[Any, Any]) -> tuple[Any, Any]:
    return a[0] * b[0], _times(a[1], b[1])


def _sum(a: tuple[Any, Any], b: tuple[Any, Any]) -> tuple[Any, Any]:
    return _times(a[0], b[1]) + _times(b[0], a[1]), _times(a[1], b[1])
