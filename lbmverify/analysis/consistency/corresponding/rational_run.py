"""The exact reference solver on FLINT's rationals, which are far faster than SymPy's where they will do."""

import operator
from functools import lru_cache, reduce
from typing import Any

import flint
import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.solver.exact import ExactSimulation
from lbmverify.solver.simulation import Evaluator


class NotRational(Exception):
    """A value or a formula leaves the rationals."""


class RationalSimulation(ExactSimulation):
    """A run whose numbers are `flint.fmpq`. It raises NotRational if the scheme needs others."""

    @staticmethod
    def array(values: Any) -> NDArray[Any]:
        return np.array(np.frompyfunc(_rational, 1, 1)(np.array(values, dtype=object)), dtype=object)

    @staticmethod
    def evaluator(formula: Expr) -> Evaluator:
        return _compiled(formula)


def in_sympy(value: flint.fmpq | Expr | int) -> Expr:
    """Return a number of either kind of exact run as SymPy's."""
    return sympy.Rational(int(value.p), int(value.q)) if isinstance(value, flint.fmpq) else sympy.S.One * value


def _rational(value: Expr | flint.fmpq | int) -> flint.fmpq:
    if isinstance(value, Expr) and not value.is_Rational:
        raise NotRational
    return flint.fmpq(value.p, value.q) if isinstance(value, Expr) else flint.fmpq(value)


@lru_cache(maxsize=1024)
def _compiled(formula: Expr) -> Evaluator:
    if formula.is_Symbol:
        return operator.itemgetter(formula)
    if formula.is_Pow and formula.exp.is_Integer:
        base, exponent = _compiled(formula.base), int(formula.exp)
        return lambda values: base(values) ** exponent
    if formula.is_Add or formula.is_Mul:
        parts, join = list(map(_compiled, formula.args)), operator.add if formula.is_Add else operator.mul
        return lambda values: reduce(join, [part(values) for part in parts])
    constant = _rational(formula)
    return lambda _: constant
