"""Formulas in a whole number n that are sums of polynomial(n) base^n, and binomial sums that have this closed form."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.switches import SWITCHES, branches_of
from lbmverify.errors import Inconclusive

ByBase: TypeAlias = dict[Expr, Expr]
"""The sum of coefficient base^n. The bases are free of n, and the coefficients are polynomials in it."""


@dataclass(frozen=True)
class ClosedForm:
    """A formula in n that holds from `least` on. None stands for every n."""

    value: Expr
    least: int | None


def by_base(formula: Expr, n: Symbol) -> ByBase:
    """Return a formula as a sum of polynomial(n) base^n. Raises Inconclusive if it is not written as one.

    >>> n = sympy.Symbol("n")
    >>> by_base(n*2**(n + 1) + 2**n*(-1)**n, n)
    {2: 2*n, -2: 1}
    """
    if formula == n or not formula.has(n):
        return _collected([(sympy.S.One, formula)])
    if formula.is_Add:
        return _collected(term for part in formula.args for term in by_base(part, n).items())
    if formula.is_Mul:
        return _product(by_base(part, n) for part in formula.args)
    if formula.is_Pow and not formula.base.has(n) and formula.base != 0:
        slope, intercept = slope_and_intercept(formula.exp, n)
        return _collected([(formula.base**slope, formula.base**intercept)])
    if formula.is_Pow and formula.exp.is_Integer:
        inner = by_base(formula.base, n)
        if formula.exp > 0:
            return _product([inner] * int(formula.exp))
        if len(inner) == 1 and not any(coefficient.has(n) for coefficient in inner.values()):
            return _collected((base**formula.exp, coefficient**formula.exp) for base, coefficient in inner.items())
    raise Inconclusive(f"{n.name} enters a formula other than through polynomials and exponents")


_cancelled = lru_cache(maxsize=1024)(sympy.cancel)
"""The same few bases come up in every term."""


def _collected(terms: Iterable[tuple[Expr, Expr]]) -> ByBase:
    found: ByBase = {}
    for base, coefficient in terms:
        key = base if base.is_Rational else _cancelled(base)
        found[key] = found.get(key, sympy.S.Zero) + coefficient
    return {base: coefficient for base, coefficient in found.items() if coefficient != 0}


def _product(factors: Iterable[ByBase]) -> ByBase:
    found: ByBase = {sympy.S.One: sympy.S.One}
    for factor in factors:
        found = _collected((a * b, x * y) for a, x in found.items() for b, y in factor.items())
    return found


def slope_and_intercept(formula: Expr, n: Symbol) -> tuple[Expr, Expr]:
    """Return a and b for the formula a n + b, where a is rational. Raises Inconclusive for any other."""
    intercept, term = sympy.expand(formula).as_independent(n, as_Add=True)
    slope = term / n
    if not slope.is_Rational:
        raise Inconclusive(f"an exponent, an index or a limit does not grow evenly with {n.name}")
    return slope, intercept


def least_nonnegative(formula: Expr, n: Symbol) -> int | None:
    """Return the n from which a n + b is at least 0, or None if it always is. Both a and b must be whole numbers."""
    slope, intercept = slope_and_intercept(formula, n)
    if not (slope.is_Integer and intercept.is_Integer) or slope < 0 or (slope == 0 and intercept < 0):
        raise Inconclusive(f"a length is not a whole number that stays positive as {n.name} grows")
    return int(sympy.ceiling(-intercept / slope)) if slope else None


def latest(*starts: int | None) -> int | None:
    """Return from where on several statements all hold."""
    return max((start for start in starts if start is not None), default=None)


def settled(formula: sympy.Basic, n: Symbol) -> ClosedForm:
    """Return a formula or a condition for large n, with its comparisons and switches in n alone decided.

    >>> n = sympy.Symbol("n", real=True)
    >>> settled(sympy.Min(n, 39), n)
    ClosedForm(value=39, least=40)
    """
    starts: list[int] = []

    def for_large_n(part: sympy.Basic) -> sympy.Basic:
        if not part.has(n) or not part.args:
            return part
        if isinstance(part, SWITCHES):
            for value, condition in branches_of(part):
                if for_large_n(condition) is sympy.true:
                    return for_large_n(value)
            return part
        part = part.func(*map(for_large_n, part.args))
        if isinstance(part, sympy.Rel) and part.free_symbols == {n}:
            difference = (part.lhs - part.rhs).as_poly(n)
            if difference is not None and (difference.domain.is_ZZ or difference.domain.is_QQ):
                starts.extend(int(sympy.floor(root)) + 1 for root in difference.real_roots())
                return part.func(difference.LC(), 0)
        return part

    value = for_large_n(formula)
    return ClosedForm(value, latest(*starts))


def generating_function(weight: Expr, k: Symbol, first: Expr, last: Expr, x: Expr, n: Symbol) -> ClosedForm:
    """Return the sum of weight x^k from k = first to last, where the limits and the weight may depend on n.

    Each term of the weight must be p(k) r^k binomial(N, ±k + c), with a polynomial p and with N growing evenly in n.
    Newton's series writes p(i) as the sum of p[d] binomial(i, d), and by the binomial theorem

        sum over i of binomial(i, d) binomial(N, i) y^i = binomial(N, d) y^d (1 + y)^(N - d)

    (Graham, Knuth and Patashnik, Concrete Mathematics, chapter 5). The terms beyond the limits are taken off one by
    one, so they must be a fixed number. Raises Inconclusive for any other sum.

    >>> k, n, x = sympy.symbols("k n x")
    >>> closed = generating_function((-1)**k*sympy.binomial(n, k + 1), k, sympy.S.Zero, n - 1, x, n)
    >>> by_base(closed.value, n), closed.least
    ({1: 1/x, 1 - x: -1/x}, 0)
    """
    count = sympy.expand(last - first + 1)
    if count.is_Integer:
        terms = [term_at(weight, k, first + i, n) for i in range(count)]
        value = sympy.Add(*(term.value * x ** (first + i) for i, term in enumerate(terms)))
        return ClosedForm(value, latest(*(term.least for term in terms)))
    names = {each: sympy.Dummy() for each in weight.atoms(sympy.binomial) if each.has(k)}
    rest, total, least = weight.xreplace(names), sympy.S.Zero, least_nonnegative(count, n)
    if sympy.expand(rest.xreplace(dict.fromkeys(names.values(), sympy.S.Zero))) != 0:
        raise Inconclusive("a term of a sum has no binomial coefficient")
    for binomial, name in names.items():
        factor = rest.diff(name)
        if factor.has(*names.values()):
            raise Inconclusive("a term of a sum has more than one binomial coefficient")
        written_out = term_at(factor, k, k, n)
        least = latest(least, written_out.least)
        for ratio, polynomial in by_base(written_out.value, k).items():
            part = _binomial_sum(polynomial, ratio * x, binomial, k, (first, last), n)
            total, least = total + part.value, latest(least, part.least)
    return ClosedForm(total, least)


def term_at(weight: Expr, k: Symbol, place: Expr, n: Symbol) -> ClosedForm:
    """Return a weight at k = place. Each of its binomials must then be a polynomial in n, and is written as one."""
    polynomials, least = {}, None
    for binomial in weight.atoms(sympy.binomial):
        upper, lower = (sympy.expand(part.xreplace({k: place})) for part in binomial.args)
        if not lower.is_Integer:
            lower = upper - lower
        if not lower.is_Integer:
            raise Inconclusive(f"a binomial coefficient is not a polynomial in {n.name}")
        polynomials[binomial] = _choose(upper, int(lower))
        least = latest(least, least_nonnegative(upper, n))
    return ClosedForm(weight.xreplace(polynomials).xreplace({k: place}), least)


def _choose(upper: Expr, lower: int) -> Expr:
    if lower < 0:
        return sympy.S.Zero
    return sympy.Mul(*(upper - i for i in range(lower))) / math.factorial(lower)


def _binomial_sum(
    polynomial: Expr, ratio: Expr, binomial: Expr, k: Symbol, limits: tuple[Expr, Expr], n: Symbol
) -> ClosedForm:
    """Return the sum of polynomial(k) ratio^k binomial between the limits. It runs over i, the lower argument."""
    upper, lower = binomial.args
    direction, shift = slope_and_intercept(lower, k)
    if upper.has(k) or abs(direction) != 1:
        raise Inconclusive(f"only the lower argument of a binomial may move with {k.name}, and by one at a time")
    low, high = (sympy.expand(direction * limit + shift) for limit in limits[:: int(direction)])
    missing_above = sympy.expand(upper - high)
    if not (low.is_Integer and missing_above.is_Integer):
        raise Inconclusive("the limits of a sum are not a fixed distance from the ends of its binomial")
    y, least = ratio**direction, least_nonnegative(upper, n)

    def at(i: Expr | int) -> Expr:
        return polynomial.xreplace({k: direction * (i - shift)})

    total = sympy.S.Zero
    degree = int(sympy.degree(polynomial, k))
    if sympy.cancel(1 + y) == 0:  # Each power of 1 + y is then zero, once its exponent is positive.
        least = latest(least, least_nonnegative(upper - degree - 1, n))
    else:
        for d in range(degree + 1):
            difference = sum((-1) ** (d - i) * math.comb(d, i) * at(i) for i in range(d + 1))
            total += difference * _choose(upper, d) * y**d * (1 + y) ** (upper - d)
    for i in range(low):
        total -= at(i) * _choose(upper, i) * y**i
    for i in range(missing_above):
        total -= at(upper - i) * _choose(upper, i) * y ** (upper - i)
    return ClosedForm(total * ratio ** (-direction * shift), least)
