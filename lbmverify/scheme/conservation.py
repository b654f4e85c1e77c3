"""Test, at random points and without expanding anything, whether a collision or an equilibrium keeps the moments."""

import contextlib
import math
import random
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache

from sympy import Expr, Symbol

from lbmverify.algebra import arithmetic
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import Inconclusive

_POINTS = 2


@lru_cache(maxsize=256)
def defects(
    components: tuple[Symbol, ...], moments: tuple[tuple[Symbol, Expr], ...], after: tuple[Expr, ...]
) -> dict[Symbol, Expr]:
    """Return by how much each conserved moment changes when the populations become `after`.

    A moment is left out if it is seen not to change, whatever the parameters are.
    """
    generator = random.Random(0)
    try:
        changed = set().union(*(_changed(components, dict(moments), after, generator) for _ in range(_POINTS)))
    except (_NotRational, ZeroDivisionError):
        changed = set(dict(moments))
    new = dict(zip(components, after, strict=True))
    return {name: (moment.xreplace(new) - name).xreplace(dict(moments)) for name, moment in moments if name in changed}


def is_not_zero(formula: Expr) -> bool:
    """Return whether a formula is seen to differ from zero."""
    generator = random.Random(0)
    for _ in range(_POINTS):
        names = sorted(formula.free_symbols, key=str)
        point = {name: arithmetic.rational(*_near_one(generator).as_integer_ratio()) for name in names}
        value = arithmetic.substituted(formula, point)
        with contextlib.suppress(Inconclusive):
            if value.is_number and not is_undefined(value) and not is_zero(value):
                return True
    return False


def _near_one(generator: random.Random) -> Fraction:
    return Fraction(generator.randint(500, 1500), 1009)


class _NotRational(Exception):
    """A formula is no quotient of polynomials, so its values at a few points say little of the others."""


def _changed(
    components: tuple[Symbol, ...], moments: dict[Symbol, Expr], after: tuple[Expr, ...], generator: random.Random
) -> set[Symbol]:
    """Return the moments that change at one random point."""
    before = _evaluator(lambda name: before(moments[name]) if name in moments else _near_one(generator))
    new = dict(zip(components, map(before, after), strict=True))
    afterwards = _evaluator(lambda name: new[name] if name in new else before(name))
    return {name for name, moment in moments.items() if afterwards(moment) != before(moment)}


def _evaluator(of_symbol: Callable[[Symbol], Fraction]) -> Callable[[Expr], Fraction]:
    """Return the function that gives a formula's exact value. A part that formulas share is evaluated once."""

    @cache
    def value(part: Expr) -> Fraction:
        if part.is_Symbol:
            return of_symbol(part)
        if part.is_Rational:
            return Fraction(part.p, part.q)
        if part.is_Add:
            return sum(map(value, part.args), Fraction(0))
        if part.is_Mul:
            return math.prod(map(value, part.args), start=Fraction(1))
        if part.is_Pow and part.exp.is_Integer:
            return value(part.base) ** int(part.exp)
        raise _NotRational

    return value
